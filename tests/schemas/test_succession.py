"""Which sheets hold from when to when, and which cannot be placed."""

from itertools import permutations

import pytest

from builders import notice, obligation, sheet, variant
from bvbschemas import wording
from bvbschemas.names import same_name
from bvbschemas.succession import histories, retired, troubles
from scenarios import doubt

APRIL = sheet("april", effective_from="2025-04-01", max_spread=2, max_absent_sessions=3)


def amendment(name="notice", effective_from="2025-05-07", **fields):
    return notice("amendment", name, effective_from, **fields)


def story(*sheets):
    (history,) = histories(sheets)
    return [(f"{period.first_day or ''}..{period.last_day or ''}", period.standing.why) for period in history.periods]


def last(*sheets):
    return histories(sheets)[0].periods[-1].standing


def kinds(*sheets):
    return [(trouble.kind, trouble.entry.name) for trouble in troubles(sheets)]


def test_a_life_reads_the_same_in_any_order_of_filing():
    life = [
        APRIL,
        amendment(max_spread=(2, 3), effective_until="2025-05-09"),
        notice("withdrawal", "end", "2025-06-01"),
        sheet("autumn", effective_from="2025-09-01", effective_until="2025-09-30"),
    ]
    for filed in permutations(life):
        assert story(*filed) == [
            ("2025-04-01..2025-05-06", "april"),
            ("2025-05-07..2025-05-09", "april, amended by notice"),
            ("2025-05-10..2025-05-31", "april"),
            ("2025-06-01..2025-08-31", "withdrawn by end"),
            ("2025-09-01..2025-09-30", "autumn"),
            ("2025-10-01..", "autumn ended on 2025-09-30"),
        ]
        assert not troubles(filed)


def test_an_amendment_changes_only_what_it_states():
    now = last(APRIL, amendment(max_spread=3))
    assert (now.obligation.max_spread.value, now.obligation.max_absent_sessions.value) == (3, 3)
    assert (now.origin("max_spread").name, now.origin("min_volume").name) == ("notice", "april")


def test_an_amendment_ends_with_its_sheet():
    assert last(APRIL, amendment(max_spread=3), sheet("june", effective_from="2025-06-01")).why == "june"
    assert last(APRIL, amendment(max_spread=3), notice("withdrawal", "end", "2025-06-01")).why == "withdrawn by end"
    assert not last(sheet(effective_until="2025-05-20"), amendment(max_spread=3)).chain


def test_an_older_sheet_does_not_come_back():
    assert not last(APRIL, sheet(effective_from="2025-05-01", effective_until="2025-05-02")).chain


def test_an_amendment_needs_a_sheet():
    orphan = [("nothing_to_amend", "notice")]
    assert kinds(amendment(max_spread=3)) == orphan
    assert kinds(APRIL, notice("withdrawal", "end", "2025-05-01"), amendment(max_spread=3)) == orphan


def test_a_cited_figure_must_be_the_one_that_held():
    assert kinds(APRIL, amendment(max_spread=("2.5", 3))) == [("mismatch", "notice")]
    assert not kinds(APRIL, amendment(max_spread=("2.5", 3)), amendment("missing", "2025-05-01", max_spread=(2, "2.5")))
    passing = amendment("passing", "2025-05-01", max_spread=4, effective_until="2025-05-06")
    assert not kinds(APRIL, passing, amendment(max_spread=(4, 3)))
    assert not kinds(APRIL, passing, amendment(max_spread=(2, 3)))
    assert not kinds(APRIL, sheet(effective_from="2025-05-07", max_spread=3), amendment(max_spread=(2, 3)))


def test_a_bare_percentage_keeps_the_formula():
    now = last(sheet(max_spread="2 percent_of_mid"), amendment(max_spread=(2, 3)))
    assert (wording.figure("max_spread", now.obligation.max_spread), now.troubles) == ("3% of the mid price", ())


