"""Numbers that are no figures, and figures that stand in odd places."""

import datetime as dt

import pytest

from reading import TITLE, USUAL, doubted, figures, read, table

ABSENT = {"max_absent_sessions": "3 a month"}


@pytest.mark.parametrize(
    ("body", "more"),
    [
        (
            "1) volum minim: 500 de actiuni;\n2) spread maxim: 2 la suta;\n3) mentinerea ofertei: 80% din sedinta;\n"
            "4) sedinte in care poate sa nu afiseze oferte: maximum trei pe luna.",
            ABSENT,
        ),
        (
            "Pentru cele doua emisiuni, volumul minim este de 500 de actiuni, spread-ul maxim de 2%, iar prezenta "
            "minima de 80%. Numarul maxim de absente este de trei.",
            ABSENT,
        ),
        ("Volumul mi-\nnim este de cinci su-\nte de actiuni. Spread-ul ma-\nxim este de 2%. Prezenta minima: 80%.", {}),
        (
            "1. Minimum volume\n\n500 shares.\n\n2. Maximum spread\n\n2%.\n\n3. Minimum presence\n\n80%.\n\n"
            "4. Maximum number of sessions without quotes\n\nThree sessions.",
            ABSENT,
        ),
        (
            "Volum minim\t500\nSpread maxim\t2%\nPrezenta minima\t80%\n\n"
            "1. Spread = (Ask - Bid) / Bid\n2. Se aplica zilnic.\n"
            "Str. Morii 4, Sector 3 / Registrul Comertului: J40/1234/2004 / C.U.I.:\n17100000",
            {},
        ),
        (
            "Nr.\nParametri\nValori\n1\nVolum minim\n500\n2\nSpread maxim\n2%\n3\nNumar maxim de sedinte\n3\n4\n"
            "Prezenta minima\n80%\nSpread = [(Ask\nMM\n- Bid\nMM\n) / Bid\nMM\n] * 100",
            ABSENT,
        ),
        (
            "(i) a minimum volume of 500 shares;\n(ii) a maximum spread of 2%;\n(iii) quotes maintained for 80% of the "
            "session.\nIt may fail to quote in three sessions a month.\nSpread = (Ask - Bid) /\nBid * 100",
            ABSENT,
        ),
        ("Volum minim\tactiuni\t500\nSpread maxim\t%\t2\nPrezenta minima\t% din sedinta\t80", {}),
        (
            "+---+---+\n| Simbol | Volum minim | Spread maxim | Prezenta minima |\n+===+===+\n| BTA | 500 | 2% | 80% |"
            "\n+---+---+\nA hidden order counts only if its visible part is large enough.",
            {},
        ),
        ("Minimum volume\t500\nMaximum spread\t2%\nPresence\t80%\nMaximum sessions without quotes\tthree", ABSENT),
        (
            "Minimum volume\t500\nMaximum spread\t2%\nPresence\t80%\nMaximum sessions without quotes\tthree per month",
            ABSENT,
        ),
        (
            "Volum minim\t500\nSpread maxim\t2%\nMentinerea ofertei, minimum\t80% (optzeci la suta) din sedinta\n\n"
            "Ask minus bid, divided by the bid.",
            {},
        ),
        ("Parametru Valoare\n1.\nVolum minim\n500\n2.\nSpread maxim\n2%\n3.\nPrezenta minima\n80%", {}),
        ("Minimum volume\t500\nMaximum spread\t2%\nMinimum period for which quotes remain in the book\t80%", {}),
        (
            "| Simbol | Cupon | Volum minim | Spread maxim | Prezenta minima |\n|:--|--:|--:|:-:|--:|\n"
            "| BTA | 6,25% | 500 | 2% | 80% |",
            {},
        ),
        (
            "Volum minim\t500\n+------+\nSpread maxim\t2%\n+------+\nPrezenta minima\t80%\n\n"
            "Spread maxim = [(Ask - Bid) / Bid] * 100\n\nThe tick size is 0.01 and 7,300 shares have changed hands.",
            {},
        ),
    ],
)
def test_only_the_figures_are_read(body, more):
    sheet = read(f"{TITLE}\n\n{body}")
    assert (figures(sheet), sheet.findings) == (USUAL | more, ())


