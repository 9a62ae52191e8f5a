import datetime as dt
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import obligation, sheet
from bvbextract.library.decisions import decide
from bvbextract.library.edits import FIELDS
from bvbextract.review.rows import sheet_rows, term_rows
from bvbschemas import InputError, Sheet
from text_sheets import CONFLICT, with_notes

TWO = [obligation(symbols=["AAA"]), obligation(symbols=["BBB", "CCC"], min_volume=200)]
ROW = {"code": "not_understood", "field": "row_8", "message": "a row"}
MISSING = {"code": "missing", "field": "min_presence", "message": "none found"}


def decided(original, *settings):
    return decide(original, settings, "the exchange confirmed it", by="ops")


@pytest.mark.parametrize(
    ("setting", "value", "unit", "currency"),
    [
        *((f"min_volume={text}", "1000", None, None) for text in ("1000", "1.000", "1,000", "1 000", "1\u00a0000")),
        ("min_volume=1.500.000", "1500000", None, None),
        (" Min-Volume = 250 ", "250", None, None),
        ("max_spread=1.5%", "1.5", "percent_of_bid", None),
        ("max_spread=1,5 %", "1.5", "percent_of_bid", None),
        ("max_spread=1,5", "1.5", "percent_of_bid", None),
        ("max_spread=1.125", "1.125", "percent_of_bid", None),
        ("max_spread=0.08 RON", "0.08", "price", "RON"),
        ("max_spread=0,08 lei", "0.08", "price", "RON"),
        ("min_presence=85%", "85", None, None),
        ("max_requote_time=2 min", "120", None, None),
        ("max_requote_time=0.500", "0.5", None, None),
        ("min_term=90 days", "90", "days", None),
        ("min_term=1 lună", "1", "months", None),
        ("min_term=2 years", "24", "months", None),
        ("max_absent_sessions=0", "0", None, None),
    ],
)
def test_figures_as_people_type_them(setting, value, unit, currency):
    amended = decided(sheet(), setting)
    parameter = amended.obligations[0].parameters[amended.decisions[0].field]
    assert (parameter.value, parameter.unit, parameter.currency) == (Decimal(value), unit, currency)


def test_a_bare_number_keeps_unit_and_currency():
    spread = decided(sheet(), "max_spread=0.08 EUR", "max_spread=0.1").obligations[0].max_spread
    assert (spread.value, spread.unit, spread.currency) == (Decimal("0.1"), "price", "EUR")


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("min_volume", "not [N:]FIELD=VALUE"),
        ("min_volume=", "not [N:]FIELD=VALUE"),
        ("min_volum=5", "choose min_volume"),
        ("min_volume=VALUE", "not a figure"),
        ("min_volume=250⁹", "not a figure"),
        ("min_volume=1e3", "unit is unknown"),
        ("min_volume=5k", "unit is unknown"),
        ("min_volume=1.5", "whole number"),
        ("min_volume=1.0", "not a number"),
        ("min_volume=1.00", "not a number"),
        ("min_volume=1.000,000", "not a number"),
        ("min_volume=-5", "above zero"),
        ("min_volume=not_stated", "give it a value"),
        ("min_presence=101", "at most 100"),
        ("min_presence=0.85", "write 85%"),
        ("max_spread=2 days", "unit is unknown"),
        ("min_term=3", "unit is missing"),
        ("max_requote_time=1.200", "two ways"),
        ("effective_from=01/02/2026", "2026-02-28"),
        ("effective_from=2026-02-30", "day"),
        ("symbols=SYMBOL,SYMBOL", "like TRP"),
        ("participant=VALUE", "in place of VALUE"),
        ("role=broker", "liquidity_provider"),
        ("2:min_volume=5", "1 is ABC"),
        ("XYZ:min_volume=5", "1 is ABC"),
        ("row_3=accept", "no doubt"),
    ],
)
def test_what_cannot_be_meant_is_refused(setting, cause):
    with pytest.raises(InputError) as refusal:
        decided(sheet(), setting)
    assert cause in str(refusal.value)


