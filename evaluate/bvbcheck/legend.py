"""What the numbers in the columns of `Events` stand for: files, symbols, accounts and unread cells."""

import threading
from collections.abc import Hashable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from bvbschemas.errors import InputError

LINE_BITS = 32
T = TypeVar("T", bound=Hashable)


class Fault(NamedTuple):
    """A cell that could not be read. It stops the run only if its order could bear on the verdict."""

    column: str
    cause: str
    remedy: str
    grave: bool = False  # it leaves in doubt whether the order is open at all


class Unread(NamedTuple):
    """A row that has no place in time. It stops the run only if its symbol and account are judged."""

    origin: int
    error: InputError


class File(NamedTuple):
    path: Path
    unit: str = "line"  # or row, with its worksheet
    reading: int = 0  # tells apart the contents that one path has had

    def place(self, line: int) -> str:
        return f"{self.path}, {self.unit} {line}"


class Register(Generic[T]):
    """Numbers for things that recur, given out on any thread."""

    def __init__(self) -> None:
        self.items: list[T] = []
        self._numbers: dict[T, int] = {}
        self._lock = threading.Lock()

    def number(self, item: T) -> int:
        with self._lock:
            if item not in self._numbers:
                self._numbers[item] = len(self.items)
                self.items.append(item)
            return self._numbers[item]


@dataclass(frozen=True)
class Legend:
    files: Register[File] = field(default_factory=Register)
    symbols: Register[str] = field(default_factory=Register)
    accounts: Register[str] = field(default_factory=Register)  # each spelling apart
    faults: Register[Fault] = field(default_factory=Register)
    unread: dict[str, dict[str | None, Unread]] = field(default_factory=dict)  # the first, by symbol and account
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def set_aside(self, symbol: str, account: str | None, row: Unread) -> None:
        with self._lock:
            firsts = self.unread.setdefault(symbol, {})
            firsts[account] = min(firsts.get(account, row), row, key=lambda row: row.origin)

    def locate(self, origin: int) -> tuple[File, int]:
        file, line = divmod(int(origin), 1 << LINE_BITS)
        return self.files.items[file], line

    def place(self, origin: int) -> str:
        return File.place(*self.locate(origin))

    def error(self, origin: int, fault: int) -> InputError:
        column, cause, remedy, _ = self.faults.items[fault]
        return InputError(f"{self.place(origin)}, column {column}", cause, remedy)
