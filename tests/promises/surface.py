"""The public Python names and the command line, as lines that must never go away."""

import inspect

import typer.main
from pydantic import BaseModel

import highbay
from highbay.settings import Settings
from highbay_service.cli import app


def surface():
    settings = (f"setting HIGHBAY_{name.upper()}" for name in Settings.model_fields)
    python = (line for name in highbay.__all__ for line in _python(name, getattr(highbay, name)))
    return sorted({*settings, *python, *_commands("highbay", typer.main.get_command(app))})


def _python(name, thing):
    yield f"python {name}"
    if inspect.isfunction(thing):
        parameters = inspect.signature(thing).parameters.values()
        for place, parameter in enumerate(parameters):
            position = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
            default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
            yield f"python {name}({position}: {parameter.name}{default})"
        # A new argument must have a default.
        yield f"python {name} needs {sum(p.default is p.empty for p in parameters)}"
    elif inspect.isclass(thing):
        if issubclass(thing, BaseModel):
            yield from (f"python {name}.{field}" for field in thing.model_fields)
        for member, value in vars(thing).items():
            if member == "__init__" or not member.startswith(("_", "model_")):
                yield from _python(f"{name}.{member}", value)


def _commands(name, command):
    yield f"command {name}"
    yield from (f"command {name} {flag}" for option in command.params for flag in option.opts)
    for inner_name, inner in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {inner_name}", inner)
