"""What the operator asked for, and the files that this means."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bvbextract.batch import Document
from bvbschemas.errors import InputError
from bvbschemas.files import files_in, refuse_overwriting
from bvbschemas.sheet import Source
from bvbschemas.stored import parse_sheets


@dataclass(frozen=True)
class Request:
    inputs: tuple[Path, ...]
    output: Path | None = None
    into: Path | None = None
    html: Path | None = None
    watch: bool = False
    reread: bool = False
    serve: bool = False
    port: int | None = None
    history: str | None = None
    remembered: bool = False
    settings: tuple[str, ...] = ()
    reason: str | None = None
    by: str | None = None
    only: str | None = None
    password: str | None = None
    jobs: int = 1

    def __post_init__(self) -> None:
        modes = {
            "--serve": self.serve,
            "--watch": self.watch and not self.serve,  # the desk watches anyway
            "--reread": self.reread,
            "--history": self.history is not None,
            "--remembered": self.remembered,
        }
        mode, *more = [flag for flag, given in modes.items() if given] or [""]
        if more or (mode not in ("", "--reread") and (self.output or self.html or self.settings)):
            others = more[0] if more else "-o, --html or --set"
            raise InputError(mode, f"it cannot go with {others}", "Give each in a run of its own")
        if mode == "--watch" and not (self.into and self.inputs and all(map(os.path.isdir, self.inputs))):
            raise InputError(mode, "it needs a folder and a library", "Run bvbextract FOLDER --into FOLDER --watch")
        if mode and not self.into:
            raise InputError(mode, "it needs a library", "Add --into FOLDER")
        if self.lists and self.inputs:
            raise InputError(mode, "it shows the library, and reads no file", "Give only --into FOLDER beside it")
        if self.port is not None and not self.serve:
            raise InputError("--port", "it is the port of the desk", "Add --serve")
        if not self.inputs and self.reread:
            raise InputError(mode, "the library keeps no sources", "Name the folder that holds them")
        if not (self.inputs or self.lists or self.serve or (self.into and self.settings)):
            raise InputError("no input", "there is no sheet to read", "Name a file, a folder or -; see --help")
        if self.into and not self.inputs and not self.serve and not os.path.isdir(self.into):  # noqa: PTH112
            raise InputError(self.into, "there is no such library", "Check the path")
        if self.settings and not (self.reason or "").strip():
            raise InputError("--set", "a decision needs a reason", "Add --reason TEXT")
        if not self.settings and (self.reason or self.only or (self.by and not self.serve)):
            raise InputError("--reason, --by, --only", "these go with a decision", "Add --set FIELD=VALUE")

    @property
    def lists(self) -> bool:
        return self.remembered or self.history is not None

    def chooses(self, source: Source) -> bool:
        return source.is_named_by(self.only or "")

    def files_in(self, folder: Path) -> list[Path]:
        """A folder's files, less the library and the review page, which may lie in it; or the library's own."""
        found = files_in(folder)
        others = [file for file in found if not self._writes(file)]
        is_library = self.into is not None and folder.resolve() == self.into.resolve()
        return found if is_library and not others and not (self.watch or self.serve) else others

    def _writes(self, file: Path) -> bool:
        if self.into and file.suffix == ".json":
            return file.resolve().is_relative_to(self.into.resolve())
        return self.html is not None and file.suffix in (".html", ".htm") and file.resolve() == self.html.resolve()

    def documents(self) -> Iterator[Document | InputError]:
        for path in dict.fromkeys(self.inputs):
            if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where it may not look)
                yield Document.at(path)
            elif files := self.files_in(path):
                yield from map(Document, files)
            else:
                yield InputError(path, "this folder has no files to read", "Check the path and its permissions")

    def protect(self, documents: list[Document]) -> None:
        """No output may replace an input, except stored JSON that is being amended."""
        amended = self.output and self.settings and len(documents) == 1 and _is_stored(documents[0])
        inputs = [document.path for document in documents if document.path]
        refuse_overwriting([self.html], inputs)
        refuse_overwriting([self.output, self.html], [] if amended else inputs)
        if self.into and self.output and self.output.resolve().is_relative_to(self.into.resolve()):
            raise InputError(self.output, "this lies in the library, which --into looks after", "Leave out -o")


def path_of(name: str) -> Path:
    if not name:  # an unset shell variable, which Path would take for the working folder
        raise InputError("''", "an empty name is no file or folder", "Check the command")
    return Path(name)


def _is_stored(document: Document) -> bool:
    try:
        return bool(parse_sheets(document.read(), document.name))
    except InputError:
        return False
