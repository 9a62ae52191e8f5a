import pytest

from bvbschemas import InputError
from reading import TITLE, USUAL, doubted, doubts, figures, read, table


@pytest.mark.parametrize(
    "note",
    [
        "Nota 1: Volumul minim se aplica fiecarui ordin, respectiv 500 instrumente la cumparare si 500 la vanzare.",
        "Fiecare dintre cele 2 ordine trebuie sa aiba cel putin 500 de actiuni.",
        "Spread maxim = [(AskMM - BidMM) / BidMM] * 100",
        "Spread = (Pret vanzare - Pret cumparare) / Pret cumparare x 100",
        "Spread maxim = $\\frac{Ask_{MM} - Bid_{MM}}{Bid_{MM}} \\times 100$",
        "Spread = (Ask / Bid - 1) * 100",
        "The spread is (Ask - Bid) / Bid, as a percentage.",
        "Obligatiile nu se aplica pe durata suspendarii simbolului.",
        "Prezenta fisa a fost intocmita conform art. 12 alin. (3) din Cartea I, Titlul IV, in 2 exemplare.",
        "Prezenta decizie se publica pe site in termen de 3 zile.",
        "Comisionul de tranzactionare este redus cu 50% in sedintele in care parametrii sunt respectati.",
        "Volumele ordinelor nu se cumuleaza.",
        "Director General,\nIon Exemplu",
    ],
)
def test_an_ordinary_note_goes_through(note):
    sheet = table(more=f"\n{note}")
    assert (figures(sheet), sheet.findings) == (USUAL, ())


@pytest.mark.parametrize(
    ("note", "doubt"),
    [
        ("Volumul minim se aplica fiecarui ordin, respectiv 1.000 instrumente.", ("conflict", "min_volume")),
        ("Each order must be for at least 600 shares.", ("conflict", "min_volume")),
        ("Oferta se mentine cel putin 85% din sedinta.", ("conflict", "min_presence")),
        ("Spread maxim = Ask - Bid", ("conflict", "max_spread")),
        ("Urmatorii parametri nu se aplica:\n- spread maxim", ("conflict", "max_spread")),
        ("Spread = (Ask - Bid) / Bid * 10000", ("not_understood", "max_spread")),
        ("Spread = (Pv - Pc) / Pref * 100", ("not_understood", "max_spread")),
        ("Spread-ul se raporteaza la pretul mediu.", ("not_understood", "max_spread")),
        ("In zilele cu volatilitate ridicata spread-ul maxim se dubleaza.", ("not_understood", "max_spread")),
        ("Spread-ul maxim nu se aplica in primele 15 minute.", ("not_understood", "note_1")),
        ("Volumul minim poate fi atins prin insumarea mai multor ordine.", ("not_understood", "min_volume")),
        ("Prezenta minima se calculeaza ca medie lunara.", ("not_understood", "min_presence")),
        ("Obligatiile de cotare nu se aplica in zilele de vineri.", ("not_understood", "note_1")),
        ("Obligatia de cotare se suspenda cand pretul variaza cu peste 10%.", ("not_understood", "note_1")),
        ("Obligatia de a afisa oferta de vanzare se suspenda la epuizarea stocului.", ("not_understood", "note_1")),
        (
            "Oferta de cumparare se suspenda cand Emitentul detine mai mult de 900 instrumente.",
            ("not_understood", "ask_waiver_below"),
        ),
    ],
)
def test_a_note_that_changes_the_meaning_is_raised(note, doubt):
    assert doubt in doubts(table(more=f"\n{note}"))


def test_a_conflict_keeps_the_figure_of_the_table():
    sheet = table(more="\nNota: Volumul minim este de 1.000 instrumente.")
    assert (figures(sheet), sheet.findings[0].candidates) == (USUAL, ("500", "1000"))


def test_the_formula_gives_a_bare_spread_its_unit():
    assert figures(table(spread="2", more="\nSpread = (Ask - Bid) / Bid * 100"))["max_spread"] == "2%"
    assert figures(table(spread="0,5", more="\nSpread = Ask - Bid"))["max_spread"] == "0.5 in price"


