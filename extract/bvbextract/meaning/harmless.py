"""Text that has no bearing on quoting: it has the cue of a known kind, and no word left over that could bear."""

from bvbextract.language.dates import dates_in, is_date, purpose
from bvbextract.language.passage import Passage
from bvbextract.language.vocabulary import vocabulary
from bvbextract.language.wordings import Wording
from bvbextract.meaning.leftovers import ADDRESS, LONGEST_NAMES, leftovers, may_bear

DATED = ("fees", "background", "contact")  # the kinds that may start or end on a day of their own
SHORTEST_CODE = 7  # digits


def harmless_kind(passage: Passage) -> Wording | None:
    kinds, of_terms = passage.meets("harmless"), bool(passage.covered("this_sheet", "role", "the_firm"))
    dates = dates_in(passage)
    cued = {"contact": any(ADDRESS.search(word.text) for word in passage.words), "heading": is_date(passage)}
    kinds += [vocabulary().wordings[kind] for kind, holds in cued.items() if holds]
    cues = (purpose(passage, date) for date in dates)
    if any(cue and cue.concept in ("start", "end") for cue in cues):  # the day may be the sheet's own
        kinds = [kind for kind in kinds if kind.kind in DATED and not of_terms]
    if not kinds:
        return None
    left = leftovers(passage, kinds, set())
    spare = 0 if of_terms else max(kind.spare for kind in kinds)
    spare += len(passage) // 5 if passage.scanned and spare else 0
    bearing = {passage[place] for place in passage.matched("labels", "factor", "side", "stressed")}
    if len(left) > spare or any(may_bear(token) or token in bearing for token in left):
        return None
    return min(kinds, key=lambda kind: len(leftovers(passage, [kind], set())))


def is_name(passage: Passage) -> bool:
    """Whether a line is only a name or a long code, such as a signature or a letterhead ends in."""
    words = [token for token in passage if token.kind != "sign"]
    codes = [token for token in words if token.text.isdigit() and len(token.text) >= SHORTEST_CODE]
    return len(passage) <= LONGEST_NAMES and all(t in codes or (t.capital and not may_bear(t)) for t in words)
