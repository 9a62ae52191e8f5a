"""Sheets as an operator reads them on a terminal."""

from collections.abc import Iterator

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from bvbextract.library.intake import Reading
from bvbextract.request import Request
from bvbextract.review.doubts import Doubt, doubts
from bvbschemas.command import console as open_console
from bvbschemas.parameters import ESSENTIAL, PARAMETERS
from bvbschemas.sheet import Sheet
from bvbschemas.text import printable
from bvbschemas.wording import figure, headline, place, remarks, scope


def print_readings(readings: list[Reading], request: Request) -> None:
    """Every sheet; but of a library's, only those that await a decision or have just had one."""
    console = open_console()
    for reading in readings:
        if not request.into or reading.sheet.findings or (request.settings and reading.standing != "unchanged"):
            _print_sheet(console, reading.sheet, doubts(reading, request))


def _print_sheet(console: Console, sheet: Sheet, open_doubts: list[Doubt]) -> None:
    status = ("needs review", "bold yellow") if sheet.findings else ("ok", "bold green")
    console.print(Text.assemble((printable(sheet.source.name), "bold"), ": ", status))
    console.print(printable(headline(sheet)))
    for title, table in _tables(sheet):
        console.print()
        console.print(_indented(Text(printable(title), "bold"), 2))
        console.print(_indented(table, 4))
    if lines := remarks(sheet):
        console.print()
        for line in lines:
            console.print(_indented(Text(printable(line)), 2))
    for doubt in open_doubts:
        console.print()
        _print_doubt(console, doubt)
    console.print()


def _tables(sheet: Sheet) -> Iterator[tuple[str, Table]]:
    """The figures of each obligation; those that all share are given once."""
    columns = [
        {name: _cell(sheet, number, name) for name in PARAMETERS} for number in range(1, len(sheet.obligations) + 1)
    ]
    stated = [
        name
        for name in PARAMETERS
        if name in ESSENTIAL or any(each.parameters[name].state != "not_stated" for each in sheet.obligations)
    ]
    shared = [name for name in stated if all(column[name] == columns[0][name] for column in columns)]
    if len(columns) == 1:
        yield scope(sheet, sheet.obligations[0]), _table(columns[0], stated)
        return
    for number, (obligation, column) in enumerate(zip(sheet.obligations, columns, strict=True), 1):
        yield f"{number}: {scope(sheet, obligation)}", _table(column, [name for name in stated if name not in shared])
    if shared:
        yield "all of them", _table(columns[0], shared)


def _cell(sheet: Sheet, number: int, name: str) -> Text:
    text = figure(name, sheet.obligations[number - 1].parameters[name])
    doubted = any(finding.field == name and finding.concerns(number) for finding in sheet.findings)
    return Text(f"{text} (in doubt)", "yellow") if doubted else Text(text)


def _table(column: dict[str, Text], names: list[str]) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(min_width=max(len(kind.label) for kind in PARAMETERS.values()))
    for name in names:
        table.add_row(PARAMETERS[name].label, column[name])
    return table


def _print_doubt(console: Console, doubt: Doubt) -> None:
    title = (f"? {printable(doubt.title)}: ", "bold yellow")
    console.print(_indented(Text.assemble(title, printable(doubt.finding.message)), 2))
    for evidence in doubt.finding.evidence:
        console.print(_indented(Text(printable(f"{place(evidence)}: “{evidence.text}”"), "dim"), 4))
    console.print(f"    {doubt.invitation}:")
    for command in doubt.commands:  # unwrapped, so that it can be pasted
        console.print(f"      {printable(command)}", style="cyan", soft_wrap=True)


def _indented(what: Text | Table, by: int) -> Padding:
    return Padding(what, (0, 0, 0, by), expand=False)
