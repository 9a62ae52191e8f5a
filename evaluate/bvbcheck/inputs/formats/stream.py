"""One input file: what kind it is, and its text in blocks of UTF-8, whatever the compression and encoding."""

import codecs
import gzip
import hashlib
import io
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from bvbcheck.legend import File
from bvbschemas.errors import InputError
from bvbschemas.files import read_bytes, unreadable
from bvbschemas.text import decode, marked_encoding

BLOCK_BYTES = 8 * 2**20
HEAD_BYTES = 2**18  # enough to hold any title, the header and some rows
LONGEST_RECORD = 8 * 2**20
LEAST_PADDING = 4  # fewer zero bytes may be part of a wide character

Kind = Literal["workbook", "parquet", "json", "fix", "delimited"]
Cut = Callable[[bytes], int]  # where the last whole record of some text ends

GZIP = b"\x1f\x8b"
SIGNATURES: dict[bytes, Kind] = {b"PK\x03\x04": "workbook", b"\xd0\xcf\x11\xe0": "workbook", b"PAR1": "parquet"}
FIX_MESSAGE = re.compile(rb"8=FIXT?\.\d\.\d(\x01|\||\^A)")
JSON_START = re.compile(rb'\s*(//.*\s*)*(\[\s*)?(\{\s*["}]|\]\s*$)')
FORMATS = "Give a CSV, xlsx, Parquet, JSON Lines or FIX file, plain or gzipped"


class Mark(NamedTuple):
    """A place between two records."""

    offset: int = 0  # in the file's bytes
    line: int = 1


class Block(NamedTuple):
    text: bytes
    first_line: int
    breaks: int  # how many lines end in it


