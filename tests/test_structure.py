import pickle

import pytest

import structmm_core as sm

EXAMPLE = sm.Structure((6, 6, 6), {(1, 1, 1): 137, (1, 1, 2): 8})


def test_the_papers_product_of_three_rotations():
    pairs = dict.fromkeys([(1, 1, 2), (1, 2, 1), (2, 1, 1)], 8 * 137**2)
    squares = dict.fromkeys([(1, 2, 2), (2, 1, 2), (2, 2, 1)], 8**2 * 137)
    blocks = {(1, 1, 1): 137**3, **pairs, **squares, (2, 2, 2): 8**3}
    assert EXAMPLE.symmetrize() == sm.Structure((216, 216, 216), blocks)
    assert EXAMPLE.symmetrize().is_cyclic and not EXAMPLE.is_cyclic


def test_operations():
    s = sm.Structure((2, 3, 4), {(1, 1, 1): 12, (1, 1, 2): 4, (5, 5, 5): 0})
    assert (s.rank, s.entries) == (20, (16, 20, 20))
    assert s.transpose() == sm.Structure((4, 3, 2), {(1, 1, 1): 12, (2, 1, 1): 4})
    assert s.merge(s, axis=1) == sm.Structure((2, 6, 4), {(1, 1, 1): 24, (1, 1, 2): 8})
    assert s.power(3) == s.kron(s).kron(s)
    assert {s: 1}[pickle.loads(pickle.dumps(s))] == 1


def test_display():
    s = sm.Structure((3, 3, 4), {(1, 1, 3): 1, (1, 1, 1): 26})
    assert str(s) == "26⊙⟨1,1,1⟩ ⊕ ⟨1,1,3⟩"
    assert s._repr_latex_() == (
        r"$\langle 3,3,4 \rangle \le 26 \odot \langle 1,1,1 \rangle \oplus \langle 1,1,3 \rangle$"
    )


@pytest.mark.parametrize("blocks", [{}, {(1, 1): 2}, {(1, 1, 1): -1}, {(1, 1, 1): 1.5}, [1]])
def test_bad_blocks(blocks):
    with pytest.raises(sm.SchemeError):
        sm.Structure((2, 2, 2), blocks)
