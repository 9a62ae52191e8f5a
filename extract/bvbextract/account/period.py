"""What kind of notice a document is, and from when to when it holds."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from bvbextract.language.conditions import Condition
from bvbextract.language.dates import dates_in, is_date
from bvbextract.language.names import same_firm
from bvbextract.language.parties import firms_in
from bvbextract.language.passage import Passage
from bvbextract.meaning.claims import Claim, Reading, Term
from bvbschemas.evidence import Evidence
from bvbschemas.parameters import ESSENTIAL
from bvbschemas.sheet import Code, Finding, Kind
from bvbschemas.wording import label

LONGEST_WEEKEND = 4  # days between a last session and the next
FIELDS = {"first_day": "effective_from", "last_day": "effective_until"}
INCLUDED = {
    "ultima",
    "last",
    "final",
    "inclusiv",
    "inclusive",
    "including",
    "included",
    "odata",
    "pana",
    "until",
    "close",
    "dupa",
    "after",
}


@dataclass
class Period:
    kind: Kind = "parameters"
    days: dict[str, dt.date] = field(default_factory=dict)  # by the sheet's field
    evidence: dict[str, tuple[Evidence, ...]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def without_own_days(self, claim: Claim) -> Claim:
        """A figure that starts and ends with the sheet is no variant."""
        own = [(kind, (self.days.get(name),)) for kind, name in FIELDS.items()]
        when = tuple(condition for condition in claim.when if (condition.kind, condition.readings) not in own)
        return claim if claim.unit == "factor" and not when else replace(claim, when=when)


def period_of(claims: list[Claim], terms: list[Term], readings: list[Reading]) -> Period:
    period = Period()
    days = {kind: [term.condition for term in terms if term.name == kind and term.condition] for kind in FIELDS}
    if endings := [term for term in terms if term.name == "withdrawal"]:
        period.kind, days = _withdrawn(days, endings, claims, readings)
    for kind, name in FIELDS.items():
        if found := days[kind] or (_of_all_figures(kind, claims) if not endings else []):
            period.days |= dict(zip([name], (day for condition in found for day in condition.readings), strict=False))
            period.evidence[name] = found[0].source.evidence
            period.findings += _doubts(name, found)
    if period.kind == "withdrawal":
        period.evidence["kind"] = endings[0].source.evidence
    elif change := _change(list(map(period.without_own_days, claims)), terms, readings, period):
        period.kind, period.evidence["kind"] = "amendment", change.evidence
    period.findings += _beside_withdrawal(endings, readings) if period.kind == "withdrawal" else ()
    period.findings += _gaps(period, readings, terms)
    return period


def _withdrawn(
    days: dict[str, list[Condition]], endings: list[Term], claims: list[Claim], readings: list[Reading]
) -> tuple[Kind, dict[str, list[Condition]]]:
    """A sheet that starts a duty, or has a note under its table, may say when it ends; else it is a withdrawal."""
    sources = [term.source for term in endings]
    ends = [day for day in days["first_day"] if day.passage in sources]
    starts = [day for day in days["first_day"] if day not in ends]
    earlier = starts and all(start.readings < end.readings for start in starts for end in ends or days["last_day"])
    in_notes = all(reading.part == "note" for reading in readings if reading.passage in sources)
    if claims and (ends or days["last_day"]) and (earlier or in_notes):
        return "parameters", {"first_day": starts, "last_day": days["last_day"] + [end.moved(-1) for end in ends]}
    after = list(map(_day_after, days["last_day"]))
    others = [
        day
        for day in after
        if not any(
            0 <= (a - b).days <= LONGEST_WEEKEND for d in days["first_day"] for a in d.readings for b in day.readings
        )
    ]
    return "withdrawal", {"first_day": days["first_day"] + others, "last_day": []}


def _day_after(last: Condition) -> Condition:
    """ "Ceases on 8 May" does not say whether that day is owed."""
    after = last.moved(1)
    said = INCLUDED.intersection(token.plain for token in last.passage)
    return after if said else replace(last, readings=(*last.readings, *after.readings))


def _of_all_figures(kind: str, claims: list[Claim]) -> list[Condition]:
    """The day before which a parameter has no figure, or on which all figures end, is the sheet's."""
    current = [claim for claim in claims if not claim.former]
    days = [next((condition for condition in claim.when if condition.kind == kind), None) for claim in current]
    if kind == "last_day":
        return [max(filter(None, days), key=lambda day: day.readings)] if days and all(days) else []
    undated = {claim.field for claim, day in zip(current, days, strict=True) if not day}
    starts = [day for claim, day in zip(current, days, strict=True) if day and claim.field not in undated]
    return [min(starts, key=lambda day: day.readings)] if starts else []


