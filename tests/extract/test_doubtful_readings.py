"""What the parser makes of OCR's doubts."""

import pytest

from reading import TEXT, TITLE, USUAL, figures, named, scanned


@pytest.mark.parametrize(
    ("word", "rival", "field", "candidates"),
    [
        ("500", "600", "min_volume", ("500", "600")),
        ("500", "", "min_volume", ("500",)),
        ("2%", "2,5%", "max_spread", ("2", "2.5")),
        ("80%", "8O%", "min_presence", ("80",)),
        ("BTA),", "BT4),", "symbols", ("BTA", "BT4")),
        ("03.02.2025", "08.02.2025", "effective_from", ("2025-02-03", "2025-02-08")),
        ("Alfa", "Alta", "participant", ("SSIF Alfa Broker", "SSIF Alta Broker")),
    ],
)
def test_readers_that_disagree_give_both_candidates(word, rival, field, candidates):
    (finding,) = scanned(word=word, rivals=(rival,)).findings
    assert (finding.code, finding.field, finding.candidates) == ("ocr_unsure", field, candidates)


@pytest.mark.parametrize(("word", "rival"), [("2%", "2 %"), ("BTA),", "BTA)."), ("Volum", "Volun"), ("Alfa", "Alfă")])
def test_a_rival_that_says_the_same_is_no_doubt(word, rival):
    assert scanned(word=word, rivals=(rival,)).findings == ()


def test_an_unsure_figure_is_raised_even_with_no_rival():
    assert [finding.field for finding in scanned(word="80%", unsure=True).findings] == ["min_presence"]


def test_a_sure_note_settles_a_doubtful_cell():
    sheet = scanned(TEXT.replace("500", "600") + "\nVolumul minim este de 500 de actiuni.", word="600", rivals=("500",))
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_misread_labels_are_still_found():
    sheet = scanned(TEXT.replace("Volum minim", "Volurn minim").replace("maxim", "maxlm"))
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_a_label_is_found_by_its_second_reading():
    sheet = scanned(TEXT + "Serile disponibile\t2 serii", word="Serile", rivals=("Seriile",))
    assert (figures(sheet), sheet.findings) == (USUAL | {"eligible_series": "2"}, ())


def test_words_that_lost_their_space_are_parted():
    sheet = scanned(TEXT.replace("Volum minim", "Volum minimcorespunzator ofertei"))
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_a_mangled_number_in_words_is_not_passed_over():
    sheet = scanned(TEXT + "\nParticipantul poate sa nu afiseze oferte in cel mult tei sedinte pe luna.")
    assert [finding.field for finding in sheet.findings] == ["max_absent_sessions"]


def test_a_name_may_go_on_with_a_word_that_lost_its_capital():
    assert "participant" in named(scanned(TEXT.replace("Broker", "velox")))


def test_a_full_stop_between_symbols_is_a_comma():
    sheet = scanned(TEXT.replace("(simbol: BTA)", "cu simbolurile BTA1, BTA2. BTA3 si BTA4"))
    assert (sheet.obligations[0].symbols, sheet.findings) == (("BTA1", "BTA2", "BTA3", "BTA4"), ())


def test_a_bracket_that_closes_nothing_is_no_rival():
    assert scanned(TEXT.replace("(simbol: BTA)", "cu simbolul BTJ"), word="BTJ,", rivals=("BT),",)).findings == ()


def test_a_label_that_lost_its_capital_still_opens_a_row():
    sheet = scanned(TEXT + "intervalul maxim de reactualizare\t90 secunde")
    assert (sheet.obligations[0].max_requote_time.value, sheet.findings) == (90, ())


def test_a_symbol_that_reads_as_none_is_raised():
    sheet = scanned(TEXT.replace("(simbol: BTA)", "cu simbolul 88TA29"))
    assert "symbols" in named(sheet)


def test_a_misspelt_month_is_no_other_date():
    assert scanned(TEXT.replace("03.02.2025", "3 iunie 2025"), word="iunie", rivals=("junie",)).findings == ()


@pytest.mark.parametrize("word", ["Volumut", "Voiumui", "Volunul"])
def test_look_alike_letters_hide_no_label(word):
    assert figures(scanned(TEXT.replace("Volum", word))) == USUAL


def test_look_alike_letters_hide_no_role_or_count():
    text = TEXT.replace("Market Maker", "fumizor de lichiditate") + "Minimun number ot instruments\t2"
    sheet = scanned(text)
    assert (sheet.role, figures(sheet), sheet.findings) == ("liquidity_provider", USUAL | {"min_instruments": "2"}, ())


