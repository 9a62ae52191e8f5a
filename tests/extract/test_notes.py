"""Notes with no figure: those that change a duty go to review, and the rest go through."""

import pytest

from reading import doubted, table


@pytest.mark.parametrize(
    "note",
    [
        "Parametrii nu se aplica in prima jumatate de ora a sedintei.",
        "Obligatia de prezenta se refera doar la sedintele de luni pana joi.",
        "Spread-ul maxim este cel mai mare dintre 2% si 3 pasi de pret.",
        "Volumul minim este exprimat in blocuri de tranzactionare.",
        "Spread-ul se calculeaza fata de ultimul pret de tranzactionare.",
        "Spread-ul se masoara ca medie ponderata pe sedinta.",
        "Timpul de mentinere include si licitatia de deschidere.",
        "Timpul de mentinere se raporteaza la intreaga zi, inclusiv Pre-Open si Pre-Close.",
        "Ordinele de tip hidden nu sunt luate in considerare.",
        "Ordinele de la acelasi pret se aduna.",
        "Volumele ordinelor aflate in interiorul spread-ului se insumeaza.",
        "Volumul minim se aplica cumulat ordinelor de cumparare si de vanzare.",
        "Obligatiile inceteaza odata cu inceperea ofertei publice.",
        "Market Makerul va afisa oferte si in licitatia de inchidere.",
        "Quoting is optional on Fridays.",
        "The spread limit is a guideline in the morning.",
        "Several orders at the same price count as one.",
        "The minimum volume is stated in lots.",
        "Presence is assessed over the whole quarter.",
        "Hidden orders do not count.",
        "The firm is required to quote one side only.",
        "The spread is measured against the net asset value.",
        "The firm shall also quote during the closing auction.",
    ],
)
def test_a_note_that_changes_a_duty(note):
    assert table(more=f"\n{note}").status == "needs_review"


@pytest.mark.parametrize(
    "note",
    [
        "Market Makerul poate introduce mai multe ordine pe fiecare sens.",
        "Oferta ferma poate fi modificata sau anulata oricand in timpul sedintei.",
        "Bursa poate suspenda sau retrage calitatea de Market Maker in cazul nerespectarii parametrilor.",
        "Un ordin este luat in calcul numai daca respecta volumul minim.",
        "Oferta ferma este valida doar cand ambele ordine sunt in piata.",
        "Nerespectarea parametrilor atrage pierderea facilitatilor de comision.",
        "Obligatiile se aplica in toate sedintele de tranzactionare.",
        "Partea ascunsa a unui ordin hidden nu se ia in calcul.",
        "Prezenta se masoara fara licitatiile de deschidere si de inchidere.",
        "Timpul de cotare nu include licitatia de deschidere si licitatia de inchidere.",
        "The Market Maker may cancel or replace its orders at any time.",
        "The Exchange may suspend or withdraw the Market Maker status if the parameters are not met.",
        "An order counts only if it meets the minimum volume.",
        "Orders are not added together.",
        "Quotes must be firm and two-sided.",
    ],
)
def test_a_note_that_changes_nothing(note):
    assert table(more=f"\n{note}").findings == ()


def test_a_sentence_with_the_waiver_may_set_other_parameters():
    sheet = table(
        more="\nAt most 3 sessions a month may be missed; no sell order is due if the holding falls below 100."
    )
    (obligation,) = sheet.obligations
    assert (obligation.max_absent_sessions.value, obligation.ask_waiver_below.value, sheet.findings) == (3, 100, ())


def test_a_time_limit_within_the_waiver_is_not_dropped():
    sheet = table(more="\nNo sell order is required for 10 days if the holding falls below 100 instruments.")
    assert doubted(sheet) >= {"note_1"}


def test_a_bare_figure_in_a_label_is_not_dropped():
    assert "max_requote_time" in doubted(table(more="Timp maxim de reactualizare 0,5 la executare\t3 minute"))
