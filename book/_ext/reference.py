"""The reference page, as Markdown made from docstrings and from the command's options."""

import importlib
import inspect
import pkgutil
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from types import ModuleType
from typing import Any

import click

import structmm_core
from structmm_core import catalog

from .._tools import offers

MARK = "<!-- generated reference -->"
CATALOGUE = "<!-- catalogue -->"


def _prose(text: str) -> str:
    """Plain text in which only `code` and **bold** are markup."""
    return re.sub(
        r"(`+[^`]+`+|(?<!\S)\*\*\w[\w\s]*\*\*)|([*_<>$|\[\]\\])",
        lambda m: m[1] or "\\" + m[2],
        text,
    )


def _docstring(text: str | None) -> Iterator[str]:
    for block in inspect.cleandoc(text or "").split("\n\n"):
        block = block.replace("\b\n", "")
        if block.lstrip().startswith(">>>"):
            yield f"```pycon\n{textwrap.dedent(block)}\n```"
        elif block.startswith("  "):
            yield f"```text\n{textwrap.dedent(block)}\n```"
        else:
            yield _prose(block)


def _signature(name: str, thing: Any) -> str:
    try:
        parameters = [p for p in inspect.signature(thing).parameters.values() if p.name != "self"]
    except ValueError:  # an exception class has none
        return name
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    return name + re.sub(r"<[^>]*>", "...", str(bare))


def _members(cls: type) -> Iterator[str]:
    for name, member in vars(cls).items():
        if name.startswith("_"):
            continue
        if isinstance(member, property | cached_property):
            shown = name
        elif inspect.isroutine(member):
            shown = _signature(name, getattr(cls, name))
        else:
            continue
        summary = (inspect.getdoc(getattr(cls, name)) or "").split("\n\n")[0].replace("\n", " ")
        yield f"- `.{shown}`" + (f": {_prose(summary)}" if summary else "")


def _entry(prefix: str, name: str, thing: Any) -> Iterator[str]:
    yield f"### `{name}`"
    call = textwrap.fill(_signature(prefix + name, thing), 80, subsequent_indent="    ")
    yield f"```text\n{call}\n```"
    yield from _docstring(thing.__doc__)
    if inspect.isclass(thing):
        yield "\n".join(_members(thing))


def public_modules() -> list[ModuleType]:
    """The modules that have an ``__all__``: the package itself first, and the widgets last."""
    found = pkgutil.walk_packages(structmm_core.__path__, "structmm_core.")
    names = ["structmm_core", *(x.name for x in found if not x.name.endswith("__main__"))]
    return [module for module in map(importlib.import_module, names) if hasattr(module, "__all__")]


def _module(module: ModuleType, listed: set[int]) -> Iterator[str]:
    """The names in the module's ``__all__``. One that was listed earlier is only mentioned."""
    yield f"## `{module.__name__}`"
    yield from _docstring(module.__doc__)
    prefix = "sm." if module is structmm_core else f"{module.__name__.rpartition('.')[2]}."
    public = {name: getattr(module, name) for name in module.__all__}
    new = {name: x for name, x in public.items() if callable(x) and id(x) not in listed}
    listed.update(map(id, new.values()))
    if others := [f"`{name}`" for name in public if name not in new]:
        yield f"It {'also ' if new else ''}holds {', '.join(others)}."
    for name, thing in new.items():
        yield from _entry(prefix, name, thing)


def _command(command: click.Command, context: click.Context) -> Iterator[str]:
    yield f"{'###' if context.parent else '##'} `{context.command_path}`"
    usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
    yield f"```text\n{usage}\n```"
    yield from _docstring(command.help)
    records = [p.get_help_record(context) for p in command.params if isinstance(p, click.Option)]
    yield "\n".join(f"- `{flag}`: {_prose(text)}" for flag, text in filter(None, records))
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            if (child := command.get_command(context, name)) and not child.hidden:
                yield from _command(child, click.Context(child, context, name))


def expand(page: str) -> str:
    """The page with the reference, or links to the catalogue's files, in place of their marks."""
    files = (f"[{name}]({offers.PREFIX}catalog/{name}.exp)" for name in catalog.names())
    page = page.replace(CATALOGUE, " · ".join(files))
    if MARK not in page:
        return page
    from structmm_core.cli import main

    listed: set[int] = set()
    blocks = [block for module in public_modules() for block in _module(module, listed)]
    blocks += _command(main, click.Context(main, info_name="structmm"))
    return page.replace(MARK, "\n\n".join(filter(None, blocks)))
