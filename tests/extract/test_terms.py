"""Terms beyond fixed figures, from notes, cells, footnotes and tables of their own."""

import pytest

from bvbschemas import wording
from reading import TITLE, USUAL, doubted, figures, read, table

DATED = f"{TITLE}, incepand cu 03.02.2027"


def terms(sheet, number=1):
    assert sheet.findings == ()
    return wording.terms(sheet.obligations[number - 1])


@pytest.mark.parametrize(
    ("note", "term"),
    [
        ("Cotatiile sunt datorate intre orele 10.30 si 16.00.", "quotes are owed from 10:30 to 16:00"),
        ("Quoting starts at 11:00 and ends at 4:30 pm.", "quotes are owed from 11:00 to 16:30"),
        (
            "In afara intervalului 11:00 - 17:00, firma nu are obligatia de a cota.",
            "quotes are owed from 11:00 to 17:00",
        ),
        ("Pana la ora 10:45, spread-ul maxim este de 3,5%.", "until 10:45: maximum spread 3.5%"),
        (
            "Intre 2 si 13 august 2027, volumul minim se injumatateste.",
            "from 2027-08-02 until 2027-08-13: minimum volume 250 per order",
        ),
        ("During February 2028 the minimum presence is 60%.", "from 2028-02-01 until 2028-02-29: minimum presence 60%"),
        ("Dupa 30.06.2027, spread-ul maxim este de 1,5%.", "from 2027-07-01: maximum spread 1.5%"),
        ("The spread may be 1.5 times wider in a stressed market.", "in a stressed market: maximum spread 3%"),
        (
            "Volumul minim scade cu 40%, iar spread-ul se tripleaza in conditii de piata tensionata.",
            "in a stressed market: minimum volume 300 per order, maximum spread 6%",
        ),
        (
            "Pentru preturi sub 50 de bani, limita este de 0,01 lei.",
            "while the bid is below 0.5: maximum spread 0.01 RON",
        ),
        (
            "While the bid is RON 40 or more, the spread is 80 basis points.",
            "while the bid is at least 40: maximum spread 0.8%",
        ),
    ],
)
def test_a_note_gives_a_term(note, term):
    sheet = table(more=f"\n{note}", title=DATED)
    assert (terms(sheet), figures(sheet), sheet.schema_version) == ([term], USUAL, 2)


@pytest.mark.parametrize(
    ("cells", "changed"),
    [
        ({"volume": "20.000 lei"}, {"min_volume": "20000 RON per order"}),
        ({"volume": "500¹", "more": "\n¹ Cifra este o valoare in euro."}, {"min_volume": "500 EUR per order"}),
        ({"spread": "2% of the ask price"}, {"max_spread": "2% of the ask"}),
        ({"more": "\nSpread = (Ask - Bid) / ((Ask + Bid) / 2) * 100"}, {"max_spread": "2% of the mid price"}),
        ({"more": "\nSpread = 200 * (Ask - Bid) / (Ask + Bid)"}, {"max_spread": "2% of the mid price"}),
        ({"presence": "80% pe sedinta si 90% pe luna"}, {"min_monthly_presence": "90%"}),
    ],
)
def test_what_a_figure_measures(cells, changed):
    sheet = table(**cells)
    assert (figures(sheet), sheet.findings, sheet.schema_version) == (USUAL | changed, (), 2)


def test_a_footnote_makes_the_presence_monthly():
    sheet = table(presence="80%*", more="\n* Se calculeaza pe intreaga luna, nu pe fiecare sedinta.")
    assert (figures(sheet).get("min_presence"), figures(sheet)["min_monthly_presence"], sheet.findings) == (
        None,
        "80%",
        (),
    )


def test_the_hours_of_the_whole_session_set_none():
    sheet = table(more="\nPrezenta se masoara in Piata Continua (10:00 - 17:45).")
    assert (terms(sheet), sheet.schema_version) == ([], 1)


@pytest.mark.parametrize(
    "note",
    [
        "Parametrii sunt valabili pana la 30.06.2027.",
        "The last day of quoting is 30 June 2027.",
        "Obligatiile inceteaza incepand cu 01.07.2027.",
        "These terms apply until the end of June 2027.",
    ],
)
def test_a_last_day(note):
    sheet = table(more=f"\n{note}", title=DATED)
    assert (sheet.kind, str(sheet.effective_from), str(sheet.effective_until)) == (
        "parameters",
        "2027-02-03",
        "2027-06-30",
    )
    assert sheet.findings == ()


