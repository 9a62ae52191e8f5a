"""Files as they arrive in a folder, each handed over once it has stopped changing."""

import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from threading import Event

from watchfiles import watch

from bvbextract.library.folder import stamp

QUIET_SECONDS = 1.5
TICK_MS = 500
TICKS_PER_LOOK = 20  # a network share sends no events, so look now and then regardless


class Inbox:
    def __init__(self) -> None:
        self.settling: dict[Path, tuple[object, float]] = {}
        self._handed: dict[Path, object] = {}

    def ready(self, stamps: dict[Path, object], now: float) -> list[Path]:
        """The files that are new or changed, and have since lain still for long enough."""
        self._handed = {path: old for path, old in self._handed.items() if stamps.get(path) == old}
        self.settling = {
            path: self.settling[path] if path in self.settling and self.settling[path][0] == new else (new, now)
            for path, new in stamps.items()
            if new and path not in self._handed
        }
        ready = [path for path, (_, since) in self.settling.items() if now - since >= QUIET_SECONDS]
        self._handed |= {path: self.settling.pop(path)[0] for path in ready}
        return ready


def arrivals(
    folders: Sequence[Path], files_in: Callable[[Path], list[Path]], stop: Event | None = None
) -> Iterator[list[Path]]:
    """What is there already, then whatever comes, until it is told to stop."""
    inbox = Inbox()
    events = watch(
        *folders,
        watch_filter=None,
        rust_timeout=TICK_MS,
        yield_on_timeout=True,
        stop_event=stop,
        ignore_permission_denied=True,
    )
    for tick, changed in enumerate(events):
        if changed or inbox.settling or tick % TICKS_PER_LOOK == 0:
            stamps = {file: stamp(file) for folder in folders for file in files_in(folder)}
            if ready := inbox.ready(stamps, time.monotonic()):
                yield ready
