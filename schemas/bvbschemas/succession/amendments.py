"""What an obligation states, and what becomes of it under an amendment."""

from collections.abc import Iterator, Sequence

from bvbschemas import wording
from bvbschemas.obligation import Obligation, Parameter, Variant
from bvbschemas.parameters import PERCENT_OF
from bvbschemas.succession.entries import Entry, Trouble


def stated(obligation: Obligation) -> dict[str, object]:
    """By field, each term that it states, in a form that compares whatever the evidence."""
    terms: dict[str, object] = {
        name: _figure(parameter) for name, parameter in obligation.parameters.items() if parameter.state != "not_stated"
    }
    if obligation.hours:
        terms["hours"] = obligation.hours.start, obligation.hours.end
    if obligation.variants:
        terms["variants"] = {
            (wording.when(variant.when), name, _figure(parameter))
            for variant in obligation.variants
            for name, parameter in variant.parameters.items()
        }
    return terms


def amended(chain: Sequence[Entry]) -> Obligation:
    """The obligation of the first entry, changed by each of the others in turn."""
    obligation = chain[0].obligation
    for amendment in chain[1:]:
        changes = {field: getattr(amendment.obligation, field) for field in stated(amendment.obligation)}
        if "max_spread" in changes and not _is_decided(amendment, "max_spread"):
            changes["max_spread"] = _on_basis_of(obligation.max_spread, changes["max_spread"])
        variants = (*_variants_left(obligation, amendment.obligation), *amendment.obligation.variants)
        obligation = obligation.model_copy(update=changes | {"variants": variants})
    return obligation


def mismatches(amendment: Entry, befores: Sequence[Sequence[Entry]]) -> Iterator[Trouble]:
    """What it takes for granted that none of the chains which held as it started bears out."""
    olds, base = [amended(chain) for chain in befores], befores[0][0]
    for name, new in amendment.obligation.parameters.items():
        if new.state == "not_stated" or _is_decided(amendment, name):
            continue
        figures = [old.parameters[name] for old in olds]
        # A sheet with the new figure may have come with the notice.
        if new.previous and not any(_is_same(old, cited) for old in figures for cited in (new.previous, new)):
            message = (
                f"{amendment.name} changes the {wording.label(name)} from {wording.figure(name, new.previous)}, but "
                f"it was {wording.figure(name, figures[0])}; a notice since {base.name} may be missing"
            )
            yield Trouble("mismatch", amendment, base, name, message)
        elif name == "max_spread" and _has_bands(olds[0]) and not _has_bands(amendment.obligation):
            message = (
                f"{amendment.name} gives one spread, and does not say if the price bands of {base.name} still hold"
            )
            yield Trouble("mismatch", amendment, base, name, message)


def _variants_left(old: Obligation, new: Obligation) -> Iterator[Variant]:
    """A figure gives way to one under the same condition. Price bands go with the spread that they are part of."""
    restated = {(wording.when(variant.when), name) for variant in new.variants for name in variant.parameters}
    for variant in old.variants:
        gone = {name: Parameter() for name in variant.parameters if (wording.when(variant.when), name) in restated}
        if len(gone) < len(variant.parameters) and not (variant.when.bid and new.max_spread.state != "not_stated"):
            yield variant.model_copy(update=gone) if gone else variant


def _on_basis_of(old: Parameter, new: Parameter) -> Parameter:
    """A bare percentage is read as one of the bid, but a notice that gives one leaves the formula as it was."""
    is_bare = new.unit == "percent_of_bid" and old.unit in PERCENT_OF
    return new.model_copy(update={"unit": old.unit}) if is_bare else new


def _is_same(old: Parameter, cited: Parameter) -> bool:
    cited = _on_basis_of(old, cited)
    return (old.value, old.unit) == (cited.value, cited.unit) and len({old.currency, cited.currency} - {None}) < 2


def _is_decided(amendment: Entry, field: str) -> bool:
    """An operator's figure stands as it was given."""
    return any(
        decision.field == field and amendment.number in (decision.obligations or [amendment.number])
        for decision in amendment.sheet.decisions
    )


def _has_bands(obligation: Obligation) -> bool:
    return any(variant.when.bid for variant in obligation.variants)


def _figure(parameter: Parameter) -> object:
    return None if parameter.value is None else (parameter.value, parameter.unit, parameter.currency)
