"""What a specimen says, before any wording: the one source of its expected values."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from random import Random
from string import ascii_uppercase
from typing import Any, Literal

from bvbschemas.base import plain
from bvbschemas.sheet import InstrumentType, Role

Layout = Literal["rows", "merged", "per_symbol", "circular"]

FIRMS = (
    "SSIF Carpatina Invest", "SSIF Dunărea Capital S.A.", "Banca Meridiană Română", "Olteț Securities",
    "SSIF Bucegi & Partners", "Nordwald Wertpapierbank AG", "Vega 21 Brokers S.A.", "SSIF TRV Financial Group",
)  # fmt: skip
COMPANIES = (
    "Hidromontaj Vest", "Țesătoria Mureș S.A.", "Agroterra Holding", "Rețele Electrice Sud S.A.", "Polimer Nord",
    "Farmacia Șoimul", "Cartier 9 Development", "Oțelăria de Est S.A.",
)  # fmt: skip
BANKS = ("Alpenland Bank AG", "Nordwald Bank International", "Banca Meridiană Română", "Hansa Zertifikate GmbH")
FUNDS = ("Carpatina Index ETF", "Meridian Energy&Utilities ETF", "Dunărea Top 20 ETF", "Vega Dividend Plus")
PRODUCTS = ("Copper", "Platinum", "Wheat", "Brent", "Cocoa")
ROLES: dict[InstrumentType, tuple[Role, ...]] = {
    "share": ("market_maker", "issuer_market_maker"),
    "fund_unit": ("market_maker",),
    "structured_product": ("liquidity_provider",),
    "future": ("market_maker",),
    "bond": ("market_maker", "issuer_market_maker"),
}
KINDS: dict[Layout, tuple[InstrumentType, ...]] = {
    "rows": (*ROLES, "structured_product"),
    "merged": ("share", "share", "fund_unit", "bond"),
    "per_symbol": ("share", "share", "structured_product", "bond"),
    "circular": tuple(ROLES),
}
VOLUMES: dict[InstrumentType, tuple[int, ...]] = {
    "share": (300, 800, 1500, 4000, 7500, 12_000, 35_000, 86_500, 150_000, 600_000, 1_250_000),
    "fund_unit": (100, 250, 500, 1000, 2500, 6000),
    "structured_product": (50, 100, 200, 250, 500, 1000, 3000),
    "future": (5, 10, 15, 25, 40),
    "bond": (10, 20, 50, 150, 1000),
}
TERMS = {
    "max_requote_time": (10, 15, 30, 45, 60, 90, 120, 180, 300, 600),
    "min_instruments": (1, 1, 2, 3, 5),
    "min_term": (1, 3, 6, 12, 30, 60, 90, 180),
    "max_absent_sessions": (1, 2, 3, 4, 5, 7),
}


@dataclass(frozen=True, kw_only=True)
class Quota:
    """The three main figures for some symbols, for one maturity, or for every product of the issuer."""

    symbols: tuple[str, ...] = ()
    maturity: int | None = None
    min_volume: int
    max_spread: Decimal
    min_presence: Decimal | None


@dataclass(frozen=True, kw_only=True)
class Figures:
    role: Role
    instrument_type: InstrumentType
    quotas: tuple[Quota, ...]
    participant: str | None = None
    issuer: str | None = None
    product: str | None = None  # the name of a fund or of a futures contract
    effective_from: dt.date | None = None
    spread_in_lei: bool = False
    terms: Mapping[str, int] = field(default_factory=dict)  # the other parameters, the same for every quota
    not_applicable: tuple[str, ...] = ()
    rival_volume: int | None = None  # a note gives this volume and so contradicts the table
    unknown_row: bool = False

    @property
    def term_unit(self) -> str:
        return "months" if self.terms["min_term"] < 30 else "days"


def expected(figures: Figures) -> dict[str, Any]:
    """The content of NAME.expected.json."""
    doubtful = figures.rival_volume or figures.unknown_row or figures.quotas[0].min_presence is None
    answer: dict[str, Any] = {
        "status": "needs_review" if doubtful else "ok",
        "role": figures.role,
        "instrument_type": figures.instrument_type,
        "effective_from": figures.effective_from and figures.effective_from.isoformat(),
        "participant": figures.participant,
        "obligations": [_obligation(figures, quota) for quota in figures.quotas],
    }
    if figures.instrument_type != "fund_unit":  # whether a fund is the issuer of its units is a matter of opinion
        answer["issuer"] = figures.issuer
    if figures.rival_volume:
        answer["conflicts"] = {"min_volume": sorted(map(str, (figures.quotas[0].min_volume, figures.rival_volume)))}
    return answer


def _obligation(figures: Figures, quota: Quota) -> dict[str, Any]:
    terms = {name: str(value) for name, value in figures.terms.items()}
    if "min_term" in terms:
        terms["min_term"] += f" {figures.term_unit}"
    return {
        "symbols": list(quota.symbols),
        "product": f"{figures.product} Futures" if figures.instrument_type == "future" else None,
        "maturity": quota.maturity,
        "min_volume": str(quota.min_volume),
        "max_spread": f"{plain(quota.max_spread)} {'price' if figures.spread_in_lei else 'percent_of_bid'}",
        "min_presence": plain(quota.min_presence) if quota.min_presence else "not_stated",
        **terms,
        **dict.fromkeys(figures.not_applicable, "not_applicable"),
    }


def invent(rng: Random, layout: Layout) -> Figures:
    """Believable figures that the layout has room for."""
    kind = rng.choice(KINDS[layout])
    in_lei = kind == "structured_product" and rng.random() < 0.4
    quotas = _quotas(rng, kind, layout, in_lei)
    terms = _terms(rng, kind, layout, quotas)
    issuers = {"structured_product": BANKS, "share": COMPANIES, "bond": COMPANIES}.get(kind)
    products = {"fund_unit": FUNDS, "future": PRODUCTS}.get(kind)
    unset = [name for name in TERMS if name not in terms and name != "min_instruments"]
    figures = Figures(
        role=rng.choice(ROLES[kind]),
        instrument_type=kind,
        quotas=quotas,
        participant=rng.choice(FIRMS) if layout == "circular" or rng.random() < 0.75 else None,
        issuer=rng.choice(issuers) if issuers and (layout != "per_symbol" or issuers is BANKS) else None,
        product=rng.choice(products) if products else None,
        effective_from=_weekday(rng) if layout == "circular" or rng.random() < 0.65 else None,
        spread_in_lei=in_lei,
        terms=terms,
        not_applicable=tuple(name for name in unset if rng.random() < 0.7) if rng.random() < 0.5 else (),
    )
    return _flawed(rng, figures, layout) if rng.random() < 0.12 else figures


def _flawed(rng: Random, figures: Figures, layout: Layout) -> Figures:
    """The figures with a fault of the sheet's own, which must send it to review."""
    if layout == "circular":
        return replace(figures, quotas=tuple(replace(quota, min_presence=None) for quota in figures.quotas))
    if layout == "per_symbol" or rng.random() < 0.5:
        return replace(figures, unknown_row=True)
    return replace(figures, rival_volume=figures.quotas[0].min_volume * rng.choice((2, 5, 10)))


