"""Among the solutions of Brent's equations mod 4 that are made of ±1, find one that holds over ℤ.

These solutions form an affine space mod 2. An equation holds over ℤ when its products, each ±1,
cancel exactly. So take the most constrained equation, make two of its products cancel,
and go on in the half of the space where they do. Products whose signs have become dependent are
recognised by a *key*: a random linear hash of how the sign varies over the space.
"""

from __future__ import annotations

import numpy as np

from ..jit import compiled


def choose_signs(
    point: np.ndarray,
    kernel: np.ndarray,
    equations: np.ndarray,
    products: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    """Another point of the space, which is exact if the choices were lucky.

    Each row of ``kernel`` marks entries of ``point`` whose signs may be changed together.
    Row i of ``products`` lists the entries to multiply, and ``equations[i]``, in rising order,
    names the sum that this product is part of. Every sum should be zero.
    """
    point, kernel = point.copy(), kernel.astype(bool)
    row_keys = rng.integers(2**63, size=len(kernel))
    keys = np.zeros(len(point), np.int64)
    for row, key in zip(kernel, row_keys, strict=True):
        keys[row] ^= key
    starts = np.flatnonzero(np.diff(equations, prepend=-1, append=-1))
    unsettled = rng.permutation(np.flatnonzero(np.diff(starts) > 2))
    for _ in range(len(kernel)):
        first, second, cancel, count = _tightest(point, keys, products, starts, unsettled)
        if count == 0:
            break
        unsettled = unsettled[:count]
        moving = np.bitwise_xor.reduce(kernel[:, products[[first, second]].ravel()], axis=1)
        pivot = kernel[moving.argmax()].copy()
        if not cancel:
            point[pivot] *= -1
        kernel[moving] ^= pivot
        keys[pivot] ^= np.bitwise_xor.reduce(row_keys[moving])
    return point


@compiled
def _tightest(
    point: np.ndarray,
    keys: np.ndarray,
    products: np.ndarray,
    starts: np.ndarray,
    unsettled: np.ndarray,
) -> tuple[int, int, bool, int]:
    """Two products that should cancel, whether they do, and how many equations are still open.

    The open equations move to the front of ``unsettled``.
    """
    groups = np.empty((len(products), 3), np.int64)  # a key, its products' sum, one of them
    first = second = count = 0
    cancel, least = False, len(products)
    for e in unsettled:
        size = 0
        for i in range(starts[e], starts[e + 1]):
            key, sign = np.int64(0), 1
            for k in range(products.shape[1]):
                key ^= keys[products[i, k]]
                sign *= point[products[i, k]]
            g = 0
            while g < size and groups[g, 0] != key:
                g += 1
            if g == size:
                groups[g, 0], groups[g, 1], groups[g, 2] = key, 0, i
                size += 1
            groups[g, 1] += sign
        largest = other = -1
        total = 0
        for g in range(size):
            weight = abs(groups[g, 1])
            total += weight
            if weight and (largest < 0 or weight > abs(groups[largest, 1])):
                largest, other = g, largest
            elif weight and (other < 0 or weight > abs(groups[other, 1])):
                other = g
        if other >= 0:
            unsettled[count] = e
            count += 1
            if total - 2 * abs(groups[largest, 1]) < least:
                least = total - 2 * abs(groups[largest, 1])
                first, second = groups[largest, 2], groups[other, 2]
                cancel = groups[largest, 1] * groups[other, 1] < 0
    return first, second, cancel, count
