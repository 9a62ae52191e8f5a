"""Doubts that the parser raises: each keeps the verdict open, and each offered choice settles it."""

import pytest

from bvbcheck.options import Options
from bvbcheck.pipeline import run as check
from bvbcheck.rules.owed.library import Library
from bvbextract.batch import Document
from bvbextract.library.decisions import decide
from bvbextract.library.intake import Reading
from bvbextract.pipeline import sheets_in
from bvbextract.review.doubts import doubts
from bvbschemas import InputError
from scenarios import order, write_log
from text_sheets import text_sheet

SHEET = text_sheet(start="05.05.2025", volume="100")
CASES = {
    "note_1": f"{SHEET}\nPe ceata, intre orele 12:00 si 13:00 spread-ul poate fi de 3% si volumul de 10 actiuni.",
    "hours": f"{SHEET}\nObligatiile de cotare se aplica intre orele 15:00 si 12:00.",
    "max_spread": f"{SHEET}\nSpread-ul maxim este de 3% intre orele 10:00 si 11:00. "
    "Spread-ul maxim este de 4% intre orele 10:30 si 12:00.",
    "variants": f"{SHEET}\nSpread-ul maxim este de 1% intre orele 10:00 si 11:00.",
    "effective_from": f"{SHEET}\nParametrii intra in vigoare la 19.05.2025.",
    "kind": "SSIF Alfa Broker S.A. inceteaza activitatea de Market Maker pentru simbolul ABC incepand cu 05.05.2025. "
    "Volumul minim este de 700 de actiuni.",
}
TYPED = {"hours": "12:00-15:00", "variants": "3% from 10:00 to 11:00", "kind": "withdrawal"}
EARLIER = text_sheet(start="03.03.2025", volume="100", spread="5%")


def read(text):
    return sheets_in(text.encode(), "sheet.txt")[0]


@pytest.mark.parametrize("field", CASES)
def test_the_verdict_waits_for_a_doubt_and_any_choice_settles_it(tmp_path, field):
    log = write_log(tmp_path / "orders.csv", [order("09:00", "b", 10, 100), order("09:00", "s", 10.2, 100)])
    sheet = read(CASES[field])
    assert check(Library([sheet]), [log], Options()).verdict == "undetermined"
    [doubt] = doubts(Reading(sheet, Document(None)), remembers=True)
    assert (doubt.field, len(doubt.choices) > 1) == (field, True)
    for choice in doubt.choices:
        settled = decide(sheet, [f"{choice.targets[0]}={choice.value or TYPED[field]}"], "asked")
        assert settled.status == "ok"
        if settled.kind == "parameters":
            assert check(Library([read(EARLIER), settled]), [log], Options()).verdict != "undetermined"


def test_a_sentence_that_gave_the_start_date_is_not_harmless():
    sheet = read(SHEET.replace(", incepand cu 05.05.2025", "") + "\nMasura opereaza cumva dupa 09.05.2025.")
    with pytest.raises(InputError, match="the start date was read from it"):
        decide(sheet, ["note_1=harmless"], "asked")
    assert decide(sheet, ["effective_from=2025-05-12", "note_1=harmless"], "asked").status == "ok"
