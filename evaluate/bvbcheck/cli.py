"""The `bvbcheck` command."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from bvbcheck.config import Settings, config_file, settings
from bvbschemas import InputError, command
from bvbschemas.errors import Exit
from bvbschemas.files import files_in, refuse_overwriting

EXAMPLES = """\b
Examples:
  bvbextract sheet.pdf | bvbcheck orders.csv --account HOUSE
  bvbcheck logs/ --sheets sheets/ --month last --html report.html
  bvbcheck today.fix --sheets sheets/ --follow
  bvbcheck logs/ --sheets sheets/ --explain 2025-05-14T14:03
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
    month: Annotated[Text, option("2025-05|this|last", "Judge this calendar month, days with no log too.")] = None,
    as_of: Annotated[Text, option("TIME|now", "Take this moment for the present, and judge up to it.")] = None,
    explain: Annotated[Text, option("TIME", "Show the state, limits and open orders at this moment.")] = None,
    follow: Annotated[bool, typer.Option("--follow", help="Watch the logs grow, until Ctrl-C.")] = False,
    account: Annotated[Texts, option("ID", "Count only orders on this account. Repeatable.")] = None,
    symbol: Annotated[Texts, option("S", "Judge only this symbol. Repeatable.")] = None,
    participant: Annotated[Text, option("NAME", "Use this firm's sheets; a part of its name will do.")] = None,
    session: Annotated[Text, option("10:00-17:45", "Continuous trading hours, in exchange time.")] = None,
    timezone: Annotated[Text, option("ZONE", "Zone of times that state none; Europe/Bucharest (FIX: UTC).")] = None,
    column: Annotated[Texts, option("NAME=HEADER", "Your header for a column, as in time=Ora. Repeatable.")] = None,
    decimal: Annotated[Text, option("point|comma", "The decimal mark, where a file leaves it open.")] = None,
    date_order: Annotated[Text, option("dmy|mdy", "Day or month first, where a file leaves it open.")] = None,
    halts: Annotated[Files, option("FILE", "Time that is not owed: symbol,start,end.")] = None,
    stressed: Annotated[Files, option("FILE", "When the market was declared stressed: symbol,start,end.")] = None,
    holdings: Annotated[Files, option("FILE", "What the issuer holds: time,symbol,quantity.")] = None,
    instruments: Annotated[
        Files, option("FILE", "Each symbol's issuer, product, underlying, life and session.")
    ] = None,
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
    flags = {name: value for name, value in flags.items() if name in Settings.model_fields and value is not False}
    command.guarded("bvbcheck", _version if version else lambda: _work(flags, config_file(config)))


def _version() -> Exit:
    command.emit(f"bvbcheck {command.version()}\n")
    return Exit.OK


def _work(flags: dict[str, Any], config: Path | None) -> Exit:
    chosen = settings(flags, config)
    if (chosen.follow or chosen.explain) and not chosen.logs:
        flag = "--follow" if chosen.follow else "--explain"
        raise InputError(flag, "there is no log", "Name one, here or in bvbcheck.toml")
    from bvbcheck import jobs  # before waiting on a pipe, while bvbextract is still at work
    from bvbcheck.sheets import given_library

    library = given_library(chosen, may_be_piped=not flags.keys() & {"sheet", "sheets"})
    if not chosen.logs:
        return jobs.describe(library, chosen)
    if chosen.reports:
        inputs = [file for path in chosen.inputs for file in (files_in(path) if path.is_dir() else [path])]
        refuse_overwriting([*chosen.reports], [*inputs, *filter(None, [config])])
    return (jobs.explain if chosen.explain else jobs.follow if chosen.follow else jobs.check)(library, chosen)


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start threads that only spin
    command.parsed("bvbcheck", app)