def _quotas(rng: Random, kind: InstrumentType, layout: Layout, in_lei: bool) -> tuple[Quota, ...]:
    if in_lei:
        spreads = "0.02 0.05 0.08 0.1 0.25 0.6 1.5"
    elif kind == "structured_product":
        spreads = "5 8 10 15 25 30 50"
    else:
        spreads = "0.15 0.2 0.35 0.5 0.75 1 1.25 1.5 1.8 2 2.5 3 4 6"

    def quota(*symbols: str) -> Quota:
        return Quota(
            symbols=symbols,
            min_volume=rng.choice(VOLUMES[kind]),
            max_spread=Decimal(rng.choice(spreads.split())),
            min_presence=Decimal(rng.choice(("50", "60", "65", "70", "75", "80", "85", "87.5", "90", "95"))),
        )

    symbols = list(dict.fromkeys(_symbol(rng, kind) for _ in range(rng.randint(3, 7))))
    if layout == "per_symbol":
        return tuple(map(quota, symbols))
    if kind == "future":
        nearest, step = quota(), Decimal(rng.choice(("0.1", "0.25", "0.5")))
        ranks = range(rng.choice((2, 2, 3, 4)))
        return tuple(replace(nearest, maturity=n + 1, max_spread=nearest.max_spread + n * step) for n in ranks)
    return (quota(*symbols[: rng.choice((0, 0, 1, 3, 5)) if kind == "structured_product" else 1]),)


def _terms(rng: Random, kind: InstrumentType, layout: Layout, quotas: tuple[Quota, ...]) -> dict[str, int]:
    share = 0.25 if layout == "per_symbol" or kind == "structured_product" else 0.55
    terms = {name: rng.choice(values) for name, values in TERMS.items() if rng.random() < share}
    if kind == "future" and layout != "circular":
        terms |= {"min_series": rng.randint(1, len(quotas)), "eligible_series": len(quotas)}
    if kind == "structured_product" and len(quotas) == 1 and rng.random() < 0.8:
        terms["ask_waiver_below"] = quotas[0].min_volume * rng.choice((1, 1, 1, 2))
    return terms


def _symbol(rng: Random, kind: InstrumentType) -> str:
    stem = "".join(rng.choices(ascii_uppercase, k=3))
    return rng.choice(
        {
            "fund_unit": (f"{stem}ETF", f"TV{stem}ETF"),
            "structured_product": (
                f"AB{stem}{rng.randint(26, 29)}R{rng.randint(1, 9)}",
                f"NW{stem}TL{rng.randint(1, 40)}",
            ),
            "bond": (f"{stem}{rng.randint(26, 35)}", f"{stem}{rng.randint(26, 35)}E"),
        }.get(kind, (stem, stem, f"{stem}R", f"{stem[0]}{rng.randint(2, 9)}{stem[2]}"))
    )


def _weekday(rng: Random) -> dt.date:
    return dt.date.fromisocalendar(rng.randint(2019, 2027), rng.randint(2, 50), rng.randint(1, 5))
