"""Restrictions ⟨n,m,p⟩ ≤ ⊕ s_i ⊙ ⟨n_i,m_i,p_i⟩, with their linear maps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from .block import Block, Entries, check_disjoint
from .classics import standard
from .elimination import eliminate, program_of
from .errors import SchemeError
from .exact import brent
from .exact.program import Program
from .exact.shapes import Shape, matrix_shapes
from .exact.sparse import SparseMatrix
from .scheme import Scheme, common_ring, terms_mod2
from .structure import Structure

Counts = tuple[int, int, int]  #: operations on blocks of A, of B and of C


class AnyRestriction:
    """What a `Restriction` and a `ProductRestriction` have in common."""

    stages: tuple[Restriction, ...]  #: its Kronecker factors, the outermost first

    @property
    def shape(self) -> Shape:
        """(n, m, p)."""
        return self.structure.shape

    @property
    def ring(self) -> str:
        """The ring over which the restriction holds: "Z", "Q" or "Z2"."""
        return reduce(common_ring, (stage.scheme.ring for stage in self.stages))

    @cached_property
    def structure(self) -> Structure:
        """The blocks' shapes and counts."""
        parts = (
            Structure(stage.scheme.shape, Counter(block.shape for block in stage.blocks))
            for stage in self.stages
        )
        return reduce(Structure.kron, parts)

    @property
    def additions(self) -> Counts:
        """The additions of blocks of A, B and C that one step of Algorithm 1 performs.

        A shared input is formed once, and a sum inside a block, as in ⟨1,k,1⟩, is left to the
        recursive call. The paper counts those of the whole scheme: see `structmm_core.additions`.
        """
        return self._total([stage.program.additions for stage in self.stages])

    @property
    def scalings(self) -> Counts:
        """Likewise, the multiplications of a block by a coefficient other than ±1."""
        return self._total([stage.program.scalings for stage in self.stages])

    def _total(self, counts: list[Counts]) -> Counts:
        """A stage works on blocks that the next cuts up, for every entry that it is handed."""
        total, handed = np.zeros(3, dtype=object), np.ones(3, dtype=object)
        for stage, count in zip(self.stages, counts, strict=True):
            total = total * [x * y for x, y in matrix_shapes(stage.shape)] + handed * count
            handed = handed * stage.structure.entries
        return total[0], total[1], total[2]

    def rotate(self) -> AnyRestriction:
        """The restriction of ⟨m,p,n⟩."""
        return ProductRestriction(tuple(stage.rotate() for stage in self.stages))

    def transpose(self) -> AnyRestriction:
        """The restriction of ⟨p,m,n⟩."""
        return ProductRestriction(tuple(stage.transpose() for stage in self.stages))

    def rotations(self) -> tuple[AnyRestriction, ...]:
        """This restriction and its two rotations: a cycle that `multiply` can take in turn."""
        second = self.rotate()
        return self, second, second.rotate()

    def kron(self, other: AnyRestriction) -> ProductRestriction:
        """The Kronecker product, kept as its factors."""
        return ProductRestriction(self.stages + other.stages)

    def symmetrize(self) -> ProductRestriction:
        """The product of the three rotations: a cyclically invariant one of ⟨nmp,nmp,nmp⟩."""
        first, second, third = self.rotations()
        return first.kron(second).kron(third)

    def __repr__(self) -> str:
        return str(self.structure)

    def _repr_latex_(self) -> str:
        return f"${self.structure.latex()}$"


