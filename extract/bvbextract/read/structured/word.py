"""A Word file (.docx), from its XML: python-docx leaves out footnotes, text boxes and tracked changes."""

import posixpath
from collections.abc import Iterator
from dataclasses import replace

from lxml import etree

from bvbextract import limits
from bvbextract.read.containers.archive import Archive
from bvbextract.read.content import Content
from bvbextract.read.structured.flow import Block, Cell, Paragraph, Run, Table, laid_out
from bvbextract.read.structured.word_styles import Element, Numbering, Styles, attribute, first, is_on, setting
from bvbextract.words import COMMENT, DELETED, HIDDEN_TEXT, INSERTED, STRUCK
from bvbschemas import InputError

TRACKED = {"ins": INSERTED, "moveTo": INSERTED, "del": DELETED, "moveFrom": DELETED}
CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
SYMBOL_FONT = {"F0A3": "≤", "F0B3": "≥", "F0B1": "±", "F0B4": "×", "F025": "%", "F02D": "-", "F02A": "*"}
LARGE_PICTURE = 0.06 * 7_560_000 * 10_692_000  # of an A4 page, in Word's units
UNREAD = "[An embedded object that only Word can show.]"  # stands in the text, and so becomes a finding


def read_word(data: bytes, name: str) -> Content:
    try:
        document = _Document(Archive(data, name), name)
        content = laid_out(document.whole(), name, [HIDDEN_TEXT] * document.hides_text)
    except (etree.XMLSyntaxError, LookupError, ValueError, RecursionError):
        raise InputError(name, "the Word file is damaged", "Open it in Word and save it again") from None
    return replace(content, pictures=tuple(document.pictures))


