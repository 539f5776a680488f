"""A matrix multiplication scheme: a shape, a ring and three matrices of coefficients."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import Any, ClassVar

import numpy as np

from .block import Block, check_disjoint
from .errors import SchemeError, SchemeWarning
from .exact import brent
from .exact.coefficients import RINGS, as_array
from .exact.program import LinearProgram, Program
from .exact.shapes import (
    Shape,
    as_shape,
    kron_shape,
    latex_shape,
    matrix_shapes,
    merge_shape,
    rotate_shape,
    show_shape,
)
from .exact.sparse import SparseMatrix, times
from .structure import Structure


def common_ring(x: str, y: str) -> str:
    """The ring over which schemes over `x` and `y` both hold."""
    if {x, y} == {"Q", "Z2"}:
        raise SchemeError("a scheme over ℚ and one that holds only mod 2 have no ring in common")
    return y if x == "Z" else x


def _dense_factor(d: int) -> Any:
    def factor(scheme: Scheme) -> np.ndarray:
        return scheme.sparse[d].read_only(scheme.ring)

    factor.__doc__ = f"The {'abc'[d]} factors, one in each row of a read-only array."
    return cached_property(factor)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Scheme:
    """A verified decomposition ⟨n,m,p⟩ = Σ a_ij ⊗ b_jk ⊗ c_ki = Σ_t u_t ⊗ v_t ⊗ w_t.

    Row t of `u`, `v` and `w` holds the three factors of term t, each a matrix written row by row.
    The third factor indexes Cᵀ: ``w[t, k*n + i]`` says how often product t enters C[i, k].

    `ring` is "Z", "Q" or "Z2". Over ℤ₂, terms that vanish are left out. `program` is a way to
    compute the linear combinations, `origin` says where the scheme comes from, and `groups` are
    blocks that its terms are known to form (see `Restriction.to_scheme`). None of the three takes
    part in equality; `dataclasses.replace` sets them. A matrix may have 2,048 entries, and the rank
    may be 40,000. The arrays `u`, `v` and `w` are only made when they are first used.

    A small scheme is verified exactly. A large one (from about 16×16×16, or sooner if it is dense)
    multiplies random matrices modulo primes instead, and a wrong scheme passes that test with a
    chance below 2^−100. See `verification` and `verify_exactly`.

    >>> Scheme((1, 2, 1), u=[[1, 0], [0, 1]], v=[[1, 0], [0, 1]], w=[[1], [1]])
    <Scheme ⟨1,2,1⟩ of rank 2 over ℤ>
    >>> Scheme((1, 2, 1), u=[[1, 0], [0, 1]], v=[[1, 0], [0, 1]], w=[[1], [-1]])
    Traceback (most recent call last):
    structmm_core.errors.SchemeError: not a scheme for ⟨1,2,1⟩ over ℤ: 1 of 4 Brent equations \
