"""Notes that set no figure, but that an operator should know of."""

from collections.abc import Iterator
from typing import get_args

from bvbextract.language.passage import Passage
from bvbextract.language.vocabulary import vocabulary
from bvbschemas.sheet import Condition, ConditionKind


def conditions_in(passages: list[Passage]) -> tuple[Condition, ...]:
    first: dict[ConditionKind, Condition] = {}
    for passage in passages:
        for condition in _conditions(passage):
            first.setdefault(condition.kind, condition)
    return tuple(first.values())


def _conditions(passage: Passage) -> Iterator[Condition]:
    for mention in passage.find("account"):
        for index in (mention.end, mention.end + 1, mention.start - 1):
            if passage.plain(index) in vocabulary().lists["accounts"]:
                words = passage.part(min(index, mention.start), max(index + 1, mention.end))
                yield Condition(kind="account", value=passage[index].text, evidence=words.evidence)
    for kind in get_args(ConditionKind):
        if passage.find(f"condition.{kind}"):
            yield Condition(kind=kind, evidence=passage.evidence)
