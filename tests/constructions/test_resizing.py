import numpy as np
import pytest

import structmm_core as sm
from structmm_core.constructions.resizing import block_product, cut_down


@pytest.mark.parametrize("name", ["234", "333", "245", "237"])
def test_a_product_with_blocks_multiplies(name, multiplies):
    rng = np.random.default_rng(int(name))
    outer, tile = sm.find_restriction(sm.catalog.get(name)), tuple(rng.permutation(3) + 1)
    inner = {block: sm.construct(np.multiply(block, tile)) for block in outer.structure.blocks}
    scheme = block_product(outer, tile, inner)
    assert scheme.rank == sum(k * inner[block].rank for block, k in outer.structure.blocks.items())
    assert scheme.shape == tuple(np.multiply(outer.shape, tile)) and multiplies(scheme)


@pytest.mark.parametrize("seed", range(6))
def test_a_cut_multiplies_and_has_no_vanishing_term(seed, multiplies):
    rng = np.random.default_rng(seed)
    whole = sm.catalog.get(rng.choice(["336", "346", "555"]))
    shape = tuple(int(rng.integers(1, side + 1)) for side in whole.shape)
    scheme = cut_down(whole, shape)
    assert scheme.shape == shape and scheme.rank <= whole.rank and multiplies(scheme)
    assert all((factor != 0).any(axis=1).all() for factor in scheme.factors)
