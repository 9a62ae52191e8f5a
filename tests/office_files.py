"""Word files, e-mails, Outlook messages and zips, made in memory."""

import io
import struct
import zipfile
from email.message import EmailMessage

import docx
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml

from pdf_files import ROWS
from reading import TITLE

W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
END, FREE, FAT_SECTOR = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def word(volume=None, edit=None, rows=ROWS, **parts):
    """The usual sheet. `volume` is the XML of that cell's runs; each part, such as footnotes, is its XML."""
    document = docx.Document()
    document.add_paragraph(TITLE)
    table = document.add_table(0, 2)
    for row in rows:
        for cell, text in zip(table.add_row().cells, row, strict=True):
            cell.text = text
    if volume:
        paragraph = table.cell(0, 1).paragraphs[0]._p
        paragraph.getparent().replace(paragraph, parse_xml(f"<w:p {W}>{volume}</w:p>"))
    for kind, xml in parts.items():
        data = f"<w:{kind} {W}>{xml}</w:{kind}>".encode()
        part = Part(PackURI(f"/word/{kind}.xml"), "application/xml", data, document.part.package)
        document.part.relate_to(part, f"{RELATIONS}/{kind}")
    if edit:
        edit(document)
    document.save(file := io.BytesIO())
    return file.getvalue()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def email(attachments=None, body="Buna ziua,", subject="Parametri", html=None):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "bursa@example.org", "desk@example.com", subject
    message["Date"] = "Mon, 06 Jan 2025 09:30:00 +0200"
    message.set_content(body)
    if html:
        message.add_alternative(html, subtype="html")
    for name, data in (attachments or {}).items():
        message.add_attachment(data, "application", "octet-stream", filename=name)
    return message.as_bytes()


def outlook(attachments=None, body="Buna ziua,", subject="Parametri", html=None, rtf=None):
    """An attachment that is a dictionary holds these same arguments, and is an attached message."""
    return _compound(_message(32, attachments, body, subject, html, rtf))


def _message(header, attachments=None, body="", subject="", html=None, rtf=None):
    storage = _properties(header, {0x0037: subject, 0x1000: body, 0x1013: html and html.encode(), 0x1009: rtf})
    for number, (name, data) in enumerate((attachments or {}).items()):
        attached = _properties(8, {0x3707: name, 0x3701: None if isinstance(data, dict) else data})
        inner = {"__substg1.0_3701000D": _message(24, **data)} if isinstance(data, dict) else {}
        storage[f"__attach_version1.0_#{number:08X}"] = attached | inner
    return storage


def _properties(header, values):
    streams, table = {}, bytes(header)
    for key, value in values.items():
        if value is not None:
            kind, data = (0x1F, value.encode("utf-16-le")) if isinstance(value, str) else (0x102, value)
            streams[f"__substg1.0_{key:04X}{kind:04X}"] = data
            table += struct.pack("<HHIII", kind, key, 6, len(data), 0)
    return streams | {"__properties_version1.0": table}


def _compound(root):
    """A compound file ([MS-CFB]). Siblings hang in one chain, which readers accept."""
    large, small = (bytearray(), [], 512), (bytearray(), [], 64)

    def store(data, store):
        space, chain, size = store
        start, sectors = len(chain), -(-len(data) // size)
        space += data.ljust(sectors * size, b"\0")
        chain += [*range(start + 1, start + sectors), END][:sectors]
        return start if data else END

    entries = [["Root Entry", 5, FREE, FREE, END, 0]]  # name, type, next sibling, first child, start, size

    def add(storage, parent):
        for name in sorted(storage, key=lambda name: (len(name), name.upper()), reverse=True):
            held, number = storage[name], len(entries)
            place = (0, 0) if isinstance(held, dict) else (store(held, small if len(held) < 4096 else large), len(held))
            entries.append([name, 1 if isinstance(held, dict) else 2, parent[3], FREE, *place])
            parent[3] = number
            if isinstance(held, dict):
                add(held, entries[number])

    def table(numbers):
        return struct.pack(f"<{len(numbers)}I", *numbers) + b"\xff" * (-4 * len(numbers) % 512)

    add(root, entries[0])
    entries[0][4:] = store(bytes(small[0]), large), len(small[0])
    small_table = store(table(small[1]), large)
    directory = b"".join(
        struct.pack("<64sHBBIII36xIQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, FREE, *rest)
        for name, kind, *rest in entries
    )
    first, count = store(directory, large), len(large[1]) // 127 + 1
    places = [*range(len(large[1]), len(large[1]) + count), *[FREE] * (109 - count)]
    fields = (0x3E, 3, 0xFFFE, 9, 6, 0, count, first, 0, 4096, small_table, len(table(small[1])) // 512, END, 0)
    header = struct.pack("<8s16x5H6x9I109I", bytes.fromhex("d0cf11e0a1b11ae1"), *fields, *places)
    return header + bytes(large[0]) + table(large[1] + [FAT_SECTOR] * count)
