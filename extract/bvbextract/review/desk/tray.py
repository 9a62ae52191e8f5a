"""The desk's inbox: takes dropped files, has new ones read, and knows which file each sheet came from."""

import hashlib
import os
import re
import signal
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, count
from multiprocessing import get_context
from multiprocessing.process import BaseProcess
from pathlib import Path
from threading import Event, Lock
from typing import Any

from bvbextract.batch import Document, Failure
from bvbextract.library.folder import Library, stamp
from bvbextract.library.inbox import arrivals
from bvbextract.library.intake import Reading, file_by_file
from bvbextract.request import Request
from bvbextract.review.desk.shelf import Shelf
from bvbschemas.command import bug_report, say
from bvbschemas.errors import InputError
from bvbschemas.files import NOT_CONTENT, files_in, make_folder, write_atomically
from bvbschemas.sheet import Source

OWN_INBOX = ".inbox"  # in the library, when no other is named
ASIDE = ".refused"
RETRY_SECONDS = 5
DIED = "the process reading it died, from a bug of ours or for lack of memory. Free some memory and drop it again."
DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # no file on Windows may have these names


@dataclass(frozen=True)
class Arrival:
    path: Path
    sha256: str
    stamp: object
    sheets: tuple[str, ...] = ()
    refusal: str = ""

    @property
    def is_waiting(self) -> bool:
        return not self.sheets and not self.refusal

    @property
    def key(self) -> str:
        """What a page calls it, since a request never names a path."""
        return hashlib.sha256(os.fsencode(self.path) + self.sha256.encode()).hexdigest()


