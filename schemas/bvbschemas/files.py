"""Finding, reading and atomically writing files, with errors that users can act on."""

import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bvbschemas.errors import InputError

NOT_CONTENT = re.compile(r"^(\.|~\$|_success$|thumbs\.db$|desktop\.ini$)|\.(tmp|part|crdownload)$", re.IGNORECASE)


def files_in(folder: Path) -> list[Path]:
    """The files under a folder in natural order (2 before 10), less hidden and half-downloaded ones."""
    return sorted(_walk(folder), key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(path)))


def _walk(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """Whatever cannot be opened is an error, as it may hold the newer sheet or the missing day."""
    try:
        if (real := folder.resolve()) in above:  # a link that leads back up
            return
        with os.scandir(folder) as listing:
            entries = [entry for entry in listing if not NOT_CONTENT.search(entry.name)]
        for entry in entries:
            if entry.is_dir():
                yield from _walk(Path(entry), (*above, real))
            elif entry.is_file():
                yield Path(entry)
            elif entry.is_symlink():
                entry.stat()  # raises if it leads nowhere
    except OSError as error:
        raise unreadable(error.filename or folder, error) from None


def unreadable(path: object, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError(path, "no such file", "Check the path")
    return InputError(path, f"cannot be read ({error.strerror or error})", "Check the path and its permissions")


def read_bytes(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise unreadable(path, error) from None


def write_atomically(path: Path, data: bytes) -> None:
    """Leave the old file or the whole new one, never a part."""
    with _writing(path):
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def make_folder(path: Path) -> None:
    with _writing(path):
        path.mkdir(parents=True, exist_ok=True)


def refuse_overwriting(outputs: list[Path | None], inputs: list[Path]) -> None:
    taken = {path.resolve() for path in inputs}
    for output in filter(None, outputs):
        if output.resolve() in taken:
            raise InputError(output, "writing here would overwrite an input or another output", "Choose another name")
        taken.add(output.resolve())


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Check that the folder exists, is writable and has free space"
        raise InputError(path, f"cannot be written ({error.strerror})", remedy) from None
