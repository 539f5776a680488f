"""The bricks widget of chapter 4, against Strassen's algorithm as the package counts it."""

from math import log2, prod

import pytest

import structmm_core as sm
from structmm_core.widgets.bricks import Bricks


def check(view, shape):
    assert view.number("One by one") == prod(shape)
    assert view.number("Cut into cubes") == sm.simulate(shape, sm.strassen()).multiplications
    prices = [float(x) for x in view.readout("Prices by n, m, p").split(",")]
    assert prices == pytest.approx([prod(shape) * side ** (log2(7) - 3) for side in shape])


def side(view, axis, length):
    group = view.get_by_role("group", name=f"Side {axis}")
    return group.get_by_role("button", name=str(length))


def test_stretching_on_the_site(on_site):
    view = on_site("04", "Bricks")
    for shape in ((1, 8, 8), (2, 2, 2), (8, 8, 8), (4, 2, 8)):
        for axis, length in zip("nmp", shape, strict=True):
            side(view, axis, length).click()
        check(view, shape)
    assert view.status().startswith("8 cubes of side 2.")
    view.click("Reset")
    check(view, (1, 1, 2))


def test_keyboard_and_touch(alone):
    view = alone(Bricks(), width=380)
    side(view, "n", 4).tap()
    side(view, "m", 2).press("Enter")
    check(view, (4, 2, 2))
