"""A file -> the tree of all that it holds, within the limits and before any of it is read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from bvbextract import limits
from bvbextract.read.content import Content
from bvbextract.read.kinds import Kind, kind_of
from bvbschemas import InputError
from bvbschemas.text import printable

CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.DS_Store$|Thumbs\.db$|desktop\.ini$|~\$[^/]*$)")
CONTAINERS = ("zip", "eml", "msg")


@dataclass(frozen=True)
class Member:
    path: str  # empty for the file itself
    name: str  # for messages: the file's, then the path
    data: bytes
    kind: Kind | InputError
    members: tuple["Member", ...] = ()
    message: Content | None = None  # an e-mail's own text

    def walk(self, covers: tuple[Content, ...] = ()) -> Iterator[tuple["Member", tuple[Content, ...]]]:
        """Each member, with the messages that it came in."""
        yield self, covers
        for member in self.members:
            yield from member.walk(self.covers(covers))

    def covers(self, outer: tuple[Content, ...]) -> tuple[Content, ...]:
        return (self.message, *outer) if self.message else outer


def unpacked(data: bytes, name: str, password: str | None) -> Member:
    limits.check_bytes(len(data), name)
    return _Unpacking(name, password).member("", data, 0)


@dataclass
class _Unpacking:
    name: str
    password: str | None
    members: int = 0
    size: int = 0

    def member(self, path: str, data: bytes, depth: int) -> Member:
        name = f"{self.name}, {path}" if path else self.name
        try:
            limits.check_bytes(len(data), name)
            kind = kind_of(data, name)
            message, files = self._opened(kind, data, name, depth) if kind in CONTAINERS else (None, [])
        except InputError as error:
            if error.place == self.name:
                raise
            return Member(path, name, data, error)
        paths = (f"{path}/{printable(inner)}" if path else printable(inner) for inner, _ in files)
        members = (self.member(inner, held, depth + 1) for inner, (_, held) in zip(paths, files, strict=True))
        return Member(path, name, data, kind, tuple(members), message)

    def _opened(self, kind: Kind, data: bytes, name: str, depth: int) -> tuple[Content | None, list[tuple[str, bytes]]]:
        limits.check_count(depth + 1, limits.MOST_NESTING, "zips or e-mails nested in one another", self.name)
        if kind == "zip":
            from bvbextract.read.containers.archive import Archive

            archive = Archive(data, name, self.password)
            entries = [entry for entry in archive.entries if not CLUTTER.search(entry.filename)]
            self._count([entry.file_size for entry in entries])
            return None, [(entry.filename or "unnamed", archive.read(entry)) for entry in entries]
        from bvbextract.read.containers import mail, outlook

        message = outlook.as_email(data, name) if kind == "msg" else mail.parsed(data, name)
        files = list(mail.attachments(message))
        self._count([len(held) for _, held in files])
        return mail.own_text(message, name), files

    def _count(self, sizes: list[int]) -> None:
        self.members += len(sizes)
        self.size += sum(sizes)
        limits.check_count(self.members, limits.MOST_MEMBERS, "members", self.name)
        limits.check_unpacked(self.size, limits.MOST_MEMBER_BYTES, self.name)
