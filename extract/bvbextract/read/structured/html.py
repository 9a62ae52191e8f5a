"""A web page, as a browser would show it but without its menus. Nothing is fetched or run."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from bvbextract import limits
from bvbextract.read.content import Content
from bvbextract.read.structured.flow import Block, Cell, Paragraph, Run, Table, laid_out
from bvbextract.words import DELETED, HIDDEN_TEXT, INSERTED, STRUCK
from bvbschemas import InputError
from bvbschemas.text import decode, marked_encoding

BLOCKS = re.compile(
    "address|article|aside|blockquote|caption|center|d[dlt]|details|div|fieldset|figcaption|figure|footer|form|h[1-6r]"
    "|header|legend|li|main|nav|[ou]l|p|pre|section|summary"
)
NO_TEXT = {"script", "style", "noscript", "template", "title", "svg", "iframe", "button", "select", "textarea"}
REVISIONS = {"s": STRUCK, "strike": STRUCK, "del": DELETED, "ins": INSERTED}
HIDDEN = re.compile(r"display:none|visibility:hidden")
RAISED = re.compile(r"vertical-align:super|mso-special-character:footnote")
MOST_STYLE_RULES = 500  # of those that hide, raise or strike text
MENU_ITEM = re.compile(r"\s*(?:[^\s\d]+\s*){0,4}+")


def read_html(markup: str, name: str, title: str = "") -> Content:
    limits.check_count(markup.count("<"), limits.MOST_TAGS, "tags", name)
    tree = LexborHTMLParser(markup)
    reader = _Reader(_styles(tree, name))
    try:
        blocks = reader.blocks(tree.body, _Look()) if tree.body else []
        return laid_out([[Run(title)], *blocks], name, [HIDDEN_TEXT] * reader.hides_figures)
    except RecursionError:
        raise InputError(name, "its tags are nested too deeply", "Print the page to PDF") from None


def markup_of(data: bytes) -> str:
    """Browsers save a page as UTF-8 whatever it declares, so a declared encoding comes second."""
    with suppress(UnicodeDecodeError):
        return data.decode(marked_encoding(data) or "utf-8")
    if declared := re.search(rb"charset=[\"']?([\w-]+)", data[:4000], re.IGNORECASE):
        with suppress(UnicodeError, LookupError):
            return data.decode(declared[1].decode())
    return decode(data) or ""


@dataclass(frozen=True)
class _Look:
    raised: bool = False
    revision: str | None = None
    spaced: bool = False  # its spaces and line ends show
    celled: bool = False


class _Reader:
    def __init__(self, styles: dict[int, str]) -> None:
        self.styles = styles
        self.hides_figures = False

    def blocks(self, parent: LexborNode, look: _Look) -> list[Block]:
        found: list[Block] = [[]]
        self._add_children(parent, look, found)
        return [block for block in found if isinstance(block, Table) or any(run.text.strip(" \n") for run in block)]

    def _add_children(self, parent: LexborNode, look: _Look, found: list[Block]) -> None:
        for node in parent.iter(include_text=True):
            if node.is_text_node:
                _append(found, node.text_content or "", look)
            elif node.is_element_node and (own := self._look(node, look)):
                self._add(node, own, found)

    def _add(self, node: LexborNode, look: _Look, found: list[Block]) -> None:
        if node.tag == "br":
            _append(found, "\n", replace(look, spaced=True))
        elif node.tag == "table":
            captions = [child for child in node.iter() if child.tag == "caption"]
            found += [*(block for each in captions for block in self.blocks(each, look)), self._table(node, look), []]
        elif not BLOCKS.fullmatch(node.tag or ""):
            self._add_children(node, look, found)
        elif look.celled or not _is_chrome(node):
            found.append([Run(_bullet(node))] if node.tag == "li" else [])
            inner = self.blocks(node, look)
            if inner and isinstance(opening := inner[0], list):
                _open(found).extend(opening)
                del inner[0]
            found += [*inner, []]

    def _table(self, table: LexborNode, look: _Look) -> Table:
        def shown(parent: LexborNode, look: _Look, *tags: str) -> list[tuple[LexborNode, _Look]]:
            return [(node, own) for node in parent.iter() if node.tag in tags and (own := self._look(node, look))]

        def cell(node: LexborNode, look: _Look) -> Cell:
            return Cell(self.blocks(node, look), _number(node, "colspan"), _number(node, "rowspan"))

        groups = shown(table, replace(look, celled=True), "thead", "tbody", "tfoot")
        rows = [row for group in groups for row in shown(*group, "tr")]
        return Table([[cell(*each) for each in shown(*row, "td", "th")] for row in rows])

    def _look(self, node: LexborNode, outer: _Look) -> _Look | None:
        """None for what does not show."""
        if node.tag in NO_TEXT:
            return None
        style = self.styles.get(node.mem_id, "") + _packed(node.attrs.sget("style"))
        if "hidden" in node.attrs or (HIDDEN.search(style) and not re.search("display:(?!none)", style)):
            self.hides_figures |= bool(re.search(r"\d", node.text()))
            return None
        return replace(
            outer,
            raised=outer.raised or node.tag == "sup" or bool(RAISED.search(style)),
            revision=REVISIONS.get(node.tag or "") or (STRUCK if "line-through" in style else outer.revision),
            spaced=outer.spaced or node.tag == "pre" or bool(re.search("white-space:pre|mso-tab-count", style)),
        )


def _open(found: list[Block]) -> Paragraph:
    """The paragraph being written."""
    assert isinstance(found[-1], list)
    return found[-1]


def _append(found: list[Block], text: str, look: _Look) -> None:
    paragraph = _open(found)
    if not look.spaced:
        text = re.sub(r"[ \t\r\n\f]+", " ", text)
        text = text.lstrip(" ") if not paragraph or paragraph[-1].text.endswith((" ", "\n")) else text
    if text:
        paragraph.append(Run(text, look.raised, look.revision))


def _styles(tree: LexborHTMLParser, name: str) -> dict[int, str]:
    """What the page's own style sheets say of each element, as far as it bears on reading."""
    sheet = re.sub(r"/\*.*?(\*/|$)|<!--|-->", "", " ".join(node.text() for node in tree.css("style")), flags=re.DOTALL)
    rules, depth, before = [], 0, ""
    for text, brace in re.findall(r"([^{}]*+)([{}]|$)", sheet):
        style = _packed(text) if brace == "}" else ""
        # What a rule inside @media hides, another screen shows.
        if "line-through" in style or RAISED.search(style) or (depth == 1 and HIDDEN.search(style)):
            rules.append((before.rpartition(";")[2], style if depth == 1 else HIDDEN.sub("", style)))
        depth, before = depth + (1 if brace == "{" else -1), text
    limits.check_count(len(rules), MOST_STYLE_RULES, "style rules that hide or strike text", name)
    styles: dict[int, str] = defaultdict(str)
    for selector, style in rules:
        with suppress(SelectolaxError):  # a browser, too, skips a rule that it cannot parse
            for node in tree.css(selector):
                styles[node.mem_id] += style + ";"
    return styles


def _packed(style: str) -> str:
    return "".join(style.lower().split())


def _is_chrome(node: LexborNode) -> bool:
    """A site's menu, which is short links and next to nothing else, or its note on cookies."""
    text = node.text()
    if "cookie" in (node.attrs.sget("class") + node.attrs.sget("id")).lower():
        return "cookie" in text.lower() and len(text) < 500
    links = [link.text() for link in node.css("a[href]")]
    besides = sum(map(str.isalnum, text)) - sum(map(str.isalnum, "".join(links)))
    if node.tag == "nav" or node.attrs.get("role") == "navigation":
        return besides < 40
    return bool(links) and besides <= 0 and all(map(MENU_ITEM.fullmatch, links))


def _bullet(item: LexborNode) -> str:
    if not item.parent or item.parent.tag != "ol":
        return "• "
    siblings = [node.mem_id for node in item.parent.iter() if node.tag == "li"]
    return f"{_number(item.parent, 'start') + siblings.index(item.mem_id)}. "


def _number(node: LexborNode, attribute: str) -> int:
    found = re.match(r"\s*([1-9][0-9]{0,3})", node.attrs.sget(attribute))
    return int(found[1]) if found else 1
