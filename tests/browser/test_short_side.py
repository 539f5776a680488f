"""The opening figure of chapter 7, against a recursion on sizes and exponents in closed form."""

from functools import cache
from math import log, prod

import structmm_core as sm

PAIRS = sm.paper.row("234").structure
SINGLES = sm.Structure((2, 3, 4), {(1, 1, 1): 20})


@cache
def count(size, structure, rotating):
    if min(size) <= 100:
        return prod(size)
    tile = [-(-side // cut) for side, cut in zip(size, structure.shape, strict=True)]
    later = structure.rotate() if rotating else structure
    return sum(
        copies * count(tuple(t * b for t, b in zip(tile, block, strict=True)), later, rotating)
        for block, copies in structure.blocks.items()
    )


def check(view, structure, rotating, length, exponents):
    long = 10**30
    sizes = (length, long, long), (long, length, long), (long, long, length), (length,) * 3
    rows = [row.split("\t")[1:] for row in view.locator("tbody tr").all_inner_texts()]
    assert rows == [
        [f"{count(size, structure, rotating) / prod(size):.1%}", f"{exponent:.3f}"]
        for size, exponent in zip(sizes, exponents, strict=True)
    ]


def test_every_control_on_the_site(on_site):
    view = on_site("07", "ShortSide")
    n, m, p = (2 + log(20 * side / 24, side) for side in (2, 3, 4))
    check(view, SINGLES, False, 10**5, [n, m, p, p])
    view.toggle("Group the pairs")
    view.slide("Length of the short side", 5)
    check(view, PAIRS, False, 10**7, [n, m, 2.837, 2.837])
    view.toggle("Let the rotations take turns")
    check(view, PAIRS, True, 10**7, [sm.paper.row("234").omega_sym] * 4)
    view.toggle("Group the pairs")
    check(view, SINGLES, True, 10**7, [log(8000, 24)] * 4)
