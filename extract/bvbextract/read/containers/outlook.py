"""Outlook's .msg -> the same message as an ordinary e-mail."""

import io
import re
import struct
from email.message import EmailMessage

from compressed_rtf import decompress
from olefile import OleFileIO
from oxmsg.domain import constants as ids
from oxmsg.properties import Properties
from oxmsg.storage import Storage

from bvbextract import limits
from bvbextract.read.structured.html import markup_of
from bvbschemas import InputError

# The bytes before the first property, and the folder of an attached message ([MS-OXMSG] 2.4.1 and 2.2.2.1).
MESSAGE_HEADER, EMBEDDED_HEADER, ATTACHMENT_HEADER = 32, 24, 8
EMBEDDED = "__substg1.0_3701000D"
MOST_RTF_BYTES = 1_000_000
STROKE = re.compile(rb"\\striked?1?(?![a-z0-9])|<(s|strike|del)>")
UNREAD = "[Some of this message is struck out, or is text that only Outlook can show.]"  # becomes a finding


def as_email(data: bytes, name: str) -> EmailMessage:
    try:
        with OleFileIO(io.BytesIO(data)) as file:
            streams = file.listdir()
            limits.check_unpacked(sum(map(file.get_size, streams)), limits.MOST_MEMBER_BYTES, name)
            return _message(Storage.from_ole(file), MESSAGE_HEADER, name)
    except (OSError, LookupError, ValueError, struct.error, RecursionError):
        raise InputError(name, "the Outlook message is damaged or cut short", "Save it again from Outlook") from None


def _message(storage: Storage, header: int, name: str) -> EmailMessage:
    properties, message = Properties(storage, header), EmailMessage()
    message["Subject"] = " ".join(_string(properties, ids.PID_SUBJECT).split())
    page = properties.binary_prop_value(ids.PID_HTML)
    if markup := _decoded(page, properties) if page else _string(properties, ids.PID_BODY_HTML):
        message.set_content(markup, subtype="html", cte="base64")
    else:
        body, rich = _string(properties, ids.PID_BODY), _rich_text(properties, name)
        # Outlook often keeps the formatting only as RTF, beside a plain body that shows no stroke.
        unread = STROKE.search(rich) or (rich and properties.str_prop_value(ids.PID_BODY) is None)
        message.set_content(f"{body}\n\n{UNREAD}" if unread else body, cte="base64")
    for attached in storage.iter_attachment_storages():
        own = Properties(attached, ATTACHMENT_HEADER)
        names = (_string(own, each) for each in (ids.PID_ATTACH_LONG_FILENAME, ids.PID_DISPLAY_NAME))
        inner = next((each for each in attached.storages if each.name == EMBEDDED), None)
        if inner and any(stream.name.startswith("__properties") for stream in inner.streams):
            data = _message(inner, EMBEDDED_HEADER, name).as_bytes()
        else:
            data = own.binary_prop_value(ids.PID_ATTACH_DATA_BINARY) or b""
        filename = " ".join(next(filter(None, names), "attachment").split())
        message.add_attachment(data, "application", "octet-stream", filename=filename)
        message.set_boundary("=_part")  # not a random one, so that the message's hash stays the same
    return message


def _string(properties: Properties, key: int) -> str:
    return (properties.str_prop_value(key) or "").replace("\0", "")


def _decoded(page: bytes, properties: Properties) -> str:
    try:
        return page.decode(properties.body_encoding)
    except (UnicodeError, LookupError):
        return markup_of(page)


def _rich_text(properties: Properties, name: str) -> bytes:
    packed = properties.binary_prop_value(ids.PID_RTF_COMPRESSED) or b""
    limits.check_unpacked(len(packed), MOST_RTF_BYTES, name)
    try:
        return bytes(decompress(packed)) if packed else b""
    except Exception as error:  # the library raises nothing narrower
        raise ValueError(error) from None