def test_the_two_figures_of_a_waiver_check_each_other():
    note = "\nThe ask lapses when the Issuer owns less than 200 instruments. It resumes when it owns more than {}."
    assert figures(table(more=note.format(200)))["ask_waiver_below"] == "200 held"
    assert doubts(table(more=note.format(300))) == {("conflict", "ask_waiver_below")}


@pytest.mark.parametrize(
    "note",
    [
        "Nu se aplica urmatorii parametri:\n- timpul maxim de reactualizare;\n- numarul maxim de sedinte fara oferte.",
        "Timpul maxim de reactualizare si numarul maxim de sedinte fara oferte nu se aplica.",
        "Not applicable:\na) Maximum time to refresh the quote.\nb) Maximum number of sessions without quotes.",
    ],
)
def test_parameters_declared_not_applicable(note):
    sheet = table(more=f"\n{note}")
    assert sheet.findings == ()
    assert figures(sheet) == USUAL | {"max_requote_time": "not applicable", "max_absent_sessions": "not applicable"}


def test_conditions_and_approval():
    sheet = table(
        more="\nOrdinele se introduc in contul House.\nLa ordinele hidden conteaza partea vizibila."
        "\n\nAprobati prin Decizia nr. 17 din 3 martie 2020"
    )
    assert {(condition.kind, condition.value) for condition in sheet.conditions} == {
        ("account", "House"),
        ("hidden_orders", None),
    }
    assert (sheet.approval.decision, str(sheet.approval.date), sheet.effective_from) == ("17", "2020-03-03", None)


def test_an_approval_whose_date_comes_before_its_number():
    sheet = table(more="\nDocument adoptat de Consiliu in sedinta din 27/04/2021 (hotararea nr. 49)")
    assert (sheet.approval.decision, str(sheet.approval.date), sheet.effective_from) == ("49", "2021-04-27", None)


CIRCULARS = [
    """
    Comunicat de presa, 2 mai 2025

    Alfa Broker va fi market maker pentru actiunile Beta (BTA), incepand de luni, 12 mai 2025. Volumul minim
    corespunzator ofertei ferme de cumparare si de vanzare va fi de 500 de actiuni, iar spread-ul maxim sau diferenta
    dintre preturile de cumparare si de vanzare va fi de 2%. Cotatiile vor fi afisate 80% din sedinta. Alfa Broker isi
    pastreaza calitatea cel putin o luna calendaristica si poate lipsi din piata trei sedinte pe luna.
    In 2024 s-au tranzactionat 1.200.000 de actiuni, cu 35% mai mult decat in 2023, in 250 de sedinte.""",
    """
    As of May 12, 2025, Alfa Broker is market maker for BTA shares, issued by Beta. The firm has 40,000 clients.
    It will quote at least 500 shares on each side, with a 2% maximum spread, for 80% of
    each trading session. It commits to the role for at least one calendar month and may miss three sessions a month.
    The share price rose 4.5% to 12.30 lei on Friday.""",
    """
    Bursa de Valori Bucuresti anunta ca societatea Alfa Broker devine formator de piata pentru actiunile emise de Beta,
    simbol BTA, din 12 mai 2025. Participantul s-a angajat sa afiseze oferte ferme de minimum 500 de actiuni, la un
    spread de cel mult 2%, timp de cel putin 80% din durata fiecarei sedinte, pe o perioada de minimum o luna. Numarul
    maxim de sedinte in care poate sa nu afiseze oferte este de 3. Emitentul are un capital de 5.000.000 lei,
    impartit in 50.000.000 de actiuni.""",
]


@pytest.mark.parametrize("text", CIRCULARS)
def test_a_circular_among_unrelated_numbers(text):
    sheet = read(text)
    assert sheet.findings == ()
    assert figures(sheet) == USUAL | {"min_term": "1 months", "max_absent_sessions": "3 a month"}
    assert (sheet.participant, sheet.issuer, str(sheet.effective_from)) == ("Alfa Broker", "Beta", "2025-05-12")
    assert sheet.obligations[0].symbols == ("BTA",)


