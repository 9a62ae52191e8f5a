"""File -> members -> pages of words -> sheets."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import PurePath
from typing import TYPE_CHECKING

from bvbextract.limits import NotASheet
from bvbextract.ocr.listed import respelled
from bvbextract.pages import content_of, pages_of, pictures_of
from bvbextract.read.containers.members import CONTAINERS, Member, unpacked
from bvbextract.read.content import Content
from bvbextract.read.kinds import kind_of
from bvbextract.words import Page
from bvbschemas import InputError, Sheet
from bvbschemas.sheet import Message, Source
from bvbschemas.stored import parse_sheets
from bvbschemas.text import count, some

if TYPE_CHECKING:
    from PIL.Image import Image


class PartlyRead(InputError):
    """A member that may be a sheet could not be read. The others were."""

    sheets: tuple[Sheet, ...] = ()


@dataclass(frozen=True)
class Original:
    """What a sheet's evidence points into."""

    pictures: tuple["Image", ...] = ()  # one for each of the source's pages, upright
    lines: tuple[str, ...] = ()


def warm_up() -> None:
    """Load what every sheet needs, so that forked workers share it."""
    import bvbextract.parse
    import bvbextract.read.pdf.file  # noqa: F401
    from bvbextract.language.vocabulary import vocabulary

    vocabulary()


def is_stored(data: bytes) -> bool:
    """Whether a file is sheets' own JSON, and no source."""
    with suppress(InputError):
        return kind_of(data, "") == "json"
    return False


def sheets_in(
    data: bytes, name: str, password: str | None = None, threads: int = 1, symbols: frozenset[str] = frozenset()
) -> list[Sheet]:
    """`symbols` are those of a library, whose spelling a scan may take."""
    file = unpacked(data, name, password)
    reader = _Reader(file, password, threads, symbols)
    if file.kind not in CONTAINERS:
        return reader.document(file, ())
    outcomes = reader.outcomes(file, ())
    others = [_described(each, name) for each in outcomes if isinstance(each, NotASheet)]
    remarks = (f"Passed over in {reader.file_name}: {some(others)}.",) if others else ()
    read = _distinct([each for each in outcomes if isinstance(each, Sheet)])
    sheets = [sheet.changed(notices=sheet.notices + remarks) for sheet in read]
    if failed := [each for each in outcomes if isinstance(each, InputError) and not isinstance(each, NotASheet)]:
        more = f", and {count(len(failed) - 1, 'other member')} could not be read either" if failed[1:] else ""
        error = PartlyRead(failed[0].place, failed[0].cause + more, failed[0].remedy)
        error.sheets = tuple(sheets)
        raise error
    if not sheets:
        held = some(["a message that is no notice"] * bool(file.message) + others, 20) or "nothing"
        raise InputError(name, f"there is no parameter sheet in it: it holds {held}", "Check that it is the right file")
    return sheets


def with_messages(
    data: bytes, source: Source, messages: Sequence[Message], password: str | None, symbols: frozenset[str]
) -> Sheet:
    """A document of this file, read with these messages in place of those that the file holds."""
    file = unpacked(data, source.name, password)
    member, covers = next((each, _covers(messages)) for each, _ in file.walk() if _is_source(each, source))
    reader = _Reader(file, password, 1, symbols)
    if member.message:  # itself a notice, which was forwarded
        return reader.sheet(member, member.message, list(member.message.pages), covers)
    return reader.document(member, covers)[0]


def original(data: bytes, source: Source, password: str | None = None) -> Original:
    """Given any file that holds the document which a sheet was read from."""
    is_same_file = _sha256(data) == source.file_sha256
    for member, covers in unpacked(data, source.name, password).walk():
        if _is_source(member, source) or (not is_same_file and _sha256(member.data) == source.sha256):
            content = member.message or content_of(member)
            lines = reduce(Content.with_cover, _covers(source.messages) or covers * is_same_file, content).lines
            return Original(tuple(pictures_of(member, content, source.pages, password)), lines)
    return Original()