@pytest.mark.parametrize("debris", ["09x", "Bta", "8T4"])
def test_a_symbol_lost_from_its_brackets_does_not_widen_the_sheet_to_its_issuer(debris):
    sheet = scanned(TEXT.replace("(simbol: BTA)", f"({debris})"))
    assert "symbols" in named(sheet)


def test_a_rival_that_differs_only_before_a_name_is_no_doubt():
    assert scanned(word="Beta", rivals=("dc Beta",)).findings == ()


@pytest.mark.parametrize("debris", ["î", "|", ""])
@pytest.mark.parametrize(
    ("note", "field"),
    [
        ("The firm keeps this status for a minimum of {} calendar months.", "min_term"),
        ("Participantul poate lipsi cel mult {} sedinte pe luna.", "max_absent_sessions"),
        ("Oferta executata se reface in maximum {} minute.", "max_requote_time"),
    ],
)
def test_a_digit_lost_from_a_sentence_is_raised(note, field, debris):
    assert field in {finding.field for finding in scanned(f"{TEXT}\n{note.format(debris)}").findings}


def test_a_word_with_a_slip_is_not_cut_into_two_known_words():
    title = "obligatiunite corporative ale emitentului Beta"
    sheet = scanned(TEXT.replace("actiunile emise de Beta", title))
    assert (sheet.instrument_type, sheet.issuer) == ("bond", "Beta")


def test_a_figure_keeps_its_unit_past_an_echo_that_only_the_second_reader_got():
    note = "\nParticipantul poate lipsi in cel mult 3 (rei) sedinte pe luna."
    assert scanned(TEXT + note, word="(rei)", rivals=("(trei)",)).obligations[0].max_absent_sessions.value == 3


def test_a_full_stop_read_as_a_comma_does_not_waive_what_came_before():
    note = "\nParticipantul poate lipsi cel mult 3 sedinte pe luna, Nu se aplica: perioada minima de inregistrare."
    (obligation,) = scanned(TEXT + note).obligations
    assert (obligation.max_absent_sessions.value, obligation.min_term.state) == (3, "not_applicable")


@pytest.mark.parametrize("misread", ["ţ.5%", "l,5%", "I,5%", "!5%", "]5%"])
def test_debris_in_place_of_a_first_digit_is_raised(misread):
    sheet = scanned(TEXT.replace("2%", misread))
    assert "max_spread" in {finding.field for finding in sheet.findings}


@pytest.mark.parametrize("written", ["max.2%", "(2%)"])
def test_a_word_or_bracket_before_a_figure_is_no_debris(written):
    sheet = scanned(TEXT.replace("2%", written))
    assert (figures(sheet), sheet.findings) == (USUAL, ())


@pytest.mark.parametrize(
    ("note", "field"),
    [
        ("Participantul asigura pastrarea calitatii timp de minimum 12 lxnl calendaristice.", "min_term"),
        ("Participantul poate lipsi cel mult 3 xdnte pe luna.", "max_absent_sessions"),
        ("Oferta executata se reface in maximum 2 mnle.", "max_requote_time"),
    ],
)
def test_a_figure_whose_unit_is_garbled_is_raised(note, field):
    assert field in {finding.field for finding in scanned(f"{TEXT}\n{note}").findings}


def test_an_a_read_as_u_hides_no_issuer():
    assert scanned(TEXT.replace("emise de", "emise de cutre")).issuer == "Beta"


def test_a_figure_keeps_its_unit_past_a_garbled_echo_and_an_adjective():
    sheet = scanned(TEXT + "Minimum terin of registration\t12 (tweive) calendar months")
    assert (sheet.obligations[0].min_term.value, sheet.obligations[0].min_term.unit) == (12, "months")


def test_an_i_read_as_l_hides_no_issuer():
    title = "obligatlunlle corporative ale emltentului Beta"
    sheet = scanned(TEXT.replace("actiunile emise de Beta", title))
    assert (sheet.instrument_type, sheet.issuer) == ("bond", "Beta")


def test_a_speck_under_futures_does_not_double_the_word():
    text = TEXT.replace(TITLE, "Parameters for the Market Maker activity of SSIF Alfa Broker in Gold Futureş")
    assert scanned(text).obligations[0].product == "Gold Futures"