def test_fields_that_are_no_figures():
    amended = decided(
        sheet(issuer="X"), "symbols=trp; snp", "effective_from=02.03.2026", "role=liquidity provider", "issuer=none"
    )
    assert amended.obligations[0].symbols == ("TRP", "SNP")
    assert (amended.effective_from, amended.role, amended.issuer) == (dt.date(2026, 3, 2), "liquidity_provider", None)


def test_a_decision_keeps_what_was_read_and_who_ruled_why():
    read = obligation() | {"min_volume": {"state": "stated", "value": 100, "evidence": [{"line": 3, "text": "100"}]}}
    original = sheet(obligations=[read], findings=[CONFLICT])
    amended = decided(original, "min_volume=1000")
    [decision] = amended.decisions
    assert (amended.status, amended.obligations[0].min_volume.evidence[0].text) == ("ok", "100")
    assert (decision.was, decision.value, decision.settled) == (("100 per order",), "1000 per order", original.findings)
    assert (decision.by, decision.reason) == ("ops", "the exchange confirmed it")
    assert abs(dt.datetime.now(dt.UTC) - decision.at) < dt.timedelta(hours=1)


@pytest.mark.parametrize("target", ["2", "BBB", "ccc"])
def test_one_obligation_is_settled_and_the_other_stays_in_doubt(target):
    amended = decided(sheet(obligations=TWO, findings=[CONFLICT, ROW]), f"{target}:min_volume=1000")
    assert [each.min_volume.value for each in amended.obligations] == [100, 1000]
    assert [(f.field, f.obligations) for f in amended.findings] == [("min_volume", (1,)), ("row_8", ())]
    assert decided(amended, "1:min_volume=100", "row_8=accept").status == "ok"


def test_two_obligations_cannot_be_given_the_same_symbols_but_can_swap_them():
    with pytest.raises(InputError, match="same instruments"):
        decided(sheet(obligations=TWO), "symbols=AAA")
    swapped = decided(sheet(obligations=TWO), "1:symbols=BBB", "2:symbols=AAA")
    assert [each.symbols for each in swapped.obligations] == [("BBB",), ("AAA",)]


def test_the_start_date_is_not_set_for_one_obligation():
    with pytest.raises(InputError, match="whole sheet"):
        decided(sheet(obligations=TWO), "1:effective_from=2026-01-05")


def test_accepting_never_chooses_between_readings():
    with pytest.raises(InputError, match="100 or 1000"):
        decided(sheet(findings=[CONFLICT]), "min_volume=accept")
    amended = decided(sheet(findings=[CONFLICT, ROW | {"field": "min_volume"}]), "min_volume=accept")
    assert [finding.code for finding in amended.findings] == ["conflict"]


@pytest.mark.parametrize("state", ["not_stated", "unreadable"])
def test_an_essential_figure_cannot_be_accepted_as_missing(state):
    original = sheet(min_presence=state, findings=[MISSING, ROW])
    with pytest.raises(InputError, match="give it a value"):
        decided(original, "min_presence=accept")
    assert decided(original, "row_8=accept", "min_presence=not_applicable").status == "ok"


