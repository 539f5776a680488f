"""The exponents of a restriction ⟨n,m,p⟩ ≤ ⊕ s_i ⊙ ⟨n_i,m_i,p_i⟩.

Each function takes a `Structure` or a `Restriction`. A `Scheme` stands for its terms ungrouped.

With R = Σ s_i n_i m_i p_i, every equation here reads R = nmp at ω = 3. So an exponent is below 3
exactly if R < nmp. It is 3 if R = nmp, even where every ω solves the equation, as for
⟨1,1,1⟩ ≤ ⟨1,1,1⟩. If R > nmp it is above 3, and infinite where the equation has no solution.

The exception is a block with a side longer than the product's own. The equation may then have two
solutions, of which the least is given. With R > nmp, two solutions or one below 3 come with a
`SchemeWarning`, since they are the exponent of no algorithm.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping
from itertools import chain
from math import exp, inf, log, prod

from .errors import SchemeWarning
from .exact.shapes import Shape
from .restriction import AnyRestriction, structure_of
from .scheme import Scheme
from .structure import Structure

__all__ = [
    "omega_max",
    "omega_rank",
    "omega_romani",
    "omega_schonhage",
    "omega_sym",
    "omega_withdrawn",
    "omegas",
]

Structured = Structure | Scheme | AnyRestriction
Blocks = Mapping[Shape, int]
Curve = Callable[[float], float]

_FAR = 1000.0  # solutions are sought between this and its negative


def omega_rank(x: Structured) -> float:
    """3·log R / log nmp: the exponent if every product is a recursive call of its own.

    >>> round(omega_rank(Structure((2, 2, 2), {(1, 1, 1): 7})), 5)
    2.80735
    """
    s = structure_of(x)
    if s.rank == prod(s.shape):
        return 3.0
    return 3 * log(s.rank) / log(prod(s.shape)) if prod(s.shape) > 1 else inf


def omegas(x: Structured) -> tuple[float, float, float]:
    """ω_1, ω_2 and ω_3: Algorithm 1 takes Θ(N^(ω_1−2)·MP + N·M^(ω_2−2)·P + NM·P^(ω_3−2)) steps.

    ω_1 solves F_1(ω) = n^(ω−2)·mp, where F_1(ω) = Σ s_i n_i^(ω−2) m_i p_i. The others are alike.

    >>> [round(w, 5) for w in omegas(Structure((6, 6, 6), {(1, 1, 1): 137, (1, 1, 2): 8}))]
    [2.80754, 2.80754, 2.79993]
    """
    s = structure_of(x)
    whole = {s.shape: 1}
    a, b, c = (_solve(_log_f(whole, d), _log_f(s.blocks, d), whole, s.blocks) for d in range(3))
    return a, b, c


def omega_max(x: Structured) -> float:
    """The largest of ω_1, ω_2 and ω_3: the exponent of Algorithm 1 on square matrices."""
    return max(omegas(x))


def omega_sym(x: Structured) -> float:
    """The exponent of Algorithm 1 with the symmetrized restriction: F_1·F_2·F_3 = (nmp)^ω.

    >>> blocks = {(1, 1, 1): 117, (1, 1, 2): 6, (1, 2, 1): 6, (2, 1, 1): 6}
    >>> round(omega_sym(Structure((6, 6, 6), blocks)), 6)
    2.801896
    """
    s = structure_of(x)
    return omega_romani({s.shape: 1}, s.blocks)


def omega_withdrawn(x: Structured) -> float:
    """The **withdrawn** ω_0, which solves (nmp)^(ω/3) = Σ s_i (n_i m_i p_i)^(ω/3).

    An earlier version of the paper claimed it for a variant of Algorithm 1, until Alman and Li
    found a flaw in the proof. It is not known to bound ω. Use `omega_sym`.

    >>> blocks = {(1, 1, 1): 117, (1, 1, 2): 6, (1, 2, 1): 6, (2, 1, 1): 6}
    >>> round(omega_withdrawn(Structure((6, 6, 6), blocks)), 4)
    2.8016
    """
    s = structure_of(x)
    whole = {s.shape: 1}
    return _solve(_log_volumes(whole), _log_volumes(s.blocks), whole, s.blocks)


def omega_schonhage(left: Blocks, rank: int) -> float:
    """Schönhage's bound from ⊕ s_i ⊙ ⟨n_i,m_i,p_i⟩ ≤ ⟨r⟩: it solves Σ s_i (n_i m_i p_i)^(ω/3) = r.

    His own example, with border rank 17:

    >>> round(omega_schonhage({(4, 1, 4): 1, (1, 9, 1): 1}, 17), 3)
    2.548
    """
    return omega_romani(left, {(1, 1, 1): rank})


def omega_romani(left: Blocks, right: Blocks) -> float:
    """Romani's bound from a restriction between two direct sums, `left` ≤ `right`.

    It solves (Σ s_i (n_i m_i p_i)^(ω/3))³ = F_1·F_2·F_3, with the sum over `left` and the F over
    `right`.

    >>> round(omega_romani({(6, 6, 6): 1}, {(1, 1, 1): 137, (1, 1, 2): 8}), 5)
    2.80507
    """
    left, right = (Structure((1, 1, 1), blocks).blocks for blocks in (left, right))  # checks them
    volumes, (f1, f2, f3) = _log_volumes(left), (_log_f(right, d) for d in range(3))
    return _solve(lambda w: 3 * volumes(w), lambda w: f1(w) + f2(w) + f3(w), left, right)


def _log_f(blocks: Blocks, d: int) -> Curve:
    """ω ↦ log F_d(ω), with d counted from 0."""
    return _log_sum([(s * prod(block), log(block[d])) for block, s in blocks.items()])


def _log_volumes(blocks: Blocks) -> Curve:
    """ω ↦ log Σ s_i (n_i m_i p_i)^(ω/3)."""
    return _log_sum([(s * prod(block), log(prod(block)) / 3) for block, s in blocks.items()])


def _log_sum(terms: list[tuple[int, float]]) -> Curve:
    """ω ↦ log Σ size·exp(slope·(ω − 3)), even for sizes beyond floating point."""
    lines = [(log(size), slope) for size, slope in terms]

    def curve(omega: float) -> float:
        values = [height + slope * (omega - 3) for height, slope in lines]
        top = max(values)
        return top + log(sum([exp(value - top) for value in values]))

    return curve


def _solve(gain: Curve, cost: Curve, left: Blocks, right: Blocks) -> float:
    """The least ω at which `cost` meets `gain`."""
    done, spent = (sum(s * prod(b) for b, s in blocks.items()) for blocks in (left, right))
    if spent == done:
        return 3.0

    def excess(omega: float) -> float:
        return cost(omega) - gain(omega)

    if spent < done:
        low = high = 3.0
        while excess(low) < 0:
            high, low = low, 2 * low - 4
            if low < -_FAR:
                raise ValueError("the equation has no solution: no restriction has such blocks")
        return _bisect(excess, low, high)
    # With one block on the left the excess is convex, so it has a root on either side of any dip.
    trials = chain((2.9 + 0.1 * 2**k for k in range(1, 14)), _towards_minimum(excess))
    dip = next((omega for omega in trials if excess(omega) < -1e-11), None)  # beyond rounding
    if dip is None:
        return inf
    ends = (3.0, _FAR) if dip > 3 else (-_FAR, 3.0)
    roots = [_bisect(excess, end, dip) for end in ends if excess(end) > 0]
    if len(roots) > 1 or dip < 3:
        solutions = " and ".join(f"ω = {root:.5f}" for root in roots)
        message = f"the equation holds for {solutions}, but a block is longer than the product"
        warnings.warn(f"{message}, so the recursion need not end", SchemeWarning, stacklevel=3)
    return roots[0]


def _bisect(f: Curve, above: float, below: float) -> float:
    """A root between a point where f is above zero and one where it is below."""
    while (middle := (above + below) / 2) not in (above, below):
        above, below = (middle, below) if f(middle) > 0 else (above, middle)
    return middle


def _towards_minimum(f: Curve) -> Iterator[float]:
    """Points that close in on the minimum of a convex function."""
    low, high = -_FAR, _FAR
    while high - low > 1e-9:
        x, y = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (low, y) if f(x) < f(y) else (x, high)
        yield (low + high) / 2
