"""Values as an operator types them. What cannot be read one way only is a ValueError that says how to write it."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import get_args

from bvbextract.library import conditions
from bvbschemas import wording
from bvbschemas.base import plain
from bvbschemas.obligation import Hours, Obligation, Parameter, Unit, Variant
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import InstrumentType, Kind, Role, Sheet
from bvbschemas.text import fold, printable
from bvbschemas.wording import NONE

FIGURE = re.compile(r"(-?\d(?:[\d., ]*\d)?) ?([^\d.,].*)?")
FACTOR = re.compile(r"[x×*] ?(\d+(?:[.,]\d+)?)|(\d+(?:[.,]\d+)?) ?(?:[x×]|times(?: the usual)?)")
THOUSANDS = re.compile(r"[1-9]\d{0,2}([., ])\d{3}(\1\d{3})*")
CURRENCIES = {"ron": "RON", "lei": "RON", "leu": "RON", "eur": "EUR", "euro": "EUR", "€": "EUR", "usd": "USD"}
MONEY = "|".join(CURRENCIES)
PERCENT = "%|percent|la suta"
BASES: dict[str, Unit] = {"bid": "percent_of_bid", "mid": "percent_of_mid", "ask": "percent_of_ask"}
# For each parameter: how a unit may be written, the unit stored, and the factor between them.
UNITS: dict[str, list[tuple[str, Unit | None, int | Decimal]]] = {
    "min_volume": [
        ("(instruments|shares|units|contracts|bonds)? ?(per order)?", None, 1),
        (f"(({MONEY})( (in )?value)?|(in )?value( ({MONEY}))?)( per order)?", "value", 1),
    ],
    "max_spread": [
        *(
            (f"({scale})( ?(of|over) (the )?{base}( price)?){'?' if base == 'bid' else ''}", unit, factor)
            for scale, factor in ((PERCENT, Decimal(1)), ("bps?|basis points?", Decimal("0.01")))
            for base, unit in BASES.items()
        ),
        (f"{MONEY}|(in )?price", "price", 1),
    ],
    "min_presence": [(PERCENT, None, 1)],
    "min_monthly_presence": [(PERCENT, None, 1)],
    "max_requote_time": [("s|sec|seconds?|secund[ae]", None, 1), ("min|minutes?|minut", None, 60)],
    "min_term": [("days?|zi|zile", "days", 1), ("months?|lun[ai]", "months", 1), ("years?|ani?", "months", 12)],
    "max_absent_sessions": [("(a|per) month", None, 1)],
    "ask_waiver_below": [("held", None, 1)],
}
EXAMPLES = {
    **dict.fromkeys(PARAMETERS, ("3",)),
    "min_volume": ("1000", "10000 RON"),
    "max_spread": ("1.5%", "1.5% of mid", "1.5% of ask", "50 bp", "0.08 RON"),
    "min_presence": ("85%",),
    "min_monthly_presence": ("85%",),
    "max_requote_time": ("90 s", "2 min"),
    "min_term": ("90 days", "12 months"),
    "ask_waiver_below": ("1000",),
    "symbols": ("TRP", "TRP,SNP"),
    "maturity": ("1",),
    "hours": ("11:00-16:00", "from 11:00", "until 16:00"),
    "effective_from": ("2026-02-28", "28.02.2026"),
    "effective_until": ("2026-02-28", "28.02.2026"),
    "participant": ("Alfa Broker", "Alfa Broker; Beta Invest"),
    "replaces": ("5c0e91d7",),
    "variants": (NONE,),
    "kind": get_args(Kind),
    "role": get_args(Role),
    "instrument_type": get_args(InstrumentType),
}
VARIANT_EXAMPLES = {
    "min_volume": "500 from 2026-03-02 until 2026-03-31",
    "max_spread": "3% when stressed",
    "min_presence": "70% until 2026-03-31",
    "max_requote_time": "x2 from 10:00 to 10:30",
}


def parameter(name: str, text: str, was: Parameter) -> Parameter:
    """A parameter with a new figure or state, and the evidence it had."""
    words = " ".join(fold(text).replace("_", " ").split())
    if words in ("not applicable", "n/a"):
        return Parameter(state="not_applicable", evidence=was.evidence)
    if words in ("not stated", NONE):
        return Parameter(state="not_stated", evidence=was.evidence)
    examples = f"write it like {' or '.join(EXAMPLES[name])}, or not_applicable"
    if name in VARIANT_EXAMPLES:
        examples += f'; a condition may follow, as in "{VARIANT_EXAMPLES[name]}"'
    found = FIGURE.fullmatch(words)
    if not found or re.search("[⁰¹²³⁴-⁹]", text):  # folding would make a digit of a pasted footnote mark
        raise ValueError(f"this is not a figure; {examples}")
    digits, written = found[1], found[2] or ""
    units = [(unit, factor) for pattern, unit, factor in UNITS.get(name, ()) if re.fullmatch(pattern, written)]
    unit, factor = units[0] if written and units else (was.unit, 1)
    if (written and not units) or unit not in PARAMETERS[name].units:
        raise ValueError(f"its unit is {'unknown' if written else 'missing'}; {examples}")
    if unit == "percent_of_bid" and "bid" not in written and was.unit in BASES.values():
        unit = was.unit
    value = _number(name, digits) * factor
    if objection := PARAMETERS[name].objection(value):
        raise ValueError(f"{PARAMETERS[name].label} {objection}")
    if name.endswith("presence") and value <= 1 and not written:
        raise ValueError(f"presence is in percent; write {plain(value * 100)}% or {plain(value)}%")
    named = (CURRENCIES[word] for word in written.split() if word in CURRENCIES)
    currency = next(named, was.currency) if unit in ("price", "value") else None
    return was.model_copy(update={"state": "stated", "value": value, "unit": unit, "currency": currency})


def varied(name: str, text: str, usual: Parameter) -> Parameter:
    """A variant's figure, which may be a factor of the usual one."""
    if factor := FACTOR.fullmatch(text):
        return Parameter(state="stated", value=Decimal((factor[1] or factor[2]).replace(",", ".")), unit="factor")
    return parameter(name, text, usual.model_copy(update={"evidence": (), "previous": None}))


