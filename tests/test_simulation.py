from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import structmm_core as sm

SIX = sm.paper.row("666").structure
WINOGRAD = sm.Algorithm(sm.winograd(), threshold=34)
SECTION_6 = sm.Algorithm(SIX, additions=(193, 193, 305), threshold=9999, then=WINOGRAD)


@cache
def recurrence(N, M, P, small=False):
    """The paper's section 6, written out."""
    if min(N, M, P) < 35:
        return N * P * (2 * M - 1)
    if small or min(N, M, P) < 10**4:
        n, m, p = (N + 1) // 2, (M + 1) // 2, (P + 1) // 2
        return 7 * recurrence(n, m, p, True) + 4 * n * m + 4 * m * p + 7 * p * n
    n, m, p = (N + 5) // 6, (M + 5) // 6, (P + 5) // 6
    pairs = recurrence(2 * n, m, p) + recurrence(n, 2 * m, p) + recurrence(n, m, 2 * p)
    return 117 * recurrence(n, m, p) + 6 * pairs + 193 * n * m + 193 * m * p + 305 * p * n


@given(st.tuples(*[st.integers(1, 10**8)] * 3))
def test_against_the_recurrence(size):
    assert sm.simulate(size, SECTION_6).total == recurrence(*size)


def test_large_and_numpy_sizes_are_exact():
    assert sm.simulate(np.int64(10**15), SECTION_6).total == recurrence(10**15, 10**15, 10**15)
    assert sm.simulate(129, sm.strassen()).total == 33_830_743


def test_some_sizes_beyond_ten_to_the_ten_still_lose():
    sizes = (round(10 ** (10 + k / 50)) for k in range(50))
    wins = [sm.simulate(N, SECTION_6).total < sm.simulate(N, WINOGRAD).total for N in sizes]
    assert 25 < sum(wins) < 50


def test_the_recursion_ends_where_a_part_would_be_as_large_as_the_whole():
    cube = sm.Algorithm(SIX.symmetrize(), additions=(0, 0, 0))
    assert sm.simulate(2, cube).total == 12
    assert sm.simulate(5, sm.Restriction.trivial((2, 2, 2)), threshold=0).multiplications == 125


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sm.simulate(1e15, WINOGRAD), "whole number N"),
        (lambda: sm.simulate((1, 2), WINOGRAD), "three of them"),
        (lambda: sm.simulate(9, WINOGRAD, threshold=1), "its own threshold"),
        (lambda: sm.simulate(9, sm.strassen(), threshold=-1), "not -1"),
        (lambda: sm.simulate(9, SIX), "no linear maps"),
        (lambda: sm.simulate(9, []), "at least one"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
