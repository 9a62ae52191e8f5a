"""What two readings of the same ink come to. The thresholds are explained in docs/scans.md."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from bvbschemas.text import fold

Readings = list[tuple[str, float]]  # with their odds

CERTAIN = 0.96  # RapidOCR's odds, over both its views, at which it overrules a first reading that is no number
CERTAIN_OF_FEWER = 0.99  # the same where it sees fewer capitals, since IJ run together make a good U
SHORTEST_USUAL_SYMBOL = 3
SETTLED = 0.998  # the odds at which a first view needs no second
POSSIBLE = 0.06  # the odds at which a reading is a rival
FAINTLY_POSSIBLE = 0.008  # the same where the first reader is no check
LEGIBLE = 0.5  # under these odds, the truth may be none of the readings
NUMBER = re.compile(r"\d[\d., ]*%?")
WHOLE_PERCENTAGE = re.compile(r"[1-4]\d%")  # as 2,5% is when its comma is lost, so one view never settles it
ACCENTED = re.compile("[șşțţ]", re.IGNORECASE)
# Letters whose capitals have the same shape, in a word that has a later capital or no vowel
SMALL_CAPITALS = re.compile(r"\b(?=\w+[A-Z])[A-Z0-9cjkopsuvwxz]+\b|\b[B-DF-HJ-NP-TV-Z][cjkpsvwxz]{2,}\b")
UNSAYABLE_L = re.compile(r"(?<=[bcdfgkmnptv])l(?=[bcdfgkmnprstvz])")  # an i whose dot has run into its stem
UNLIKELY_L = re.compile("[^aeioul]l")  # an i is the likelier there
MERGED_I = re.compile("(?<=[wm])i|i(?=[wm])")  # a blurred I runs into a wide capital
AS_DIGITS = str.maketrans("io", "10")
SECONDED = 3  # how much likelier a reading is for being the first reader's too


class Verdict(NamedTuple):
    text: str
    rivals: tuple[str, ...] = ()
    unsure: bool = False


def weigh(first: str, views: Iterable[Readings], overhangs: bool = False) -> Verdict:
    """`overhangs` says that the ink ends as if a footnote mark touched it."""
    first = _tidied(first)
    odds, spelled = _pooled(views, first)
    best = max(odds, key=lambda key: odds[key] * (SECONDED if key == gist(first) else 1))
    text = spelled[best]
    least = {key: FAINTLY_POSSIBLE if _is_unchecked(key, first, text) else POSSIBLE for key in odds}
    rivals = [spelled[key] for key in odds if odds[key] >= least[key]]
    rivals += [UNSAYABLE_L.sub("i", text)] if text.istitle() else []
    overhangs &= text[-1:].isdecimal()
    may_be_marked = overhangs and gist(first)[-2:] != best[-2:]
    if gist(first) == best:
        text = first if not text or _differ_by_accents(first, text) else text
        rivals = [rival for rival in rivals if gist(rival)]  # what both read as a letter or digit is no bullet
        rivals = [rival for rival in rivals if not _spoils_a_symbol(best, gist(rival))]
    elif may_be_marked or not _overrules(text, odds[best], first):
        rivals.insert(0, first)
    if overhangs and re.search(r"\d[0-689]$", text):
        rivals.insert(0, text[:-1])
    if text.startswith("•"):  # a tick, which reads as v or J
        rivals = [re.sub("^[vJ]", "•", rival) for rival in rivals]
    others = list({gist(rival): rival for rival in rivals if gist(rival) != best}.values())
    if others and not text:  # ink is never dropped on a doubt
        text, others = others[0], [*others[1:], ""]
    return Verdict(text, tuple(others), unsure=bool(gist(text)) and max(odds.values()) < LEGIBLE)


def gist(text: str) -> str:
    """A reading less what cannot change its meaning: case, accents, marks, and spaces and stops outside a figure."""
    kept = re.findall(r"[a-z0-9%]|(?<=\d)[^a-z0-9%]+(?=\d)", fold(re.sub("[⁰¹²³⁴-⁹]", "", text)))
    return re.sub(r",(?!\d{3}(?!\d))", ".", "".join(kept))


def _is_unchecked(rival: str, first: str, text: str) -> bool:
    """Whether the first reader is no check on a rival: it saw other digits, or both readers make this slip."""
    best = gist(text)
    if text.istitle() and _has_l_for_i(rival, best):
        return True
    if text.isupper() and (MERGED_I.sub("", rival) == best or _ends_in_a_letter(rival, best) or _has_tail(rival, best)):
        return True
    numbers = NUMBER.fullmatch(best) and NUMBER.fullmatch(rival)
    return _adds_comma(rival, best) or bool(numbers and _digits(first) != _digits(best))


def _overrules(text: str, odds: float, first: str) -> bool:
    """Whether RapidOCR's reading wins outright over another by the first reader."""
    best, other = gist(text), gist(first)
    if NUMBER.fullmatch(best) and NUMBER.fullmatch(other):
        return False
    if text.istitle() and _has_l_for_i(best, other) and len(UNLIKELY_L.findall(best)) > len(UNLIKELY_L.findall(other)):
        return False
    if text.istitle() and _drops_accented(first, text):
        return False
    if text.isupper() and len(best) < len(other):
        return odds >= CERTAIN_OF_FEWER and len(best) >= SHORTEST_USUAL_SYMBOL
    return odds >= CERTAIN


