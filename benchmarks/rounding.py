"""The rounding error of float64 products, by scheme and by level, against the exact product.

    python benchmarks/rounding.py [--store]

`--store` replaces the results that chapter 13 shows. It takes about half a minute.
"""

import argparse
from collections.abc import Iterator

import numpy as np
from multiply_record import SIX, Row, rounded, store

import structmm_core as sm

SIZE = 864  # 2⁵·27 = 6³·4, so no level needs padding
LIMB, LIMBS = 21, 4  # a sum of 864 products of two limbs is below 2⁵³, hence exact
POINT = LIMB * LIMBS - 4  # the entries are multiples of 2^−POINT, and smaller than 2⁴


def exact_product(a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A·B as the nearest floats, and what is left over."""

    def limbs(x: np.ndarray) -> list[np.ndarray]:
        return [np.fmod(np.trunc(np.ldexp(x, POINT - LIMB * i)), 2**LIMB) for i in range(LIMBS)]

    sums = np.zeros((2 * LIMBS - 1, len(a), len(a)), np.int64)
    right = limbs(b)
    for i, x in enumerate(limbs(a)):
        for j, y in enumerate(right):
            sums[i + j] += (x @ y).astype(np.int64)
    total = sum(part.astype(object) << (LIMB * k) for k, part in enumerate(sums))
    nearest = total.astype(float)
    rest = (total - np.frompyfunc(int, 1, 1)(nearest)).astype(float)
    return np.ldexp(nearest, -2 * POINT), np.ldexp(rest, -2 * POINT)


def rounding() -> Iterator[Row]:
    """N = 864, with entries from the standard normal distribution. The exact product is computed
    in integers. Errors are the root mean square and the largest over all entries of C, as multiples
    of 2⁻⁵³ times the root mean square of C."""
    normal = np.random.default_rng(1).standard_normal((2, SIZE, SIZE))
    a, b = np.ldexp(np.rint(np.ldexp(normal, POINT)), -POINT)
    nearest, rest = exact_product(a, b)
    unit = 2**-53 * np.sqrt(np.mean(nearest**2))
    for name, recipe, side, depths in (
        ("standard", sm.winograd(), 1, [0]),
        ("strassen", sm.strassen(), 2, range(1, 6)),
        ("winograd", sm.winograd(), 2, range(1, 6)),
        ("six", SIX, 6, range(1, 4)),
    ):
        for levels in depths:
            threshold = SIZE // side**levels
            error = (sm.multiply(a, b, recipe, threshold=threshold) - nearest - rest) / unit
            yield {
                "scheme": name,
                "size": SIZE,
                "levels": levels,
                "threshold": threshold,
                "typical": rounded(np.sqrt(np.mean(error**2))),
                "largest": rounded(abs(error).max()),
            }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--store", action="store_true", help="replace the results of chapter 13")
    arguments = parser.parse_args()
    rows = list(rounding())
    for row in rows:
        print("{scheme:>8}, {levels} levels: typical {typical:8}, largest {largest}".format(**row))
    if arguments.store:
        store("rounding", rounding.__doc__ or "", rows)


if __name__ == "__main__":
    main()
