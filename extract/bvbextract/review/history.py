"""A subject's history in plain words: what held from when to when, and why."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

from bvbextract.library.changes import terms
from bvbschemas.succession import Entry, History, Period


class Term(NamedTuple):
    label: str
    value: str
    origin: Entry | None  # the amendment that it comes from
    was: str | None  # where it differs from the period before


@dataclass(frozen=True)
class Spell:
    days: str
    is_today: bool
    why: str
    documents: list[Entry]
    terms: list[Term]
    cautions: list[str]


def spells(history: History, today: dt.date) -> list[Spell]:
    """Oldest first."""
    found, before = [], dict[str, str]()
    for period in history.periods:
        standing = period.standing
        now = terms(standing.obligation) if standing.chain else {}
        origins = {name: entry for entry in standing.chain[1:] for name in terms(entry.obligation)}
        olds = {name: before.get(name, "not stated") for name in now if before and before.get(name) != now[name]}
        doubted = [each for each in dict.fromkeys((*standing.chain, *standing.unsure)) if each.findings]
        found.append(
            Spell(
                days=_days(period),
                is_today=(period.first_day or today) <= today <= (period.last_day or today),
                why=standing.why if standing.chain else f"nothing is owed: {standing.why}",
                documents=list(standing.chain or filter(None, [standing.ended_by])),
                terms=[Term(name, value, origins.get(name), olds.get(name)) for name, value in now.items()],
                cautions=[
                    *(each.message for each in standing.troubles),
                    *(f"{e.name} needs review" for e in doubted),
                ],
            )
        )
        before = now
    return found


def _days(period: Period) -> str:
    first, last, _ = period
    if first and last:
        return f"{first} to {last}"
    return f"from {first}" if first else f"until {last}" if last else "at all times"
