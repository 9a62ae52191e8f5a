"""What a typed value does to a sheet, and how a field reads before and after."""

from difflib import get_close_matches
from typing import NamedTuple

from bvbextract.library import conditions, values
from bvbschemas import wording
from bvbschemas.obligation import Obligation, Parameter, Variant, When
from bvbschemas.parameters import PARAMETERS, VARIABLE
from bvbschemas.sheet import Sheet

FIELDS = tuple(dict.fromkeys((*PARAMETERS, *values.OF_OBLIGATION, *values.OF_SHEET)))
OTHER_NAMES = {
    "firm": "participant",
    "start": "effective_from",
    "last_day": "effective_until",
    "end": "effective_until",
}


class Edit(NamedTuple):
    sheet: Sheet  # not yet validated: a later setting of the same call may complete it
    answers: str  # the field whose doubts it settles
    was: tuple[str, ...]
    value: str  # in words that can be set again


def edited(sheet: Sheet, field: str, text: str, numbers: tuple[int, ...]) -> Edit:
    if field not in FIELDS:
        close = [OTHER_NAMES[field]] if field in OTHER_NAMES else get_close_matches(field, FIELDS, 1)
        raise ValueError(f"there is no such field; choose {' or '.join(close or FIELDS)}")
    whole = len(numbers) == len(sheet.obligations)
    if field == "participant" and whole and ";" in text:
        return _for_several_firms(sheet, text)
    if field in values.OF_SHEET and whole:
        value = values.detail(field, text)
        if isinstance(value, tuple) and value:  # one more sheet is replaced; none comes back unasked
            value = tuple(dict.fromkeys((*sheet.replaces, *value)))
        changed = sheet.model_copy(update={field: value})
        if field == "participant":
            alike = tuple(each.model_copy(update={field: None}) for each in sheet.obligations)
            changed = changed.model_copy(update={"obligations": alike})
        return Edit(changed, field, readings(sheet, field, numbers), values.shown(getattr(changed, field)))
    if field not in PARAMETERS and field not in values.OF_OBLIGATION:
        raise ValueError(f"{field} belongs to the whole sheet, so name no obligation before it")
    figure, when = conditions.split(text) if field in PARAMETERS else (text, None)
    obligations, was, now = list(sheet.obligations), [], []
    for number in numbers:
        old = obligations[number - 1]
        obligations[number - 1], before, after = _varied(old, field, figure, when) if when else _set(old, field, text)
        was.append(before)
        now.append(after)
    changed = sheet.model_copy(update={"obligations": tuple(obligations)})
    return Edit(changed, "variants" if when else field, tuple(was), ", ".join(dict.fromkeys(now)))


def readings(sheet: Sheet, field: str, numbers: tuple[int, ...]) -> tuple[str, ...]:
    chosen = [sheet.obligations[number - 1] for number in numbers]
    if field == "participant":
        return tuple(dict.fromkeys(values.shown(sheet.firm(each)) for each in chosen))
    if field in PARAMETERS:
        return tuple(wording.figure(field, each.parameters[field]) for each in chosen)
    return tuple(values.shown(getattr(holder, field)) for holder in ([sheet] if field in values.OF_SHEET else chosen))


def _set(obligation: Obligation, field: str, text: str) -> tuple[Obligation, str, str]:
    old = getattr(obligation, field)
    if field in PARAMETERS:
        new = values.parameter(field, text, old)
        return obligation.model_copy(update={field: new}), wording.figure(field, old), values.written(field, new, old)
    detail = values.detail(field, text)
    return obligation.model_copy(update={field: detail}), values.shown(old), values.shown(detail)


def _varied(obligation: Obligation, name: str, text: str, when: When) -> tuple[Obligation, str, str]:
    """Give, change or clear one figure of the variant that holds under exactly this condition."""
    if name not in VARIABLE:
        raise ValueError(f"only {', '.join(VARIABLE)} can have a condition")
    condition, usual = wording.when(when), obligation.parameters[name]
    old, new, variants = Parameter(), values.varied(name, text, usual), []
    for each in obligation.variants:
        if name not in each.parameters or wording.when(each.when) != condition:
            variants.append(each)
            continue
        old = each.parameters[name]
        if len(each.parameters) > 1:
            variants.append(each.model_copy(update={name: Parameter()}))
    if new.state != "not_stated":
        variants.append(Variant.model_validate({"when": when, name: new}))
    elif old.state == "not_stated":
        held = " or ".join(
            f'"{name}={wording.NONE} {wording.when(each.when)}"'
            for each in obligation.variants
            if name in each.parameters
        )
        remedy = f"to remove another, write {held}" if held else f'to give one, write it like "{name}=x2 {condition}"'
        raise ValueError(f"{wording.NONE} removes a variant, but {name} has no figure of its own {condition}; {remedy}")
    changed = obligation.model_copy(update={"variants": tuple(variants)})
    return changed, wording.figure(name, old), f"{values.written(name, new, usual)} {condition}"


def _for_several_firms(sheet: Sheet, text: str) -> Edit:
    """Each obligation once for each firm."""
    if any(each.participant for each in sheet.obligations):
        raise ValueError("its obligations have their own firms already; change one with N:participant=NAME")
    firms = list(dict.fromkeys(values.shown(values.detail("participant", name.strip())) for name in text.split(";")))
    if wording.NONE in firms:
        raise ValueError(f"write the firms like {values.EXAMPLES['participant'][-1]}")
    obligations = tuple(each.model_copy(update={"participant": firm}) for firm in firms for each in sheet.obligations)
    offsets = range(0, len(obligations), len(sheet.obligations))
    findings = tuple(
        each.model_copy(update={"obligations": tuple(offset + n for offset in offsets for n in each.obligations)})
        for each in sheet.findings
    )
    changed = sheet.model_copy(update={"participant": None, "obligations": obligations, "findings": findings})
    return Edit(changed, "participant", (values.shown(sheet.participant),), "; ".join(firms))
