"""Warnings that the sheets may not be the right ones, or may not fit the side files. An ordinary check raises none."""

import re
from collections.abc import Iterable, Iterator, Sequence

from bvbcheck.rules.owed.library import Library, remedy
from bvbcheck.rules.owed.plan import Plan
from bvbcheck.rules.owed.selection import series_unknown
from bvbcheck.rules.remarks.log_warnings import listing
from bvbcheck.rules.verdicts.months import month_of
from bvbschemas.names import different_names
from bvbschemas.report import Lapse, Month
from bvbschemas.shell import command
from bvbschemas.succession import Entry, Reach, passed_over, unretired
from bvbschemas.text import count, some

ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")
HOME_CURRENCY = "RON"


def about_library(library: Library, participant: str | None) -> Iterator[str]:
    sheets = unretired(library.sheets)
    firms = different_names(sheet.firm(obligation) for sheet in sheets for obligation in sheet.obligations)
    if len(firms) > 1 and not participant:
        yield f"The sheets are for several firms ({some(firms)}), and all are used. Choose yours with --participant."
    for folder in library.folders:
        filed = (sheet for sheet in sheets if library.homes[sheet.source.sha256].is_relative_to(folder))
        if old := [sheet.source.name for sheet in filed if not sheet.passages]:
            yield (
                f"{folder} holds {count(len(old), 'sheet')} read by release 1.0 ({some(old, 3)}), which let sentences "
                f"pass that it did not know. Read again with: {command('bvbextract', '--reread', '--into', folder)}"
            )


def about_passed_over(rivals: Iterable[Sequence[Entry]]) -> Iterable[str]:
    """`rivals` are the entries of each subject."""
    return dict.fromkeys(f"{each.message}. {remedy(each)}." for entries in rivals for each in passed_over(entries))


def about_scope(plan: Plan, uncovered: Sequence[str]) -> Iterator[str]:
    """Of what may have been meant for a symbol, and missed it by a spelling or a date."""
    scope, options = plan.scope, plan.options
    idle = [entry for entry in scope.idle if entry.sheet.kind == "parameters"]
    if uncovered or not options.symbol:
        yield from dict.fromkeys(f"{series_unknown(e)} It was skipped." for e in idle if e.reach is Reach.PRODUCT)
        if notices := listing(entry.name for entry in scope.idle if entry.sheet.kind != "parameters"):
            yield f"{notices} is about no known symbol, so it changed nothing. Check its symbols, and --instruments."
    if uncovered and (issuers := listing(entry.sheet.issuer for entry in idle if entry.reach is Reach.ISSUER)):
        yield f"No symbol is known to be issued by {issuers}, so its sheet was skipped. Check --instruments."
    if uncovered and options.participant and not any(entry.firm for entry in scope.entries):
        yield f"No sheet names {options.participant}, so only those that name no firm were used."
    yield from about_passed_over(dict.fromkeys(scope.covering.get(symbol, ()) for symbol in plan.symbols))
    presumed = [duty for duty in plan.duties if (duty.symbol, duty.clause.entry) in scope.presumed]
    if presumed and not options.symbol:
        yield (
            f"{listing(duty.clause.entry.name for duty in presumed)} names no symbols, so it is applied to "
            f"every symbol in the log that is not known to be another's ({listing(d.symbol for d in presumed)}). "
            "Narrow it with --instruments or --symbol."
        )
    facts = plan.facts
    named = {period.symbol for period in (*facts.halts, *facts.stressed)} | {each.symbol for each in facts.holdings}
    if isins := listing(name for name in named - scope.covering.keys() if ISIN.fullmatch(name)):
        yield f"A side file names {isins}, but --instruments ties it to no symbol."


def about_unjudged(plan: Plan, lapses: Sequence[Lapse]) -> Iterator[str]:
    if unjudged := set(plan.options.symbol) - {each.symbol for each in plan.duties} - {each.symbol for each in lapses}:
        yield f"No sheet covers {listing(unjudged)} in this period, so it was not judged."


def about_terms(plan: Plan) -> Iterator[str]:
    duties = plan.duties
    if mixed := listing(duty.symbol for duty in duties if duty.currencies_differ):
        yield f"A limit of {mixed} is in another currency than the instrument, so there is no verdict."
    for currency in sorted({duty.clause.obligation.min_volume.currency or HOME_CURRENCY for duty in duties}):
        unknown = (
            d for d in duties if d.clause.obligation.min_volume.currency == currency and not d.instrument.currency
        )
        if currency != HOME_CURRENCY and (symbols := listing(duty.symbol for duty in unknown)):
            yield f"The prices of {symbols} are taken to be in {currency}, as the size is. Confirm it in --instruments."
    orphans = (
        duty.symbol
        for duty in (duties if plan.facts.halts else ())
        if not duty.instrument.underlying and any(c.kind == "underlying_halts" for c in duty.clause.sheet.conditions)
    )
    if symbols := listing(orphans):
        yield f"Halts of the underlying are not owed, but --instruments names no underlying for {symbols}."


def about_months(plan: Plan, months: Sequence[Month]) -> Iterator[str]:
    first = month_of(plan.days[0])
    short = (m for m in months if m.month == first and m.verdict == "undetermined" and (m.spare_ns or 0) < 0)
    if (subjects := listing(month.subject for month in short)) and any(d.day < plan.days[0] for d in plan.unjudged):
        yield (
            f"The monthly presence of {subjects} falls short in the days judged, but those before {plan.days[0]} "
            f"may make up for it. Give the whole month's logs, with --month {first}."
        )