@dataclass(frozen=True)
class _Reader:
    file: Member
    password: str | None
    threads: int
    symbols: frozenset[str]

    @property
    def file_name(self) -> str:
        return PurePath(self.file.name).name.encode(errors="replace").decode()

    def outcomes(self, member: Member, covers: tuple[Content, ...]) -> list[Sheet | InputError]:
        """An e-mail's own text is read beside each sheet that it brings, or else as a notice itself."""
        try:
            if member.kind not in CONTAINERS:
                return [*self.document(member, covers)]
        except InputError as error:
            return [error]
        notice = self._notice(member, covers)
        ends_duty = notice is not None and notice.kind == "withdrawal"  # and so says nothing of a sheet's figures
        covers = covers if ends_duty else member.covers(covers)
        inner = [each for held in member.members for each in self.outcomes(held, covers)]
        stands_alone = ends_duty or not any(isinstance(each, Sheet) for each in inner)
        return [*inner, notice] if notice and stands_alone else inner

    def document(self, member: Member, covers: Sequence[Content]) -> list[Sheet]:
        if isinstance(member.kind, InputError):
            raise member.kind
        if member.kind == "json":
            if member.path and b'"obligations"' not in member.data:
                raise NotASheet(member.name, "this is some other JSON", "")
            return parse_sheets(member.data, member.name)
        content = content_of(member)
        pages = [respelled(page, self.symbols) for page in pages_of(member, content, self.password, self.threads)]
        return [self.sheet(member, content, pages, covers)]

    def _notice(self, member: Member, covers: Sequence[Content]) -> Sheet | None:
        if message := member.message:
            with suppress(NotASheet):
                return self.sheet(member, message, list(message.pages), covers)
        return None

    def sheet(self, member: Member, content: Content, pages: list[Page], covers: Sequence[Content]) -> Sheet:
        from bvbextract.parse import sheet_from

        source = Source(
            name=self.file_name,
            sha256=_sha256(member.data),
            member=member.path or None,
            container_sha256=_sha256(self.file.data) if member.path else None,
            pages=tuple(page.view for page in pages if page.view.width),
        )
        try:
            sheet = sheet_from(pages, source, member.name)  # alone first: no cover makes a sheet of an invoice
        except InputError as error:
            raise NotASheet(error.place, error.cause, error.remedy) from None
        if not covers:
            return sheet
        whole = reduce(Content.with_cover, covers, replace(content, pages=tuple(pages)))
        covered = sheet_from(list(whole.pages), source, member.name)
        if covered.kind == "amendment" and sheet.kind == "parameters" and _changes(covered, sheet):
            evidence = {field: each for field, each in covered.evidence.items() if field != "kind"}
            covered = covered.changed(kind="parameters", evidence=evidence)
        if covered.gist == sheet.gist:
            return covered
        messages = (each.message for each in covers if each.message)
        named = tuple(each.model_copy(update={"name": PurePath(each.name).name}) for each in messages)
        return covered.changed(source=source.model_copy(update={"messages": named}))


def _distinct(sheets: list[Sheet]) -> list[Sheet]:
    """A copy counts once, unless the message that it came with makes a difference."""
    kept: dict[object, Sheet] = {}
    for sheet in sheets:
        kept.setdefault((sheet.source.sha256, sheet.source.message_digests, repr(sheet.gist)), sheet)
    return list(kept.values())


def _changes(covered: Sheet, alone: Sheet) -> bool:
    """Whether a message amends the very sheet that it brings, which is then no amendment itself."""

    def departures(sheet: Sheet) -> int:
        conflicts = sum(each.code == "conflict" for each in sheet.findings)
        return conflicts + sum(len(each.variants) for each in sheet.obligations)

    is_whole = not any(each.holes for each in covered.obligations)
    return is_whole and departures(covered) > departures(alone)


def _is_source(member: Member, source: Source) -> bool:
    return member.path == (source.member or "") and _sha256(member.data) == source.sha256


def _covers(messages: Sequence[Message]) -> tuple[Content, ...]:
    from bvbextract.read.containers.mail import read_message

    return tuple(map(read_message, messages))


def _described(other: NotASheet, container: str) -> str:
    why = other.cause.partition(":")[0].removeprefix("this is ")
    return f"{other.place.removeprefix(f'{container}, ')} ({why})"


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
