"""One author's way of writing. The sentences are data, a TOML file for each language."""

import datetime as dt
import tomllib
from decimal import Decimal
from functools import cache
from importlib.resources import files
from random import Random
from typing import Any, Literal

from bvbschemas.base import plain

Language = Literal["ro", "en"]
Diacritics = Literal["comma", "cedilla", "none"]

RESPELLINGS: dict[Diacritics, dict[int, int]] = {
    "comma": {},
    "cedilla": str.maketrans("șțȘȚ", "şţŞŢ"),
    "none": str.maketrans("ăâîșțĂÂÎȘȚ", "aaistAAIST"),
}


@cache
def phrases_in(name: str) -> dict[str, Any]:
    """The phrases of a file, by dotted key."""
    phrases: dict[str, Any] = {}
    file = files(__name__) / f"{name}.toml"
    for key, value in tomllib.loads(file.read_text(encoding="utf-8")).items():
        phrases |= {f"{key}.{inner}": value[inner] for inner in value} if isinstance(value, dict) else {key: value}
    return phrases


class Voice:
    """Picks among the phrases of a language, and keeps to one way of spelling letters, numbers and dates."""

    def __init__(self, rng: Random, language: Language, diacritics: Diacritics) -> None:
        self.rng, self.language = rng, language
        self.instead: dict[str, str] = {}  # keys whose phrases give way to those of another
        self.said: dict[str, str] = {}  # each text so far, with its key
        self.fields: dict[str, str] = {}  # what any phrase may mention
        self._phrases = phrases_in(language)
        self._letters = RESPELLINGS[diacritics]
        self._thousands, self._point = self._pick("separators")
        self._percent = rng.choice(("%", "%", " %"))
        self._padded = rng.random() < 0.2
        self._date = self._pick("dates")

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def say(self, key: str, **fields: object) -> str:
        """One of the phrases under a dotted key, filled in."""
        text: str = self._pick(key).format_map(self.fields | fields)
        text = self.spelled(text.replace("..", "."))  # a sentence may end in "S.A."
        self.said[text] = key
        return text

    def spelled(self, text: str) -> str:
        return text.translate(self._letters)

    def whole(self, number: int) -> str:
        return f"{number:,}".replace(",", self._thousands)

    def decimal(self, number: Decimal) -> str:
        return (f"{number:.2f}" if self._padded else plain(number)).replace(".", self._point)

    def percent(self, number: Decimal) -> str:
        return self.decimal(number) + self._percent

    def count(self, number: int, unit: str) -> str:
        """A number with its noun: in digits, in words, or in both."""
        one, singular, plural = self._pick(f"unit.{unit}")
        digits = self.whole(number)
        word = one if number == 1 else self._phrases.get(f"numbers.{number}")
        figure = self.rng.choice((digits, digits, f"{digits} ({word})", word)) if word else digits
        # Romanian joins twenty and above to the noun with "de", though writers of digits often drop it.
        joined = number >= 20 and (figure == word or self.chance(0.4))
        return self.say(
            "counted.many" if joined else "counted.few", figure=figure, noun=plural if number > 1 else singular
        )

    def date(self, day: dt.date) -> str:
        ordinal = "th" if 4 <= day.day <= 20 else {1: "st", 2: "nd", 3: "rd"}.get(day.day % 10, "th")
        return str(self._date.format(d=day, month=self._phrases["months"][day.month - 1], th=ordinal))

    def _pick(self, key: str) -> Any:
        return self.rng.choice(self._phrases[self.instead.get(key, key)])