def test_variants_stay_unless_they_are_restated():
    stress = {"stressed": True}
    old = sheet(variants=[variant(stress, max_spread="2 factor", min_volume=50)])
    assert wording.terms(last(old, amendment(max_spread=3)).obligation) == [
        "in a stressed market: minimum volume 50 per order, maximum spread 6%"
    ]
    assert wording.terms(last(old, amendment(variants=[variant(stress, max_spread=5)])).obligation) == [
        "in a stressed market: minimum volume 50 per order",
        "in a stressed market: maximum spread 5%",
    ]
    banded = sheet(variants=[variant({"bid": {"below": 2}}, max_spread="0.06 price")])
    assert kinds(banded, amendment(max_spread=3)) == [("mismatch", "notice")]


def test_the_same_start_ties_only_with_other_terms():
    assert not kinds(APRIL, sheet("english", effective_from="2025-04-01", max_spread=2, max_absent_sessions=3))
    assert kinds(APRIL, sheet("other", effective_from="2025-04-01")) == [("tie", "other")]
    assert kinds(APRIL, notice("withdrawal", "end", "2025-04-01")) == [("tie", "end")]
    assert not kinds(APRIL, amendment(max_spread=3), amendment("size", min_volume=5))
    assert [kind for kind, _ in kinds(APRIL, amendment(max_spread=3), amendment("again", max_spread=4))] == ["tie"]


def test_an_undated_sheet_with_other_terms_is_passed_over():
    assert kinds(APRIL, sheet("undated")) == [("undated", "undated")]
    assert kinds(APRIL, notice("withdrawal", "end", None)) == [("undated", "end")]
    assert not kinds(APRIL, sheet(max_spread=2, max_absent_sessions=3))
    assert not kinds(APRIL, sheet(symbols=["XYZ"]))


def test_a_replaced_sheet_is_gone():
    right = sheet("right", effective_from="2025-04-01", replaces=[APRIL.source.sha256[:8]])
    assert story(APRIL, right, APRIL) == [("2025-04-01..", "right")]
    assert retired([APRIL, right]) == {APRIL.source.sha256: right}


def test_a_withdrawal_in_doubt_leaves_the_days_unsure():
    dates = doubt("effective_from", "2025-05-06", "2025-06-05")
    (history,) = histories([APRIL, notice("withdrawal", "end", "2025-05-06", findings=[dates])])
    assert [(bool(p.standing.chain), bool(p.standing.unsure)) for p in history.periods] == [(1, 0), (1, 1), (0, 0)]
    assert last(APRIL, notice("withdrawal", "end", "2025-05-06", findings=[doubt("note_1")])).unsure


def test_each_firm_has_its_own_history():
    both = sheet("both", obligations=[obligation(participant="Unu"), obligation(participant="Doi", max_spread=3)])
    found = histories([both, notice("withdrawal", "end", "2025-05-06", participant="SSIF Doi SA")])
    assert [(each.firm, each.periods[-1].standing.why) for each in found] == [
        ("SSIF Doi SA", "withdrawn by end"),
        ("Unu", "both"),
    ]


def test_a_notice_for_an_issuer_reaches_its_symbols():
    named = sheet(issuer="Alfa SA")
    assert not last(named, notice("withdrawal", "end", "2025-05-06", symbols=[], issuer="Alfa")).chain
    certificates = {"symbols": [], "issuer": "Alfa", "instrument_type": "structured_product"}
    assert last(named, notice("withdrawal", "end", "2025-05-06", **certificates)).chain


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("brk", "SSIF BRK Financial Group S.A.", True),
        ("Banca Română", "BANCA ROMANA SA", True),
        ("Raiffeisen Centrobank", "Raiffeisen Bank International", False),
        ("ING", "Alfa Holding", False),
        (None, "Alfa", False),
    ],
)
def test_a_part_of_a_firms_name_is_enough(one, other, same):
    assert same_name(one, other) == same_name(other, one) == same
