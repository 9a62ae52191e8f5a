"""Plain text. A word's box counts characters and lines, so tabs and bars lay out as columns do on a page."""

import re
import unicodedata
from itertools import count

from bvbextract import limits
from bvbextract.read.content import Content
from bvbextract.words import STRUCK, Page, Revision, Word, superscript
from bvbschemas.sheet import PageView

INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\x1a\x00"))
MARKUP = re.compile(
    r"<br\s*/?>|</?(?:b|i|u|em|strong|sub|p)>|</?t(?:able|head|body|r)\b[^<>]*>|&nbsp;|^#+ |^[-=:|+ ]{5,}$",
    re.IGNORECASE,
)
RAISED = re.compile(r"<sup>([^<]*)</sup>|\$?\^\{([^}]*)\}\$?|\[\^?(\d\d?)\]|\^(\d\d?)|\((\*+)\)", re.IGNORECASE)
STROKE = re.compile(r"~~([^~]+)~~|<(?:s|del|strike)>([^<]*)</(?:s|del|strike)>|((?:.[\u0335\u0336])+)", re.IGNORECASE)
LINE_END = re.compile(r"\r\n|[\r\n\x85\u2028\u2029]")  # a form feed ends a page, not a line
COLUMN_BREAK = re.compile(r"[\t|│]|\.{4,}| \.\. |_{4,}|</?t[dh]\b[^<>]*>")
PACKED_SEMICOLON = re.compile(r";(?=\S)")  # as a spreadsheet writes them
JUSTIFIED = re.compile(r" *[^\s\d]\S*( {2,3}[^\s\d]\S*)+ *")  # words stretched over a line, not cells
CHARACTER = 0.5  # of a line's height, so three spaces part two cells


def text_content(text: str, name: str) -> Content:
    limits.check_characters(len(text), name)
    return Content(tuple(read_text(text)), tuple(LINE_END.split(text.rstrip())))


def read_text(text: str) -> list[Page]:
    pages: list[tuple[list[Word], list[Revision]]] = [([], [])]
    rows = count(1)
    for number, line in enumerate(LINE_END.split(text), start=1):
        for index, part in enumerate(line.split("\f")):
            if index:
                pages.append(([], []))
            words, revisions = pages[-1]
            for row in part.removesuffix("</tr>").split("</tr>"):  # OCR services write a table as one line of HTML
                place = len(pages), number, next(rows)
                words += _words(STROKE.sub("", row), *place)
                struck = (re.sub("[\u0335\u0336]", "", "".join(found)) for found in STROKE.findall(row))
                revisions += (Revision(STRUCK, tuple(_words(each, *place))) for each in struck if each.strip())
    return [
        Page(PageView(page=number, width=0, height=0), tuple(words), revisions=tuple(revisions))
        for number, (words, revisions) in enumerate(pages, start=1)
    ]


def normalised(text: str) -> str:
    return unicodedata.normalize("NFC", text.translate(INVISIBLE))


def _mark(found: re.Match[str]) -> str:
    """Raised letters are a mark or an ordinal's ending, and say nothing. Raised words stay."""
    text = "".join(found.groups("")).strip()
    if re.fullmatch(r"[(\[]?([a-z]|st|nd|rd|th)[)\]]?", text):
        return ""
    return superscript(text) if re.fullmatch(r"[(\[]?(\d\d?|\*+)(, ?\d)*[)\]]?", text) else f" {text} "


def _words(line: str, page: int, number: int, top: int) -> list[Word]:
    line = normalised(line)
    if len(PACKED_SEMICOLON.findall(line)) == line.count(";") > 1:
        line = line.replace(";", "\t")
    if JUSTIFIED.fullmatch(line) and sum(word.islower() for word in line.split()) > 1:
        line = " ".join(line.split())
    line = COLUMN_BREAK.sub("    ", MARKUP.sub(" ", RAISED.sub(_mark, line)))
    return [
        Word(found[0], (found.start() * CHARACTER, top, found.end() * CHARACTER, top + 1), page, number)
        for found in re.finditer(r"\S+", line)
    ]
