"""What holds on one day, among the entries of one firm that cover one symbol."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from bvbschemas.obligation import Obligation
from bvbschemas.succession.amendments import amended, mismatches, stated
from bvbschemas.succession.entries import Entry, Trouble

# A doubt about one of these leaves a withdrawal standing; its dates are weighed day by day.
BESIDE_THE_POINT = {"role", "instrument_type", "issuer", "approval", "effective_from", "effective_until"}


@dataclass(frozen=True)
class Standing:
    chain: tuple[Entry, ...] = ()  # the sheet in force, then its amendments; empty when nothing is owed
    ended_by: Entry | None = None  # a withdrawal, or a sheet whose last day has passed
    unsure: tuple[Entry, ...] = ()  # those that may or may not hold that day
    troubles: tuple[Trouble, ...] = ()

    @cached_property
    def obligation(self) -> Obligation:
        return amended(self.chain)

    def origin(self, field: str) -> Entry:
        """The entry that a term comes from."""
        return next((entry for entry in self.chain[:0:-1] if field in stated(entry.obligation)), self.chain[0])

    @property
    def why(self) -> str:
        if self.chain:
            return ", amended by ".join(entry.name for entry in self.chain)
        if self.ended_by is None:
            return "no sheet"
        if self.ended_by.sheet.kind == "withdrawal":
            return f"withdrawn by {self.ended_by.name}"
        return f"{self.ended_by.name} ended on {self.ended_by.last_day.latest}"


def standing(entries: Sequence[Entry], day: dt.date, maturity: int | None = None) -> Standing:
    """`maturity` is the symbol's rank that day, if it is a series of a futures product."""
    started = [entry for entry in entries if entry.first_day.earliest <= day]
    sheets = [entry for entry in started if entry.sheet.kind == "parameters"]
    notices = [
        entry
        for entry in sorted(started, key=lambda entry: (entry.start, entry.reach, entry.hash))
        if entry.sheet.kind != "parameters" and entry.obligation.maturity in (None, maturity)
    ]
    withdrawals = [entry for entry in notices if entry.sheet.kind == "withdrawal" and entry.may_hold(day)]
    amendments = [entry for entry in notices if entry.sheet.kind == "amendment"]

    ended_by = next((entry for entry in reversed(withdrawals) if _is_sure(entry, day)), None)
    if ended_by:
        sheets = [entry for entry in sheets if entry.start >= ended_by.start]
    while (foremost := _foremost(sheets, maturity)) and not any(entry.may_hold(day) for entry in foremost):
        ended_by = foremost[0]
        sheets = [entry for entry in sheets if entry.start > ended_by.start]
    if not foremost:
        since = [entry for entry in withdrawals if not ended_by or entry.start > ended_by.start]
        if doubted := tuple(entry for entry in since if any(each.field == "kind" for each in entry.findings)):
            return Standing(doubted[-1:], unsure=doubted)  # it may be a sheet itself
        return Standing() if sheets else _without_sheet([each for each in amendments if each.may_hold(day)], ended_by)

    base = min(foremost, key=lambda entry: len(entry.findings))
    amendments = [entry for entry in amendments if entry.start >= base.start]
    chain = (base, *(entry for entry in amendments if entry.may_hold(day)))
    withdrawals = [entry for entry in withdrawals if entry.start >= base.start]
    rivals = [*combinations(foremost, 2), *combinations(chain[1:], 2)]
    rivals += [(base, entry) for entry in withdrawals if entry.sheet.effective_from]
    troubles = _ties(rivals)
    for entry in chain[1:]:
        troubles += mismatches(entry, _befores(entry, base, amendments)) if not troubles else ()
    unsure = (*(entry for entry in chain if not entry.surely_holds(day)), *withdrawals)
    for entry in unsure:
        if not entry.sheet.effective_from and not entry.findings:
            troubles.append(Trouble("undated", entry, base, "effective_from", f"{entry.name} has no start date"))
    return Standing(chain, unsure=unsure, troubles=tuple(troubles))


