"""What `--follow` shows: a table that redraws itself on a terminal, else a line for each change."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich.console import Group
from rich.live import Live
from rich.table import Table
from rich.text import Text

from bvbcheck.outputs.spreadsheets.csv import csv_lines
from bvbcheck.outputs.terminal.screen import COLOURS, fixed, number
from bvbcheck.outputs.words import wording
from bvbcheck.outputs.words.attention import urgency
from bvbcheck.outputs.words.figures import duration, percent, wall_time
from bvbschemas import command
from bvbschemas.moments import Status
from bvbschemas.names import different_names
from bvbschemas.text import count, printable, some

Display = Callable[[Sequence[Status], Sequence[Status], Sequence[str]], None]  # the changes, every symbol, the alerts
LINES_BESIDE_ROWS = 8


@contextmanager
def display(format: str) -> Iterator[Display]:
    if format == "table" and sys.stdout.isatty():
        console = command.console()
        with Live(console=console, auto_refresh=False, redirect_stderr=sys.stderr.isatty()) as live:
            yield lambda _, every, alerts: live.update(board(every, alerts, console.height), refresh=True)
        return
    if format == "csv":
        command.emit(csv_lines([Status.model_fields]))
    yield lambda changes, _, __: _write(changes, format)


def board(every: Sequence[Status], alerts: Sequence[str], height: int) -> Group:
    """Those that prompt action can still save come first, so a screen that is too short hides only the calm ones."""
    if not every:
        return Group(Text("Waiting for a symbol that a sheet covers. Ctrl-C stops."))
    firms = wording.firms(different_names(status.participant for status in every))
    head = f"{wall_time(every[0].time):%Y-%m-%d %H:%M:%S}; {firms}; {wording.last_event(every[0].last_event)}"
    figures = map(number, ("Can still\nlose", "So far", "Limit", "Absences\nleft"))
    table = Table(
        fixed("Symbol"), fixed("Now"), fixed("The day is"), *figures, box=None, pad_edge=False, header_style="dim"
    )
    rows = sorted(every, key=urgency)[: max(1, height - LINES_BESIDE_ROWS - 2 * len(alerts))]
    for status in rows:
        table.add_row(*_cells(status))
    hidden = f"{count(len(every) - len(rows), 'calmer symbol')} not shown. " * (len(every) > len(rows))
    alarms = (Text(printable(alert), "bold yellow") for alert in alerts)
    return Group(_banner(every), Text(printable(head)), *alarms, Text(), table, Text(f"\n{hidden}Ctrl-C stops.", "dim"))


def _banner(every: Sequence[Status]) -> Text:
    if out := [status.symbol for status in sorted(every, key=urgency) if status.state in wording.CAUSES]:
        return Text(printable(f"OUT OF THE MARKET: {some(out, 5)}"), "bold red")
    if any(status.outlook == "undetermined" for status in every):
        return Text("In doubt: see the warnings", "bold yellow")
    if any(status.state == "present" for status in every):
        return Text("Quoting wherever it is owed", "bold green")
    return Text("No quote is owed now", "bold")


def _cells(status: Status) -> list[Text]:
    return [
        Text(printable(status.symbol)),
        Text(wording.state(status.state), "bold red" if status.state in wording.CAUSES else ""),
        Text(_outlook(status), COLOURS.get(status.outlook, "")),
        Text(wording.can_lose(status) if status.remaining_ns else "-"),
        *(Text(percent(figure)) for figure in (status.presence, status.min_presence)),
        Text("-" if status.absences_left is None else str(status.absences_left)),
    ]


def _outlook(status: Status) -> str:
    if status.remaining_ns or status.outlook == "undetermined":
        return wording.OUTLOOKS[status.outlook]
    return "missed" if status.outlook == "lost" else "met" if status.presence else "not owed"


def _write(changes: Sequence[Status], format: str) -> None:
    for status in changes:
        if format == "json":
            command.emit_json(status.model_dump_json())
        elif format == "csv":
            command.emit(csv_lines([dict(status).values()]))
        else:
            spare = f", can lose {duration(status.can_lose_ns)}" if status.can_lose_ns else ""
            state, outlook = wording.state(status.state), _outlook(status)
            day = "no quote is owed today" if state == outlook else f"{state}; the day is {outlook}{spare}"
            words = f"{status.symbol}  {day}"
            command.emit(f"{wall_time(status.time):%Y-%m-%d %H:%M:%S}  {printable(words)}\n")