@pytest.mark.parametrize(
    ("give", "shown", "change", "clear"),
    [
        ("kind=amendment", "an amendment", "kind=withdrawal", "kind=none"),
        ("effective_until=31.03.2026", "last day 2026-03-31", "effective_until=2026-04-30", "effective_until=none"),
        ("hours=11:00-16:00", "quotes are owed from 11:00 to 16:00", "hours=until 9:30", "hours=none"),
        ("min_monthly_presence=85%", "monthly presence 85%", "min_monthly_presence=80", "min_monthly_presence=none"),
        ("min_volume=10.000 lei", "10000 RON per order", "min_volume=20000", "min_volume=100 shares"),
        ("max_spread=50 bp of mid", "0.5% of the mid price", "max_spread=2 percent_of_ask", "max_spread=1% of bid"),
        (
            "max_spread=x2 when stressed",
            "maximum spread 2% in a stressed market",
            "max_spread=3% in a stressed market",
            "max_spread=none when stressed",
        ),
        (
            "max_spread=0.02 RON when bid >= 1 and below 2,5",
            "0.02 RON while the bid is at least 1 and below 2.5",
            "max_spread=4% while the bid is at least 1 and below 2.5",
            "variants=none",
        ),
        (
            "min_volume=50 from 02.03.2026 until 2026-03-31 from 10:00 to 10:30",
            "50 per order from 2026-03-02 until 2026-03-31 from 10:00 to 10:30",
            "min_volume=60 between 2026-03-02 and 2026-03-31 from 10:00 to 10:30",
            "variants=none",
        ),
    ],
)
def test_each_later_term_can_be_given_changed_and_cleared(give, shown, change, clear):
    original = sheet()
    given_once = decided(original, give)
    rows = [*term_rows(given_once, 1), *sheet_rows(given_once)]
    assert (given_once.schema_version, any(shown in f"{row.label} {row.value}" for row in rows)) == (2, True)
    changed = decided(given_once, change)
    assert changed.changed(decisions=()) != given_once.changed(decisions=())
    assert len(changed.obligations[0].variants) == len(given_once.obligations[0].variants)
    assert decided(changed, clear).changed(decisions=()) == original
    again = decided(original, *(f"{each.field}={each.value}" for each in changed.decisions))
    assert again.changed(decisions=()) == changed.changed(decisions=()), "a recorded value can be set again"


def test_a_sheet_can_be_given_several_firms_and_one_again():
    both = decided(sheet(participant="Unu"), "participant=Unu; Doi", "2:participant=Trei", "2:min_volume=7")
    assert [(both.firm(each), each.min_volume.value) for each in both.obligations] == [("Unu", 100), ("Trei", 7)]
    with pytest.raises(InputError, match="same instruments"):
        decided(both, "participant=Unu")


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("hours=16:00-11:00", "end after they start"),
        ("hours=mornings", "like 11:00-16:00"),
        ("effective_until=2025-01-01", "before its first"),
        ("max_spread=2% when it rains", "condition is not understood"),
        ("min_volume=5 when bid below 1", "only the spread"),
        ("min_term=3 days when stressed", "can have a condition"),
        ("max_spread=none when stressed", 'none removes a variant.* like "max_spread=x2 in a stressed market"'),
    ],
)
def test_a_term_that_cannot_hold_is_refused(setting, cause):
    with pytest.raises(InputError, match=cause):
        decided(sheet(effective_from="2026-01-05"), setting)


def test_an_amendment_needs_no_figure_that_it_leaves_alone():
    assert decided(sheet(min_presence="not_stated", findings=[MISSING]), "kind=amendment").status == "ok"


@pytest.mark.parametrize("ruling", ["accept", "harmless"])
def test_a_sentence_takes_the_doubts_that_it_raised_with_it_and_undo_brings_them_back(ruling):
    original = sheet(**with_notes("Cifra e orientativă.", "Altă frază.", raises=["min_volume"]))
    assert [each.field for each in decided(original, "min_volume=100").findings] == ["note_1", "note_2"]
    passed = decided(original, f"note_1={ruling}")
    assert [each.field for each in passed.findings] == ["note_2"]
    reopened = decided(passed, "note_1=undo")
    assert (set(reopened.findings), reopened.passages) == (set(original.findings), original.passages)


def test_a_sentence_does_not_take_a_missing_figure_with_it():
    original = sheet(**with_notes("Spread-ul se va comunica.", raises=["max_spread"]), max_spread="unreadable")
    assert [each.field for each in decided(original, "note_1=accept").findings] == ["max_spread"]


@given(st.sampled_from(FIELDS), st.text() | st.text("0123456789.,% -minlei", max_size=40))
def test_any_value_gives_a_valid_sheet_or_a_refusal(field, text):
    try:
        amended = decided(sheet(), f"{field}={text}")
    except InputError as refusal:
        assert "\n" not in refusal.cause
    else:
        assert Sheet.model_validate_json(amended.model_dump_json()) == amended