@dataclass(frozen=True, init=False, repr=False)
class Restriction(AnyRestriction):
    """A scheme whose terms are grouped into blocks, each of which is one recursive call.

    `find_restriction` chooses the best groups. To choose them yourself, give each as the indices
    of its terms, or as a `Block`. Every other term becomes a block ⟨1,1,1⟩.

    >>> from structmm_core import standard
    >>> r = Restriction(standard(2, 2, 2), [(0, 1), (2, 6)])
    >>> r
    4⊙⟨1,1,1⟩ ⊕ ⟨1,1,2⟩ ⊕ ⟨2,1,1⟩
    >>> r.groups
    (Block((1, 1, 2), (0, 1)), Block((2, 1, 1), (2, 6)))
    >>> [phi.shape for phi in r.maps]
    [(7, 4), (7, 4), (4, 8)]
    """

    scheme: Scheme
    blocks: tuple[Block, ...]  #: all of them, in the order of their first terms

    def __init__(self, scheme: Scheme, groups: Iterable[Block | Iterable[int]] = ()) -> None:
        if not isinstance(scheme, Scheme):
            raise TypeError(f"expected a Scheme, not {type(scheme).__name__}")
        blocks = [g if isinstance(g, Block) else Block.of(scheme, g) for g in groups]
        check_disjoint(blocks)
        used = {t for block in blocks for t in block.terms}
        blocks += [Block((1, 1, 1), (t,)) for t in range(scheme.rank) if t not in used]
        object.__setattr__(self, "scheme", scheme)
        object.__setattr__(self, "blocks", tuple(sorted(blocks, key=lambda b: min(b.terms))))
        object.__setattr__(self, "stages", (self,))
        _ = self.entries  # fails unless every block is what it claims to be

    @classmethod
    def trivial(cls, shape: Shape) -> Restriction:
        """⟨n,m,p⟩ ≤ ⟨n,m,p⟩: a single block, and three identity maps."""
        scheme = standard(*shape)
        return cls(scheme, [Block(shape, tuple(range(scheme.rank)))])

    @property
    def groups(self) -> tuple[Block, ...]:
        """The blocks of more than one term."""
        return tuple(block for block in self.blocks if len(block.terms) > 1)

    def to_scheme(self) -> Scheme:
        """The scheme with these blocks as its `groups`, which `save` keeps in the file.

        `find_restriction` never returns worse blocks than a scheme's `groups`. That matters for a
        large product, whose blocks are known from its factors and are hard to find again.
        """
        old = self.scheme
        u, v, w = old.sparse
        return Scheme(
            old.shape, u, v, w, old.ring, program=old.program, origin=old.origin, groups=self.groups
        )

    @cached_property
    def entries(self) -> tuple[Entries, ...]:
        """For A, B and Cᵀ: each block's entries in turn, as (multiple, term) of the scheme."""
        parts = [block.entries(self.scheme) for block in self.blocks]
        return tuple([entry for part in parts for entry in part[d]] for d in range(3))

    @cached_property
    def maps(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The matrices of φ_A, φ_B and φ_C, verified against Brent's equations.

        φ_A takes the entries of A to those of every block's left operand, row by row and block
        after block, and φ_B does the same for B. φ_C takes the entries of the blocks' transposed
        products to those of Cᵀ.
        """
        a, b, c = (phi.read_only(self.ring) for phi in self._sparse_maps())
        return a, b, c.T

    def _sparse_maps(self) -> list[SparseMatrix]:
        """φ_A, φ_B and the transpose of φ_C."""
        maps = [
            x.take([t for _, t in entries]).scale_rows([k for k, _ in entries]).in_ring(self.ring)
            for x, entries in zip(self.scheme.sparse, self.entries, strict=True)
        ]
        brent.verify(self.shape, [phi.take(self._rows(d)) for d, phi in enumerate(maps)], self.ring)
        return maps

    def _rows(self, d: int) -> list[int]:
        """For each product x_ij·y_jk of each block, the row of map d that it uses."""
        rows, start = [], 0
        for block in self.blocks:
            index, (height, width) = np.indices(block.shape), matrix_shapes(block.shape)[d]
            rows += (start + index[d] * width + index[(d + 1) % 3]).ravel().tolist()
            start += height * width
        return rows

    @cached_property
    def program(self) -> Program:
        """A program for the three `maps`: the part of the scheme's program that they need."""
        a, b, c = self.entries
        if self.ring == "Z" and any(k.denominator != 1 for k, _ in a + b + c):
            u, v, w = self._sparse_maps()  # the scheme's own program would have to divide
            return Program(*map(eliminate, (u, v, w.T)))
        whole = program_of(self.scheme)
        if not self.groups:
            return Program(whole.a.select(a), whole.b.select(b), whole.c)
        return whole.select(a, b, c)

    def rotate(self) -> Restriction:
        """The restriction of ⟨m,p,n⟩."""
        return Restriction(self.scheme.rotate(), [block.rotate() for block in self.groups])

    def transpose(self) -> Restriction:
        """The restriction of ⟨p,m,n⟩."""
        return Restriction(self.scheme.transpose(), [block.transpose() for block in self.groups])

    def merge(self, other: Restriction, *, axis: int) -> Restriction:
        """The direct sum of the blocks: one product cut in two along `axis` (0, 1 or 2)."""
        x, y = (r._over(common_ring(self.ring, other.ring)) for r in (self, other))
        moved = (Block(b.shape, tuple(t + x.scheme.rank for t in b.terms)) for b in y.groups)
        return Restriction(x.scheme.merge(y.scheme, axis=axis), [*x.groups, *moved])

    def _over(self, ring: str) -> Restriction:
        """Without the terms that vanish in a ring. What is left of a block stays one if it can."""
        old = self.scheme
        if ring != "Z2" or len(kept := terms_mod2(old.sparse)) == old.rank:
            return self
        u, v, w = old.sparse
        scheme = Scheme(old.shape, u, v, w, "Z2", program=old.program)
        place, blocks = {t: new for new, t in enumerate(kept)}, []
        for block in self.groups:
            terms = tuple(place[t] for t in block.terms if t in place)
            with suppress(SchemeError):
                whole = len(terms) == len(block.terms)
                blocks.append(Block(block.shape, terms) if whole else Block.of(scheme, terms))
        return Restriction(scheme, blocks)


@dataclass(frozen=True, repr=False)
class ProductRestriction(AnyRestriction):
    """A Kronecker product of restrictions, whose maps are applied one stage after another.

    >>> from structmm_core import standard
    >>> cube = Restriction(standard(1, 2, 3), [(0, 1)]).symmetrize()
    >>> cube.shape, cube.structure.blocks[2, 2, 2], len(cube.stages)
    ((6, 6, 6), 1, 3)
    """

    stages: tuple[Restriction, ...]

    def __post_init__(self) -> None:
        ring = self.ring  # fails unless the stages have a ring in common
        object.__setattr__(self, "stages", tuple(stage._over(ring) for stage in self.stages))

    def expand(self) -> Restriction:
        """The product as one scheme with dense maps, if it is within a scheme's limits."""
        brent.check_size(self.shape, self.structure.rank)
        scheme, blocks = self.stages[0].scheme, list(self.stages[0].blocks)
        for stage in self.stages[1:]:
            scheme = scheme.kron(stage.scheme)
            blocks = [x.kron(y, stage.scheme.rank) for x in blocks for y in stage.blocks]
        return Restriction(scheme, blocks)


def structure_of(x: Structure | Scheme | AnyRestriction) -> Structure:
    """The structure of a restriction, or of a scheme with no terms grouped, or `x` itself."""
    if isinstance(x, Scheme | AnyRestriction):
        return x.structure
    if not isinstance(x, Structure):
        raise TypeError(f"expected a Structure, Restriction or Scheme, not {type(x).__name__}")
    return x
