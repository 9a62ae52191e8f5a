"""Logs that are still being written: each look reads only what has been added."""

import os
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Self

from bvbcheck.events import EVERY_SYMBOL
from bvbcheck.facts import Instrument
from bvbcheck.inputs.formats.fix import whole_messages
from bvbcheck.inputs.formats.stream import GZIP, LONGEST_RECORD, SIGNATURES, Mark, Source
from bvbcheck.inputs.logs import THREADS, Reader
from bvbcheck.inputs.style import Style
from bvbcheck.store import Log
from bvbschemas.errors import InputError
from bvbschemas.files import files_in, unreadable

WITNESS_BYTES = 512  # so many at a file's start, and before the mark, must be unchanged for it to have only grown


@dataclass(frozen=True)
class _Seen:
    stamp: tuple[int, int, int]  # inode, size and time of change
    reading: int
    mark: Mark = Mark()  # noqa: RUF009
    witness: bytes = b""


class Tail:
    """A file that was rewritten, or that cannot be read in pieces, is read anew: its repeated rows count once."""

    def __init__(
        self, paths: Sequence[Path], style: Style, instruments: Mapping[str, Instrument] | None = None
    ) -> None:
        self.log = Log()
        self._paths, self._pool = paths, ThreadPoolExecutor(THREADS)
        self._reader = Reader(self.log, style, instruments or {}, self._pool)
        self._seen: dict[Path, _Seen] = {}
        self._damaged: dict[Path, tuple[int, int, int]] = {}
        self._readings = count()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)
        self.log.close()

    def read(self) -> dict[str, int]:
        """Add what is new to the log, whole lines only. For each symbol that it concerns, give its earliest time."""
        earliest: dict[str, int] = {}
        before = dict(self._seen)
        for path, stamp in list(self._changed()):
            for symbol, time in self._read(path, stamp, before):
                earliest[symbol] = min(earliest.get(symbol, time), time)
        if (shared := earliest.pop(EVERY_SYMBOL, None)) is not None:
            earliest |= {symbol: min(earliest.get(symbol, shared), shared) for symbol in self.log.symbols}
        return earliest

    def _changed(self) -> Iterator[tuple[Path, tuple[int, int, int]]]:
        for named in self._paths:
            is_folder = os.path.isdir(named)  # noqa: PTH112 (Path.is_dir raises on a locked folder)
            for path in files_in(named) if is_folder else [*self._rotated(named), named]:
                if (stamp := _stamp(path)) and stamp[1] and (path not in self._seen or self._seen[path].stamp != stamp):
                    yield path, stamp

    def _rotated(self, path: Path) -> list[Path]:
        """Where the file that had this name has gone, as its last lines may be unread."""
        seen, stamp = self._seen.get(path), _stamp(path)
        if not seen or (stamp and stamp[0] == seen.stamp[0]):
            return []
        with suppress(OSError), os.scandir(path.parent) as entries:
            return [
                Path(entry) for entry in entries if entry.inode() == seen.stamp[0] and entry.name.startswith(path.stem)
            ]
        return []

    def _read(self, path: Path, stamp: tuple[int, int, int], before: dict[Path, _Seen]) -> Iterator[tuple[str, int]]:
        known = [seen for old, seen in before.items() if old == path or seen.stamp[0] == stamp[0]]
        stop = None
        try:
            seen = next(
                (seen for seen in known if seen.mark.offset and seen.witness == _witness(path, seen.mark)), None
            )
            seen = seen or _Seen(stamp, next(self._readings))
            stop = _whole_records(path, seen.mark.offset, stamp[1])
            if stop is not None and stop <= seen.mark.offset:
                self._seen[path] = _Seen(stamp, seen.reading, seen.mark, seen.witness)
                return
            source = Source(path, seen.mark, stop, seen.reading)
            witness = _witness(path, Mark(stop or 0))
            for run in self._reader.read([source]):
                yield from ((symbol, int(run.events.time[span.start])) for symbol, span in run.symbols.items())
        except FileNotFoundError:
            return
        except OSError as error:
            raise unreadable(path, error) from None
        except InputError:
            if stop is not None or self._damaged.get(path) == stamp:
                raise
            self._damaged[path] = stamp  # a workbook or an archive is damaged while it is being written
            return
        self._seen[path] = _Seen(stamp, seen.reading, Mark(stop or 0, source.last_line), witness)


def _stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise unreadable(path, error) from None
    return status.st_ino, status.st_size, status.st_mtime_ns


def _witness(path: Path, mark: Mark) -> bytes:
    with path.open("rb") as file:
        head = file.read(min(WITNESS_BYTES, mark.offset))
        file.seek(mark.offset - len(head))
        return head + file.read(len(head))


def _whole_records(path: Path, start: int, size: int) -> int | None:
    """Where the last whole record ends; None for a file that can only be read whole."""
    source = Source(path)
    with path.open("rb") as file:
        if file.read(4).startswith((GZIP, *SIGNATURES)):
            return None
        file.seek(start := max(start, size - LONGEST_RECORD))
        text = file.read(size - start)
    newline = "\n".encode(source.encoding)
    end = found + len(newline) if (found := text.rfind(newline)) >= 0 else 0
    if b"8=FIX" in source.head:
        end = max(end, whole_messages(text))
    elif not start and end and source.head.lstrip().startswith(b"["):  # one JSON array
        return None
    return start + end
