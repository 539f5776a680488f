"""The note on the lattice formula: its checker, and each identity in its proof."""

import random
import subprocess
import sys
from functools import cache
from itertools import product

import numpy as np
import pytest

import structmm_core as sm
from book import check_lattice
from book._tools import ROOT
from structmm_core.constructions.atlas import entries
from structmm_core.constructions.lattice import lattice_rank

NOTE = (ROOT / "book/lattice_note.md").read_text(encoding="utf-8")
SHAPES = [(1, 1, 1), (1, 3, 2), (2, 2, 2), (2, 3, 4), (5, 4, 3)]


def run(*sides):
    """The checker as a stranger runs it: without our package, or any other, on the path."""
    command = [sys.executable, "-I", "-S", check_lattice.__file__, *sides]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_checker_prints_what_the_note_shows():
    assert run("7", "7", "7").stdout == "235 products: correct\n"
    assert "check_lattice.py 7 7 7\n235 products: correct\n" in NOTE
    refusal = run("7", "-1", "x")
    assert refusal.returncode == 1 and "three positive sides" in refusal.stderr


@pytest.mark.parametrize("shape", [*SHAPES, (5, 7, 7)])
def test_the_checker_builds_the_packages_scheme(shape):
    matrices = sm.lattice_scheme(shape).matrices()
    expected = [
        tuple({(r + 1, c + 1): v for (r, c), v in np.ndenumerate(x) if v} for x in term)
        for term in zip(*matrices, strict=True)
    ]
    assert check_lattice.scheme(*shape) == expected


def test_the_checker_rejects_damage():
    shape = (2, 3, 4)
    terms = check_lattice.scheme(*shape)
    assert check_lattice.is_correct(terms, *shape)
    for index, (a, b, c) in enumerate(terms):
        others = terms[:index] + terms[index + 1 :]
        negated = {place: -value for place, value in b.items()}
        nudged = {**a, (1, 1): a.get((1, 1), 0) + 2}  # still right mod 2
        moved = {(row % 4 + 1, column): value for (row, column), value in c.items()}
        for instead in ([], [(a, negated, c)], [(nudged, b, c)], [(a, b, moved)]):
            assert not check_lattice.is_correct(others + instead, *shape)


@cache
def u(n, t):
    return np.eye(n + 1, dtype=int)[t % (n + 1), 1:]


@cache
def s(n, t):
    return sum((u(n, r) for r in range(1, t % (n + 1) or n + 1)), 0 * u(n, 0))


def P(n, k, i):
    return u(n, k - 1) - u(n, -i)


def Q(n, k, i):
    return s(n, k - 1) - s(n, -i)


def w(n, i):
    return u(n, -i) - u(n, -i - 1)


def d(n, t):
    return s(n, t + 1) - s(n, t)


def G(n, k, i):
    return np.outer(w(n, i), Q(n, k, i))


def H(n, k, i):
    return np.outer(P(n, k, i + 1), d(n, k - 1))


def Phi(n, k, i):
    if k + i - 1 > n + 1:
        return np.eye(n)
    terms = (np.outer(u(n, t) - u(n, -i - 1), d(n, t)) for t in range(-i, k - 1))
    return sum(terms, np.zeros((n, n)))


def parts(n, m, i, j, k):
    """The factor a, and its parts a₁ and a₂."""
    a = np.outer(P(n, k, i + 1), Q(m, i + 1, j)) - np.outer(P(n, k, i), Q(m, i, j))
    return a, np.outer(w(n, i), Q(m, i, j)), np.outer(P(n, k, i + 1), d(m, i - 1))


def box(n, m, p):
    return [
        (i, j, k)
        for i, j, k in product(range(-3, 7), repeat=3)
        if 0 <= k + i - 1 <= n and 0 <= i + j - 1 <= m and 0 <= j + k - 1 <= p
    ]


@pytest.mark.parametrize("shape", SHAPES)
def test_steps_1_to_4(shape):
    n, m, p = shape
    lines, count = {}, 0
    for i, j, k in box(*shape):
        (a, a1, a2), (b, b1, b2) = parts(n, m, i, j, k), parts(m, p, j, k, i)
        c, c1, c2 = parts(p, n, k, i, j)
        point = np.array([k + i, i + j, j + k]) - 1
        vanishes = (point == 0).any() and (point == shape).any()
        assert vanishes != all(x.any() for x in (a, b, c)) and abs(a).max() <= 1
        count += not vanishes

        def cube(*factors):
            return np.einsum("aB,bC,cA->aAbBcC", *factors)

        rest = {(0, i, j): cube(a1, b2, c), (1, j, k): cube(a, b1, c2), (2, k, i): cube(a2, b, c1)}
        assert (cube(a, b, c) == cube(a1, b1, c1) + cube(a2, b2, c2) + sum(rest.values())).all()
        for line, tensor in rest.items():
            lines[line] = lines.get(line, 0) + tensor
        for F, factors in ((G, (a1, b1, c1)), (H, (a2, b2, c2))):
            paired = np.einsum("aA,bB,cC->aAbBcC", F(n, k, i), F(m, i, j), F(p, j, k))
            assert (cube(*factors) == paired).all()
    assert not any(total.any() for total in lines.values())
    assert count == n * m * p + (n - 1) * (m - 1) * (p - 1) // -2


@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_step_5(n):
    for k, x in product(range(-3, 4), range(-2, n + 4)):
        i, inside = x + 1 - k, 0 <= x <= n
        assert x < n or (Phi(n, k, i) == np.eye(n)).all()
        assert (Phi(n, k, i) - Phi(n, k, i - 1) == inside * G(n, k, i)).all()
        assert (Phi(n, k + 1, i) - Phi(n, k, i) == inside * H(n, k, i)).all()


@pytest.mark.parametrize("shape", SHAPES)
def test_the_lemma_on_random_ramps(shape):
    rng = random.Random(0)

    def slopes(width, height):
        @cache
        def f(k, i):
            return 0 if k + i - 1 <= 0 else height if k + i - 1 >= width else rng.randint(-99, 99)

        return lambda k, i: np.array([f(k, i) - f(k, i - 1), f(k + 1, i) - f(k, i)])

    f, g, h = map(slopes, shape, (3, -5, 7))
    assert sum(f(k, i) * g(i, j) * h(j, k) for i, j, k in box(*shape)).sum() == 3 * -5 * 7
    for i, j, k in box(*shape):
        assert g(i + 1, j)[0] - g(i, j)[0] == g(i, j)[1] - g(i, j - 1)[1]
        assert h(j, k)[1] - h(j, k - 1)[1] == h(j + 1, k)[0] - h(j, k)[0]


@pytest.mark.slow
def test_the_comparison_in_the_note_and_on_the_front_page():
    published = {entry.shape: entry.published.rank for entry in entries()}
    squares = [(n, n, n) for n in range(3, 15)]
    for name, rank in (("Formula", lattice_rank), ("Published", published.get)):
        row = " | ".join(str(rank(shape)) for shape in squares)
        assert f"| {name} | {row} |" in NOTE.replace("**", "")
    prose = " ".join(NOTE.split())
    assert f"has {lattice_rank((5, 7, 7))} against {published[5, 7, 7]}." in prose


def test_waksmans_count():
    for n, m, p in product(range(1, 5), (1, 3, 5), (2, 3)):
        assert 2 * len(check_lattice.scheme(n, m, p)) == (m - 1) * (n * p + n + p - 1) + 2 * n * p
