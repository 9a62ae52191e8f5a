"""RapidOCR's recogniser, run on one strip of text at a time.

The model that ships in the rapidocr wheel is run directly, because the checks need the odds of every letter at every
step along the strip, and the package's own interface gives only the best reading.
"""

import os
import threading
import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import Any

import numpy as np

from bvbextract.ocr.ink import LETTER, Pixels, framed, resized
from bvbextract.ocr.token import Token

MODEL = "models/PP-OCRv6_rec_small.onnx"
HEIGHT = 48  # of the model's input
MARGIN = 8
KEPT = "ăâîșşțţĂÂÎȘŞȚŢ⁰¹²³⁴⁵⁶⁷⁸⁹–—‘’“”€×≤≥"
STROKED = str.maketrans("ıłŁøØđ−", "ilLoOd-")
_loading = threading.Lock()


@dataclass(frozen=True)
class Strip:
    """What the model saw, step by step from left to right."""

    odds: Pixels  # steps by letters
    places: Pixels  # each step's distance from the left of the picture
    letters: list[str]  # the first is "", for nothing new

    def moved(self, across: float) -> "Strip":
        return Strip(self.odds, self.places + across, self.letters)

    def between(self, left: float, right: float) -> "Strip":
        steps = (left <= self.places) & (self.places < right)
        return Strip(self.odds[steps], self.places[steps], self.letters)

    def tokens(self) -> list[Token]:
        """The likeliest reading, word by word."""
        best = self.odds.argmax(axis=1)
        steps = [step for step, letter in enumerate(best) if letter and (not step or letter != best[step - 1])]
        words = [list(run) for space, run in groupby(steps, lambda step: self.letters[best[step]] == " ") if not space]
        return [
            Token(
                "".join(self.letters[letter] for letter in best[word]),
                float(self.places[word[0]]),
                float(self.places[word[-1]]),
                float(self.odds[word, best[word]].min()),
            )
            for word in words
        ]

    def readings(self) -> list[tuple[str, float]]:
        """The likelier readings with their odds, by a beam search. A reading may come more than once."""
        beam: dict[tuple[str, str], float] = {("", ""): 1.0}
        for step in self.odds:
            grown: dict[tuple[str, str], float] = {}
            for index in np.flatnonzero(step > 0.001):
                letter = self.letters[index]
                for (text, last), odds in beam.items():
                    path = text if letter == last else text + letter, letter
                    grown[path] = grown.get(path, 0) + odds * float(step[index])
            beam = dict(sorted(grown.items(), key=lambda item: -item[1])[:24])
        return [(" ".join(text.split()), odds) for (text, _), odds in beam.items()]


def look(picture: Pixels, stretch: float) -> Strip:
    """Time grows with the width, so a stretch under 1 is quicker; another stretch gives another opinion."""
    with _loading:
        session, letters, plain = _model()
    scale = HEIGHT / picture.shape[0]
    strip = framed(resized(np.ascontiguousarray(picture), scale * stretch, scale), MARGIN, 0)
    batch = np.repeat(strip[None, None].astype(np.float32) / 127.5 - 1, 3, axis=1)
    raw = session.run(None, {"x": batch})[0][0]
    steps, seen = np.nonzero(raw > 1e-4)
    odds = np.zeros((len(raw), len(letters)))
    np.add.at(odds, (steps, plain[seen]), raw[steps, seen])
    places = ((np.arange(len(odds)) + 0.5) * strip.shape[1] / len(odds) - MARGIN) / (scale * stretch)
    return Strip(odds, places, letters)


def read(picture: Pixels) -> list[Token]:
    """A first reading of a line. A letter is placed by its middle, so a word reaches a little further."""
    reach = 0.3 * LETTER
    return [word._replace(left=word.left - reach, right=word.right + reach) for word in look(picture, 0.7).tokens()]


def legibility(picture: Pixels) -> float:
    """About how many letters can be read with confidence."""
    return sum(len(token.text) * token.confidence for token in read(picture))


@cache
def _model() -> tuple[Any, list[str], Pixels]:
    """The model, our letters, and which of them each of the model's 18,000 stands for."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read on import
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    options.log_severity_level = 4
    session = onnxruntime.InferenceSession(str(files("rapidocr") / MODEL), options, ["CPUExecutionProvider"])
    known = ["", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    letters, plain = np.unique([_plain(letter) for letter in known], return_inverse=True)
    return session, letters.tolist(), plain


def _plain(letter: str) -> str:
    """A letter less any foreign accent; a bullet for ticks and all else that means nothing on a sheet."""
    if letter.isascii() or letter in KEPT:
        return letter
    base = unicodedata.normalize("NFKD", letter.translate(STROKED))[0]
    return base if base.isascii() and base != " " else "•"
