"""How both commands end, and how they speak to a terminal."""

import errno
import gc
import json
import os
import re
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, TextIO

from bvbschemas.errors import Exit, InputError
from bvbschemas.text import printable

if TYPE_CHECKING:
    from rich.console import Console


def version() -> str:
    from importlib.metadata import version as installed

    return installed("bvbtools")


def say(message: object) -> None:
    """A remark that cannot be written must not cost the result."""
    try:
        print(printable(message), file=sys.stderr, flush=True)
    except OSError:
        _abandon(sys.stderr)


def emit(text: str) -> None:
    """Write a result to standard output as UTF-8, whatever the locale."""
    sys.stdout.buffer.write(text.encode(errors="replace"))
    sys.stdout.buffer.flush()


def emit_json(text: str) -> None:
    """Write one line of JSON in ASCII, which every shell pipes unharmed."""
    emit((text if text.isascii() else re.sub(r"[^\0-~]+", lambda found: json.dumps(found[0])[1:-1], text)) + "\n")


def console() -> "Console":
    """A console on which users' text is never markup."""
    from rich.console import Console

    class Plain(Console):
        def on_broken_pipe(self) -> None:  # Rich would exit 1, which means a breach
            raise BrokenPipeError

    return Plain(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 120)


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yield `show(stage, done, total)`, which draws a bar only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    # With no refresh thread, worker processes can be forked safely.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False) as bar:
        task = bar.add_task("", visible=False)
        yield lambda stage, done, total: bar.update(
            task, description=stage, completed=done, total=total, visible=True, refresh=True
        )


def guarded(program: str, work: Callable[[], Exit]) -> NoReturn:
    """Run a command so that no failure can pass for a verdict."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stderr = sys.stderr or Path(os.devnull).open("w")  # noqa: SIM115 (a scheduler may close it)
    gc.set_threshold(50_000)  # imports and parsing make many objects and few cycles
    try:
        if not sys.stdout:
            raise InputError("standard output", "it is closed", "Send it to a file or a pipe")
        sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
        code = work()
        sys.stdout.flush()
    except (KeyboardInterrupt, Exception) as error:
        code, message = _ending(error)
        if message:
            say(f"{program}: {message}")
        if isinstance(error, OSError):
            _abandon(sys.stdout)
    gc.freeze()  # spares a last sweep over every loaded module
    sys.exit(int(code))


def parsed(program: str, app: Callable[..., object]) -> None:
    """Run a Typer app, which by itself exits 1 when it cannot write its help or its complaint."""

    def work() -> Exit:
        try:
            app(prog_name=program)
        except SystemExit as ending:
            if isinstance(cause := ending.__context__, OSError) and ending.code == Exit.BREACH:
                raise cause from None
            raise
        return Exit.OK

    guarded(program, work)


def _abandon(stream: TextIO) -> None:
    """Keep Python's last flush from failing again, which would change the exit status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _ending(error: BaseException) -> tuple[Exit, str]:
    match error:
        case InputError():
            return Exit.BAD_INPUT, str(error)
        case KeyboardInterrupt():
            return Exit.INTERRUPTED, "interrupted; no file is left half-written."
        case BrokenPipeError():
            return Exit.PIPE_CLOSED, ""
        case MemoryError():
            return Exit.BAD_INPUT, "out of memory. Free some, or give fewer files at once."
        case OSError() if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            return (
                Exit.BAD_INPUT,
                f"the output cannot be written ({error.strerror}). Free some disk space and run again.",
            )
    return Exit.BUG, bug_report(error)


def bug_report(error: BaseException) -> str:
    if os.environ.get("BVB_DEBUG"):
        with suppress(OSError):
            traceback.print_exception(error)
    return f"a bug of ours, not a verdict ({error!r}). Run again with BVB_DEBUG=1 and report what it prints."
