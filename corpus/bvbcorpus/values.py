"""Figures as a sheet prints them."""

from decimal import Decimal

from bvbcorpus.figures import Figures
from bvbcorpus.phrases import Voice


def listed(items: list[str], voice: Voice) -> str:
    return f"{', '.join(items[:-1])} {voice.say('and')} {items[-1]}" if items[1:] else items[0]


def spread(figure: Decimal, figures: Figures, voice: Voice) -> str:
    return voice.say("lei", figure=voice.decimal(figure)) if figures.spread_in_lei else voice.percent(figure)


def maturity_spreads(figures: Figures, voice: Voice, phrase: str) -> list[str]:
    pattern = voice.say(phrase, value="{value}", rank="{rank}")
    return [
        pattern.format(value=voice.percent(quota.max_spread), rank=voice.say(f"rank.{quota.maturity}"))
        for quota in figures.quotas
    ]


def main_values(figures: Figures, voice: Voice) -> dict[str, str]:
    """Volume, spread and presence of the first quota."""
    quota = figures.quotas[0]
    values = {
        "min_volume": voice.count(quota.min_volume, figures.instrument_type),
        "max_spread": spread(quota.max_spread, figures, voice),
    }
    return values | ({"min_presence": voice.percent(quota.min_presence)} if quota.min_presence else {})


def term_values(figures: Figures, voice: Voice) -> dict[str, str]:
    """The other parameters, less the ask waiver, which is always a note."""
    return {name: _term(name, figures, voice) for name in figures.terms if name != "ask_waiver_below"}


def _term(name: str, figures: Figures, voice: Voice) -> str:
    number = figures.terms[name]
    match name:
        case "max_requote_time":
            in_minutes = number % 60 == 0 and voice.chance(0.8)
            return voice.count(number // 60, "minutes") if in_minutes else voice.count(number, "seconds")
        case "min_term":
            return voice.count(number, figures.term_unit)
        case "eligible_series":
            return voice.say("nearest", value=voice.count(number, "min_series"))
    return voice.count(number, name)
