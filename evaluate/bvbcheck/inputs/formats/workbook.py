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

ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"')

Grid = list[list[str]]


def worksheets(source: Source, layouts: Sequence[Layout], style: Style) -> dict[str, Table]:
    """Every worksheet that is not empty, whether or not it has a whole header."""
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    try:
        with source.open() as file:
            content = io.BytesIO(file.read())
        book = CalamineWorkbook.from_filelike(content)
        grids = {
            name: [list(map(typed_text, row)) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)]
            for name in book.sheet_names
        }
        _mark_errors(list(grids.values()), content)
    except PasswordError:
        raise InputError(source.path, "the workbook has a password", "Save a copy without one") from None
    except (CalamineError, zipfile.BadZipFile):
        raise InputError(source.path, "a damaged workbook, or an archive that is none", FORMATS) from None

    def table(name: str, grid: Grid) -> Table:
        header = find_header(grid, layouts, style)

        def rows(start: int) -> Rows:
            place = f'{source.path}, worksheet "{name}", row'
            return rows_of_text(header, grid[start : start + BLOCK_ROWS], lambda row: f"{place} {start + row + 1}")

        starts = range(header.rows_above_data, len(grid), BLOCK_ROWS)
        return Table(header, lambda: (partial(rows, start) for start in starts))

    return {name: table(name, grid) for name, grid in grids.items() if any(map(any, grid))}


def _mark_errors(grids: list[Grid], content: io.BytesIO) -> None:
    """Calamine gives a blank for #N/A and its kin, and a blank would mean that the earlier value holds."""
    if not zipfile.is_zipfile(content):
        return
    with zipfile.ZipFile(content) as archive:
        for number, grid in enumerate(grids, 1):  # Excel numbers the parts in the order of their tabs
            if (part := f"xl/worksheets/sheet{number}.xml") in archive.namelist():
                for letters, digits in ERROR_CELL.findall(archive.read(part)):
                    row, column = int(digits) - 1, reduce(lambda n, letter: n * 26 + letter - 64, letters, 0) - 1
                    if row < len(grid) and grid[row][column : column + 1] == [""]:
                        grid[row][column] = "#ERROR"
