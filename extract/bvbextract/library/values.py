"""Values as an operator types them. What cannot be read one way only is a ValueError that says how to write it."""

import datetime as dt
import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import get_args

from bvbschemas.base import plain
from bvbschemas.obligation import Parameter, Unit
from bvbschemas.parameters import ESSENTIAL, PARAMETERS
from bvbschemas.sheet import InstrumentType, Role
from bvbschemas.text import fold, printable

FIGURE = re.compile(r"(-?\d(?:[\d., ]*\d)?) ?([^\d.,].*)?")
THOUSANDS = re.compile(r"[1-9]\d{0,2}([., ])\d{3}(\1\d{3})*")
PERCENT = "%|percent(_of_bid)?|la suta"
CURRENCIES = {"ron": "RON", "lei": "RON", "leu": "RON", "eur": "EUR", "euro": "EUR", "€": "EUR", "usd": "USD"}
# For each parameter: how a unit may be written, the unit stored, and the factor between them.
UNITS: dict[str, list[tuple[str, Unit | None, int]]] = {
    "max_spread": [(PERCENT, "percent_of_bid", 1), ("|".join([*CURRENCIES, "(in )?price"]), "price", 1)],
    "min_presence": [(PERCENT, None, 1)],
    "max_requote_time": [("s|sec|seconds?|secund[ae]", None, 1), ("min|minutes?|minut", None, 60)],
    "min_term": [("days?|zi|zile", "days", 1), ("months?|lun[ai]", "months", 1), ("years?|ani?", "months", 12)],
}
EXAMPLES = {
    "max_spread": "1.5% or 0.08 RON",
    "min_presence": "85%",
    "max_requote_time": "90 s or 2 min",
    "min_term": "90 days or 12 months",
}


def parameter(name: str, text: str, was: Parameter) -> Parameter:
    """A parameter with a new figure or state, and the evidence it had."""
    words = " ".join(fold(text).split())
    if words in ("not_applicable", "not applicable", "n/a"):
        return Parameter(state="not_applicable", evidence=was.evidence)
    if words in ("not_stated", "not stated") and name not in ESSENTIAL:
        return Parameter(state="not_stated", evidence=was.evidence)
    examples = f"write it like {EXAMPLES.get(name, '1000' if name == 'min_volume' else '3')}, or not_applicable"
    found = FIGURE.fullmatch(words)
    if not found or re.search("[⁰¹²³⁴-⁹]", text):  # folding would make a digit of a pasted footnote mark
        raise ValueError(f"this is not a figure; {examples}")
    digits, written = found.groups()
    units = [(unit, factor) for pattern, unit, factor in UNITS.get(name, ()) if re.fullmatch(pattern, written or "")]
    unit, factor = units[0] if units else (was.unit, 1)
    if (written and not units) or unit not in PARAMETERS[name].units:
        raise ValueError(f"its unit is {'unknown' if written else 'missing'}; {examples}")
    value = _number(name, digits) * factor
    if objection := PARAMETERS[name].objection(value):
        raise ValueError(f"{PARAMETERS[name].label} {objection}")
    if name == "min_presence" and value <= 1 and not written:
        raise ValueError(f"presence is in percent; write {plain(value * 100)}% or {plain(value)}%")
    currency = CURRENCIES.get(written, was.currency) if unit == "price" else None
    return Parameter(state="stated", value=value, unit=unit, currency=currency, evidence=was.evidence)


def _number(name: str, digits: str) -> Decimal:
    if THOUSANDS.fullmatch(digits):
        if PARAMETERS[name].whole:
            return Decimal(re.sub(r"\D", "", digits))
        if name == "max_requote_time":  # 1.200 seconds is believable either way
            raise ValueError("this can be read two ways; write it with no thousands separator")
    if not re.fullmatch(r"-?\d+([.,]\d+)?", digits) or (PARAMETERS[name].whole and re.search("[.,]0+$", digits)):
        raise ValueError("this is not a number that reads one way; write it with no separator")
    return Decimal(digits.replace(",", "."))


def _symbols(text: str) -> tuple[str, ...]:
    symbols = tuple(dict.fromkeys(re.findall(r"[^\s,;]+", text.upper())))
    if not symbols or "SYMBOL" in symbols or not all(re.fullmatch(r"[A-Z0-9][A-Z0-9._-]*", s) for s in symbols):
        raise ValueError("write the symbols like TRP or TRP,SNP")
    return symbols


def _maturity(text: str) -> int:
    if not re.fullmatch(r"[1-9]\d{0,2}", text):
        raise ValueError("a maturity is a rank: 1 is the nearest")
    return int(text)


def _date(text: str) -> dt.date:
    found = re.fullmatch(r"(?P<y>20\d\d)-(?P<m>\d\d?)-(?P<d>\d\d?)", text) or re.fullmatch(
        r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.(?P<y>20\d\d)", text
    )
    if not found:
        raise ValueError("write the date like 2026-02-28 or 28.02.2026")
    return dt.date(*map(int, found.group("y", "m", "d")))


def _choice(choices: tuple[str, ...], text: str) -> str:
    if (choice := text.lower().replace(" ", "_")) not in choices:
        raise ValueError(f"choose one of {', '.join(choices)}")
    return choice


def _name(text: str) -> str:
    if text == "VALUE":
        raise ValueError("put the name in place of VALUE")
    return printable(text)


OF_OBLIGATION: dict[str, Callable[[str], object]] = {"symbols": _symbols, "product": _name, "maturity": _maturity}
OF_SHEET: dict[str, Callable[[str], object]] = {
    "effective_from": _date,
    "participant": _name,
    "issuer": _name,
    "role": partial(_choice, get_args(Role)),
    "instrument_type": partial(_choice, get_args(InstrumentType)),
}


def detail(name: str, text: str) -> object:
    """The value of a field that is no parameter; `none` clears it."""
    if text.lower() == "none":
        return () if name == "symbols" else None
    return (OF_OBLIGATION | OF_SHEET)[name](text)


def shown(value: object) -> str:
    return (", ".join(value) if isinstance(value, tuple) else str(value or "")) or "none"
