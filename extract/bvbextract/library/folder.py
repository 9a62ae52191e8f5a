"""A folder of sheets as plain JSON files: one per source, known by its content, and written under a lock."""

import re
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from filelock import FileLock
from pydantic_core import from_json

from bvbschemas.errors import InputError
from bvbschemas.files import files_in, make_folder, read_bytes, write_atomically
from bvbschemas.settling import LIBRARY_LOCK
from bvbschemas.sheet import Sheet, Source
from bvbschemas.stored import parse_sheets
from bvbschemas.text import fold


@dataclass(frozen=True, eq=False)
class Filed:
    """A sheet in its file. Most work needs only the outline, which is five times quicker to load."""

    outline: Sheet  # perhaps without its passages and the evidence for its heading
    has_passages: bool
    path: Path
    data: bytes = field(repr=False)
    position: int = 0  # in a file of several

    @cached_property
    def sheet(self) -> Sheet:
        return parse_sheets(self.data, str(self.path))[self.position]

    @property
    def sha256(self) -> str:
        return self.outline.source.sha256


class Library:
    def __init__(self, folder: Path, complain: Callable[[InputError], None]) -> None:
        make_folder(folder)
        self.folder, self._complain = folder, complain
        self._files: dict[Path, tuple[object, list[Filed]]] = {}
        self._contents: dict[str, Filed] = {}
        self._turn: str | None = None
        self._errors: dict[Path, InputError] = {}

    @property
    def broken(self) -> list[InputError]:
        """About each file that holds no sheet, as the contents were last seen."""
        return [error for path, error in self._errors.items() if path in self._files and not self._files[path][1]]

    def contents(self) -> dict[str, Filed]:
        """Every sheet by its hash. Only changed files are read again; if there are none, the very same dict returns."""
        turn, known, files = self._last_turn(), self._files, {}
        for path in files_in(self.folder):
            if path.suffix.lower() == ".json" and (now := stamp(path)):
                files[path] = known[path] if path in known and known[path][0] == now else (now, self._load(path))
        if files != known:
            filed = (each for _, held in files.values() for each in held)
            self._contents = {each.sha256: each for each in sorted(filed, key=_progress)}
        self._files, self._turn = files, turn
        return self._contents

    @contextmanager
    def locked(self, sha256: str) -> Iterator[dict[str, Filed]]:
        """The contents, for a change to one sheet. They are listed again only if another run has written since."""
        lock = FileLock(self.folder / LIBRARY_LOCK)
        try:
            lock.acquire()
        except OSError as error:
            raise InputError(self.folder, f"cannot be written ({error.strerror})", "Check its permissions") from None
        try:
            held = self._contents.get(sha256)
            edited = held is not None and stamp(held.path) != self._files[held.path][0]
            yield self.contents() if edited or self._turn != self._last_turn() else self._contents
        finally:
            lock.release()

    def save(self, sheet: Sheet) -> Filed:
        """Only while `locked`."""
        if held := self._contents.get(sheet.source.sha256):
            path, sheets = held.path, [sheet if each is held else each.sheet for each in self._files[held.path][1]]
        else:
            path, sheets = self.folder / file_name(sheet), [sheet]
            if path.exists():
                raise InputError(path, "this file is in the way of its sheet, and is kept", "Mend it, or move it away")
        self._take_turn()
        write_atomically(path, "".join(each.model_dump_json(indent=2) + "\n" for each in sheets).encode())
        self._files[path] = stamp(path), self._load(path)
        self._contents = self._contents | {each.sha256: each for each in self._files[path][1]}
        return self._contents[sheet.source.sha256]

    def remove(self, filed: Filed) -> None:
        """Only while `locked`, and never a file that holds another sheet too."""
        if len(self._files[filed.path][1]) == 1:
            self._take_turn()
            filed.path.unlink()
            self.contents()

    def read_from(self, file_sha256: str) -> list[Filed]:
        """The sheets of a file that need not be read again, as the contents were last seen."""
        noted = [[file_sha256]]
        with suppress(OSError, ValueError):
            noted = [line.split(" ") for line in (self.folder / ".read" / file_sha256).read_text("ascii").splitlines()]
        for sha256, *messages in noted:
            if sha256 not in self._contents or set(messages) - self._contents[sha256].outline.source.message_digests:
                return []
        return [self._contents[each] for each in dict.fromkeys(sha256 for sha256, *_ in noted)]

    def note_read(self, file_sha256: str, sources: list[Source]) -> None:
        """Note that all of an e-mail's or a zip's sheets are filed. Losing the note only costs a second reading."""
        lines = (" ".join((each.sha256, *each.message_digests)) for each in sources)
        with suppress(InputError):
            make_folder(self.folder / ".read")
            write_atomically(self.folder / ".read" / file_sha256, "\n".join(lines).encode())

    def _load(self, path: Path) -> list[Filed]:
        try:
            data = read_bytes(path)
            with suppress(ValueError, AttributeError, TypeError):  # the full reader allows more, and says what is wrong
                fields = from_json(data)
                fields.pop("evidence", None)
                has_passages = bool(fields.pop("passages", None))
                return [Filed(Sheet.model_validate(fields), has_passages, path, data)]
            sheets = parse_sheets(data, str(path))
            return [Filed(sheet, bool(sheet.passages), path, data, n) for n, sheet in enumerate(sheets)]
        except InputError as error:
            self._errors[path] = InputError(error.place, error.cause, "Mend it, or move it out of the library")
            self._complain(self._errors[path])
            return []

    def _last_turn(self) -> str:
        try:
            return (self.folder / ".turn").read_text("ascii", errors="replace")
        except OSError:
            return ""

    def _take_turn(self) -> None:
        self._turn = secrets.token_hex(8)
        write_atomically(self.folder / ".turn", self._turn.encode())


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


def _progress(filed: Filed) -> tuple[int, int, bool]:
    return len(filed.outline.source.messages), len(filed.outline.decisions), filed.has_passages
