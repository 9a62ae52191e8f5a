"""From documents to sheets: skip what the library has, read the rest, apply decisions, and file the result."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from bvbextract.batch import Document, Failure, read_all
from bvbextract.library.decisions import decide
from bvbextract.library.folder import Library, Standing
from bvbextract.request import Request
from bvbschemas.errors import Exit, InputError
from bvbschemas.sheet import Sheet
from bvbschemas.text import count


@dataclass(frozen=True)
class Reading:
    """A sheet, what it was read from, and the file that holds its JSON, if one does."""

    sheet: Sheet
    document: Document
    kept: Path | None = None
    shares_file: bool = False
    standing: Standing | None = None  # in the library


Outcomes = Generator[Reading | Failure, None, None]
Show = Callable[[str, int, int], None]


def take_in(request: Request, documents: list[Document], library: Library | None, show: Show) -> Outcomes:
    """A reading per sheet and a failure per bad file, in the order given."""
    if request.settings and len(documents) > 1 and not request.only:
        raise _not_one(count(len(documents), "file"))
    with closing(_read(request, documents, library, show)) as outcomes:
        if request.settings:
            yield from _decided(request, list(outcomes), library)
        else:
            yield from (_filed(each, library) for each in outcomes)


def _read(request: Request, documents: list[Document], library: Library | None, show: Show) -> Outcomes:
    held = library.contents() if library else {}
    known = [held.get(document.sha256()) if held else None for document in documents]
    unknown = [document for document, filed in zip(documents, known, strict=True) if not filed]
    # A watcher lives long, so a crash or a leak in one file must not be its own.
    with closing(read_all(unknown, request.password, request.jobs, apart=request.watch)) as results:
        for done, (document, filed) in enumerate(zip(documents, known, strict=True)):
            show("Reading", done, len(documents))
            if filed:
                yield Reading(filed.sheet, document, filed.path, filed.shares_file, "unchanged")
            elif isinstance(result := next(results), Failure):
                yield result
            else:
                stored = document.held is None and result[0].source.sha256 != document.sha256()
                kept = document.path if stored else None
                yield from (Reading(sheet, document, kept, len(result) > 1) for sheet in result)


def _filed(outcome: Reading | Failure, library: Library | None) -> Reading | Failure:
    if isinstance(outcome, Failure) or outcome.standing or not library:
        return outcome
    try:
        return _put(outcome, library, lambda sheet: sheet)
    except InputError as error:
        return Failure(Exit.BAD_INPUT, str(error))


def _put(reading: Reading, library: Library, amend: Callable[[Sheet], Sheet]) -> Reading:
    filed = library.put(reading.sheet, reading.document.read(), amend)
    return Reading(filed.sheet, reading.document, filed.path, filed.shares_file, filed.standing)


def _decided(request: Request, outcomes: list[Reading | Failure], library: Library | None) -> list[Reading | Failure]:
    def amend(sheet: Sheet) -> Sheet:
        return decide(sheet, request.settings, request.reason or "", request.by)

    readings = [each for each in outcomes if isinstance(each, Reading)]
    if not readings:
        return outcomes
    chosen = [each for each in readings if each.sheet.source.sha256.startswith((request.only or "").lower())]
    if (distinct := len({each.sheet.source.sha256 for each in chosen})) != 1:
        raise _not_one(count(distinct, "sheet") + (f" whose sha256 starts {request.only}" if request.only else ""))
    one = max(chosen, key=lambda each: len(each.sheet.decisions))
    amended = _put(one, library, amend) if library else replace(one, sheet=amend(one.sheet))
    return [amended if each is one else _filed(each, library) for each in outcomes]


def _not_one(given: str) -> InputError:
    return InputError("--set", f"a decision is about one sheet, not {given}", "Give one, or choose with --only HASH")
