"""Small groups, and random ways for them to act on the sides of a matrix product."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import permutations, product

import numpy as np
from scipy.linalg import block_diag

#: Each group by two permutations that generate it.
GROUPS = {
    "C2": ((1, 0), (0, 1)),
    "C3": ((1, 2, 0), (0, 1, 2)),
    "C4": ((1, 2, 3, 0), (0, 1, 2, 3)),
    "C2×C2": ((1, 0, 2, 3), (0, 1, 3, 2)),
    "C6": ((1, 2, 0, 3, 4), (0, 1, 2, 4, 3)),
    "S3": ((1, 2, 0), (1, 0, 2)),
    "D4": ((1, 2, 3, 0), (3, 2, 1, 0)),
    "C3×C3": ((1, 2, 0, 3, 4, 5), (0, 1, 2, 4, 5, 3)),
    "A4": ((1, 2, 0, 3), (1, 0, 3, 2)),
    "D6": ((1, 2, 3, 4, 5, 0), (5, 4, 3, 2, 1, 0)),
    "S4": ((1, 2, 3, 0), (1, 0, 2, 3)),
}

Pair = tuple[np.ndarray, np.ndarray]  #: the matrices by which the two generators act

_DRAWS = 3  #: of so many actions on a side, the one nearest to the regular representation is taken


def _matrices(size: int) -> list[np.ndarray]:
    """The signed permutation matrices, and for size 2 the symmetries of the hexagon as well."""
    orders, signs = permutations(range(size)), list(product((1, -1), repeat=size))
    found = [np.diag(sign)[list(order)] for order in orders for sign in signs]
    if size == 2:
        turns = [np.linalg.matrix_power(np.array([[1, -1], [1, 0]]), k) for k in range(6)]
        found += turns + [turn[::-1] for turn in turns]
    return found


def _character(group: str, pair: Pair) -> tuple[int, ...] | None:
    """The trace of each element, or None if the pair does not obey the group's relations."""
    elements = [tuple(range(len(GROUPS[group][0])))]
    images = {elements[0]: np.eye(len(pair[0]), dtype=int)}
    for element in elements:
        for generator, matrix in zip(GROUPS[group], pair, strict=True):
            times, image = tuple(generator[i] for i in element), matrix @ images[element]
            if times not in images:
                elements.append(times)
            if (images.setdefault(times, image) != image).any():
                return None
    return tuple(int(images[element].trace()) for element in elements)


@cache
def irreducibles(group: str) -> dict[tuple[int, ...], Pair]:
    """The irreducible representations over ℚ of dimension up to 3, under their characters.

    Characters of different ones are orthogonal, and any other contains one of lower dimension.
    """
    found: dict[tuple[int, ...], Pair] = {}
    for size in 1, 2, 3:
        matrices = _matrices(size)
        for pair in product(matrices, matrices):
            character = _character(group, pair)
            if character and not any(np.dot(character, other) for other in found):
                found[character] = pair
    return found


def _side(group: str, size: int, rng: np.random.Generator) -> list[tuple[int, ...]]:
    """The characters of a random sum of irreducible representations, of this dimension in all."""
    parts: list[tuple[int, ...]] = []
    while left := size - sum(character[0] for character in parts):
        fitting = [character for character in irreducibles(group) if character[0] <= left]
        chances = np.array([character[0] ** 2 for character in fitting])
        parts.append(fitting[rng.choice(len(fitting), p=chances / chances.sum())])
    return parts


def direct_sums(*sides: Sequence[Sequence[np.ndarray]]) -> list[list[np.ndarray]]:
    """For each of two generators, its matrix on each side. A side is given as a sum of pairs."""
    return [[block_diag(*(pair[t] for pair in side)) for side in sides] for t in range(2)]


def draw_action(
    group: str, sides: Sequence[int], rng: np.random.Generator
) -> list[list[np.ndarray]]:
    """For each of the group's two generators, its matrix on each side.

    Where an element has a large trace it moves little, and so cannot permute the terms freely.
    """
    actions = []
    for size in sides:
        draws = [_side(group, size, rng) for _ in range(_DRAWS)]
        parts = min(draws, key=lambda parts: np.square(np.sum(parts, axis=0)).sum())
        actions.append([irreducibles(group)[character] for character in parts])
    return direct_sums(*actions)
