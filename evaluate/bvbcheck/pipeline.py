"""From files to a report: read the logs and side files, then apply the rules."""

import datetime as dt
import re
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from bvbcheck import clock
from bvbcheck.inputs.logs import read_logs
from bvbcheck.inputs.side_files import read_facts
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.times import parse_instant
from bvbcheck.options import Options
from bvbcheck.rules.judge import judge
from bvbcheck.rules.owed.library import chosen_sheets
from bvbschemas import InputError, Report, Sheet


def run(
    sheets: Sequence[Sheet],
    logs: Sequence[Path],
    options: Options,
    show: Callable[[str, int, int], None] = lambda stage, done, total: None,
    homes: Mapping[str, Path] | None = None,
) -> Report:
    library = chosen_sheets(sheets, options.participant)
    as_of = as_of_instant(options)
    style = Style(
        timezone=options.timezone, columns=options.column, decimal=options.decimal, date_order=options.date_order
    )
    warnings: list[str] = []
    facts, side_inputs = read_facts(
        style,
        halts=options.halts,
        holdings=options.holdings,
        instruments=options.instruments,
        calendar=options.calendar,
        warn=warnings.append,
    )
    with read_logs(logs, style, show) as log:
        report = judge(library, log, facts, options, as_of, show, homes or {})
    shifted = options.timezone and (facts.halts or facts.holdings) and style.zone(clock.EXCHANGE) != clock.EXCHANGE
    zones = [f"Halts and holdings that name no zone are in {options.timezone} too."] if shifted else []
    return report.model_copy(
        update={
            "inputs": (*report.inputs, *side_inputs),
            "assumptions": (*report.assumptions, *zones),
            "warnings": (*warnings, *report.warnings),
        }
    )


def as_of_instant(options: Options) -> int | None:
    """The instant that `as_of` names: in exchange time unless it has a zone, and today unless it has a date."""
    if options.as_of is None:
        return None
    text = options.as_of.strip()
    if text.lower() == "now":
        return time.time_ns()
    if re.fullmatch(r"\d\d?:[\d:.]+", text):
        text = f"{dt.datetime.now(clock.EXCHANGE).date()} {text}"
    elif re.fullmatch(r"\d+[-./]\d+[-./]\d+", text):
        text += " 23:59:59"
    try:
        return parse_instant(text, Style(date_order=options.date_order))
    except ValueError:
        raise InputError("--as-of", f"{options.as_of!r} is not a time", "Write now, or 2025-05-30T14:30") from None
