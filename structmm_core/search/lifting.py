"""Step 4: lift a scheme that holds mod 2 to one over ℤ, or failing that over ℚ."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm

import numpy as np

from ..errors import SchemeError
from ..grouping import find_restriction
from ..scheme import Scheme
from .gf2 import factorise
from .hensel import PRECISION, BrentSystem, brent_system, hensel_steps

MAX_UNKNOWNS = 40_000
"""Larger systems are skipped: the tableau of this many unknowns already takes 200 MB."""


def lift(
    scheme: Scheme,
    *,
    keep_structure: bool = True,
    keep_zeros: bool = True,
    seed: int = 0,
    attempts: int = 4,
) -> Scheme | None:
    """Find a scheme over ℤ or ℚ that reduces mod 2 to the given one, term by term.

    Hensel's steps solve Brent's equations mod 4, 8, 16, …, each by the same linear system mod 2,
    until the coefficients hold as integers or can be recognised as fractions. Integers are
    preferred to fractions, and ±1 to other integers. The result is verified exactly.

    Args:
        scheme: A scheme over Z2.
        keep_structure: Equal factors stay equal up to a scalar. If no such lift is found, only
            those within a block of the best restriction do, so ω_sym is never worse.
        keep_zeros: First look for a lift in which every zero stays zero. This works best on a
            scheme that :func:`sparsify` has made sparse.
        seed: Chooses the free unknowns in the attempts after the first.
        attempts: How many choices of free unknowns to try for each set of constraints.

    Returns:
        The lifted scheme, or None for "no lift found", which does not show that none exists.
    """
    if scheme.ring != "Z2":
        raise SchemeError(
            f"only a scheme over Z2 can be lifted, and this one is over {scheme.ring}: "
            "reduce it with .mod2() first"
        )
    if attempts < 1:
        raise ValueError(f"attempts must be at least 1, not {attempts}")
    rng = np.random.default_rng(seed)
    best = None
    for zeros in (True, False) if keep_zeros else (False,):
        for leaders in _ties(scheme, keep_structure):
            for lifted in _lifts(scheme, leaders, zeros, attempts, rng):
                if best is None or _height(lifted) < _height(best):
                    best = lifted
                if _height(best) == (False, 1) or (best.ring == "Z" and not zeros):
                    return best
            if best is not None and best.ring == "Z":
                return best
    return best


def _ties(scheme: Scheme, keep_structure: bool) -> Iterator[list[np.ndarray]]:
    """For each factor, the term whose unknowns each term uses: first all ties, then fewer."""
    factors = scheme.u, scheme.v, scheme.w
    if not keep_structure:
        yield [np.arange(scheme.rank)] * 3
        return
    all_ties = [_first_equal_row(factor) for factor in factors]
    yield all_ties
    block_of_term = np.empty(scheme.rank, np.int64)
    for number, block in enumerate(find_restriction(scheme).blocks):
        block_of_term[list(block.terms)] = number
    needed = [_first_equal_row(np.column_stack([block_of_term, tie])) for tie in all_ties]
    if not np.array_equal(needed, all_ties):
        yield needed


def _first_equal_row(matrix: np.ndarray) -> np.ndarray:
    first: dict[bytes, int] = {}
    return np.array([first.setdefault(row.tobytes(), t) for t, row in enumerate(matrix)])


def _lifts(
    scheme: Scheme,
    leaders: Sequence[np.ndarray],
    keep_zeros: bool,
    attempts: int,
    rng: np.random.Generator,
) -> Iterator[Scheme]:
    """The lifts found under one set of constraints, at most one for each attempt."""
    factors = scheme.u, scheme.v, scheme.w
    for attempt in range(attempts):
        system = brent_system(scheme.shape, factors, leaders, keep_zeros, rng if attempt else None)
        if system.unknowns > MAX_UNKNOWNS:
            return
        rhs = system.residual(system.start) >> 1 & 1
        jacobian = factorise(*system.jacobian(), system.unknowns, rhs)
        if jacobian is None:
            return  # there is no solution even mod 4, whichever unknowns are free
        solution = hensel_steps(system, jacobian, prefer_signs=keep_zeros)
        if solution is not None and (lifted := _as_scheme(scheme, system, solution)):
            yield lifted


def _as_scheme(original: Scheme, system: BrentSystem, point: np.ndarray) -> Scheme | None:
    """Read a solution mod 2^PRECISION as fractions; None if they are no solution."""
    residues, positions = np.unique(point, return_inverse=True)
    values = [_reconstruct(int(residue), 1 << PRECISION) for residue in residues]
    if None in values:
        return None
    terms = np.array(values, object)[positions][system.slots]
    u, v, w, scalars = np.split(terms, system.bounds[1:], axis=1)
    for factor in (u, v):
        for row, scalar in zip(factor, scalars, strict=True):
            content = Fraction(gcd(*(x.numerator for x in row)), lcm(*(x.denominator for x in row)))
            if content not in (0, 1):
                row /= content
                scalar *= content
    w *= scalars
    ring = "Z" if all(x.denominator == 1 for x in w.flat) else "Q"
    try:
        return Scheme(original.shape, u, v, w, ring)
    except SchemeError:
        return None


def _reconstruct(residue: int, modulus: int) -> Fraction | int | None:
    """The fraction with a small odd denominator that is congruent to ``residue``, if any.

    Numerator and denominator stay well below √modulus, so that few residues pass by chance.
    """
    bound = 1 << (modulus.bit_length() // 2 - 4)
    if abs(residue) < bound:
        return residue
    previous, remainder, previous_cofactor, cofactor = modulus, residue % modulus, 0, 1
    while remainder >= bound:
        quotient = previous // remainder
        previous, remainder = remainder, previous - quotient * remainder
        previous_cofactor, cofactor = cofactor, previous_cofactor - quotient * cofactor
    return Fraction(remainder, cofactor) if abs(cofactor) < bound and cofactor % 2 else None


def _height(scheme: Scheme) -> tuple[bool, int]:
    """How unwieldy the coefficients are: any fractions, then the largest number written."""
    values = {Fraction(x) for f in (scheme.u, scheme.v, scheme.w) for x in set(f.ravel().tolist())}
    return scheme.ring == "Q", max(max(abs(x.numerator), x.denominator) for x in values)
