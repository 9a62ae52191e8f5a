"""Sheets as an operator reads them on a terminal."""

from collections import Counter
from collections.abc import Iterator

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from bvbextract.library.intake import Reading
from bvbextract.request import Request
from bvbextract.review.commands import commands, invitation
from bvbextract.review.doubts import Doubt, contrasts, doubts
from bvbextract.review.rows import KINDS, term_rows
from bvbschemas.command import console as open_console
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Sheet
from bvbschemas.text import printable
from bvbschemas.wording import document, headline, place, remarks, scope

Cells = tuple[str, str, bool]  # a label, a value, and whether it is in doubt


def print_readings(readings: list[Reading], request: Request) -> None:
    """Every sheet; but of a library's, only those that await a decision or have just had one."""
    console = open_console()
    for reading in readings:
        if not request.into or reading.needs_review or (request.settings and reading.standing != "unchanged"):
            _print_sheet(console, reading)
            for doubt in doubts(reading, remembers=bool(request.into)):
                _print_doubt(console, doubt)
                for command in commands(doubt, reading, request):  # unwrapped, so that it can be pasted
                    console.print(f"      {printable(command)}", style="cyan", soft_wrap=True)
                console.print()


def indented(what: Text | Table, by: int) -> Padding:
    return Padding(what, (0, 0, 0, by), expand=False)


def _print_sheet(console: Console, reading: Reading) -> None:
    sheet = reading.sheet
    status = ("needs review", "bold yellow") if reading.needs_review else ("ok", "bold green")
    console.print(Text.assemble((printable(document(sheet.source)), "bold"), ": ", status))
    console.print(printable(headline(sheet)))
    for title, rows in _groups(sheet):
        console.print()
        console.print(indented(Text(printable(title), "bold"), 2))
        if rows:
            console.print(indented(_table(rows), 4))
    if lines := [
        *([f"This is {KINDS[sheet.kind]}."] if sheet.kind in KINDS else []),
        *remarks(sheet),
        *_account(sheet),
    ]:
        console.print()
        for line in lines:
            console.print(indented(Text(printable(line)), 2))
    console.print()


def _groups(sheet: Sheet) -> Iterator[tuple[str, list[Cells]]]:
    """The terms of each obligation; those that all share are given once."""
    numbers = range(1, len(sheet.obligations) + 1)
    columns = [[(row.label, row.value, row.doubted) for row in term_rows(sheet, number)] for number in numbers]
    if len(columns) == 1:
        yield scope(sheet, sheet.obligations[0]), columns[0]
        return
    shared = [cells for cells in columns[0] if all(cells in column for column in columns)]
    for number, obligation, column in zip(numbers, sheet.obligations, columns, strict=True):
        yield f"{number}: {scope(sheet, obligation)}", [cells for cells in column if cells not in shared]
    if shared:
        yield "all of them", shared


def _table(rows: list[Cells]) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(min_width=max(len(kind.label) for kind in PARAMETERS.values()))
    for label, value, doubted in rows:
        table.add_row(label, Text(f"{value} (in doubt)", "yellow") if doubted else Text(value))
    return table


def _account(sheet: Sheet) -> list[str]:
    tally = Counter(passage.outcome for passage in sheet.passages)
    return ["passages: " + ", ".join(f"{number} {outcome}" for outcome, number in tally.items())] if tally else []


def _print_doubt(console: Console, doubt: Doubt) -> None:
    title = (f"? {printable(doubt.title)}: ", "bold yellow")
    console.print(indented(Text.assemble(title, printable(doubt.message)), 2))
    for evidence in doubt.evidence:
        quoted = "" if evidence.text in doubt.message else f": “{evidence.text}”"
        console.print(indented(Text(printable(place(evidence) + quoted), "dim"), 4))
    for line in contrasts(doubt.rival) if doubt.rival else ():
        console.print(indented(Text(printable(line)), 4))
    if doubt.also:
        console.print(indented(Text(f"It puts the {', '.join(doubt.also)} in doubt too."), 4))
    console.print(f"    {invitation(doubt)}:")
