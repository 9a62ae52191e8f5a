"""What a web site puts around a notice: menus, banners, side bars and footers.

Markup must say that a part is the site's. Whatever it leaves open is read, and so is at worst a finding.
"""

import re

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
MENU_ITEM = re.compile(r"\s*(?:[^\s\d]+\s*){0,5}+")
SYMBOL = re.compile(r"(?!(RO|EN|PDF|BVB|FAQ|RSS|GDPR)$)[A-Z]{2,12}")
# Text with any of these is read wherever it stands.
TELLING = re.compile(
    r"spread|volum|ofert|\bordin|\bcot[ae]|quot|\border|pre[sz]en|obliga|parametr|market.?mak|lichidit|liquidit"
    r"|aplic|\bappl(y|ies)|vigoare|effect|valabil|incepand|pana la|until|\bcount|calcul|masur|measur|^\W*\*"
)


def site_parts(tree: LexborHTMLParser) -> set[int]:
    """The `mem_id` of each element that belongs to the site."""
    main = next((found[0] for selector in MAIN if len(found := tree.css(selector)) == 1), None)
    around = set()
    node = main
    while node:
        around.add(node.mem_id)
        node = node.parent
    parts: set[int] = set()
    waiting = [(tree.body, main is not None)] if tree.body else []
    while waiting:
        parent, outside = waiting.pop()
        for node in parent.iter():
            if not node.is_element_node:
                continue
            if node.mem_id not in around and _is_of_site(node, outside):
                parts.add(node.mem_id)
            else:
                waiting.append((node, outside and node != main))
    return parts


def _is_of_site(node: LexborNode, outside_main: bool) -> bool:
    names = " ".join([node.tag or "", *map(node.attrs.sget, ("id", "class", "role"))]).lower()
    if "cookie" in names:
        return "cookie" in (text := fold(node.text())) and len(text) < 600 and "spread" not in text
    framing, menu = FRAME.search(names), MENU.search(names)
    if not (framing or menu or node.tag in GROUPS):
        return False
    links = [link.text().strip() for link in node.css("a[href]")]
    if outside_main and (framing or menu):
        return not (TELLING.search(fold(_unlinked(node))) or node.css_first("sup"))
    if menu and links:
        return len(words := fold(_unlinked(node))) < 80 and not re.search(r"\d", words)
    if not links or not all(MENU_ITEM.fullmatch(link) and not SYMBOL.fullmatch(link) for link in links):
        return False
    return not any(map(str.isalnum, _unlinked(node))) and (len(links) > 1 or _stands_apart(node, links[0]))


def _unlinked(node: LexborNode) -> str:
    texts = (each for each in node.traverse(include_text=True) if each.is_text_node)
    return " ".join(" ".join(each.text_content or "" for each in texts if not _within(each, "a", "script")).split())


def _stands_apart(node: LexborNode, link: str) -> bool:
    """A lone link such as "Print" or "Back", unlike a firm's name in a title, in a cell or after a label."""
    before = node.prev
    while before and not (before.text() or "").strip():
        before = before.prev
    labelled = before is not None and before.text().rstrip().endswith(":")
    return not (labelled or _within(node, "tr", "dd") or node.css_first("h1, h2, h3") or TELLING.search(fold(link)))


def _within(node: LexborNode, *tags: str) -> bool:
    parent = node.parent
    while parent and parent.tag not in tags:
        parent = parent.parent
    return parent is not None
