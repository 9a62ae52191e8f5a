"""Sheets as stored JSON: one object, an array, or one object after another."""

import json
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from bvbschemas.base import SCHEMA_VERSION
from bvbschemas.errors import InputError
from bvbschemas.files import files_in, read_bytes
from bvbschemas.sheet import Sheet
from bvbschemas.text import decode

REMEDY = "Make it again with bvbextract, and change figures with --set"


def load_sheets(path: str | Path) -> list[Sheet]:
    """The sheets in a JSON file, or in every JSON file under a folder."""
    return [sheet for _, sheet in located_sheets(Path(path))]


def located_sheets(path: Path) -> Iterator[tuple[Path, Sheet]]:
    for file in [f for f in files_in(path) if f.suffix.lower() == ".json"] if path.is_dir() else [path]:
        for sheet in parse_sheets(read_bytes(file), str(file)):
            yield file, sheet


def parse_sheets(data: bytes, name: str) -> list[Sheet]:
    decoded = decode(data)
    text = "\0" if decoded is None else decoded.rstrip("\x1a \t\r\n")
    if not text:
        raise InputError(name, "it is empty, so there is no sheet", "If bvbextract feeds it, see that command's error")
    if text.lstrip("\ufeff \t\r\n")[:1] not in ("{", "["):
        raise InputError(name, "this is not sheet JSON", "Read the sheet with bvbextract first, and pass its output")
    return [_validated(item, name) for item in _objects(text, name)]


def _objects(text: str, name: str) -> Iterator[Any]:
    decoder, at = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=_no_repeats), 0
    while at < len(text):
        if text[at].isspace() or text[at] == "\ufeff":
            at += 1
            continue
        try:
            item, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            cause = f"the JSON is broken or cut short ({error.msg})"
            raise InputError(f"{name}, line {error.lineno}", cause, REMEDY) from None
        except (ValueError, RecursionError) as error:
            raise InputError(name, f"the JSON cannot be read ({error})", REMEDY) from None
        yield from item if isinstance(item, list) else [item]


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys = [key for key, _ in pairs]
    if len(set(keys)) < len(keys):
        raise ValueError(f"{max(keys, key=keys.count)} is given twice")
    return dict(pairs)


def _validated(item: Any, name: str) -> Sheet:
    if not isinstance(item, dict) or "obligations" not in item:
        raise InputError(name, "this JSON is not a parameter sheet (it has no obligations)", REMEDY)
    version = item.get("schema_version")
    if isinstance(version, int) and version > SCHEMA_VERSION:
        cause = f"schema_version {version} is newer than this release reads ({SCHEMA_VERSION})"
        raise InputError(name, cause, "Upgrade bvbtools")
    try:
        return Sheet.model_validate(item)
    except ValidationError as error:
        raise InputError(name, f"not a valid sheet: {first_problem(error)}", REMEDY) from None


def first_problem(error: ValidationError) -> str:
    problem = error.errors()[0]
    place = ".".join(map(str, problem["loc"]))
    if problem["type"] == "extra_forbidden":
        return f"unknown field {place}"
    message = problem["msg"].removeprefix("Value error, ")
    return f"{place}: {message}" if place else message
