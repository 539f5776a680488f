"""The program of the lattice formula, with about one addition for each factor.

A factor on A is P(k,i+1)·Q(i+1,j)ᵀ − P(k,i)·Q(i,j)ᵀ. If j or k changes by one, the factor changes
by the outer product of a difference of two values of P and a difference of two values of Q. That is
usually one entry of A minus the entry below it, and is computed once. So most factors take one
addition, given a neighbouring factor with the same i. The total is about rank + nm additions.
"""

import heapq
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from ..exact.program import Form, LinearProgram
from ..exact.shapes import Shape

Vectors = Callable[[int, int], np.ndarray]  #: P or Q: a vector F(k) + G(i) for each (k, i)
Vector = tuple[tuple[int, int], ...]  #: (place, coefficient) of the entries that are not zero
Outer = tuple[Vector, Vector]  #: x and y of the matrix x·yᵀ

_LONG = 48  #: a vector with more non-zero entries than this is only cut in the middle
_BITS = 8  #: a matrix is held as one integer, with a digit of this many bits for each entry


def _sparse(vector: np.ndarray) -> Vector:
    return tuple(zip((at := np.flatnonzero(vector)).tolist(), vector[at].tolist(), strict=True))


def _cuts(vector: Vector) -> list[tuple[Vector, Vector]]:
    """The ways to cut a vector in two. A long one is halved, which keeps the recursion shallow."""
    places = range(len(vector) - 1, 0, -1) if len(vector) <= _LONG else [len(vector) // 2]
    return [(vector[:at], vector[at:]) for at in places]


class _Sums:
    """A straight-line program under construction, whose values are linear forms in a matrix.

    A form's coefficients are packed into one integer, so that adding integers adds forms. `known`
    maps each form computed so far, and its negative, to (sign, index of the program's value).
    """

    def __init__(self, rows: int, columns: int) -> None:
        self.columns, self.inputs = columns, rows * columns
        self.steps: list[Form] = []
        self.rows: dict[Vector, int] = {}
        self.known = {s << _BITS * t: (s, t) for t in range(self.inputs) for s in (1, -1)}

    def matrix(self, x: Vector, y: Vector) -> int:
        """The packed form of x·yᵀ. This adds no step to the program."""
        if not (row := self.rows.get(y, 0)):
            row = self.rows[y] = sum(c << _BITS * place for place, c in y)
        return sum(c * row << _BITS * self.columns * place for place, c in x)

    def add(self, first: int, second: int) -> int:
        """The sum of two forms that are known or zero. Adds a step if the sum is new."""
        if (total := first + second) and total not in self.known:
            value = self.inputs + len(self.steps)
            self.steps.append((self.known[first], self.known[second]))
            self.known[total], self.known[-total] = (1, value), (-1, value)
        return total

    def outer(self, x: Vector, y: Vector) -> int:
        """Compute x·yᵀ, by cutting x or y in two where `price` is lowest, and recursing."""
        if not (whole := self.matrix(x, y)) or whole in self.known:
            return whole
        cuts = [((x, first), (x, second)) for first, second in _cuts(y)]
        cuts += [((first, y), (second, y)) for first, second in _cuts(x)]
        if not cuts:  # a multiple of one entry
            self.known[whole] = x[0][1] * y[0][1], x[0][0] * self.columns + y[0][0]
            return whole
        first, second = min(cuts, key=self.price)
        return self.add(self.outer(*first), self.outer(*second))

    def price(self, parts: Sequence[Outer]) -> int:
        """An upper bound on the additions needed to compute those parts that are not yet known."""
        new = [(x, y) for x, y in parts if self.matrix(x, y) not in self.known]
        return sum(max(len(x) * len(y) - 1, 0) for x, y in new)


def running_sums(P: Vectors, Q: Vectors, triples: Sequence[Shape]) -> LinearProgram:
    """The program for P(k,i+1)·Q(i+1,j)ᵀ − P(k,i)·Q(i,j)ᵀ at each (i, j, k), none of them zero."""
    sums = _Sums(len(P(0, 0)), len(Q(0, 0)))
    p, q = (cache(lambda s, t, F=F: _sparse(F(s, t))) for F in (P, Q))
    minus_p = cache(lambda k, i: _sparse(-P(k, i)))
    dp = cache(lambda k, dk, i, di: _sparse(P(k + dk, i + di) - P(k, i)))
    dq = cache(lambda i, di, j, dj: _sparse(Q(i + di, j + dj) - Q(i, j)))

    # As in Prim's algorithm, always compute the cheapest remaining factor next, either directly or
    # from a neighbour. An entry is (cost, triple, form to start from, outer products to add).
    queue: list[tuple[int, Shape, int, list[Outer]]] = []
    for i, j, k in triples:
        parts = [(p(k, i + 1), q(i + 1, j)), (minus_p(k, i), q(i, j))]
        queue.append((sum(len(x) * len(y) for x, y in parts), (i, j, k), 0, parts))
    heapq.heapify(queue)
    left, factors = set(triples), {}
    while left:
        _, (i, j, k), factor, parts = heapq.heappop(queue)
        if (i, j, k) not in left:
            continue
        if (whole := factor + sum(sums.matrix(*part) for part in parts)) in sums.known:
            factor = whole
        else:
            for part in parts:
                factor = sums.add(factor, sums.outer(*part))
        left.remove((i, j, k))
        factors[i, j, k] = factor
        for d in 1, -1:
            for neighbour, change in (
                ((i, j + d, k), (dp(0, 0, i, 1), dq(0, 0, j, d))),
                ((i, j, k + d), (dp(k, d, 0, 0), dq(i, 1, 0, 0))),
            ):
                if neighbour in left:
                    heapq.heappush(queue, (sums.price([change]), neighbour, factor, [change]))
    outputs = tuple((sums.known[factors[triple]],) for triple in triples)
    return LinearProgram(sums.inputs, tuple(sums.steps), outputs)
