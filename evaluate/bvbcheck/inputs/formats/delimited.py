"""CSV and its kin. Arrow parses regular blocks; the `csv` module takes the odd ones, and finds lines for errors."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from bvbcheck.inputs.columns.cells import PADDING
from bvbcheck.inputs.columns.headers import TITLE_ROWS, Header, Layout, find_header
from bvbcheck.inputs.columns.rows import BLANKS, LONGEST_CELL, Part, Rows, Table, is_footer, rows_of_text, tidy_rows
from bvbcheck.inputs.formats.stream import Block, Source, line_breaks, line_end
from bvbcheck.inputs.style import Style
from bvbschemas.errors import InputError

SEPARATORS = ",;\t|"
LINE_BREAK = re.compile(rb"\r\n?|\n")
LINES_IN_A_CELL = 200  # how far back a block's end looks for the start of a quoted cell


def delimited_table(source: Source, layouts: Sequence[Layout], style: Style) -> Table:
    """The separator is the one under which a header appears."""
    lines = [line.decode() for line in source.head.splitlines(keepends=True)[:TITLE_ROWS]]
    misfits = []
    for separator in sorted(SEPARATORS, key="".join(lines).count, reverse=True):
        top = dict(_top_rows(lines, separator))
        header = find_header(list(top.values()), layouts, style)
        if not header.missing:
            above = dict(islice(top.items(), header.rows_above_data))
            parser = _Parser(source, header, separator, max(above, default=0), set(map(_filled, above.values())))
            return Table(header.checked(source.path), parser.parts, separator)
        misfits.append(header)
    raise max(misfits, key=lambda header: header.fit).misfit(source.path)


@dataclass(frozen=True)
class _Parser:
    source: Source
    header: Header
    separator: str
    lines_above_data: int
    titles: set[tuple[str, ...]]  # the rows above the data, which joined files repeat

    def parts(self) -> Iterator[Part]:
        for text, first_line, breaks in self.source.blocks(_record_end):
            start, line = 0, first_line
            while line <= self.lines_above_data and start < len(text):
                found = LINE_BREAK.search(text, start)
                start, line = found.end() if found else len(text), line + 1
            yield partial(self._rows, Block(text[start:], line, breaks - (line - first_line)))

    def _rows(self, block: Block) -> Rows:
        text, first_line, breaks = block
        rows = self._regular_rows(block)
        if rows is None:
            records = dict(self._records(text, first_line))
            rows = rows_of_text(self.header, list(records.values()), self.source.file, list(records))
        if len(rows) and not text.endswith((b"\n", b"\r", b'"')) and rows.lines[-1] == first_line + breaks:
            last = len(self.header.cells) - 1
            return replace(rows, open_end=next((name for name, at in self.header.columns.items() if at == last), None))
        return rows

    def _regular_rows(self, block: Block) -> Rows | None:
        text, first_line, breaks = block
        try:
            table = self._arrow_table(text, quoted := b'"' in text)
        except pa.ArrowInvalid:
            return None
        if quoted and not self._plainly_quoted(text, table.num_rows):
            return None
        columns = {name: table[str(at)].chunk(0) for name, at in self.header.columns.items()}
        all_filled = table.num_rows == breaks + (not text.endswith((b"\n", b"\r")))
        lines = np.arange(table.num_rows) if all_filled else np.flatnonzero([*map(len, text.splitlines())])
        return tidy_rows(self.header, columns, self.source.file, first_line + lines)

    def _arrow_table(self, text: bytes, quoted: bool) -> pa.Table:
        names = [str(position) for position in range(len(self.header.cells))]
        wanted = [str(position) for position in self.header.columns.values()]
        table = pyarrow.csv.read_csv(
            pa.py_buffer(text),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(text) + 1),
            pyarrow.csv.ParseOptions(delimiter=self.separator, quote_char='"' if quoted else False),
            pyarrow.csv.ConvertOptions(
                check_utf8=False,
                column_types=dict.fromkeys(wanted, pa.string()),
                include_columns=wanted,
                null_values=BLANKS,
                strings_can_be_null=True,
            ),
        )
        return table.combine_chunks()

    def _plainly_quoted(self, text: bytes, rows: int) -> bool:
        """Whether no quote is padded or left open, and no cell spans lines."""
        padded = f'{self.separator} "'.encode() in text
        return not padded and text.count(b'"') % 2 == 0 and rows == line_breaks(text.strip()) + 1

    def _records(self, text: bytes, first_line: int) -> Iterator[tuple[int, list[str]]]:
        """Each row with its line, checked for width."""
        unpadded = re.sub(rf'" +(?=[{self.separator}\r\n]|$)', '"', text.decode())
        reader = csv.reader(io.StringIO(unpadded, ""), delimiter=self.separator, skipinitialspace=True, strict=True)
        width = len(self.header.cells)
        needed = 1 + max(self.header.columns[name] for name in self.header.layout.required)
        unfinished = None if text.endswith((b"\n", b"\r")) else line_breaks(text)  # a last line may be cut short
        line, place = 0, self.source.file.place
        try:
            for record in reader:
                if (filled := _filled(record)) and filled not in self.titles:
                    least = width if line == unfinished and "time" in self.header.columns else needed
                    if (len(record) < least and not is_footer(filled)) or _filled(record[width:]):
                        cause = f'"{self.separator.join(record)[:80]}" has {len(record)} cells, the header {width}'
                        remedy = f'Mend or delete the row; a cell with "{self.separator}" in it needs quotes'
                        raise InputError(place(first_line + line), cause, remedy)
                    yield first_line + line, record
                line = reader.line_num
        except csv.Error as error:
            cause, remedy = "a quotation mark is not closed", "Close it or take it out"
            if "field limit" in str(error):
                cause, remedy = (
                    f"a cell goes on for more than {LONGEST_CELL:,} bytes",
                    "Look for a stray quotation mark",
                )
            raise InputError(place(first_line + line), cause, remedy) from None


def _top_rows(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its last line; a header may have line breaks in it."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    with suppress(csv.Error):
        for row in reader:
            yield reader.line_num, row


def _filled(record: Sequence[str]) -> tuple[str, ...]:
    return tuple(filter(None, [cell.strip(PADDING) for cell in record]))


def _record_end(text: bytes) -> int:
    """The last line end that is not inside quotes."""
    end = last = line_end(text)
    quotes = text.count(b'"', 0, end) if b'"' in text else 0
    for _ in range(LINES_IN_A_CELL):
        if quotes % 2 == 0:
            return end
        start = line_end(text, end - 1)
        quotes, end = quotes - text.count(b'"', start, end), start
    return last  # a stray quote, as in 5" disk
