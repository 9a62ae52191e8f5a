"""JSON Lines, or one array of objects. A key that an object lacks is a blank cell."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from bvbcheck.inputs.columns.headers import Header, Layout, find_header
from bvbcheck.inputs.columns.rows import Part, Table, text_cells, tidy_rows, typed_number, typed_text
from bvbcheck.inputs.formats.stream import LONGEST_RECORD, Source
from bvbcheck.inputs.style import Style
from bvbschemas.errors import InputError

BETWEEN_OBJECTS = re.compile(r"(?:[\s,\[\]\ufeff\x1a]|//.*)*")


def json_table(source: Source, layouts: Sequence[Layout], style: Style) -> Table:
    def blocks() -> Iterator[tuple[Header, list[dict[str, Any]], Callable[[int], str]]]:
        keys: dict[str, None] = {}
        for objects, place in _json_objects(source):
            for item in objects:
                keys.update(dict.fromkeys(item))
            if "schema_version" in keys:
                raise InputError(source.path, "a sheet or a report, not a table", "Give a sheet with --sheet")
            yield find_header([list(keys)], layouts, style).checked(source.path), objects, place

    def parts() -> Iterator[Part]:
        for header, objects, place in blocks():
            columns = {
                name: text_cells(typed_text(item.get(header.cells[at])) for item in objects)
                for name, at in header.columns.items()
            }
            yield partial(tidy_rows, header, columns, place)

    for header, _, _ in blocks():
        return Table(header, parts)
    raise InputError(source.path, "the file holds no rows", "Export it again")


def _json_objects(source: Source) -> Iterator[tuple[list[dict[str, Any]], Callable[[int], str]]]:
    def place(text: str, line: int, starts: list[int], row: int) -> str:
        return f"{source.path}, line {line + text.count(chr(10), 0, starts[row])}"

    decoder = json.JSONDecoder(
        parse_int=str, parse_float=typed_number, parse_constant=lambda word: word.replace("NaN", "")
    )
    text, line = "", 1
    for _, block in source.blocks(lambda text: text.rfind(b"}") + 1):
        text += block.decode()
        objects, starts, end = [], [], 0
        while text.startswith("{", start := _next_value(text, end)):
            try:
                item, end = decoder.raw_decode(text, start)
            except (ValueError, RecursionError):
                break  # the next block may finish it
            objects.append(item)
            starts.append(start)
        if objects:
            yield objects, partial(place, text, line, starts)
        text, line = text[start:], line + text.count("\n", 0, start)
        if len(text) > LONGEST_RECORD:
            break
    if text:
        cause = f"{text.splitlines()[0][:80]} is not a whole JSON object"
        raise InputError(f"{source.path}, line {line}", cause, "Mend or delete it")


def _next_value(text: str, start: int) -> int:
    found = BETWEEN_OBJECTS.match(text, start)
    return found.end() if found else start
