"""Documents with a term beyond fixed figures, each with its expected values."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from random import Random
from typing import Any

from bvbcorpus.document import Document
from bvbcorpus.figures import FIRMS, Figures, Layout, expected, invent
from bvbcorpus.phrases import Voice
from bvbcorpus.values import listed
from bvbcorpus.wording import Additions, compose, notice
from bvbschemas.base import plain

DAY = dt.timedelta(days=1)


@dataclass
class Draft:
    """An ordinary sheet, which a term then changes."""

    figures: Figures
    voice: Voice
    layout: Layout = "rows"
    additions: Additions = field(default_factory=Additions)
    document: Document | None = None  # where it is no sheet of figures at all

    def __post_init__(self) -> None:
        self.answer = expected(self.figures)
        self.obligation: dict[str, Any] = self.answer["obligations"][0]
        self.quota, self.rng = self.figures.quotas[0], self.voice.rng
        self.start = self.figures.effective_from or dt.date.min

    def add(self, sentence: str, parameter: str) -> None:
        """As a parameter's footnote, or as a paragraph of its own."""
        if self.voice.chance(0.4):
            self.additions.notes[parameter] = sentence
        else:
            self.additions.paragraphs.append(sentence)

    def other_figure(self) -> tuple[str, dict[str, str], str]:
        """A parameter, the words for it and for its old and new figures, and the new one as expected."""
        if self.voice.chance(0.5):
            name, spread = "max_spread", self.quota.max_spread * 2
            old, new = map(self.voice.percent, (self.quota.max_spread, spread))
            want = f"{plain(spread)} percent_of_bid"
        else:
            name, volume = "min_volume", self.quota.min_volume // 2
            old, new = (self.voice.count(n, self.figures.instrument_type) for n in (self.quota.min_volume, volume))
            want = str(volume)
        return name, {"parameter": self.voice.say(f"term.{name}"), "old": old, "value": new}, want

    def expect(self, name: str, figure: str, inside: list[dict[str, str]], outside: list[dict[str, str]]) -> None:
        """Variants can be stored in several ways, so what is expected is the figure at chosen moments."""
        wanted = [(when, figure) for when in inside] + [(when, self.obligation[name]) for when in outside]
        self.obligation["probes"] = [{"when": when, "parameter": name, "figure": want} for when, want in wanted]

    def hours(self) -> dict[str, str]:
        start, end = self.rng.choice(("10:15", "10:30", "11:00")), self.rng.choice(("12:00", "16:00", "17:30"))
        return {"start": start, "end": end}


def _last_day(draft: Draft) -> None:
    voice, last = draft.voice, draft.start + dt.timedelta(weeks=draft.rng.randint(4, 60))
    voice.fields["last"], draft.answer["effective_until"] = voice.date(last), last.isoformat()
    if voice.chance(0.3):
        voice.instead |= {"start": "term.period", "note.start": "term.period_note"}
    elif voice.chance(0.3):
        draft.additions.rows.append((voice.say("term.last_day_label"), voice.date(last)))
    else:
        draft.additions.paragraphs.append(voice.say("term.last_day"))


def _own_hours(draft: Draft) -> None:
    voice, hours = draft.voice, draft.hours()
    draft.obligation["hours"] = "{start}-{end}".format_map(hours)
    if voice.chance(0.35):
        draft.additions.rows.append((voice.say("term.hours_label"), voice.say("term.hours_span", **hours)))
    else:
        draft.add(voice.say("term.hours", **hours), "min_presence")


def _monthly_presence(draft: Draft) -> None:
    voice = draft.voice
    if voice.chance(0.5):
        draft.obligation["min_monthly_presence"] = draft.obligation.pop("min_presence")
        voice.instead |= {"label.min_presence": "term.monthly_label", "presence": "term.monthly_value"}
        voice.instead["note.min_presence"] = "term.monthly_note"
        return
    draft.obligation["min_monthly_presence"] = figure = draft.rng.choice(("96", "97.5"))
    if voice.chance(0.5):
        draft.additions.rows.append((voice.say("term.monthly_label"), voice.percent(Decimal(figure))))
    else:
        draft.add(voice.say("term.monthly", value=voice.percent(Decimal(figure))), "min_presence")


def _size_by_value(draft: Draft) -> None:
    draft.obligation["min_volume"] += " value RON"
    draft.voice.instead |= dict.fromkeys(("note.min_volume", "note.hidden", "note.each_order"), "term.value_note")
    draft.voice.instead["label.min_volume"] = "term.value_label"
    draft.voice.instead[f"unit.{draft.figures.instrument_type}"] = "term.value_unit"


