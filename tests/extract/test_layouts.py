import pytest

from bvbextract.pipeline import sheets_in
from reading import TITLE, USUAL, doubted, doubts, figures, read, table

LAYOUTS = {
    "markdown": """
        | Denumire | Valoare |
        |---|---|
        | **Spread maxim**<sup>2</sup> | 2% |
        | Volum minim<br>pe ordin | 500 |
        | Perioada minima de cotare | 80% |""",
    "colons": """
        Volum minim: 500 actiuni
        Spread maxim: 2%
        Prezenta minima: 80% din sedinta""",
    "semicolons": """
        Volum minim;500
        Spread maxim;2%
        Prezenta minima;80%""",
    "bullets": """
        - volum minim - 500;
        - spread maxim - 2%;
        - perioada minima de cotare - 80%.""",
    "dot leaders": """
        a) Volum minim ............ 500
        b) Spread maxim ........... 2%
        c) Prezenta minima ........ 80%""",
    "value inside its label": """
        1 Volum minim corespunzator ofertei ferme de 500
        cumparare si de vanzare
        2 Spread maxim dintre preturile de cumparare si de 2%
        vanzare afisate de Market Maker
        3 Perioada de timp minima pentru 80% din sedinta de
        mentinerea in piata a ofertei tranzactionare""",
    "labels then values": """
        Denumire
        Volum minim1 corespunzator ofertei ferme2
        Spread maxim3 dintre preturile afisate
        Perioada de timp minima4 pentru mentinerea in piata a ofertei
        Nivel
        500
        2%
        80%""",
    "labels then values on one line": """
        Volum minim corespunzator ofertei ferme
        Spread maxim dintre preturile afisate
        Perioada de timp minima pentru mentinerea in piata a ofertei
        500 2% 80%""",
    "a cell to a line": """
        1.
        Volum minim
        500
        2.
        Spread maxim
        2%
        3.
        Prezenta minima
        80%""",
    "marks set apart": """
        Volum minim 1 corespunzator ofertei ferme 500
        Spread maxim 2 dintre preturile afisate 2%
        Perioada de timp minima 3 pentru mentinerea in piata 80%""",
    "all on one line": """
        Denumire Nivel Volum minim1 corespunzator ofertei ferme2 500 Spread maxim3 dintre preturi 2% """
    "Perioada de timp minima4 pentru mentinerea in piata 80% Nota1: Volumul minim se aplica fiecarui ordin.",
    "capitals": """
        VOLUM MINIM CORESPUNZATOR OFERTEI FERME DE    500
        CUMPARARE SI DE VANZARE
        SPREAD MAXIM DINTRE PRETURILE DE CUMPARARE    2%
        SI DE VANZARE
        PERIOADA MINIMA DE COTARE                     80%""",
    "units in labels": """
        Volum minim (nr. actiuni)\t500
        Spread maxim (%)\t2
        Perioada minima de cotare (% din sedinta)\t80""",
    "units in a column": """
        Parametru\tUM\tValoare
        Volum minim\tactiuni\t500
        Spread maxim\t%\t2
        Perioada minima de cotare\t%\t80""",
    "both languages": """
        Volum minim / Minimum volume\t500
        Spread maxim / Maximum spread\t2%
        Perioada minima de cotare / Minimum quoting period\t80%""",
    "a footer in a row": """
        Volum minim\t500
        Spread maxim dintre preturile de
        Registrul Comertului: J40/1/2005   Capital Social: 80.000.000 lei
        Pagina 1 din 2\f
        cumparare si de vanzare\t2%
        Prezenta minima\t80%""",
    "one row of columns": """
        Volum minim\tSpread maxim\tPrezenta minima
        500\t2%\t80%""",
    "particulars in the table": """
        Simbol\tBTA
        Cod ISIN\tROBETAACNOR3
        Volum minim\t500
        Spread maxim\t2%
        Prezenta minima\t80%""",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_one_sheet_in_many_layouts(name):
    sheet = read(f"        {TITLE}\n{LAYOUTS[name]}")
    assert (figures(sheet), sheet.findings) == (USUAL, ())
    assert (sheet.participant, sheet.issuer, sheet.obligations[0].symbols) == ("SSIF Alfa Broker", "Beta", ("BTA",))


PER_SYMBOL = {
    "tabs": """
        Spread maxim (%)\tSimbol\tPrezenta minima (%)\tVolum minim
        1,5\tAAA\t80\t5.000
        2\tBBB\t75\t300""",
    "flattened": """
        Nr. Simbol Volum minim (actiuni) Spread maxim (%) Perioada minima de cotare (% din sedinta)
        1 AAA 5.000 1,5 80
        2 BBB 300 2 75""",
    "wrapped titles": """
        Simbol    Emitent       Volum      Spread     Prezenta
                                minim      maxim      minima
        AAA       Alfa S.A.     5.000      1,5%       80%
        BBB       Beta S.A.     300        2%         75%""",
    "a cell to a line": """
        Simbol
        Volum minim
        Spread maxim
        Prezenta minima
        AAA
        5.000
        1,5%
        80%
        BBB
        300
        2%
        75%""",
    "transposed": """
        Parametru\tAAA\tBBB
        Volum minim\t5.000\t300
        Spread maxim\t1,5%\t2%
        Prezenta minima\t80%\t75%""",
    "a symbol beside each group": """
        AAA\tactiuni\tVolum minim\t5.000
        \t\tSpread maxim\t1,5%
        \t\tPrezenta minima\t80%
        BBB\tactiuni\tVolum minim\t300
        \t\tSpread maxim\t2%
        \t\tPrezenta minima\t75%""",
    "a table for each": """
        Simbol: AAA
        Volum minim\t5.000
        Spread maxim\t1,5%
        Prezenta minima\t80%

        Simbol: BBB
        Volum minim\t300
        Spread maxim\t2%
        Prezenta minima\t75%""",
    "symbols in the values": """
        Simboluri: AAA, BBB
        Volum minim\t5.000 pentru AAA; 300 pentru BBB
        Spread maxim\tAAA: 1,5% BBB: 2%
        Prezenta minima\t80% (AAA), 75% (BBB)""",
}


@pytest.mark.parametrize("name", PER_SYMBOL)
def test_figures_for_each_symbol(name):
    sheet = read(
        f"        Parametrii activitatii de Market Maker efectuata de SSIF Alfa pentru actiuni\n{PER_SYMBOL[name]}"
    )
    assert sheet.findings == ()
    assert [obligation.symbols for obligation in sheet.obligations] == [("AAA",), ("BBB",)]
    assert figures(sheet, 1) == {"min_volume": "5000 per order", "max_spread": "1.5%", "min_presence": "80%"}
    assert figures(sheet, 2) == {"min_volume": "300 per order", "max_spread": "2%", "min_presence": "75%"}


@pytest.mark.parametrize(
    "spread",
    [
        "Spread maxim\t0,2% pentru prima scadenta 1% pentru a doua scadenta",
        "Spread maxim\tscadenta 1: 0,2%; scadenta 2: 1%",
        "Spread maxim\t1% for the second maturity, 0.2% for the nearest maturity",
        "Spread maxim pentru prima scadenta\t0,2%\nSpread maxim pentru a doua scadenta\t1%",
        "Spread maxim\n- prima scadenta\t0,2%\n- a doua scadenta\t1%",
    ],
)
def test_a_spread_for_each_maturity(spread):
    sheet = read(f"Market Maker, contractul Gold Futures\n\nVolum minim\t10\n{spread}\nPrezenta minima\t70%")
    assert sheet.findings == ()
    assert [(o.product, o.maturity, str(o.max_spread.value)) for o in sheet.obligations] == [
        ("Gold Futures", 1, "0.2"),
        ("Gold Futures", 2, "1"),
    ]


@pytest.mark.parametrize(
    "row",
    [
        "Expunere neta maxima\t25.000 lei",
        "Expunere neta maxima 25.000",
        "Tipul ordinelor admise\tnumai limita",
        "4. Garantie 300",
    ],
)
@pytest.mark.parametrize("place", [0, 1, 3])
def test_an_unknown_row_is_quoted_wherever_it_stands(row, place):
    rows = ["Volum minim\t500", "Spread maxim\t2%", "Prezenta minima\t80%"]
    rows.insert(place, row)
    sheet = read("\n".join([TITLE, "", "Denumire\tValoare", *rows]))
    assert (figures(sheet), doubts(sheet)) == (USUAL, {("not_understood", "row_1")})
    assert row.split()[1] in sheet.findings[0].message


def test_an_unknown_row_names_the_parameter_that_its_unit_suggests():
    sheet = read(
        f"{TITLE}\n\nVolum minim\t500\nSpread maxim\t2%\nPrezenta minima\t80%\nRagaz dupa executie\t30 secunde"
    )
    assert doubted(sheet) == {"row_1", "max_requote_time"}


def test_a_row_with_a_cell_missing_is_not_shifted():
    sheet = read(
        f"{TITLE}\n\nSimbol\tVolum minim\tSpread maxim (%)\tPrezenta minima (%)\nBTA\t500\t2\t80\nBBB\t\t3\t70"
    )
    assert figures(sheet) == USUAL
    assert "BBB" in sheet.findings[0].message


def test_values_that_do_not_pair_with_their_labels_are_not_guessed():
    sheet = read(f"{TITLE}\n\nVolum minim\nSpread maxim\nPrezenta minima\n500\n80%")
    assert doubted(sheet) == set(USUAL)


def test_a_mark_before_a_figure_is_not_taken_for_thousands():
    sheet = read(f"{TITLE}\n\nVolum minim 1 al ofertei ferme 2 500\nSpread maxim 3 afisat 2%\nPrezenta minima 80%")
    assert [(finding.field, finding.candidates) for finding in sheet.findings] == [("min_volume", ("2500", "500"))]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1250", "iso8859-2", "cp852"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_usual_encoding(encoding, newline):
    text = f"{TITLE}\n\nCantitatea minimă\t500 acţiuni\nSpread maxim\t2%\nPrezenţa minimă în piaţă\t80% din şedinţă"
    (sheet,) = sheets_in(text.replace("\n", newline).encode(encoding), "sheet.txt")
    assert (figures(sheet), sheet.findings) == (USUAL, ())
    assert sheet.obligations[0].max_spread.evidence[0].line == 4


@pytest.mark.parametrize(
    ("row", "field", "value"),
    [
        ("Time allowed to replace an executed quote\t90 seconds", "max_requote_time", "90 s"),
        ("Termenul de reinnoire a cotatiilor: cel mult trei minute", "max_requote_time", "180 s"),
        ("Sedinte fara cotatii admise pe luna: maximum doua", "max_absent_sessions", "2 a month"),
        ("Minimum number of instruments in the two instruments\nregistration", "min_instruments", "2"),
        ("Series open for Market Maker registration\tthe nearest four maturities", "eligible_series", "4"),
    ],
)
def test_a_row_is_known_by_its_cue_and_unit(row, field, value):
    sheet = read(f"{TITLE}\n\nVolum minim\t500\nSpread maxim\t2%\n{row}\nPrezenta minima\t80%")
    assert (figures(sheet), sheet.findings) == (USUAL | {field: value}, ())


@pytest.mark.parametrize(
    ("row", "fields"),
    [
        ("Penalizare pentru depasirea spread-ului\t5%", {"row_1"}),
        ("Timp maxim de raspuns la o cerere de cotatie\t30 secunde", {"max_requote_time"}),
        ("Acoperire\t3 scadente", {"row_1", "min_series", "eligible_series"}),
        ("Lansarea programului\t26.01.2026", {"row_1", "effective_from"}),
        ("Data\t26.01.2026", {"effective_from"}),
    ],
)
def test_a_row_that_only_resembles_a_parameter_goes_to_review(row, fields):
    sheet = read(f"{TITLE}\n\nVolum minim\t500\nSpread maxim\t2%\n{row}\nPrezenta minima\t80%")
    assert doubted(sheet) - {"max_spread"} == fields
    assert figures(sheet).items() >= USUAL.items()


def test_a_last_row_set_apart_is_not_lost():
    sheet = read(f"{TITLE}\n\nVolum minim 500\nSpread maxim 2%\nPrezenta minima 80%\n\nRulaj lunar minim 400")
    assert (figures(sheet), doubted(sheet)) == (USUAL, {"note_1"})


@pytest.mark.parametrize("symbol", ["III", "2P", "M"])
def test_whatever_is_called_the_symbol_is_one(symbol):
    letterhead = "Florilor 47, Bucuresti, CIF RO4859341\n\n"
    sheet = read(
        letterhead + TITLE.replace("BTA", symbol) + "\n\nVolum minim\t5\nSpread maxim\t2%\nPrezenta minima\t80%"
    )
    assert (sheet.obligations[0].symbols, sheet.findings) == ((symbol,), ())


@pytest.mark.parametrize(
    "body",
    [
        "| 500 | Minimal volume |\n| 2% | Maximal spread |\n| 80% | Minimal presence |",
        "Simbol;Spread maxim (%);Free-float;Prezenta minima (%);Volum minim\nBTA;2;41%;80;500",
        '<table><tr><td colspan="1">Volum minim</td><td>500</td></tr><tr><td>Spread maxim</td><td>2%</td></tr>'
        "<tr><td>Prezenta minima</td><td>80%</td></tr></table>",
        "Volum minim ...... 500\nSpread maxim ..... 2%\nPrezenta minima .. 80%",
        "1. Volum minim 500 2. Spread maxim 2% 3. Prezenta minima 80%\nTel. 021 000 00 00",
        "Minimum presence\nMinimum volume\nMaximum spread\nLEVEL\nminimum 80% of the session\n500 shares\n2%",
    ],
)
def test_tables_as_other_tools_leave_them(body):
    sheet = read(f"{TITLE}\n\n{body}")
    assert (figures(sheet), sheet.findings) == (USUAL, ())


@pytest.mark.parametrize("firm", ["Moravia Brokers a.s.", "Pannonia Securities Zrt."])
def test_a_foreign_legal_form_belongs_to_the_name(firm):
    assert table(title=TITLE.replace("SSIF Alfa Broker", firm)).participant == firm


ALIGNED = f"""{TITLE}

            Volum minim                      500

            Spread maxim                     2%

            Prezenta minima                  80%

"""


def test_an_unknown_last_row_whose_value_is_centred_on_its_label_is_not_lost():
    sheet = read(f"{ALIGNED}{'':12}Rulajul lunar realizat in\n{'':45}250.000\n{'':12}cont propriu")
    assert (figures(sheet), doubted(sheet)) == (USUAL, {"row_1"})


def test_a_label_wraps_past_its_centred_value_and_the_symbol():
    rows = f"""\
{TITLE}

Symbol   Type     Description                       Required level
                  Minimum volume                    500
                  Minimum share of the trading
                                                    at least 80% of
BTA      shares   session during which quotes are
                                                    trading hours
                  displayed
                  Maximum spread                    2%
"""
    sheet = read(rows)
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_a_role_that_ends_a_wrapped_label_is_no_key():
    note = "Minimum number of financial instruments for which a Participant of the exchange may register as Issuer\n"
    sheet = table(more=f"\n{note}Market Maker: 1 financial instrument.")
    assert (figures(sheet), sheet.findings) == (USUAL | {"min_instruments": "1"}, ())


def test_labels_and_then_their_values_are_no_table_of_columns():
    labels = "Minimum presence\nMaximum number of sessions missed\nMaximum spread placed by the\nLiquidity Provider\n"
    labels += "Maximum time to refresh the quote\nMinimum volume\n"
    sheet = read(f"{TITLE}\n\n{labels}LEVEL\n80%\n5 sessions\n2%\n30 seconds\n500 shares")
    (obligation,) = sheet.obligations
    assert (obligation.max_absent_sessions.value, obligation.min_volume.value, sheet.findings) == (5, 500, ())


def test_an_unknown_first_row_whose_value_is_centred_on_its_label_is_not_lost():
    rows = f"""\
{TITLE}

Denumire                        Nivel
Valoarea garantiei depuse de
                                2.500
Participant
Volum minim                     500
Spread maxim                    2%
Prezenta minima                 80%
"""
    sheet = read(rows)
    assert (figures(sheet), ["2.500" in finding.message for finding in sheet.findings]) == (USUAL, [True])


def test_a_repeated_first_line_is_no_part_of_a_row_that_goes_on_below_it():
    head = "Public notice of the Exchange"
    sheet = read(
        f"{head}\n{TITLE}\n\nMinimum volume: 500\nMinimum presence: 80%\nMaximum spread between the quotes placed by\n"
        f"\f{head}\nthe Market Maker: 2%"
    )
    assert (figures(sheet), sheet.findings) == (USUAL, ())
