"""`.m`: a Mathematica list of terms, each a list of three matrices."""

import re

from structmm_core.formats import nested, record
from structmm_core.formats.draft import Draft
from structmm_core.formats.notation import dense_rows
from structmm_core.formats.text import line_at
from structmm_core.scheme import Scheme


def recognize(start: str) -> bool:
    return bool(re.match(r"(\w+\s*:?=\s*)?(\{\s*[{}]|\[\s*[\[\]]|[\[{]\s*\Z)", start))


def read(text: str) -> Draft:
    start = min(i for i in map(text.find, "{[") if i >= 0)
    return nested.from_triples(nested.items(text, start, whole=True), line_at(text, start))


def write(scheme: Scheme, bare: bool) -> str:
    n, m, p = scheme.shape
    terms = [
        _list([_matrix(a, m), _matrix(b, p), _matrix(c, n)])
        for a, b, c in zip(*map(dense_rows, scheme.sparse), strict=True)
    ]
    comments = [] if bare else [f"(* {line} *)\n" for line in record.write(scheme)]
    return "{\n  " + ",\n  ".join(terms) + "\n}\n" + "".join(comments)


def _matrix(entries: list[str], width: int) -> str:
    return _list([_list(entries[i : i + width]) for i in range(0, len(entries), width)])


def _list(items: list[str]) -> str:
    return "{" + ", ".join(items) + "}"
