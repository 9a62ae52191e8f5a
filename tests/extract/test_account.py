"""Every passage has an outcome and a place, and an unknown one names each field that it may touch."""

import re

import pytest

from reading import TITLE, USUAL, doubted, figures, named, read, table

SHEET = f"""\
Relatii la telefon 021 000 00 00, intre orele 9:00 si 17:00.

{TITLE}

Denumire\tValoare
Volum minim\t500¹
Spread maxim\t2%
Prezenta minima\t80%

¹ Cifra se rotunjeste la blocul urmator.

Ordinele nu se cumuleaza.
"""


def test_each_passage_has_its_outcome_in_the_order_of_the_page():
    account = [(each.places[0].line, each.outcome, each.kind or each.field) for each in read(SHEET).passages]
    rows = [(line, "used", None) for line in (3, 5, 6, 7, 8)]
    assert account == [(1, "harmless", "contact"), *rows, (10, "unknown", "note_1"), (12, "standard", "not_summed")]


def test_no_word_is_left_out_of_the_account():
    accounted = " ".join(passage.text for passage in read(SHEET).passages)
    assert re.findall(r"[^\W¹]+", accounted) == re.findall(r"[^\W¹]+", SHEET)


def test_an_unknown_footnote_is_quoted_and_puts_its_figure_in_doubt():
    quoted, figure = read(SHEET).findings
    assert "Cifra se rotunjeste la blocul urmator." in quoted.message
    assert (figure.field, figure.follows) == ("min_volume", quoted.field)


def test_a_finding_points_to_the_words_that_were_not_known():
    (finding, _) = table(more="\nVolumul minim se verifica pentru fiecare ordin agresiv.").findings
    assert '(because of "agresiv")' in finding.message


@pytest.mark.parametrize("row", ["Zile libere admise lunar\t3", "Toleranta la intreruperi\t3 sedinte"])
def test_an_unknown_row_of_absences_names_that_field(row):
    assert "max_absent_sessions" in named(table(more=row))


@pytest.mark.parametrize(
    "title",
    [
        "Parametrii de cotare pentru actiunile BTA, la care Alfa Broker are calitatea de Market Maker",
        "Obligatiile de cotare ale Alfa Broker, Market Maker pentru actiunile BTA",
        "Market Maker: Alfa Broker\nActiuni cu simbolul BTA",
        "Market Maker pentru actiunile BTA: Alfa Broker\nParametri aplicabili",
        "Appointment of Alfa Broker as Market Maker for the shares BTA",
    ],
)
def test_the_firm_is_neither_missed_nor_taken_for_the_issuer(title):
    sheet = table(title=title)
    assert (sheet.participant, sheet.issuer, sheet.findings) == ("Alfa Broker", None, ())


def test_the_rules_of_another_exchange_give_no_scraps_as_names():
    sheet = read(
        "Rule 7.2 Each Market Maker Registered With The Venue Under Schedule B shall, for securities issued by Any "
        "Eligible Company, honour a maximum spread of 5% whenever the primary listing venue disseminates quotations."
    )
    assert (sheet.participant, sheet.issuer, named(sheet) >= {"participant", "issuer"}) == (None, None, True)


@pytest.mark.parametrize(
    "title",
    [
        TITLE.replace("Parametrii", "Parametrii orientativi"),
        TITLE.replace("Parametrii", "Parametrii neaplicabili"),
        f"{TITLE}, in licitatia de inchidere",
        f"PROIECT\n{TITLE}",
    ],
)
def test_a_word_more_in_the_title_is_a_finding(title):
    sheet = table(title=title)
    assert (figures(sheet), "note_1" in doubted(sheet)) == (USUAL, True)


def test_a_start_date_is_not_lost_in_a_harmless_kind():
    sheet = table(more="\nData intrarii in vigoare: 13.07.2027, conform Legii, cu preaviz")
    assert (str(sheet.effective_from), sheet.status) == ("2027-07-13", "needs_review")


def test_a_scaled_figure_that_reads_two_ways_is_raised():
    assert "min_volume" in doubted(table(volume="1.250 mii"))


def test_a_word_of_any_length_is_only_unknown():
    assert "note_1" in doubted(table(more="\nA" + "a" * 40_000))


def test_the_day_of_a_listing_is_no_start():
    sheet = table(more="\nActiunile sunt listate la BVB incepand cu 05.05.2020.")
    assert (sheet.effective_from, sheet.findings) == (None, ())


def test_a_letter_binds_the_firm_that_it_is_sent_to():
    sheet = table(title="Catre: Alfa Partners\n\nVa comunicam inregistrarea dumneavoastra ca Market Maker pentru BTA.")
    assert (sheet.participant, sheet.findings) == ("Alfa Partners", ())


def test_a_sentence_after_a_footer_is_read_by_itself():
    assert "note_1" in doubted(
        table(more="\nTel: 021 000 00 00 / Capital social: 900 lei. Firma face zilnic cinci tranzactii.")
    )


def test_both_of_two_start_dates_are_quoted():
    (finding,) = table(title=f"{TITLE}, din 01.03.2027", more="\nFisa intra in vigoare la 15.03.2027.").findings
    assert ("01.03.2027" in finding.message, "15.03.2027" in finding.message, len(finding.evidence)) == (True, True, 2)


def test_a_sentence_inside_a_row_must_be_known_by_itself():
    rows = "Volum minim\t500\nSpread maxim\t2%\nPrezenta minima.{}\t80% din sedinta, fara perioadele de suspendare"
    assert read(f"{TITLE}\n\n{rows.format('')}").findings == ()
    assert read(f"{TITLE}\n\n{rows.format(' Perioadele se considera timp disponibil.')}").findings