def test_a_note_is_no_row_for_ending_in_the_next_mark():
    notes = (
        "\n1\n  Oferta de vanzare se suspenda cand Emitentul detine sub 500 de actiuni.\n2\n  Se aplica oricarui ordin."
    )
    sheet = table(more=notes)
    assert (sheet.obligations[0].ask_waiver_below.value, sheet.findings) == (500, ())


@pytest.mark.parametrize(
    ("changed", "field"),
    [
        ({"more": "\nIn ziua adunarii generale, limita de mai sus se dubleaza."}, "note_1"),
        ({"more": "\nThe firm need not quote on the day of the general meeting."}, "note_1"),
        ({"more": "\nThe firm may withdraw its bid while it holds too much."}, "note_1"),
        ({"more": "\nCotatiile sunt datorate numai cat timp piata de origine este deschisa."}, "note_1"),
        ({"more": "\nPrima serie nu se coteaza in preajma expirarii."}, "note_1"),
        ({"spread": "±1%"}, "max_spread"),
        ({"spread": "+/- 1%"}, "max_spread"),
        ({"presence": "80% pana la 1 martie 2027"}, "min_presence"),
    ],
)
@pytest.mark.parametrize("between", ["\t", ": "])
def test_what_narrows_a_figure_goes_to_review(changed, field, between):
    cells = {"volume": "500", "spread": "2%", "presence": "80%", "more": ""} | changed
    rows = "Volum minim\t{volume}\nSpread maxim\t{spread}\nPrezenta minima\t{presence}\n{more}".format(**cells)
    assert field in doubted(read(f"{TITLE}\n\n" + rows.replace("\t", between)))


def test_an_unknown_last_row_is_kept_where_all_rows_stand_apart():
    rows = ["Minimum volume 500 shares", "Maximum spread 2%", "Minimum presence 80%", "Daily cap on messages 9,000"]
    assert doubted(read("\n\n".join([TITLE, *rows]))) == {"row_1"}


def test_the_exchange_is_a_symbol_in_a_column_of_them():
    sheet = by_columns("Beta Utilaje\tBTA\tSSIF Alfa Broker", "Bursa\tBVB\tSSIF Alfa Broker")
    assert ([symbol for each in sheet.obligations for symbol in each.symbols], sheet.findings) == (["BTA", "BVB"], ())


def test_each_heading_names_the_symbol_of_the_rows_under_it():
    rows = "- Volum minim: {}\n- Spread maxim: 2%\n- Prezenta minima: 80%"
    heads = ["1. Actiunile Beta Utilaje Grele S.A. (simbol: BTA)", "2. Actiunile Gama Vinuri Albe S.A. (simbol: GMV)"]
    sheet = read(f"Parametri Market Maker\n\n{heads[0]}\n{rows.format(500)}\n\n{heads[1]}\n{rows.format(700)}")
    assert [(each.symbols, each.min_volume.value) for each in sheet.obligations] == [(("BTA",), 500), (("GMV",), 700)]


@pytest.mark.parametrize(("issuer", "symbol"), [("One Tower Homes", "OTH"), ("Patru Roti", "4ROT")])
def test_a_name_or_symbol_may_start_with_a_number(issuer, symbol):
    sheet = table(title=f"Market Maker pentru actiunile emise de {issuer} (simbol: {symbol})")
    assert (sheet.issuer, sheet.obligations[0].symbols, sheet.findings) == (issuer, (symbol,), ())


