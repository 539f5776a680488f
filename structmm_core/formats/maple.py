"""`.mpl`: a Maple `TriadSet`, as in Sedoglavic's catalogue. The rest of the file is passed over."""

import re

from structmm_core.errors import SchemeError
from structmm_core.formats import nested
from structmm_core.formats.draft import Draft
from structmm_core.formats.text import line_at

_START = re.compile(r"TriadSet\s*\(\s*(?=\[)", re.IGNORECASE)
_WRAPPER = re.compile(
    r"Triad\s*\(|Matrix\s*\(\s*(?:[0-9]+\s*,\s*[0-9]+\s*,)?|(?<=\])\s*\)", re.IGNORECASE
)


def recognize(start: str) -> bool:
    return bool(re.match(r"(\w+\s*:=\s*)?(Matrix|TriadSet)\s*\(|with\(", start, re.IGNORECASE))


def read(text: str) -> Draft:
    start = _START.search(text)
    if not start:
        raise SchemeError("not a scheme, or truncated: this Maple file has no TriadSet")
    lists = _WRAPPER.sub(lambda match: "\n" * match[0].count("\n"), text[start.end() :])
    terms = nested.items(text[: start.end()] + lists, start.end())
    return nested.from_triples(terms, line_at(text, start.end()))
