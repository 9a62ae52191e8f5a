"""What a file is, by its content alone."""

import re
from typing import Literal

from bvbextract.limits import NotASheet
from bvbschemas import InputError
from bvbschemas.text import decode

Kind = Literal["pdf", "image", "word", "html", "mhtml", "text", "json", "zip", "eml", "msg"]

IMAGES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
COMPOUND = b"\xd0\xcf\x11\xe0"  # Office's old container
# Any of these may hold a sheet, so none is ever passed over.
UNREAD = {
    b"{\\rtf": "an RTF document",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"\x78\x9f\x3e\x22": "Outlook's winmail.dat",
}
UNREAD_STREAMS = {"WordDocument": "a Word 97-2003 document (.doc)", "EncryptedPackage": "a locked Office document"}
SAVE_AS = "Save the sheet as PDF, .docx or plain text"

HEAD = 100_000  # bytes: a relayed e-mail's headers run to tens of thousands
PROLOGUE = r"(?:\s|<!--.*?-->|<\?xml[^>]*>)*+"
PAGE = re.compile(PROLOGUE + r"<(!doctype\s+html|html|head|body|meta|title|style)\b", re.IGNORECASE | re.DOTALL)
# It must end in a tag too: converters write Markdown with a few tags in it.
FRAGMENT = re.compile(
    PROLOGUE + r"<(div|p|h[1-6]|main|article|section|center|table|script|link)[\s>].*>\s*$", re.IGNORECASE | re.DOTALL
)
HEADERS = re.compile(r"\s*(?:From .*\n)?((?:[\w.-]+:.*\n(?:[ \t].*\n)*)+)")


def kind_of(data: bytes, name: str) -> Kind:
    if data.startswith(IMAGES):
        return "image"
    if data.startswith(ZIP):
        return _zipped(data, name)
    if data.startswith(COMPOUND):
        return _compound(data, name)
    for start, what in UNREAD.items():
        if data.startswith(start):
            raise _unread(name, what)
    if data.startswith(b"%PDF-"):
        return "pdf"
    head = decode(data[:HEAD])
    if mime := _mime(re.sub("\r\n?", "\n", head or "")):
        return mime
    if b"%PDF-" in data[:1024]:
        return "pdf"
    if head is None:
        cause = "this is another kind of file: no PDF, PNG, JPEG, TIFF, Word file, web page, e-mail, zip or text"
        raise NotASheet(name, cause, SAVE_AS)
    if not head.strip() and len(data) <= HEAD:
        raise NotASheet(name, "it is empty", "Download or copy the sheet again")
    if PAGE.match(head) or FRAGMENT.match(head):
        return "html"
    if re.match(r"\s*<(\?xml|svg)", head):
        raise NotASheet(name, "this is XML, not a parameter sheet", SAVE_AS)
    return "json" if re.match(r'\s*(\[\s*)?\{\s*["}]', head) or '"schema_version"' in head else "text"


def _zipped(data: bytes, name: str) -> Kind:
    from bvbextract.read.containers.archive import Archive

    paths = {entry.filename for entry in Archive(data, name).entries}
    if "[Content_Types].xml" in paths:
        if any(path.startswith("word/") for path in paths):
            return "word"
        raise NotASheet(name, "this is a workbook or another Office document that is not read", SAVE_AS)
    if {"mimetype", "content.xml"} <= paths:
        raise _unread(name, "an OpenDocument file")
    return "zip"


def _compound(data: bytes, name: str) -> Kind:
    def holds(stream: str) -> bool:
        return stream.encode("utf-16-le") in data

    if holds("__substg1.0_"):
        return "msg"
    for stream, what in UNREAD_STREAMS.items():
        if holds(stream):
            raise _unread(name, what)
    raise NotASheet(name, "this is an old or damaged Office document", SAVE_AS)


def _mime(head: str) -> Kind | None:
    """An e-mail opens with its headers. So does a web page saved as one file, which is sent to nobody."""
    block = HEADERS.match(head)
    fields = {field.lower() for field in re.findall(r"^([\w.-]+):", block[1], re.MULTILINE)} if block else set()
    if not (fields & {"mime-version", "content-type", "message-id", "received"} or {"from", "subject"} <= fields):
        return None
    located = "content-location:" in head.lower()
    return "mhtml" if located and not fields & {"to", "received", "message-id"} else "eml"


def _unread(name: str, what: str) -> InputError:
    return InputError(name, f"this is {what}, which is not read", "Open it, and save the sheet as PDF or .docx")
