"""A folder of sheets as plain JSON files: one per source, known by its content, and no decision ever lost."""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from filelock import FileLock

from bvbextract.limits import MOST_CHARACTERS
from bvbschemas.errors import InputError
from bvbschemas.files import files_in, make_folder, write_atomically
from bvbschemas.sheet import Sheet
from bvbschemas.stored import load_sheets
from bvbschemas.text import fold

Standing = Literal["new", "amended", "unchanged"]


@dataclass(frozen=True)
class Filed:
    sheet: Sheet
    path: Path
    shares_file: bool = False
    standing: Standing = "unchanged"


class Library:
    def __init__(self, folder: Path, complain: Callable[[InputError], None]) -> None:
        make_folder(folder)
        self.folder, self._complain = folder, complain
        self._files: dict[Path, tuple[object, list[Sheet]]] = {}

    def contents(self) -> dict[str, Filed]:
        """Every sheet by its hash. Only files that changed since the last call are read again."""
        known, self._files = self._files, {}
        for path in files_in(self.folder):
            if path.suffix.lower() == ".json" and (now := stamp(path)):
                self._files[path] = known[path] if path in known and known[path][0] == now else (now, self._load(path))
        filed = [Filed(sheet, path, len(sheets) > 1) for path, (_, sheets) in self._files.items() for sheet in sheets]
        return {each.sheet.source.sha256: each for each in sorted(filed, key=lambda each: len(each.sheet.decisions))}

    def put(self, sheet: Sheet, source: bytes, amend: Callable[[Sheet], Sheet]) -> Filed:
        """File a sheet unless it is there already, and amend the copy that is kept."""
        with self._locked():
            contents = self.contents()
            if held := contents.get(sheet.source.sha256):
                return self._update(held, amend(_further_along(held, sheet)))
            sheet = amend(sheet)
            path = self.folder / file_name(sheet)
            if path.exists():
                raise InputError(path, "this file is in the way of its sheet, and is kept", "Mend it, or move it away")
            _write(path, [sheet])
            for half in _halves(sheet, source, contents.values()):
                half.path.unlink()
            return Filed(sheet, path, standing="new")

    def _update(self, held: Filed, sheet: Sheet) -> Filed:
        if sheet == held.sheet:
            return held
        _write(held.path, [sheet if each == held.sheet else each for each in self._files[held.path][1]])
        return Filed(sheet, held.path, held.shares_file, "amended")

    def _load(self, path: Path) -> list[Sheet]:
        try:
            return load_sheets(path)
        except InputError as error:
            self._complain(InputError(error.place, error.cause, "Mend it, or move it out of the library"))
            return []

    @contextmanager
    def _locked(self) -> Iterator[None]:
        lock = FileLock(self.folder / ".lock")
        try:
            lock.acquire()
        except OSError as error:
            raise InputError(self.folder, f"cannot be written ({error.strerror})", "Check its permissions") from None
        try:
            yield
        finally:
            lock.release()


def file_name(sheet: Sheet) -> str:
    """Scope, start date and the start of the hash, in characters that are safe anywhere."""
    subjects = list(dict.fromkeys(s for each in sheet.obligations for s in each.symbols or [each.product or ""]))
    words = re.findall("[a-z0-9]+", fold(" ".join(subjects[:3]) or sheet.issuer or sheet.participant or ""))
    digest = re.sub("[^a-z0-9]", "", sheet.source.sha256.lower())[:8]
    return f"{'-'.join(words)[:48].rstrip('-') or 'sheet'}_{sheet.effective_from or 'undated'}_{digest}.json"


def stamp(path: Path) -> object:
    """Something that changes whenever the file does; None once it is gone."""
    try:
        stat = path.stat()
    except OSError:
        return None
    return stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns


def _further_along(held: Filed, offered: Sheet) -> Sheet:
    """Of two copies of a sheet, the one that has all the decisions of the other."""
    behind, ahead = sorted((offered, held.sheet), key=lambda sheet: len(sheet.decisions))
    if len(behind.decisions) < len(ahead.decisions):
        agree = ahead.decisions[: len(behind.decisions)] == behind.decisions
    else:
        agree = behind.model_copy(update={"source": ahead.source}) == ahead
    if not agree:
        cause = f"the copy offered of {offered.source.name} has other figures or decisions than this one, which is kept"
        raise InputError(held.path, cause, "Change the library's copy with --set and --into")
    return ahead


def _halves(whole: Sheet, source: bytes, library: Iterable[Filed]) -> list[Filed]:
    """What was read from the same text file while it was still being copied, and nobody has ruled on."""
    namesakes = [
        each
        for each in library
        if each.sheet.source.name == whole.source.name and not each.sheet.decisions and not each.shares_file
    ]
    if not namesakes or whole.source.pages or len(source) > 4 * MOST_CHARACTERS:
        return []
    running, beginnings = hashlib.sha256(), set()
    for byte in source:
        running.update(bytes([byte]))
        beginnings.add(running.hexdigest())
    return [each for each in namesakes if each.sheet.source.sha256 in beginnings]


def _write(path: Path, sheets: list[Sheet]) -> None:
    write_atomically(path, "".join(sheet.model_dump_json(indent=2) + "\n" for sheet in sheets).encode())