@pytest.mark.parametrize("misread", ["(simbol xvx)", "cu simbolul coz", "(TVCK YETF)", "(simbol: BT A26)"])
def test_a_symbol_in_small_letters_or_in_two_pieces_is_raised(misread):
    sheet = scanned(TEXT.replace("(simbol: BTA)", misread))
    assert "symbols" in named(sheet)


def test_a_letter_that_may_be_a_digit_is_raised_before_a_unit():
    note = "\nSunt permise cei mult S sedinte pe luna fara oferte ferme."
    assert "max_absent_sessions" in {f.field for f in scanned(TEXT + note, word="S", rivals=("5",)).findings}


def test_a_month_is_found_by_its_second_reading():
    sheet = scanned(TEXT.replace("03.02.2025", "3 julie 2025"), word="julie", rivals=("iulie",))
    assert (str(sheet.effective_from), sheet.findings) == ("2025-07-03", ())


def test_a_month_that_may_be_either_of_two_is_raised():
    (finding,) = scanned(TEXT.replace("03.02.2025", "3 iuuie 2025"), word="iuuie", rivals=("iulie", "iunie")).findings
    assert (finding.field, finding.candidates) == ("effective_from", ("2025-07-03", "2025-06-03"))


@pytest.mark.parametrize("name", ["Alfa _1 Broker", "Al]a Broker"])
def test_debris_in_a_name_is_raised(name):
    assert "participant" in named(scanned(TEXT.replace("Alfa Broker", name)))


def test_a_waiver_that_is_not_understood_is_named():
    note = "\nObligatia de cotare la vanzare inceteaza cand Emitentului ii rman mai putin de 250 de instrumente."
    assert "ask_waiver_below" in named(scanned(TEXT + note))


def test_an_l_read_as_f_and_an_o_read_as_a_hide_nothing():
    text = TEXT.replace("actiunile emise de", "actiunife emitentului") + "Minimum number af instruments\t2"
    sheet = scanned(text)
    assert (sheet.issuer, figures(sheet)) == ("Beta", USUAL | {"min_instruments": "2"})


@pytest.mark.parametrize("misread", ["5.00", "5.0000", "50,0"])
def test_a_count_that_lost_or_gained_a_zero_is_raised(misread):
    assert [finding.field for finding in scanned(TEXT.replace("500", misread), word=misread).findings] == ["min_volume"]


def test_a_count_of_instruments_read_as_a_letter_is_raised():
    note = "\nThe firm applies for registration for a minimum number of I financial instrument."
    assert "min_instruments" in named(scanned(TEXT + note, word="I", rivals=("1",)))


def test_a_full_stop_read_as_a_comma_does_not_make_a_duty_market_news():
    note = "\nCapitalizarea a ajuns la 900 lei, Obligatiile sunt: maximum 4 sedinte pe luna"
    note += " in care poate sa nu afiseze oferte."
    assert scanned(TEXT + note).obligations[0].max_absent_sessions.value == 4


def test_a_garbled_row_names_the_parameter_of_its_unit():
    sheet = scanned(TEXT + "Nxmarxl mxxm im de sedinte inte dintr-o luna\t6 Neaplicabil")
    assert "max_absent_sessions" in {finding.field for finding in sheet.findings}


@pytest.mark.parametrize("misread", ["(trading syxnbxl BTA)", "\n\nSimbol instrument"])
def test_a_symbol_that_lost_its_place_does_not_widen_the_sheet_to_its_issuer(misread):
    sheet = scanned(TEXT.replace("(simbol: BTA), incepand cu 03.02.2025", misread))
    assert "symbols" in named(sheet)


def test_a_scanned_sheet_for_all_of_an_issuer_raises_nothing():
    assert scanned(TEXT.replace(" (simbol: BTA)", "")).findings == ()


def test_the_echo_of_a_lost_digit_is_raised_with_its_value():
    note = "\nThe firm applies for registration for a minimum number of I (one) financial instrument."
    (finding,) = scanned(TEXT + note).findings
    assert (finding.field, finding.candidates) == ("min_instruments", ("1",))


def test_a_garbled_item_that_does_not_apply_names_its_parameter():
    note = "\nThe following parameters do not apply:\n- maximum lxrne to refresh the quote"
    assert "max_requote_time" in {finding.field for finding in scanned(TEXT + note).findings}


def test_a_speck_before_a_comma_ends_no_title():
    text = TEXT.replace("Broker pentru actiunile emise de", "Broker S.A. ., pentru actiunile societatii")
    assert scanned(text).issuer == "Beta"
