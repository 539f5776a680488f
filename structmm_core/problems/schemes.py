"""Problems in reading a scheme: chapters 1, 2 and 4."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

import numpy as np

from ..classics import standard
from ..exact.shapes import show_shape
from ..grouping import shared_factors
from .problem import (
    Problem,
    Term,
    disguised,
    flip,
    numbered,
    scheme_of,
    show_sum,
    show_term,
    terms_of,
    variant_of_strassen,
)

NOTATION = (
    "A term is written as the product of its three factors. The third factor indexes $C^T$, so "
    "`c12` stands for row 2, column 1 of $C$."
)


def _formulas(terms: Sequence[Term]) -> list[str]:
    """The products, and then the entries of C, as in chapter 1."""
    products = [f"m{t + 1}" for t in range(len(terms))]
    lines = [f"{name} = {show_term(term[:2])}" for name, term in zip(products, terms, strict=True)]
    return lines + [
        f"C{i + 1}{k + 1} = {show_sum([int(c[k, i]) for _, _, c in terms], products)}"
        for i, k in np.ndindex(2, 2)
    ]


def seven_products(rng: Random) -> Problem:
    terms = variant_of_strassen(rng)
    A, B = np.reshape(rng.sample([*range(-5, 0), *range(1, 10)], 8), (2, 2, 2))
    operands = [(int((a * A).sum()), int((b * B).sum())) for a, b, _ in terms]
    steps = ", ".join(f"$m_{t} = ({x})({y})$" for t, (x, y) in enumerate(operands, 1))
    return Problem(
        "Seven products",
        "These formulas are a relative of Strassen's. Use them to multiply `A` by `B`, whose "
        "entries are `a11` to `a22` and `b11` to `b22`. Give the list of the seven `products`, "
        "from `m1` to `m7`, and the matrix `C` that they add up to.",
        {"formulas": _formulas(terms), "A": A.tolist(), "B": B.tolist()},
        {"products": [x * y for x, y in operands], "C": (A @ B).tolist()},
        f"Work out the brackets first: {steps}. The four sums agree with the usual product.",
    )


def wrong_sign(rng: Random) -> Problem:
    terms = variant_of_strassen(rng)
    # The sign of a factor with one entry could as well be mended in another factor.
    places = [x for x in np.argwhere(terms).tolist() if np.count_nonzero(terms[x[0]][x[1]]) > 1]
    t, side, i, j = rng.choice(places)
    spoiled: np.ndarray = np.array(terms)
    spoiled[t, side, i, j] *= -1
    right, wrong = _formulas(terms), _formulas(list(spoiled))
    (mended,) = set(right) - set(wrong)
    off = [(i, j)] if side == 2 else np.argwhere(terms[t][2]).tolist()
    entries = ", ".join(sorted(f"`C{row + 1}{column + 1}`" for column, row in off))
    symbol = f"m{t + 1}" if side == 2 else f"{'ab'[side]}{i + 1}{j + 1}"
    culprit = "the product" if side == 2 else f"`{symbol}` times the other bracket of"
    return Problem(
        "One wrong sign",
        "These formulas should give $C = AB$ for all $2\\times2$ matrices, but one sign was "
        'miscopied. Give the name of the `line` that holds it, such as `"m9"` or `"C33"`, and '
        'the `symbol` in that line whose sign is wrong, such as `"a33"` or `"m9"`. Say how you '
        "found it.",
        {"formulas": wrong},
        {"line": mended.split()[0], "symbol": symbol},
        f"Multiply out the entries of $C$, and compare them with the usual product. They differ in "
        f"{entries}, by twice {culprit} `m{t + 1}`. The line should read `{mended}`.",
    )


def missing_term(rng: Random) -> Problem:
    *terms, (a, b, c) = variant_of_strassen(rng)
    x, y = (factor[factor != 0][0] for factor in (a, b))
    a, b, c = x * a, y * b, x * y * c
    cells = np.count_nonzero(a) * np.count_nonzero(b) * np.count_nonzero(c)
    return Problem(
        "The missing term",
        "Here are six of the seven terms of a scheme for $\\langle 2,2,2\\rangle$ over the "
        f"integers. {NOTATION} Find the seventh. Give its factors `a`, `b` and `c` as $2\\times2$ "
        "tables of coefficients, so that `[[0, 1], [0, -1]]` for `c` means `c12 - c22`. Choose the "
        "signs so that in `a` and in `b` the first coefficient that is not zero is 1.",
        {"terms": numbered(terms)},
        {"a": a.tolist(), "b": b.tolist(), "c": c.tolist()},
        "Take the six terms away from the tensor $\\sum a_{ij} \\otimes b_{jk} \\otimes c_{ki}$. "
        f"Then {cells} of its 64 cells are not zero, and they factor as `{show_term((a, b, c))}`.",
    )


def _with_shared_factors(rng: Random) -> list[Term]:
    """Eleven terms for a turn of ⟨2,2,3⟩, after enough flips to hide where they came from."""
    axis = rng.randrange(3)
    n, m, p = (1 if d == axis else 2 for d in range(3))
    terms = terms_of(scheme_of(variant_of_strassen(rng)).merge(standard(n, m, p), axis=axis))
    for _ in range(1_000):
        (s, t), side = rng.sample(range(len(terms)), 2), rng.randrange(3)
        if np.array_equal(terms[s][side], terms[t][side]):
            one, other = flip(terms[s], terms[t], side)
            if all(abs(x).max() == 1 for x in (*one, *other)):
                terms[s], terms[t] = one, other
    return disguised(terms, rng)


def blocks(rng: Random) -> Problem:
    while True:
        terms = _with_shared_factors(rng)
        scheme = scheme_of(terms)
        if 2 <= len(found := shared_factors(scheme)) <= 5:
            break
    lines = [
        f"- Terms {' and '.join(map(str, block.terms))} share their "
        f"${'bca'[int(np.argmax(block.shape))]}$, and form {show_shape(block.shape)}."
        for block in found
    ]
    return Problem(
        "Find the blocks",
        f"This is a scheme for {show_shape(scheme.shape)}. {NOTATION} Find every set of terms that "
        "share a factor, leaving out no term that has it. A term may be in more than one set. Give "
        "`blocks` as a list of pairs: the numbers of the terms, and the shape of the block that "
        "they form, such as `((20, 21), (1, 1, 2))`.",
        {"terms": numbered(terms)},
        {"blocks": sorted((block.terms, block.shape) for block in found)},
        "A factor and its negative count as the same.\n\n" + "\n".join(lines),
        sorting={"blocks": "sorted((sorted(block[0]), list(block[1])) for block in blocks)"},
    )
