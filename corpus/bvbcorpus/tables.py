"""The three kinds of table: a row per parameter, the same beside merged cells, and a row per symbol."""

import re
from collections.abc import Mapping

from bvbcorpus.document import BULLET, Row, Table
from bvbcorpus.figures import Figures
from bvbcorpus.phrases import Voice
from bvbcorpus.values import main_values, maturity_spreads, spread, term_values

KEY_WORDS = r"^.+? m..im[ăa]?(?= )|^M..imum \S+"  # "Volum minim", "Maximum spread"


def parameter_rows(
    figures: Figures, voice: Voice, marks: Mapping[str, str], marks_on_values: bool, given: Mapping[str, str]
) -> list[Row]:
    """Label and value for each parameter, with the raised mark of its note."""
    values = main_values(figures, voice) | term_values(figures, voice)
    values["min_presence"] = voice.say("presence", value=values["min_presence"])
    if marks_on_values or voice.chance(0.3):
        values["min_volume"] = voice.whole(figures.quotas[0].min_volume)
    if figures.quotas[0].maturity:
        values["max_spread"] = "\n".join(f"{BULLET} {line}" for line in maturity_spreads(figures, voice, "maturity"))
    values |= dict.fromkeys(figures.not_applicable, voice.say("not_applicable"))
    if figures.unknown_row:
        values["unknown"] = voice.whole(voice.rng.choice((400, 2500, 250_000)))

    rows: list[Row] = []
    for name, value in {**values, **given}.items():
        label, mark = voice.say(f"label.{name}"), marks.get(name, "")
        if marks_on_values:
            rows.append((label, value + mark))
        else:
            rows.append((re.sub(KEY_WORDS if voice.chance(0.6) else ".+", rf"\g<0>{mark}", label), value))
    if voice.chance(0.4):
        voice.rng.shuffle(rows)
    return rows


def plain_table(rows: list[Row], voice: Voice) -> Table:
    head = (voice.say("head.label"), voice.say("head.value"))
    table = Table((head,), tuple(rows), (voice.rng.uniform(5, 7), 4))
    return _numbered(table, voice) if voice.chance(0.4) else table


def merged_table(rows: list[Row], figures: Figures, voice: Voice) -> Table:
    """The symbol and its type stand in tall cells beside the parameters, under a head of two rows."""
    head = (
        (voice.say("head.symbol"), voice.say("head.kind"), voice.say("head.parameters"), ""),
        ("", "", voice.say("head.label"), voice.say("head.value")),
    )
    subject = (figures.quotas[0].symbols[0], voice.say(f"kind.{figures.instrument_type}"))
    body = tuple((*(("", "") if number else subject), *row) for number, row in enumerate(rows))
    merged = (((0, 0), (0, 1)), ((1, 0), (1, 1)), ((2, 0), (3, 0)), ((0, 2), (0, -1)), ((1, 2), (1, -1)))
    return Table(head, body, (2, 2, 4.3, 3.2), merged)


def symbol_table(figures: Figures, voice: Voice) -> Table:
    """Units stand either in the head or in every cell."""
    quotas, bare = figures.quotas, voice.chance(0.5)
    spread_unit, presence_unit = (" (lei)" if figures.spread_in_lei else " (%)", " (%)") if bare else ("", "")
    percent = voice.decimal if bare else voice.percent
    columns = [
        [voice.say("head.min_volume"), *(voice.whole(quota.min_volume) for quota in quotas)],
        [
            voice.say("head.max_spread") + spread_unit,
            *(
                voice.decimal(quota.max_spread) if bare else spread(quota.max_spread, figures, voice)
                for quota in quotas
            ),
        ],
        [
            voice.say("head.min_presence") + presence_unit,
            *(percent(quota.min_presence) if quota.min_presence else "" for quota in quotas),
        ],
    ]
    if figures.unknown_row:
        columns.append([voice.say("head.unknown"), *(voice.whole(500 * voice.rng.randint(1, 90)) for _ in quotas)])
    elif voice.chance(0.3):
        columns.append([voice.say("head.isin"), *(f"ROSPEC{voice.rng.randrange(10**6):06}" for _ in quotas)])
    voice.rng.shuffle(columns)
    place = 0 if voice.chance(0.8) else voice.rng.randint(1, len(columns))
    columns.insert(place, [voice.say("head.symbol"), *(quota.symbols[0] for quota in quotas)])
    head, *body = zip(*columns, strict=True)
    widths = tuple(3 if cell.startswith("ROSPEC") else 2.4 for cell in body[0])  # an ISIN cannot wrap
    table = Table((head,), tuple(body), widths)
    return _numbered(table, voice) if voice.chance(0.25) else table


def _numbered(table: Table, voice: Voice) -> Table:
    stop = voice.rng.choice((".", ".", ""))
    body = tuple((f"{number}{stop}", *row) for number, row in enumerate(table.body, 1))
    return Table(((voice.say("head.number"), *table.head[0]),), body, (1, *table.widths))
