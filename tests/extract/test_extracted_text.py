"""Text as pdftotext, pdfminer and their like leave a word processor's PDF."""

import pytest

from reading import TITLE, USUAL, doubted, figures, read, table

BODIES = {
    "the rows' numbers together": """
        Volum minim pe ordin
        1.
        2.
        3.
        Spread maxim dintre preturi
        Prezenta minima in piata
        500
        2%
        80%""",
    "justified labels": """
        Volum   minim   corespunzator   ofertei   ferme
        de cumparare si de vanzare
        500
        Spread   maxim   dintre   preturile   afisate
        2%
        Perioada   de   timp   minima   pentru   mentinerea
        in piata a ofertei
        80%""",
    "one space before the value": """
        Volum minim pe fiecare sens al ofertei 500    actiuni
        Spread maxim    2%
        Prezenta minima    80%""",
    "a symbol amid the labels": """
        Simbol Tip Denumire Valoare
        Volum minim al ofertei
        Spread maxim al ofertei
        BTA    actiuni
        Prezenta minima in piata
        500
        2%
        80%""",
    "a value beside the wrong label": """
        Volum minim
        Spread maxim
        Prezenta minima 500
        2%
        80%""",
}


@pytest.mark.parametrize("name", BODIES)
def test_the_table_is_put_together_again(name):
    sheet = read(f"        {TITLE}\n{BODIES[name]}")
    assert (figures(sheet), sheet.findings) == (USUAL, ())


@pytest.mark.parametrize(
    "formula",
    [
        "Spread = [(Ask - Bid ) /\nMM MM\nBid ] * 100\nMM",
        "Spread-ul se calculeaza astfel: [(Ask -\n\nBid) / Bid] * 100",
        "Spread = (Ask - Bid) / Bid 100, la preturile proprii",
        "The spread is (Ask price - Bid price) / Bid price 100.",
    ],
)
def test_a_broken_formula_is_still_the_formula(formula):
    sheet = table(more=f"\n{formula}")
    assert (figures(sheet), sheet.findings) == (USUAL, ())
    assert sheet.obligations[0].max_spread.unit == "percent_of_bid"


@pytest.mark.parametrize(
    "body",
    [
        "Sessions without quotes per month\nMinimum volume\nMaximum spread\nMinimum presence\n"
        "Value\none session\n500\n2%\n80%",
        "Minimum volume\nMinimum presence in a\ntrading session\nMaximum spread\nSessions without quotes per month\n"
        "Value\n500\n80%\n2%\n1 session",
        "Volum minim 500\nSpread maxim 2%\nPrezenta minima 80%\nNumarul maxim de absente in o sedinta\nfiecare luna",
    ],
)
def test_an_allowance_of_one_among_jumbled_values(body):
    sheet = read(f"{TITLE}\n\n{body}")
    assert (figures(sheet), sheet.findings) == (USUAL | {"max_absent_sessions": "1 a month"}, ())


def test_office_hours_that_wrap_from_a_contact_line_are_no_quoting_hours():
    sheet = table(more="\nDetalii la telefon 021 000 11 22, intre\norele 9:00 si 17:00.")
    assert (figures(sheet), sheet.findings) == (USUAL, ())


COLUMNS = ["Simbol", "Volum minim", "Spread maxim", "Prezenta minima\n(% din sedinta)"]
ROWS = [["AAA", "5.000", "1,5%", "80"], ["BBB", "300", "2%", "75"]]


def test_a_unit_wrapped_under_its_title_is_no_column():
    sheet = read("\n".join(["Parametrii pentru Market Maker", "", *COLUMNS, *ROWS[0], *ROWS[1]]))
    assert (figures(sheet, 2), sheet.findings) == (
        {"min_volume": "300 per order", "max_spread": "2%", "min_presence": "75%"},
        (),
    )


def test_a_row_whose_symbol_is_unreadable_binds_no_other_symbol():
    rows = "AAA\t500\t2%\t80%\nb?b\t300\t3%\t70%"
    sheet = read(f"Parametrii pentru Market Maker\n\nSimbol\tVolum minim\tSpread maxim\tPrezenta minima\n{rows}")
    assert ([o.symbols for o in sheet.obligations], figures(sheet)) == ([("AAA",)], USUAL)
    assert "row_1" in doubted(sheet)


def test_values_after_all_labels_may_read_like_a_sentence():
    sheet = read(
        f"{TITLE}\n\nDenumire\nVolum minim\nSpread maxim\nPrezenta minima\nRulajul lunar minim\n\nValoare\n500\n2%\n"
        "80% din sedinta, fara intervalele in care simbolul este suspendat\n250000"
    )
    assert (figures(sheet), doubted(sheet)) == (USUAL, {"row_1"})
