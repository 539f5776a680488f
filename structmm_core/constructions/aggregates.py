"""The aggregates that Pan's scheme and LITA have in common. Chapter 18 derives them.

An n×n matrix is cut into quarters, and each quarter gets one more row and column, so that it has
d = n/2 + 1 of each. The quarter 01 lies in the upper half (0) of the rows and the right half (1) of
the columns. Terms are first written in the entries of the bordered 2d×2d matrix, which are numbered
row by row. `assemble` rewrites them in the entries of the matrix itself.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..exact.coefficients import Coefficient
from ..exact.shapes import Shape
from ..exact.sparse import SparseMatrix, ranges, times
from ..scheme import Scheme

Sum = list[tuple[Coefficient, int]]  #: a factor: pairs of a coefficient and an `entry`
Term = tuple[Sum, ...]


def entry(d: int, row_half: int, column_half: int, i: int, j: int) -> int:
    """The number of entry (i, j) of one quarter."""
    return (row_half * d + i) * 2 * d + column_half * d + j


def cycles(d: int, i: int, j: int, k: int) -> Iterator[Term]:
    """The two plain aggregates: x_ij + x_jk + x_ki in each factor, in the quarter 00 or 11."""
    for h in 0, 1:
        cycle: Sum = [(1, entry(d, h, h, *place)) for place in ((i, j), (j, k), (k, i))]
        yield cycle, cycle, cycle


def crossings(d: int, i: int, j: int, k: int) -> Iterator[Term]:
    """The two crossing aggregates, for products with two indices in the half h and one in o."""
    for h, o in (0, 1), (1, 0):
        yield tuple(
            [(-1, entry(d, h, h, x, y)), (1, entry(d, o, h, y, z)), (-1, entry(d, h, o, z, x))]
            for x, y, z in ((i, j, k), (k, i, j), (j, k, i))
        )


def assemble(
    shape: Shape, terms: Iterable[Term], borders: Sequence[SparseMatrix], method: str
) -> Scheme:
    """The scheme over ℚ. A row of `borders` gives a bordered entry in those of A, B or Cᵀ."""
    u, v, w = map(_substitute, zip(*terms, strict=True), borders)
    return Scheme(shape, u, v, w, "Q", origin={"method": method, "parents": []})


def _substitute(sums: Sequence[Sum], border: SparseMatrix) -> SparseMatrix:
    """The sparse product of the matrix that has `sums` as its rows, and `border`."""
    rows = np.repeat(np.arange(len(sums)), [len(entries) for entries in sums])
    values, places = zip(*(pair for entries in sums for pair in entries), strict=True)
    short = SparseMatrix.from_entries((len(sums), len(border)), rows, places, values)
    which, at = ranges(border.starts[short.columns], border.lengths[short.columns])
    return SparseMatrix.from_entries(
        (len(sums), border.shape[1]),
        short.rows[which],
        border.columns[at],
        times(short.numerators[which], border.numerators[at]),
        short.denominator * border.denominator,
    )
