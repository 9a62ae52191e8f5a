"""What a sheet says that sets no figure, but that an operator should know of."""

import re
from collections.abc import Iterator
from typing import get_args

from bvbextract.language.dates import Date, dates_in, purpose
from bvbextract.language.passage import Passage
from bvbextract.language.vocabulary import vocabulary
from bvbschemas.sheet import Approval, Condition, ConditionKind


def conditions_in(passages: list[Passage]) -> tuple[Condition, ...]:
    first: dict[ConditionKind, Condition] = {}
    for condition in (condition for passage in passages for condition in _conditions(passage)):
        first.setdefault(condition.kind, condition)
    return tuple(first.values())


def approval_in(passages: list[Passage]) -> Approval | None:
    for passage in passages:
        for cue in passage.find("approval")[:1]:
            rest = passage.part(cue.start)
            number = re.search(r"\b(?:nr|no|number)\b\.?\s*(\d+)", rest.text, re.IGNORECASE)
            dates = [d for d in dates_in(passage) if d.start > cue.start and _is_of_a_decision(passage, d)]
            days = [day for date in dates for day in date.readings]
            if (number or days) and "c.n.v.m" not in rest.text.lower():  # the exchange's own licence, in its footer
                return Approval(
                    decision=number and number[1], date=days[0] if days else None, evidence=passage.evidence
                )
    return None


def _is_of_a_decision(passage: Passage, date: Date) -> bool:
    cue = purpose(passage, date)
    return bool(cue and cue.concept in ("approval", "reference", "dated_otherwise"))


def _conditions(passage: Passage) -> Iterator[Condition]:
    for mention in passage.find("account"):
        for index in (mention.end, mention.end + 1, mention.start - 1):
            if passage.plain(index) in vocabulary().lists["accounts"]:
                words = passage.part(min(index, mention.start), max(index + 1, mention.end))
                yield Condition(kind="account", value=passage[index].text, evidence=words.evidence)
    for kind in get_args(ConditionKind):
        if passage.find(f"condition.{kind}"):
            yield Condition(kind=kind, evidence=passage.evidence)
