"""A web page, as a browser would show it but without its menus. Nothing is fetched or run."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from bvbextract import limits
from bvbextract.read.content import Content
from bvbextract.read.structured.flow import Block, Cell, Paragraph, Run, Table, laid_out
from bvbextract.read.structured.site import BLOCKS, NO_TEXT, site_parts
from bvbextract.words import DELETED, HIDDEN_TEXT, INSERTED, STRUCK
from bvbschemas.text import decode, marked_encoding

REVISIONS = {"s": STRUCK, "strike": STRUCK, "del": DELETED, "ins": INSERTED}
HIDDEN = re.compile(r"display:none|visibility:hidden")
RAISED = re.compile(r"vertical-align:super|mso-special-character:footnote")
MOST_STYLE_RULES = 500  # of those that hide, raise or strike text
SITE_UNREAD = "The site's own menus, banners and footers around the notice were not read."


def read_html(markup: str, name: str) -> Content:
    limits.check_count(markup.count("<"), limits.MOST_TAGS, "tags", name)
    tree = LexborHTMLParser(markup)
    limits.check_count(_depth(tree), limits.MOST_DEPTH, "tags inside one another", name)
    reader = _Reader(_styles(tree, name), site_parts(tree), name)
    blocks = reader.blocks(tree.body, _Look()) if tree.body else []
    return laid_out(blocks, name, sorted(reader.notices))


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


class _Reader:
    def __init__(self, styles: dict[int, str], site: set[int], name: str) -> None:
        self.styles, self.site, self.name = styles, site, name
        self.items: Counter[int] = Counter()  # so far, of each numbered list
        self.notices: set[str] = set()

    def blocks(self, parent: LexborNode, look: _Look) -> list[Block]:
        found: list[Block] = [[]]
        self._add_children(parent, look, found)
        return [block for block in found if isinstance(block, Table) or any(run.text.strip(" \n") for run in block)]

    def _add_children(self, parent: LexborNode, look: _Look, found: list[Block]) -> None:
        for node in parent.iter(include_text=True):
            if node.is_text_node:
                text = node.text_content or ""
                limits.check_characters(len(text.strip()), self.name)
                _append(found, text, look)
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
        else:
            found.append([Run(self._bullet(node))] if node.tag == "li" else [])
            inner = self.blocks(node, look)
            if inner and isinstance(opening := inner[0], list):
                _open(found).extend(opening)
                del inner[0]
            found += [*inner, []]

    def _bullet(self, item: LexborNode) -> str:
        if not item.parent or item.parent.tag != "ol":
            return "• "
        self.items[item.parent.mem_id] += 1
        return f"{_number(item.parent, 'start') + self.items[item.parent.mem_id] - 1}. "

    def _table(self, table: LexborNode, look: _Look) -> Table:
        def shown(parent: LexborNode, look: _Look, *tags: str) -> list[tuple[LexborNode, _Look]]:
            return [(node, own) for node in parent.iter() if node.tag in tags and (own := self._look(node, look))]

        def cell(node: LexborNode, look: _Look) -> Cell:
            return Cell(self.blocks(node, look), _number(node, "colspan"), _number(node, "rowspan"))

        groups = shown(table, look, "thead", "tbody", "tfoot")
        rows = [row for group in groups for row in shown(*group, "tr")]
        return Table([[cell(*each) for each in shown(*row, "td", "th")] for row in rows])

    def _look(self, node: LexborNode, outer: _Look) -> _Look | None:
        """None for what does not show."""
        if node.tag in NO_TEXT:
            return None
        if node.mem_id in self.site:
            self.notices |= {SITE_UNREAD} if re.search(r"\d", node.text()) else set()
            return None
        style = self.styles.get(node.mem_id, "") + _packed(node.attrs.sget("style"))
        if "hidden" in node.attrs or (HIDDEN.search(style) and not re.search("display:(?!none)", style)):
            self.notices |= {HIDDEN_TEXT} if re.search(r"\d", node.text()) else set()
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


def _depth(tree: LexborHTMLParser) -> int:
    depth, level = 0, [tree.body] if tree.body else []
    while level:
        depth, level = depth + 1, [child for node in level for child in node.iter()]
    return depth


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


def _number(node: LexborNode, attribute: str) -> int:
    found = re.match(r"\s*([1-9][0-9]{0,3})", node.attrs.sget(attribute))
    return int(found[1]) if found else 1
