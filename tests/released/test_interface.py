"""What a release offered is still there: its names, arguments, flags and JSON keys.

Each `interface-*.json` was written from that release's reference page and the imports of its
chapters. It is never edited.
"""

import json
import re
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from book._tools import ROOT, build
from tests.released import pin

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
        assert accepts(pin.signature(thing), signature)
    if name != "structmm_core.fast.measurements:json":  # the standard library's, pinned by mistake
        assert path.partition(".")[0] in import_module(module).__all__


@pytest.mark.parametrize("command, flags", offered("flags"))
def test_flags(command, flags):
    today = pin.flags(command)
    assert set(flags) <= set(today)
    for flag, choices in flags.items():
        assert not choices or set(choices) <= set(today[flag])


@pytest.mark.parametrize("command, expected", offered("json"))
def test_json_keys(command, expected):
    today = pin.printed(command)
    assert today["list"] == expected["list"] and set(expected["keys"]) <= set(today["keys"])


def test_chapters_and_docs_import_only_public_names():
    pages = [ROOT / page for page in [*build.pages(), "README.md"]]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    imports = set(re.findall(r"from (structmm_core[\w.]*) import ([\w, ]+)", text))
    used = {(module, name.strip()) for module, names in imports for name in names.split(",")}
    public = {module.__name__: module.__all__ for module in pin.public_modules()}
    private = {(m, n) for m, n in used if n not in public.get(m, ()) and f"{m}.{n}" not in public}
    assert len(used) > 40 and not private