@pytest.mark.parametrize(
    "title",
    [
        "Market Maker al Emitentului: Alfa Securities\nActiuni emise de Beta (simbol: BTA)",
        "Obligatiile Alfa Securities ca Market Maker pentru actiunile emise de Beta (simbol: BTA)",
        "Market Maker parameters for Alfa Securities - shares issued by Beta (symbol: BTA)",
        "Alfa Securities registered as Market Maker for the shares issued by Beta (symbol: BTA)",
    ],
)
def test_the_participant_wherever_the_title_has_it(title):
    sheet = table(title=title)
    assert (sheet.participant, sheet.issuer, sheet.findings) == ("Alfa Securities", "Beta", ())


def test_each_item_of_a_list_has_its_own_maturity():
    spreads = "- 0,4% - spread maxim pentru prima scadenta;\n- 0,6% - spread maxim pentru a doua scadenta;"
    sheet = read(f"Market Maker pentru Zinc Futures:\n{spreads}\n- volum minim de 5 contracte;\n- 70% din sedinta.")
    assert ([figures(sheet, n)["max_spread"] for n in (1, 2)], sheet.findings) == (["0.4%", "0.6%"], ())


def by_columns(*rows):
    head = "Emitent\tSimbol\tParticipant\tVolum minim\tSpread maxim\tPrezenta minima"
    return read("\n".join(["Parametri Market Maker\n", head, *(f"{row}\t500\t2%\t80%" for row in rows)]))


def test_firms_may_have_columns_of_their_own():
    sheet = by_columns("Beta Utilaje\tBTA\tSSIF Alfa Broker")
    assert (sheet.participant, sheet.issuer, sheet.findings) == ("SSIF Alfa Broker", "Beta Utilaje", ())
    sheet = by_columns("Beta Utilaje\tBTA\tSSIF Alfa Broker", "Gama Vinuri\tGMV\tSSIF Alfa Broker")
    assert (sheet.participant, sheet.issuer, sheet.findings) == ("SSIF Alfa Broker", None, ())


@pytest.mark.parametrize(
    ("title", "participant"),
    [
        ("SSIF Alfa Futures devine Market Maker pentru contractul Zinc Futures.", "SSIF Alfa Futures"),
        ("Market Maker activity performed by Alfa Bank plc for Zinc Futures", "Alfa Bank plc"),
        ("Parametri aplicabili Market Makerilor\nCONTRACTUL ZINC FUTURES", None),
    ],
)
def test_a_firm_and_a_product_are_told_apart(title, participant):
    sheet = table(title=title)
    assert (sheet.participant, sheet.obligations[0].product) == (participant, "Zinc Futures")


@pytest.mark.parametrize(
    "start",
    [
        "Prima zi de aplicare: 2 martie 2027",
        "Data de inceput\t02.03.2027",
        "Activitatea va putea sa inceapa la 02.03.2027.",
    ],
)
def test_more_ways_to_start(start):
    sheet = table(title=f"{TITLE}\n{start}")
    assert (sheet.effective_from, sheet.findings) == (dt.date(2027, 3, 2), ())


@pytest.mark.parametrize("unit", ["obligatiuni", "actiuni", "certificate"])
def test_a_small_volume_before_its_label_is_no_row_number(unit):
    sheet = read(
        f"{TITLE}\n\nObligatiile asumate sunt:\n- un spread de cel mult 2%;\n- prezenta de minimum 80% din sedinta;\n"
        f"- 10 {unit} volum minim al ofertei ferme.\nNu se aplica:\n- perioada minima de detinere a calitatii\n"
        "- perioada de timp maxima pana la reactualizarea ofertei ferme\n"
    )
    (obligation,) = sheet.obligations
    assert (obligation.min_volume.value, obligation.min_term.state, sheet.findings) == (10, "not_applicable", ())


@pytest.mark.parametrize("written", ["March 19,2027", "March 19.2027", "March 19th,2027"])
def test_a_date_needs_no_space_before_its_year(written):
    sheet = table(more=f"\nThese parameters come into force on {written}.")
    assert (sheet.effective_from, sheet.findings) == (dt.date(2027, 3, 19), ())