def test_a_circular_with_a_spread_per_maturity_and_no_presence():
    sheet = read(
        """
        Gama va fi market maker pe contractul Gold Futures incepand cu 9 mai 2011. Va afisa cel putin 10 contracte la
        cumparare si la vanzare, iar spread-ul maxim va fi de 4% pentru seria cu cea mai apropiata scadenta si de 6%
        pentru seria corespunzatoare celei de-a doua scadente."""
    )
    assert doubts(sheet) == {("missing", "min_presence")}
    assert [figures(sheet, number) for number in (1, 2)] == [
        {"min_volume": "10 per order", "max_spread": spread} for spread in ("4%", "6%")
    ]


def test_a_start_with_no_year_is_not_guessed():
    sheet = read(
        "Gama este market maker pentru actiunile BTA incepand de luni, 17 octombrie, cu un spread maxim de 2%."
    )
    assert sheet.effective_from is None
    assert "effective_from" in doubted(sheet)


@pytest.mark.parametrize(
    "text",
    [
        "Un market maker respecta un volum minim si un spread maxim, stabilite de bursa in 3 zile.",
        "Factura nr. 12\nCantitate\t500\nTVA\t19%\nTotal\t1.190 lei",
        "Raport curent. Simbol: BTA. Actionarii care detin 10% din cele 3.125.000 de actiuni sunt convocati.",
        "Volumul tranzactiilor a fost de 500.000 de actiuni, iar market makerii au avut 30% din piata.",
    ],
)
def test_other_documents_are_refused_with_what_was_looked_for(text):
    with pytest.raises(InputError, match="not a parameter sheet: looked for a minimum volume"):
        read(text)


@pytest.mark.parametrize(
    "note",
    [
        "Exemplu: pentru Bid = 100,00 si Ask = 100,90, spread-ul este de 0,9%.",
        "For instance, if the quote stood for 340 of 400 minutes, presence is 85%.",
        "Prezentii parametri ii inlocuiesc pe cei din 2020 (volum minim 6.000 instrumente, spread maxim 3%).",
        "Spread-ul mediu al activului suport a fost de 0,6%.",
        "Variatia maxima de pret a activului suport este de 15%.",
    ],
)
def test_a_figure_in_an_unknown_sentence_changes_no_value(note):
    sheet = table(more=f"\n{note}")
    assert (figures(sheet), {finding.follows or finding.field for finding in sheet.findings}) == (USUAL, {"note_1"})


@pytest.mark.parametrize(
    "spread",
    ["2% (anterior: 3%)", "2% in loc de 3%", "se reduce de la 3% la 2%", "is lowered to 2% from 3%"],
)
def test_the_new_figure_holds_and_not_the_old(spread):
    for sheet in (
        table(spread=spread),
        read(f"{TITLE}.\nVolumul minim este de 500. Spread-ul maxim {spread}. Prezenta minima este de 80%."),
    ):
        assert (figures(sheet), sheet.findings) == (USUAL, ())


@pytest.mark.parametrize(
    "note",
    [
        "Spread-ul maxim se majoreaza de la 2% la 4% in ultima saptamana.",
        "Spread-ul maxim variaza de la 2% la 4%.",
        "Spread = randamentul la pretul Bid - randamentul la pretul Ask",
    ],
)
def test_a_second_spread_is_no_aside(note):
    assert "max_spread" in doubted(table(more=f"\n{note}"))


def test_each_figure_before_its_label():
    sheet = read(
        """Parametrii aplicabili Market Makerilor pentru contractul Gold Futures sunt: 10 contracte - volumul minim;
        1% pentru prima scadenta si 1,5% pentru a doua scadenta - spread-ul maxim; o luna calendaristica - perioada
        minima de detinere a calitatii; 60% - prezenta minima."""
    )
    same = {"min_volume": "10 per order", "min_presence": "60%", "min_term": "1 months"}
    assert [figures(sheet, n) for n in (1, 2)] == [same | {"max_spread": spread} for spread in ("1%", "1.5%")]
    assert sheet.findings == ()


