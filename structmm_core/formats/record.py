"""What our own files keep beside the terms: a version, the ring, the origin and the program.

In `.exp` and `.m` files these are comment lines, which other programs pass over.
"""

import json
import re
from collections.abc import Mapping
from typing import Any

from structmm_core.errors import SchemeError
from structmm_core.formats import limits, listing
from structmm_core.formats.draft import Draft
from structmm_core.formats.text import excerpt, line_at, located
from structmm_core.scheme import Scheme

VERSION = 1

_HEADER = re.compile(r"^[ \t]*(?:#|\(\*)[ \t]*structmm format:? *([0-9][\w.]*)", re.I | re.M)
_FIELD = re.compile(r"\s*(?:#|\(\*)\s*(ring|origin|program)\s*:(.*)", re.I)
_JSON_BRACKET = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|([\[{])|([\]}])')


def header(scheme: Scheme) -> list[str]:
    return [f"structmm format {VERSION}", f"ring: {scheme.ring}"]


def write(scheme: Scheme) -> list[str]:
    lines = header(scheme)
    if scheme.origin is not None:
        # An escaped star cannot close a Mathematica comment.
        lines.append("origin: " + origin_json(scheme.origin).replace("*", r"\u002a"))
    if scheme.program is not None:
        lines += [f"program: {line}" for line in listing.write(scheme.program, scheme.shape)]
    return lines


def origin_json(origin: Mapping[str, Any]) -> str:
    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if hasattr(value, "tolist"):
            return value.tolist()
        raise SchemeError(f"the origin holds {excerpt(repr(value))}, which JSON cannot store")

    return json.dumps(origin, default=plain)


def check_version(version: object) -> None:
    if str(version) != str(VERSION):
        raise SchemeError(
            f"the file is in version {excerpt(version)} of the structmm format, and this release "
            f"reads version {VERSION}: upgrade structmm"
        )


def find(text: str) -> list[tuple[int, str, str]]:
    """The line, name and value of each field after the version line, which is checked."""
    header = _HEADER.search(text)
    if not header:
        return []
    first = line_at(text, header.start())
    with located(first):
        check_version(header[1])
    return [
        (number, match[1].lower(), match[2].strip().removesuffix("*)").strip())
        for number, line in enumerate(text[header.start() :].split("\n"), first)
        if (match := _FIELD.match(line))
    ]


def attach(draft: Draft, fields: list[tuple[int, str, str]]) -> None:
    for line, name, value in fields:
        if name == "ring":
            draft.ring = value.upper()
        elif name == "origin":
            with located(line):
                draft.origin = _origin(value)
    draft.program_text = [(line, value) for line, name, value in fields if name == "program"]


def _origin(text: str) -> dict[str, Any]:
    check_json_nesting(text)
    try:
        origin = json.loads(text)
    except ValueError:
        origin = None
    if not isinstance(origin, dict):
        raise SchemeError("the origin is not a JSON object: is the file truncated?")
    return origin


def check_json_nesting(text: str) -> None:
    depth = 0
    for match in _JSON_BRACKET.finditer(text):
        depth += bool(match[1]) - bool(match[2])
        limits.check_nesting(depth)
