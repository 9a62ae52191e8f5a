"""Read a sheet from text, and put the result in a form that is short to compare."""

from dataclasses import replace
from textwrap import dedent

from bvbextract.parse.sheet import sheet_from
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


def scanned(text=TEXT, **doubt):
    """A text as if OCR had read it. `word` is the first word to carry the doubt."""
    (page,) = read_text(text)
    target = next(word for word in page.words if word.text == doubt["word"]) if doubt else None
    marks = {key: value for key, value in doubt.items() if key != "word"}
    words = tuple(replace(word, method="ocr", **(marks if word is target else {})) for word in page.words)
    page = replace(page, words=words, view=page.view.model_copy(update={"method": "ocr"}))
    return sheet_from([page], Source(name="scan", sha256="0"), "scan")


def figures(sheet, number=1):
    parameters = sheet.obligations[number - 1].parameters
    return {name: figure(name, parameter) for name, parameter in parameters.items() if parameter.state != "not_stated"}


def doubts(sheet):
    return {(finding.code, finding.field) for finding in sheet.findings}


def doubted(sheet):
    return {finding.field for finding in sheet.findings}
