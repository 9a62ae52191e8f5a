"""The tables in a file, whatever its format."""

from collections.abc import Callable, Sequence

from bvbcheck.inputs.columns.headers import Layout
from bvbcheck.inputs.columns.rows import Table
from bvbcheck.inputs.formats.delimited import delimited_table
from bvbcheck.inputs.formats.json_lines import json_table
from bvbcheck.inputs.formats.parquet import parquet_table
from bvbcheck.inputs.formats.stream import Source
from bvbcheck.inputs.formats.workbook import worksheets
from bvbcheck.inputs.style import Style
from bvbschemas.errors import InputError


def tables_in(source: Source, layouts: Sequence[Layout], style: Style, warn: Callable[[str], None]) -> list[Table]:
    tables = _tables(source, layouts, style, warn)
    source.warn_of_padding(warn)
    for remark in dict.fromkeys(remark for table in tables for remark in table.header.overlooked(style)):
        warn(f"{source.path}: {remark}")
    return tables


def _tables(source: Source, layouts: Sequence[Layout], style: Style, warn: Callable[[str], None]) -> list[Table]:
    if source.kind != "workbook":
        read = {"parquet": parquet_table, "json": json_table}.get(source.kind, delimited_table)
        return [read(source, layouts, style)]
    sheets = worksheets(source, layouts, style)
    if not sheets:
        raise InputError(source.path, "the workbook is empty", "Export it again")
    nearest = max(sheets, key=lambda name: sheets[name].header.fit)
    tables = []
    for name, table in sheets.items():
        place = f'{source.path}, worksheet "{name}"'
        if name == nearest or not table.header.missing:
            table.header.checked(place)
            tables.append(table)
        else:
            warn(f"{place} was not read: it has no column for {', '.join(table.header.missing)}.")
    return tables
