import re

import pytest

from reading import TITLE, doubted, table


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        (TITLE, ("market_maker", "share", "SSIF Alfa Broker", "Beta", ("BTA",))),
        (
            "Parametrii activitatii de Market Maker al Emitentului desfasurata de catre Banca de Nord S.A. pentru\n"
            "actiunile societatii Apa & Canal Vest S.A. (simbol bursier H2X)",
            ("issuer_market_maker", "share", "Banca de Nord S.A.", "Apa & Canal Vest S.A.", ("H2X",)),
        ),
        (
            "Specific parameters for the Liquidity Provider activity for the Certificates issued by "
            "the Nord Bank AG: NB1A,\n"
            "NB2B and NB3C",
            ("liquidity_provider", "structured_product", None, "Nord Bank AG", ("NB1A", "NB2B", "NB3C")),
        ),
        (
            "PARAMETRII ACTIVITATII DE MARKET MAKER EFECTUATA DE SSIF ALFA PENTRU OBLIGATIUNILE "
            "EMISE DE BETA (SIMBOL: BTA27)",
            ("market_maker", "bond", "SSIF ALFA", "BETA", ("BTA27",)),
        ),
        (
            "Parametri Specifici pentru Activitatea de Market Maker Efectuata de Alfa-Trade pentru "
            "Titlurile de Stat R2712A si R2803A",
            ("market_maker", "bond", "Alfa-Trade", None, ("R2712A", "R2803A")),
        ),
        (
            "Parametrii de Market Maker ai SSIF Alfa pentru unitatile de fond ale Fondului BET Gama "
            "ETF (simbol: GBETETF)",
            ("market_maker", "fund_unit", "SSIF Alfa", None, ("GBETETF",)),
        ),
        (
            "Fisa parametrilor\nMarket Maker: Alfa Broker\nEmitent: Fondul Beta\nTip instrument: actiuni\nSimbol: M",
            ("market_maker", "share", "Alfa Broker", "Fondul Beta", ("M",)),
        ),
        (
            "Furnizor de lichiditate\tAlfa Broker\nEmitent\tBeta Bank\nTip instrument\tcertificate "
            "turbo\nActiv suport\tTLV\n",
            ("liquidity_provider", "structured_product", "Alfa Broker", "Beta Bank", ()),
        ),
        (
            "Parametrii furnizorului de lichiditate Alfa Broker pentru warantele pe actiunile TLV emise de Beta Bank",
            ("liquidity_provider", "structured_product", "Alfa Broker", "Beta Bank", ()),
        ),
    ],
)
def test_titles(title, expected):
    sheet = table(title=title)
    assert (
        sheet.role,
        sheet.instrument_type,
        sheet.participant,
        sheet.issuer,
        sheet.obligations[0].symbols,
    ) == expected
    assert sheet.findings == ()


@pytest.mark.parametrize(
    "case", [str, str.upper, lambda title: re.sub(r"\b\w(?=\w{4})", lambda c: c[0].upper(), title)]
)
@pytest.mark.parametrize(
    ("title", "participant"),
    [
        ("Parametrii aplicabili activității de Market Maker efectuată de Alfa pentru acțiunile emise de Beta", "alfa"),
        ("Parametrii aplicabili Market Makerilor pentru acțiunile emise de Beta", ""),
        ("Parametrii de Furnizor de lichiditate corespunzători emisiunilor individuale de warante emise de Beta", ""),
        ("Parameters applicable to the Liquidity Provider for the certificates issued by Beta", ""),
        ("Parameters applicable to the activity of Market Maker performed by Alfa for shares issued by Beta", "alfa"),
    ],
)
def test_capitals_make_no_name(title, participant, case):
    sheet = table(title=case(title))
    assert ((sheet.participant or "").lower(), sheet.issuer.lower()) == (participant, "beta")


@pytest.mark.parametrize(
    ("written", "issuer"),
    [("2Beta Network", "2Beta Network"), ("„Beta” S.A.", "Beta S.A."), ("Bursa de Valori", "Bursa de Valori")],
)
def test_unusual_issuers(written, issuer):
    assert table(title=TITLE.replace("Beta", written)).issuer == issuer


@pytest.mark.parametrize(
    ("written", "symbols"),
    [
        ("(simbol: BVB)", "BVB"),
        ("(simbol BVB)", "BVB"),
        ("(simbol BVB: BTA)", "BTA"),
        ("(simbol BVB BTA)", "BTA"),
        ("emise de Beta, simbol (BVB): BTA", "BTA"),
        ("(simbol: BTA, BVB)", "BTA"),
        ("(simbol: BTA, ROBTAAACNOR7, REGS)", "BTA"),
        ("listate la BVB (simbol: BTA)", "BTA"),
        ("(simboluri: BTA, BVB, GMA)", "BTA BVB GMA"),
        ("(simboluri: BTA, M si GMA)", "BTA M GMA"),
        ("(simboluri: BTA si 2P)", "BTA 2P"),
        ("BVB, BTA, GMA, M", "BVB BTA GMA M"),
    ],
)
def test_symbols_that_look_like_something_else(written, symbols):
    sheet = table(title=f"Parametrii activitatii de Market Maker pentru actiunile {written}")
    assert (sheet.obligations[0].symbols, sheet.findings) == (tuple(symbols.split()), ())


