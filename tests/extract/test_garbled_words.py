"""A scan's misspelt words are mended or raised, and never hide what the sheet says."""

import re

import pytest

from reading import TEXT, TITLE, USUAL, doubted, figures, named, scanned

ISSUER_MAKER = TEXT.replace("Market Maker", "Market Maker al Emitentului")


@pytest.mark.parametrize(
    "role", ["Marke Maker al Emitentului", "Market Maket al Emitentului", "Market Maker ol Emitentului"]
)
def test_a_phrase_mends_its_own_word(role):
    sheet = scanned(TEXT.replace("Market Maker", role))
    assert (sheet.role, sheet.participant, sheet.findings) == ("issuer_market_maker", "SSIF Alfa Broker", ())


@pytest.mark.parametrize(
    ("row", "field", "value"),
    [
        ("Perioada minima de detinere a calitatii\t60 de ziie", "min_term", "60 days"),
        ("Perioada minima de detinere a calitatii\t12 tuni", "min_term", "12 months"),
        ("Minimum number offinancial instruments\t2", "min_instruments", "2"),
        ("Minimum number ot instruments\t2", "min_instruments", "2"),
    ],
)
def test_a_unit_or_a_small_word_is_mended(row, field, value):
    sheet = scanned(TEXT + row)
    assert (figures(sheet), sheet.findings) == (USUAL | {field: value}, ())


@pytest.mark.parametrize(("month", "start"), [("lunie", "2025-06-03"), ("iulle", "2025-07-03")])
def test_a_month_is_mended(month, start):
    sheet = scanned(TEXT.replace("03.02.2025", f"3 {month} 2025"))
    assert (str(sheet.effective_from), sheet.findings) == (start, ())


@pytest.mark.parametrize("month", ["iuni", "luni"])
def test_a_month_that_reads_as_a_unit_is_raised(month):
    text = TEXT.replace(", incepand cu 03.02.2025", "") + f"\nParametrii intra in vigoare la 3 {month} 2025."
    assert "effective_from" in doubted(scanned(text))


def test_a_name_that_resembles_the_vocabulary_is_left_alone():
    sheet = scanned(TEXT.replace("Alfa Broker", "Marker Bani Trade").replace("Beta", "Mediana"))
    assert (sheet.participant, sheet.issuer, sheet.findings) == ("SSIF Marker Bani Trade", "Mediana", ())


@pytest.mark.parametrize(
    ("text", "field"),
    [
        (ISSUER_MAKER.replace("Emitentului", "Enitentulni"), "role"),
        (TEXT.replace("actiunile emise de", "aetinnile emitentului"), "issuer"),
        (TEXT.replace(", incepand cu 03.02.2025", "") + "\nThe activity bagins on October 30, 2019.", "effective_from"),
        (TEXT + "Nurnaul minim de instrumente financiare\t2", "min_instruments"),
        (TEXT + "\nOferta se reface in cel mult 30 da secunde.", "max_requote_time"),
        (TEXT + "\nNu se aplica: numaul maxim de sedinte.", "max_absent_sessions"),
    ],
)
def test_what_a_garbled_word_may_hide_is_raised(text, field):
    assert field in doubted(scanned(text))


def test_a_garbled_word_gives_no_value():
    sheet = scanned(ISSUER_MAKER.replace("Emitentului", "Enitentulni"))
    assert (sheet.role, "role" in doubted(sheet)) == ("market_maker", True)


def test_a_firm_whose_part_is_lost_is_raised():
    sheet = scanned(TEXT.replace("efectuata de SSIF Alfa Broker", "").replace("BTA)", "BTA), xqzzv Alfa Capital"))
    assert "participant" in doubted(sheet)


@pytest.mark.parametrize("symbols", ["BTA1, BTA2 ai BTA3", "BTA1, NWQR'TTL22", "BTA1, NWFCQTL 19, BTA3"])
def test_a_list_of_symbols_that_is_cut_short_or_split_is_raised(symbols):
    assert named(scanned(TEXT.replace("(simbol: BTA)", f"cu simbolurile {symbols}"))) == {"symbols"}


def test_a_symbol_split_in_a_table_is_raised():
    rows = "Simbol\tVolum minim\tSpread maxim\tPrezenta minima\nAB'C22\t500\t2%\t80%\nXYZ\t100\t1%\t70%"
    assert "symbols" in doubted(scanned(f"{TITLE.partition(' (')[0]}\n\n{rows}"))


def test_a_parameter_that_ran_into_another_row_is_raised():
    assert "min_term" in doubted(scanned(TEXT.replace("2%", "2%; one month minimum term")))


@pytest.mark.parametrize("role", ["Market Maker al. Emitentului", "Market Maker al Emit entului"])
def test_a_speck_or_a_break_in_a_phrase_is_mended(role):
    sheet = scanned(TEXT.replace("Market Maker", role))
    assert (sheet.role, sheet.findings) == ("issuer_market_maker", ())


