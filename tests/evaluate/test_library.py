"""Which sheet is in force for which symbol."""

import datetime as dt

import pytest

from builders import sheet
from bvbcheck.rules.owed.library import shelves
from bvbschemas import InputError
from bvbschemas.succession import entries_of, histories_of
from scenarios import judged, quoted

TWO_SYMBOLS = quoted() + quoted(symbol="XYZ")
ALFA = sheet("alfa.pdf", symbols=[], issuer="Alfa Bank AG")
BETA = sheet("beta.pdf", symbols=[], issuer="Beta", effective_from="2025-01-01")


def used(report):
    return [(session.symbol, session.sheet) for session in report.sessions]


def standing(sheets, day):
    entries = entries_of(sheets)
    return shelves(entries, [history.on(day) for history in histories_of(entries)], day)


def ruled(original, **figures):
    decision = {"field": "min_volume", "value": "1", "was": [], "by": "me", "at": "2025-01-01T10:00", "reason": "asked"}
    return sheet(source=original.source, decisions=[decision], **figures)


def test_the_latest_sheet_not_after_the_day_is_in_force(tmp_path):
    library = [
        sheet("new.pdf", effective_from="2025-05-06", max_spread="0.5"),
        sheet("undated.pdf"),
        sheet("later.pdf", effective_from="2025-06-01"),
    ]
    report = judged(tmp_path, quoted() + quoted("2025-05-06"), library)
    assert [(session.sheet, session.verdict) for session in report.sessions] == [
        ("undated.pdf", "met"),
        ("new.pdf", "missed"),
    ]
    assert [one.name for one in report.inputs] == ["undated.pdf", "new.pdf", "orders.csv"]


def test_a_named_symbol_comes_before_a_later_issuer_wide_sheet(tmp_path):
    report = judged(tmp_path, TWO_SYMBOLS, [BETA, sheet("abc.pdf")], instruments=["ABC,Beta SA", "XYZ,BETA"])
    assert used(report) == [("ABC", "abc.pdf"), ("XYZ", "beta.pdf")]


def test_an_issuer_wide_sheet_covers_its_instruments_else_the_symbols_asked_for_else_the_log(tmp_path):
    listed = judged(tmp_path, TWO_SYMBOLS, ALFA, instruments=["ABC,Alfa Bank"])
    assert (used(listed), listed.uncovered_symbols, listed.warnings) == ([("ABC", "alfa.pdf")], ("XYZ",), ())
    asked = judged(tmp_path, TWO_SYMBOLS, ALFA, symbol="xyz")
    assert (used(asked), asked.uncovered_symbols, asked.warnings) == ([("XYZ", "alfa.pdf")], (), ())
    every = judged(tmp_path, TWO_SYMBOLS, ALFA)
    assert len(every.sessions) == 2
    assert "every symbol in the log" in every.warnings[0]


def test_an_issuer_wide_sheet_leaves_what_is_known_to_be_anothers(tmp_path):
    assert used(judged(tmp_path, TWO_SYMBOLS, ALFA, instruments=["ABC,Beta"])) == [("XYZ", "alfa.pdf")]
    later = {"effective_from": "2025-06-01"}
    assert used(judged(tmp_path, TWO_SYMBOLS, [ALFA, sheet(**later)])) == [("XYZ", "alfa.pdf")]
    assert len(judged(tmp_path, TWO_SYMBOLS, [ALFA, sheet(issuer="Alfa Bank", **later)]).sessions) == 2


def test_a_symbol_that_two_issuers_could_claim_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"several issuers \(Alfa Bank AG, Beta\).*--instruments"):
        judged(tmp_path, quoted(), [ALFA, BETA])


def test_the_participant_chooses_among_firms(tmp_path):
    firms = [sheet("one.pdf", participant="SSIF Unu Capital S.A."), sheet("two.pdf", participant="Doi Invest")]
    assert used(judged(tmp_path, quoted(), firms, participant="unu")) == [("ABC", "one.pdf")]
    with pytest.raises(InputError, match=r"several firms.*Doi Invest, SSIF Unu.*--participant"):
        judged(tmp_path, quoted(), firms)
    with pytest.raises(InputError, match="no sheet is for Trei"):
        judged(tmp_path, quoted(), firms, participant="Trei")


def test_a_tie_is_an_error_only_with_different_figures(tmp_path):
    assert len(judged(tmp_path, quoted(), [sheet("a.pdf"), sheet("b.pdf")]).sessions) == 1
    with pytest.raises(InputError, match=r"a\.pdf \(\w{8}\) and b\.pdf.*max_spread"):
        judged(tmp_path, quoted(), [sheet("a.pdf"), sheet("b.pdf", max_spread=2)])


def test_of_two_copies_of_a_source_the_one_ruled_on_counts(tmp_path):
    original = sheet()
    assert judged(tmp_path, quoted(), [original, ruled(original, min_volume=200), original]).verdict == "breach"
    with pytest.raises(InputError, match="differ in min_volume"):
        judged(tmp_path, quoted(), [ruled(original, min_volume=200), ruled(original, min_volume=50)])


def test_a_sheet_is_replaced_once_all_its_symbols_are_taken_over():
    both, first = sheet(symbols=["ABC", "XYZ"]), sheet(effective_from="2025-01-01")
    second = sheet(symbols=["XYZ"], effective_from="2025-03-01")
    assert standing([second, first, both], dt.date(2025, 2, 1)) == ([both, first], [second], [])
    assert standing([second, first, both], dt.date(2025, 3, 1)) == ([first, second], [], [both])


@pytest.mark.parametrize(
    ("rows", "fields", "options", "reason"),
    [
        ([], {}, {}, "no events"),
        (quoted("2025-05-04"), {}, {}, "no trading day"),
        (quoted(), {"effective_from": "2025-06-01"}, {}, "takes effect on 2025-06-01"),
        (quoted(), {}, {"symbol": "XYZ"}, "no sheet covers XYZ"),
        (quoted(), {}, {"first_day": "2025-05-06"}, "start on 2025-05-06 and end on 2025-05-05"),
        (quoted(), {}, {"instruments": ["ABC,,,,,2025-01-01"]}, "no obligation"),
    ],
)
def test_nothing_to_judge_says_why(tmp_path, rows, fields, options, reason):
    with pytest.raises(InputError, match=reason):
        judged(tmp_path, rows, sheet(**fields), **options)