@pytest.mark.parametrize(
    ("title", "product"),
    [
        ("Activitatea Market Makerilor pe Piata la Termen\nCONTRACTUL COPPER FUTURES", "Copper Futures"),
        ("Market Maker parameters for the EUR/RON Futures contract", "EUR/RON Futures"),
        ("Market Maker pentru contractele futures pe indicele BET-FI", "BET-FI Futures"),
    ],
)
def test_futures_products(title, product):
    sheet = table(title=title)
    assert (sheet.instrument_type, sheet.obligations[0].product, sheet.obligations[0].symbols) == (
        "future",
        product,
        (),
    )


@pytest.mark.parametrize(
    "start",
    [
        ", incepand cu 09.03.2026", " incepand cu data de 9 martie 2026", ", din 9.03.2026", ", de la 09/03/2026",
        ", starting with March 9, 2026", ", as of 9th of March 2026", ", effective 2026-03-09",
        ", valabili din 9 mar. 2026",
        "\nData intrarii in vigoare: 09-03-2026",
        ", aprobati prin Decizia nr. 4/02.03.2026, cu aplicare din 09.03.2026",
    ],
)  # fmt: skip
def test_start_dates(start):
    sheet = table(title=TITLE + start)
    assert (str(sheet.effective_from), sheet.findings) == ("2026-03-09", ())


@pytest.mark.parametrize(
    "start", [", incepand cu 31.02.2026", ", incepand cu 9.O3.2026", ", incepand cu luna martie 2026", " - 09.03.2026"]
)
def test_a_start_in_doubt(start):
    assert "effective_from" in doubted(table(title=TITLE + start))


@pytest.mark.parametrize(
    "date",
    ["30 julie 2026", "3O iulie 2026", "luna iulie 2026", "30.O7.2026", "30,07,26", "Julv 30, 2026", "3O iulie 2O26"],
)
def test_a_spoilt_start_date_in_a_note_is_not_dropped(date):
    assert "effective_from" in doubted(table(more=f"\nParametrii intra in vigoare la data de {date}."))


@pytest.mark.parametrize(
    "note",
    [
        "Parametrii intra in vigoare la data publicarii.",
        "Se respecta reglementarile in vigoare si Legea nr. 24/2017.",
        "Parametrii se aplica incepand cu ordinele de 2000 de actiuni.",
    ],
)
def test_a_note_that_gives_no_start_date_raises_none(note):
    assert "effective_from" not in doubted(table(more=f"\n{note}"))


def test_an_english_date_that_reads_two_ways():
    title = "These are the parameters of the Market Maker for the shares issued by Beta (symbol: BTA) as of 03/04/2026"
    assert table(title=title).findings[0].candidates == ("2026-04-03", "2026-03-04")


def test_a_sheet_that_names_nothing_to_quote():
    assert doubted(table(title="Parametrii activitatii de Market Maker pentru actiuni")) == {"symbols"}


@pytest.mark.parametrize("acronym", ["IFN", "SAI"])
def test_an_acronym_in_the_place_of_a_symbol_goes_to_review(acronym):
    sheet = table(title=f"Parametrii de Market Maker pentru actiunile emise de Beta Sud S.A. ({acronym})")
    assert "symbols" in doubted(sheet)


def test_the_capitals_of_a_firm_scope_no_table():
    title = "Parametrii de Market Maker ai intermediarului SSIF ABC Invest pe seriile contractului Wheat Futures"
    sheet = table(title=title, more="\nSe coteaza in contul House.\n\nDenumire\tValoare\nSpread maxim\t2%")
    assert [obligation.symbols for obligation in sheet.obligations] == [()]


@pytest.mark.parametrize("between", [". ", "\n\n", ":\n\n"])
def test_a_start_date_that_stands_apart_from_its_words(between):
    sheet = table(more=f"\nSe coteaza in contul House.\n\nData intrarii in vigoare{between}20 noiembrie 2025")
    assert (str(sheet.effective_from), sheet.findings) == ("2025-11-20", ())


@pytest.mark.parametrize(
    "title",
    [
        "Market Maker parameters\nAlfa Securities S.A.\nshares, symbol BTA",
        "Parametri de Market Maker, simbol BTA: Alfa Securities S.A.",
    ],
)
def test_a_company_that_stands_alone_in_the_title_is_the_firm(title):
    sheet = table(title=title)
    assert (sheet.participant, sheet.issuer, sheet.findings) == ("Alfa Securities S.A.", None, ())


def test_a_symbol_that_spells_a_word_is_only_a_symbol():
    sheet = table(title=TITLE.replace("BTA", "END"))
    assert (sheet.obligations[0].symbols, sheet.findings) == (("END",), ())


def test_a_market_is_no_firm():
    sheet = table(
        title="Anuntam participantii de pe Piata Derivatelor ca SSIF Alfa este Market Maker pentru Aur Futures"
    )
    assert (sheet.participant, len(sheet.obligations)) == ("SSIF Alfa", 1)


def test_the_issuer_after_a_dash():
    sheet = table(title="Obligatiunile corporative BTA29\nEmitent – Beta Gaz\nMarket Maker – SSIF Alfa")
    assert (sheet.issuer, sheet.obligations[0].symbols, sheet.findings) == ("Beta Gaz", ("BTA29",), ())