class Tray:
    def __init__(self, request: Request, library: Path, shelf: Shelf) -> None:
        given = [each for each in request.inputs if each.is_dir()]
        self._files = [each for each in request.inputs if each not in given]
        for missing in (each for each in self._files if not each.is_file()):
            raise InputError(missing, "no such file or folder", "Check the path, or make the folder")
        # The library's own folder would take a dropped JSON file for one of its sheets.
        self.folder = next((each for each in given if each.resolve() != library.resolve()), library / OWN_INBOX)
        make_folder(self.folder)
        self._folders = list(dict.fromkeys((self.folder, *given)))
        self._request, self._library, self._shelf = request, library, shelf
        self._arrivals: dict[Path, Arrival] = {}
        self._reader: BaseProcess | None = None
        self._dropping, self._stopped = Lock(), Event()
        self.looked = Event()  # once what was there at the start is filed
        self.trouble = ""

    @property
    def arrivals(self) -> list[Arrival]:
        return list(self._arrivals.values())

    @property
    def pending(self) -> list[Arrival]:
        """Those being read, and those refused that are still there."""
        return [each for each in self.arrivals if each.is_waiting or (each.refusal and stamp(each.path))]

    def source(self, source: Source) -> bytes | None:
        """A file of the inbox that holds a document. Until all are looked at, the one of its name is tried."""
        files = [(each.path, each.sha256) for each in self.arrivals if each.sha256 == source.file_sha256]
        files += [(self.folder / _safe(source.name), source.file_sha256)]
        files += [(each.path, each.sha256) for each in self.arrivals if source.sha256 in each.sheets]
        for path, sha256 in files:
            with suppress(InputError):
                data = Document(path).read() if self._is_inside(path) else b""
                if hashlib.sha256(data).hexdigest() == sha256:
                    return data
        return None

    def set_aside(self, key: str) -> Path | None:
        """Move a refused file to a hidden folder beside it, which no filing reads."""
        with self._dropping:
            for each in (each for each in self.pending if each.refusal and each.key == key):
                make_folder(each.path.with_name(ASIDE))
                try:
                    return each.path.rename(_free(each.path.with_name(ASIDE) / each.path.name))
                except OSError as error:
                    cause = f"it cannot be moved ({error.strerror})"
                    raise InputError(each.path, cause, "Close it in other programs, or move it by hand") from None
        return None

    def drop(self, name: str, data: bytes) -> Arrival:
        """Save a file, never over another. The watch then finds it."""
        sha256, path = hashlib.sha256(data).hexdigest(), self.folder / _safe(name)
        with self._dropping:
            for each in self.arrivals:
                if each.sha256 == sha256 and stamp(each.path) == each.stamp:
                    if self._is_filed(each) or each.is_waiting:
                        return each
                    return self._save(each.path, data, sha256)  # which has it tried again
            return self._save(_free(path), data, sha256)

    def watch(self) -> None:
        """A folder that cannot be read, such as a share that is down, is reported and tried again."""
        while not self._stopped.is_set():
            try:
                self._take([*self._files, *(file for each in self._folders for file in self._files_in(each))])
                self.trouble = ""
                self.looked.set()
                for files in arrivals(self._folders, self._files_in, self._stopped):
                    self._take(files)
            except Exception as error:
                cause = error if isinstance(error, InputError | OSError) else bug_report(error)
                if self.trouble != (trouble := f"The inbox is not being read: {cause}"):
                    say(f"bvbextract: {trouble}")
                self.trouble = trouble
                self.looked.set()
                time.sleep(RETRY_SECONDS)

    def stop(self) -> None:
        self._stopped.set()
        if reader := self._reader:
            reader.terminate()

    def _files_in(self, folder: Path) -> list[Path]:
        return files_in(folder) if folder.name == OWN_INBOX else self._request.files_in(folder)

    def _save(self, path: Path, data: bytes, sha256: str) -> Arrival:
        write_atomically(path, data)
        self._arrivals[path] = arrival = Arrival(path, sha256, stamp(path))
        return arrival

    def _is_filed(self, arrival: Arrival) -> bool:
        return not arrival.refusal and self._shelf.view().overview.contents.keys() >= set(arrival.sheets)

    def _is_inside(self, path: Path) -> bool:
        real = path.resolve()
        return path in self._files or any(real.is_relative_to(each.resolve()) for each in self._folders)

    def _take(self, files: list[Path]) -> None:
        self._shelf.view()
        for path in files:
            known, now = self._arrivals.get(path), stamp(path)
            if known and known.stamp == now:
                continue
            if path.is_symlink() and not self._is_inside(path):
                refusal = f"{path}: it is a link that leads out of the inbox. Put the file itself there."
                self._arrivals[path] = Arrival(path, "", now, refusal=refusal)
                continue
            sha256 = Document(path).sha256()
            self._arrivals[path] = Arrival(path, sha256, now, tuple(f.sha256 for f in self._shelf.read_from(sha256)))
        while not self._stopped.is_set() and (waiting := [each for each in self.arrivals if each.is_waiting]):
            self._read(waiting)

    def _read(self, waiting: list[Arrival]) -> None:
        """In a fresh process: the desk's own has threads, and must outlive a crash on one file."""
        context = get_context("spawn")
        ours, theirs = context.Pipe(duplex=False)
        reader = context.Process(target=_file, args=(self._request, self._library, [w.path for w in waiting], theirs))
        reader.start()
        self._reader = reader
        theirs.close()
        with ours:
            for arrival in waiting:
                try:
                    sheets, refusal = ours.recv()
                except EOFError:
                    self._arrivals[arrival.path] = replace(arrival, refusal=f"{arrival.path}: {DIED}")
                    break
                self._arrivals[arrival.path] = replace(arrival, sheets=sheets, refusal=refusal)
                say(f"bvbextract: {refusal}" if refusal else f"filed: {arrival.path}")
        reader.join()


def _file(request: Request, folder: Path, paths: list[Path], pipe: Any) -> None:
    """Send back, for each file in turn, the hashes of its sheets and why it was refused."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the desk gets it too, and ends this process
    library = Library(folder, lambda error: None)  # the desk shows broken files itself
    with suppress(BrokenPipeError):
        for outcomes in file_by_file(request, list(map(Document, paths)), library, lambda *_: None):
            hashes = tuple(each.sheet.source.sha256 for each in outcomes if isinstance(each, Reading))
            refusal = " ".join(each.message for each in outcomes if isinstance(each, Failure))
            pipe.send((hashes, refusal or ("" if hashes else "A file that was dropped holds no sheet.")))


def _free(path: Path) -> Path:
    names = chain([path], (path.with_stem(f"{path.stem} ({number})") for number in count(2)))
    return next(each for each in names if not os.path.lexists(each))


def _safe(name: str) -> str:
    """A dropped file's name, made fit for any system and unable to choose a folder."""
    name = re.sub(r'[\x00-\x1f<>:"|?*\ud800-\udfff]', "_", re.split(r"[/\\]", name)[-1]).strip(". ")
    name = name.encode()[-150:].decode(errors="ignore")
    return f"dropped {name} file" if not name or NOT_CONTENT.search(name) or DEVICES.match(name) else name
