"""From documents to sheets: skip what the library has, read the rest, apply decisions, and file the result."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from bvbextract.batch import Document, Failure, read_all
from bvbextract.library import filing
from bvbextract.library.copies import further_along, read_anew
from bvbextract.library.decisions import decide
from bvbextract.library.folder import Filed, Library
from bvbextract.library.overview import Overview, needs_decision
from bvbextract.library.reread import brings_news
from bvbextract.request import Request
from bvbschemas.errors import Exit, InputError
from bvbschemas.sheet import Message, Sheet
from bvbschemas.succession import Trouble
from bvbschemas.text import count

Standing = Literal["new", "amended", "reread", "unchanged"]


@dataclass(frozen=True)
class Reading:
    """A sheet, what it was read from, and the file that holds its JSON, if one does."""

    sheet: Sheet
    document: Document
    kept: Path | None = None
    shares_file: bool = False
    standing: Standing | None = None  # in the library, as are the rest
    before: Filed | None = None
    others: tuple[Filed, ...] = ()  # that changed with it
    troubles: tuple[Trouble, ...] = ()
    replaced_by: Sheet | None = None

    @classmethod
    def of(cls, filed: Filed, document: Document | None = None) -> "Reading":
        return cls(filed.sheet, document or Document(filed.path), filed.path, standing="unchanged")

    @property
    def needs_review(self) -> bool:
        return not self.replaced_by and (bool(self.sheet.findings) or any(map(needs_decision, self.troubles)))


Outcome = Reading | Failure
Show = Callable[[str, int, int], None]


def take_in(
    request: Request, documents: list[Document], library: Library | None, show: Show
) -> Generator[Outcome, None, None]:
    """A reading per sheet and a failure per bad file, in the order given."""
    if request.settings and len(documents) > 1 and not request.only:
        raise _not_one(count(len(documents), "file"))
    if library and not request.inputs:
        held = library.contents()
        yield from _decided(
            request, [[Reading.of(each) for each in held.values() if request.chooses(each.outline.source)]], library
        )
        return
    if request.settings:
        yield from _decided(request, list(_read(request, documents, library, show)), library)
        return
    with closing(file_by_file(request, documents, library, show)) as files:
        yield from (each for outcomes in files for each in outcomes)


def file_by_file(
    request: Request, documents: list[Document], library: Library | None, show: Show
) -> Generator[list[Outcome], None, None]:
    with closing(_read(request, documents, library, show)) as read:
        yield from (_filed(outcomes, request, library) for outcomes in read)


def placed(readings: list[Reading], overview: Overview) -> list[Reading]:
    """The readings with what the rest of the library means for each."""
    hashes = [each.sheet.source.sha256 for each in readings]
    troubles = overview.troubles(set(hashes), bystanders=True)
    latest = {each.sheet.source.sha256: each.sheet for each in readings if each.standing}  # a later file may add to it
    return [
        replace(
            each,
            sheet=latest.get(sha256, each.sheet),
            troubles=tuple(troubles.get(sha256, ())),
            replaced_by=overview.retired.get(sha256),
        )
        for each, sha256 in zip(readings, hashes, strict=True)
    ]


def _read(
    request: Request, documents: list[Document], library: Library | None, show: Show
) -> Generator[list[Outcome], None, None]:
    """What each file gave."""
    held = library.contents() if library else {}
    skips = library if held and not request.reread else None
    known = [skips.read_from(document.sha256()) if skips else [] for document in documents]
    unknown = [document for document, filed in zip(documents, known, strict=True) if not filed]
    symbols = _symbols(held)
    # A watcher lives long, so a crash or a leak in one file must not be its own.
    with closing(read_all(unknown, request.password, request.jobs, apart=request.watch, symbols=symbols)) as results:
        for done, (document, filed) in enumerate(zip(documents, known, strict=True)):
            show("Reading", done, len(documents))
            if filed:
                yield [_as_filed(each, document) for each in filed]
                continue
            result = next(results)
            sheets, failures = (result.sheets, [result]) if isinstance(result, Failure) else (result, [])
            failures = [replace(each, document=document) for each in failures]
            kept = document.path if sheets and document.held is None and _is_stored(document) else None
            yield [*(Reading(sheet, document, kept, len(sheets) > 1) for sheet in sheets), *failures]


def _symbols(library: dict[str, Filed]) -> frozenset[str]:
    return frozenset(
        symbol
        for each in library.values()
        if not any(finding.field == "symbols" for finding in each.outline.findings)
        for obligation in each.outline.obligations
        for symbol in obligation.symbols
    )


def _as_filed(filed: Filed, document: Document) -> Outcome:
    try:
        return Reading.of(filed, document)
    except InputError as error:  # in the part of its file that the outline leaves out
        return Failure(Exit.BAD_INPUT, str(error))


def _is_stored(document: Document) -> bool:
    from bvbextract.pipeline import is_stored

    return is_stored(document.read())


def _filed(
    outcomes: list[Outcome], request: Request, library: Library | None, decided: Reading | None = None
) -> list[Outcome]:
    """File what one file gave. A refused decision ends the run; any other error is that sheet's alone."""
    filed: list[Outcome] = []
    for each in outcomes:
        try:
            if library and isinstance(each, Reading) and (each is decided or not each.standing):
                filed.append(_put(each, request, library, each is decided))
            else:
                filed.append(each)
        except InputError as error:
            if each is decided:
                raise
            filed.append(Failure(Exit.BAD_INPUT, str(error)))
    fresh = [each for each in outcomes if isinstance(each, Reading) and not each.standing]
    is_whole = all(isinstance(each, Reading) for each in filed)
    if library and is_whole and any(each.sheet.source.member for each in fresh) and not _is_stored(fresh[0].document):
        library.note_read(fresh[0].document.sha256(), [each.sheet.source for each in fresh])
    return filed


