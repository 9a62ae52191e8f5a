"""What could make a report mislead. An ordinary clean log raises none of these."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from bvbcheck.facts import Facts
from bvbcheck.options import Options
from bvbcheck.rules.owed.calendar import Calendar
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.scope import Scope
from bvbcheck.rules.owed.selection import series_unknown
from bvbcheck.rules.quoted.survey import MARGIN_MINUTES, Survey
from bvbschemas import Sheet
from bvbschemas.report import Doubt, Session
from bvbschemas.text import count, some

ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")


def listing(items: Iterable[object]) -> str:
    return some(sorted(set(map(str, items))))


def about_scope(
    scope: Scope, sheets: Sequence[Sheet], uncovered: Sequence[str], facts: Facts, options: Options
) -> Iterator[str]:
    """Of what may have been meant for a symbol, and missed it by a spelling."""
    if uncovered or not options.symbol:
        yield from dict.fromkeys(f"{series_unknown(clause)} It was skipped." for clause in scope.without_series)
    if uncovered and (issuers := listing(clause.sheet.issuer for clause in scope.without_symbols)):
        yield f"No symbol is known to be issued by {issuers}, so its sheet was skipped. Check --instruments."
    if uncovered and options.participant and not any(sheet.participant for sheet in sheets):
        yield f"No sheet names {options.participant}, so only those that name no firm were used."
    named = {halt.symbol for halt in facts.halts} | {holding.symbol for holding in facts.holdings}
    if isins := listing(name for name in named - scope.claims.keys() if ISIN.fullmatch(name)):
        yield f"Halts or holdings are given for {isins}, but they are matched by symbol, not by ISIN."


def about_sheets(duties: Sequence[Duty], doubts: Sequence[Doubt], facts: Facts, options: Options) -> Iterator[str]:
    for sheet in dict.fromkeys(doubt.sheet for doubt in doubts):
        its_doubts = [doubt for doubt in doubts if doubt.sheet == sheet]
        bearing = "depends on it" if any(doubt.decisive for doubt in its_doubts) else "does not depend on it"
        yield f"{sheet} needs review ({listing(doubt.field for doubt in its_doubts)}); the verdict {bearing}."
    if not options.symbol and (presumed := [duty for duty in duties if duty.presumed]):
        yield (
            f"{listing(duty.clause.sheet.source.name for duty in presumed)} names no symbols, so it is applied to "
            f"every symbol in the log that is not known to be another's ({listing(d.symbol for d in presumed)}). "
            "Narrow it with --instruments or --symbol."
        )
    if idle := set(options.symbol) - {duty.symbol for duty in duties}:
        yield f"No sheet covers {listing(idle)} in this period, so it was not judged."
    if mixed := listing(duty.symbol for duty in duties if duty.currencies_differ):
        yield f"The spread limit of {mixed} is in another currency than the instrument, so there is no verdict."
    orphans = (
        duty.symbol
        for duty in (duties if facts.halts else ())
        if not duty.instrument.underlying and any(c.kind == "underlying_halts" for c in duty.clause.sheet.conditions)
    )
    if symbols := listing(orphans):
        yield f"Halts of the underlying are not owed, but --instruments names no underlying for {symbols}."


def about_days(
    surveys: Mapping[str, Survey], duties: Sequence[Duty], days: Sequence[dt.date], calendar: Calendar, options: Options
) -> Iterator[str]:
    if absent := listing(symbol for symbol, survey in surveys.items() if not survey.has_rows):
        where = " on the chosen accounts" if options.account else ""
        yield f"The log has no events for {absent}{where}; that is judged as not quoting."
    active = {day for survey in surveys.values() for day in survey.days}
    if active and (silent := listing({duty.day for duty in duties if duty.owed} - active)):
        yield f"The log has no events for the judged symbols on the trading day {silent}. Is a file missing?"
    if closed := listing(day for day in days if day in active and not calendar.is_open(day)):
        yield f"The log has events on {closed}, when BVB is taken to be closed. If it was open, say so with --calendar."
    placed = sum(survey.placed for survey in surveys.values())
    outside = placed - sum(survey.placed_in_hours for survey in surveys.values())
    # A log in UTC puts an eighth of a day's orders there; hours that the user chose may be a part of the day.
    if outside > placed / (2 if options.session else 10):
        yield (
            f"{outside / placed:.0%} of the orders lie more than {MARGIN_MINUTES} minutes outside the session. "
            "If the log's times are not Bucharest time, give --timezone."
        )


def about_orders(surveys: Mapping[str, Survey], sessions: Sequence[Session]) -> Iterator[str]:
    if outlived := {symbol: survey for symbol, survey in surveys.items() if survey.outlived}:
        symbol, first = next(iter(outlived.items()))
        yield (
            f"{count(sum(survey.outlived for survey in outlived.values()), 'order')} with no validity came up again "
            f"on a later day (first: {first.first_outlived} in {symbol}). Such an order ends with its day; "
            "if it stood overnight, give it the validity gtc."
        )
    if unnamed := sum(survey.without_account for survey in surveys.values()):
        yield f"{count(unnamed, 'row')} of open orders named no account and did not count."
    if idle := listing(symbol for symbol, survey in surveys.items() if survey.idle_fills):
        yield (
            f"A fill left an order in {idle} as large as it was. The quantity must be what is still open; "
            "if another column has that, name it with --column quantity=HEADER."
        )
    if crossed := listing(f"{s.symbol} on {s.date}" for s in sessions if s.lost_ns.crossed):
        yield f"The firm's own quotes were crossed ({crossed}). A fill or a cancel may be missing from the log."
