"""Plain text. A word's box counts characters and lines, so tabs and bars lay out as columns do on a page."""

import re
import unicodedata
from itertools import count

from bvbextract.words import Page, Word
from bvbschemas.sheet import PageView

INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\x1a\x00"))
MARKUP = re.compile(
    r"<br\s*/?>|</?(?:b|i|u|em|strong|sub|p)>|</?t(?:able|head|body|r)\b[^<>]*>|&nbsp;|^#+ |^[-=:|+ ]{5,}$",
    re.IGNORECASE,
)
SUPERSCRIPT = re.compile(r"<sup>[^<]{0,8}</sup>|\$?\^\{[^}]{0,8}\}\$?|\[\^?\d\]|\^\d|\(\*+\)", re.IGNORECASE)
COLUMN_BREAK = re.compile(r"[\t|│]|\.{4,}| \.\. |_{4,}|</?t[dh]\b[^<>]*>")
PACKED_SEMICOLON = re.compile(r";(?=\S)")  # as a spreadsheet writes them
JUSTIFIED = re.compile(r" *[^\s\d]\S*( {2,3}[^\s\d]\S*)+ *")  # words stretched over a line, not cells
CHARACTER = 0.5  # of a line's height, so three spaces part two cells


def read_text(text: str) -> list[Page]:
    pages: list[list[Word]] = [[]]
    rows = count(1)
    for number, line in enumerate(re.split(r"\r\n|[\r\n\x85\u2028\u2029]", text), start=1):
        for index, part in enumerate(line.split("\f")):
            if index:
                pages.append([])
            for row in part.removesuffix("</tr>").split("</tr>"):  # OCR services write a table as one line of HTML
                pages[-1] += _words(row, len(pages), number, next(rows))
    return [Page(PageView(page=n, width=0, height=0), tuple(words)) for n, words in enumerate(pages, start=1)]


def _words(line: str, page: int, number: int, top: int) -> list[Word]:
    line = unicodedata.normalize("NFC", line.translate(INVISIBLE))
    if len(PACKED_SEMICOLON.findall(line)) == line.count(";") > 1:
        line = line.replace(";", "\t")
    if JUSTIFIED.fullmatch(line) and sum(word.islower() for word in line.split()) > 1:
        line = " ".join(line.split())
    line = COLUMN_BREAK.sub("    ", MARKUP.sub(" ", SUPERSCRIPT.sub("", line)))
    return [
        Word(found[0], (found.start() * CHARACTER, top, found.end() * CHARACTER, top + 1), page, number)
        for found in re.finditer(r"\S+", line)
    ]
