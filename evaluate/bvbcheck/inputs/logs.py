"""Log files and folders, read block by block on every core into one `Log`."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TypeVar

from bvbcheck.inputs.columns.headers import LOGS
from bvbcheck.inputs.columns.rows import Part
from bvbcheck.inputs.columns.vocabulary import key
from bvbcheck.inputs.formats.stream import Source
from bvbcheck.inputs.formats.tables import tables_in
from bvbcheck.inputs.orders.fix_flow import OrderFlow
from bvbcheck.inputs.orders.tabular import log_run
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.store import Log, Run
from bvbschemas.errors import InputError
from bvbschemas.files import files_in
from bvbschemas.report import Input

THREADS = min(os.cpu_count() or 1, 8)  # each holds a block, so their number bounds the memory
T = TypeVar("T")


def read_logs(paths: Sequence[Path], style: Style, show: Callable[[str, int, int], None]) -> Log:
    """`show(stage, done, total)` is told of the progress, in bytes."""
    log, pool = Log(), ThreadPoolExecutor(THREADS)
    try:
        files = [Source(file) for path in paths for file in _files(path)]
        sources = list(_without_copies(files, log.warnings.append))
        reader, total = _Reader(style, pool, log.warnings.append), sum(source.size for source in sources)
        digests = pool.map(Source.sha256, sources)  # begun now, alongside the reading
        for run in reader.runs(sources):
            log.add(run)
            show("Reading", sum(source.progress for source in sources), total)
        for source, digest in zip(sources, digests, strict=True):
            log.inputs.append(Input(kind="log", name=source.path.name, sha256=digest))
    except BaseException:
        log.close()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    return log


class _Reader:
    def __init__(self, style: Style, pool: Executor, warn: Callable[[str], None]) -> None:
        self._style, self._pool, self._warn = style, pool, warn
        self._flow = OrderFlow(style, warn)  # an order may be sent in one FIX file and filled in the next
        self._headers_seen: set[str] = set()
        self._backwards: set[Path] = set()

    def runs(self, sources: list[Source]) -> Iterator[Run]:
        for is_fix, alike in groupby(sources, lambda source: source.kind == "fix"):
            if is_fix:
                for source in alike:
                    yield from self._flow.runs(source, self._in_order(self._flow.parts(source)))
            else:  # one queue for many small files keeps every core busy
                yield from filter(None, self._in_order(job for source in alike for job in self._jobs(source)))
        for path in sorted(self._backwards):
            self._warn(
                f"{path} runs from newest to oldest, but of an order's rows with the same time the lower one is "
                "taken as the later. Export it oldest first."
            )
        for name, header in self._style.columns.items():
            if header and any(name in log.names for log in LOGS) and key(header) not in self._headers_seen:
                self._warn(f"--column {name}={header}: no log has this header.")

    def _jobs(self, source: Source) -> Iterator[Callable[[], Run | None]]:
        for table in tables_in(source, LOGS, self._style, self._warn):
            self._headers_seen.update(map(key, table.header.cells))
            habits = Habits(self._style, table)
            if habits.gives_whole_size:
                size, filled = (table.header.titles[name] for name in ("quantity", "filled"))
                self._warn(f'{source.path}: "{size}" does not fall with fills, so "{filled}" is taken off it.')
            yield from (partial(self._run, source, part, habits) for part in table.parts())

    def _run(self, source: Source, part: Part, habits: Habits) -> Run | None:
        rows = part()
        return log_run(rows, habits, partial(self._backwards.add, source.path)) if len(rows) else None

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
