"""A source read again: each decision on the old reading is made anew, where what it ruled on is still there."""

from collections.abc import Callable

from bvbextract.library.decisions import Signature, own, ruled, sound
from bvbextract.library.edits import readings
from bvbextract.library.memory import words
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Decision, Finding, Sheet
from bvbschemas.wording import ACCEPT, UNDO, decided, is_passage, label

LAPSED = "A decision no longer applies: "


def carried_over(old: Sheet, fresh: Sheet) -> Sheet:
    """A decision that cannot be made again is kept as a notice, and a value that it gave is asked for again."""
    fresh = _with_what_the_source_lacks(old, fresh)
    sheet, lapsed = fresh, [each for each in old.notices if each.startswith(LAPSED)]
    for decision in own(old):
        try:
            sheet = _made_again(decision, old, fresh, sheet)
        except ValueError:
            if decision.value != UNDO:
                lapsed.append(_notice(decision))
            if decision.value != ACCEPT and not is_passage(decision.field):
                sheet = sheet.model_copy(update={"findings": (*sheet.findings, _asked_again(decision))})
    try:
        return sound(sheet, fresh).changed(notices=(*fresh.notices, *lapsed), replaces=old.replaces)
    except ValueError:  # together they do not fit what is read now
        asked = [_asked_again(each) for each in own(old) if each.value != ACCEPT and not is_passage(each.field)]
        notices = dict.fromkeys((*fresh.notices, *lapsed, *map(_notice, own(old))))
        return fresh.changed(findings=(*fresh.findings, *asked), notices=tuple(notices), replaces=old.replaces)


def brings_news(one: Sheet, other: Sheet) -> bool:
    """Whether one reading of a document has a message that the other lacks."""
    return not one.source.message_digests <= other.source.message_digests


def is_accounted_for(decision: Decision, sheet: Sheet) -> bool:
    """Whether a sheet that was read again still has a decision, or says that it lapsed."""
    return _notice(decision) in sheet.notices or Signature.of(decision) in map(Signature.of, sheet.decisions)


def _with_what_the_source_lacks(old: Sheet, fresh: Sheet) -> Sheet:
    """The name it was filed under, and the doubts that the library raised."""
    if fresh.source.file_sha256 == old.source.file_sha256:
        fresh = fresh.changed(source=fresh.source.model_copy(update={"name": old.source.name}))
    raised = [each for each in old.findings if each.message.startswith(LAPSED)]
    return fresh.changed(findings=(*fresh.findings, *raised))


def _made_again(decision: Decision, old: Sheet, fresh: Sheet, sheet: Sheet) -> Sheet:
    signature, chosen = Signature.of(decision), _same_obligations(decision, old, sheet)
    if is_passage(decision.field):
        for field in _same_passages(decision, old, fresh):
            sheet = ruled(sheet, field, decision.value, chosen, signature)
        return sheet
    if decision.field in PARAMETERS and _is_in_other_terms(decision, sheet, chosen):
        raise ValueError("the figure is now read in another unit")
    again = ruled(sheet, decision.field, decision.value, chosen, signature, _seen_by(decision))
    if decision.value == ACCEPT and decision.was not in (again.decisions[-1].was, ("not understood",)):
        raise ValueError("another value was accepted")
    if brings_news(fresh, old) and again.decisions[-1].was != decision.was and _terms(again) != _terms(sheet):
        raise ValueError("it would overrule a message that came after it")
    return again


def _terms(sheet: Sheet) -> object:
    return sheet.model_copy(update={"findings": ()}).gist


def _same_obligations(decision: Decision, old: Sheet, sheet: Sheet) -> tuple[int, ...]:
    """By their scope, since they may now come in another order. A decision on the scope itself goes by number."""
    if decision.field in ("symbols", "product", "maturity", "participant") and decision.obligations:
        if len(old.obligations) != len(sheet.obligations):
            raise ValueError("there are other obligations now")
        return decision.obligations
    before, now = ([(set(o.symbols), o.maturity, o.participant) for o in each.obligations] for each in (old, sheet))
    if decision.obligations:
        return tuple(now.index(before[number - 1]) + 1 for number in decision.obligations)
    every = tuple(range(1, len(now) + 1))
    if len(now) > len(before) and decision.field in PARAMETERS and len(set(readings(sheet, decision.field, every))) > 1:
        raise ValueError("it would flatten figures that were not read then")
    return ()


def _same_passages(decision: Decision, old: Sheet, fresh: Sheet) -> list[str]:
    """Those that lie wholly within the text that the operator was shown."""
    quoted = [each.text for each in old.passages if each.field == decision.field] or [
        evidence.text
        for finding in decision.settled
        if finding.field == decision.field
        for evidence in finding.evidence
    ]
    shown = f" {words(' '.join(quoted))} "
    unknown = [(each.field, each.text) for each in fresh.passages if each.field]
    unknown += [(f.field, " ".join(each.text for each in f.evidence)) for f in fresh.findings if f.evidence]
    texts = dict(reversed([(field, words(text)) for field, text in unknown if is_passage(field)]))
    same = [field for field, text in texts.items() if f" {text} " == shown]
    same = [decision.field] if decision.field in same else same[-1:]
    if not (fields := same or [field for field, text in texts.items() if text and f" {text} " in shown]):
        raise ValueError("that text is no longer in doubt")
    return fields


def _is_in_other_terms(decision: Decision, sheet: Sheet, chosen: tuple[int, ...]) -> bool:
    """A size that was ruled on as a count of instruments, and is now read as a sum of money."""
    numbers = chosen or range(1, len(sheet.obligations) + 1)
    by_value = any(sheet.obligations[number - 1].parameters[decision.field].unit == "value" for number in numbers)
    counted = [text for text in (*decision.was, decision.value) if text.removesuffix(" per order").isdigit()]
    return by_value and len(counted) == len(decision.was) + 1


def _seen_by(decision: Decision) -> Callable[[Finding], bool]:
    """A decision answers no doubt that brings words or readings which the operator did not have."""
    texts = {words(each.text) for finding in decision.settled for each in finding.evidence}
    candidates = {candidate for finding in decision.settled for candidate in finding.candidates}
    messages = {finding.message for finding in decision.settled}

    def seen(finding: Finding) -> bool:
        if finding.message in messages and set(finding.candidates) <= candidates:
            return True
        if finding.code == "not_understood":
            return bool(finding.evidence) and {words(each.text) for each in finding.evidence} <= texts
        if finding.code == "conflict" or len(finding.candidates) > 1 or decision.value == ACCEPT:
            return bool(finding.candidates) and set(finding.candidates) <= candidates
        return not finding.follows

    return seen


def _notice(decision: Decision) -> str:
    return f"{LAPSED}{decided(decision)} by {decision.by} on {decision.at:%Y-%m-%d}: {decision.reason}"


def _asked_again(decision: Decision) -> Finding:
    message = f"{LAPSED}{decision.by} set the {label(decision.field)} to {decision.value}, on another reading of it."
    return Finding(code="ambiguous", field=decision.field, message=message)