@pytest.mark.parametrize(
    "note",
    [
        "The Market Maker may be absent for no more than one session per month.",
        "Participantul poate lipsi din piata nu mai mult de o sedinta pe luna.",
    ],
)
def test_no_more_than_one_is_a_figure(note):
    sheet = table(more=f"\n{note}")
    assert (figures(sheet), sheet.findings) == (USUAL | {"max_absent_sessions": "1 a month"}, ())


def test_one_session_in_an_unknown_turn_of_phrase_is_not_passed_over():
    assert "max_absent_sessions" in doubted(
        table(more="\nEach month the Market Maker may be absent during one session.")
    )


def test_trading_sessions_a_month_do_not_make_the_presence_monthly():
    sheet = read(
        f"{TITLE}.\nSe cer un volum minim de 500, un spread maxim de 2%, o prezenta in piata de 80% din sedinta, "
        "cel mult 2 sedinte de tranzactionare pe luna fara oferte."
    )
    assert (figures(sheet), sheet.findings) == (USUAL | {"max_absent_sessions": "2 a month"}, ())


@pytest.mark.parametrize(
    "items",
    [
        "un spread maxim de 2%, o luna calendaristica perioada minima de detinere a calitatii, volum minim de 500",
        "un spread maxim de 2%, volum minim de 500 si o luna perioada minima de detinere a calitatii",
    ],
)
def test_one_month_before_its_label_in_a_list_with_commas(items):
    sheet = read(f"{TITLE}.\nParametrii sunt: prezenta minima de 80%, {items}.")
    assert (figures(sheet), sheet.findings) == (USUAL | {"min_term": "1 months"}, ())


def test_one_month_beside_a_label_is_never_passed_over():
    assert "min_term" in doubted(table(more="\nRamane o luna intreaga, drept perioada minima."))


def test_per_month_is_no_minimum_term():
    sheet = read(
        f"""{TITLE}.
        Parametrii sunt: spread maxim de 2%; volum minim de 500; 80% din sedinta perioada minima de mentinere a ofertei;
        absenta ofertelor ferme in cel mult 3 sedinte dintr-o luna."""
    )
    assert (figures(sheet), sheet.findings) == (USUAL | {"max_absent_sessions": "3 a month"}, ())


def test_a_blank_line_ends_a_list_though_the_notes_open_in_lower_case():
    notes = """

unde:

Nu sunt aplicabili:
- perioada minima de detinere a calitatii de Market Maker al Emitentului, pentru fiecare Participant la piata

Prezenta fisa se aplica incepand cu sedinta din 27.08.2021."""
    sheet = table(more=notes)
    assert (sheet.obligations[0].min_term.state, sheet.findings) == ("not_applicable", ())


def test_a_formula_ends_with_its_line():
    note = (
        "Spread maxim (%), pentru fiecare dintre simboluri = 100 * (AskMM - BidMM) / BidMM\nBid si Ask sunt preturile."
    )
    sheet = table(more=f"\n{note}")
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_the_heading_of_a_list_is_no_answer_to_the_formula_above_it():
    sheet = table(more="\nSpread = 100 * (Ask - Bid) / Bid\n\nNot applicable:\n- minimum term of registration")
    assert (sheet.obligations[0].min_term.state, sheet.findings) == ("not_applicable", ())


def test_a_symbol_beside_a_row_that_is_not_understood_holds_for_the_table():
    sheet = read(
        "Parametrii activitatii de Market Maker efectuata de SSIF Alfa pentru actiunile emise de Beta\n\n"
        "Simbol\tTip\tDenumire\tValoare\nBTA\tactiuni\tPlafonul ordinelor anulate\t250\n"
        "\t\tVolum minim\t500\n\t\tSpread maxim\t2%\n\t\tPrezenta minima\t80%"
    )
    assert (sheet.obligations[0].symbols, figures(sheet), doubted(sheet)) == (("BTA",), USUAL, {"row_1"})


def test_holding_the_capacity_is_no_holding_of_instruments():
    sheet = read(
        f"""{TITLE}.
        Its obligations are: keeping the firm quote in the market for at least 80% of the trading session, a spread of
        no more than 2%, 500 shares minimum volume on each side and holding this capacity for at least 180 days."""
    )
    assert (figures(sheet), sheet.findings) == (USUAL | {"min_term": "180 days"}, ())
