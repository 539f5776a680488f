"""Products that keep the blocks of the outer scheme, and the groupings that they choose from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import permutations
from typing import NamedTuple

from ..block import Block
from ..exact.boxes import line
from ..exact.shapes import Shape, in_order, kron_shape
from ..grouping import best_restriction
from ..restriction import Restriction
from ..scheme import Scheme, common_ring
from .recipes import Recipe, operand, regrouped, turn
from .resizing import block_product

_PROOF_SECONDS = 10.0  #: `find_restriction`'s own limit; a good small scheme takes milliseconds

Counts = tuple[tuple[Shape, int], ...]  #: each shape of block, and how many there are


class Grouping(NamedTuple):
    """An ingredient with its terms in groups, and with its sides in some order."""

    recipe: Recipe
    scheme: Scheme
    groups: list[Block]
    axes: tuple[int, ...]  #: side d of `shape` and of `blocks` is side axes[d] of the scheme
    shape: Shape
    blocks: Counts


def _reordered(shape: Shape, axes: Sequence[int]) -> Shape:
    return shape[axes[0]], shape[axes[1]], shape[axes[2]]


def _choices(scheme: Scheme) -> Iterator[list[Block]]:
    """The groups with the lowest ω_sym, and for each order of the factors the greedy groups.

    A pair gains more along one side of a tile than along another, so no one choice suits all.
    """
    yield list(best_restriction(scheme, _PROOF_SECONDS)[0].groups)
    classes = [factor.classes() for factor in scheme.sparse]
    for order in permutations(range(3)):
        groups, used = [], set[int]()
        for factor in order:
            for terms in classes[factor]:
                if len(free := tuple(t for t in terms if t not in used)) > 1:
                    groups.append(Block(line(factor, len(free)), free))
                    used.update(free)
        yield groups


_known: dict[str, list[Grouping]] = {}


def groupings(recipe: Recipe) -> list[Grouping]:
    """An ingredient's groupings that differ in their blocks, for every order of its sides."""
    if recipe.text not in _known:
        scheme, found = recipe.scheme(), {}
        for groups in filter(None, _choices(scheme)):
            counts = Counter(group.shape for group in groups)
            counts[1, 1, 1] = scheme.rank - sum(len(group.terms) for group in groups)
            for axes in permutations(range(3)):
                shape = _reordered(scheme.shape, axes)
                blocks = tuple(sorted((_reordered(x, axes), k) for x, k in counts.items() if k))
                found[shape, blocks] = Grouping(recipe, scheme, groups, axes, shape, blocks)
        _known[recipe.text] = list(found.values())
    return _known[recipe.text]


def kron_by_blocks(outer: Grouping, tile: Shape, inner: Sequence[Recipe]) -> Recipe:
    """The outer scheme on tiles of this shape, with a recipe for each of its shapes of block."""
    calls = [(block, count, x) for (block, count), x in zip(outer.blocks, inner, strict=True)]
    back = [outer.axes.index(d) for d in range(3)]

    def build() -> Scheme:
        schemes = {
            _reordered(block, back): turn(x.scheme(), _reordered(kron_shape(block, tile), back))
            for block, _, x in calls
        }
        restriction = Restriction(outer.scheme, outer.groups)
        return block_product(restriction, _reordered(tile, back), schemes)

    uses = Counter(operand(x) for _, count, x in calls for _ in range(count))
    text = " + ".join(f"{count} × {name}" for name, count in uses.items())
    return Recipe(
        in_order(kron_shape(outer.shape, tile)),
        sum(count * x.rank for _, count, x in calls),
        reduce(common_ring, (x.ring for x in inner), outer.recipe.ring),
        f"{outer.recipe.text} with blocks ({text})",
        build,
        regrouped(build),
        sum((x.ingredients for x in inner), outer.recipe.ingredients),
        "product with blocks",
    )
