"""Three blocks of numbers U, V and W, one column a product, as in Benson and Ballard's files.

Lines with `#` divide the blocks. The rows of W follow C, not its transpose.
"""

import re
from itertools import combinations

from structmm_core.errors import SchemeError
from structmm_core.exact.coefficients import Coefficient
from structmm_core.formats import limits
from structmm_core.formats.draft import Draft, shape_from_sizes
from structmm_core.formats.notation import ROOT, numbers
from structmm_core.formats.text import CUT, located

_MOST_DIVIDERS = 200


def recognize(line: str) -> bool:
    line = re.sub(ROOT, "", line, flags=re.IGNORECASE)
    return bool(
        re.fullmatch(r"[-+0-9./,;\seExij()\[\]*^]+", line) and re.search(r"(?<![\w.])[0-9]", line)
    )


def read(text: str, original: str) -> Draft:
    """`original` is the text with its comments, since they divide the blocks."""
    rows: list[list[Coefficient]] = []
    comments: set[int] = set()
    blanks: set[int] = set()
    for number, (line, source) in enumerate(
        zip(text.split("\n"), original.split("\n"), strict=True), 1
    ):
        with located(number):
            entries = numbers(line)
            if not entries:
                (comments if source.strip(",; \t") else blanks).add(len(rows))
                continue
            limits.check_rank(len(entries))
            rows.append(entries)
            if len(entries) != len(rows[0]):
                raise SchemeError(
                    f"this row has {len(entries)} numbers and the first has {len(rows[0])}"
                    + CUT * (len(entries) < len(rows[0]))
                )
            limits.check_entries(len(rows) // 3)
    for dividers in (comments, comments | blanks):
        for i, j in combinations(sorted(dividers)[:_MOST_DIVIDERS], 2):
            if shape := shape_from_sizes(i, j - i, len(rows) - j):
                u, v, w = (list(zip(*b, strict=True)) for b in (rows[:i], rows[i:j], rows[j:]))
                return Draft.of(shape, u, v, w, c_itself=True)
    raise SchemeError(
        f"not a scheme: the {len(rows)} rows of numbers do not fall into blocks of n*m, m*p and "
        "n*p rows with '#' lines between them: is a row or a '#' missing?"
    )
