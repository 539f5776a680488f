"""Benson and Ballard's "eliminated" files: U, V and W over sums that are formed once.

After the line `# Substitution information` come three more blocks, with a row for each such sum.
A sum of entries adds a row to U or V, and a sum of products adds a column to W.
"""

import re

from structmm_core.errors import SchemeError
from structmm_core.exact.coefficients import Coefficient
from structmm_core.exact.program import LinearProgram, Program
from structmm_core.formats import limits
from structmm_core.formats.draft import Draft, shape_from_sizes
from structmm_core.formats.notation import numbers
from structmm_core.formats.text import located

Block = list[list[Coefficient]]

_DIVIDER = re.compile(r"#[ \t]*substitution information", re.IGNORECASE)


def recognize(original: str) -> bool:
    return bool(_DIVIDER.search(original))


def read(text: str, original: str) -> Draft:
    """`original` is the text with its comments, since they divide the blocks."""
    tables: list[Block] = [[]]
    sums: list[Block] = []
    lines = zip(text.split("\n"), original.split("\n"), strict=True)
    for number, (line, source) in enumerate(lines, 1):
        with located(number):
            if row := numbers(line):
                (sums or tables)[-1].append(row)
            elif source.strip():
                (sums if sums or _DIVIDER.search(source) else tables).append([])
    tables, sums = [block for block in tables if block], [*sums, [], []]
    if len(tables) != 3 or any(sums[3:]):
        raise SchemeError("expected three blocks of numbers, and then up to three of substitutions")
    (u, v, w), rank = tables, len(tables[0][0])
    shape = shape_from_sizes(len(u) - len(sums[0]), len(v) - len(sums[1]), len(w))
    widths = {len(row) for row in u + v} | {len(row) - len(sums[2]) for row in w}
    if shape is None or widths != {rank}:
        raise SchemeError("the blocks and the substitutions fit no product: is a row missing?")
    n, m, p = shape
    limits.check_shape(shape)
    limits.check_rank(rank)
    a = _program(n * m, sums[0], [list(column) for column in zip(*u, strict=True)])
    b = _program(m * p, sums[1], [list(column) for column in zip(*v, strict=True)])
    c = _program(rank, sums[2], [w[i * p + k] for k in range(p) for i in range(n)])
    return Draft.of_program(shape, Program(a, b, c))


def _program(inputs: int, steps: Block, outputs: Block) -> LinearProgram:
    if any(len(row) < inputs for row in steps):
        raise SchemeError(f"a substitution has fewer than {inputs} numbers")
    forms = tuple(tuple((x, j) for j, x in enumerate(row) if x) for row in steps + outputs)
    return LinearProgram(inputs, forms[: len(steps)], forms[len(steps) :])
