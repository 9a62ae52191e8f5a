"""Parquet files, a batch at a time."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.inputs.columns.cells import Cells
from bvbcheck.inputs.columns.headers import Layout, find_header
from bvbcheck.inputs.columns.rows import BLOCK_ROWS, Part, Rows, Table, tidy_rows
from bvbcheck.inputs.formats.stream import Source
from bvbcheck.inputs.style import Style
from bvbschemas.errors import InputError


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
        # Spark keeps instants as INT96, in UTC, which Arrow reads with no zone. Arrow's own files say what they mean.
        footer = parquet.metadata.metadata or {}
        by_spark = b"ARROW:schema" not in footer or any(b"spark" in name for name in footer)
        in_utc = {field.name for field in parquet.schema if field.physical_type == "INT96" and by_spark}

    def column(batch: pa.RecordBatch, title: str) -> Cells:
        return batch[title].cast(pa.timestamp("ns", "UTC")) if title in in_utc else _plain(batch[title], source)

    def rows(batch: pa.RecordBatch, start: int) -> Rows:
        columns = {name: column(batch, header.cells[at]) for name, at in header.columns.items()}
        return tidy_rows(header, columns, source.file._replace(unit="row"), start + 1 + np.arange(len(batch)))

    def parts() -> Iterator[Part]:
        with opened() as parquet:
            start = 0
            for batch in parquet.iter_batches(BLOCK_ROWS, columns=[header.cells[at] for at in header.columns.values()]):
                yield partial(rows, batch, start)
                start += len(batch)
                source.progress = source.size * start // max(parquet.metadata.num_rows, 1)

    return Table(header, parts)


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
