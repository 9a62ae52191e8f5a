"""Amendments, withdrawals, and documents that bind several firms."""

import pytest

from reading import TITLE, USUAL, doubted, figures, read, table

WHO = "SSIF Alfa Broker, Market Maker pentru actiunile Beta (simbol: BTA)"


@pytest.mark.parametrize(
    ("text", "stated", "until"),
    [
        (f"De la 01.06.2027, spread-ul maxim pentru {WHO}, se reduce de la 2% la 1,5%.", {"max_spread": "1.5%"}, None),
        (
            f"Volumul minim pentru {WHO}, este de 900 de actiuni incepand cu 1 iunie 2027.",
            {"min_volume": "900 per order"},
            None,
        ),
        (
            "Din 01.06.2027, spread-ul maxim al Market Maker-ului SSIF Alfa pentru actiunile Beta, tranzactionate sub "
            "simbolul BTA, se modifica de la 2% la 3%.",
            {"max_spread": "3%"},
            None,
        ),
        (
            "From 1 to 18 June 2027 the minimum presence of Market Maker Alfa Securities in BTA is lowered to 60%.",
            {"min_presence": "60%"},
            "2027-06-18",
        ),
        (
            f"Modificarea parametrilor {WHO}, din 01.06.2027\n\n"
            "Parametru\tValoare anterioara\tValoare noua\nVolum minim\t500\t800\nSpread maxim\t2%\t3%",
            {"min_volume": "800 per order", "max_spread": "3%"},
            None,
        ),
    ],
)
def test_an_amendment_states_only_what_changes(text, stated, until):
    sheet = read(text)
    assert (sheet.kind, sheet.findings, figures(sheet)) == ("amendment", (), stated)
    assert (str(sheet.effective_from), sheet.effective_until and str(sheet.effective_until)) == ("2027-06-01", until)


def test_a_span_of_days_is_no_span_of_hours():
    sheet = read(f"Spread-ul maxim pentru {WHO}, se majoreaza de la 2% la 4% in intervalul 11 – 16 iunie 2027.")
    assert (figures(sheet), sheet.obligations[0].variants, sheet.findings) == ({"max_spread": "4%"}, (), ())


def test_an_amendment_cites_its_old_figure():
    (obligation,) = read(f"Din 01.06.2027, volumul minim pentru {WHO}, devine 800 in loc de 500.").obligations
    assert (obligation.min_volume.value, obligation.min_volume.previous.value) == (800, 500)


def test_an_announcement_that_lacks_a_figure_is_no_amendment():
    sheet = read(
        "Din 01.06.2027, SSIF Alfa Broker este noul Market Maker pentru actiunile BTA, cu un spread maxim de 2% si un "
        "volum minim de 500. No sell order is required if the holding falls below 100."
    )
    assert (sheet.kind, doubted(sheet)) == ("parameters", {"min_presence"})


@pytest.mark.parametrize(
    "text",
    [
        "Din 01.06.2027, SSIF Alfa Broker renunta la calitatea de Market Maker pentru actiunile BTA.",
        "Alfa Securities will no longer act as Market Maker in BTA. Its last day of quoting is 31 May 2027.",
        f"Incetarea activitatii {WHO}, incepand cu 01.06.2027\n\n"
        "Volum minim\t500\nSpread maxim\t2%\nPrezenta minima\t80%",
    ],
)
def test_a_withdrawal_starts_on_the_first_day_without_duty(text):
    sheet = read(text)
    assert (sheet.kind, str(sheet.effective_from), sheet.findings) == ("withdrawal", "2027-06-01", ())
    assert (sheet.obligations[0].symbols, figures(sheet)) == (("BTA",), {})


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("Alfa Securities ceases to be Market Maker in BTA on 1 June 2027.", "effective_from"),
        ("SSIF Alfa Broker renunta la calitatea de Market Maker pentru actiunile BTA.", "effective_from"),
        (f"Spread-ul maxim pentru {WHO}, se modifica de la 2% la 3%.", "effective_from"),
        (f"Din 01.06.2027, spread-ul maxim pentru {WHO}, se majoreaza cu 1%.", "max_spread"),
        (
            "Din 01.06.2027, SSIF Alfa Broker nu mai este Market Maker pentru actiunile BTA. "
            "SSIF Gama Invest devine Market Maker pentru actiunile BTA.",
            "kind",
        ),
    ],
)
def test_a_notice_that_leaves_something_open(text, field):
    assert field in doubted(read(text))


