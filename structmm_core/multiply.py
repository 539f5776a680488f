"""Algorithm 1: recursive matrix multiplication in which each block is one recursive call.

`recurse` and `divide` are the algorithm, written plainly. `multiply` runs the same levels through
the package `fast`, which arranges the work to suit a real machine.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from .algorithm import Algorithm, Recipe, as_algorithm
from .exact.program import Program
from .fast import automatic, engine
from .fast.arithmetic import Arithmetic, as_operands, like_operands
from .fast.automatic import LEAVE_TO_NUMPY
from .fast.prices import winograd_restriction
from .restriction import AnyRestriction, Restriction
from .scheme import Scheme

__all__ = ["multiply_plainly"]

Product = Callable[[np.ndarray, np.ndarray], np.ndarray]


def multiply(
    a: Any,
    b: Any,
    restriction: Recipe | None = None,
    *,
    threshold: int | None = None,
    modulus: int | None = None,
) -> np.ndarray:
    """The product of an N×M and an M×P matrix, by Algorithm 1.

    `restriction` is a restriction, a sequence of them to take in turn (such as ``r.rotations()``),
    a scheme (with no terms grouped), or an `Algorithm`. The default is Winograd's scheme. A product
    with min(N, M, P) ≤ `threshold` is left to the standard algorithm.

    With no threshold, the levels are chosen for speed from the size and the entries: some of the
    restriction, then some of Winograd's scheme, then NumPy. Often that means no level at all.

    The entries are floats, complex numbers, integers, or objects such as Fractions and SymPy
    expressions, which need not commute. The result has the type that ``a @ b`` has, and NumPy's
    integers wrap round just as they do there; but if A or B is a nested list, integers and
    fractions are multiplied exactly. Masked entries are refused. Floats are rounded differently,
    and with a threshold an infinity or a NaN spreads further. With a `modulus`, integers are
    multiplied modulo that number. A scheme over ℤ₂ needs ``modulus=2``.

    >>> from structmm_core import strassen
    >>> multiply([[1, 2], [3, 4]], [[5, 6], [7, 8]], strassen(), threshold=1).tolist()
    [[19, 22], [43, 50]]
    >>> multiply([[1, 2], [3, 4]], [[5, 6], [7, 8]], strassen().mod2(), modulus=2).tolist()
    [[1, 0], [1, 0]]
    >>> multiply([[2**64]], [[2**64]]).tolist() == [[2**128]]
    True
    """
    # A small product takes NumPy a few microseconds, so it is handed over before anything else.
    if (
        threshold is modulus is None
        and type(a) is type(b) is np.ndarray
        and a.ndim == b.ndim == 2
        and b.dtype in LEAVE_TO_NUMPY
        and len(a) <= LEAVE_TO_NUMPY.get(a.dtype, -1)
        and (restriction is None or _serves_numbers(restriction))
    ):
        try:
            return a @ b
        except ValueError:
            pass  # the sizes do not match, which is explained below

    x, y = as_operands(a, b)
    if restriction is None:
        restriction = winograd_restriction()
    elif isinstance(restriction, Scheme):
        restriction = _ungrouped(restriction, restriction.program)
    algorithm = as_algorithm(restriction, threshold)
    arithmetic = Arithmetic.choose(x, y, algorithm, modulus)
    if threshold is None and not isinstance(restriction, Algorithm):
        return like_operands(automatic.run(x, y, algorithm, arithmetic), a, b)
    c = engine.run(arithmetic.enter(x), arithmetic.enter(y), algorithm, arithmetic)
    return like_operands(arithmetic.leave(c), a, b)


@lru_cache(maxsize=8)
def _ungrouped(scheme: Scheme, _program: Program | None) -> Restriction:
    """Built once. Equal schemes can differ in their programs, so those are part of the key."""
    return Restriction(scheme)


def _serves_numbers(x: Any) -> bool:
    """A quick test that no error is due. If in doubt it says no."""
    if type(x) is Restriction:
        return x.scheme.ring != "Z2"
    for part in x if type(x) is tuple or type(x) is list else (x,):
        scheme = part.scheme if type(part) is Restriction else part
        if type(scheme) is not Scheme or scheme.ring == "Z2":
            return False
    return bool(x)


def multiply_plainly(
    a: Any, b: Any, restriction: Recipe, *, threshold: int | None = None, modulus: int | None = None
) -> np.ndarray:
    """The same product by the plain recursion below. The threshold defaults to 1.

    >>> from structmm_core import strassen
    >>> multiply_plainly([[1, 2], [3, 4]], [[5, 6], [7, 8]], strassen()).tolist()
    [[19, 22], [43, 50]]
    """
    x, y = as_operands(a, b)
    algorithm = as_algorithm(restriction, threshold)
    arithmetic = Arithmetic.choose(x, y, algorithm, modulus)
    c = recurse(arithmetic.enter(x), arithmetic.enter(y), algorithm, arithmetic)
    return like_operands(arithmetic.leave(c), a, b)


def recurse(
    a: np.ndarray, b: np.ndarray, algorithm: Algorithm, arithmetic: Arithmetic, turn: int = 0
) -> np.ndarray:
    """Algorithm 1 itself, for operands that are already of the working type."""
    choice = algorithm.choose((a.shape[0], a.shape[1], b.shape[1]), turn)
    if choice is None or choice[0].restriction is None:
        return a @ b
    _, algorithm, turn = choice

    def product(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return recurse(x, y, algorithm, arithmetic, turn)

    return divide(a, b, choice[0].restriction, product, arithmetic)


def divide(
    a: np.ndarray,
    b: np.ndarray,
    restriction: AnyRestriction,
    product: Product,
    arithmetic: Arithmetic,
) -> np.ndarray:
    """One level: pad with zeros, call `product` once for each block, and cut the padding off."""
    n, m, p = restriction.shape
    c = _apply(_pad(a, n, m), _pad(b, m, p), restriction.stages, product, arithmetic)
    return c[: a.shape[0], : b.shape[1]]


def _apply(
    a: np.ndarray,
    b: np.ndarray,
    stages: Sequence[Restriction],
    product: Product,
    arithmetic: Arithmetic,
) -> np.ndarray:
    """φ_C of the blocks' products of φ_A(a) and φ_B(b), for each Kronecker factor in turn."""
    if not stages:
        return product(a, b)
    (n, m, p), program = stages[0].shape, stages[0].program
    left = iter(arithmetic.run(program.a, _cut(a, n, m)))
    right = iter(arithmetic.run(program.b, _cut(b, m, p)))
    products = []
    for block in stages[0].blocks:
        ni, mi, pi = block.shape
        z = _apply(_join(left, ni, mi), _join(right, mi, pi), stages[1:], product, arithmetic)
        products += _cut(z.T, pi, ni)  # the third factor indexes the transpose
    return _join(iter(arithmetic.run(program.c, products)), p, n).T


def _pad(matrix: np.ndarray, rows: int, columns: int) -> np.ndarray:
    """Add zeros until the sizes are multiples of `rows` and `columns`."""
    height, width = matrix.shape
    if height % rows == width % columns == 0:
        return matrix
    padded = np.zeros((height + -height % rows, width + -width % columns), dtype=matrix.dtype)
    padded[:height, :width] = matrix
    return padded


def _cut(matrix: np.ndarray, rows: int, columns: int) -> list[np.ndarray]:
    """The rows × columns equal blocks of a matrix, row by row."""
    h, w = matrix.shape[0] // rows, matrix.shape[1] // columns
    return [
        matrix[i * h : i * h + h, j * w : j * w + w] for i in range(rows) for j in range(columns)
    ]


def _join(blocks: Iterator[np.ndarray], rows: int, columns: int) -> np.ndarray:
    """One matrix from the next rows × columns blocks."""
    if rows == columns == 1:
        return next(blocks)
    return np.vstack([np.hstack([next(blocks) for _ in range(columns)]) for _ in range(rows)])
