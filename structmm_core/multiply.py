"""Algorithm 1: recursive matrix multiplication in which each block is one recursive call."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from .algorithm import Algorithm, Recipe, as_algorithm
from .arithmetic import Arithmetic, as_operands
from .restriction import AnyRestriction, Restriction

Product = Callable[[np.ndarray, np.ndarray], np.ndarray]

MACHINE_THRESHOLD = 512  #: the default N_0 for NumPy's own types
OBJECT_THRESHOLD = 16  #: and for Python objects, such as long integers and fractions


def multiply(
    a: Any,
    b: Any,
    restriction: Recipe,
    *,
    threshold: int | None = None,
    modulus: int | None = None,
) -> np.ndarray:
    """The product of an N×M and an M×P matrix, by Algorithm 1.

    `restriction` is a restriction, a sequence of them to take in turn (such as ``r.rotations()``),
    a scheme (with no terms grouped), or an `Algorithm`. A product with min(N, M, P) ≤ `threshold`
    is left to the standard algorithm. By default the threshold suits the type of the entries.

    The entries are floats, complex numbers, integers, or objects such as Fractions and SymPy
    expressions, which need not commute. The result has the type that ``a @ b`` has, and NumPy's
    integers wrap round just as they do there; two lists of Python's integers are multiplied
    exactly. Floats are rounded differently, and an infinity or a NaN spreads further. With a
    `modulus`, integers are multiplied modulo that number. A scheme over ℤ₂ needs ``modulus=2``.

    >>> from structmm_core import strassen
    >>> multiply([[1, 2], [3, 4]], [[5, 6], [7, 8]], strassen(), threshold=1).tolist()
    [[19, 22], [43, 50]]
    >>> multiply([[1, 2], [3, 4]], [[5, 6], [7, 8]], strassen().mod2(), modulus=2).tolist()
    [[1, 0], [1, 0]]
    """
    a, b = as_operands(a, b)
    default = OBJECT_THRESHOLD if object in (a.dtype, b.dtype) else MACHINE_THRESHOLD
    algorithm = as_algorithm(restriction, threshold, default)
    arithmetic = Arithmetic.choose(a, b, algorithm, modulus)
    return arithmetic.leave(
        recurse(arithmetic.enter(a), arithmetic.enter(b), algorithm, arithmetic)
    )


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
