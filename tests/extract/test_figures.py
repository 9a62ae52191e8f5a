import contextlib
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bvbextract.language.numbers import from_digits, from_words
from bvbschemas import InputError
from reading import TEXT, TITLE, USUAL, doubted, doubts, figures, read, scanned, table


@pytest.mark.parametrize(
    ("written", "volume"),
    [
        ("1.000", 1000), ("1,000 shares", 1000), ("1 000 de actiuni", 1000), ("750\u00a0000", 750_000),
        ("1.250.000 instrumente financiare", 1_250_000), ("1'500", 1500), ("10 mii actiuni", 10_000),
        ("1,5 milioane de actiuni", 1_500_000), ("o mie de actiuni", 1000), ("doua sute cincizeci de actiuni", 250),
        ("25 (douazeci si cinci) contracte", 25), ("five hundred shares", 500), ("250⁹", 250), ("250*", 250),
        ("500 la cumparare / 500 la vanzare", 500), ("minim 300 buc.", 300), ("1.000,00", 1000), ("≥ 400", 400),
        ("1250.000", 1_250_000),
        ("1 contract", 1), ("un contract", 1), ("5", 5),
    ],
)  # fmt: skip
def test_volumes(written, volume):
    sheet = table(volume=written)
    assert (sheet.obligations[0].min_volume.value, sheet.findings) == (volume, ())


@pytest.mark.parametrize(
    ("written", "spread"),
    [
        ("0,2 %", "0.2%"), ("0.25%", "0.25%"), ("1,500%", "1.5%"), ("2 la suta", "2%"), ("doi la suta", "2%"),
        ("50 bps", "0.5%"), ("150 puncte de baza", "1.5%"), ("0,08 lei", "0.08 RON"), ("RON 0.5", "0.5 RON"),
        ("5 bani", "0.05 RON"), ("0,050 EUR", "0.05 EUR"), ("max. 3%", "3%"), ("3%2", "3%"),
        ("2% din pretul de cumparare", "2%"),
    ],
)  # fmt: skip
def test_spreads(written, spread):
    sheet = table(spread=written)
    assert (figures(sheet)["max_spread"], sheet.findings) == (spread, ())


@pytest.mark.parametrize(
    ("row", "field", "shown"),
    [
        ("Timp maxim de reactualizare\t2 minute", "max_requote_time", "120 s"),
        ("Timp maxim de reactualizare\t1,5 min", "max_requote_time", "90 s"),
        ("Timp maxim de reactualizare\t30s", "max_requote_time", "30 s"),
        ("Timp maxim de reactualizare\t2 minute (120 secunde)", "max_requote_time", "120 s"),
        ("Timp maxim de reactualizare\t1 minut si 30 de secunde", "max_requote_time", "90 s"),
        ("Timp maxim de reactualizare (secunde)\t45", "max_requote_time", "45 s"),
        ("Timp maxim de reactualizare\t-", "max_requote_time", "not applicable"),
        ("Timp maxim de reactualizare\tNA", "max_requote_time", "not applicable"),
        ("Perioada minima de detinere a calitatii\to luna calendaristica", "min_term", "1 months"),
        ("Perioada minima de detinere a calitatii\tun an", "min_term", "12 months"),
        ("Perioada minima\t90 de zile", "min_term", "90 days"),
        ("Numar maxim de sedinte fara cotatii\ttrei sedinte", "max_absent_sessions", "3 a month"),
        ("Numar maxim de sedinte fara cotatii\t0", "max_absent_sessions", "0 a month"),
        ("Numar maxim de sedinte fara cotatii\to sedinta pe luna", "max_absent_sessions", "1 a month"),
    ],
)
def test_times_and_counts(row, field, shown):
    sheet = table(more=row)
    assert (figures(sheet), sheet.findings) == (USUAL | {field: shown}, ())


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        ({"volume": "10.000 lei nominal"}, "min_volume"), ({"volume": "5 loturi"}, "min_volume"),
        ({"volume": "5O0"}, "min_volume"),
        ({"volume": "1,5"}, "min_volume"), ({"volume": "3 (patru) contracte"}, "min_volume"),
        ({"volume": ""}, "min_volume"),
        ({"volume": "500 la cumparare / 300 la vanzare"}, "min_volume"), ({"volume": "conform anexei"}, "min_volume"),
        ({"volume": "500 sau echivalentul a 10.000 lei"}, "min_volume"), ({"volume": "0"}, "min_volume"),
        ({"volume": "500k"}, "min_volume"), ({"volume": "500 x multiplicator"}, "min_volume"),
        ({"spread": "5 pasi de pret"}, "max_spread"), ({"spread": "2"}, "max_spread"),
        ({"spread": "02%"}, "max_spread"),
        ({"spread": "1-2%"}, "max_spread"), ({"spread": "2% sau 0,05 lei"}, "max_spread"),
        ({"spread": "1.500 lei"}, "max_spread"),
        ({"spread": "2%, dublu in caz de volatilitate"}, "max_spread"),
        ({"spread": "2% din pretul mediu"}, "max_spread"),
        ({"spread": "0, 5%"}, "max_spread"), ({"spread": "5‰"}, "max_spread"), ({"spread": "1/2%"}, "max_spread"),
        ({"spread": "2% cand pretul este sub 1 leu"}, "max_spread"), ({"spread": "1½%"}, "max_spread"),
        ({"presence": "120%"}, "min_presence"), ({"presence": "8"}, "min_presence"),
        ({"presence": "6 ore"}, "min_presence"),
        ({"presence": "0,8%"}, "min_presence"), ({"presence": "80% in medie lunara"}, "min_presence"),
        ({"presence": "80% din prima ora"}, "min_presence"), ({"presence": "8 0%"}, "min_presence"),
        ({"more": "Timp maxim de reactualizare\t30"}, "max_requote_time"),
        ({"more": "Numar maxim de sedinte fara cotatii\t10 sedinte pe an"}, "max_absent_sessions"),
        ({"more": "Numar maxim de sedinte fara cotatii\t3 sedinte consecutive"}, "max_absent_sessions"),
        ({"more": "Perioada minima de detinere a calitatii\t60 zile lucratoare"}, "min_term"),
    ],
)  # fmt: skip
def test_a_value_that_is_not_plain_names_its_field(cells, field):
    assert field in doubted(table(**cells))


