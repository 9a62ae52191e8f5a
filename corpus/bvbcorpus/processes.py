"""Finding the installed commands."""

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
