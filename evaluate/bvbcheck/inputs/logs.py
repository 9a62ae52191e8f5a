"""Log files and folders, read block by block on every core into one `Log`."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TypeVar

from bvbcheck.facts import Instrument
from bvbcheck.inputs.columns.headers import LOGS
from bvbcheck.inputs.columns.rows import Part, Table
from bvbcheck.inputs.columns.vocabulary import key
from bvbcheck.inputs.formats.stream import Source
from bvbcheck.inputs.formats.tables import tables_in
from bvbcheck.inputs.orders.common import Context
from bvbcheck.inputs.orders.fix_flow import FixFlow
from bvbcheck.inputs.orders.tabular import table_events
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.legend import File
from bvbcheck.store import Log, Run, sorted_run
from bvbschemas.errors import InputError
from bvbschemas.files import files_in
from bvbschemas.report import Input

THREADS = min(os.cpu_count() or 1, 8)  # each holds a block, so their number bounds the memory
T = TypeVar("T")


def read_logs(
    paths: Sequence[Path],
    style: Style,
    show: Callable[[str, int, int], None],
    instruments: Mapping[str, Instrument] | None = None,
) -> Log:
    """`show(stage, done, total)` is told of the progress, in bytes."""
    log, pool = Log(), ThreadPoolExecutor(THREADS)
    try:
        files = [Source(file) for path in paths for file in _files(path)]
        sources = list(_without_copies(files, log.warn))
        reader, total = Reader(log, style, instruments or {}, pool), sum(source.size for source in sources)
        digests = pool.map(Source.sha256, sources)  # begun now, alongside the reading
        for _ in reader.read(sources):
            show("Reading", sum(source.progress for source in sources), total)
        if log.first is None and (unread := log.first_unread(log.symbols)):
            raise unread.error
        reader.warn_of_absences(sources)
        for source, digest in zip(sources, digests, strict=True):
            log.inputs.append(Input(kind="log", name=source.path.name, sha256=digest))
    except BaseException:
        log.close()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    return log


class Reader:
    """Adds files, or further pieces of them, to one log."""

    def __init__(self, log: Log, style: Style, instruments: Mapping[str, Instrument], pool: Executor) -> None:
        self._log, self._style, self._pool = log, style, pool
        self._context = Context(log.legend, instruments, log.warn, log.assume)
        self._flow = FixFlow(style, self._context)  # an order may be sent in one FIX file and filled in the next
        self._headers_seen: set[str] = set()
        self._with_events: set[File] = set()
        self._habits: dict[File, Habits] = {}

    def read(self, sources: list[Source]) -> Iterator[Run]:
        """Each run, once it is in the log."""
        for is_fix, alike in groupby(sources, lambda source: source.kind == "fix"):
            for run in self._fix_runs(alike) if is_fix else self._table_runs(alike):
                self._log.add(run)
                yield run

    def warn_of_absences(self, sources: list[Source]) -> None:
        for source in sources:
            if source.kind == "fix" and source.file not in self._with_events:
                self._log.warn(
                    f"{source.path} has no execution reports (35=8) or quotes, so it puts no order in the book."
                )
        for name, header in self._style.columns.items():
            if header and any(name in log.names for log in LOGS) and key(header) not in self._headers_seen:
                self._log.warn(f"--column {name}={header}: no log has this header.")

    def _fix_runs(self, sources: Iterable[Source]) -> Iterator[Run]:
        for source in sources:
            self._log.legend.files.number(source.file)
            for events in map(self._flow.answered, filter(None, self._in_order(self._flow.parts(source)))):
                if len(events):
                    self._with_events.add(source.file)
                    yield sorted_run(events)

    def _table_runs(self, sources: Iterable[Source]) -> Iterator[Run]:
        """One queue for many small files keeps every core busy."""
        return filter(None, self._in_order(job for source in sources for job in self._jobs(source)))

    def _jobs(self, source: Source) -> Iterator[Callable[[], Run | None]]:
        self._log.legend.files.number(source.file)
        for table in tables_in(source, LOGS, self._style, self._log.warn):
            self._headers_seen.update(map(key, table.header.cells))
            habits = self._habits_of(source, table)
            yield from (partial(self._run, part, habits) for part in table.parts())

    def _habits_of(self, source: Source, table: Table) -> Habits:
        """A further piece of a file keeps what is settled, and looks for the rest in the whole file."""
        if source.start.offset:
            whole = Source(source.path, stop=source.stop)
            table = replace(table, parts=lambda: tables_in(whole, LOGS, self._style, self._log.warn)[0].parts())
        earlier = self._habits.get(source.file) if source.start.offset else None
        habits = Habits(self._style, table, earlier.settled if earlier else None)
        if source.stop is not None:
            self._habits[source.file] = habits
        return habits

    def _run(self, part: Part, habits: Habits) -> Run | None:
        rows = part()
        events = table_events(rows, habits, self._context) if len(rows) else None
        return sorted_run(events) if events else None

    def _in_order(self, jobs: Iterable[Callable[[], T]]) -> Iterator[T]:
        """Like `Executor.map`, which would read the whole file ahead."""
        running: deque[Future[T]] = deque()
        for job in jobs:
            running.append(self._pool.submit(job))
            if len(running) > THREADS:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def _files(path: Path) -> list[Path]:
    files = files_in(path) if os.path.isdir(path) else [path]  # noqa: PTH112 (Path.is_dir raises on a locked folder)
    if not files:
        raise InputError(path, "the folder holds no files", "Put the logs in it, or name another")
    return files


def _without_copies(sources: list[Source], warn: Callable[[str], None]) -> Iterator[Source]:
    """Only files of equal size need hashing before they are read."""
    by_size: dict[int, list[Source]] = {}
    for source in sources:
        peers = by_size.setdefault(source.size, [])
        if original := next((peer for peer in peers if peer.sha256() == source.sha256()), None):
            warn(f"{source.path} is the same file as {original.path}; it was read once.")
        else:
            peers.append(source)
            yield source
