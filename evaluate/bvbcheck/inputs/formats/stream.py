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
from typing import Literal

from bvbschemas.errors import InputError
from bvbschemas.files import read_bytes, unreadable
from bvbschemas.text import decode, marked_encoding

BLOCK_BYTES = 8 * 2**20
HEAD_BYTES = 2**18  # enough to hold any title, the header and some rows
LONGEST_RECORD = 64 * 2**20

Kind = Literal["workbook", "parquet", "json", "fix", "delimited"]
Cut = Callable[[bytes], int]  # where the last whole record of some text ends

SIGNATURES: dict[bytes, Kind] = {b"PK\x03\x04": "workbook", b"\xd0\xcf\x11\xe0": "workbook", b"PAR1": "parquet"}
FIX_MESSAGE = re.compile(rb"8=FIXT?\.\d\.\d(\x01|\||\^A)")
JSON_START = re.compile(rb'\s*(//.*\s*)*(\[\s*)?(\{\s*["}]|\]\s*$)')
FORMATS = "Give a CSV, xlsx, Parquet, JSON Lines or FIX file, plain or gzipped"


class Source:
    """A file that can be read any number of times, also by several threads at once."""

    def __init__(self, path: Path) -> None:
        self.path = path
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
            raise InputError(self.path, "not text, nor any format that can be read", FORMATS)
        return "json" if JSON_START.match(self.head) else "delimited"

    @cached_property
    def head(self) -> bytes:
        """The text's first lines, as `blocks` gives them."""
        text = next(self._chunks(HEAD_BYTES), b"")
        if len(self._start) == HEAD_BYTES:
            text = text[: line_end(text) or None]
        return _utf8(text)

    def blocks(self, cut: Cut) -> Iterator[tuple[int, bytes]]:
        """Blocks of whole records, each with its offset for `line_at`."""
        offset, text = 0, b""
        for chunk in self._chunks(BLOCK_BYTES):
            if end := cut(text):
                yield offset, _utf8(text[:end])
            elif len(text) > LONGEST_RECORD:
                raise InputError(f"{self.path}, line {self.line_at(offset)}", "the line never ends", FORMATS)
            offset, text = offset + end, text[end:] + chunk
        yield offset, _utf8(text)

    def line_at(self, offset: int) -> int:
        """Lines are counted only when an error must name one."""
        line, previous = 1, b""
        for chunk in self._chunks(BLOCK_BYTES):
            if offset <= 0:
                break
            line += line_breaks(previous + chunk[:offset]) - line_breaks(previous)
            offset, previous = offset - len(chunk), chunk[-1:]
        return line

    @contextmanager
    def open(self) -> Iterator[io.BufferedIOBase]:
        """The content, unpacked if it is gzipped."""
        with self._stored() as file:
            packed = file.read(2) == b"\x1f\x8b"
            file.seek(0)
            try:
                yield gzip.GzipFile(fileobj=file) if packed else file
            except (EOFError, gzip.BadGzipFile, zlib.error):
                raise self.damaged("gzip file") from None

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
            return file.read(HEAD_BYTES)

    def _chunks(self, size: int) -> Iterator[bytes]:
        """The text with no byte-order mark, in an encoding that keeps ASCII as it is."""
        encoding = marked_encoding(self._start) or "utf-8"
        decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
        with self.open() as file:
            if encoding == "utf-8-sig":
                file.read(len(codecs.BOM_UTF8))
            while chunk := file.read(size):
                self.progress = max(self.progress, getattr(file, "fileobj", file).tell())
                yield chunk if encoding.startswith("utf-8") else decoder.decode(chunk).encode()


def line_end(text: bytes, before: int | None = None) -> int:
    """Where the last whole line ends."""
    return text.rfind(b"\n", 0, before) + 1 or text.rfind(b"\r", 0, (before or len(text)) - 1) + 1


def line_breaks(text: bytes) -> int:
    return text.count(b"\n") + text.count(b"\r") - text.count(b"\r\n")


def _utf8(text: bytes) -> bytes:
    return text if text.isascii() else (decode(text) or text.decode(errors="replace")).encode()
