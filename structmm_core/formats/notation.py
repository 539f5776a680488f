"""Reading and writing exact numbers, and sums of multiples of names."""

import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

import numpy as np

from structmm_core.errors import SchemeError
from structmm_core.exact.coefficients import Coefficient
from structmm_core.exact.shapes import Shape
from structmm_core.exact.sparse import SparseMatrix
from structmm_core.formats.limits import MAX_DIGITS, TOO_LARGE
from structmm_core.formats.text import CUT, excerpt

DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
COMMUTATIVE = (
    "this is a commutative scheme. It relies on ab = ba, which fails for blocks of matrices, "
    "so it cannot recurse"
)
_MOST_ON_A_LINE = 200_000  # a row of the largest rank, and of sums of its products
_NUMBER = re.compile(rf"([+-]?)\s*({DECIMAL})(?:\s*/\s*({DECIMAL}))?")
ROOT = r"sqrt|cbrt|root|surd|[√∛]|(?:\^|\*\*) *\(? *-?(?:1 */ *[0-9]|0?\.[0-9])"
_IRRATIONAL = "irrational coefficients ({}) are not supported: a scheme is over Z, Q or Z2"
_CAUSES = (
    (
        r"[ij]|im|complex",
        "complex coefficients ({}) are not supported: a scheme is over Z, Q or Z2",
    ),
    (
        r"x|xi|e|eps|epsilon|ε|lambda|λ",
        "the coefficient {} has a parameter: this is an approximate (border rank) scheme, "
        "and only exact ones are supported",
    ),
    (r"pi|π", _IRRATIONAL),
)


def refusal(text: str, expected: str = "a number") -> SchemeError:
    """The error for `text` where a number should stand, naming the kind of scheme it suggests."""
    if re.search(ROOT, text[:200], re.IGNORECASE):
        return SchemeError(_IRRATIONAL.format(excerpt(text)))
    word = re.search(r"[^\W\d_]+", re.sub(DECIMAL, " ", text[:200].lower()))
    for pattern, message in _CAUSES:
        if word and re.fullmatch(pattern, word[0]):
            return SchemeError(message.format(excerpt(text)))
    if text.strip() in ("+", "-"):
        return SchemeError(f"{excerpt(text)} has no number after it{CUT}")
    return SchemeError(f"expected {expected}, found {excerpt(text) if text.strip() else 'nothing'}")


@lru_cache(maxsize=1024)
def parse_number(text: str) -> Coefficient:
    """The exact value of an integer, a fraction or a decimal.

    >>> parse_number("-0.125")
    Fraction(-1, 8)
    """
    if len(text.strip()) > 2 * MAX_DIGITS + 2:
        raise SchemeError(f"{excerpt(text)} is too long: the limit is {MAX_DIGITS} digits")
    match = _NUMBER.fullmatch(text.strip().replace("*^", "e"))  # Mathematica's power of ten
    if not match:
        raise refusal(text)
    sign, decimal, denominator = match.groups("1")
    if any(abs(int(x.lower().partition("e")[2] or 0)) > MAX_DIGITS for x in (decimal, denominator)):
        raise SchemeError(f"{excerpt(text)} is out of range: the limit is {MAX_DIGITS} digits")
    if not Fraction(denominator):
        raise SchemeError(f"division by zero in {excerpt(text)}")
    return bounded(Fraction(sign + decimal) / Fraction(denominator))


def words(line: str, most: int = _MOST_ON_A_LINE) -> list[str]:
    """What stands between spaces, commas or semicolons on a line."""
    found = line.replace(",", " ").replace(";", " ").split(maxsplit=most)
    if len(found) > most:
        raise SchemeError(f"too many numbers on the line: there is room for {most:,}")
    return found


def numbers(line: str, most: int = _MOST_ON_A_LINE) -> list[Coefficient]:
    return list(map(parse_number, words(line, most)))


def bounded(value: Coefficient) -> Coefficient:
    """`value`, as an int if it is whole, provided that it keeps to the limit on digits."""
    if max(abs(value.numerator), value.denominator) >= TOO_LARGE:
        raise SchemeError(f"a coefficient is too long: the limit is {MAX_DIGITS} digits")
    return value.numerator if value.denominator == 1 else value


def linear_sum(
    terms: Iterable[tuple[Coefficient, str]], *, space: str = " ", zero: str = ""
) -> str:
    """A sum of multiples of names. An empty one is "0", or 0 times the name `zero` if given.

    >>> linear_sum([(-1, "x"), (0, "y"), (Fraction(1, 2), "z")])
    '-x + 1/2*z'
    """
    return _total((_multiple(x, space) + name for x, name in terms if x), zero)


def linear_sums(matrix: SparseMatrix, names: list[str], *, space: str = " ") -> Iterator[str]:
    """Each row of a matrix as a sum of multiples of the names of its columns."""
    for columns, multiples in _spelt(matrix, lambda x: _multiple(x, space)):
        yield _total(map(str.__add__, multiples, map(names.__getitem__, columns)), names[0])


def dense_rows(
    matrix: SparseMatrix, spell: Callable[[Coefficient], str] = str
) -> Iterator[list[str]]:
    """Each row of a matrix as the texts of its entries, zeros included."""
    for columns, texts in _spelt(matrix, spell):
        row = ["0"] * matrix.shape[1]
        for column, text in zip(columns, texts, strict=True):
            row[column] = text
        yield row


def distinct_values(matrix: SparseMatrix) -> tuple[np.ndarray, list[Fraction]]:
    """The numerators that occur, in order, and the coefficients that they stand for."""
    numerators = np.unique(matrix.numerators)
    return numerators, [Fraction(x, matrix.denominator) for x in numerators.tolist()]


def _spelt(
    matrix: SparseMatrix, spell: Callable[[Coefficient], str]
) -> Iterator[tuple[list[int], list[str]]]:
    """The columns and the coefficients of each row. Equal coefficients are spelt only once."""
    numerators, values = distinct_values(matrix)
    texts = np.array(list(map(spell, values)), dtype=object)
    texts = texts[np.searchsorted(numerators, matrix.numerators)]
    for start, end in pairwise(matrix.starts.tolist()):
        yield matrix.columns[start:end].tolist(), texts[start:end].tolist()


def _multiple(x: Coefficient, space: str) -> str:
    return f"{space}{'-' if x < 0 else '+'}{space}" + ("" if abs(x) == 1 else f"{abs(x)}*")


def _total(summands: Iterable[str], zero: str) -> str:
    if not (text := "".join(summands).lstrip()):
        return f"0*{zero}" if zero else "0"
    return text[0].strip("+") + text[1:].lstrip()


def entry_names(shape: Shape) -> list[list[str]]:
    """The names of the columns of u, v and w: `a12`, or `a_1_12` once a dimension passes 9."""
    n, m, p = shape
    pattern = "{}{}{}" if max(shape) <= 9 else "{}_{}_{}"
    return [
        [pattern.format(letter, i + 1, j + 1) for i in range(rows) for j in range(columns)]
        for letter, rows, columns in (("a", n, m), ("b", m, p), ("c", p, n))
    ]
