"""What could make a report mislead. An ordinary clean log raises none of these."""

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping, Sequence

from bvbcheck import clock
from bvbcheck.events import Ending
from bvbcheck.options import Options
from bvbcheck.rules.intervals import length, without
from bvbcheck.rules.owed.calendar import Calendar
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.plan import Plan
from bvbcheck.rules.quoted.survey import MARGIN_MINUTES, Survey
from bvbschemas.report import Session
from bvbschemas.text import count, some

QUIET_MINUTES = 60  # of obligated time with no event in any symbol


def listing(items: Iterable[object]) -> str:
    return some(sorted(set(map(str, items))))


def about_log(plan: Plan) -> Iterator[str]:
    if unread := plan.log.first_unread(plan.log.symbols):
        first = f"{unread.error.place}: {unread.error.cause}"
        yield f"Rows in symbols or accounts that are not judged could not be read, and were left out. First: {first}."
    if plan.options.account and plan.log.accounts and not plan.accounts:
        yield f"The log has no order on {listing(plan.options.account)} yet, only on {listing(plan.log.accounts)}."
    elif plan.options.account and plan.log.symbols and not plan.accounts:
        yield "The log names no accounts, so every order counts."
    if plan.options.as_of or any(duty.remaining for duty in plan.duties):
        yield from about_silence(plan.log.last, plan.duties, plan.present, QUIET_MINUTES)


def about_silence(last_event: int | None, duties: Sequence[Duty], present: int, minutes: int) -> Iterator[str]:
    if last_event is None:
        return
    owed = sorted({span for duty in duties for span in duty.owed if span[1] > last_event})
    if present - last_event - length(without((last_event, present), owed)) > minutes * 60 * clock.SECOND:
        yield (
            f"The log's last event is at {clock.wall_clock(last_event):%Y-%m-%d %H:%M:%S}, over {minutes} "
            "minutes of trading ago, and its orders are taken to stand since. Is the export up to date?"
        )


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
    if respelled := listing(
        f"{survey.respelled} in {symbol}" for symbol, survey in surveys.items() if survey.respelled
    ):
        yield (
            f"A row ends order {respelled}, which was never entered, while an id that differs only in case or leading "
            "zeros stays open. If they are one order, export the ids as text."
        )
    if pegged := listing(symbol for symbol, survey in surveys.items() if survey.pegged):
        yield f"Pegged orders in {pegged} did not count, as the log does not give the prices at which they stood."
    for symbol, survey in surveys.items():
        for place, (day, ending) in survey.cuts.items():  # more digits in a size could only save a session
            later = (session for session in sessions if session.symbol == symbol and session.date >= day)
            if any(ending == Ending.ODD or (s.lost_ns.volume and s.verdict not in ("met", "exempt")) for s in later):
                yield (
                    f"{place} has no line end, so it may be cut short, and the verdict on {symbol} may hang on it. "
                    "Check again once the export is complete."
                )
    if crossed := listing(f"{s.symbol} on {s.date}" for s in sessions if s.lost_ns.crossed):
        yield f"The firm's own quotes were crossed ({crossed}). A fill or a cancel may be missing from the log."