class Source:
    """A file that can be read any number of times, also by several threads at once."""

    def __init__(self, path: Path, start: Mark = Mark(), stop: int | None = None, reading: int = 0) -> None:  # noqa: B008
        """The blocks of a text file run from `start` to `stop`."""
        self.path, self.file = path, File(path, reading=reading)
        self.start, self.stop = start, stop
        self.last_line = start.line  # where the blocks ended
        try:
            self._piped = None if path.is_file() else read_bytes(path)  # a pipe can be read only once
            self.size = path.stat().st_size if self._piped is None else len(self._piped)
        except OSError as error:
            raise unreadable(path, error) from None
        self.progress = 0  # bytes read so far
        self._sha256: str | None = None

    def sha256(self) -> str:
        if self._sha256 is None:
            with self._stored() as file:
                self._sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        return self._sha256

    @cached_property
    def kind(self) -> Kind:
        if self._start[:4] in SIGNATURES:
            return SIGNATURES[self._start[:4]]
        if self._start.startswith(b"%PDF"):
            raise InputError(self.path, "a PDF, not a table", "Pipe a sheet in: bvbextract SHEET.pdf | bvbcheck LOG")
        if not self.head.strip():
            raise InputError(self.path, "the file is empty", "Export it again")
        if FIX_MESSAGE.search(self.head):
            return "fix"
        if decode(self._start) is None:
            if bytes(64) in self._start and decode(self._start.replace(b"\0", b"")):
                cause = "a stretch of the text has been overwritten with zero bytes, as after a crash"
                raise InputError(self.path, cause, "Export it again")
            raise InputError(self.path, "not text, nor any format that can be read", FORMATS)
        return "json" if JSON_START.match(self.head) else "delimited"

    @cached_property
    def head(self) -> bytes:
        """The text's first lines, as `blocks` gives them."""
        text = next(self._chunks(HEAD_BYTES, 0), b"")
        if len(self._start) == HEAD_BYTES:
            text = text[: line_end(text) or None]
        return _utf8(text)

    def blocks(self, cut: Cut) -> Iterator[Block]:
        """Blocks of whole records."""
        line, text = self.start.line, b""
        for chunk in self._chunks(BLOCK_BYTES, self.start.offset):
            if end := cut(text):
                yield (block := Block(_utf8(whole := text[:end]), line, line_breaks(whole)))
                line += block.breaks
            elif len(text) > LONGEST_RECORD:
                raise InputError(self.file.place(line), f"the line is longer than {LONGEST_RECORD >> 20} MB", "Mend it")
            text = text[end:] + chunk
        yield (block := Block(_utf8(text), line, line_breaks(text)))
        self.last_line = line + block.breaks

    @contextmanager
    def open(self) -> Iterator[io.BufferedIOBase]:
        """The content, unpacked if it is gzipped."""
        with self._stored() as file:
            packed = file.read(2) == GZIP
            file.seek(0)
            try:
                yield gzip.GzipFile(fileobj=file) if packed else file
            except (EOFError, gzip.BadGzipFile, zlib.error):
                raise self.damaged("gzip file") from None

    def warn_of_padding(self, warn: Callable[[str], None]) -> None:
        if self.stop is None and self._padding:
            warn(f"{self.path} ends in zero bytes, as after a crash. They were passed over, but rows may be missing.")

    def damaged(self, what: str) -> InputError:
        return InputError(self.path, f"the {what} is cut short or damaged", "Copy or export it again")

    @contextmanager
    def _stored(self) -> Iterator[io.BufferedIOBase]:
        try:
            with self.path.open("rb") if self._piped is None else io.BytesIO(self._piped) as file:
                yield file
        except OSError as error:
            raise unreadable(self.path, error) from None

    @cached_property
    def _start(self) -> bytes:
        with self.open() as file:
            return file.read(min(HEAD_BYTES, self.size - self._padding) if self._padding else HEAD_BYTES)

    @cached_property
    def _padding(self) -> int:
        """How many zero bytes follow the text of a plain file."""
        with self._stored() as file:
            if file.read(4).startswith((GZIP, *SIGNATURES)):
                return 0
            end, kept = self.size, b""
            while end and not kept:
                start = file.seek(max(0, end - 2**16))
                end = start + len(kept := file.read(end - start).rstrip(b"\0"))
        return self.size - end if self.size - end >= LEAST_PADDING else 0

    @cached_property
    def encoding(self) -> str:
        """With its byte order, so that any piece of the file can be decoded."""
        marked = marked_encoding(self._start) or "utf-8"
        if marked in ("utf-16", "utf-32"):
            return marked + ("-le" if self._start.startswith(b"\xff") else "-be")
        return marked.removesuffix("-sig")

    def _chunks(self, size: int, offset: int) -> Iterator[bytes]:
        """The text with no byte-order mark, in an encoding that keeps ASCII as it is."""
        decoder, mark = codecs.getincrementaldecoder(self.encoding)(errors="replace"), "\ufeff".encode(self.encoding)
        with self.open() as file:
            file.seek(offset or len(mark) * self._start.startswith(mark))
            while chunk := file.read(self._to_line_end(file, size)):
                self.progress = max(self.progress, getattr(file, "fileobj", file).tell())
                yield chunk if self.encoding == "utf-8" else decoder.decode(chunk).encode()

    def _to_line_end(self, file: io.BufferedIOBase, size: int) -> int:
        """How much to read next. A chunk that ends with a line need not be cut and joined, which copies it twice."""
        here = file.tell()
        if size > HEAD_BYTES and not isinstance(file, gzip.GzipFile):
            file.seek(here + size)
            size += len(file.readline(HEAD_BYTES))
            file.seek(here)
        stop = self.stop
        if stop is None and self._padding:
            stop = self.size - self._padding
            stop += -stop % len("\n".encode(self.encoding))  # the last character may end in zero bytes
        return size if stop is None else max(0, min(size, stop - here))


def line_end(text: bytes, before: int | None = None) -> int:
    """Where the last whole line ends."""
    return text.rfind(b"\n", 0, before) + 1 or text.rfind(b"\r", 0, (before or len(text)) - 1) + 1


def line_breaks(text: bytes) -> int:
    if b"\r" in text:
        return int(np.count_nonzero(line_ends(text)))
    codes = np.frombuffer(text, np.uint8)  # in steps that stay in the cache
    return sum(int(np.count_nonzero(codes[at : at + 2**17] == ord("\n"))) for at in range(0, len(codes), 2**17))


def line_ends(text: bytes) -> np.ndarray:
    """For each byte, whether a line ends with it."""
    codes = np.frombuffer(text, np.uint8)
    ends: np.ndarray = codes == ord("\n")
    if b"\r" in text:
        returns = codes == ord("\r")
        returns[:-1] &= ~ends[1:]
        ends |= returns
    return ends


def _utf8(text: bytes) -> bytes:
    return text if text.isascii() else (decode(text) or text.decode(errors="replace")).encode()
