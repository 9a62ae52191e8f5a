"""Read a sheet from text, and put the result in a form that is short to compare."""

from textwrap import dedent

from bvbextract.pipeline import sheets_in
from bvbschemas.wording import figure

TITLE = (
    "Parametrii activitatii de Market Maker efectuata de SSIF Alfa Broker pentru actiunile emise de Beta (simbol: BTA)"
)
USUAL = {"min_volume": "500 per order", "max_spread": "2%", "min_presence": "80%"}


def read(content):
    (sheet,) = sheets_in(dedent(content).encode() if isinstance(content, str) else content, "sheet")
    return sheet


def table(volume="500", spread="2%", presence="80%", more="", title=TITLE):
    rows = f"Volum minim\t{volume}\nSpread maxim\t{spread}\nPrezenta minima\t{presence}"
    return read(f"{title}\n\nDenumire\tValoare\n{rows}\n{more}")


def figures(sheet, number=1):
    parameters = sheet.obligations[number - 1].parameters
    return {name: figure(name, parameter) for name, parameter in parameters.items() if parameter.state != "not_stated"}


def doubts(sheet):
    return {(finding.code, finding.field) for finding in sheet.findings}


def doubted(sheet):
    return {finding.field for finding in sheet.findings}
