"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from collections.abc import Sequence
from functools import partial, reduce

from bvbcheck.inputs.columns.headers import Layout, find_header
from bvbcheck.inputs.columns.rows import BLOCK_ROWS, Rows, Table, rows_of_text, typed_text
from bvbcheck.inputs.formats.stream import FORMATS, Source
from bvbcheck.inputs.style import Style
from bvbschemas.errors import InputError

MOST_CELLS = 20_000_000  # rows in use times columns in use
MOST_UNPACKED = 800 * 2**20
ROOMY = 2_000_000  # an extent up to this is laid out as it is, however empty
SMALLER = "Save the log as CSV, or split it"

WORKSHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
FILLED_CELL = re.compile(rb'<(?:\w+:)?c (?:[^>]*? )?r="([A-Z]{1,3})(\d{1,7})"[^>]*(?<!/)>')
ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"')
LONG_RUN = re.compile(rb'(number-(?:rows|columns)-repeated=)"\d{4,}"')

Grid = list[list[str]]


def worksheets(source: Source, layouts: Sequence[Layout], style: Style) -> dict[str, Table]:
    """Every worksheet that is not empty, whether or not it has a whole header."""
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    grids = {}
    try:
        with source.open() as file:
            content, true_rows = _closed_up(io.BytesIO(file.read()), source)
        book = CalamineWorkbook.from_filelike(content)
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            _refuse_extent(last_row + 1, last_column + 1, source)
            grids[name] = [list(map(typed_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        _mark_errors(list(grids.values()), content)
    except PasswordError:
        raise InputError(source.path, "the workbook has a password", "Save a copy without one") from None
    except (CalamineError, zipfile.BadZipFile):
        raise InputError(source.path, "a damaged workbook, or an archive that is none", FORMATS) from None

    def table(number: int, name: str, grid: Grid) -> Table:
        header, file = find_header(grid, layouts, style), source.file._replace(unit=f'worksheet "{name}", row')
        lines = true_rows.get(_part(number), ())
        lines = lines if len(lines) >= len(grid) else range(1, len(grid) + 1)

        def rows(start: int) -> Rows:
            block = grid[start : start + BLOCK_ROWS]
            return rows_of_text(header, block, file, lines[start : start + len(block)])

        starts = range(header.rows_above_data, len(grid), BLOCK_ROWS)
        return Table(header, lambda: (partial(rows, start) for start in starts), is_worksheet=True)

    return {name: table(n, name, grid) for n, (name, grid) in enumerate(grids.items(), 1) if any(map(any, grid))}


def _closed_up(content: io.BytesIO, source: Source) -> tuple[io.BytesIO, dict[str, Sequence[int]]]:
    """The workbook with no empty rows or columns in its far-flung worksheets, and the true numbers of their rows.

    Calamine lays out every cell up to the last, so one stray cell in a far corner would take gigabytes.
    """
    if not zipfile.is_zipfile(content):
        return io.BytesIO(content.getvalue()), {}
    parts, true_rows = {}, dict[str, Sequence[int]]()
    with zipfile.ZipFile(content) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            raise InputError(source.path, f"the workbook unpacks to more than {MOST_UNPACKED >> 20} MB", SMALLER)
        for name in filter(WORKSHEET.fullmatch, archive.namelist()):
            xml, letters, digits = archive.read(name), set(), set()
            for cell in FILLED_CELL.finditer(xml):
                letters.add(cell[1])
                digits.add(cell[2])
            rows, columns = sorted(map(int, digits)), sorted(letters, key=_column_number)
            _refuse_extent(len(rows), len(columns), source)
            if rows and rows[-1] * _column_number(columns[-1]) > max(ROOMY, 2 * len(rows) * len(columns)):
                parts[name], true_rows[name] = _renumbered(xml, rows, columns), rows
        if "content.xml" in archive.namelist():  # OpenDocument writes a far cell as a long run of empty ones
            parts["content.xml"] = LONG_RUN.sub(rb'\1"1"', archive.read("content.xml"))
        if parts:
            content = io.BytesIO()
            with zipfile.ZipFile(content, "w") as copy:
                for name in dict.fromkeys(archive.namelist()):
                    copy.writestr(name, parts.get(name) or archive.read(name))
    content.seek(0)
    return content, true_rows


def _renumbered(xml: bytes, rows: list[int], columns: list[bytes]) -> bytes:
    new_rows = {row: b"%d" % number for number, row in enumerate(rows, 1)}
    new_columns = {letters: _letters(number) for number, letters in enumerate(columns, 1)}

    def moved(cell: re.Match[bytes]) -> bytes:
        return (
            xml[cell.start() : cell.start(1)]
            + new_columns[cell[1]]
            + new_rows[int(cell[2])]
            + xml[cell.end(2) : cell.end()]
        )

    return FILLED_CELL.sub(moved, xml)


def _refuse_extent(rows: int, columns: int, source: Source) -> None:
    if rows * columns > MOST_CELLS:
        cause = f"a worksheet has {rows:,} rows of {columns:,} columns, more than {MOST_CELLS:,} cells"
        raise InputError(source.path, cause, SMALLER)


def _mark_errors(grids: list[Grid], content: io.BytesIO) -> None:
    """Calamine gives a blank for #N/A and its kin, and a blank would mean that the earlier value holds."""
    if not zipfile.is_zipfile(content):
        return
    with zipfile.ZipFile(content) as archive:
        for number, grid in enumerate(grids, 1):
            if _part(number) in archive.namelist():
                for letters, digits in ERROR_CELL.findall(archive.read(_part(number))):
                    row, column = int(digits) - 1, _column_number(letters) - 1
                    if row < len(grid) and grid[row][column : column + 1] == [""]:
                        grid[row][column] = "#ERROR"


def _part(number: int) -> str:
    """Excel numbers the parts in the order of their tabs."""
    return f"xl/worksheets/sheet{number}.xml"


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - 64, letters, 0)


def _letters(number: int) -> bytes:
    return _letters((number - 1) // 26) + bytes([65 + (number - 1) % 26]) if number else b""
