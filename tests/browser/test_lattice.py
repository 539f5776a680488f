"""The widget of chapter 15, whose JavaScript repeats the formula, against the package's."""

from math import prod

import numpy as np
import pytest

import structmm_core as sm
from structmm_core.widgets.lattice import Lattice

RANKS = {"inside": [2, 2, 2], "on a face": [1, 1, 2], "on an edge": [1, 1, 1]}


def factors(view):
    labels = (
        view.get_by_role("img", name=f"Factor {x}").get_attribute("aria-label") for x in "abc"
    )
    return tuple(tuple(map(int, label.split(": ")[1].split())) for label in labels)


def test_the_counts_on_the_site(on_site):
    view = on_site("15", "Lattice")
    for shape in ((7, 7, 7), (2, 2, 2), (8, 1, 5), (5, 7, 8)):
        for side, length in zip("nmp", shape, strict=True):
            view.slide(f"Side {side}", length)
        scheme = sm.lattice_scheme(shape)
        assert (view.number("Products"), view.number("Standard")) == (scheme.rank, prod(shape))
        assert view.number("Odd points inside") == prod(shape) - scheme.rank
        assert view.number("Exponent by rank") == pytest.approx(sm.omega_rank(scheme), abs=5e-5)
    view.click("Reset")
    assert view.number("Products") == 23


def test_the_points_are_the_schemes_terms(alone):
    shape = (2, 3, 4)
    view, shown = alone(Lattice(shape)), []
    for z in range(shape[2] + 1):
        view.slide("Layer z", z)
        for point in view.get_by_role("button", name="Point").all():
            point.click()
            term, status = factors(view), view.status()
            assert all(map(any, term)) != ("no product" in status)
            if "no product" not in status:
                shown.append(term)
                matrices = (np.reshape(x, (rows, -1)) for x, rows in zip(term, shape, strict=True))
                ranks = sorted(map(np.linalg.matrix_rank, matrices))
                assert [ranks] == [RANKS[kind] for kind in RANKS if f"is {kind}" in status]
    rows = (map(tuple, x.tolist()) for x in sm.lattice_scheme(shape).factors)
    assert sorted(shown) == sorted(zip(*rows, strict=True))


def test_keyboard_and_touch_and_a_box_that_shrinks_under_the_point(alone):
    view = alone(Lattice((8, 8, 8)), width=380)
    view.get_by_role("button", name="Point (2, 2, 1)").tap()
    assert "(2, 2, 1) is inside" in view.status()
    view.get_by_role("button", name="Point (8, 8, 1)").press("Enter")
    for side in "nmp":
        view.slide(f"Side {side}", 1)
    assert "(1, 1, 1) is on an edge" in view.status() and view.readout("Exponent by rank") == "–"
