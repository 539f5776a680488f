"""Step 1 under a symmetry: search the first savings in breadth, since they decide the rest.

In the best schemes for 5×5 and 6×6, each product saved is owed to one *dense* term, none of whose
factors has matrix rank 1, as with Strassen's first product. Flips seldom move a dense term, so a
walk is bound by the first few that it makes, and most choices lead to a dead end. For 6×6, nearly
every deep walk ends at 165.

A dense term a⊗b⊗c acts on three planes, those that abc, bca and cab project onto. In the best
schemes the dense terms use few planes, and yet no two of them share more than one.

So this search keeps a scheme for each such set of dense terms that it has met, at every rank, and
makes short descents from them in turn. It favours the sets with few planes and few tries.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import log, prod

import numpy as np

from ..structure import Shape
from .packed import Packed, to_matrices, to_words
from .walker import Pace, Walker

DESCENT = 5_000  # steps for each orbit, after which a descent that gains nothing ends
PLANE = 0.4  # one more plane weighs as much as having been tried e^0.4 times as often
REWARDS = [(0, 0, 0, 0), (0, 0, 0, 1), (0, -1, 0, 2)]


@dataclass
class Niche:
    """The latest scheme with a certain set of dense terms."""

    terms: Packed
    planes: int
    tries: int = 0

    @property
    def burden(self) -> float:
        return log(1 + self.tries) + PLANE * self.planes


def exploring_length(shape: Shape) -> int:
    """The steps after which it pays to begin again."""
    return min(prod(shape) ** 4 // 3, 300_000_000) + 10_000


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
    """The pairs of terms that share more than one plane."""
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


def explore(walker: Walker, steps: int, rng: np.random.Generator, target: int = 0) -> None:
    """Search from the walker's terms for `steps`, and leave it with the lowest rank found."""
    start = best = walker.best
    levels: dict[int, dict[bytes, Niche]] = {}
    end = walker.steps + steps

    def note(terms: Packed) -> bool:
        """Keep the terms if every dense one pays its way. False if they are a dead end."""
        whole = walker.rules.complete(terms)
        planes = planes_of(dense_terms(whole))
        if clashes(planes):
            return False
        if whole.rank + len(planes) <= prod(whole.shape):
            niche = Niche(terms, len(np.unique(planes)))
            levels.setdefault(terms.rank, {}).setdefault(fingerprint(planes), niche).terms = terms
        return True

    while walker.steps < end and best.rank > target:
        ranks = sorted(levels)
        if (choice := int(rng.integers(len(ranks) + 1))) == len(ranks):
            walker.place(start)
        else:
            niche = min(levels[ranks[choice]].values(), key=lambda niche: niche.burden)
            niche.tries += 1
            walker.place(niche.terms)
            if rng.random() < 0.3:
                walker.melt(2)
        pace = Pace(int(rng.choice([1_000, 3_000, 10_000])), reward=REWARDS[rng.integers(3)])
        while walker.gain(DESCENT * walker.rank, pace):
            if not note(walker.best) and choice < len(ranks):
                break
        if walker.rank <= best.rank:
            best = walker.best
    walker.place(best)
