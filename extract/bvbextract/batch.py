"""Many files at once: each is read apart from the others, and results keep the order given."""

import gc
import hashlib
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from bvbextract.limits import MOST_BYTES
from bvbschemas.command import bug_report
from bvbschemas.errors import Exit, InputError
from bvbschemas.files import read_bytes
from bvbschemas.sheet import Sheet


@dataclass(frozen=True)
class Document:
    """A file to read. What came through a pipe is held, since it cannot be read twice."""

    path: Path | None
    held: bytes | None = field(default=None, repr=False)

    @classmethod
    def at(cls, path: Path) -> "Document":
        if str(path) == "-":
            return cls(None, sys.stdin.buffer.read(MOST_BYTES + 1) if sys.stdin else b"")
        with suppress(OSError, InputError):  # reading it will say what is wrong
            if path.is_fifo():
                return cls(path, read_bytes(path, MOST_BYTES + 1))
        return cls(path)

    @property
    def name(self) -> str:
        return str(self.path or "standard input")

    def read(self) -> bytes:
        return self.held if self.held is not None else read_bytes(Path(self.name), MOST_BYTES + 1)

    def sha256(self) -> str:
        """Empty for a file that cannot be read."""
        try:
            return hashlib.sha256(self.read()).hexdigest()
        except InputError:
            return ""


@dataclass(frozen=True)
class Failure:
    code: Exit
    message: str
    sheets: tuple[Sheet, ...] = ()  # from the container's other members
    document: Document | None = None  # known to whoever files it


Result = list[Sheet] | Failure
Reader = Callable[[Document], Result]


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def read_all(
    documents: Sequence[Document],
    password: str | None,
    jobs: int,
    *,
    apart: bool = False,
    symbols: frozenset[str] = frozenset(),
) -> Generator[Result, None, None]:
    """One result per document. With `apart`, even a single one is read in a process of its own."""
    slow = sum(not document.name.endswith(".json") for document in documents)  # stored sheets repay no workers
    workers = min(jobs, slow)
    if workers < (1 if apart else 2) or not hasattr(os, "fork"):
        yield from map(partial(_read, password=password, symbols=symbols, threads=jobs), documents)
        return
    from bvbextract.pipeline import warm_up

    warm_up()
    gc.freeze()  # else each worker walks spaCy's objects again and again, and so copies their pages
    yield from _in_workers(
        partial(_read, password=password, symbols=symbols, threads=jobs // workers), documents, workers
    )


def _read(document: Document, password: str | None, threads: int, symbols: frozenset[str]) -> Result:
    from bvbextract.pipeline import PartlyRead, sheets_in

    try:
        return sheets_in(document.read(), document.name, password, threads, symbols)
    except InputError as error:
        return Failure(Exit.BAD_INPUT, str(error), error.sheets if isinstance(error, PartlyRead) else ())
    except MemoryError:
        return Failure(Exit.BAD_INPUT, f"{document.name}: out of memory. Free some, or lower --jobs.")
    except Exception as error:
        return Failure(Exit.BUG, f"{document.name}: {bug_report(error)}")


def _in_workers(read: Reader, documents: Sequence[Document], workers: int) -> Iterator[Result]:
    waiting = deque(documents)
    while waiting:
        try:
            with _pool(workers) as pool:
                for future in [pool.submit(read, document) for document in waiting]:
                    yield future.result()
                    waiting.popleft()
        except BrokenExecutor:  # a dead worker takes the pool with it: find out whether this file is to blame
            yield _alone(read, waiting.popleft())


def _alone(read: Reader, document: Document) -> Result:
    try:
        with _pool(1) as pool:
            return pool.submit(read, document).result()
    except BrokenExecutor:
        cause = "the process reading it died, from a bug of ours or for lack of memory"
        return Failure(Exit.BUG, f"{document.name}: {cause}. Free some memory; if it dies again, report the file.")


@contextmanager
def _pool(workers: int) -> Iterator[Executor]:
    """Forked workers that end at once when the block does, or when this process is killed."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    lifeline, held_end = os.pipe()
    with tempfile.TemporaryDirectory(prefix="bvbextract-", ignore_cleanup_errors=True) as scratch:
        pool = ProcessPoolExecutor(workers, get_context("fork"), _start_worker, (lifeline, held_end, scratch))
        try:
            yield pool
        finally:
            os.close(held_end)
            pool.shutdown()
            os.close(lifeline)


def _start_worker(lifeline: int, held_end: int, scratch: str) -> None:
    def end(*_: object) -> None:
        os.killpg(os.getpid(), signal.SIGKILL)

    def end_with_parent() -> None:
        os.read(lifeline, 1)
        shutil.rmtree(scratch, ignore_errors=True)  # a killed parent cannot
        end()

    os.setpgrp()  # Ctrl-C reaches only the parent, and a worker's end takes its Tesseract along
    signal.signal(signal.SIGTERM, end)  # the pool sends it to the rest when one worker ends
    os.close(held_end)
    tempfile.tempdir = scratch
    threading.Thread(target=end_with_parent, daemon=True).start()