def _put(reading: Reading, request: Request, library: Library, decided: bool) -> Reading:
    stored = not reading.standing and _is_stored(reading.document)
    source = b"" if reading.standing or stored else reading.document.read()
    reread = False

    def read_with(messages: list[Message]) -> Sheet:
        from bvbextract.pipeline import with_messages

        return with_messages(source, reading.sheet.source, messages, request.password, _symbols(library.contents()))

    def change(held: Filed | None) -> Sheet:
        nonlocal reread
        sheet = reading.sheet
        if held and reading.standing:
            sheet = held.sheet
        elif held and stored:
            sheet = further_along(held, sheet)
        elif held:
            reread = not held.has_passages or (request.reread and _same_file(held.sheet, sheet))
            sheet = read_anew(held.sheet, sheet, read_with) if reread or brings_news(sheet, held.sheet) else held.sheet
        if not decided:
            return sheet
        return filing.decided(library, sheet, request.settings, request.reason or "", request.by)

    before, after, others = filing.put(library, reading.sheet.source.sha256, change, source)
    standing: Standing = "new" if not before else "unchanged" if after is before else "reread" if reread else "amended"
    return Reading(after.sheet, reading.document, after.path, standing=standing, before=before, others=tuple(others))


def _same_file(one: Sheet, other: Sheet) -> bool:
    """Whether two readings of a document are of it alone, or of it in the same e-mail or zip."""
    return one.source.file_sha256 == other.source.file_sha256


def _decided(request: Request, files: list[list[Outcome]], library: Library | None) -> list[Outcome]:
    readings = [each for outcomes in files for each in outcomes if isinstance(each, Reading)]
    if not readings and request.inputs:
        return [each for outcomes in files for each in outcomes]
    chosen = [each for each in readings if request.chooses(each.sheet.source)]
    if (distinct := len({each.sheet.source.sha256 for each in chosen})) != 1:
        raise _not_one(count(distinct, "sheet") + (f" whose sha256 starts {request.only}" if request.only else ""))
    one = max(chosen, key=lambda each: len(each.sheet.decisions))
    if not library:
        amended = replace(one, sheet=decide(one.sheet, request.settings, request.reason or "", request.by))
        return [amended if each is one else each for outcomes in files for each in outcomes]
    # The others go first, as it may replace one of them. It may change them in turn, so they are fetched again.
    its_own = next(outcomes for outcomes in files if any(each is one for each in outcomes))
    filed = [outcomes if outcomes is its_own else _filed(outcomes, request, library) for outcomes in files]
    filed = [_filed(each, request, library, one) if each is its_own else each for each in filed]
    held = library.contents()
    return [
        replace(each, sheet=held[each.sheet.source.sha256].sheet) if isinstance(each, Reading) else each
        for outcomes in filed
        for each in outcomes
    ]


def _not_one(given: str) -> InputError:
    return InputError("--set", f"a decision is about one sheet, not {given}", "Give one, or choose with --only HASH")