class _Document:
    def __init__(self, archive: Archive, name: str) -> None:
        limits.check_unpacked(sum(entry.file_size for entry in archive.entries), limits.MOST_UNPACKED_BYTES, name)
        self.archive, self.name = archive, name
        self.entries = {entry.filename: entry for entry in archive.entries}
        (main,) = (path for kind, path in self._links("").values() if kind == "officeDocument")
        self.body, self.links = self._xml(main), self._links(main)
        self.styles, self.numbering = Styles(self._parts("styles")), Numbering(self._parts("numbering"))
        self.notes = {
            (kind, attribute(note, "id")): note
            for kind in ("footnote", "endnote", "comment")
            for part in self._parts(f"{kind}s")
            for note in part
        }
        self.cited: list[tuple[str, Element]] = []  # each footnote with its mark
        self.pictures: list[bytes] = []
        self.hides_text = False

    def whole(self) -> list[Block]:
        header, body = self._margin("header"), self._blocks(self.body, None)
        for mark, note in list(self.cited):
            opening, *rest = self._blocks(note, None) or [[]]
            marked = [Run(mark, raised=True), Run(" ")]
            body += [marked + opening, *rest] if isinstance(opening, list) else [marked, opening, *rest]
        return header + body + self._margin("footer")

    def _margin(self, kind: str) -> list[Block]:
        """First, odd and even pages may each have their own, mostly alike."""
        blocks = [block for part in self._parts(kind) for block in self._blocks(part, None)]
        return list({repr(block): block for block in blocks}.values())

    def _blocks(self, parent: Element, revision: str | None) -> list[Block]:
        blocks: list[Block] = []
        for tag, element in _children(parent):
            if tag == "p":
                blocks += self._paragraph(element, revision)
            elif tag == "tbl":
                blocks.append(self._table(element, revision))
            elif tag == "altChunk":
                blocks.append([Run(UNREAD)])
            else:
                blocks += self._blocks(element, TRACKED.get(tag, revision))
        return blocks

    def _table(self, table: Element, revision: str | None) -> Table:
        rows: list[list[Cell]] = []
        above: dict[int, Cell] = {}
        for row in _within(table, "tr"):
            tracked = next((what for tag, what in TRACKED.items() if setting(row, f"trPr/{tag}") is not None), revision)
            column = int(setting(row, "trPr/gridBefore") or 0)
            rows.append([Cell([], column)] if column else [])
            for element in _within(row, "tc"):
                cell = Cell(self._blocks(element, tracked), max(int(setting(element, "tcPr/gridSpan") or 1), 1))
                if setting(element, "tcPr/vMerge") in ("", "continue") and column in above:
                    above[column].down += 1
                    above[column].blocks += filter(None, cell.blocks)
                else:
                    above[column] = cell
                    rows[-1].append(cell)
                column += cell.across
        return Table(rows)

    def _paragraph(self, paragraph: Element, revision: str | None) -> list[Block]:
        """A paragraph, then the text boxes that are anchored in it."""
        inherited = self.styles.named(setting(paragraph, "pPr/pStyle"), "r")
        boxes: list[Block] = []

        def runs(parent: Element, plain: Run) -> Iterator[Run]:
            for tag, element in _children(parent):
                if tag == "r":
                    own = self.styles.of(element, "r") + inherited
                    if is_on(own, "vanish"):
                        self.hides_text |= bool("".join(map(str, element.itertext())).strip())
                        continue
                    raised = first(own, "vertAlign") == "superscript"
                    what = STRUCK if is_on(own, "strike") or is_on(own, "dstrike") else plain.revision
                    yield from runs(element, Run("", raised, what))
                elif tag == "txbxContent":
                    boxes.extend(self._blocks(element, plain.revision))
                elif (leaf := self._leaf(tag, element, plain)) is not None:
                    yield from leaf
                else:
                    inner = replace(plain, revision=TRACKED.get(tag, plain.revision))
                    parts = [list(runs(part, inner)) for part in _operands(tag, element)]
                    yield from _formula(tag, parts)

        text: Paragraph = list(runs(paragraph, Run("", revision=revision)))
        label = self.numbering.next_label(self.styles.of(paragraph, "p"))
        return [[Run(label), *text] if label and text else text, *boxes]

    def _leaf(self, tag: str, element: Element, plain: Run) -> Paragraph | None:
        """What an element inside a run shows, or None where its children show instead."""
        if tag in ("t", "delText"):
            return [replace(plain, text=(element.text or "").replace("\n", " "))]
        if tag in CHARACTERS or tag == "sym":
            symbol = SYMBOL_FONT.get(attribute(element, "char").upper(), "•")
            return [replace(plain, text=CHARACTERS.get(tag, symbol))]
        if tag == "commentReference":
            said = " ".join(text.text or "" for text in self.notes["comment", attribute(element, "id")].iter("{*}t"))
            return [Run(said, revision=COMMENT)]
        if tag in ("footnoteReference", "endnoteReference"):
            note = self.notes[tag.removesuffix("Reference"), attribute(element, "id")]
            # A mark of the author's own, such as *, is ordinary text in both places.
            mark = "" if attribute(element, "customMarkFollows") in ("1", "true") else str(len(self.cited) + 1)
            self.cited.append((mark, note))
            return [replace(plain, text=mark, raised=True)]
        if tag in ("inline", "anchor") and (image := element.find(".//{*}blip")) is not None and _is_large(element):
            path = self.links.get(attribute(image, "embed"), ("", ""))[1]
            if not path.lower().endswith((".png", ".jpg", ".jpeg", ".tif", ".tiff")):
                return [Run(UNREAD)]
            self.pictures.append(self.archive.read(self.entries[path]))
        return [Run(UNREAD)] if tag == "object" else None

    def _parts(self, kind: str) -> list[Element]:
        return [self._xml(path) for each, path in self.links.values() if each == kind and path in self.entries]

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that a part refers to. What lies outside the file is left there."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            attribute(link, "Id"): (
                posixpath.basename(attribute(link, "Type")),
                posixpath.normpath(posixpath.join(folder, attribute(link, "Target"))).lstrip("/"),
            )
            for link in (self._xml(listing) if listing in self.entries else ())
            if attribute(link, "TargetMode") != "External"
        }

    def _xml(self, path: str) -> Element:
        data = self.archive.read(self.entries[path])
        limits.check_count(data.count(b"<"), limits.MOST_TAGS, "tags", self.name)
        root = etree.fromstring(data, etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True))
        if root.getroottree().docinfo.doctype:  # type: ignore[union-attr]
            raise ValueError("Word declares no entities")
        return root


def _children(parent: Element) -> Iterator[tuple[str, Element]]:
    """Less properties, and less the second copy of a drawing that is kept for older programs."""
    for element in parent:
        tag = element.tag.rpartition("}")[2]
        if not tag.endswith("Pr") and tag != "Fallback":
            yield tag, element


def _within(parent: Element, wanted: str) -> Iterator[Element]:
    """A table's rows or a row's cells, which content controls may wrap."""
    for tag, element in _children(parent):
        yield from [element] if tag == wanted else _within(element, wanted)


def _is_large(drawing: Element) -> bool:
    extent = drawing.find("{*}extent")
    return extent is not None and int(attribute(extent, "cx")) * int(attribute(extent, "cy")) > LARGE_PICTURE


def _operands(tag: str, element: Element) -> list[Element]:
    return [part for _, part in _children(element)] if tag == "f" else [element]


def _formula(tag: str, parts: list[Paragraph]) -> Paragraph:
    """An equation's fractions and brackets, written out on one line."""
    if tag == "f":
        above, below = ([Run("("), *part, Run(")")] if _is_sum(part) else part for part in parts)
        return [*above, Run(" / "), *below]
    return [Run("("), *parts[0], Run(")")] if tag == "d" else parts[0]


def _is_sum(part: Paragraph) -> bool:
    return any(sign in run.text for run in part for sign in "+-−–/")
