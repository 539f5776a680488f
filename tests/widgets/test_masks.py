"""The moves on bit masks keep a scheme correct, and the bits mean what they should."""

import random

import pytest

import structmm_core as sm
from structmm_core.widgets.masks import flip, flips, plus, to_scheme, to_terms


def test_bits_are_the_entries_row_by_row():
    scheme = sm.standard(2, 3, 4)
    assert to_terms(scheme)[-2] == (1 << 5, 1 << 10, 1 << 5)  # a23, b33, c32
    assert to_scheme((2, 3, 4), to_terms(scheme)) == scheme.mod2()


def test_every_move_gives_a_scheme():
    rng, terms = random.Random(0), to_terms(sm.standard(2, 3, 4))
    assert len(flips(terms)) == 24 * (1 + 2 + 3)
    for step in range(200):
        before = terms
        if step % 20 == 0:
            terms = plus(terms, *rng.sample(range(len(terms)), 2))
        else:
            terms = flip(terms, *rng.choice(flips(terms)))
        assert to_scheme((2, 3, 4), terms).rank <= len(before) + (step % 20 == 0)
        assert terms != before


def test_wrong_terms_are_refused():
    with pytest.raises(sm.SchemeError, match="Brent"):
        to_scheme((2, 2, 2), to_terms(sm.strassen())[1:])
