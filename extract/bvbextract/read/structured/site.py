"""What a web site puts around a notice: menus, banners, side bars and footers.

Markup must say that a part is the site's. Whatever it leaves open is read, and so is at worst a finding.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from bvbschemas.text import fold

MAIN = (
    "main",
    "[role=main]",
    "#content",
    "#main",
    "#main-content",
    "#continut",
    ".main-content",
    "article",
    ".content",
)
FRAME = re.compile(r"header|footer|aside|side-?bar|banner|contentinfo|complementary|top-?bar|ticker|antet|subsol")
MENU = re.compile(r"\bnav(bar|igation)?\b|menu|meniu|breadcrumb")
GROUPS = {"div", "p", "ul", "ol", "td", "section", "header", "footer", "aside", "center"}
BLOCKS = re.compile(
    "address|article|aside|blockquote|caption|center|d[dlt]|details|div|fieldset|figcaption|figure|footer|form|h[1-6r]"
    "|header|legend|li|main|nav|[ou]l|p|pre|section|summary|table"
)
NO_TEXT = {"script", "style", "noscript", "template", "title", "svg", "iframe", "button", "select", "textarea"}
LONGEST = 10_000  # characters outside links, in any part of a site
MENU_ITEM = re.compile(r"(?:[^\s\d]++\s*){0,5}")
SYMBOL = re.compile(r"(?!(RO|EN|PDF|BVB|FAQ|RSS|GDPR)$)[A-Z]{2,12}")
FILE_SIZE = re.compile(r"\(?[\d.,]+ ?[KM]B\)?", re.IGNORECASE)
TRAIL = re.compile(r"([>»›] ?)+(\w+ ?){0,3}")  # what the links of a breadcrumb trail leave
BESIDE_LINKS = re.compile(r"(urmar[\w-]+( pe)?|follow us( on)?|distribuie|share)?\W*")
# Text with any of these is read wherever it stands.
TELLING = re.compile(
    r"spread|volum|ofert|\bordin|\bcot[ae]|quot|\border|pre[sz]en|obliga|parametr|market.?mak|lichidit|liquidit"
    r"|aplic|\bappl(y|ies)|vigoare|effect|valabil|incepand|pana la|until|\bcount|calcul|masur|measur|^\W*\*"
)


class _Held(NamedTuple):
    """What is inside an element."""

    text: str  # that is in no link
    links: int = 0
    only_menu_items: bool = True


def site_parts(tree: LexborHTMLParser) -> set[int]:
    """The `mem_id` of each element that belongs to the site."""
    main = next((found[0] for selector in MAIN if len(found := tree.css(selector)) == 1), None)
    around_main = {node.mem_id for node in (main, *_ancestors(main))} if main else set()
    parts: set[int] = set()

    def visit(node: LexborNode, outside_main: bool, framed: bool) -> _Held:
        if not node.is_element_node or node.tag in NO_TEXT:
            return _Held(node.text_content or "")
        if node.tag == "a" and "href" in node.attrs:
            label = FILE_SIZE.sub("", node.text()).strip()
            item = bool(MENU_ITEM.fullmatch(label)) and (framed or not SYMBOL.fullmatch(label))
            if item and _is_in_no_sentence(node, framed) and _stands_apart(node):
                parts.add(node.mem_id)
            return _Held("", 1, item)
        names = " ".join([node.tag or "", *map(node.attrs.sget, ("id", "class", "role"))]).lower()
        wraps_main = node.mem_id in around_main
        outside_main &= not (main and node.mem_id == main.mem_id)
        framed |= not wraps_main and (outside_main or not main) and bool(FRAME.search(names))
        inner = [visit(child, outside_main, framed) for child in node.iter(include_text=True)]
        text = " ".join(filter(None, (each.text.strip() for each in inner)))
        held = _Held(text, sum(each.links for each in inner), all(each.only_menu_items for each in inner))
        if not wraps_main and len(text) < LONGEST and _is_of_site(node, names, held, outside_main, framed):
            parts.add(node.mem_id)
        return held

    if tree.body:
        around_main.add(tree.body.mem_id)
        visit(tree.body, main is not None, False)
    return parts


def _is_of_site(node: LexborNode, names: str, held: _Held, outside_main: bool, framed: bool) -> bool:
    """`framed` says that it is or lies in a header, a side bar or a footer."""
    if "cookie" in names:
        return "cookie" in fold(held.text) and len(held.text) < 600 and "spread" not in held.text
    if outside_main and (FRAME.search(names) or MENU.search(names)):
        return not (TELLING.search(fold(held.text)) or node.css_first("sup"))
    caption = len(held.text) < 80 and not re.search(r"\d", held.text)
    if held.links and (MENU.search(names) or (held.only_menu_items and TRAIL.fullmatch(held.text))):
        return caption
    if framed and node.tag == "form":
        return caption and not TELLING.search(fold(held.text))
    listed = node.tag in GROUPS and held.links and held.only_menu_items and BESIDE_LINKS.fullmatch(fold(held.text))
    return bool(listed) and (framed or held.links > 1 or _stands_apart(node))


def _stands_apart(link: LexborNode) -> bool:
    """A lone link such as "Print" or "Back", unlike a firm's name in a title, in a cell or after a label."""
    before = _neighbour(link, "prev")
    labelled = before is not None and before.text().rstrip().endswith(":")
    in_cell = any(node.tag in ("tr", "dd") for node in _ancestors(link))
    return not (labelled or in_cell or link.css_first("h1, h2, h3") or TELLING.search(fold(link.text())))


def _is_in_no_sentence(link: LexborNode, framed: bool) -> bool:
    """It stands between blocks, or in a footer's row of links."""
    before, after = _neighbour(link, "prev"), _neighbour(link, "next")
    if framed:
        apart = before is None or before.tag == "a" or BLOCKS.fullmatch(before.tag or "")
        return bool(apart or (before and before.text().rstrip().endswith(tuple(".|·•"))))
    tags = [node.tag or "" for node in (before, after) if node]
    return bool(tags) and all(map(BLOCKS.fullmatch, tags))


def _neighbour(node: LexborNode, side: Literal["prev", "next"]) -> LexborNode | None:
    """The nearest on that side that has any text."""
    found: LexborNode | None = getattr(node, side)
    while found and not (found.text() or "").strip():
        found = getattr(found, side)
    return found


def _ancestors(node: LexborNode) -> Iterator[LexborNode]:
    while parent := node.parent:
        yield (node := parent)
