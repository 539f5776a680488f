"""Entries numbered row by row, `a1` to `a9`, as in the equations of flip-cpd.

Each of A, B and C may be numbered so, or have two indices, and may count from 0 or from 1.
"""

import re

from structmm_core.errors import SchemeError
from structmm_core.formats.draft import shape_from_sizes
from structmm_core.formats.expression import SINGLE, Form, indices
from structmm_core.formats.text import line_at, located


def as_pairs(factors: tuple[list[Form], ...], text: str) -> tuple[list[Form], ...]:
    """The factors with two indices for every entry. Those of C are exchanged, as in a term."""
    entries = [set[tuple[int, int]]().union(*forms) for forms in factors]
    numbers = [_numbers(letter, some, text) for letter, some in zip("abc", entries, strict=True)]
    pairs = [{entry: entry for entry in some} for some in entries]
    if any(numbers) and all(entries):
        sizes = list(map(_size, entries, numbers))
        if not (shape := shape_from_sizes(*sizes)):
            raise SchemeError(
                "A, B and C have {}, {} and {} entries, which fits no product: is an entry "
                "missing, or is it for triangular or symmetric matrices?".format(*sizes)
            )
        for pair, some, width in zip(pairs, numbers, (shape[1], shape[2], shape[2]), strict=True):
            pair |= {entry: (k // width + 1, k % width + 1) for entry, k in some.items()}
    pairs[2] = {entry: (k, i) for entry, (i, k) in pairs[2].items()}
    return tuple(
        [{pair[x]: y for x, y in form.items()} for form in forms] if some or d == 2 else forms
        for d, (forms, pair, some) in enumerate(zip(factors, pairs, numbers, strict=True))
    )


def _size(entries: set[tuple[int, int]], numbers: dict[tuple[int, int], int]) -> int:
    if numbers:
        return max(numbers.values()) + 1
    return len({i for i, _ in entries}) * len({j for _, j in entries})


def _numbers(letter: str, entries: set[tuple[int, int]], text: str) -> dict[tuple[int, int], int]:
    """The place of each entry, from 0, if the matrix is numbered row by row. `a10` is then ten."""
    if not (singles := {j for i, j in entries if i == SINGLE}):
        return {}
    numbers = {(i, j): j if i == SINGLE else 10 * i + j for i, j in entries}
    if max(numbers.values()) > 9 and 9 not in singles:  # a slip among entries with two indices
        name = f"{letter}{min(singles)}"
        found = re.search(rf"{letter}[_[{{( 0]*{min(singles)}(?![0-9_,])", text, re.IGNORECASE)
        with located(line_at(text, found.start()) if found else None):
            indices(name)
    base = min(1, *numbers.values())
    return {entry: k - base for entry, k in numbers.items()}