def written(name: str, parameter: Parameter, was: Parameter) -> str:
    """A figure in words that `parameter` reads back, given what it replaced."""
    other_base = parameter.unit == "percent_of_bid" and was.unit in ("percent_of_mid", "percent_of_ask")
    return wording.figure(name, parameter) + (" of the bid" if other_base else "")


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


def _hashes(text: str) -> tuple[str, ...]:
    hashes = tuple(dict.fromkeys(re.findall(r"[^\s,;]+", text.lower())))
    if not hashes or not all(re.fullmatch("[0-9a-f]{6,64}", each) for each in hashes):
        raise ValueError("give the start of the other's SHA-256, like 5c0e91d7: 4 characters or more, 6 with no --into")
    return hashes


def _no_variants(_: str) -> None:
    examples = " or ".join(f'"{name}={text}"' for name, text in VARIANT_EXAMPLES.items())
    raise ValueError(f"variants=none clears them all; give one by its parameter, like {examples}")


def _choice(choices: tuple[str, ...], text: str) -> str:
    if (choice := text.lower().replace(" ", "_")) not in choices:
        raise ValueError(f"choose one of {', '.join(choices)}")
    return choice


def _name(text: str) -> str:
    if text == "VALUE":
        raise ValueError("put the name in place of VALUE")
    return printable(text)


OF_OBLIGATION: dict[str, Callable[[str], object]] = {
    "symbols": _symbols,
    "product": _name,
    "maturity": _maturity,
    "participant": _name,
    "hours": conditions.hours,
    "variants": _no_variants,
}
OF_SHEET: dict[str, Callable[[str], object]] = {
    "kind": partial(_choice, get_args(Kind)),
    "effective_from": conditions.day,
    "effective_until": conditions.day,
    "participant": _name,
    "issuer": _name,
    "role": partial(_choice, get_args(Role)),
    "instrument_type": partial(_choice, get_args(InstrumentType)),
    "replaces": _hashes,
}


def detail(name: str, text: str) -> object:
    """The value of a field that is no parameter; `none` clears it."""
    if text.lower() == NONE:
        return (Sheet if name in OF_SHEET else Obligation).model_fields[name].default
    return (OF_OBLIGATION | OF_SHEET)[name](text)


def shown(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(shown, value)) or NONE
    if isinstance(value, Variant):
        return wording.when(value.when)
    return wording.hours(value) if isinstance(value, Hours) else str(value or NONE)