def passed_over(entries: Sequence[Entry]) -> Iterator[Trouble]:
    """An undated entry counts as the oldest, so a dated sheet with other terms hides it."""
    dated = [entry for entry in entries if entry.start != dt.date.min and entry.sheet.kind == "parameters"]
    for entry in (entry for entry in entries if entry.start == dt.date.min):
        peers = [
            other
            for other in dated
            if (other.reach == entry.reach or entry.sheet.kind != "parameters")
            and entry.obligation.maturity in (None, other.obligation.maturity)
        ]
        if peers and all(_differences(entry, other) for other in peers):
            other = max(peers, key=lambda peer: peer.start)
            message = (
                f"{entry.name} has no start date and differs in {_differences(entry, other)[0]} from {other.name} "
                f"({other.hash}), so it is passed over from {other.start}"
            )
            yield Trouble("undated", entry, other, "effective_from", message)


def _is_sure(withdrawal: Entry, day: dt.date) -> bool:
    return withdrawal.surely_holds(day) and all(finding.field in BESIDE_THE_POINT for finding in withdrawal.findings)


def _foremost(sheets: Sequence[Entry], maturity: int | None) -> list[Entry]:
    """The highest reach, then the latest start, then the series' own maturity. More than one may be left."""
    first = max(((entry.reach, entry.start) for entry in sheets), default=None)
    peers = [entry for entry in sheets if (entry.reach, entry.start) == first]
    exact = [entry for entry in peers if entry.obligation.maturity == maturity]
    return exact or [entry for entry in peers if entry.obligation.symbols or entry.obligation.maturity is None]


def _without_sheet(amendments: Sequence[Entry], ended_by: Entry | None) -> Standing:
    """An amendment ends with its sheet. One that starts later shows that a sheet is missing."""
    if ended_by and ended_by.sheet.kind == "withdrawal":
        amendments = [entry for entry in amendments if entry.start > ended_by.start]
    elif ended_by:
        amendments = [entry for entry in amendments if entry.start > ended_by.last_day.latest]
    if not amendments:
        return Standing(ended_by=ended_by)
    first = amendments[0]
    message = f"{first.name} amends a sheet that is not there; file the one that was in force before it"
    waiting = Trouble("nothing_to_amend", first, None, "kind", message)
    return Standing(tuple(amendments), troubles=(waiting, *_ties(combinations(amendments, 2))))


def _befores(amendment: Entry, base: Entry, amendments: list[Entry]) -> list[list[Entry]]:
    """The chains that held on an amendment's first day and on its eve, when an earlier one may have run out."""
    earlier = amendments[: amendments.index(amendment)]
    return [
        [base, *(entry for entry in earlier if (amendment.start - entry.last_day.latest).days <= days_ago)]
        for days_ago in (0, 1)
    ]


def _ties(rivals: Iterable[tuple[Entry, Entry]]) -> list[Trouble]:
    return [trouble for one, other in rivals if one.start == other.start for trouble in _tie(one, other)]


def _tie(one: Entry, other: Entry) -> Iterator[Trouble]:
    if differences := _differences(one, other):
        start = "have no start date" if one.start == dt.date.min else f"start on {one.start}"
        message = f"{one.name} ({one.hash}) and {other.name} ({other.hash}) both {start} and differ in {differences[0]}"
        yield Trouble("tie", other, one, "replaces", message)


def _differences(one: Entry, other: Entry) -> list[str]:
    """The fields in which two entries disagree. An amendment has no say in what it does not state."""
    kinds = {one.sheet.kind, other.sheet.kind}
    if "withdrawal" in kinds:
        return ["kind"] * (len(kinds) - 1)
    ours, theirs = stated(one.obligation), stated(other.obligation)
    fields = list(ours | theirs)
    for entry, terms in ((one, ours), (other, theirs)):
        fields = [field for field in fields if field in terms or entry.sheet.kind == "parameters"]
    different = [field for field in fields if ours.get(field) != theirs.get(field)]
    ends_differ = bool(fields) and one.start == other.start and one.sheet.effective_until != other.sheet.effective_until
    return different + ["effective_until"] * ends_differ
