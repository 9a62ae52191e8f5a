"""Commands left running, or run on a terminal."""

import os
import pty
import re
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from bvbextract.job import Job
from bvbextract.request import Request

BVBEXTRACT = Path(sys.executable).with_name("bvbextract")


def in_library(folder, capsys):
    """A function that runs `bvbextract ... --into sheets` in this process, and gives its status and all it said."""

    def run(*inputs, settings=(), **options):
        paths = tuple(folder / each for each in inputs)
        request = Request(paths, into=folder / "sheets", settings=settings, reason=settings and "asked", **options)
        status = Job(request).run()
        shown, said = capsys.readouterr()
        return status, said + shown * request.lists

    return run


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)


@contextmanager
def watching(folder, flag="--watch", inbox=("inbox",)):
    """Watch `folder`/inbox into `folder`/sheets; yield the process, and a function for what it has said."""
    (folder / "inbox").mkdir(exist_ok=True)
    log = folder / "watch.log"
    with log.open("w") as errors:
        command = [BVBEXTRACT, *inbox, "--into", "sheets", flag]
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=errors)
    try:
        eventually(lambda: "Ctrl-C stops" in log.read_text())
        yield process, log.read_text
    finally:
        process.kill()
        process.wait()


def on_terminal(*arguments, cwd):
    """The exit status of bvbextract, and what a terminal shows, less the colours."""
    ours, theirs = pty.openpty()
    environment = os.environ | {"COLUMNS": "100", "TERM": "xterm"}
    process = subprocess.Popen([BVBEXTRACT, *arguments], cwd=cwd, stdout=theirs, stderr=theirs, env=environment)
    os.close(theirs)
    shown = b""
    with suppress(OSError), os.fdopen(ours, "rb", buffering=0) as screen:
        while chunk := screen.read(4096):
            shown += chunk
    return process.wait(), re.sub(r"\x1b\[[\d;?]*[a-zA-Z]|\r", "", shown.decode())
