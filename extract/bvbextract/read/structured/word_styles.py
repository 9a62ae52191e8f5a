"""What a Word file's text inherits: properties from styles, and labels from numbered lists."""

import re
from string import ascii_lowercase

from lxml import etree

Element = etree._Element
ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")


def attribute(element: Element, name: str) -> str:
    """Names are matched without their namespaces, which differ between Word's strict and usual formats."""
    return next((str(value) for key, value in element.items() if str(key).rpartition("}")[2] == name), "")


def setting(parent: Element, path: str) -> str | None:
    """A property's value: empty where it is there without one, None where it is not there."""
    found = parent.find("{*}" + path.replace("/", "/{*}"))
    return None if found is None else attribute(found, "val")


def first(properties: list[Element], path: str) -> str | None:
    return next((value for each in properties if (value := setting(each, path)) is not None), None)


def is_on(properties: list[Element], switch: str) -> bool:
    return first(properties, switch) not in (None, "0", "false", "off")


class Styles:
    def __init__(self, parts: list[Element]) -> None:
        self.styles = {attribute(style, "styleId"): style for part in parts for style in part.iterfind("{*}style")}

    def of(self, element: Element, level: str) -> list[Element]:
        """The properties of a paragraph (level "p") or a run ("r"), the nearest first."""
        return element.findall(f"{{*}}{level}Pr") + self.named(setting(element, f"{level}Pr/{level}Style"), level)

    def named(self, name: str | None, level: str) -> list[Element]:
        chain: dict[str, Element] = {}
        while name and name in self.styles and name not in chain:
            chain[name] = self.styles[name]
            name = setting(chain[name], "basedOn")
        return [properties for style in chain.values() for properties in style.findall(f"{{*}}{level}Pr")]


class Numbering:
    """A note's number may be what a mark in the table refers to."""

    def __init__(self, parts: list[Element]) -> None:
        schemes = {attribute(each, "abstractNumId"): each for part in parts for each in part.iterfind("{*}abstractNum")}
        self.levels = {
            attribute(each, "numId"): schemes[scheme].findall("{*}lvl")
            for part in parts
            for each in part.iterfind("{*}num")
            if (scheme := setting(each, "abstractNumId") or "") in schemes
        }
        self.counts: dict[str, list[int]] = {}

    def next_label(self, properties: list[Element]) -> str:
        key, depth = first(properties, "numPr/numId") or "", int(first(properties, "numPr/ilvl") or 0)
        levels = self.levels.get(key, [])
        if not 0 <= depth < len(levels):
            return ""
        if setting(levels[depth], "numFmt") == "bullet":
            return "• "
        counts = self.counts[key] = [*self.counts.get(key, []), *[0] * len(levels)][: depth + 1]
        counts[depth] += 1
        numerals = {f"%{n + 1}": _numeral(levels[n], count) for n, count in enumerate(counts)}
        return re.sub(r"%\d", lambda slot: numerals.get(slot[0], ""), setting(levels[depth], "lvlText") or "") + " "


def _numeral(level: Element, count: int) -> str:
    number, form = int(setting(level, "start") or 1) + max(count - 1, 0), setting(level, "numFmt") or ""
    numerals = ascii_lowercase if form.endswith("Letter") else ROMAN if form.endswith("Roman") else ()
    numeral = numerals[number - 1] if 0 < number <= len(numerals) else str(number)
    return numeral.upper() if form.startswith("upper") else numeral
