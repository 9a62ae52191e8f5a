"""The `bvbcheck` command."""

import json
import sys
import time
from pathlib import Path
from typing import Annotated, Any

import typer

from bvbcheck import clock
from bvbcheck.config import Settings, config_file, settings
from bvbschemas import InputError, Report, Sheet, command
from bvbschemas.errors import Exit
from bvbschemas.files import files_in, refuse_overwriting, write_atomically
from bvbschemas.stored import located_sheets, parse_sheets
from bvbschemas.text import some

EXITS = {"compliant": Exit.OK, "breach": Exit.BREACH, "undetermined": Exit.IN_DOUBT}
EXAMPLES = """\b
Examples:
  bvbextract sheet.pdf | bvbcheck orders.csv --account HOUSE
  bvbcheck logs/ --sheets sheets/ --from 2025-05-01 --html may.html
  bvbcheck today.fix --sheets sheets/ --as-of now
  bvbextract sheet.pdf | bvbcheck    with the logs named in bvbcheck.toml

\b
Exit status:
  0 compliant    2 wrong call, unreadable input or nothing to judge
  1 breach       3 undetermined    70 a bug of ours"""

Text = str | None
Texts = list[str] | None
File = Path | None
Files = list[Path] | None

app = typer.Typer(add_completion=False, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]})


def option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


