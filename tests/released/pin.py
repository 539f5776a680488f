"""Write down what this checkout offers, as `python -m tests.released.pin VERSION`."""

import inspect
import json
import re
import sys
from functools import cached_property
from pathlib import Path

import click
from click.testing import CliRunner

from book._ext.reference import public_modules
from structmm_core.cli import main

JSON_COMMANDS = ["analyze winograd --json", "catalog 234 --json", "atlas --json"]


def signature(thing):
    """The parameters as text, without their types, or None for what cannot be called."""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    return re.sub(r"<[^>]*>", "...", str(bare))


def keys(value):
    """The keys of an object, or of the first in a list, with inner ones as `outer.inner`."""
    if isinstance(value, list) and value:
        yield from keys(value[0])
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield key
            yield from (f"{key}.{x}" for x in keys(inner) if key != "origin")


def members(cls):
    """A class's methods and properties, and the traits that a link to a widget holds."""
    for name, member in vars(cls).items():
        is_choice = getattr(member, "metadata", {}).get("reset")
        is_offered = inspect.isroutine(member) or isinstance(member, property | cached_property)
        if not name.startswith("_") and (is_offered or is_choice):
            yield name


def names():
    for module in public_modules():
        for name in module.__all__:
            thing = getattr(module, name)
            yield f"{module.__name__}:{name}", signature(thing)
            for member in members(thing) if inspect.isclass(thing) else ():
                yield f"{module.__name__}:{name}.{member}", signature(getattr(thing, member))


def flags(command):
    """Each flag with its choices, if it has any."""
    return {
        flag: list(option.type.choices) if isinstance(option.type, click.Choice) else None
        for option in main.get_command(None, command).params
        if isinstance(option, click.Option)
        for flag in option.opts + option.secondary_opts
    }


def printed(command):
    value = json.loads(CliRunner().invoke(main, command.split()).stdout)
    return {"list": isinstance(value, list), "keys": list(keys(value))}


if __name__ == "__main__":
    interface = {
        "names": dict(sorted(names())),
        "flags": {command: flags(command) for command in main.list_commands(None)},
        "json": {command: printed(command) for command in JSON_COMMANDS},
    }
    with Path(__file__).with_name(f"interface-{sys.argv[1]}.json").open("x") as file:
        print(json.dumps(interface, indent=1), file=file)