def _pooled(views: Iterable[Readings], first: str) -> tuple[dict[str, float], dict[str, str]]:
    """Each gist's mean odds and likeliest spelling. A first view that leaves no doubt, or no hope, is the last."""
    odds: dict[str, float] = defaultdict(float, {gist(first): 0})
    spelled: dict[str, str] = {}
    taken = 0
    for view in views:
        taken += 1
        insists = first.istitle() and sum(chance for text, chance in view if _swaps_accented(first, text)) > LEGIBLE
        insists |= first.istitle() and any(chance > CERTAIN and len(text) == len(first) for text, chance in view)
        for reading, chance in view:
            text = _tidied(reading)
            text = first if _drops_accented(first, text) and not insists else text
            odds[gist(text)] += chance
            spelled.setdefault(gist(text), text)
        settled = odds[gist(first)] > SETTLED and not WHOLE_PERCENTAGE.fullmatch(gist(first))
        if settled or max(odds.values()) < LEGIBLE:
            break
    spelled.setdefault(gist(first), first)
    return {key: total / taken for key, total in sorted(odds.items(), key=lambda item: -item[1])}, spelled


def _tidied(text: str) -> str:
    """Mend what only spelling can tell: in many fonts I and l are the same stroke, and o and 0 the same ring."""
    text = re.sub(r"^\W*N[Il]A$", "N/A", text)
    text = re.sub(r"\b(?=[li]?[A-Z]\w*[A-Z0-9])[A-Z0-9li]+\b", lambda capitals: re.sub("[li]", "I", capitals[0]), text)
    text = SMALL_CAPITALS.sub(lambda capitals: capitals[0].upper(), text)
    text = re.sub(r"(?<![\d.,])\b0(?=[A-Z]{2}|\d[A-Z]|[A-Z]\d)", "O", text)
    text = re.sub(r"^\(96\)$", "(%)", text)
    text = re.sub(r"(?<=\()0(?=\))|(?<=ntr-)0\b", "o", text)
    text = re.sub(r"\b(\d\d)[.,](\d\d)[.,](\d{4})\b", r"\1.\2.\3", text)
    return re.sub(r"\b[l|](?=[lmnt][a-z]{2})", "I", text)


def _drops_accented(first: str, other: str) -> bool:
    """RapidOCR hardly knows the letters with a comma below: it leaves them out, or takes one for the other."""
    anything = r"\\D?" if re.search(r"\d", first) else ".?"  # among digits, a digit is the likelier
    return bool(ACCENTED.search(first) and re.fullmatch(ACCENTED.sub(anything, re.escape(first)), other))


def _swaps_accented(first: str, other: str) -> bool:
    return gist(first) != gist(other) and ACCENTED.sub("?", first) == ACCENTED.sub("?", other)


def _spoils_a_symbol(agreed: str, rival: str) -> bool:
    """A look-alike is no rival if it puts a zero among letters, or spoils a bond's year or a fund's closing ETF."""
    if agreed == rival:
        return False
    if re.sub("(?<=[a-z])0(?=[a-z])", "o", rival) == agreed:
        return True
    if re.fullmatch(r"[a-z]{2,4}[2-4]\d[a-z]?", agreed):
        return agreed.translate(AS_DIGITS) == rival.translate(AS_DIGITS)
    return agreed.endswith("etf") and agreed[:-3] == rival[:-3]


def _digits(text: str) -> str:
    return re.sub(r"\D", "", gist(text).translate(AS_DIGITS))


def _adds_comma(reading: str, other: str) -> bool:
    return reading.replace(".", "") == other and not re.search(r"\.\d{3}", reading)


def _ends_in_a_letter(reading: str, other: str) -> bool:
    """After a digit, both readers lean to another: H2O becomes H20."""
    return bool(re.fullmatch(r"[a-z]\d[io]", reading)) and reading[:2] + reading[2].translate(AS_DIGITS) == other


def _has_tail(reading: str, other: str) -> bool:
    """A J that loses its thin tail leaves a good I."""
    differences = [pair for pair in zip(reading, other, strict=False) if pair[0] != pair[1]]
    return len(reading) == len(other) and differences == [("j", "i")]


def _has_l_for_i(reading: str, other: str) -> bool:
    """A break in an l, as a fax makes, leaves a good i. The initial is spared: it is a capital."""
    return any(reading == f"{other[:at]}l{other[at + 1 :]}" for at in range(1, len(other)) if other[at] == "i")


def _differ_by_accents(one: str, other: str) -> bool:
    """Tesseract knows Romanian accents better; RapidOCR is better at case and signs."""
    return fold(one) == fold(other) and [*map(str.isupper, one)] == [*map(str.isupper, other)]
