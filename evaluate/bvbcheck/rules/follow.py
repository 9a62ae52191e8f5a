"""A check that goes on while the log grows and time passes."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from bvbcheck import clock
from bvbcheck.facts import Facts
from bvbcheck.options import Options
from bvbcheck.rules.judge import report
from bvbcheck.rules.owed.library import Library
from bvbcheck.rules.owed.plan import Plan, plan_of
from bvbcheck.rules.owed.refusals import refuse_too_many, refuse_unmatched
from bvbcheck.rules.owed.selection import nothing_to_judge, period
from bvbcheck.rules.quoted.measure import Measured
from bvbcheck.rules.quoted.meter import Outcome
from bvbcheck.rules.quoted.track import Today, Track
from bvbcheck.rules.remarks.log_warnings import about_silence
from bvbcheck.rules.verdicts.months import Ledger, ledgers_of, month_key, month_of
from bvbcheck.rules.verdicts.sessions import percent, session
from bvbcheck.store import Log
from bvbschemas import InputError, Report
from bvbschemas.moments import Status
from bvbschemas.report import Outlook, SessionVerdict

QUIET_MINUTES = 15
AT_THE_CLOSE: dict[SessionVerdict, Outlook] = {"missed": "lost", "undetermined": "undetermined"}


class Follower:
    def __init__(self, options: Options) -> None:
        self.statuses: dict[str, Status] = {}
        self.alerts: list[str] = []  # why the statuses may not be true just now
        month = options.month if options.month == "this" else None  # the period always ends today
        self._options = options.model_copy(update={"as_of": "now", "last_day": None, "month": month})
        self._tracks: dict[str, Track] = {}
        self._today: dict[str, Today] = {}
        self._told_until: dict[str, int] = {}
        self._plan: Plan | None = None
        self._planned_for: object = None
        self._faults: dict[str, InputError] = {}
        self._now = 0

    def plan(self, library: Library, log: Log, facts: Facts, now: int) -> Plan:
        """Settle what is owed, anew only if something has changed. After an error the old plan still stands."""
        old, today = self._plan, clock.day_of(now)
        has_begun = (self._options.first_day or min(log.days, default=today)) <= today
        days = period(log, self._options, now) if has_begun else [today]
        grown = len(log.symbols), len(log.accounts)
        is_same = old and old.library is library and old.log is log and old.facts is facts and old.days == days
        if old and is_same and grown == self._planned_for:
            return old
        plan = replace(plan_of(library, log, facts, self._options, days, now), is_live=True)
        refuse_too_many(plan.symbols, days)
        _ = plan.duties, plan.unjudged, plan.account_numbers  # whatever they refuse is refused here
        if not (old and is_same and old.account_numbers == plan.account_numbers):
            self._tracks.clear()
        self._plan, self._planned_for = plan, grown
        return plan

    def update(self, plan: Plan, new_rows: Mapping[str, int], now: int) -> list[Status]:
        """The changes of state or outlook since the last call. `new_rows` has each symbol's earliest new time."""
        self._now, self._faults = now, {}
        symbols = dict.fromkeys(duty.symbol for duty in plan.duties)
        self._today = {
            symbol: today for symbol in symbols if (today := self._measured(plan, symbol, new_rows, now)) is not None
        }
        month = month_of(plan.days[-1])
        outcomes = (
            each for symbol in self._today for each in self._outcomes(symbol) if month_of(each.duty.day) == month
        )
        ledgers = ledgers_of(list(outcomes), plan.unjudged)
        changes = [
            status
            for symbol in sorted({*plan.obligated, *self.statuses})
            for status in self._changes(plan, symbol, ledgers, now)
        ]
        running = [outcome.duty for today in self._today.values() for outcome in today.outcomes]
        silence = about_silence(plan.log.last, running, now, QUIET_MINUTES) if any(d.owed_now for d in running) else ()
        self.alerts = [*silence, *dict.fromkeys(map(str, self._faults.values()))]
        return sorted(changes, key=lambda status: status.time)

    def report(self) -> Report:
        """That of a check as of the last update."""
        assert self._plan
        plan, measured = replace(self._plan, present=self._now), Measured()
        for fault in self._faults.values():
            raise fault
        if not plan.duties:
            raise nothing_to_judge(plan.symbols, plan.days, plan.scope, plan.calendar)
        refuse_unmatched(plan.log, list(self._today), plan.facts)
        for symbol, today in self._today.items():
            track, measured.surveys[symbol] = self._tracks[symbol], today.survey
            measured.add(track.earlier, track.earlier_gaps, self._options.max_gaps)
            measured.add(today.outcomes, today.gaps, self._options.max_gaps)
        return report(plan, measured)

    def _measured(self, plan: Plan, symbol: str, new_rows: Mapping[str, int], now: int) -> Today | None:
        """An order that is not understood may be explained by a row still to come, so it is only a doubt."""
        since = new_rows.get(symbol, clock.NEVER)
        try:
            track = self._tracks.pop(symbol, None)
            track = self._tracks[symbol] = track if track and since >= track.midnight else Track(symbol, plan)
            track.rewind(since)
            return self._at(plan, symbol, now)
        except InputError as error:
            if symbol not in self.statuses:  # there is no earlier state to show
                raise
            self._faults[symbol] = error
            return None

    def _at(self, plan: Plan, symbol: str, instant: int) -> Today:
        return self._tracks[symbol].at(instant, plan.duties_on(plan.days[-1:], [symbol], instant))

    def _outcomes(self, symbol: str) -> list[Outcome]:
        return [*self._tracks[symbol].earlier, *self._today[symbol].outcomes]

    def _changes(
        self, plan: Plan, symbol: str, ledgers: Mapping[tuple[str, str], Ledger], now: int
    ) -> Iterator[Status]:
        """A change between two updates is told with its own time, even if it was undone since."""
        today, told_until = self._today.get(symbol), self._told_until.setdefault(symbol, now)
        turns = [turn for turn in (today.turns if today else ()) if told_until < turn < now]
        for instant, then in [*((turn, self._at(plan, symbol, turn)) for turn in turns), (now, today)]:
            shown, status = self.statuses.get(symbol), self._status(plan, symbol, instant, then, ledgers)
            self.statuses[symbol] = status
            is_news = shown is None or (shown.state, shown.outlook) != (status.state, status.outlook)
            if is_news or instant < now:
                self._told_until[symbol] = instant
            if is_news:
                yield status

    def _status(
        self, plan: Plan, symbol: str, instant: int, today: Today | None, ledgers: Mapping[tuple[str, str], Ledger]
    ) -> Status:
        last = plan.log.last
        idle = Status(
            time=clock.iso(instant),
            symbol=symbol,
            state="not_obligated",
            outlook="safe",
            last_event=None if last is None else clock.iso(last),
        )
        if symbol in self._faults:
            return idle.model_copy(update={"state": self.statuses[symbol].state, "outlook": "undetermined"})
        if not today or not today.outcomes:
            return idle
        (outcome,) = today.outcomes
        ledger = ledgers[month_key(outcome.duty)].with_outcome(outcome)
        so_far = session(outcome, ledger.spares)
        figures = {
            "presence": so_far.presence
            and percent(Fraction(so_far.present_ns * 10_000 // so_far.obligated_ns, 10_000)),
            "min_presence": so_far.min_presence,
            "participant": so_far.participant,
            "absences_left": ledger.absences_left,
        }
        if so_far.live:
            return idle.model_copy(update=figures | so_far.live.model_dump(exclude={"quoting"}))
        outlook = "lost" if max(ledger.spares, default=0) < 0 else AT_THE_CLOSE.get(so_far.verdict, "safe")
        return idle.model_copy(update=figures | {"outlook": outlook, "can_lose_ns": 0})
