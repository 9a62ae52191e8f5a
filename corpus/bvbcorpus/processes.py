"""Finding the installed commands, and saying how one failed."""

import os
import shutil
import sysconfig

from bvbschemas import InputError


def installed(program: str) -> str:
    """The program beside this Python, else the one on PATH."""
    found = shutil.which(program, path=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]))
    if not found:
        raise InputError(program, "is not installed", "Run `make test`, which installs what is missing")
    return found


def failure(program: str, code: int, errors: str) -> InputError:
    last_line = errors.strip().rpartition("\n")[2]
    return InputError(program, f"ended with {code} ({last_line})", "Mend that first: a failed run cannot be measured")
