"""Pan's trilinear aggregation of 1982, in which one product does the work of three.

Cut each matrix into quarters, and give every quarter one more row and column, which make all its
rows and columns add up to zero. A quarter then has d = n/2 + 1 rows. Write A_ij for the 2×2 matrix
of the four quarters' entries (i, j). Then

    trace(ABC)  =  Σ aggregates  −  d · Σ_ij trace(A_ij C_ij B_ij),

where each factor of an aggregate is a sum of three entries. The correction is d² products of 2×2
matrices, which Strassen's scheme does, or which stay as blocks ⟨2,2,2⟩.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, product

import numpy as np

from ..block import Block
from ..classics import standard, strassen
from ..errors import SchemeError
from ..exact import brent
from ..exact.shapes import as_shape
from ..exact.sparse import SparseMatrix
from ..restriction import Restriction
from ..scheme import Scheme
from ..structure import Structure
from .aggregates import Term, assemble, crossings, cycles, entry

__all__ = ["pan_rank", "pan_scheme", "pan_structure"]


def pan_structure(n: int) -> Structure:
    """The aggregates, and the corrections as blocks.

    >>> pan_structure(44)
    ⟨44,44,44⟩ ≤ 32430⊙⟨1,1,1⟩ ⊕ 529⊙⟨2,2,2⟩
    """
    if as_shape((n, n, n))[0] % 2 or n == 16:  # at 16, `_corrections` would divide by d − 9 = 0
        raise SchemeError(f"Pan's scheme needs an even size other than 16, not {n}")
    d = n // 2 + 1
    return Structure((n, n, n), {(1, 1, 1): 8 * (d**3 - d) // 3 + 2 * d, (2, 2, 2): d * d})


def pan_rank(n: int) -> int:
    """n³/3 + 15n²/4 + 32n/3 + 9, with seven products for each correction.

    >>> pan_rank(24), pan_rank(44)
    (7033, 36133)
    """
    blocks = pan_structure(n).blocks
    return blocks[1, 1, 1] + 7 * blocks[2, 2, 2]


def _aggregates(d: int) -> Iterator[Term]:
    for i, j, k in product(range(d), repeat=3):
        if (i, j, k) < min((j, k, i), (k, i, j)):  # one rotation of three, and not i = j = k
            yield from cycles(d, i, j, k)
        yield from crossings(d, i, j, k)


def _corrections(d: int, small: Scheme) -> Iterator[Term]:
    """The terms of −d · trace(A_ij C_ij B_ij) for each (i, j), and of the cycles with i = j = k.

    That trace is trace(A_ijᵀ B_ijᵀ C_ijᵀ), so the ⟨2,2,2⟩ scheme `small` computes it from the
    transposes. At (i, i) the two cycles add 9·a00·b00·c00 + 9·a11·b11·c11, which multiplies these
    two of the trace's eight products by (d − 9)/d. To get the same effect, a00 and c11 are
    multiplied by that ratio, and b10 is divided by it.
    """
    ratio = Fraction(d - 9, d)
    for i, j in product(range(d), repeat=2):
        # A row for each of A, B and C, with the quarters in the order 00, 10, 01, 11.
        scales = np.array([[-d] * 4, [1] * 4, [1] * 4], dtype=object)
        if i == j:
            scales[[0, 1, 2], [0, 1, 3]] *= ratio, 1 / ratio, ratio
        for term in zip(*small.factors, strict=True):
            yield tuple(
                [(x, entry(d, place % 2, place // 2, i, j)) for place, x in enumerate(row) if x]
                for row in np.array(term).astype(object) * scales
            )


def _border(d: int) -> SparseMatrix:
    """The entries of LXR, quarter by quarter.

    R appends a zero to each row and subtracts the row's mean. L appends the row that makes each
    column add up to zero. Since RL = I, the trace of a product of such matrices is unchanged.
    """
    left = np.vstack([np.eye(d - 1, dtype=int), -np.ones(d - 1, dtype=int)])
    right = d * np.eye(d, d - 1, dtype=int) - 1  # d·Rᵀ
    left, right = (np.kron(np.eye(2, dtype=int), x) for x in (left, right))
    return SparseMatrix.of(np.kron(left, right), denominator=d)


def _scheme(n: int, small: Scheme) -> Scheme:
    d, blocks = n // 2 + 1, pan_structure(n).blocks
    brent.check_size((n, n, n), blocks[1, 1, 1] + small.rank * blocks[2, 2, 2])
    terms = chain(_corrections(d, small), _aggregates(d))
    return assemble((n, n, n), terms, [_border(d)] * 3, "Pan's trilinear aggregation of 1982.")


def pan_scheme(n: int) -> Scheme:
    """Pan's scheme over ℚ for n×n matrices.

    >>> pan_scheme(4)
    <Scheme ⟨4,4,4⟩ of rank 133 over ℚ>
    """
    return _scheme(n, strassen())


def pan_restriction(n: int) -> Restriction:
    """Pan's scheme for n×n matrices with each correction kept as a block.

    >>> pan_restriction(4)
    70⊙⟨1,1,1⟩ ⊕ 9⊙⟨2,2,2⟩
    """
    starts = range(0, 8 * pan_structure(n).blocks[2, 2, 2], 8)
    blocks = [Block((2, 2, 2), tuple(range(start, start + 8))) for start in starts]
    return Restriction(_scheme(n, standard(2, 2, 2)), blocks)
