"""The report as a workbook of real dates and numbers."""

import datetime as dt
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from xlsxwriter import Workbook

from bvbcheck.outputs.spreadsheets import records
from bvbcheck.outputs.spreadsheets.records import Columns, Value
from bvbcheck.outputs.words import attention, wording
from bvbcheck.outputs.words.figures import SECOND
from bvbschemas.report import Report
from bvbschemas.text import printable

DAY_ZERO = dt.datetime(1899, 12, 30)  # a spreadsheet's dates count days from here
HEADER = {"bold": True, "font_color": "white", "bg_color": "#1f3550", "text_wrap": True, "valign": "top"}
ALARM = {"bold": True, "font_color": "#9c1c1c", "bg_color": "#fde3e1"}
NUMBER_FORMATS = {  # by how a column's name ends
    "date": "yyyy-mm-dd",
    "day": "yyyy-mm-dd",
    "month": "yyyy-mm",
    "start": "yyyy-mm-dd hh:mm:ss.000",
    "end": "yyyy-mm-dd hh:mm:ss.000",
    "ns": "#,##0.000",
    "size": "#,##0",
    "presence": "0.00####",
}


def workbook(report: Report) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        _summary(book, report)
        _table(book, "Months", records.MONTHS, report.months)
        _table(book, "Sessions", records.SESSIONS, report.sessions)
        _table(book, "Gaps", records.GAPS, report.gaps)
        _table(book, "Limits", records.LIMITS, report.limits)
    return file.getvalue()


def _summary(book: Workbook, report: Report) -> None:
    sheet = book.add_worksheet("Summary")
    sheet.set_column(0, 0, 16, book.add_format({"bold": True, "valign": "top"}))
    sheet.set_column(1, 1, 110, book.add_format({"text_wrap": True, "valign": "top"}))
    for row, cells in enumerate(_facts(report)):
        for column, text in enumerate(cells):
            _write(sheet, row, column, text)
    _mark_alarms(book, sheet, 1, 0)


def _facts(report: Report) -> Iterable[tuple[str, str]]:
    yield "Verdict", report.verdict
    yield "Why", wording.headline(report)
    yield "Period", wording.period(report)
    yield "Firm", wording.firms(report.participants)
    yield "Log", wording.last_event(report.last_event)
    yield "Sessions", wording.tally(report)
    yield from (("Account", account) for account in report.accounts)
    for session, live, left in attention.running(report):
        yield (
            "Still running",
            (
                f"{session.symbol}: {wording.OUTLOOKS[live.outlook]}; quoting now: {wording.quoting(live)}; "
                f"can still lose: {wording.can_lose(live)}; absences left: {left}"
            ),
        )
    for doubt in report.doubts:
        yield "Doubt", wording.doubt_line(doubt)
        yield from (("Settle it with", command) for command in doubt.settle)
    if report.gaps_omitted:
        yield "Gaps", wording.gaps_listed(len(report.gaps), report)
    yield from (("On no sheet", symbol) for symbol in report.uncovered_symbols)
    yield from (("Not judged", wording.lapse(lapse)) for lapse in report.lapses)
    yield from (("Assumption", assumption) for assumption in report.assumptions)
    yield from (("Warning", warning) for warning in report.warnings)
    yield from ((f"Input: {one.kind}", f"{one.name}, SHA-256 {one.sha256}") for one in report.inputs)
    yield "Made by", f"bvbcheck {report.version}"


def _table(book: Workbook, title: str, columns: Columns, rows: Sequence[object]) -> None:
    sheet = book.add_worksheet(title)
    header = book.add_format(HEADER)
    for column, (name, read) in enumerate(columns.items()):
        values = [read(row) for row in rows]
        if name.endswith("_ns"):
            values = [value / Decimal(SECOND) if isinstance(value, int) else value for value in values]
        pattern = NUMBER_FORMATS.get(name.rpartition("_")[2], "General")
        widest = max((len(str(value)) for value in values if isinstance(value, str)), default=len(pattern))
        sheet.set_column(column, column, min(max(widest, 11) + 2, 60), book.add_format({"num_format": pattern}))
        sheet.write_string(0, column, _title(name), header)
        for row, value in enumerate(values, 1):
            _write(sheet, row, column, value)
        if name == "verdict":
            _mark_alarms(book, sheet, column, len(rows))
    sheet.set_row(0, 46)
    sheet.freeze_panes(1, 2)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def _title(name: str) -> str:
    return re.sub("(?<=presence)$| percent$", " (%)", re.sub(" ns$", " (s)", name.replace("_", " "))).capitalize()


def _write(sheet: Any, row: int, column: int, value: Value) -> None:
    """Cells take their column's format. Text is never taken for a formula, a link or a number."""
    match value:
        case str() if value.startswith("<r>"):  # xlsxwriter would copy this into the file as its own markup
            sheet.write_rich_string(row, column, "<", "r", printable(value[2:]))
        case str():
            sheet.write_string(row, column, printable(value))
        case dt.date():
            sheet.write_number(row, column, (dt.datetime.fromisoformat(str(value)) - DAY_ZERO) / dt.timedelta(days=1))
        case bool():
            sheet.write_string(row, column, "yes" if value else "no")
        case int() | Decimal():
            sheet.write_number(row, column, value)


def _mark_alarms(book: Workbook, sheet: Any, column: int, last_row: int) -> None:
    for word in ("missed", "breach"):
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": book.add_format(ALARM)}
        sheet.conditional_format(0, column, last_row, column, rule)
