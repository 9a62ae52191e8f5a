"""What two readings of the same ink come to."""

import pytest

from bvbextract.ocr.weigh import Verdict, weigh


def weighed(first, overhangs=False, **odds):
    return weigh(first, [list(odds.items())] * 2, overhangs)


@pytest.mark.parametrize(
    ("first", "odds", "verdict"),
    [
        ("500", {"500": 0.97, "600": 0.03}, Verdict("500")),
        ("500", {"500": 0.7, "600": 0.3}, Verdict("500", ("600",))),
        ("800", {"500": 0.9, "600": 0.01}, Verdict("500", ("800", "600"))),
        ("800", {"500": 0.999}, Verdict("500", ("800",))),
        ("5OO", {"500": 0.999}, Verdict("500")),
        ("15%", {"15%": 0.98, "1,5%": 0.02}, Verdict("15%", ("1,5%",))),
        ("Nordiand", {"Nordiand": 0.98, "Nordland": 0.02}, Verdict("Nordiand", ("Nordland",))),
        ("Nordland", {"Nordland": 0.98, "Nordiand": 0.02}, Verdict("Nordland")),
        ("500", {"500": 0.3, "5": 0.05}, Verdict("500", unsure=True)),
        ("4", {"4": 0.8, "•": 0.2}, Verdict("4")),
        ("Reţele", {"Reele": 0.6, "Reșele": 0.39}, Verdict("Reţele")),
        ("%,00", {"96,00": 0.97, "95,00": 0.02}, Verdict("96,00", ("95,00",))),
        ("9O", {"90": 0.97, "80": 0.02}, Verdict("90")),
        ("Capltal", {"Capltal": 0.999}, Verdict("Capltal", ("Capital",))),
        ("Charlton", {"Charlton": 0.999}, Verdict("Charlton")),
        ("ţ,5%", {"1,5%": 0.99}, Verdict("1,5%")),
        ("03.02.2026", {"03.02,2026": 0.99}, Verdict("03.02.2026")),
        ("(0)", {"(o)": 0.5, "(0)": 0.5}, Verdict("(o)")),
        ("wwQ", {"wwQ": 0.99}, Verdict("WWQ")),
        ("Vjw", {"Vjw": 0.99}, Verdict("VJW")),
        ("z8V", {"z8V": 0.99}, Verdict("Z8V")),
        ("(09X)", {"(09X)": 0.6, "(O9X)": 0.4}, Verdict("(O9X)")),
        ("1,05RON", {"1,05RON": 0.99}, Verdict("1,05RON")),
        ("Cox", {"Cox": 0.99}, Verdict("Cox")),
        ("TMI34", {"TMI34": 0.9, "TM134": 0.1}, Verdict("TMI34")),
        ("TMI34", {"TMI34": 0.9, "TMI84": 0.1}, Verdict("TMI34", ("TMI84",))),
        ("G70", {"G70": 0.9, "G7O": 0.1}, Verdict("G70", ("G7O",))),
        ("ABETF", {"ABETF": 0.9, "ABETE": 0.1}, Verdict("ABETF")),
        ("Ţara", {"Tara": 0.6, "ara": 0.39}, Verdict("Ţara")),
        ("Olteț", {"Olteș": 0.4, "Olteț": 0.35, "Olte": 0.25}, Verdict("Olteț")),
        ("BROK", {"BROK": 0.9, "BR0K": 0.1}, Verdict("BROK")),
        ("WSR", {"WSR": 0.98, "WISR": 0.02}, Verdict("WSR", ("WISR",))),
        ("BSR", {"BSR": 0.98, "BISR": 0.02}, Verdict("BSR")),
        ("Securities", {"Securitles": 0.999}, Verdict("Securitles", ("Securities",))),
        ("Hoiding", {"Holding": 0.999}, Verdict("Holding")),
        ("G4JETF", {"GUETF": 0.98}, Verdict("GUETF", ("G4JETF",))),
        ("BTAEF", {"BTAF": 0.999}, Verdict("BTAF")),
        ("H20", {"H20": 0.95, "H2O": 0.04}, Verdict("H20", ("H2O",))),
        ("H2O", {"H2O": 0.95, "H20": 0.04}, Verdict("H2O")),
        ("TINR", {"TINR": 0.95, "TJNR": 0.05}, Verdict("TINR", ("TJNR",))),
        ("TJNR", {"TJNR": 0.95, "TINR": 0.05}, Verdict("TJNR")),
        ("NR", {"R": 0.999}, Verdict("R", ("NR",))),
        ("Zertițikate", {"Zertifikate": 0.99}, Verdict("Zertifikate", ("Zertițikate",))),
        ("HWl28E", {"HWi28E": 0.99}, Verdict("HWI28E")),
    ],
)
def test_verdicts(first, odds, verdict):
    assert weighed(first, **odds) == verdict


def test_a_last_digit_that_hangs_like_a_mark_may_be_one():
    assert weighed("2509", overhangs=True, **{"2509": 0.99}) == Verdict("2509", ("250",))


def test_ink_that_the_second_reader_makes_nothing_of_is_unsure():
    assert weigh("500", [[]]) == Verdict("500", unsure=True)


def test_a_percentage_that_may_have_lost_its_comma_gets_a_second_look():
    assert weigh("25%", [[("25%", 0.999)], [("25%", 0.95), ("2,5%", 0.05)]]) == Verdict("25%", ("2,5%",))


def test_a_name_whose_accented_letter_is_disputed_has_both_spellings():
    assert weighed("Olteş", Olteț=0.6, Olteș=0.4) == Verdict("Olteş", ("Olteț",))


def test_a_faint_rival_earns_a_second_look():
    views = [[("Hoiding", 0.994), ("Holding", 0.005)], [("Hoiding", 0.96), ("Holding", 0.03)]]
    assert weigh("Hoiding", views) == Verdict("Hoiding", ("Holding",))