@app.command(epilog=EXAMPLES)
def bvbcheck(
    context: typer.Context,
    logs: Annotated[Files, typer.Argument(metavar="LOG", hidden=True)] = None,
    sheet: Annotated[Files, option("FILE", "Sheet JSON from bvbextract, instead of standard input.")] = None,
    sheets: Annotated[Files, option("FOLDER", "A library of sheets; each day is judged by the one in force.")] = None,
    format: Annotated[Text, option("table|json|csv", "What to print; table by default.")] = None,
    html: Annotated[File, option("FILE", "Also write the report as one offline page.", "--html")] = None,
    xlsx: Annotated[File, option("FILE", "Also write the report as a workbook.")] = None,
    first_day: Annotated[Text, option("DATE", "First day to judge; the log's first by default.", "--from")] = None,
    last_day: Annotated[Text, option("DATE", "Last day to judge; the log's last by default.", "--to")] = None,
    as_of: Annotated[Text, option("TIME|now", "Judge up to this moment, a running session included.")] = None,
    account: Annotated[Texts, option("ID", "Count only orders on this account. Repeatable.")] = None,
    symbol: Annotated[Texts, option("S", "Judge only this symbol. Repeatable.")] = None,
    participant: Annotated[Text, option("NAME", "Use this firm's sheets; a part of its name will do.")] = None,
    session: Annotated[Text, option("10:00-17:45", "Continuous trading hours, in exchange time.")] = None,
    timezone: Annotated[Text, option("ZONE", "Zone of times that state none; Europe/Bucharest (FIX: UTC).")] = None,
    column: Annotated[Texts, option("NAME=HEADER", "Your header for a column, as in time=Ora. Repeatable.")] = None,
    decimal: Annotated[Text, option("point|comma", "The decimal mark, where a file leaves it open.")] = None,
    date_order: Annotated[Text, option("dmy|mdy", "Day or month first, where a file leaves it open.")] = None,
    halts: Annotated[Files, option("FILE", "Time that is not owed: symbol,start,end.")] = None,
    holdings: Annotated[Files, option("FILE", "What the issuer holds: time,symbol,quantity.")] = None,
    instruments: Annotated[Files, option("FILE", "Each symbol's issuer, product, underlying and life.")] = None,
    calendar: Annotated[Files, option("FILE", "Days that differ from the built-in calendar.")] = None,
    max_gaps: Annotated[int | None, option("N", "List at most the N longest gaps; 10000 by default.")] = None,
    config: Annotated[File, option("FILE", "Where options and logs stand; bvbcheck.toml by default.")] = None,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Judge a market maker's order logs against BVB parameter sheets.

    A LOG is an order log, a quote log, a FIX drop copy or a folder of them. Sheets come from bvbextract, on standard
    input or by --sheet or --sheets. With no log, say what the sheets demand.
    """
    flags = {name: value for name, value in context.params.items() if value not in (None, (), [])}
    flags = {name: value for name, value in flags.items() if name in Settings.model_fields}
    command.guarded("bvbcheck", _version if version else lambda: _work(flags, config_file(config)))


def _version() -> Exit:
    command.emit(f"bvbcheck {command.version()}\n")
    return Exit.OK


def _work(flags: dict[str, Any], config: Path | None) -> Exit:
    chosen = settings(flags, config)
    from bvbcheck.pipeline import run  # before waiting on a pipe, while bvbextract is still at work

    sheets, homes = _sheets(chosen, may_be_piped=not flags.keys() & {"sheet", "sheets"})
    if not chosen.logs:
        return _demands(sheets, chosen, homes)
    inputs = [file for path in chosen.inputs for file in (files_in(path) if path.is_dir() else [path])]
    refuse_overwriting([chosen.html, chosen.xlsx], [*inputs, *filter(None, [config])])
    with command.progress() as show:
        report = run(sheets, chosen.logs, chosen, show, homes)
    for warning in report.warnings:
        command.say(f"bvbcheck: warning: {warning}")
    _write_files(report, chosen)
    _print(report, chosen)
    return EXITS[report.verdict]


def _sheets(chosen: Settings, may_be_piped: bool) -> tuple[list[Sheet], dict[str, Path]]:
    """The sheets, and by its source's hash the file that each is stored in."""
    stored = [*chosen.sheet, *chosen.sheets]
    if may_be_piped and sys.stdin and not sys.stdin.isatty():
        piped = sys.stdin.buffer.read()
        if piped.strip() or not stored:
            return parse_sheets(piped, "standard input"), {}
        if not sys.stdin.seekable():  # a pipe: either cron's, or one from a bvbextract that failed
            command.say(
                f"bvbcheck: warning: nothing was piped in, so the sheets are those in {some([*map(str, stored)])}."
            )
    located = [found for path in stored for found in located_sheets(path)]
    if not located:
        place = ", ".join(map(str, stored)) or "standard input"
        raise InputError(place, "there is no sheet", "Pipe one from bvbextract, or give --sheet or --sheets its JSON")
    return [sheet for _, sheet in located], {sheet.source.sha256: file for file, sheet in located}


def _demands(sheets: list[Sheet], chosen: Settings, homes: dict[str, Path]) -> Exit:
    from bvbcheck.outputs.demands import print_demands
    from bvbcheck.pipeline import as_of_instant
    from bvbcheck.rules.owed.library import chosen_sheets, refuse_ties, standing

    day = clock.day_of(as_of_instant(chosen) or time.time_ns())
    shelves = standing(chosen_sheets(sheets, chosen.participant), day)
    if chosen.format == "json":
        listing = {
            name: [sheet.model_dump(mode="json") for sheet in shelf] for name, shelf in shelves._asdict().items()
        }
        head = {"schema_version": 1, "judged": False, "message": "No log was given, so no trading was judged."}
        command.emit_json(json.dumps(head | listing))
    else:
        print_demands(shelves.in_force, shelves.upcoming, shelves.replaced, homes)
    for path in filter(None, [chosen.html, chosen.xlsx]):
        command.say(f"bvbcheck: warning: {path} was not written, as there is no log to report on.")
    refuse_ties(shelves.in_force, day)
    return Exit.IN_DOUBT if any(sheet.findings for sheet in shelves.in_force + shelves.upcoming) else Exit.OK


def _write_files(report: Report, chosen: Settings) -> None:
    if chosen.html:
        from bvbcheck.outputs.html import page

        write_atomically(chosen.html, page(report).encode(errors="replace"))
    if chosen.xlsx:
        from bvbcheck.outputs.xlsx import workbook

        write_atomically(chosen.xlsx, workbook(report))


def _print(report: Report, chosen: Settings) -> None:
    if chosen.format == "json":
        command.emit_json(report.model_dump_json())
    elif chosen.format == "csv":
        from bvbcheck.outputs.csv import sessions_csv

        command.emit(sessions_csv(report))
    else:
        from bvbcheck.outputs.table import print_report

        print_report(report)


def main() -> None:
    command.parsed("bvbcheck", app)
