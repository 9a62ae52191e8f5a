"""The files behind `--follow`: the logs as they grow, and the sheets and side files whenever they change."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Self

from bvbcheck import pipeline
from bvbcheck.clock import SECOND
from bvbcheck.config import Settings
from bvbcheck.inputs.tail import Tail
from bvbcheck.rules.follow import Follower
from bvbcheck.rules.owed.library import Library
from bvbcheck.rules.owed.plan import Plan
from bvbcheck.sheets import stored_library
from bvbschemas import InputError, Report
from bvbschemas.files import files_in
from bvbschemas.moments import Status

SURVEY_SECONDS = 300  # how often the warnings of a whole check are looked for


class Following:
    """Each warning goes to `warn` once."""

    def __init__(self, library: Library, chosen: Settings, warn: Callable[[str], None]) -> None:
        self._chosen, self._warn, self._warned = chosen, warn, set[str]()
        self._stamps = self._stamps_now()
        self._library, self._sides = library, pipeline.side_files(chosen)
        self._refusal: list[str] = []  # of the changed files, while the earlier ones stay in use
        self._plan: Plan | None = None
        self._next_survey = 0
        self._tail, self._follower = self._new_tail(), Follower(chosen)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._tail.__exit__()

    @property
    def statuses(self) -> list[Status]:
        return list(self._follower.statuses.values())

    @property
    def alerts(self) -> list[str]:
        absent = (f"{path} is not there yet. Is its name right?" for path in self._chosen.logs if not path.exists())
        return [*absent, *self._refusal, *self._follower.alerts]

    def look(self, clock: Callable[[], int]) -> list[Status]:
        """Take in what is new, and give the changes."""
        if (stamps := self._stamps_now()) != self._stamps:
            self._stamps = stamps
            self._reload(clock())
        new_rows = self._tail.read()
        now = clock()
        plan = self._follower.plan(self._library, self._tail.log, self._sides.facts, now)
        changes = self._follower.update(plan, new_rows, now)
        self._tell([*self._tail.log.warnings, *self.alerts])
        if plan is not self._plan or now >= self._next_survey:
            self._plan, self._next_survey = plan, now + SURVEY_SECONDS * SECOND
            told = set(map(_without_figures, self._warned))  # a count that has grown is no news
            self._tell(warning for warning in self._remarks() if _without_figures(warning) not in told)
        return changes

    def report(self) -> Report:
        return self._sides.added_to(self._follower.report())

    def _reload(self, now: int) -> None:
        try:
            library = stored_library(self._chosen) if self._library.homes else self._library
            sides = pipeline.side_files(self._chosen)
            self._follower.plan(library, self._tail.log, sides.facts, now)
        except InputError as error:
            self._refusal = [f"{error} Until then, the earlier sheets and side files stay in use."]
            return
        renamed = sides.facts.instruments != self._sides.facts.instruments  # an ISIN in the log may now be a symbol
        self._library, self._sides, self._refusal = library, sides, []
        if renamed:
            self._tail.__exit__()
            self._tail = self._new_tail()

    def _new_tail(self) -> Tail:
        return Tail(self._chosen.logs, pipeline.style_of(self._chosen), self._sides.facts.instruments)

    def _remarks(self) -> Iterable[str]:
        try:
            return self.report().warnings
        except InputError as error:
            return [str(error)]

    def _tell(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            if warning not in self._warned:
                self._warned.add(warning)
                self._warn(warning)

    def _stamps_now(self) -> dict[Path, tuple[int, int]]:
        """A file that cannot be looked at is left out, so the reload that follows says why."""
        stamps = {}
        for path in (*self._chosen.stored, *self._chosen.side_files):
            with suppress(OSError, InputError):
                for file in files_in(path) if path.is_dir() else [path]:
                    status = file.stat()
                    stamps[file] = status.st_mtime_ns, status.st_size
        return stamps


def _without_figures(warning: str) -> str:
    return re.sub(r"\b\d[\d,]*(%| [a-z]+)", "", warning)
