"""Notes that lift a duty: a parameter that does not apply, and the ask waived while the issuer holds too few."""

from bvbextract.language.figures import NOT_APPLICABLE, figures_in
from bvbextract.language.labels import fields_named
from bvbextract.language.passage import Passage
from bvbextract.layout.footnotes import opening
from bvbextract.meaning.claims import Claim, Said, claim_from

WAIVER = "ask_waiver_below"
COMPARISONS = {"ask_waiver": "comparison.below", "ask_resumed": "comparison.above"}


def waiver_in(sentence: Passage, english: bool) -> Said:
    """The figure at which the ask lapses and the one at which it resumes are claims that check each other."""
    cues = [COMPARISONS[clause.kind] for clause in sentence.meets("standard") if clause.kind in COMPARISONS]
    ends = {mention.end for cue in cues for mention in sentence.find(cue)}
    counts = [figure for figure in figures_in(sentence) if figure.unit in ("bare", "instruments") and not figure.weak]
    figures = [figure for figure in counts if any(0 <= figure.start - end <= 3 for end in ends)]
    claims = [claim_from(WAIVER, figure, sentence, english) for figure in figures]
    return Said(claims, places={place for figure in figures for place in range(figure.start, figure.end)})


def announces_exemptions(sentence: Passage) -> bool:
    cues, leads = sentence.find("not_applicable"), sentence.find("listing")
    return any(lead.start > cue.start or sentence.plain(lead.start) != ":" for cue in cues for lead in leads)


def exemptions_in(sentence: Passage, listed: bool) -> Said | None:
    """What does not apply, if a sentence says so, announces a list of such, or may be an item of that list."""
    labels = sentence.distinct("labels")
    if any(
        not figure.weak and figure.unit != NOT_APPLICABLE for figure in figures_in(sentence.part(opening(sentence)))
    ):
        return None
    if sentence.find("not_applicable"):
        while_suspended = any(clause.kind == "suspensions" for clause in sentence.meets("standard"))
        if while_suspended or not (labels or announces_exemptions(sentence)):
            return None
    elif not (listed and labels and labels[0].start <= opening(sentence) + 1):
        return None
    said = Said(kinds=["not_applicable"])
    for mention, following in zip(labels, [*labels[1:], None], strict=False):
        label = sentence.part(mention.start, following.start if following else None)
        if len(fields := fields_named(label)) == 1:
            said.claims.append(Claim(fields[0], label if labels[1:] else sentence))
            said.places |= sentence.matched(f"labels.{fields[0]}", f"prose.{fields[0]}")
    return said
