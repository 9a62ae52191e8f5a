"""Words that change what a duty means, and so send a sheet to review."""

from bvbextract.language.figures import figures_in
from bvbextract.language.passage import Passage, name_of
from bvbextract.meaning.owners import namings


def is_qualified(field: str, sentence: Passage) -> bool:
    """Whether a caveat stands in the part of a sentence that is about this parameter."""
    names, denials = namings(sentence), ("nu", "not", "never", "no")

    def about(index: int) -> str:
        start = max((n for n in range(index) if sentence.plain(n) == ";"), default=0)
        own = [name for name in names if start <= name.start <= index][-1:] or [n for n in names if n.start > index][:1]
        if any(f.end == index and f.unit == "sessions" for f in figures_in(sentence)):  # as in "3 sessions a month"
            return "max_absent_sessions"
        return name_of((own or names[-1:])[0]) if names else field

    general = [] if sentence.find("halt") else sentence.find("caveat")
    return any(
        about(mention.start) == field and not any(sentence.plain(mention.start - n) in denials for n in range(1, 5))
        for mention in general + sentence.find(f"caveats.{field}")
    )


def alters_a_duty(sentence: Passage) -> bool:
    """Whether a note changes a duty in words alone. What the exchange may do, or what is denied, changes none."""
    if sentence.find("condition.hidden_orders") and not sentence.find("labels") and sentence.find("disregarded"):
        # Only the hidden part of an order is left out as a rule.
        return not any(token.plain in ("parte", "partea", "part", "portion", "daca", "if") for token in sentence)
    if sentence.covered("condition", "session_hours") or sentence.covered("authority") & {0, 1}:
        return False
    denials = sentence.covered("excluding")
    for phrase in sentence.find("alteration"):
        has_gap = phrase.weight < phrase.end - phrase.start  # a denial may stand in it
        if denials.isdisjoint(range(phrase.start - 4, phrase.end if has_gap else phrase.start)):
            return True
    return False
