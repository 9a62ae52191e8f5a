"""Wall time and peak memory of a whole process."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryFile

from bvbcorpus.processes import failure

MOST_RUNS = 3
ENOUGH_SECONDS = 10  # no command is run again once it has taken this long in all


@dataclass(frozen=True)
class Command:
    name: str
    arguments: tuple[str | Path, ...]
    good_exits: tuple[int, ...] = (0,)
    times_itself: bool = False  # it prints the seconds that count


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    peak_bytes: int  # of the largest process, where there are workers
    printed: str


def side_by_side(*commands: Command) -> list[Cost]:
    """Each command's best time and highest peak. They take turns, so that a busy spell falls on all alike."""
    runs: list[list[Cost]] = [[] for _ in commands]
    for _ in range(MOST_RUNS):
        for command, costs in zip(commands, runs, strict=True):
            if sum(cost.seconds for cost in costs) < ENOUGH_SECONDS:
                costs.append(measure(command))
    return [replace(min(costs), peak_bytes=max(cost.peak_bytes for cost in costs)) for costs in runs]


def measure(command: Command) -> Cost:
    with TemporaryFile("w+", errors="replace") as errors, TemporaryFile("w+", errors="replace") as output:
        start = time.perf_counter()
        with subprocess.Popen(command.arguments, stdin=subprocess.DEVNULL, stdout=output, stderr=errors) as run:
            _, status, usage = os.wait4(run.pid, 0)
        seconds = time.perf_counter() - start
        if (code := os.waitstatus_to_exitcode(status)) not in command.good_exits:
            errors.seek(0)
            raise failure(command.name, code, errors.read())
        output.seek(0)
        printed = output.read()
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(float(printed) if command.times_itself else seconds, peak_bytes, printed)
