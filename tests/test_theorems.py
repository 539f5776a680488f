import numpy as np
import pytest

import structmm_core as sm
from structmm_core.theorems import corollary, rank_with_strassen

EXAMPLE = sm.Structure((6, 6, 6), {(1, 1, 1): 137, (1, 1, 2): 8})


def test_strassen_on_the_blocks_of_tensor_powers():
    def exponent(s):
        return sm.omega_rank(sm.Structure(s.shape, {(1, 1, 1): rank_with_strassen(s)}))

    cube = EXAMPLE.symmetrize()
    assert rank_with_strassen(cube) == 3_581_065
    assert round(exponent(cube), 5) == 2.80751
    assert sm.omega_sym(EXAMPLE) < exponent(cube.power(4)) < exponent(cube.power(2)) < 2.80751


@pytest.mark.parametrize(("block", "rank"), [((2, 2, 3), 11), ((4, 4, 4), 49), ((4, 2, 8), 56)])
def test_strassen_on_one_block(block, rank):
    assert rank_with_strassen(sm.Structure(block, {block: 1})) == rank


def test_the_least_threshold_is_the_least():
    report = sm.hypotheses(EXAMPLE)
    assert report.rho == pytest.approx(145 / 36)
    assert report.theorem_applies and not report.proposition_applies
    bound = ((145 / 36 - 1) / (42 * 6)) ** (1 / (sm.omega_max(EXAMPLE) - 3))
    assert report.least_threshold - 1 < bound <= report.least_threshold


@pytest.mark.parametrize(
    ("shape", "blocks", "failing"),
    [
        ((2, 2, 2), {(1, 1, 1): 8}, ["Σ s_i n_i m_i p_i < nmp"]),
        ((2, 2, 2), {(1, 1, 1): 5, (1, 1, 2): 1}, ["n_i < n, m_i < m and p_i < p"]),
        ((2, 2, 2), {(1, 1, 1): 4}, ["ρ > 1"]),
    ],
)
def test_failing_hypotheses_are_named(shape, blocks, failing):
    report = sm.hypotheses(sm.Structure(shape, blocks))
    assert [name for name, holds in report.theorem.items() if not holds] == failing
    assert report.least_threshold is None
    assert f"✗ {failing[0]}" in repr(report)


def test_the_proposition_covers_every_symmetrized_row():
    for row in sm.paper.rows():
        report = sm.hypotheses(row.structure.symmetrize())
        assert report.proposition_applies and report.rho > 1, row.name


def test_the_corollary():
    x, y = sm.paper.row("234").structure, sm.paper.row("666").structure
    assert corollary(x, y).shape == (12, 18, 24)
    assert sm.omega_sym(corollary(x, y)) == pytest.approx(sm.omega_sym(y))
    r = corollary(sm.standard(1, 2, 3), sm.strassen())
    assert r.expand().structure == sm.Structure((2, 4, 6), {(1, 2, 3): 7})
    a = np.arange(49).reshape(7, 7)
    product, tree = sm.trace(a, a, r, threshold=4)
    assert (product == a @ a).all() and len(tree.children) == 7
