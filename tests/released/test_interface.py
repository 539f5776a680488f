"""What a release offered is still there: its names, arguments, flags and JSON keys.

Each `interface-*.json` was written from that release's reference page and the imports of its
chapters. It is never edited.
"""

import inspect
import json
import re
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from click.testing import CliRunner

from structmm_core.cli import main

RELEASES = [
    json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("interface-*.json"))
]


def offered(part):
    return [pytest.param(*item, id=item[0]) for r in RELEASES for item in r[part].items()]


def parameters(signature):
    """The positional and the keyword-only parameters, each as text with its default."""
    parts = re.findall(r"(?:\([^()]*\)|[^,()])+", signature[1:-1])
    parts = [part.strip() for part in parts]
    star = next((i for i, part in enumerate(parts) if part[0] == "*"), len(parts))
    return parts[:star], set(parts[star:]) - {"*"}


def accepts(new, old):
    """Whether every call that fitted the old signature means the same under the new one."""
    (first, keywords), (old_first, old_keywords) = parameters(new), parameters(old)
    added = (set(first[len(old_first) :]) | keywords) - old_keywords
    return (
        len(first) >= len(old_first)
        and all(y in (x, x.partition("=")[0]) for x, y in zip(first, old_first, strict=False))
        and old_keywords <= keywords | set(first)
        and all("=" in part or part[0] == "*" for part in added)
    )


def test_what_counts_as_a_break():
    assert accepts("(a, b=(1, 2), c=0, *, d=1, e=2)", "(a, b, *, d=1)")
    for new in "(b, a, *, d=1)", "(a, b, c, *, d=1)", "(a, b, *, d=2)", "(a, b)", "(a, *, b, d=1)":
        assert not accepts(new, "(a, b, *, d=1)")


@pytest.mark.parametrize("name, signature", offered("names"))
def test_names_and_arguments(name, signature):
    module, path = name.split(":")
    thing = reduce(getattr, path.split("."), import_module(module))
    if signature is not None:
        bare = [p.replace(annotation=p.empty) for p in inspect.signature(thing).parameters.values()]
        assert accepts(re.sub(r"<[^>]*>", "...", str(inspect.Signature(bare))), signature)


@pytest.mark.parametrize("command, flags", offered("flags"))
def test_flags(command, flags):
    options = {
        flag: option
        for option in main.get_command(None, command).params
        for flag in option.opts + option.secondary_opts
    }
    assert set(flags) <= set(options)
    for flag, choices in flags.items():
        assert not choices or set(choices) <= set(options[flag].type.choices)


def keys(value):
    """The keys of an object, or of the first in a list, with inner ones as `outer.inner`."""
    if isinstance(value, list) and value:
        yield from keys(value[0])
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from [key, *(f"{key}.{x}" for x in keys(inner))]


@pytest.mark.parametrize("command, expected", offered("json"))
def test_json_keys(command, expected):
    printed = json.loads(CliRunner().invoke(main, command.split()).stdout)
    assert isinstance(printed, list) == expected["list"]
    assert set(expected["keys"]) <= set(keys(printed))
