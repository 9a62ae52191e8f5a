"""The sessions table as CSV."""

import csv
import io
import re
from collections.abc import Iterable

from bvbcheck.outputs.spreadsheets.records import SESSIONS, Columns, Value
from bvbschemas.report import Report
from bvbschemas.text import printable

FORMULA = re.compile(r"(^|;)(?=[\s\"]*[=+\-@])")


def sessions_csv(report: Report) -> str:
    columns: Columns = SESSIONS | {
        "has_data": lambda session: session.date not in report.days_without_data,
        "last_event": lambda _: report.last_event,
    }
    return csv_lines([columns, *([read(session) for read in columns.values()] for session in report.sessions)])


def csv_lines(rows: Iterable[Iterable[Value]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: Value) -> Value:
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        return value
    # Excel in a Romanian locale splits at semicolons, so a formula can start after one too.
    return FORMULA.sub(r"\1'", printable(value))
