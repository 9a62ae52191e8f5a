"""Which of a file's columns are which of ours."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from bvbcheck.events import Validity
from bvbcheck.inputs.columns.vocabulary import EVENTS, HEADERS, OTHER_SHAPES, SIDES, STEMS, VALIDITIES, key, spelled
from bvbcheck.inputs.columns.zones import without_zone
from bvbcheck.inputs.style import Style
from bvbschemas.errors import InputError
from bvbschemas.text import some

TITLE_ROWS = 200  # the header is looked for among so many rows
UNIT = re.compile(r"[(\[（].*[)\]）]|[\s_](ron|lei|eur)\s*$", re.IGNORECASE)
STARTS_WITH_DATE = re.compile(r"\s*\d+([-./ ]\w+[-./ ]\d|\d{4})")
DATE_OF = {"time": "date", "start": "start_date", "end": "end_date"}
STAND_INS = {"symbol": "isin", "order_id": "client_id"}
KNOWN = {name: [key(header) for header in headers.split(",")] for name, headers in HEADERS.items()}


@dataclass(frozen=True)
class Layout:
    """The columns of one kind of file."""

    noun: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    headless: bool = False  # whether it may come with no header, its columns in this order

    @property
    def names(self) -> tuple[str, ...]:
        return self.required + self.optional


ORDERS = Layout(
    "an order log",
    ("time", "symbol", "order_id", "side", "price", "quantity"),
    (
        *("date", "zone", "isin", "account", "event", "order_status", "filled", "visible_quantity", "peak"),
        *("validity", "expiry", "valid_from", "restriction", "order_type", "classification", "former_id", "client_id"),
        *("hidden", "iceberg", "hidden_quantity", "stop_price", "market", "cancel_time", "fill_time"),
    ),
)
QUOTES = Layout(
    "a quote log",
    ("time", "symbol", "bid_price", "bid_quantity", "ask_price", "ask_quantity"),
    ("date", "zone", "isin", "account", "event", "order_status"),
)
HALTS = Layout("a halts file", ("symbol", "start", "end"), ("date", "start_date", "end_date", "zone", "isin", "reason"))
STRESSED = Layout("a file of stressed periods", HALTS.required, HALTS.optional)
HOLDINGS = Layout("a holdings file", ("time", "symbol", "quantity"), ("date", "zone", "isin"))
INSTRUMENTS = Layout(
    "an instruments file",
    ("symbol",),
    ("issuer", "product", "underlying", "first_day", "last_day", "currency", "isin", "session"),
)
CALENDAR = Layout("a calendar", ("date",), ("status", "session", "start", "end"), headless=True)
LOGS = (ORDERS, QUOTES)


@dataclass(frozen=True)
class Header:
    """A row read as the header of a layout."""

    layout: Layout
    cells: Sequence[str]
    columns: dict[str, int]  # our name -> its position
    rows_above_data: int = 0

    @property
    def missing(self) -> list[str]:
        return [name for name in self.layout.required if name not in self.columns]

    @property
    def fit(self) -> tuple[bool, int]:
        return not self.missing, len(self.columns)

    @property
    def titles(self) -> dict[str, str]:
        return {name: self.cells[position].strip() for name, position in self.columns.items()}

    def misfit(self, place: object) -> InputError:
        seen = some([f'"{cell.strip()[:40]}"' for cell in self.cells if cell.strip()], 20) or "none"
        cause = f"{self.layout.noun} needs a column for {', '.join(self.missing)}; the headers are {seen}"
        return InputError(place, cause, f"Add it, or name its header with --column {self.missing[0]}=HEADER")

    def checked(self, place: object) -> "Header":
        if self.missing:
            raise self.misfit(place)
        for name, title in self.titles.items():
            if [cell.strip().lower() for cell in self.cells].count(title.lower()) > 1:
                raise InputError(place, f'two columns are headed "{title}"', f"Rename the one that is not the {name}")
        return self

    def overlooked(self, style: Style) -> Iterator[str]:
        """A warning for each header that was not read, and yet looks as if the verdict depends on it."""
        doubted = [name for name in STEMS if name in self.layout.names and name not in style.columns]
        for cell in (cell.strip() for position, cell in enumerate(self.cells) if position not in self.columns.values()):
            advice = [
                f'If it holds the {name.replace("_", " ")}, add --column "{name}={cell}"'
                for name in doubted
                if re.search(STEMS[name], key(cell)) and not self.is_plainly(name)
            ]
            advice += [
                then for stem, then in OTHER_SHAPES.items() if self.layout is ORDERS and re.search(stem, key(cell))
            ]
            if advice:
                yield f'the column "{cell}" was not read. {". ".join(advice)}.'

    def is_plainly(self, name: str) -> bool:
        """A required column may have a rival, as `id` may be a row number. An optional one that we know has none."""
        if name in self.layout.required:
            return bool(re.search(STEMS[name], key(self.titles[name])))
        return name in self.columns


def find_header(rows: Sequence[Sequence[str]], layouts: Sequence[Layout], style: Style) -> Header:
    """The first row that is a whole header, or else the one that comes nearest."""
    _check_names(style.columns)
    first = next((row for row in rows if any(row)), [])
    nearest = Header(layouts[0], first, _columns(first, layouts[0], style))
    for number, row in enumerate(rows[:TITLE_ROWS]):
        for layout in layouts:
            if layout.headless and row and STARTS_WITH_DATE.match(row[0]):
                names = layout.names[: max(len(other) for other in rows)]
                return Header(layout, names, {name: position for position, name in enumerate(names)}, number)
            header = Header(layout, row, _columns(row, layout, style), number + 1)
            if set(header.missing) <= {"side"}:
                header = _by_content(header, rows[number + 1 : number + TITLE_ROWS], style)
            if not header.missing:
                return header
            if len(header.columns) > max(len(nearest.columns), 1):
                nearest = header
    return nearest


def _columns(row: Sequence[str], layout: Layout, style: Style) -> dict[str, int]:
    free = {position: cell for position, cell in enumerate(row) if cell.strip()}
    columns = {}
    for name in sorted(layout.names, key=lambda name: name not in style.columns):
        chosen = [key(style.columns[name])] if style.columns.get(name) else []
        keys = chosen + KNOWN[name]
        ranks = {
            position: keys.index(found)
            for position, cell in free.items()
            if (found := spelled(cell, keys) or spelled(UNIT.sub("", without_zone(cell)), keys))
        }
        if ranks:
            columns[name] = min(ranks, key=ranks.__getitem__)
            del free[columns[name]]
    columns = {name: position for name, position in columns.items() if style.columns.get(name) != ""}
    for time, date in DATE_OF.items():  # a date column on its own must hold the time too
        if time in layout.required and time not in columns and date in columns:
            columns[time] = columns.pop(date)
    for name, stand_in in STAND_INS.items():
        if name not in columns and stand_in in columns and layout is not INSTRUMENTS:
            columns[name] = columns.pop(stand_in)
    return columns


def _by_content(header: Header, rows: Sequence[Sequence[str]], style: Style) -> Header:
    """Sides, events and validities are known by their words, under whatever header."""
    columns = dict(header.columns)
    for name, words in (("side", SIDES), ("event", EVENTS), ("validity", VALIDITIES)):
        if name in header.layout.names and name not in columns and name not in style.columns:
            taken = {position for other, position in columns.items() if other != "order_type"}  # "Tip" may be anything
            meanings = {
                position: {words.meaning(row[position]) for row in rows if row[position:] and key(row[position])}
                for position, cell in enumerate(header.cells)
                if position not in taken and cell.strip()
            }
            fitting = [position for position, found in meanings.items() if _tells(name, found)]
            if len(fitting) == 1:
                columns = {other: at for other, at in columns.items() if at != fitting[0]} | {name: fitting[0]}
    return replace(header, columns=columns)


def _tells(name: str, meanings: set[int | None]) -> bool:
    if name == "validity":  # "open" and "auction" are also phases of trading
        plain = Validity.IMMEDIATE in meanings or meanings >= {Validity.DAY, Validity.UNTIL_CANCELLED}
        return plain and None not in meanings
    return len(meanings) > 1 and None not in meanings


def _check_names(names: Iterable[str]) -> None:
    for name in names:
        if name not in HEADERS:
            raise InputError(f"--column {name}", "no column of ours has this name", f"Use one of {', '.join(HEADERS)}")
