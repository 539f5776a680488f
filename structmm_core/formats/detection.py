"""Which text format a file is in, judged by its first lines and never by its name."""

import re
from itertools import islice

from structmm_core.errors import SchemeError
from structmm_core.formats import blocks, equations, exp, json, maple, mathematica, record
from structmm_core.formats.draft import Draft
from structmm_core.formats.text import decode, excerpt, line_at, without_comments

_TITLE_LINES = 5
_GLANCE = 500  # characters


def read_text(data: bytes | str) -> Draft:
    original = decode(data)
    fields = record.find(original)
    draft = _read_terms(without_comments(original), original)
    if fields:
        record.attach(draft, fields)
    return draft


def _read_terms(text: str, original: str) -> Draft:
    lines = list(islice(re.finditer(r"\S[^\n]*", text), _TITLE_LINES + 1))
    if not lines:
        raise SchemeError("not a scheme: the file is empty, or holds only comments")

    def without_title(line: re.Match[str]) -> str:
        return "\n" * (line_at(text, line.start()) - 1) + text[line.start() :]

    for line in lines:
        start = text[line.start() : line.start() + _GLANCE]
        for reader in (json, maple, mathematica):
            if reader.recognize(start):
                return reader.read(without_title(line))
        if equations.recognize(start):
            return equations.read(without_title(line))
        if exp.recognize(line[0][:_GLANCE]):
            return exp.read(without_title(line))
    for line in lines:
        if blocks.recognize(line[0][:_GLANCE]):
            return blocks.read(without_title(line), original)
    raise SchemeError(
        f"line {line_at(text, lines[0].start())}: not a scheme: {excerpt(lines[0][0])} starts "
        "none of the formats (.exp terms, equations, JSON, Mathematica, Maple, U/V/W blocks, .npz)"
    )