fails; the first is a12*b21*c11, whose coefficient is -1 instead of 1
    """

    shape: Shape
    u: np.ndarray = _dense_factor(0)
    v: np.ndarray = _dense_factor(1)
    w: np.ndarray = _dense_factor(2)
    ring: str = "Z"
    program: Program | None = None
    origin: Mapping[str, Any] | None = None
    groups: tuple[Block, ...] = ()
    sparse: ClassVar[tuple[SparseMatrix, ...]]  # what each scheme stores of u, v and w: no field

    def __init__(
        self,
        shape: Shape,
        u: Any,
        v: Any,
        w: Any,
        ring: str = "Z",
        *,
        program: Program | None = None,
        origin: Mapping[str, Any] | None = None,
        groups: Sequence[Block] = (),
    ) -> None:
        shape = as_shape(shape)
        factors = [x.in_ring(ring) for x in _as_factors(shape, u, v, w)]
        verification = brent.verify(shape, factors, ring)
        if program is not None:
            _check_program("A", program.a, factors[0], ring)
            _check_program("B", program.b, factors[1], ring)
            _check_program("C", program.c, factors[2].T, ring)
        if ring == "Z2" and len(kept := terms_mod2(factors)) < len(factors[0]):
            factors = [x.take(kept) for x in factors]
            program = program and program.select(*[[(1, t) for t in kept]] * 3)
            groups = ()  # they count the terms that are gone
        vars(self).update(shape=shape, ring=ring, program=program, origin=origin)
        vars(self).update(sparse=tuple(factors), _verification=verification, groups=tuple(groups))
        check_disjoint(self.groups)
        for block in self.groups:
            block.entries(self)  # fails unless the terms form this block

    @classmethod
    def from_coefficients(cls, shape: Shape, u: Any, v: Any, w: Any) -> Scheme:
        """Build a scheme and find its ring: ℚ if it has fractions, else ℤ, or failing that ℤ₂.

        A wrong sign turns a scheme over ℤ into one that holds only mod 2. So coefficients other
        than 0 and 1 that hold only mod 2 give a `SchemeWarning`, with the equations that fail.

        >>> Scheme.from_coefficients((1, 1, 1), [[1], [1], [1]], [[1]] * 3, [[1]] * 3).ring
        'Z2'
        """
        scheme, doubt = with_ring_found(shape, u, v, w)
        if doubt:
            warnings.warn(doubt, SchemeWarning, 2)
        return scheme

    @property
    def verification(self) -> str:
        """How the scheme has been verified: "exact", or "random" for random evaluation."""
        return vars(self)["_verification"]

    def verify_exactly(self) -> None:
        """Check every Brent equation, unless that has been done. `verification` is then "exact"."""
        if self.verification != "exact":
            vars(self)["_verification"] = brent.verify(
                self.shape, self.sparse, self.ring, exact=True
            )

    @property
    def rank(self) -> int:
        """The number of terms, which is the number of products."""
        return len(self.sparse[0])

    @property
    def factors(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """(u, v, w)."""
        return self.u, self.v, self.w

    @property
    def structure(self) -> Structure:
        """rank ⊙ ⟨1,1,1⟩: the scheme with no terms grouped. `find_restriction` groups them."""
        return Structure(self.shape, {(1, 1, 1): self.rank})

    def matrices(self) -> tuple[np.ndarray, ...]:
        """The factors as stacks of matrices: rank×n×m, rank×m×p and rank×p×n."""
        sizes = matrix_shapes(self.shape)
        return tuple(x.reshape(-1, *size) for x, size in zip(self.factors, sizes, strict=True))

    def mod2(self) -> Scheme:
        """The scheme over ℤ₂, without its program, and without the terms that vanish there."""
        if self.ring == "Z2":
            return self
        scalars = [Fraction(prod(x)) for x in zip(*(f.scalars for f in self.sparse), strict=True)]
        for t, scalar in enumerate(scalars):
            if scalar.denominator % 2 == 0:
                raise SchemeError(f"term {t + 1} divides by 2, so it has no meaning mod 2")
        u, v, w = (x.primitive() for x in self.sparse)
        return Scheme(self.shape, u.scale_rows([x.numerator % 2 for x in scalars]), v, w, "Z2")

    def rotate(self) -> Scheme:
        """The scheme for ⟨m,p,n⟩ in which u ⊗ v ⊗ w has become v ⊗ w ⊗ u."""
        program = self.program.rotate() if self.program else None
        u, v, w = self.sparse
        return Scheme(rotate_shape(self.shape), v, w, u, self.ring, program=program)

    def transpose(self) -> Scheme:
        """The scheme for ⟨p,m,n⟩ that comes from (AB)ᵀ = BᵀAᵀ."""
        a, b, c = (
            np.arange(rows * columns).reshape(rows, columns).T.ravel().tolist()
            for rows, columns in matrix_shapes(self.shape)
        )
        program = None
        if old := self.program:
            program = Program(
                old.b.reorder(inputs=b), old.a.reorder(inputs=a), old.c.reorder(outputs=c)
            )
        sizes = matrix_shapes(self.shape)
        v, u, w = (x.transpose_rows(*size) for x, size in zip(self.sparse, sizes, strict=True))
        return Scheme(self.shape[::-1], u, v, w, self.ring, program=program)

    def kron(self, other: Scheme) -> Scheme:
        """The Kronecker product: this scheme on blocks, which `other` multiplies.

        Term s·other.rank + t comes from term s of this scheme and term t of the other. Over ℤ₂
        the terms are those of `mod2`.

        >>> from structmm_core import strassen
        >>> strassen().kron(strassen())
        <Scheme ⟨4,4,4⟩ of rank 49 over ℤ>
        """
        ring = common_ring(self.ring, other.ring)
        outer, inner = (x.mod2() if ring == "Z2" else x for x in (self, other))
        shape, rank = kron_shape(self.shape, other.shape), outer.rank * inner.rank
        brent.check_size(shape, rank)
        factors = []
        for d, (rows, columns) in enumerate(matrix_shapes(shape)):
            (x, i, j), (y, i2, j2) = outer._entries(d), inner._entries(d)
            height, width = matrix_shapes(inner.shape)[d]
            terms = np.add.outer(x.rows * inner.rank, y.rows).ravel()
            places = np.add.outer(i * height * columns + j * width, i2 * columns + j2).ravel()
            values = times(x.numerators[:, None], y.numerators)
            size, denominator = (rank, rows * columns), x.denominator * y.denominator
            factors.append(SparseMatrix.from_entries(size, terms, places, values, denominator))
        u, v, w = factors
        return Scheme(shape, u, v, w, ring)

    def merge(self, other: Scheme, *, axis: int) -> Scheme:
        """Cut a product in two along `axis` (0, 1 or 2 for n, m or p), and give each a part.

        >>> from structmm_core import standard, strassen
        >>> strassen().merge(standard(2, 2, 1), axis=2)
        <Scheme ⟨2,2,3⟩ of rank 11 over ℤ>
        """
        shape, rank = merge_shape(self.shape, other.shape, axis), self.rank + other.rank
        ring = common_ring(self.ring, other.ring)
        brent.check_size(shape, rank)
        factors = []
        for d, (rows, columns) in enumerate(matrix_shapes(shape)):
            (x, i, j), (y, i2, j2) = self._entries(d), other._entries(d)
            height, width = matrix_shapes(other.shape)[d]
            corner = (rows - height) * columns + columns - width
            top = x.move((len(x), rows * columns), x.rows, i * columns + j)
            bottom = y.move((len(y), rows * columns), y.rows, corner + i2 * columns + j2)
            factors.append(top.stack(bottom))
        u, v, w = factors
        return Scheme(shape, u, v, w, ring)

    def _entries(self, d: int) -> tuple[SparseMatrix, np.ndarray, np.ndarray]:
        """Factor d, and the row and column of A, B or Cᵀ that each of its entries belongs to."""
        i, j = np.divmod(self.sparse[d].columns, matrix_shapes(self.shape)[d][1])
        return self.sparse[d], i, j

    def _key(self) -> tuple[Any, ...]:
        return self.shape, self.ring, self.sparse

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Scheme) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("u", "v", "w")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "sparse" in state:
            vars(self).update(state)
        else:  # version 0.1.0 pickled the arrays
            Scheme.__init__(self, **state)

    def __repr__(self) -> str:
        return f"<Scheme {show_shape(self.shape)} of rank {self.rank} over {RINGS[self.ring]}>"

    def _repr_latex_(self) -> str:
        ring = {"Z": r"\mathbb{Z}", "Q": r"\mathbb{Q}", "Z2": r"\mathbb{Z}_2"}[self.ring]
        return (
            rf"${latex_shape(self.shape)} \le \langle {self.rank} \rangle \text{{ over }} {ring}$"
        )


def with_ring_found(shape: Shape, u: Any, v: Any, w: Any) -> tuple[Scheme, str | None]:
    """What `Scheme.from_coefficients` returns, and the text of its warning if there is one."""
    u, v, w = factors = _as_factors(as_shape(shape), u, v, w)
    if any(x.denominator > 1 for x in factors):
        return Scheme(shape, u, v, w, "Q"), None
    try:
        return Scheme(shape, u, v, w, "Z"), None
    except SchemeError as error:
        over_z = error
    if all((x.numerators == 1).all() for x in factors):
        return Scheme(shape, u, v, w, "Z2"), None
    try:
        return Scheme(shape, u, v, w, "Z2"), f"holds only mod 2; is a sign wrong? It is {over_z}"
    except SchemeError:
        raise over_z from None


def terms_mod2(factors: Sequence[SparseMatrix]) -> list[int]:
    """The terms with whole coefficients that do not vanish mod 2."""
    return np.flatnonzero(np.all([x.modulo(2).lengths for x in factors], axis=0)).tolist()


def _as_factors(shape: Shape, *given: Any) -> list[SparseMatrix]:
    rank, factors = len(given[0]), []
    brent.check_size(shape, rank)
    for name, x, size in zip("uvw", given, map(prod, matrix_shapes(shape)), strict=True):
        x = x if isinstance(x, SparseMatrix) else as_array(x)
        if x.shape != (rank, size):
            raise SchemeError(
                f"{name} must have the shape {(rank, size)} in a scheme for "
                f"{show_shape(shape)} of rank {rank}, not {x.shape}"
            )
        factors.append(SparseMatrix.of(x))
    return factors


def _check_program(name: str, program: LinearProgram, matrix: SparseMatrix, ring: str) -> None:
    fits = (len(program.outputs), program.inputs) == matrix.shape
    if not fits or program.sparse().in_ring(ring) != matrix:
        raise SchemeError(f"the program for {name} does not compute the scheme's combinations")
    forms = program.steps + program.outputs
    if ring != "Q" and any(c.denominator != 1 for form in forms for c, _ in form):
        raise SchemeError(f"the program for {name} divides, which {RINGS[ring]} cannot")
