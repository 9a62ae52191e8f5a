"""Judge order logs against BVB parameter sheets."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from bvbschemas import Report, Sheet

__all__ = ["check"]


def check(sheets: Sheet | Iterable[Sheet], logs: str | Path | Iterable[str | Path], **options: Any) -> Report:
    """Judge logs (files or folders) against sheets, or raise InputError.

    The options are the fields of `bvbcheck.options.Options`: `account="HOUSE"`, `session="10:00-17:45"` and so on.
    """
    from bvbcheck.options import Options
    from bvbcheck.pipeline import run
    from bvbcheck.rules.owed.library import Library

    return run(
        Library([sheets] if isinstance(sheets, Sheet) else list(sheets)),
        [Path(logs)] if isinstance(logs, str | Path) else [Path(log) for log in logs],
        Options.of(options, lambda name: f"check({name}=...)"),
    )
