"""JSON Lines, or one array of objects. A key that an object lacks is a blank cell."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from bvbcheck.inputs.columns.headers import Header, Layout, find_header
from bvbcheck.inputs.columns.rows import Part, Table, text_cells, tidy_rows, typed_number, typed_text
from bvbcheck.inputs.formats.stream import LONGEST_RECORD, Source
from bvbcheck.inputs.style import Style
from bvbschemas.errors import InputError

BETWEEN_OBJECTS = re.compile(r"(?:[\s,\[\]\ufeff\x1a]|//.*)*")
KEY = re.compile(rb'[{,]\s*("[^"\\\n]*(?:\\u[0-9a-fA-F]{4}[^"\\\n]*)*")\s*:')


def json_table(source: Source, layouts: Sequence[Layout], style: Style) -> Table:
    def blocks() -> Iterator[tuple[Header, list[dict[str, Any]], list[int]]]:
        keys: dict[str, None] = {}
        if source.start.offset:  # a piece of a growing file need not show every key
            keys = dict.fromkeys(json.loads(key) for key in KEY.findall(source.head))
        for objects, lines in _json_objects(source):
            for item in objects:
                keys.update(dict.fromkeys(item))
            if "schema_version" in keys:
                raise InputError(source.path, "a sheet or a report, not a table", "Give a sheet with --sheet")
            yield find_header([list(keys)], layouts, style).checked(source.path), objects, lines

    def parts() -> Iterator[Part]:
        for header, objects, lines in blocks():
            columns = {
                name: text_cells(typed_text(item.get(header.cells[at])) for item in objects)
                for name, at in header.columns.items()
            }
            yield partial(tidy_rows, header, columns, source.file, np.array(lines))

    for header, _, _ in blocks():
        return Table(header, parts)
    raise InputError(source.path, "the file holds no rows", "Export it again")


def _json_objects(source: Source) -> Iterator[tuple[list[dict[str, Any]], list[int]]]:
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=typed_number, parse_constant=lambda word: word.replace("NaN", "")
    )
    text, line = "", source.start.line
    for block in source.blocks(lambda text: text.rfind(b"}") + 1):
        text += block.text.decode()
        objects, starts, end = [], [], 0
        while text.startswith("{", start := _next_value(text, end)):
            try:
                item, end = decoder.raw_decode(text, start)
            except (ValueError, RecursionError):
                break  # the next block may finish it
            objects.append(item)
            starts.append(start)
        if objects:
            breaks = (text.count("\n", *span) for span in pairwise([0, *starts]))
            yield objects, list(accumulate(breaks, initial=line))[1:]
        text, line = text[start:], line + text.count("\n", 0, start)
        if len(text) > LONGEST_RECORD:
            break
    if text:
        cause = f"{text.splitlines()[0][:80]} is not a whole JSON object"
        raise InputError(source.file.place(line), cause, "Mend or delete it")


def _next_value(text: str, start: int) -> int:
    found = BETWEEN_OBJECTS.match(text, start)
    return found.end() if found else start
