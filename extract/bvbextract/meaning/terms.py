"""What a passage says of the whole sheet: its days and hours, what its figures measure, what kind of notice it is."""

from typing import cast

from bvbextract.language.conditions import Condition
from bvbextract.language.figures import CURRENCIES, figures_in
from bvbextract.language.formulas import formulas_in
from bvbextract.language.passage import Passage
from bvbextract.meaning.claims import Claim, Said, Term
from bvbextract.meaning.exemptions import WAIVER
from bvbextract.meaning.owners import namings
from bvbschemas.obligation import Unit

DAYS = ("first_day", "last_day")


def terms_in(
    passage: Passage, conditions: list[Condition], claims: list[Claim], about: tuple[str, ...], title: bool
) -> Said:
    """`conditions` are those that no figure took. A footnote `about` a figure speaks for that figure alone."""
    met, said = {wording.kind for wording in passage.meets("terms")}, Said()
    kinds = {condition.kind for condition in conditions}
    for condition in conditions if not claims else ():
        own_hours = condition.kind == "hours" and "own_hours" in met and set(about) <= {"min_presence"}
        a_month = condition.passage.at("month.whole", condition.start)  # it says when a figure holds, and no more
        if own_hours or (condition.kind in DAYS and not about and not a_month):
            said.terms.append(Term("hours" if own_hours else condition.kind, passage, condition=condition))  # type: ignore[arg-type]
            said.places |= condition.places
            said.kinds.append("own_hours" if own_hours else condition.kind)
    of_presence = about == ("min_presence",) or passage.covered("labels.min_presence", "prose.min_presence")
    if of_presence and passage.find("monthly") and not claims:
        said += Said(terms=[Term("monthly", passage)], kinds=["min_monthly_presence"])
    ends = "first_day" in kinds or (passage.find("role") and (title or "last_day" in kinds))
    if met & {"withdrawal", "released"} and ends and not claims and "hours" not in kinds:
        said += Said(terms=[Term("withdrawal", passage)], kinds=["withdrawal", "released"])
    changes = ("amendment" in met or passage.find("change")) and all(claim.field != WAIVER for claim in claims)
    if any(claim.former for claim in claims) or (changes and (claims or title or kinds.intersection(DAYS))):
        said += Said(terms=[Term("amendment", passage)], kinds=["amendment", *["varied"] * bool(claims)])
    met -= {"restored"} if passage.meets("standard") else set()  # it is the ask that resumes
    rests = met & ({"unchanged", "restored"} if title else set() if passage.find("labels") else {"unchanged"})
    if rests:
        said += Said(terms=[Term("unchanged", passage)], kinds=sorted(rests))
    elif "restored" in met and not passage.find("labels") and not conditions[1:]:
        said.kinds.append("restored")  # as a variant's last day does anyway
    return said


def bases_in(passage: Passage, fields: set[str]) -> Said:
    """What it says that the spread is a share of, or that the volume is a sum of money. `fields` are its subject."""
    said = Said()
    for formula in (formula for formula in formulas_in(passage) if formula.unit):
        said += Said([], [Term("basis", passage, unit=formula.unit)], set(formula.places), ["spread_formula"])
    fields = fields | {name.name for name in namings(passage)}
    fields |= {"max_spread"} if passage.find("side.buy") and passage.find("side.sell") and not fields else set()
    currency = next((unit.name for unit in passage.find("unit") if unit.name in CURRENCIES), None)
    mid = passage.covered("basis.percent_of_mid")
    for mention in (m for m in passage.find("basis") if m.name == "percent_of_mid" or m.end - 1 not in mid):
        lead = passage.part(mention.start - 2, mention.start)
        denied = any(token.plain in ("nu", "not", "than") for token in lead) and not figures_in(lead)
        unit = "value" if mention.name == "price" and "max_spread" not in fields else cast(Unit, mention.name)
        if ("min_volume" if unit == "value" else "max_spread") in fields and not denied:
            term = Term("basis", passage, unit=unit, currency=currency)
            said += Said([], [term], mention.places, ["value" if unit == "value" else "spread_formula"])
    return said
