"""The dense terms of a scheme, which tell one kind of scheme from another.

A term is *dense* if none of its factors has matrix rank 1, as with Strassen's first product. In
good schemes there is one such term for each product saved, and flips seldom change it. A dense term
a⊗b⊗c acts on three planes, those that abc, bca and cab project onto.
"""

from __future__ import annotations

from hashlib import sha256

import numpy as np

from .terms import Packed, to_matrices, to_words


def dense_terms(whole: Packed) -> np.ndarray:
    """The terms in which every factor has two different rows that are not zero."""
    rows = np.ascontiguousarray(whole.terms)[..., None].view(np.uint8)
    is_dense = ((rows != 0) & (rows != rows.max(axis=2, keepdims=True))).any(axis=2)
    return whole.terms[is_dense.all(axis=1)]


def planes_of(terms: np.ndarray) -> np.ndarray:
    """The products abc, bca and cab of each term."""
    factors = to_matrices(terms).astype(np.float32)
    return to_words((factors @ np.roll(factors, -1, 1) @ np.roll(factors, -2, 1)).astype(np.uint8))


def clashes(planes: np.ndarray) -> int:
    """The number of pairs of terms that share more than one plane."""
    shared = (planes[:, None] == planes[None]).sum(axis=2)
    return (int((shared > 1).sum()) - len(planes)) // 2


def fingerprint(planes: np.ndarray) -> bytes:
    """A summary of which planes are equal, and of the traces of their products in pairs.

    It depends neither on the order of the terms nor on the bases.
    """
    traces = planes[:, None] & to_words(to_matrices(planes).swapaxes(2, 3))[None]
    for shift in (32, 16, 8, 4, 2, 1):
        traces ^= traces >> np.uint64(shift)
    meeting = (traces & np.uint64(1)).astype(np.int64) + 2 * (planes[:, None] == planes[None])
    return np.sort(((meeting @ [1, 4, 16] + 1) ** 5).sum(axis=1)).tobytes()


def niche_of(whole: Packed) -> str:
    """A short name for a scheme's *niche*: its dense terms, as far as `fingerprint` tells."""
    return sha256(fingerprint(planes_of(dense_terms(whole)))).hexdigest()[:12]
