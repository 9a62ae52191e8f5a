"""Checks under harder sheets: one with the later terms, and a library that has grown for years."""

import datetime as dt
import hashlib
from pathlib import Path
from typing import Any

from bvbcorpus.benchmark.logs import SYMBOLS, write_csv, write_sheet
from bvbcorpus.benchmark.timing import Command
from bvbcorpus.processes import installed
from bvbschemas import Sheet

PASSAGES = 20  # as many as a published sheet has
REVISIONS = 10  # sheets for each symbol
EVENTS = 40_000  # beside a library; so few that its cost shows
PLACE = {"page": 1, "box": (72.0, 201.5, 452.0, 212.6)}


def later_terms(folder: Path, events: int) -> tuple[Command, Command]:
    write_csv(log := folder / "orders.csv", events)
    write_sheet(plain := folder / "plain.json")
    _write_later_terms(later := folder / "later.json")
    return _check("bvbcheck", log, later), _check("the same under the plain sheet", log, plain)


def library(folder: Path, sheets: int) -> tuple[Command, Command]:
    write_csv(log := folder / "orders.csv", EVENTS)
    _write_library(large := folder / "large", sheets)
    _write_library(small := folder / "small", fewer := max(sheets // 10, REVISIONS))
    return _check("bvbcheck", log, large), _check(f"the same with {fewer:,}", log, small)


def _check(name: str, log: Path, sheets: Path) -> Command:
    return Command(name, (installed("bvbcheck"), log, "--sheets", sheets, "--format", "json"), good_exits=(0, 1))


def _write_later_terms(path: Path) -> None:
    """Own hours, a size by value, and spreads and sizes that vary by hour, date and price."""
    variants = [
        {"when": {"hours": {"end": "11:00"}}, "min_volume": _figure("0.5", "factor")},
        {"when": {"first_day": "2025-09-15"}, "min_presence": _figure("80")},
        {"when": {"hours": {"start": "17:00"}}, "max_spread": _figure("2", "factor")},
        {"when": {"hours": {"end": "17:00"}, "bid": {"below": 10}}, "max_spread": _figure("0.08", "price")},
    ]
    terms = {"min_volume": _figure("9000", "value"), "hours": {"start": "10:15", "end": "17:30"}, "variants": variants}
    path.write_text(_sheet("specimen", SYMBOLS, None, terms).model_dump_json())


def _write_library(folder: Path, sheets: int) -> None:
    """Only the symbols of the log are in force; the sheets of the others have ended."""
    folder.mkdir()
    for number in range(sheets):
        which, revision = divmod(number, REVISIONS)
        symbol = SYMBOLS[which] if which < len(SYMBOLS) else f"OLD{which}"
        start = dt.date(2015 + revision, 1, 5)
        until = None if symbol in SYMBOLS else start.replace(month=12)
        sheet = _sheet(f"{symbol}-{start}.pdf", [symbol], start, {}, effective_until=until, issuer=f"Issuer {which} SA")
        (folder / f"{number}.json").write_text(sheet.model_dump_json(indent=2))


def _sheet(name: str, symbols: list[str], start: dt.date | None, terms: dict[str, Any], **fields: Any) -> Sheet:
    usual = {"min_volume": _figure("1000"), "max_spread": _figure("1", "percent_of_bid"), "min_presence": _figure("85")}
    return Sheet.of(
        source={"name": name, "sha256": hashlib.sha256(name.encode()).hexdigest()},
        participant="SSIF Specimen",
        instrument_type="share",
        effective_from=start,
        obligations=[{"symbols": symbols} | usual | terms],
        passages=[{"outcome": "standard", "text": "word " * 30, "places": [PLACE] * 2}] * PASSAGES,
        **fields,
    )


def _figure(value: str, unit: str | None = None) -> dict[str, Any]:
    return {"state": "stated", "value": value, "unit": unit, "evidence": [PLACE | {"text": value}]}