def _spread_base(draft: Draft) -> None:
    base = draft.rng.choice(("mid", "mid", "ask"))
    draft.obligation["max_spread"] = f"{plain(draft.quota.max_spread)} percent_of_{base}"
    draft.voice.instead["note.percent"] = f"term.{base}"


def _by_date(draft: Draft) -> None:
    name, words, want = draft.other_figure()
    first = draft.start + dt.timedelta(weeks=draft.rng.randint(2, 9))
    last = first + dt.timedelta(weeks=draft.rng.randint(1, 4))
    draft.add(draft.voice.say("term.dates", first=draft.voice.date(first), last=draft.voice.date(last), **words), name)
    inside, outside = ([{"day": str(day)} for day in days] for days in ((first, last), (first - DAY, last + DAY)))
    draft.expect(name, want, inside, outside)


def _by_hour(draft: Draft) -> None:
    (name, words, want), hours = draft.other_figure(), draft.hours()
    draft.add(draft.voice.say("term.times", **words, **hours), name)
    draft.expect(name, want, [{"time": hours["start"]}, {"time": "11:59"}], [{"time": "10:14"}, {"time": hours["end"]}])


def _stressed(draft: Draft) -> None:
    name, words, want = draft.other_figure()
    phrase = draft.rng.choice(("term.stressed", "term.stressed_factor"))
    draft.add(draft.voice.say(phrase, factor=draft.voice.say(f"term.{name}_factor"), **words), name)
    draft.expect(name, want, [{"market": "stressed"}], [{}])


def _by_band(draft: Draft) -> None:
    voice, price, low = draft.voice, Decimal(draft.rng.choice(("0.5", "2", "10"))), draft.quota.max_spread + 1
    words = {"price": voice.say("lei", figure=voice.decimal(price)), "low": voice.percent(low)}
    inside, outside = ([{"bid": str(bid)}] for bid in (price - Decimal("0.0001"), price))
    draft.expect("max_spread", f"{plain(low)} percent_of_bid", inside, outside)
    if voice.chance(0.5):
        draft.additions.values["max_spread"] = voice.say(
            "term.bands", high=voice.percent(draft.quota.max_spread), **words
        )
        draft.obligation["max_spread"] = None  # either band may be the obligation's own
    else:
        draft.add(voice.say("term.band", **words), "max_spread")


def _two_firms(draft: Draft) -> None:
    firms = draft.rng.sample(FIRMS, 2)
    draft.figures = replace(draft.figures, participant=listed(firms, draft.voice))
    draft.layout = "circular" if draft.voice.chance(0.5) else "rows"
    draft.voice.instead |= {
        "by": "term.by_two",
        "circular.opening": "term.opening_two",
        "circular.lead": "term.lead_two",
    }
    draft.answer["obligations"] = [draft.obligation | {"participant": firm} for firm in firms]
    del draft.answer["participant"]


def _amendment(draft: Draft) -> None:
    name, words, want = draft.other_figure()
    draft.document = notice(draft.figures, draft.voice, "term.amendment", "term.unchanged", **words)
    draft.answer |= {"kind": "amendment", "obligations": [{"symbols": draft.obligation["symbols"], name: want}]}


def _withdrawal(draft: Draft) -> None:
    draft.document = notice(draft.figures, draft.voice, "term.withdrawal", eve=draft.voice.date(draft.start - DAY))
    draft.answer |= {"kind": "withdrawal", "obligations": [{"symbols": draft.obligation["symbols"]}]}


TERMS: tuple[Callable[[Draft], None], ...] = (
    _last_day, _own_hours, _monthly_presence, _size_by_value, _spread_base, _by_date, _by_hour, _stressed, _by_band,
    _two_firms, _amendment, _withdrawal,
)  # fmt: skip


def with_a_term(voice: Voice) -> tuple[Document, dict[str, Any]]:
    draft = Draft(_ordinary(voice.rng), voice)
    voice.rng.choice(TERMS)(draft)
    return draft.document or compose(draft.figures, draft.layout, voice, additions=draft.additions), draft.answer


def _ordinary(rng: Random) -> Figures:
    """Sound figures for one firm and symbol, from a day whose eve is a weekday too."""
    while True:
        figures = invent(rng, "merged")
        if (
            figures.participant
            and (figures.effective_from or dt.date.min).weekday()
            and expected(figures)["status"] == "ok"
        ):
            return figures
