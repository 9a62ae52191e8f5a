"""What a sheet changes: against what held before it, or against its own earlier reading."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator

from bvbextract.library import values
from bvbextract.library.overview import Overview, sha256_of
from bvbextract.library.reread import LAPSED
from bvbschemas import wording
from bvbschemas.obligation import Obligation
from bvbschemas.sheet import Sheet
from bvbschemas.succession import History, Standing
from bvbschemas.text import count, some


def terms(obligation: Obligation) -> dict[str, str]:
    """Each term that an obligation states, in plain words, by its label."""
    stated = {
        wording.label(name): wording.figure(name, parameter)
        for name, parameter in obligation.parameters.items()
        if parameter.state != "not_stated"
    }
    if obligation.hours:
        stated["quotes are owed"] = wording.hours(obligation.hours)
    for variant in obligation.variants:
        for name in variant.parameters:
            stated[f"{wording.label(name)} {wording.when(variant.when)}"] = wording.varied(name, variant, obligation)
    return stated


def differences(one: dict[str, str], other: dict[str, str]) -> list[tuple[str, str, str]]:
    both = ((name, one.get(name, "not stated"), other.get(name, "not stated")) for name in one | other)
    return [(name, ours, theirs) for name, ours, theirs in both if ours != theirs]


def subject(history: History) -> str:
    return history.subject + (f", maturity {history.maturity}" if history.maturity else "")


def changes(sheet: Sheet, overview: Overview) -> list[str]:
    """One line per difference from the day before it starts; subjects that change alike share a line."""
    sha256, start = sheet.source.sha256, sheet.effective_from or dt.date.min
    subjects_of = defaultdict(list)
    for history in overview.histories_of(sha256) if start > dt.date.min else ():
        before, now = history.on(start - dt.timedelta(days=1)), history.on(start)
        if before.chain and not now.troubles and sha256 in map(sha256_of, filter(None, (*now.chain, now.ended_by))):
            for line in _between(before, now):
                subjects_of[f"{line} from {start}"].append(subject(history))
    gone = [overview.contents[old].outline for old, new in overview.retired.items() if new.source.sha256 == sha256]
    return [
        *(f"{some(list(dict.fromkeys(subjects)))}: {line}" for line, subjects in subjects_of.items()),
        *(f"replaces {wording.document(old.source)} ({old.source.sha256[:8]}), whose file stays" for old in gone),
        *(f"that ends it for {some(also)} too" for old in gone if (also := left_uncovered(old, sheet))),
    ]


def left_uncovered(old: Sheet, new: Sheet) -> list[str]:
    """A sheet is retired whole, even for the symbols that its replacement does not name."""
    before, now = ([symbol for each in sheet.obligations for symbol in each.symbols] for sheet in (old, new))
    return [symbol for symbol in dict.fromkeys(before) if symbol not in now]


def reread_changes(old: Sheet, new: Sheet) -> Iterator[str]:
    yield from _arrows(_heading(old), _heading(new))
    before, now = ({wording.scope(sheet, each): terms(each) for each in sheet.obligations} for sheet in (old, new))
    if len(before) == len(now) == 1 and before.keys() != now.keys():
        yield f"scope {next(iter(before))} -> {next(iter(now))}"
        before = dict(zip(now, before.values(), strict=True))
    for scope in before | now:
        yield from (f"{scope}: {line}" for line in _arrows(before.get(scope, {}), now.get(scope, {})))
    doubted, doubts = (dict.fromkeys(wording.label(each.field) for each in sheet.findings) for sheet in (old, new))
    yield from (f"now in doubt: {field}" for field in doubts if field not in doubted)
    yield from (f"no longer in doubt: {field}" for field in doubted if field not in doubts)
    if kept := len(wording.decisions(new)):
        yield f"{count(kept, 'decision')} kept"
    yield from (each for each in new.notices if each.startswith(LAPSED) and each not in old.notices)


def _between(before: Standing, now: Standing) -> list[str]:
    if not now.chain:
        return ["nothing is owed"]
    return _arrows(terms(before.obligation), terms(now.obligation)) or ["same figures"]


def _arrows(old: dict[str, str], new: dict[str, str]) -> list[str]:
    return [f"{name} {was} -> {now}" for name, was, now in differences(old, new)]


def _heading(sheet: Sheet) -> dict[str, str]:
    return {wording.label(name): values.shown(value) for name in values.OF_SHEET if (value := getattr(sheet, name))}
