"""The defaults: what they choose, and that the answer is NumPy's."""

import random
from fractions import Fraction

import numpy as np
import pytest

import structmm_core as sm
from structmm_core.fast import automatic, engine, prices
from structmm_core.fast.automatic import plan
from tests.examples import corner, rescaled

SIX = sm.find_restriction(sm.catalog.get("666"))
RATIONAL = sm.find_restriction(rescaled(corner(3, 2, 3), 0))


def integers(bits, rows, columns=None):
    rng = random.Random(bits + rows)
    entries = [rng.getrandbits(bits) * rng.choice((-1, 1)) for _ in range(rows * (columns or rows))]
    return np.array(entries, dtype=object).reshape(rows, -1)


def phantom(size, dtype):
    return np.broadcast_to(np.ones(1, dtype), (size, size))


@pytest.mark.parametrize("dtype", ["e", "f", "d", "g", "D", "b", "i", "l", "Q", "O"])
@pytest.mark.parametrize("recipe", [None, SIX, SIX.scheme, SIX.rotations(), RATIONAL])
def test_small_products_are_those_of_numpy(dtype, recipe):
    a, b = np.random.default_rng(0).integers(0, 9, (2, 9, 9)).astype(dtype)
    for y in b, b.real.astype(np.float32):
        product = sm.multiply(a, y, recipe)
        assert product.dtype == (a @ y).dtype and np.array_equal(product, a @ y)


@pytest.mark.parametrize("bits", [1, 20, 29, 31, 64, 600, 5000])
@pytest.mark.parametrize("recipe", [None, SIX, RATIONAL])
def test_pythons_integers_stay_exact(bits, recipe):
    a, b = integers(bits, 16, 20), integers(bits, 20, 18)
    product = sm.multiply(a, b, recipe)
    assert np.array_equal(product, a @ b) and {type(x) for x in product.flat} == {int}
    assert np.array_equal(sm.multiply(a, b, recipe, modulus=2**61 - 1), a @ b % (2**61 - 1))


@pytest.mark.parametrize(("bits", "dtype"), [(29, np.int64), (30, object)])
def test_int64_is_used_only_while_the_product_fits(bits, dtype):
    a, b = np.full((32, 32), 2**29 - 1, object), np.full((32, 32), 1 - 2**bits, object)
    assert plan(a, b)[0] == dtype
    assert np.array_equal(sm.multiply(a, b), a @ b)


@pytest.mark.parametrize("odd", [2**70, 0.5, Fraction(1, 3)])
def test_one_odd_entry_outside_the_sample_is_noticed(odd):
    a = integers(5, 32)
    a[1, 1] = odd
    assert plan(a, a) == (object, None)
    assert np.array_equal(sm.multiply(a, a), a @ a)


def test_longer_integers_get_more_levels():
    short, middle, long = (plan(*[integers(bits, 64)] * 2)[1] for bits in (40, 500, 5000))
    assert short is None and middle.threshold > long.threshold


def test_a_sparse_matrix_of_long_integers_is_not_made_dense():
    assert plan(np.diag(integers(5000, 1, 32)[0]), integers(5000, 32))[1] is None


def test_the_restriction_is_used_where_it_suits_the_size():
    def first_step(size):
        a = np.full((size, size), 3**3000)
        return plan(a, a, sm.Algorithm(SIX))[1].cycle[0].structure.shape

    assert (first_step(108), first_step(128)) == ((6, 6, 6), (2, 2, 2))


def test_machine_numbers_are_divided_only_when_large(monkeypatch):
    def levels(size, dtype):
        return plan(phantom(size, dtype), phantom(size, dtype))[1]

    monkeypatch.setattr(prices, "cores", lambda: 2)
    assert levels(4096, float) is None and levels(30_000, float).threshold > 500
    assert levels(200, int) is None and 32 < levels(1000, int).threshold < 200
    assert levels(30_000, np.float16) is None and levels(30_000, np.longdouble) is None
    monkeypatch.setattr(prices, "cores", lambda: 128)
    assert levels(30_000, float) is None


def test_int64_wraps_round_as_in_numpy():
    a, b = np.random.default_rng(0).integers(-(2**63), 2**63, (2, 401, 401))
    assert plan(a, b)[1] is not None
    assert np.array_equal(sm.multiply(a, b), a @ b)


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize("entry", [np.nan, np.inf, 1e308, 1.0])
def test_nan_and_infinity_stay_where_numpy_has_them(monkeypatch, entry):
    monkeypatch.setitem(automatic.LEAVE_TO_NUMPY, np.dtype(float), 0)
    monkeypatch.setattr(prices, "cheapest", lambda *_: sm.Algorithm(sm.strassen()))
    runs, run = [], engine.run
    monkeypatch.setattr(engine, "run", lambda *arguments: runs.append(1) or run(*arguments))
    a, b = np.array([[entry, 0], [0, 1]]), np.array([[1.0, 1], [3, 400]])
    assert np.array_equal(sm.multiply(a, b), a @ b, equal_nan=True)
    assert len(runs) == np.isfinite(entry)


def test_a_threshold_alone_means_winograd():
    a, b = np.random.default_rng(0).random((2, 8, 8))
    product = sm.multiply(a, b, threshold=1)
    assert np.array_equal(product, sm.multiply(a, b, sm.winograd(), threshold=1))
    assert not np.array_equal(product, sm.multiply(a, b, sm.strassen(), threshold=1))


@pytest.mark.parametrize(
    ("b", "recipe", "cause"),
    [
        (np.eye(3), None, "inner sizes differ"),
        (np.ones(2), None, "B must be a matrix"),
        (np.ones((2, 2, 2)), SIX, "B must be a matrix"),
        (np.eye(2), [SIX, sm.Restriction(sm.strassen().mod2())], "only mod 2"),
        (np.eye(2), [], "at least one"),
    ],
)
def test_the_quick_hand_over_hides_no_error(b, recipe, cause):
    with pytest.raises(ValueError, match=cause):
        sm.multiply(np.eye(2), b, recipe)