def test_a_price_that_reads_two_ways_has_both_candidates():
    (finding,) = table(spread="1.500 lei").findings
    assert (finding.code, finding.candidates) == ("ambiguous", ("1.5", "1500"))


def test_digits_and_words_check_each_other():
    sheet = table(more="Numar maxim de sedinte fara cotatii\t3 (cinci) sedinte")
    assert doubts(sheet) == {("conflict", "max_absent_sessions")}
    assert sheet.findings[0].candidates == ("3", "5")


@given(st.integers(1000, 10**10), st.sampled_from(".,' "))
def test_grouped_digits_read_back(number, separator):
    assert from_digits(f"{number:,}".replace(",", separator)).grouped == number


@given(st.decimals("0.01", "999.99", places=2), st.sampled_from(".,"))
def test_decimals_read_back(number, point):
    assert from_digits(f"{number:f}".replace(".", point)) == (number, number)


@pytest.mark.parametrize(
    ("words", "number", "used"),
    [
        ("douazeci si cinci de contracte", 25, 3), ("o suta optzeci de zile", 180, 3), ("zece mii", 10_000, 2),
        ("douazeci de mii de actiuni", 20_000, 3), ("one hundred and twenty days", 120, 4), ("trei si patru", 3, 1),
        ("sapte sute cincizeci de mii", 750_000, 5),
    ],
)  # fmt: skip
def test_numbers_in_words(words, number, used):
    assert from_words(words.split()) == ((Decimal(number), Decimal(number)), used)


PIECES = [
    *TITLE.split(), "Volum minim", "Spread maxim", "Prezenta minima", "Nota", "nu se aplica", "prima scadenta",
    "futures", "incepand cu", "31.02.2025", "1 mai", "March 9, 2026", "=", "(Ask - Bid)", "/", "%", "(", ")", ":", ".",
    ",", "1.000", "0,5", "3", "trei", "mii", "lei", "TLV", "\t", "\t", "\n", "\n", "\n", "\f", "²", "٣", "9" * 30,
    "detine mai putin de", "-",
]  # fmt: skip


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=4), max_size=40), st.booleans())
def test_any_text_gives_a_valid_sheet_or_a_refusal(pieces, in_a_sheet):
    text = " ".join(pieces)
    with contextlib.suppress(InputError):
        sheet = table(more=text, title=text) if in_a_sheet else read(text.encode(errors="replace"))
        assert type(sheet).model_validate_json(sheet.model_dump_json()) == sheet


MISREAD = ["Marke", "de.", "ziie", "Emit entului", "|"]


@settings(max_examples=150)
@given(st.lists(st.sampled_from(PIECES + MISREAD) | st.text(max_size=4), max_size=30))
def test_any_scanned_words_give_a_valid_sheet_or_a_refusal(pieces):
    text = " ".join(pieces).replace("\f", "\n")
    with contextlib.suppress(InputError):
        sheet = scanned(f"{text}\n{TEXT}{text}")
        assert type(sheet).model_validate_json(sheet.model_dump_json()) == sheet


@pytest.mark.parametrize("between", ["\t", ": "])
@pytest.mark.parametrize(
    ("label", "value", "shown"),
    [
        ("Volum minim (mii actiuni)", "5", "5000 per order"),
        ("Minimum volume (thousand shares)", "2.5", "2500 per order"),
        ("Volum minim (mii lei)", "25", "25000 RON per order"),
    ],
)
def test_the_scale_in_a_label_is_no_figure(label, value, shown, between):
    sheet = read(f"{TITLE}\n\n{label}\t{value}\nSpread maxim\t2%\nPrezenta minima\t80%".replace("\t", between))
    assert (figures(sheet), sheet.findings) == (USUAL | {"min_volume": shown}, ())
