"""One document that comes several times: alone, and in e-mails that say more."""

import json
from itertools import permutations

import pytest

from bvbextract.pipeline import original, sheets_in
from bvbschemas import InputError, wording
from bvbschemas.stored import load_sheets
from bvbschemas.succession import unretired
from office_files import email, zipped
from running import in_library
from text_sheets import text_sheet

DATED = text_sheet().encode()
UNDATED = text_sheet().replace(", incepand cu 05.01.2026", "").encode()
START = "Parametrii se aplica incepand cu 02.02.2026."
LATER = "Parametrii se aplica incepand cu 09.02.2026."
WIDER = "Incepand cu 02.03.2026, spread-ul maxim se modifica de la 1% la 4%."
HOURS = "Obligatiile de cotare se aplica intre orele 12:00 si 15:00."
VOLUME = "Volumul minim este de 700 de actiuni."
ODD = "Joia ajunge o singura parte."


@pytest.fixture
def file(tmp_path, capsys):
    return in_library(tmp_path, capsys)


def brought(folder, document, *bodies):
    """The document alone, then in an e-mail with each body."""
    files = {"alone.txt": document} | {f"{n}.eml": email({"sheet.txt": document}, b) for n, b in enumerate(bodies, 1)}
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return [folder / name for name in files]


def filed(folder):
    [sheet] = load_sheets(folder / "sheets")
    return sheet


def doubts(sheet):
    return [(each.field, sorted(each.candidates)) for each in sheet.findings if not each.follows]


@pytest.mark.parametrize(
    ("document", "bodies", "terms", "expected"),
    [
        (DATED, [START], [], [("effective_from", ["2026-01-05", "2026-02-02"])]),
        (UNDATED, [START, LATER], [], [("effective_from", ["2026-02-02", "2026-02-09"])]),
        (UNDATED, [START, WIDER], ["from 2026-03-02: maximum spread 4%"], []),
        (DATED, [f"{WIDER} Ceilalti parametri raman neschimbati."], ["from 2026-03-02: maximum spread 4%"], []),
        (DATED, [HOURS, VOLUME], ["quotes are owed from 12:00 to 15:00"], [("min_volume", ["500", "700"])]),
        (
            DATED,
            [WIDER, "Incepand cu 06.04.2026, spread-ul maxim se modifica de la 4% la 2%."],
            ["from 2026-03-02 until 2026-04-05: maximum spread 4%", "from 2026-04-06: maximum spread 2%"],
            [],
        ),
        (DATED, [WIDER.replace("1%", "3%")], ["from 2026-03-02: maximum spread 4%"], [("variants", [])]),
        (
            b"Market Maker: SSIF Alfa Broker S.A.\n" + DATED,
            ["Market Maker: SSIF Beta Invest S.A.", "Parametri Market Maker ABC si XYZ"],
            [],
            [("participant", ["SSIF Alfa Broker S.A.", "SSIF Beta Invest S.A."])],
        ),
        (DATED, [ODD, "Buna ziua,"], [], [("note_1", [])]),
    ],
    ids=["contradicts", "two starts", "adds", "amends", "adds and contradicts", "twice", "miscites", "firm", "unknown"],
)
def test_what_messages_add_is_a_term_or_a_doubt_in_any_order(tmp_path, capsys, document, bodies, terms, expected):
    for number, order in enumerate(permutations(brought(tmp_path, document, *bodies))):
        file = in_library(folder := tmp_path / str(number), capsys)
        for each in order:
            file(each)
        for again in (False, True):
            status, said = file(*order, reread=again)
            sheet = filed(folder)
            assert (sheet.kind, sorted(wording.terms(sheet.obligations[0])), doubts(sheet)) == (
                "parameters",
                terms,
                expected,
            )
            assert (status, f"{len(order)} unchanged" in said) == (3 if expected else 0, True)


def test_two_messages_in_one_zip_both_count(file, tmp_path):
    mails = {f"{number}.eml": email({"sheet.txt": DATED}, body) for number, body in enumerate([HOURS, WIDER])}
    (tmp_path / "both.zip").write_bytes(zipped(mails))
    assert (file("both.zip")[0], len(wording.terms(filed(tmp_path).obligations[0]))) == (0, 2)


def test_a_kept_message_still_shows_what_was_struck_out(file, tmp_path):
    alone, mail = brought(tmp_path, DATED, WIDER)
    (tmp_path / "html.eml").write_bytes(email({"sheet.txt": DATED}, html=f"<p><s>{HOURS}</s></p>"))
    assert [file(each)[0] for each in ("html.eml", mail)] == [3, 3]
    [finding] = (sheet := filed(tmp_path)).findings
    assert "struck out" in finding.message
    assert HOURS in original(alone.read_bytes(), sheet.source).lines[finding.evidence[0].line - 1]


@pytest.mark.parametrize(
    ("document", "before", "setting", "body", "doubted"),
    [
        (UNDATED, "", "effective_from=2026-02-02", LATER, ["effective_from"]),
        (UNDATED, "", "effective_from=2026-02-02", START, []),
        (DATED, START, "effective_from=2026-02-02", LATER, ["effective_from"]),
        (DATED, START, "effective_from=2026-02-02", HOURS, []),
        (DATED, "", "hours=11:00-16:00", HOURS, ["hours"]),
        (DATED, "", "min_volume=600", VOLUME, ["min_volume"]),
        (DATED, ODD, "note_1=accept", WIDER, []),
    ],
    ids=range(7),
)
def test_a_decision_stands_but_never_overrules_a_later_message(
    file, tmp_path, document, before, setting, body, doubted
):
    _, first, second = brought(tmp_path, document, before, body)
    assert file(first, settings=(setting,))[0] == 0
    for again in (False, True):
        assert file(second, reread=again)[0] == (3 if doubted else 0)
        assert [each.field for each in filed(tmp_path).findings] == doubted
    assert file(second, settings=(setting,) * len(doubted))[0] == 0
    assert file(second, reread=True)[0] == 0


def test_a_message_is_read_again_when_the_library_has_lost_it(file, tmp_path):
    alone, mail = brought(tmp_path, DATED, START)
    file(mail)
    next(tmp_path.glob("sheets/*.json")).unlink()
    assert [file(each)[0] for each in (alone, mail)] == [0, 3]


def test_json_that_was_read_with_a_message_brings_it_along(file, tmp_path):
    for path in brought(tmp_path, DATED, START, HOURS):
        path.with_suffix(".json").write_text(sheets_in(path.read_bytes(), path.name)[0].model_dump_json())
    assert [file(each)[0] for each in ("alone.json", "1.json", "alone.json", "2.json")] == [0, 3, 3, 2]


def test_a_check_with_no_library_never_passes_over_a_message(run, tmp_path):
    files = brought(tmp_path, DATED, START, HOURS)
    piped = run("bvbextract", *files[:2]).stdout
    (tmp_path / "two.json").write_text(piped)
    done = run("bvbcheck", "--sheet", tmp_path / "two.json", "--format", "json")
    assert (done.returncode, [each["status"] for each in json.loads(done.stdout)["in_force"]]) == (3, ["needs_review"])
    with pytest.raises(InputError, match="File both with bvbextract --into"):
        unretired([sheets_in(each.read_bytes(), each.name)[0] for each in files])
