"""What a reader found in a file, and the step from there to a verified scheme."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from structmm_core.block import Block
from structmm_core.errors import SchemeError
from structmm_core.exact.coefficients import RINGS, Coefficient
from structmm_core.exact.program import Program
from structmm_core.exact.shapes import Shape
from structmm_core.exact.sparse import SparseMatrix
from structmm_core.formats import diagnosis, limits, listing, rings
from structmm_core.formats.text import CUT, excerpt, located
from structmm_core.scheme import Scheme, with_ring_found

_TRANSPOSED = (
    "the equations compute the transpose of AB: c12 must be the entry in row 1, column 2. "
    "They are read with the indices of c exchanged"
)


@dataclass
class Draft:
    """Unverified coefficients, one row a term. `lines` says where each term began."""

    shape: Shape
    u: SparseMatrix
    v: SparseMatrix
    w: SparseMatrix
    lines: Sequence[int] = ()
    ring: str | None = None
    statements: Sequence[rings.Statement] = ()  #: what the file says of its ring in other words
    origin: dict[str, Any] | None = None
    program: Program | None = None
    program_text: list[tuple[int | str, str]] = field(default_factory=list)  #: each with its place
    blocks: list[tuple[int | str, Block]] = field(default_factory=list)  #: likewise
    names_result: bool = False  #: the file says which entry of C is which, as equations do
    open_ended: bool = False  #: the file has no count of its terms, and no closing bracket
    exchanged: bool = False  #: the indices of c are not read in the order that was tried first

    @classmethod
    def of(cls, shape: Shape, u: Any, v: Any, w: Any, *, c_itself: bool = False) -> "Draft":
        """From dense or sparse matrices. With `c_itself`, w indexes C and not its transpose."""
        u, v, w = map(SparseMatrix.of, (u, v, w))
        return cls(shape, u, v, w.transpose_rows(shape[0], shape[2]) if c_itself else w)

    @classmethod
    def of_program(cls, shape: Shape, program: Program) -> "Draft":
        """The terms that a program computes."""
        limits.check_program(program)
        draft = cls.of(shape, program.a.sparse(), program.b.sparse(), program.c.sparse().T)
        draft.program = program
        return draft

    def place(self, term: int) -> str:
        return f"line {self.lines[term]}" if self.lines else f"term {term + 1}"


Contents = Mapping[str | None, Callable[[], Draft]]  #: by key; the only scheme of a file has None


def shape_from_sizes(nm: int, mp: int, pn: int) -> Shape | None:
    """The only shape whose three matrices have so many entries, if there is one."""
    volume = math.isqrt(max(nm * mp * pn, 0))
    if volume == 0 or volume**2 != nm * mp * pn or any(volume % size for size in (nm, mp, pn)):
        return None
    return volume // mp, volume // pn, volume // nm


def layout(sizes: Sequence[tuple[int, ...]]) -> tuple[Shape, bool]:
    """The shape that matrices u, v and w of these sizes have, and whether a term is a column."""
    for by_columns in (True, False):
        entries, ranks = zip(*(size if by_columns else size[::-1] for size in sizes), strict=True)
        shape = shape_from_sizes(*entries)
        if shape and min(ranks) == max(ranks) >= max(entries):
            limits.check_shape(shape)
            limits.check_rank(ranks[0])
            return shape, by_columns
    found = ", ".join("{}x{}".format(*size) for size in sizes)
    raise SchemeError(f"mismatched shapes: matrices of {found} fit no product")


def factor_names(names: Sequence[str]) -> list[str]:
    """The names u, v and w, or a, b and c, in this order, if all three are among `names`."""
    for letters in ["u", "v", "w"], ["a", "b", "c"]:
        found = sorted((name for name in names if name.lower() in letters), key=str.lower)
        if [name.lower() for name in found] == letters:
            return found
    return []


def sparse_rows(
    rows: Sequence[Mapping[Any, Coefficient]], width: int, column: Any = int
) -> SparseMatrix:
    """The matrix whose rows map keys to coefficients. `column(key)` is the place of a key."""
    return SparseMatrix.from_entries(
        (len(rows), width),
        np.repeat(np.arange(len(rows)), [len(row) for row in rows]),
        np.fromiter(map(column, chain.from_iterable(rows)), np.int64),
        np.fromiter(chain.from_iterable(row.values() for row in rows), object),
    )


def verify(draft: Draft) -> tuple[Scheme, list[str]]:
    """The scheme, over its stated ring or else the first in which it holds, and any doubts."""
    limits.check_shape(draft.shape)
    limits.check_rank(len(draft.u))
    fractions = any(x.denominator > 1 for x in (draft.u, draft.v, draft.w))
    if draft.ring is None:
        draft.ring = rings.stated(draft.statements, fractions=fractions)
    if draft.ring is not None and draft.ring not in RINGS:
        raise SchemeError(f"unknown ring {excerpt(draft.ring)}: expected Z, Q or Z2")
    scheme, doubt = _verify_terms(draft)
    doubts = []
    if doubt:  # it has signs, and yet holds only mod 2
        places = _places(draft, draft.w, mod2=False)
        doubts.append(f"{doubt}; look at {places}" if places else doubt)
    if draft.names_result and draft.exchanged:
        doubts.append(_TRANSPOSED)
    return _with_record(draft, scheme), doubts


def _with_record(draft: Draft, scheme: Scheme) -> Scheme:
    """The scheme with the origin, the blocks and the program of its file."""
    program, groups = draft.program, [block for _, block in draft.blocks]
    if draft.program_text:
        program = listing.read(draft.program_text, draft.shape, len(draft.u))
        limits.check_program(program, (draft.u, draft.v, draft.w))
    if program is None and draft.origin is None and not groups:
        return scheme
    terms = draft.shape, draft.u, draft.v, draft.w
    try:
        return Scheme(*terms, scheme.ring, program=program, origin=draft.origin, groups=groups)
    except SchemeError as error:
        if scheme.rank == len(draft.u):  # else terms vanish mod 2, and the blocks are dropped
            _check_blocks(draft, scheme)
        with located(draft.program_text[0][0] if draft.program_text else None):
            raise SchemeError(
                f"the terms are right, but the stored program does not fit them ({error}); "
                + listing.ADVICE
            ) from None


def _check_blocks(draft: Draft, scheme: Scheme) -> None:
    """Name the first stored block that is wrong."""
    used: set[int] = set()
    for place, block in draft.blocks:
        try:
            for t in block.terms:
                if t in used:
                    raise SchemeError(f"term {t} is used twice")
                used.add(t)
            block.entries(scheme)
        except SchemeError as error:
            cause = re.sub(r"(\((?:\d+, ){8})[\d, ]+", r"\1...", str(error))
            with located(place):
                raise SchemeError(
                    f"the terms are right, but this stored block is not: {cause}; if the terms "
                    "were edited, delete the blocks from the file"
                ) from None


def _verify_terms(draft: Draft) -> tuple[Scheme, str | None]:
    """Some authors index the third factor by C rather than by its transpose.

    Only one of the two readings can hold, so it is safe to try both. The draft keeps the right one.
    """
    n, _, p = draft.shape
    failures = []
    for exchange in (False, True):
        w = draft.w.transpose_rows(n, p) if exchange else draft.w
        try:
            found = _scheme(draft, w)
        except SchemeError as error:
            failures.append((str(error), w))
            if "Brent" not in str(error):
                break
        else:
            draft.w, draft.exchanged = w, draft.exchanged != exchange
            return found
    raise SchemeError(_cause(draft, failures))


def _cause(draft: Draft, failures: list[tuple[str, SparseMatrix]]) -> str:
    """The likeliest reason why no reading holds, given the error and the third factor of each."""
    first, factors = failures[0][0], (draft.u, draft.v, draft.w)
    if rounded := diagnosis.rounded(factors):
        return (
            f"{draft.place(rounded[0])}: approximate coefficients such as {rounded[1]} do not "
            "satisfy Brent's equations exactly: write them as fractions, such as 1/3 (irrational "
            "ones are not supported)"
        )
    if "Brent" not in first:
        return first
    for cause, w in failures:
        places = _places(draft, w, mod2=RINGS["Z2"] in cause)
        if (q := diagnosis.modulus(draft.shape, (draft.u, draft.v, w))) > 1:
            cause += f"; it holds only mod {q}"
            cause += ", which is not the stated ring" if q == 2 else ", which is not supported"
        if places or q > 1:
            return f"{places}: {cause}" if places else cause
    if diagnosis.in_another_basis(draft.shape, factors):
        return (
            "the terms seem to multiply matrices only in an alternative basis: multiply the change "
            "of basis into u, v and w. Or the entries are in another order, or one of them is "
            "mistyped in several terms"
        )
    # So few terms would be about a record: the exponent of 48 terms for 4×4×4 is 2.79.
    few = len(draft.u) < math.prod(draft.shape) ** (2.79 / 3)
    cut = draft.open_ended and (few or len(np.unique(draft.w.columns)) < draft.w.shape[1])
    return f"{first}; several terms are wrong, or some are missing" + CUT * cut


def _places(draft: Draft, w: SparseMatrix, *, mod2: bool) -> str:
    """Where the one wrong term may be, unless there are too many candidates to be of help."""
    terms = diagnosis.suspects(draft.shape, (draft.u, draft.v, w), mod2=mod2)
    return " or ".join(map(draft.place, terms)) if len(terms) <= 3 else ""


def _scheme(draft: Draft, w: SparseMatrix) -> tuple[Scheme, str | None]:
    if draft.ring is None:
        return with_ring_found(draft.shape, draft.u, draft.v, w)
    return Scheme(draft.shape, draft.u, draft.v, w, draft.ring), None
