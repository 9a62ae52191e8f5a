"""Valid sheets from plain figures: `sheet(symbols=["ABC"], max_spread="0.05 price", min_term="not_applicable")`."""

import hashlib

from bvbschemas import Sheet
from bvbschemas.parameters import PARAMETERS

DEFAULTS = {"symbols": ["ABC"], "min_volume": 100, "max_spread": 1, "min_presence": 90}
OF_OBLIGATION = {*PARAMETERS, "symbols", "product", "maturity", "hours", "variants"}


def parameter(name, figure):
    if figure in ("not_stated", "not_applicable", "unreadable"):
        return {"state": figure}
    if isinstance(figure, tuple):  # the old figure that an amendment cites, and the new
        return parameter(name, figure[1]) | {"previous": parameter(name, figure[0])}
    value, _, unit = str(figure).partition(" ")
    return {"state": "stated", "value": value, "unit": unit or next(iter(PARAMETERS[name].units), None)}


def obligation(**fields):
    return {key: parameter(key, value) if key in PARAMETERS else value for key, value in (DEFAULTS | fields).items()}


def sheet(name="sheet.pdf", **fields):
    own = {key: value for key, value in fields.items() if key not in OF_OBLIGATION}
    make = Sheet if "status" in fields else Sheet.of
    return make(
        **{
            "source": {"name": name, "sha256": hashlib.sha256(repr((name, fields)).encode()).hexdigest()},
            "role": "market_maker",
            "instrument_type": "share",
            "obligations": [obligation(**{key: value for key, value in fields.items() if key in OF_OBLIGATION})],
        }
        | own
    )


def variant(when, **figures):
    """`variant({"stressed": True}, max_spread="2 factor")`"""
    return {"when": when} | {name: parameter(name, figure) for name, figure in figures.items()}


def notice(kind, name, effective_from, **fields):
    """An amendment or a withdrawal, with no figure but those given."""
    silent = {name: "not_stated" for name in DEFAULTS if name in PARAMETERS}
    return sheet(name, kind=kind, effective_from=effective_from, **silent | fields)
