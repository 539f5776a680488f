"""`.exp`: one term a line, such as `(a11+a22)*(b11+b22)*(c11+c22)`."""

import re
from collections.abc import Iterator

from structmm_core.errors import SchemeError
from structmm_core.formats import expression, limits, record
from structmm_core.formats.draft import Draft, sparse_rows
from structmm_core.formats.expression import Form
from structmm_core.formats.notation import ROOT, entry_names, linear_sums
from structmm_core.formats.text import CUT, located, numbered_lines
from structmm_core.scheme import Scheme

_CONTINUED = ("+", "-", "*", "(", "\\")


def read(text: str) -> Draft:
    pieces = list(_statements(text.lower()))
    limits.check_rank(len(pieces))
    lines: list[int] = []
    factors: tuple[list[Form], ...] = ([], [], [])
    parser = expression.Parser()
    for line, statement in pieces:
        with located(line):
            for scalar, forms in parser.parse(statement):
                if missing := [letter for letter in "abc" if letter not in forms]:
                    raise SchemeError(f"the term has no factor in {' or '.join(missing)}{CUT}")
                factors[0].append(forms["a"])
                factors[1].append(forms["b"])
                factors[2].append(expression.scaled(scalar, forms["c"]))
                lines.append(line)
            limits.check_rank(len(lines))
    return from_forms(factors, lines)


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each term's text and first line. A term goes on where a line ends in an operator."""
    pieces: list[str] = []
    for number, line in numbered_lines(text):
        if not pieces:
            first, length, depth = number, 0, 0
        length, depth = length + len(line), depth + line.count("(") - line.count(")")
        check_length(first, length)
        ends_a_term = line.endswith("+") and depth == 0
        pieces.append(line[:-1] if ends_a_term else line.removesuffix("\\"))
        if ends_a_term or not line.endswith(_CONTINUED):
            yield first, "".join(pieces)
            pieces = []
    if pieces:
        yield first, "".join(pieces)


def check_length(line: int, length: int) -> None:
    if length > limits.MAX_TERM_LENGTH:
        raise SchemeError(
            f"line {line}: too long: the limit is {limits.MAX_TERM_LENGTH:,} characters"
        )


def from_forms(factors: tuple[list[Form], ...], lines: list[int]) -> Draft:
    """Find the shape from the indices in use, and lay the forms out as rows."""
    if not lines:
        raise SchemeError("not a scheme: there are no terms")
    entries = [set[tuple[int, int]]().union(*forms) for forms in factors]
    if not all(entries):
        raise SchemeError("not a scheme: the terms leave out all of A, of B or of C")
    used = [[{index[axis] for index in some} for axis in (0, 1)] for some in entries]
    bases = [0 if 0 in rows and 0 in columns else 1 for rows, columns in used]
    n, m, b_rows, p, *c_shape = (max(x) + 1 - bases[d] for d in range(3) for x in used[d])
    c_itself = c_shape == [n, p] and n != p
    m = min(m, b_rows)
    if not c_itself:
        p, n = min(p, c_shape[0]), min(n, c_shape[1])
    sizes = (n, m), (m, p), (n, p) if c_itself else (p, n)
    parts = list(zip("abc", factors, entries, bases, sizes, strict=True))
    for letter, forms, some, base, (height, width) in parts:
        outside = {
            (i, j) for i, j in some if not (0 <= i - base < height and 0 <= j - base < width)
        }
        for line, form in zip(lines, forms, strict=True) if outside else ():
            for i, j in sorted(outside & set(form)):
                raise SchemeError(
                    f"line {line}: mismatched shapes: entry ({i},{j}) of {letter} lies outside "
                    f"the {n}x{m}x{p} product that the other factors give; "
                    "is an index wrong, or is something missing?"
                )
    limits.check_shape((n, m, p))
    u, v, w = (
        sparse_rows(
            forms, height * width, {(i, j): (i - base) * width + j - base for i, j in some}.get
        )
        for _, forms, some, base, (height, width) in parts
    )
    draft = Draft.of((n, m, p), u, v, w, c_itself=c_itself)
    draft.lines, draft.exchanged, draft.open_ended = lines, c_itself, True
    return draft


def recognize(line: str) -> bool:
    """Whether a line reads as a term, or the start of one, and not as a title."""
    has_entry = re.search(expression.ENTRY, line, re.IGNORECASE)
    has_word = re.search(r"[^\W\d_]{3}", re.sub(ROOT, "", line, flags=re.IGNORECASE))
    return line.startswith("((") or bool(has_entry and (line[0] == "(" or not has_word))


def write(scheme: Scheme, bare: bool) -> str:
    pairs = zip(scheme.sparse, entry_names(scheme.shape), strict=True)
    factors = (linear_sums(matrix, names, space="") for matrix, names in pairs)
    return joined(
        list(map("({})*({})*({})".format, *factors)), [] if bare else record.write(scheme)
    )


def joined(lines: list[str], comments: list[str]) -> str:
    """The text of a file, provided that no line is too long to be read again."""
    for number, line in enumerate(lines, 1):
        check_length(number, len(line))
    return "\n".join([*lines, *(f"# {line}" for line in comments), ""])
