"""Users' text: decoding it, comparing it, and showing it safely."""

import codecs
import re
import unicodedata
from functools import lru_cache

BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Romanian letters as Western code pages and old fonts show them.
LOOKALIKES = str.maketrans("ºªþÞãÃı", "sStTaAi")
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in BOMS:
        if head.startswith(mark):
            return encoding
    even, odd, half = head[:2000:2].count(0), head[1:2000:2].count(0), min(len(head), 2000) // 2
    if max(even, odd) > 0.7 * half and min(even, odd) < 0.1 * half:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(data: bytes) -> str | None:
    """Text in any usual encoding, or None for what is not text."""
    try:
        text = data.decode(marked_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        text = data.decode(marked_encoding(data) or _legacy_encoding(data), errors="replace")
    head = text[:4000]
    return None if len(re.findall("[\x00-\x08\x0e-\x19\x1c-\x1f]", head)) > 0.02 * len(head) else text


def _legacy_encoding(data: bytes) -> str:
    """The code page that yields the most Romanian letters; all of them agree on figures."""
    sample = data[:100_000]
    return max(
        ("cp1250", "iso8859-16", "cp852", "mac-roman", "utf-8"),
        key=lambda name: len(re.findall("[ăâîșşțţĂÂÎȘŞȚŢ]|[a-z] ?[¹²³]", sample.decode(name, errors="replace"))),
    )


@lru_cache(maxsize=65_536)
def fold(text: str) -> str:
    """Lower case with no diacritics, however they were spelled."""
    letters = unicodedata.normalize("NFKD", text.translate(LOOKALIKES))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).lower()


def name_key(name: str) -> str:
    """A firm's or product's name without case, punctuation or legal form."""
    words = re.findall(r"[a-z0-9]+", fold(name).replace(".", ""))
    return "".join(word for word in words if word not in {"sa", "ag", "ssif", "futures", "contract", "contractul"})


def printable(text: object) -> str:
    """One line that cannot steer a terminal."""
    return UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", str(text))


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(items: list[str], most: int = 8) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")
