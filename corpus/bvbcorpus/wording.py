"""Figures put into words: a titled table with notes, or a circular in prose."""

import datetime as dt
from dataclasses import dataclass, field, replace

from bvbcorpus.document import BULLET, MARKS, MARKS_AS_DIGITS, Document, Row
from bvbcorpus.figures import Figures, Layout
from bvbcorpus.phrases import Voice
from bvbcorpus.tables import merged_table, parameter_rows, plain_table, symbol_table
from bvbcorpus.values import listed, main_values, maturity_spreads, term_values


@dataclass
class Additions:
    """What a table with a row per parameter says beyond its figures."""

    rows: list[Row] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)  # in place of a parameter's own
    notes: dict[str, str] = field(default_factory=dict)  # in place of a parameter's own
    paragraphs: list[str] = field(default_factory=list)


def compose(
    figures: Figures, layout: Layout, voice: Voice, marks_on_values: bool = False, additions: Additions | None = None
) -> Document:
    additions = additions or Additions()
    _introduce(figures, layout, voice)
    if layout == "circular":
        return _document(voice, voice.say("circular.title"), _circular(figures, voice))

    declared = figures.not_applicable if layout == "per_symbol" or voice.chance(0.5) else ()
    tabled = figures if not declared else replace(figures, not_applicable=())
    notes = _notes(figures, voice) | additions.notes
    numbered = marks_on_values or voice.chance(0.6)
    marks = dict(zip(notes, MARKS, strict=False)) if numbered else {}
    paragraphs = _numbered(notes, marks, voice) if numbered else [voice.say("note.heading"), *notes.values()]
    if layout == "per_symbol":
        table = symbol_table(figures, voice)
        terms = term_values(figures, voice).items()
        paragraphs[:0] = [
            voice.say("note.term", label=voice.say(f"label.{name}"), value=value) for name, value in terms
        ]
    else:
        rows = parameter_rows(tabled, voice, marks, marks_on_values, additions.values) + additions.rows
        table = merged_table(rows, figures, voice) if layout == "merged" else plain_table(rows, voice)
    paragraphs += additions.paragraphs + _declaration(declared, voice)

    dated_title = bool(figures.effective_from) and voice.chance(0.75)
    if figures.effective_from and not dated_title:
        paragraphs.append(voice.say("note.start"))
    if voice.chance(0.35):
        paragraphs.append(voice.say("note.approval"))
    firm = {key: voice.say(key) if figures.participant else "" for key in ("by", "held")}
    title = voice.say("title", start=voice.say("start") if dated_title else "", **firm)
    return replace(_document(voice, title, paragraphs), table=table)


def notice(figures: Figures, voice: Voice, *keys: str, **fields: str) -> Document:
    """A circular of a few sentences about the firm and its instruments."""
    _introduce(figures, "circular", voice)
    paragraphs = [voice.say(key, by=voice.say("by"), **fields) for key in keys]
    return _document(voice, voice.say("circular.title"), paragraphs)


def _introduce(figures: Figures, layout: Layout, voice: Voice) -> None:
    """Settle the names, dates and unrelated numbers that phrases may mention."""
    day = figures.effective_from or dt.date(2021, 6, 15)
    voice.fields |= {
        "role": voice.say(f"role.{figures.role}"),
        "tag": "FL" if figures.role == "liquidity_provider" else "MM",
        "participant": figures.participant or "",
        "date": voice.date(day),
        "earlier": voice.date(day - dt.timedelta(weeks=voice.rng.randint(1, 8))),
        "small": str(voice.rng.randint(11, 99)),
        "large": str(voice.rng.randint(10_000, 99_999)),
        "capital": voice.whole(voice.rng.randint(10**6, 10**7) * 10),
    }
    in_table = layout == "per_symbol" or (layout == "merged" and voice.chance(0.3))
    symbols = [] if in_table else list(figures.quotas[0].symbols)
    named = voice.say("symbols" if symbols[1:] else "symbol", symbols=listed(symbols, voice)) if symbols else ""
    key = "scope" if figures.issuer or figures.product else "kind"
    voice.fields["scope"] = voice.say(
        f"{key}.{figures.instrument_type}", issuer=figures.issuer, product=figures.product, symbols=named
    )


def _document(voice: Voice, title: str, paragraphs: list[str]) -> Document:
    return Document(voice.say("letterhead"), title, None, tuple(paragraphs), voice.say("footer"))


def _notes(figures: Figures, voice: Voice) -> dict[str, str]:
    """The notes under the table, by the parameter that each explains."""
    volumes = {quota.min_volume for quota in figures.quotas}
    volume = voice.count(figures.rival_volume or min(volumes), figures.instrument_type)
    keys = {"min_volume": ["each_order"], "max_spread": ["price" if figures.spread_in_lei else "percent"]}
    if figures.rival_volume or (len(volumes) == 1 and voice.chance(0.7)):
        keys["min_volume"] = ["min_volume", "hidden"] if voice.chance(0.3) else ["min_volume"]
    keys["max_spread"] += [key for key in ("sides", "best") if voice.chance(0.6)]
    if figures.quotas[0].maturity and voice.chance(0.6):
        keys["max_spread"].append("roll")
    if voice.chance(0.8):
        keys["min_presence"] = ["min_presence"]
    if "min_term" in figures.terms and voice.chance(0.4):
        keys["min_term"] = ["min_term"]
    notes = {name: "\n".join(voice.say(f"note.{key}", volume=volume) for key in keys[name]) for name in keys}
    return notes | _waiver(figures, voice)


def _waiver(figures: Figures, voice: Voice) -> dict[str, str]:
    name = "ask_waiver_below"
    if name not in figures.terms:
        return {}
    return {name: voice.say(f"note.{name}", held=voice.count(figures.terms[name], figures.instrument_type))}


def _numbered(notes: dict[str, str], marks: dict[str, str], voice: Voice) -> list[str]:
    pattern = voice.say("note.numbered", mark="{mark}", digit="{digit}", text="{text}")
    return [
        pattern.format(mark=marks[name], digit=marks[name].translate(MARKS_AS_DIGITS), text=text)
        for name, text in notes.items()
    ]


def _declaration(not_applicable: tuple[str, ...], voice: Voice) -> list[str]:
    labels = [voice.say(f"label.{name}") for name in not_applicable]
    items = [f"{BULLET} {label[0].lower()}{label[1:]}" for label in labels]
    return ["\n".join([voice.say("note.not_applicable"), *items])] if items else []


def _circular(figures: Figures, voice: Voice) -> list[str]:
    values = main_values(figures, voice) | term_values(figures, voice)
    clauses = {name: voice.say(f"circular.{name}", value=value) for name, value in values.items()}
    if figures.quotas[0].maturity:
        spreads = maturity_spreads(figures, voice, "circular.maturity")
        clauses["max_spread"] = voice.say("circular.spreads", value=listed(spreads, voice))
    order = voice.rng.sample(list(clauses.values()), len(clauses))
    duties = voice.rng.choice(
        (" " + "; ".join(order), " " + listed(order, voice), ";".join(f"\n{BULLET} {clause}" for clause in order))
    )
    paragraphs = [
        voice.say("circular.opening"),
        f"{voice.say('circular.lead')}{duties}.",
        *_waiver(figures, voice).values(),
        *_declaration(figures.not_applicable, voice),
    ]
    for aside in dict.fromkeys(voice.say("circular.aside") for _ in range(2)):
        paragraphs.insert(voice.rng.choice((1, len(paragraphs))), aside)
    return paragraphs
