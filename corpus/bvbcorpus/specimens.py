"""The classes of damage, and one specimen from a seed and a class."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Any

from bvbcorpus import fonts, office, plaintext, scans
from bvbcorpus.document import Document
from bvbcorpus.figures import Figures, Layout, expected, invent
from bvbcorpus.phrases import Diacritics, Language, Voice
from bvbcorpus.terms import with_a_term
from bvbcorpus.typeset import BULLETS, Look, typeset
from bvbcorpus.wording import compose
from bvbschemas.files import write_atomically

File = tuple[str, bytes]  # suffix, content
Printer = Callable[[Document, Look, Random], File]

TABLES: tuple[Layout, ...] = ("rows", "rows", "rows", "rows", "merged", "per_symbol")


@dataclass(frozen=True)
class Damage:
    print: Printer
    layouts: tuple[Layout, ...] = (*TABLES, "circular")
    marks_on_values: float = 0.1  # how often a raised mark touches a figure
    font: Callable[[str], fonts.Font] = fonts.load
    has_term: bool = False  # one beyond fixed figures


def _text(*grids: plaintext.Grid) -> Printer:
    return lambda document, _, rng: ("txt", plaintext.plaintext(document, rng.choice(grids), rng))


def _pdf(*quirks: dict[str, Any]) -> Printer:
    """A PDF with one of the given sets of quirks."""
    return lambda document, look, rng: ("pdf", typeset(document, replace(look, **rng.choice(quirks))))


def _scan(*scanners: scans.Scanner, turns: tuple[int, ...] = (0,)) -> Printer:
    def printer(document: Document, look: Look, rng: Random) -> File:
        scanner = rng.choice(scanners)
        return "pdf", scans.saved(scans.scan(typeset(document, look), scanner, rng, rng.choice(turns)), scanner, "PDF")

    return printer


def _image(document: Document, look: Look, rng: Random) -> File:
    file_format = rng.choice(("PNG", "JPEG", "TIFF"))
    scanner = scans.OFFICE if file_format == "JPEG" else rng.choice((scans.OFFICE, scans.BILEVEL))
    split = file_format == "TIFF" and document.table is not None and not document.table.merged
    pages = scans.scan(typeset(document, replace(look, page_split=split)), scanner, rng)
    file_format = "TIFF" if pages[1:] else file_format
    return file_format.lower(), scans.saved(pages, scanner, file_format)


def _wrong_hidden_text(document: Document, look: Look, rng: Random) -> File:
    pdf = typeset(document, look)
    return "pdf", scans.with_wrong_hidden_text(pdf, scans.scan(pdf, scans.OFFICE, rng), scans.OFFICE)


def _no_unicode_map(document: Document, look: Look, _: Random) -> File:
    return "pdf", typeset(document, look).replace(b"/ToUnicode", b"/NoUnicode")  # the same length keeps offsets valid


CLASSES = {
    "plain": Damage(_text(plaintext.tabs, plaintext.pipes, plaintext.aligned), marks_on_values=0),
    "plain-jumbled": Damage(_text(plaintext.value_inside_label, plaintext.labels_then_values), ("rows",), 0),
    "native": Damage(_pdf({})),
    "no-rules": Damage(_pdf({"rules": "none"}), TABLES),
    "raised-marks": Damage(_pdf({}), ("rows", "rows", "merged"), marks_on_values=1),
    "double-struck": Damage(_pdf({"double_struck": True})),
    "sideways-text": Damage(
        _pdf({"turned": 90}, {"turned": 270}, {"turned": 90, "rotate": 90}, {"rotate": 270}, {"rotate": 180})
    ),
    "page-split": Damage(_pdf({"page_split": True, "valign": "TOP"}), ("rows",)),
    "invisible-boxes": Damage(
        _pdf({"invisible_boxes": True, "rules": "grid"}, {"invisible_boxes": True, "rules": "none"})
    ),
    "print-locked": Damage(_pdf({"locked": True})),
    "web-page": Damage(lambda document, *_: ("html", office.web_page(document))),
    "word": Damage(lambda document, *_: ("docx", office.word_file(document))),
    "e-mail": Damage(lambda document, look, _: ("eml", office.e_mail(typeset(document, look)))),
    "terms-plain": Damage(_text(plaintext.tabs, plaintext.pipes), has_term=True),
    "terms-native": Damage(_pdf({}), has_term=True),
    "scan-office": Damage(_scan(scans.OFFICE)),
    "scan-300": Damage(_scan(scans.BILEVEL)),
    "scan-sideways": Damage(_scan(scans.OFFICE, scans.BILEVEL_200, turns=(90, 180, 270))),
    "scan-image": Damage(_image),
    "scan-wrong-hidden-text": Damage(_wrong_hidden_text),
    "scan-no-unicode-map": Damage(_no_unicode_map, font=lambda _: fonts.scrambled()),
    "poor-100dpi": Damage(_scan(scans.COARSE)),
    "poor-fax": Damage(_scan(scans.FAX)),
}


def clean_pdf(figures: Figures, language: Language = "ro", seed: int = 0) -> bytes:
    """The given figures as a ruled table in Helvetica, which needs no installed font."""
    return typeset(compose(figures, "rows", Voice(Random(seed), language, "none")), Look())


def write_specimen(folder: Path, seed: int, name: str) -> Path:
    """Write SEED.CLASS.* and its expected values, and return the path of the sheet."""
    damage, rng = CLASSES[name], Random(seed)
    layout = rng.choice(damage.layouts)
    figures = invent(rng, layout)
    look = _look(rng, damage)
    voice = voice_for(rng, look.font.has_diacritics)
    if damage.has_term:
        document, answer = with_a_term(voice)
    else:
        document, answer = compose(figures, layout, voice, rng.random() < damage.marks_on_values), expected(figures)
    suffix, content = damage.print(document, look, rng)

    sheet = folder / f"{seed:04}.{name}.{suffix}"
    write_atomically(sheet, content)
    text = json.dumps(answer, indent=1, ensure_ascii=False)
    write_atomically(sheet.with_suffix(".expected.json"), f"{text}\n".encode())
    return sheet


def voice_for(rng: Random, has_diacritics: bool = True) -> Voice:
    spellings: tuple[Diacritics, ...] = ("comma", "cedilla", "none")
    diacritics = rng.choice(spellings)
    return Voice(rng, "ro" if rng.random() < 0.7 else "en", diacritics if has_diacritics else "none")


def _look(rng: Random, damage: Damage) -> Look:
    font = damage.font(rng.choice(fonts.TRUETYPE + fonts.BUILT_IN))
    return Look(
        font=font,
        size=font.usual_size + rng.choice((-1, -0.5, 0, 0, 0.5, 1)),
        rules=rng.choice(("grid", "grid", "grid", "grid", "shaded", "shaded", "horizontal", "none")),
        bullet=rng.choice(BULLETS),
        centred_values=rng.random() < 0.4,
        valign=rng.choice(("TOP", "MIDDLE")),
        justified=rng.random() < 0.4,
    )