@pytest.mark.parametrize(
    ("text", "field"),
    [
        (ISSUER_MAKER.replace("Market Maker", "Market, Maker"), "role"),
        (ISSUER_MAKER.replace(" al ", " a l "), "role"),
        (TEXT.replace("incepand cu", "incepand. cu"), "effective_from"),
        (TEXT + "\nParticipantul poate lipsi cel mult patru, sedinte pe luna.", "max_absent_sessions"),
    ],
)
def test_a_likely_speck_or_break_is_raised(text, field):
    assert field in doubted(scanned(text))


BY_MATURITY = "\nUn spread de cel mult 2 % pentru prima scadenta {} % pentru a doua scadenta."
FUTURES = TEXT.replace(TITLE, "Market Maker pentru Gold Futures").replace("Spread maxim\t2%\n", "")


def test_a_figure_is_parted_from_the_word_before():
    sheet = scanned(FUTURES + BY_MATURITY.format("și2,5"))
    assert [str(each.max_spread.value) for each in sheet.obligations] == ["2", "2.5"]


def test_a_spoilt_figure_does_not_leave_its_maturity_to_another():
    assert "max_spread" in doubted(scanned(FUTURES + BY_MATURITY.format("x2,5")))


def test_digits_that_lost_their_comma_are_raised():
    assert named(scanned(TEXT.replace("Spread maxim\t2%\n", "") + "\nA maximum spread of 1 8 % applies.")) == {
        "max_spread"
    }


def test_last_years_news_does_not_take_the_line_before_with_it():
    notes = "\nNu se aplica: intervalul maxim pentru reactualizarea cotatiilor ferme de cumparare si de vanzare"
    sheet = scanned(TEXT + notes + "\nAnul trecut, rulajul a crescut cu 18%.")
    assert sheet.obligations[0].max_requote_time.state == "not_applicable"


def test_a_name_whose_first_word_lost_its_initial_is_raised():
    assert "issuer" in doubted(scanned(TEXT.replace("emise de Beta", "societatii esatoria Mures S.A.")))


def test_a_name_one_slip_from_a_known_word_is_not_lost():
    sheet = scanned(TEXT.replace("emise de Beta", "societatii Mures"))
    assert sheet.issuer == "Mures" or "issuer" in doubted(sheet)


def test_a_column_title_is_no_symbol():
    sheet = scanned(TEXT.replace(" (simbol: BTA)", "").replace("Volum minim", "NAME\tLevel\nVolum minim"))
    assert sheet.obligations[0].symbols == ()


def test_a_much_garbled_scan_does_not_vouch_for_what_it_lacks():
    sheet = scanned(TEXT + "\nOferta ferma xq xq xq xq xq xq xq", word="xq", unsure=True, every=True)
    assert doubted(sheet) >= {"min_term", "ask_waiver_below"}


def test_a_comma_before_a_new_sentence_is_a_full_stop():
    notes = "\nThe firm may miss at most 3 sessions a month,\nNo sell order is required if the holding falls below 100."
    sheet = scanned(TEXT + notes)
    assert (figures(sheet)["max_absent_sessions"], sheet.obligations[0].ask_waiver_below.value) == ("3 a month", 100)


CIRCULAR = """\
SSIF Alfa Broker devine Market Maker al Emitentului pentru actiunile emise de Beta (simbol: BTA),
incepand cu 3 iunie 2025.
Obligatiile sunt: un volum minim de 500 de actiuni; un spread maxim de 2%; prezenta in piata de minimum 80% din sedinta;
inregistrarea pentru un numar minim de 2 instrumente; cel mult trei sedinte pe luna fara oferte ferme;
reactualizarea ofertei in cel mult 30 de secunde; detinerea calitatii pentru cel putin 6 luni.
"""
MEANT = {
    "role": "issuer_market_maker", "instrument_type": "share", "participant": "SSIF Alfa Broker", "issuer": "Beta",
    "effective_from": "2025-06-03", "symbols": "BTA", "min_volume": "500", "max_spread": "2", "min_presence": "80",
    "min_instruments": "2", "max_absent_sessions": "3", "max_requote_time": "30", "min_term": "6",
}  # fmt: skip


def said(sheet):
    (obligation,) = sheet.obligations
    values = {name: parameter.value for name, parameter in obligation.parameters.items()}
    return dict(sheet) | values | {"symbols": ",".join(obligation.symbols)}


@pytest.mark.parametrize(("printed", "read"), [("i", "l"), ("e", "c"), ("a", "o"), ("m", "rn"), ("t", "f"), ("r", "")])
def test_no_single_slip_outside_a_name_goes_wrong_in_silence(printed, read):
    assert scanned(CIRCULAR).findings == ()
    names = {index for name in re.finditer("Alfa Broker|Beta", CIRCULAR) for index in range(*name.span())}
    for place in (found.start() for found in re.finditer(printed, CIRCULAR) if found.start() not in names):
        text = CIRCULAR[:place] + read + CIRCULAR[place + 1 :]
        sheet = scanned(text)
        values = said(sheet)
        assert {field for field, value in MEANT.items() if str(values[field]) != value} <= doubted(sheet), text