def _change(claims: list[Claim], terms: list[Term], readings: list[Reading], period: Period) -> Passage | None:
    """The words that make a notice an amendment. One that registers a firm and lacks a figure is only incomplete."""
    if unchanged := [term.source for term in terms if term.name == "unchanged"]:
        return unchanged[0]
    fixed = {claim.field.replace("monthly_", "") for claim in claims if not claim.when and not claim.former}
    registers = any(reading.passage.find("registration") for reading in readings)
    if fixed >= set(ESSENTIAL) or (registers and not any(claim.former for claim in claims)):
        return None
    varying = {claim.source.words[0] for claim in claims if claim.when and fixed}  # "wider at the open" is no change
    changes = [term.source for term in terms if term.name == "amendment" and term.source.words[0] not in varying]
    single = len({claim.field for claim in claims}) == 1 or (claims and "effective_until" in period.days)
    prose = not any(claim.tabled for claim in claims) and all(reading.outcome != "unknown" for reading in readings)
    implied = [claims[0].source] if single and prose and "effective_from" in period.days else []
    return next(iter(changes + implied), None)


def _doubts(name: str, found: list[Condition]) -> Iterator[Finding]:
    sure = [condition for condition in found if not condition.unsure]
    days = list(dict.fromkeys(day for condition in sure or found for day in condition.readings))
    days += [day for condition in found for day in condition.readings if set(days).isdisjoint(condition.readings)]
    code: Code = "ambiguous"
    if not all(condition.readings for condition in found):
        code, why = "not_understood", "has no year, or does not exist"
    elif not sure:
        code, why = "ocr_unsure", "could not be read with certainty"
    elif len(days) > 1:
        why = "may be any of several" if found[1:] else "can be read in more than one way"
    else:
        return
    passages = list({condition.readings: condition.passage for condition in reversed(found)}.values())[::-1]
    message = f"The {label(name)} {why}: {' and '.join(dict.fromkeys(passage.quoted for passage in passages))}"
    evidence = tuple(dict.fromkeys(place for passage in passages for place in passage.evidence))
    yield Finding(code=code, field=name, candidates=tuple(map(str, days)), message=message, evidence=evidence)


def _beside_withdrawal(endings: list[Term], readings: list[Reading]) -> Iterator[Finding]:
    """A withdrawal may repeat its table. Other figures, or another firm, may be those of a successor."""
    leaving = [firm.text for term in endings for firm in firms_in([term.source], None)]
    for reading in (reading for reading in readings if reading.part != "row" and reading.outcome == "used"):
        firms = [firm.text for firm in firms_in([reading.passage], None) if reading.passage.find("role") and leaving]
        if reading.claims or any(not same_firm(firm, other) for firm in firms[:1] for other in leaving[:1]):
            message = f"The notice is a withdrawal, but also says: {reading.passage.quoted}"
            yield Finding(code="ambiguous", field="kind", message=message, evidence=reading.passage.evidence)


def _gaps(period: Period, readings: list[Reading], terms: list[Term]) -> Iterator[Finding]:
    start, end = (period.days.get(name) for name in FIELDS.values())
    if start and end and end < start:
        del period.days["effective_until"]
        yield Finding(code="implausible", field="effective_until", message=f"The last day, {end}, is before the first.")
    for term in (term for term in terms if term.name in FIELDS and term.scope):
        message = f"A day is given for only a part of the sheet: {term.source.quoted}"
        yield Finding(code="not_understood", field=FIELDS[term.name], message=message, evidence=term.source.evidence)
    if "effective_from" in period.evidence:
        return
    if period.kind != "parameters":
        yield Finding(code="missing", field="effective_from", message=f"The {period.kind} does not say when it starts.")
    for passage in (reading.passage for reading in readings if reading.outcome != "unknown"):
        if is_date(passage) and passage[0].word.page == readings[0].passage[0].word.page:  # not that of an e-mail
            message = f"It is not clear that this date is the start: {passage.quoted}"
            days = tuple(str(day) for date in dates_in(passage) for day in date.readings)
            yield Finding(
                code="ambiguous", field="effective_from", candidates=days, message=message, evidence=passage.evidence
            )
