"""An e-mail: its own text and its attachments."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from email import message_from_bytes, policy
from email.errors import CloseBoundaryNotFoundDefect, StartBoundaryNotFoundDefect
from email.message import Message
from mimetypes import guess_extension

from bvbextract import limits
from bvbextract.read.content import Content
from bvbextract.read.structured.html import markup_of, read_html
from bvbextract.read.text import text_content
from bvbschemas import InputError, sheet
from bvbschemas.text import decode, fold, marked_encoding

REPLY = re.compile(r"^(\s*(re|fwd?|tr|red|redir)\s*:|\s*\[ext[a-z ]*\])+\s*", re.IGNORECASE)
# What a mail program writes above a message that it quotes.
HEADER = re.compile(r"\W*(from|de la|sent|trimis|date|data|to|catre|cc|subject|subiect|importance|importanta)\s?:")
QUOTING = re.compile(
    r"[-_ ]*((begin )?(original|forwarded) message|mesaj(ul)? (original|redirectionat))[-_: ]*"
    r"|(on|pe|in|la) .{0,50}\d:\d\d.{0,100} (wrote|a scris):\s*"
)
# How a plain body shows quotation, a picture, the target of a link and the start of a signature.
PLAIN_MARKUP = re.compile(r"^(> ?)+|\[(cid|image):[^]\n]*\]|<(mailto|tel|https?):[^\s>]*>|^-- ?(?=\r?$)", re.MULTILINE)
INLINE_DATA = re.compile(r"(?<=;base64,)[A-Za-z0-9+/=]{1000,}")  # a picture, which is not read in a message
SIGNATURES = ("application/pkcs7-signature", "application/x-pkcs7-signature", "application/pgp-signature")


def parsed(data: bytes, name: str) -> Message:
    data = _as_sent(data)
    limits.check_count(len(re.findall(rb"(?im)^content-type:", data)), 2 * limits.MOST_MEMBERS, "parts", name)
    forwarded = len(re.findall(rb"(?im)^content-type:\s*message/rfc822", data))
    limits.check_count(forwarded, limits.MOST_FORWARDED, "attached e-mails", name)
    try:
        message = message_from_bytes(data.lstrip(), policy=policy.default)
        defects = [defect for part in message.walk() for defect in part.defects]
    except (RecursionError, IndexError, ValueError, AttributeError):  # how the parser fails on broken headers
        raise InputError(name, "the e-mail is damaged", "Save it again from the mail program") from None
    if any(isinstance(defect, CloseBoundaryNotFoundDefect | StartBoundaryNotFoundDefect) for defect in defects):
        raise InputError(name, "the e-mail is cut short (truncated)", "Save it again from the mail program")
    return message


def own_text(message: Message, name: str) -> Content:
    subject = REPLY.sub("", " ".join(str(message.get("subject", "")).split()))
    bodies = [part for part in _parts(message) if _is_body(part)]
    is_html = any(part.get_content_subtype() == "html" for part in bodies)
    body = INLINE_DATA.sub("", "".join(map(_markup, bodies))) if is_html else "\n\n".join(map(_text, bodies))
    name, subject, body = (each.encode(errors="replace").decode() for each in (name, subject, body))
    return read_message(sheet.Message(name=name, subject=subject, body=body, is_html=is_html))


def read_message(message: sheet.Message) -> Content:
    """The body less the headers of whatever it quotes, then the subject, which is no title."""
    name, body = message.name, message.body
    content = read_html(body, name) if message.is_html else text_content(PLAIN_MARKUP.sub("", body), name)
    headers = _quoted_headers(content.lines, message.subject)
    pages = (replace(page, words=tuple(w for w in page.words if w.line not in headers)) for page in content.pages)
    return replace(content, pages=tuple(pages), message=message).with_cover(text_content(message.subject, name))


def saved_page(data: bytes, name: str) -> Content:
    """A web page that was saved as one file (.mht), with the frames that it has."""
    parts = [part for part in _parts(parsed(data, name)) if part.get_content_type() == "text/html"]
    return read_html("".join(map(_markup, parts)), name)


def attachments(message: Message) -> Iterator[tuple[str, bytes]]:
    parts = [part for part in _parts(message) if not _is_body(part) and part.get_content_type() not in SIGNATURES]
    for number, part in enumerate(parts, start=1):
        extension = guess_extension(part.get_content_type()) or ""
        yield part.get_filename() or f"attachment-{number}{extension}", _bytes(part)


def _as_sent(data: bytes) -> bytes:
    """Undo what an editor or an old mail server did to every line. Other messages may hold raw bytes."""
    if marked_encoding(data):
        data = (decode(data) or "").encode()
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    if b"\n\n" not in data and b"\n\r\n" not in data:  # even the line after the headers is padded
        data = b"\n".join(line.rstrip() for line in io.BytesIO(data))
    return data


def _parts(part: Message) -> Iterator[Message]:
    """Of alternative bodies only the web page, which alone keeps tables and strokes through words."""
    if part.get_content_maintype() != "multipart":
        yield part
        return
    groups = [list(_parts(inner)) for inner in part.get_payload() if isinstance(inner, Message)]
    leaves = [leaf for group in groups for leaf in group]
    rich = part.get_content_subtype() == "alternative" and any(_is_body(leaf, ("text/html",)) for leaf in leaves)
    yield from (leaf for leaf in leaves if not (rich and _is_body(leaf, ("text/plain",))))


def _is_body(part: Message, types: tuple[str, ...] = ("text/plain", "text/html")) -> bool:
    return (
        part.get_content_type() in types and not part.get_filename() and part.get_content_disposition() != "attachment"
    )


def _bytes(part: Message) -> bytes:
    payload = part.get_payload(0) if part.is_multipart() else part.get_payload(decode=True)
    if isinstance(payload, Message):  # a forwarded message
        return payload.as_bytes(policy=policy.default.clone(refold_source="none"))
    return payload if isinstance(payload, bytes) else b""


def _text(part: Message) -> str:
    try:
        return _bytes(part).decode(part.get_content_charset() or "utf-8")
    except (UnicodeError, LookupError):
        return markup_of(_bytes(part))


def _markup(part: Message) -> str:
    text = _text(part)
    return text if part.get_content_subtype() == "html" else f"<pre>{text.replace('<', '&lt;')}</pre>"


def _quoted_headers(lines: tuple[str, ...], subject: str) -> set[int]:
    """Their line numbers. A lone "Data:" or "De la:" is no header, and a subject of its own is still read."""
    plain = [fold(line) for line in lines]
    found = {number for number, line in enumerate(plain, start=1) if QUOTING.fullmatch(line)}
    block: dict[int, str] = {}
    for number, line in enumerate([*plain, ""], start=1):
        if header := HEADER.match(line):
            block[number] = header[1]
            continue
        if len(block) > 2 and {"from", "de la"} & set(block.values()):
            found |= {n for n, key in block.items() if not key.startswith("sub") or fold(subject) in plain[n - 1]}
        block = {}
    return found