def firms(sheet):
    assert sheet.findings == ()
    return [(each.participant, each.symbols, int(each.min_volume.value)) for each in sheet.obligations]


FIRMS = [("SSIF Alfa Broker", ("BTA",), 500), ("Gama Securities", ("BTA",), 900)]
HEAD = "Parametrii Market Makerilor pentru actiunile emise de Beta (simbol: BTA)"
ROWS = "Volum minim\t{}\nSpread maxim\t2%\nPrezenta minima\t80%"


@pytest.mark.parametrize(
    "body",
    [
        "Participant\tVolum minim\tSpread maxim\tPrezenta minima\n"
        "SSIF Alfa Broker\t500\t2%\t80%\nGama Securities\t900\t2%\t80%",
        "Parametru\tSSIF Alfa Broker\tGama Securities\n"
        "Volum minim\t500\t900\nSpread maxim\t2%\t2%\nPrezenta minima\t80%\t80%",
        f"Participant: SSIF Alfa Broker\n{ROWS.format(500)}\n\nParticipant: Gama Securities\n{ROWS.format(900)}",
        "SSIF Alfa Broker si Gama Securities sunt Market Makeri. "
        "Spread-ul maxim este de 2%, iar prezenta minima de 80%. "
        "SSIF Alfa Broker va afisa un volum minim de 500 de actiuni, "
        "iar Gama Securities un volum minim de 900 de actiuni.",
    ],
)
def test_each_firm_has_its_own_figures(body):
    sheet = read(f"{HEAD}\n\n{body}")
    assert (firms(sheet), sheet.participant, sheet.schema_version) == (FIRMS, None, 2)


def test_two_firms_share_one_table():
    sheet = table(title=TITLE.replace("Alfa Broker", "Alfa Broker si Gama Securities"))
    assert [(each.participant, figures(sheet, n)) for n, each in enumerate(sheet.obligations, 1)] == [
        ("SSIF Alfa Broker", USUAL),
        ("Gama Securities", USUAL),
    ]


def test_a_firm_is_bound_only_in_the_symbol_of_its_row():
    head = "Simbol\tParticipant\tVolum minim\tSpread maxim\tPrezenta minima"
    sheet = read(f"Parametri Market Maker\n\n{head}\nBTA\tSSIF Alfa\t500\t2%\t80%\nGMV\tSSIF Delta\t700\t2%\t80%")
    assert firms(sheet) == [("SSIF Alfa", ("BTA",), 500), ("SSIF Delta", ("GMV",), 700)]


def test_a_term_for_one_of_two_firms_is_not_given_to_both():
    title = TITLE.replace("Alfa Broker", "Alfa Broker si Gama Securities")
    assert "effective_until" in doubted(
        table(title=title, more="\nObligatiile Gama Securities sunt valabile pana la 30.06.2027.")
    )


def test_an_ask_that_resumes_makes_no_amendment_of_a_circular():
    sheet = read(
        "Alfa Securities becomes Liquidity Provider for the certificates issued by Beta Bank from 3 May 2027.\n\n"
        "It will quote a minimum volume of 500 certificates, with a maximum spread of 2%, for 80% of the session.\n\n"
        "The ask is waived while the Issuer holds fewer than 500 instruments. It resumes when it holds more than 500."
    )
    assert (sheet.kind, sheet.findings) == ("parameters", ())
