"""Whether two names are of one firm or issuer."""

import re
from collections.abc import Iterable
from functools import cache

from bvbschemas.text import name_key


@cache
def same_name(one: str | None, other: str | None) -> bool:
    """Whether two names agree, one being perhaps a part of the other from the start of a word."""
    short, long = sorted((_tails(one or ""), _tails(other or "")), key=lambda tails: len(tails[0]))
    return bool(short[0]) and any(tail.startswith(short[0]) for tail in long)


def may_be_same(one: str | None, other: str | None) -> bool:
    return not one or not other or same_name(one, other)


def different_names(names: Iterable[str | None]) -> list[str]:
    """The fullest spelling of each."""
    different: list[str] = []
    for name in sorted(set(filter(None, names)), key=lambda name: (-len(name), name)):
        if not any(same_name(name, known) for known in different):
            different.append(name)
    return sorted(different)


@cache
def _tails(name: str) -> list[str]:
    """The key of the whole name, then of what is left from each word on."""
    return [name_key(name), *(name_key(name[word.start() :]) for word in re.finditer(r"[^\W_]+", name))]
