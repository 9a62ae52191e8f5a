"""Read a sheet from text, and put the result in a form that is short to compare."""

from dataclasses import replace
from textwrap import dedent

from bvbextract.parse import sheet_from
from bvbextract.pipeline import sheets_in
from bvbextract.read.text import read_text
from bvbschemas.sheet import Source
from bvbschemas.wording import figure

TITLE = (
    "Parametrii activitatii de Market Maker efectuata de SSIF Alfa Broker pentru actiunile emise de Beta (simbol: BTA)"
)
USUAL = {"min_volume": "500 per order", "max_spread": "2%", "min_presence": "80%"}
TEXT = f"{TITLE}, incepand cu 03.02.2025\n\nVolum minim\t500\nSpread maxim\t2%\nPrezenta minima\t80%\n"


def read(content):
    (sheet,) = sheets_in(dedent(content).encode() if isinstance(content, str) else content, "sheet")
    return sheet


def table(volume="500", spread="2%", presence="80%", more="", title=TITLE):
    rows = f"Volum minim\t{volume}\nSpread maxim\t{spread}\nPrezenta minima\t{presence}"
    return read(f"{title}\n\nDenumire\tValoare\n{rows}\n{more}")


def scanned(text=TEXT, word=None, every=False, **doubt):
    """A text as if OCR had read it. The doubt is on the first such word, or on every one."""
    (page,) = read_text(text)
    targets = [each for each in page.words if each.text == word][: None if every else 1]
    assert targets or not word
    words = tuple(replace(each, method="ocr", **(doubt if each in targets else {})) for each in page.words)
    page = replace(page, words=words, view=page.view.model_copy(update={"method": "ocr"}))
    return sheet_from([page], Source(name="scan", sha256="0"), "scan")


def figures(sheet, number=1):
    parameters = sheet.obligations[number - 1].parameters
    return {name: figure(name, parameter) for name, parameter in parameters.items() if parameter.state != "not_stated"}


def doubts(sheet):
    return {(finding.code, finding.field) for finding in sheet.findings}


def named(sheet):
    """The fields in doubt, less the passages."""
    return {field for field in doubted(sheet) if not field.startswith(("note_", "row_"))}


def doubted(sheet):
    return {finding.field for finding in sheet.findings}
