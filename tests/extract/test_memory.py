import re

import pytest

from builders import obligation
from bvbschemas import InputError
from running import in_library
from text_sheets import stored, with_notes, write_json

SENTENCE = "SSIF Unu S.A. își reînnoiește până la 5 mai parola pentru ABC, emise de Țiglă SA."
NAMES = {"participant": "SSIF Unu SA", "issuer": "Țiglă S.A."}
OTHER_NAMES = {"participant": "Doi Invest", "issuer": "Șiță Prod SA", "symbols": ["XY9"]}


@pytest.fixture
def file(tmp_path, capsys):
    write_json(tmp_path / "first.json", name="first.pdf", **with_notes(SENTENCE, **NAMES))
    return in_library(tmp_path, capsys)


def later(tmp_path, sentence=SENTENCE, name="later", **fields):
    fields = with_notes(sentence, raises=["min_volume"], **NAMES | {"effective_from": "2026-02-02"} | fields)
    return write_json(tmp_path / f"{name}.json", name=f"{name}.pdf", **fields)


def statuses(tmp_path):
    return {each["source"]["name"]: each["status"] for each in stored(tmp_path / "sheets")}


@pytest.mark.parametrize(
    ("sentence", "names"),
    [
        (SENTENCE, {}),
        ("3. SSIF UNU SA ISI REIN-\nNOIESTE PANA LA 5 MAI\nPAROLA PENTRU ABC, EMISE DE TIGLA S.A.", {}),
        ("Doi Invest îşi reînnoieşte până la 5 mai parola pentru XY9, emise de Şiţă Prod.", OTHER_NAMES),
    ],
)
def test_a_harmless_sentence_passes_on_a_later_sheet_which_cites_the_decision(file, tmp_path, sentence, names):
    assert file("first.json", settings=("note_1=harmless",), by="ana")[0] == 0
    status, said = file(later(tmp_path, sentence, **names))
    assert status == 0
    assert re.search(r"passes because ana called it harmless on 20\d\d-\d\d-\d\d, in first.pdf: asked", said)
    assert [each["passages"][1]["outcome"] for each in stored(tmp_path / "sheets")] == ["remembered"] * 2


@pytest.mark.parametrize(
    ("old", "new"),
    [("își", "nu își"), ("5", "6"), ("5", "5,5"), ("5", "5%"), ("parola ", ""), ("ABC", "DEF"), ("mai", "iunie")],
)
def test_any_other_word_or_figure_makes_a_new_sentence(file, tmp_path, old, new):
    file("first.json", settings=("note_1=harmless",))
    assert file(later(tmp_path, SENTENCE.replace(old, new)))[0] == 3


PIECES = ["SSIF UNU S.A.", "ISI REINNOIESTE PANA LA 5 MAI", "PAROLA PENTRU ABC, EMISE DE TIGLA SA."]


def test_a_sentence_that_line_breaks_cut_into_pieces_is_the_same_sentence(file, tmp_path):
    write_json(tmp_path / "cut.json", name="cut.pdf", **with_notes(*PIECES, **NAMES))
    write_json(tmp_path / "short.json", name="short.pdf", **with_notes(*PIECES[1:], **NAMES))
    file("first.json", settings=("note_1=harmless",))
    assert (file("cut.json")[0], file("short.json")[0]) == (0, 3)
    file("cut.json", settings=("note_2=undo",))
    assert set(statuses(tmp_path).values()) == {"needs_review"}
    file("cut.json", settings=("note_1=harmless", "note_2=harmless"))
    assert statuses(tmp_path)["first.pdf"] == "needs_review"
    file("cut.json", settings=("note_3=harmless",))
    assert statuses(tmp_path)["first.pdf"] == "ok"


def test_accepting_holds_for_one_sheet(file, tmp_path):
    assert file("first.json", settings=("note_1=accept",))[0] == 0
    assert file(later(tmp_path))[0] == 3


def test_it_also_passes_on_sheets_that_were_waiting(file, tmp_path):
    file(later(tmp_path))
    assert "also in later.pdf, which now has no doubt" in file("first.json", settings=("note_1=harmless",))[1]
    assert set(statuses(tmp_path).values()) == {"ok"}


@pytest.mark.parametrize("undone_on", ["first.json", "later.json"])
def test_undo_on_any_sheet_puts_it_in_doubt_on_all(file, tmp_path, undone_on):
    file("first.json", settings=("note_1=harmless",))
    file(later(tmp_path))
    assert file(undone_on, settings=("note_1=undo",))[0] == 3
    assert [(len(each["findings"]), each["notices"]) for each in stored(tmp_path / "sheets")] == [(2, []), (1, [])]
    assert file(later(tmp_path, name="last", effective_from="2026-03-02"))[0] == 3
    assert file(remembered=True)[1] == "0 sentences remembered as harmless.\n"
    file(undone_on, settings=("note_1=harmless",))
    assert set(statuses(tmp_path).values()) == {"ok"}


def test_the_list_gives_a_command_that_undoes(run, file, tmp_path):
    file("first.json", settings=("note_1=harmless",))
    file(later(tmp_path))
    _, listed = file(remembered=True)
    assert (SENTENCE in listed, "It also passes on later.pdf" in listed) == (True, True)
    assert run("sh", "-c", listed.partition("Undo: ")[2]).returncode == 3
    assert set(statuses(tmp_path).values()) == {"needs_review"}


def test_a_sentence_that_gave_a_figure_is_not_harmless(file, tmp_path):
    file("first.json", settings=("note_1=harmless",))
    volume = {"state": "stated", "value": 5, "evidence": [{"line": 8, "text": "5"}]}
    assert file(later(tmp_path, obligations=[obligation(symbols=["DEF"]) | {"min_volume": volume}]))[0] == 3
    with pytest.raises(InputError, match="minimum volume was read from it"):
        file("later.json", settings=("note_1=harmless",))
    assert file("later.json", settings=("note_1=accept",))[0] == 0


def test_a_sheet_without_its_sentences_cannot_teach_one(file, tmp_path):
    write_json(tmp_path / "old.json", **with_notes(SENTENCE) | {"passages": []})
    with pytest.raises(InputError, match="--reread"):
        file("old.json", settings=("note_1=harmless",))
