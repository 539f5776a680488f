"""LITA's `.npz`: one scheme, with each of u, v and w as compressed sparse rows of fractions.

The entry `metadata_json` gives the shape. The third factor indexes C, not its transpose.
"""

from functools import partial

import numpy as np

from structmm_core.errors import SchemeError
from structmm_core.exact.sparse import SparseMatrix
from structmm_core.formats import json, limits
from structmm_core.formats.draft import Draft
from structmm_core.formats.npy import Entries
from structmm_core.formats.text import decode, located

_PARTS = ("indptr", "indices", "numerators", "denominators")


def recognize(names: list[str]) -> bool:
    return "u_indptr" in names


def read(entries: Entries) -> Draft:
    with located("metadata_json"):
        if not isinstance(metadata := entries.value("metadata_json"), str):
            raise SchemeError("expected text")
        fields = json.parse(decode(metadata))
        n, m, p = json.shape_of(fields.get("tensor"))
    starts = [_starts(entries, name) for name in "uvw"]
    if len(set(ranks := [len(x) - 1 for x in starts])) > 1:
        raise SchemeError("mismatched shapes: u, v and w have {}, {} and {} rows".format(*ranks))
    json.check_stated_rank(fields.get("rank"), ranks[0])
    u, v, w = map(partial(_matrix, entries), "uvw", starts, (n * m, m * p, n * p))
    draft = Draft.of((n, m, p), u, v, w, c_itself=True)
    draft.statements = list(fields.items())
    return draft


def _length(entries: Entries, name: str) -> int:
    shape, dtype = entries.header(name)
    if len(shape) != 1 or dtype.kind not in "iu":
        raise SchemeError("expected lists of integers")
    return shape[0]


def _starts(entries: Entries, name: str) -> np.ndarray:
    """Where each row starts, checked against the lengths of the lists before they are unpacked."""
    with located(f"the matrix {name}"):
        pointers, count, numerators, denominators = (
            _length(entries, f"{name}_{part}") for part in _PARTS
        )
        limits.check_rank(pointers - 1)
        limits.check_coefficients(count)
        starts = entries.array(f"{name}_indptr").tolist()
        if len(starts) < 2 or (starts[0], starts[-1]) != (0, count) or starts != sorted(starts):
            raise SchemeError(f"{name}_indptr does not divide {name}_indices into rows")
        if numerators != count or denominators not in (1, count):
            raise SchemeError("each index needs one numerator and one denominator")
        return np.array(starts)


def _matrix(entries: Entries, name: str, starts: np.ndarray, width: int) -> SparseMatrix:
    with located(f"the matrix {name}"):
        if (lengths := np.diff(starts)).max() > width:
            raise SchemeError(f"a row has {lengths.max():,} entries, and the shape allows {width}")
        rows = np.repeat(np.arange(len(lengths)), lengths)
        parts = (entries.array(f"{name}_{part}") for part in _PARTS[1:])
        return SparseMatrix.from_entries((len(lengths), width), rows, *parts)
