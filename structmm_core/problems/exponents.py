"""Problems on what a scheme costs, and what its blocks are worth: chapters 3 to 8."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from random import Random

from .. import paper
from ..algorithm import Algorithm
from ..classics import strassen, winograd
from ..cost import additions, leading_coefficient
from ..exact.shapes import Shape, as_shape
from ..exponents import omega_rank, omega_sym, omegas
from ..simulation import simulate, standard_operations
from ..structure import Structure
from ..theorems import rank_with_strassen
from .problem import Problem

PAIRS = [(2, 1, 1), (1, 2, 1), (1, 1, 2)]


def _imagined(rng: Random, kinds: Sequence[Shape]) -> Structure:
    """The shape and rank of a row of Table 1, with a few blocks of each of these kinds."""
    row = rng.choice([r.structure for r in paper.rows() if r.table == 1 and r.structure.rank > 90])
    blocks = dict(zip(kinds, rng.sample(range(2, 12), len(kinds)), strict=True))
    singles = row.rank - sum(count * prod(block) for block, count in blocks.items())
    return Structure(as_shape(rng.sample(row.shape, 3)), {(1, 1, 1): singles, **blocks})


def _suppose(structure: Structure) -> str:
    return f"Suppose that someone has found the restriction\n\n$$\n{structure.latex()}.\n$$\n\n"


def _given(structure: Structure) -> dict[str, object]:
    return {"shape": structure.shape, "counts": dict(structure.blocks)}


def _bill(structure: Structure, d: int) -> str:
    """F_1, F_2 or F_3 in LaTeX."""
    weights: dict[int, int] = {}
    for block, count in structure.blocks.items():
        weights[block[d]] = weights.get(block[d], 0) + count * prod(block) // block[d]
    return " + ".join(
        f"{weight}" + f" \\cdot {side}^{{\\omega-2}}" * (side > 1)
        for side, weight in sorted(weights.items())
    )


def padded_cost(rng: Random) -> Problem:
    name, scheme = rng.choice([("Strassen's scheme", strassen()), ("Winograd's form", winograd())])
    size, threshold, count = rng.randrange(51, 400, 2), rng.randint(6, 20), sum(additions(scheme))
    sizes = [size]
    while sizes[-1] > threshold:
        sizes.append(-(-sizes[-1] // 2))
    costs = {n: simulate(n, scheme, threshold=threshold).total for n in reversed(sizes)}
    usual = standard_operations(size).total
    return Problem(
        "The cost with padding",
        f"{name} takes 7 products and {count} additions. We use it on two matrices of size "
        f"$N = {size}$. At each level an odd size is padded by one, and operations on the padding "
        f"count like any others. A size of $N_0 = {threshold}$ or less goes to the standard "
        "algorithm. How many `levels` of halving are there? How many `operations` (multiplications "
        "and additions of entries) does it all take, and how many would the `standard` algorithm?",
        {"N": size, "N0": threshold, "additions": count},
        {"levels": len(sizes) - 1, "operations": costs[size], "standard": usual},
        f"The sizes are {' → '.join(map(str, sizes))}. The standard algorithm costs $2N^3 - N^2$, "
        f"and otherwise $T(N) = 7\\,T(\\lceil N/2\\rceil) + {count}\\lceil N/2\\rceil^2$. "
        f"So {', '.join(f'$T({n})$ = {cost:,}' for n, cost in costs.items())}.",
    )


def exponent(rng: Random) -> Problem:
    s = _imagined(rng, [*rng.sample(PAIRS, 2), rng.choice([(3, 1, 1), (1, 3, 1), (1, 1, 3)])])
    bills = "".join(f"- $F_{d + 1} = {_bill(s, d)}$\n" for d in range(3))
    return Problem(
        "What the blocks are worth",
        _suppose(s) + "What is its `rank`? Compute `omega_rank`, the exponent from the rank alone, "
        "and `omega_sym`, both to five decimal places. Write down the equation that you solve.",
        _given(s),
        {
            "rank": s.rank,
            "omega_rank": round(omega_rank(s), 5),
            "omega_sym": round(omega_sym(s), 5),
        },
        f"The rank alone gives $3\\log_{{{prod(s.shape)}}} {s.rank}$. With the blocks, solve "
        f"$F_1F_2F_3 = {prod(s.shape)}^\\omega$ by bisection or iteration, where\n\n{bills}",
        places=5,
    )


def cubes(rng: Random) -> Problem:
    kinds = rng.sample(PAIRS, 2)
    s = _imagined(rng, kinds)
    whole, (x, y) = s.symmetrize(), (s.blocks[kind] for kind in kinds)
    return Problem(
        "Pairs make cubes",
        _suppose(s) + "Take the Kronecker product of its three rotations. What `size` of square "
        "matrices does that multiply, and how many `cubes` $\\langle 2,2,2\\rangle$ are among its "
        "blocks? How many `products` are needed if these go to Strassen's scheme, and all other "
        "blocks to the standard algorithm?",
        _given(s),
        {
            "size": whole.shape[0],
            "cubes": whole.blocks[2, 2, 2],
            "products": rank_with_strassen(whole),
        },
        "A cube takes one pair from each rotation, in three different directions. That happens "
        f"just when all three come from the same kind of pair, so there are ${x}^3 + {y}^3$. "
        f"Each saves one of the ${s.rank}^3$ products.",
    )


def one_step(rng: Random) -> Problem:
    s = _imagined(rng, rng.sample(PAIRS, 2))
    tile = rng.sample(range(11, 22), 3)
    size = tuple(side * x - rng.randrange(3) for side, x in zip(s.shape, tile, strict=True))
    calls = {
        tuple(x * k for x, k in zip(tile, block, strict=True)): count
        for block, count in s.blocks.items()
    }
    once = Algorithm(s, additions=(0, 0, 0), threshold=min(size) - 1)
    return Problem(
        "One step of Algorithm 1",
        _suppose(s)
        + "Algorithm 1 uses it to multiply a ${0}\\times{1}$ matrix by a "
        "${1}\\times{2}$ matrix, padded as little as possible. ".format(*size)
        + "Which recursive `calls` does the first step make? Give a dictionary from each size "
        "`(N, M, P)` to the number of such calls. How many `multiplications` of entries are there "
        "if every one of these calls goes to the standard algorithm?",
        {**_given(s), "size": size},
        {
            "calls": calls,
            "multiplications": simulate(size, once).multiplications,
        },
        "Divide the size by the shape and round up: a single is a call of size "
        "${}\\times{}\\times{}$. A pair is twice as long on one side. ".format(*tile)
        + f"In all there are ${s.rank} \\cdot {prod(tile)}$ multiplications, just as without the "
        "pairs: the saving comes only further down.",
    )


def three_exponents(rng: Random) -> Problem:
    s = _imagined(rng, PAIRS)
    values = omegas(s)
    equations = "".join(
        f"- $\\omega_{d + 1}$: ${_bill(s, d)} = "
        f"{prod(s.shape) // side} \\cdot {side}^{{\\omega-2}}$\n"
        for d, side in enumerate(s.shape)
    )
    return Problem(
        "Three exponents",
        _suppose(s) + "Compute `omegas`, the list of $\\omega_1$, $\\omega_2$ and $\\omega_3$, to "
        "four decimal places. Which `exponent` does Algorithm 1 have on square matrices, if it "
        "uses this restriction at every level without rotating it?",
        _given(s),
        {"omegas": [round(x, 4) for x in values], "exponent": round(max(values), 4)},
        f"Each side has an equation of its own.\n\n{equations}\nThe cost is a sum of three terms, "
        f"and the largest exponent wins. Symmetrizing would give {omega_sym(s):.4f}.",
        places=4,
    )


def coefficient(rng: Random) -> Problem:
    s = _imagined(rng, rng.sample(PAIRS, 1))
    (n, m, p), r = s.shape, s.rank
    a1, a2, a3 = (round(r * share * rng.uniform(1, 1.3)) for share in (1, 1, 1.6))
    b1, b2, b3 = turned = a2, a3 - r + p * n, a1 + r - n * m
    return Problem(
        "The leading coefficient",
        _suppose(s) + f"Its scheme takes $A_1 = {a1}$ additions on $A$, $A_2 = {a2}$ on $B$ and "
        f"$A_3 = {a3}$ on $C$. Which three counts does it have once it is `rotated` to "
        f"$\\langle {m},{p},{n}\\rangle$? Compute the leading coefficient `L` of the symmetrized "
        "restriction by the paper's equation (1), to two decimal places.",
        {**_given(s), "additions": (a1, a2, a3)},
        {"rotated": turned, "L": round(leading_coefficient(s, (a1, a2, a3)), 2)},
        "A rotation runs two of the three programs backwards, and turns the counts into "
        f"$(A_2,\\ A_3 - R + pn,\\ A_1 + R - nm)$, with $R = {r}$. A second rotation gives "
        f"{b2, b3 - r + n * m, b1 + r - m * p}. The denominator of equation (1) is "
        "${} \\cdot {} \\cdot {} - {}^2$.".format(*s.entries, n * m * p),
        places=2,
    )
