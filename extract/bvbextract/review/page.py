"""The review page: each sheet's values beside the place they were read, in one offline file."""

import base64
import hashlib
from functools import partial
from importlib.resources import files

from bvbextract.library.intake import Reading
from bvbextract.request import Request
from bvbextract.review.card import Card, Original, original, templates
from bvbextract.review.commands import REASON, commands, invitation
from bvbextract.review.doubts import doubts
from bvbschemas.command import version
from bvbschemas.errors import InputError
from bvbschemas.shell import WINDOWS

ASSETS = {"css": ("card.css", "page.css"), "js": ("card.js", "page.js")}


def page(readings: list[Reading], request: Request) -> str:
    unique = {(reading.sheet.source.sha256, reading.kept): reading for reading in readings}.values()
    cards = [_card(reading, request) for reading in sorted(unique, key=lambda reading: not reading.needs_review)]
    folder = files(__package__) / "static"
    assets = {kind: "".join((folder / name).read_text("utf-8") for name in names) for kind, names in ASSETS.items()}
    return (
        templates()
        .get_template("page.html")
        .render(
            cards=cards,
            assets=assets,
            hashes={kind: _base64(hashlib.sha256(text.encode()).digest()) for kind, text in assets.items()},
            commands=partial(commands, request=request, from_anywhere=True),
            invitation=invitation,
            reason=REASON,
            windows=WINDOWS,
            version=version(),
        )
    )


def _card(reading: Reading, request: Request) -> Card:
    try:
        pictures, lines = original(reading.document.read(), reading.sheet.source, request.password)
    except InputError:  # gone since
        pictures, lines = Original()
    inlined = [f"data:image/jpeg;base64,{_base64(each)}" for each in pictures]
    return Card(reading, doubts(reading, remembers=bool(request.into)), inlined, lines)


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
