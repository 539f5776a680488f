"""Plain equations, as in a textbook: the products `m1 = (…)*(…)`, then the entries `c12 = …`.

Here, unlike in a term, `c12` is the entry of C itself in row 1 and column 2. Products may have any
names, and so may sums that are used later, even `A1` and `c1`. A Yacas script is such a file, with
lines that check it.
"""

import re
from collections.abc import Iterator

from structmm_core.errors import SchemeError
from structmm_core.exact.sparse import SparseMatrix
from structmm_core.formats import exp, expression, limits, record, single_indices
from structmm_core.formats.draft import Draft
from structmm_core.formats.expression import ENTRY, NAME, Form, Names, Product, key_of
from structmm_core.formats.notation import entry_names, linear_sums
from structmm_core.formats.text import CUT, excerpt, located, numbered_lines
from structmm_core.scheme import Scheme

_CHECK = re.compile(r"(simplify|expand)\s*\([^=]*\)", re.IGNORECASE)
_OPERATORS = ("+", "-", "*", "(", "=", "\\")


def recognize(start: str) -> bool:
    equation = rf"{ENTRY}\s*:?=|{NAME}\s*:?=\s*[^\n]*?(?<![^\W\d]){ENTRY}"
    return bool(re.match(equation, start, re.IGNORECASE))


def read(text: str) -> Draft:
    factors: tuple[list[Form], ...] = ([], [], [])
    lines: list[int] = []
    parser = expression.Parser(names := Names())
    like_c: dict[str, int] = {}  # the names such as c12, and their lines

    def numbered(product: Product) -> Product:
        """A product of two factors becomes the next term, and is known as entry (0, t) of m."""
        if len(product.forms) < 2:
            return product
        if sorted(product.forms) != ["a", "b"]:
            raise SchemeError("a product needs one factor in a and one in b")
        factors[0].append(expression.scaled(product.scalar, product.forms["a"]))
        factors[1].append(product.forms["b"])
        factors[2].append({})
        lines.append(line)
        limits.check_rank(len(lines))
        return Product(1, {"m": {(0, len(lines) - 1): 1}})

    for line, statement in _statements(text):
        if _CHECK.fullmatch(statement):
            continue
        left, equals, right = (x.strip() for x in statement.replace(":=", "=").partition("="))
        with located(line):
            if not equals or not right:
                raise SchemeError(f"{excerpt(statement)} is no equation{CUT}")
            if not re.fullmatch(f"{ENTRY}|{NAME}", left):
                raise SchemeError(f"expected 'm1 = ...' or 'c11 = ...', found {excerpt(statement)}")
            names.define(left, expression.collect(list(map(numbered, parser.parse(right)))))
            if left[0] in "cC" and re.fullmatch(ENTRY, left):
                like_c[left] = line
    entries = set()
    for name in _results(list(like_c), names):
        with located(like_c[name]):
            value, entry = names.values[key_of(name)], expression.indices(name, True)
            if list(value.forms) != ["m"]:
                raise SchemeError(f"{name} must be a sum of products, such as 'm1 + m4'")
            if entry in entries:
                raise SchemeError(f"{excerpt(name)} is defined twice")
        entries.add(entry)
        for (_, t), coefficient in value.forms["m"].items():
            factors[2][t][entry] = coefficient
    if not any(factors[2]):
        raise SchemeError(f"no entry of C is defined, as in 'c11 = m1 + m4'{CUT}")
    draft = exp.from_forms(single_indices.as_pairs(factors, text), lines)
    draft.names_result = True
    return draft


def _results(like_c: list[str], names: Names) -> list[str]:
    """The entries of C: the names that nothing uses, and those that are spelt as they are."""

    def spelling(name: str) -> str:
        is_pair = len(key_of(name)) == 3
        return re.sub("[0-9]+" if is_pair else "[0-9]", "0", name)

    unused = {spelling(name) for name in like_c if key_of(name) not in names.used}
    return [name for name in like_c if spelling(name) in unused]


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each equation and its first line. One goes on if an operator ends a line or starts one."""
    groups: list[tuple[int, list[str]]] = []
    last = ""
    for number, line in numbered_lines(text):
        if not (last.endswith(_OPERATORS) or (last and line.startswith(("+", "-", "*")))):
            groups.append((number, []))
        groups[-1][1].append((last := line).removesuffix("\\"))
    for number, pieces in groups:
        exp.check_length(number, len(joined := " ".join(pieces)))
        yield from ((number, x.strip()) for x in joined.split(";") if x.strip())


def sums(scheme: Scheme) -> list[tuple[SparseMatrix, list[str], list[str]]]:
    """For the left factors, the right ones and C row by row: a matrix, its inputs and outputs."""
    n, _, p = scheme.shape
    u, v, w = scheme.sparse
    a, b, _ = entry_names(scheme.shape)
    c = entry_names(scheme.shape[::-1])[2]
    products = [f"m{t + 1}" for t in range(scheme.rank)]
    return [(u, a, products), (v, b, products), (w.transpose_rows(p, n).T, products, c)]


def write(scheme: Scheme, bare: bool) -> str:
    (u, a, _), (v, b, _), (w, products, c) = sums(scheme)
    terms = zip(products, linear_sums(u, a), linear_sums(v, b), strict=True)
    lines = [f"{name} = ({left}) * ({right})" for name, left, right in terms]
    lines += ["", *map("{} = {}".format, c, linear_sums(w, products))]
    return exp.joined(lines, [] if bare else record.header(scheme))
