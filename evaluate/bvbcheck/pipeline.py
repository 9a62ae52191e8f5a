"""From files to a report: read the logs and side files, then apply the rules."""

import datetime as dt
import re
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bvbcheck import clock
from bvbcheck.facts import Facts
from bvbcheck.inputs.logs import read_logs
from bvbcheck.inputs.side_files import read_facts
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.times import parse_instant
from bvbcheck.options import SIDE_FILES, Options
from bvbcheck.rules.explain import explain
from bvbcheck.rules.judge import judge
from bvbcheck.rules.owed.library import Library, chosen_entries
from bvbcheck.rules.quoted.measure import Show
from bvbschemas import InputError, Report
from bvbschemas.moments import Explanation
from bvbschemas.report import Input


def run(library: Library, logs: Sequence[Path], options: Options, show: Show = lambda *_: None) -> Report:
    chosen_entries(library.sheets, options.participant)  # a wrong name is refused before a long read
    present, sides = present_instant(options), side_files(options)
    with read_logs(logs, style_of(options), show, sides.facts.instruments) as log:
        return sides.added_to(judge(library, log, sides.facts, options, present, show))


def explained(
    library: Library, logs: Sequence[Path], options: Options, when: str, show: Show = lambda *_: None
) -> Explanation:
    instant_named(when, "--explain", options)  # a wrong time is refused before a long read
    present, sides = present_instant(options), side_files(options)
    with read_logs(logs, style_of(options), show, sides.facts.instruments) as log:
        instant = instant_named(when, "--explain", options, clock.day_of(min(log.last or present, present)))
        answer = explain(library, log, sides.facts, options, instant)
    to_come = ["That time has not come; the orders are those that stand so far."] * (instant > time.time_ns())
    return answer.model_copy(update={"warnings": (*sides.warnings, *answer.warnings, *to_come)})


class SideFiles(NamedTuple):
    facts: Facts
    inputs: list[Input]
    assumptions: list[str]
    warnings: list[str]

    def added_to(self, report: Report) -> Report:
        return report.model_copy(
            update={
                "inputs": (*report.inputs, *self.inputs),
                "assumptions": (*report.assumptions, *self.assumptions),
                "warnings": (*self.warnings, *report.warnings),
            }
        )


def side_files(options: Options) -> SideFiles:
    style, warnings = style_of(options), list[str]()
    facts, inputs = read_facts(style, **{name: getattr(options, name) for name in SIDE_FILES}, warn=warnings.append)
    is_timed = facts.halts or facts.holdings or facts.stressed
    shifted = options.timezone and is_timed and style.zone(clock.EXCHANGE) != clock.EXCHANGE
    zones = [f"Times in side files that name no zone are in {options.timezone} too."] if shifted else []
    return SideFiles(facts, inputs, zones, warnings)


def style_of(options: Options) -> Style:
    return Style(
        timezone=options.timezone, columns=options.column, decimal=options.decimal, date_order=options.date_order
    )


def present_instant(options: Options) -> int:
    return instant_named(options.as_of or "now", "--as-of", options)


def instant_named(written: str, flag: str, options: Options, day: dt.date | None = None) -> int:
    """In exchange time unless it has a zone. With no date it is on `day`, or today."""
    text = written.strip()
    if text.lower() == "now":
        return time.time_ns()
    if re.fullmatch(r"\d\d?:[\d:.]+", text):
        text = f"{day or dt.datetime.now(clock.EXCHANGE).date()} {text}"
    elif re.fullmatch(r"\d+[-./]\d+[-./]\d+", text):
        text += " 23:59:59"
    try:
        return parse_instant(text, Style(date_order=options.date_order))
    except ValueError:
        raise InputError(flag, f"{written!r} is not a time", "Write now, or 2025-05-30T14:30") from None
