"""Accents that are drawn as glyphs of their own, as TeX and some printer drivers draw them."""

import unicodedata
from bisect import bisect

from bvbextract.read.pdf.glyphs import Glyph

COMMA_BELOW = "\u0326"
COMBINING = {
    "`": "\u0300",
    "´": "\u0301",
    "ˆ": "\u0302",
    "^": "\u0302",
    "˜": "\u0303",
    "¯": "\u0304",
    "˘": "\u0306",
    "˙": "\u0307",
    "¨": "\u0308",
    "˚": "\u030a",
    "˝": "\u030b",
    "ˇ": "\u030c",
    "¸": "\u0327",
    "˛": "\u0328",
    ",": COMMA_BELOW,
} | {chr(code): chr(code) for code in range(0x300, 0x330)}


def with_accents(glyphs: list[Glyph]) -> list[Glyph]:
    """Each accent joined to the letter that it stands over or under, in whatever order they were drawn."""
    accents = [index for index, glyph in enumerate(glyphs) if glyph.text in COMBINING]
    letters = sorted(
        ((glyph.box[0] + glyph.box[2]) / 2, index)
        for index, glyph in enumerate(glyphs if accents else ())
        if glyph.text.isalpha() and glyph.text not in COMBINING
    )
    joined = dict(enumerate(glyphs))
    for index in accents:
        accent = glyphs[index]
        centre, reach = _centre(accent), 0.6 * accent.height
        near = letters[bisect(letters, (centre - reach,)) : bisect(letters, (centre + reach,))]
        bearers = [each for _, each in near if _bears(glyphs[each], accent, centre)]
        if bearers:
            bearer = min(bearers, key=lambda each: abs(glyphs[each].box[3] - accent.box[3]))
            text = unicodedata.normalize("NFC", joined[bearer].text.replace("ı", "i") + COMBINING[accent.text])
            joined[bearer] = joined[bearer]._replace(text=text)
            del joined[index]
    return list(joined.values())


def _centre(accent: Glyph) -> float:
    """One without a width of its own hangs back over the letter before it."""
    left, _, right, _ = accent.box
    return (left + right) / 2 if right - left > 0.05 * accent.height else left - 0.05 * accent.height


def _bears(letter: Glyph, accent: Glyph, centre: float) -> bool:
    if not letter.box[0] <= centre <= letter.box[2]:
        return False
    drop = (accent.box[3] - letter.box[3]) / (letter.height or 1)
    if accent.text == ",":  # an ordinary one may be kerned under a letter, but stays on the line
        return letter.text in "sStT" and 0.03 < drop < 0.5
    return abs(drop) < 0.5
