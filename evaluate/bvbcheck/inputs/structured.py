"""Formats whose cells have types: workbooks, Parquet and JSON."""

import io
import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.inputs.cells import Cells
from bvbcheck.inputs.headers import Header, Layout, find_header
from bvbcheck.inputs.rows import BLOCK_ROWS, TYPED, Part, Rows, Table, rows_of_text, tidy_rows
from bvbcheck.inputs.stream import FORMATS, LONGEST_RECORD, Source
from bvbcheck.inputs.style import Style
from bvbschemas.errors import InputError

BETWEEN_OBJECTS = re.compile(r"(?:[\s,\[\]\ufeff\x1a]|//.*)*")


def worksheets(source: Source, layouts: Sequence[Layout], style: Style) -> dict[str, Table]:
    """Every worksheet that is not empty, whether or not it has a whole header."""
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    try:
        with source.open() as file:
            book = CalamineWorkbook.from_filelike(io.BytesIO(file.read()))
        grids = {
            name: [list(map(_as_text, row)) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)]
            for name in book.sheet_names
        }
    except PasswordError:
        raise InputError(source.path, "the workbook has a password", "Save a copy without one") from None
    except CalamineError:
        raise InputError(source.path, "a damaged workbook, or an archive that is none", FORMATS) from None

    def table(name: str, grid: list[list[str]]) -> Table:
        header = find_header(grid, layouts, style)

        def rows(start: int) -> Rows:
            place = f'{source.path}, worksheet "{name}", row'
            return rows_of_text(header, grid[start : start + BLOCK_ROWS], lambda row: f"{place} {start + row + 1}")

        starts = range(header.rows_above_data, len(grid), BLOCK_ROWS)
        return Table(header, lambda: (partial(rows, start) for start in starts))

    return {name: table(name, grid) for name, grid in grids.items() if any(map(any, grid))}


def parquet_table(source: Source, layouts: Sequence[Layout], style: Style) -> Table:
    from pyarrow.parquet import ParquetFile

    @contextmanager
    def opened() -> Iterator[Any]:
        with source.open() as file:
            try:
                yield ParquetFile(file, pre_buffer=False, buffer_size=2**20)
            except (pa.ArrowException, OSError, UnicodeDecodeError):
                raise source.damaged("Parquet file") from None

    with opened() as parquet:
        header = find_header([parquet.schema_arrow.names], layouts, style).checked(source.path)

    def rows(batch: pa.RecordBatch, start: int) -> Rows:
        columns = {name: _plain(batch[header.cells[at]], source) for name, at in header.columns.items()}
        return tidy_rows(header, columns, lambda row: f"{source.path}, row {start + row + 1}")

    def parts() -> Iterator[Part]:
        with opened() as parquet:
            start = 0
            for batch in parquet.iter_batches(BLOCK_ROWS, columns=[header.cells[at] for at in header.columns.values()]):
                yield partial(rows, batch, start)
                start += len(batch)
                source.progress = source.size * start // max(parquet.metadata.num_rows, 1)

    return Table(header, parts)


def json_table(source: Source, layouts: Sequence[Layout], style: Style) -> Table:
    """JSON Lines, or one array of objects. A key that an object lacks is a blank cell."""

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
                name: pa.array([_as_text(item.get(header.cells[at])) for item in objects], pa.string())
                for name, at in header.columns.items()
            }
            yield partial(tidy_rows, header, columns, place)

    for header, _, _ in blocks():
        return Table(header, parts)
    raise InputError(source.path, "the file holds no rows", "Export it again")


def _json_objects(source: Source) -> Iterator[tuple[list[dict[str, Any]], Callable[[int], str]]]:
    def place(text: str, line: int, starts: list[int], row: int) -> str:
        return f"{source.path}, line {line + text.count(chr(10), 0, starts[row])}"

    decoder = json.JSONDecoder(parse_int=str, parse_float=_typed, parse_constant=lambda word: word.replace("NaN", ""))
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


def _typed(number: str) -> str:
    return number.removesuffix(".0") if number.endswith(".0") or "e" in number.lower() else number + TYPED


def _as_text(value: object) -> str:
    match value:
        case str():
            return value if value.isascii() else value.encode(errors="replace").decode()
        case None:
            return ""
        case float():
            return _typed(repr(value))
    return str(value)


def _plain(column: Cells, source: Source) -> Cells:
    """A Parquet column as numbers, timestamps or text."""
    kind = column.type
    if pa.types.is_dictionary(kind):
        return _plain(column.dictionary_decode(), source)
    if pa.types.is_floating(kind):  # through text, a float32 keeps the digits that it was given
        column = column if kind == pa.float64() else column.cast(pa.string()).cast(pa.float64())
        column = pc.if_else(pc.is_nan(column), None, column)
        with suppress(pa.ArrowInvalid):  # one blank turns a data frame's ids into floats
            return column.cast(pa.int64())
        return column
    if pa.types.is_integer(kind) or pa.types.is_decimal(kind) or pa.types.is_timestamp(kind):
        return column
    try:
        return column.cast(pa.string())
    except pa.ArrowException:
        raise InputError(source.path, f"a column of type {kind} cannot be read", "Export it as text") from None