@pytest.mark.parametrize(
    ("spread", "usual", "term"),
    [
        ("3% pana la 31.03.2027; 2% incepand cu 01.04.2027", "2%", "until 2027-03-31: maximum spread 3%"),
        ("3% until 31 March 2027, then 2%", "2%", "until 2027-03-31: maximum spread 3%"),
        ("2% (4% in piata tensionata)", "2%", "in a stressed market: maximum spread 4%"),
        ("4% intre 10:00 si 11:00, 2% in rest", "2%", "from 10:00 to 11:00: maximum spread 4%"),
        ("pret sub 1 leu: 5%; pret de cel putin 1 leu: 2%", "2%", "while the bid is below 1: maximum spread 5%"),
    ],
)
def test_a_cell_with_several_figures(spread, usual, term):
    sheet = table(spread=spread, title=DATED)
    assert (terms(sheet), figures(sheet)["max_spread"]) == ([term], usual)


def test_columns_for_a_normal_and_a_stressed_market():
    rows = "Volum minim\t500\t200\nSpread maxim\t2%\t5%\nPrezenta minima\t80%\t80%"
    sheet = read(f"{DATED}\n\nParametru\tConditii normale\tPiata tensionata\n{rows}")
    assert (terms(sheet), figures(sheet)) == (
        ["in a stressed market: minimum volume 200 per order, maximum spread 5%"],
        USUAL,
    )


@pytest.mark.parametrize(
    ("head", "rows", "varied"),
    [
        (
            "Pret de cumparare",
            "sub 1 leu\t6%\nde la 1 leu pana la 10 lei inclusiv\t3%\npeste 10 lei\t2%",
            [
                "while the bid is below 1: maximum spread 6%",
                "while the bid is at least 1 and at most 10: maximum spread 3%",
            ],
        ),
        ("Interval orar", "10:00 - 10:30\t4%\n10:30 - 17:45\t2%", ["from 10:00 to 10:30: maximum spread 4%"]),
    ],
)
def test_a_table_of_conditions(head, rows, varied):
    sheet = table(spread="conform tabelului de mai jos", more=f"\n{head}\tSpread maxim\n{rows}")
    assert (terms(sheet), figures(sheet)) == (varied, USUAL)


def test_a_footnote_on_one_symbol_holds_for_it_alone():
    rows = "Simbol\tVolum minim\tSpread maxim\tPrezenta minima\nAAA\t500\t2%¹\t80%\nBBB\t700\t3%\t80%"
    sheet = read(f"Parametri Market Maker\n\n{rows}\n\n¹ 4% pana la 31.03.2027.")
    assert (terms(sheet, 1), terms(sheet, 2)) == (["until 2027-03-31: maximum spread 4%"], [])


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        ({"spread": "3% pana la 31.03.2027"}, "max_spread"),
        ({"spread": "5% pentru preturi sub 1 leu; 2% pentru preturi peste 1 leu"}, "max_spread"),
        (
            {"more": "\nIntre 10:00 si 12:00 spread-ul este de 4%. Intre 11:00 si 13:00 spread-ul este de 3%."},
            "max_spread",
        ),
        ({"more": "\nIn piata tensionata, prezenta minima este de 50%."}, "min_presence"),
        ({"more": "\nPentru preturi sub 1 leu, volumul minim este de 9.000 de actiuni."}, "min_volume"),
        ({"more": "\nOn 5 March 2027 the maximum spread is 4%."}, "max_spread"),
        ({"more": "\nSpread-ul maxim se majoreaza cu 1% in piata tensionata."}, "max_spread"),
        ({"more": "\nDupa ora 14:00, volumul minim este de 500 de actiuni."}, "variants"),
        ({"more": "\nIn conditii normale de piata, spread-ul maxim este de 2%."}, "max_spread"),
        ({"more": "\nSpread = (Ask - Bid) * Bid * 100"}, "max_spread"),
        ({"more": "\nSpread-ul maxim se dubleaza."}, "max_spread"),
        ({"spread": "2%¹", "more": "\n¹ Valabil pana la 30.06.2027."}, "max_spread"),
        ({"volume": "500 de actiuni¹", "more": "\n¹ Cifra reprezinta contravaloarea in lei."}, "min_volume"),
        ({"presence": "80% din sedintele lunii"}, "min_presence"),
        ({"spread": "3 pasi de pret"}, "max_spread"),
    ],
)
def test_a_term_that_is_only_partly_understood_stays_a_finding(cells, field):
    assert field in doubted(table(**cells, title=DATED))


def test_a_last_day_in_the_last_row_is_not_run_into_the_notes():
    sheet = table(more="Last day of application\t30.06.2027\n\nwhere:\n\nEach order must be for at least 500 shares.")
    assert (str(sheet.effective_until), terms(sheet)) == ("2027-06-30", [])
