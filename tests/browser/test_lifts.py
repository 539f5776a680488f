"""The lifts widget of chapter 11: what it shows is read back and verified."""

import numpy as np

import structmm_core as sm
from book._tools import ROOT
from structmm_core.widgets.lifts import Lifts


def shown(view):
    texts = view.locator(".lifts-table .lifts-cell").all_text_contents()
    values = [int({"": "0", "+": "1", "−": "-1"}.get(x, x).replace("−", "-")) for x in texts]
    return sm.Scheme((2, 3, 4), *np.split(np.reshape(values, (20, -1)), [6, 18], axis=1))


def check(view, pairs):
    scheme = shown(view)
    assert view.number("Equations that fail over ℤ") == 0
    assert view.number("Support") == np.count_nonzero(np.hstack(scheme.factors))
    assert view.readout("Exponent") == f"{sm.omega_sym(sm.find_restriction(scheme)):.5f}"
    assert view.locator(".lifts-pair:not(.broken)").count() == pairs
    assert len(sm.shared_factors(scheme)) == pairs


def test_the_constraints_save_the_pairs_and_the_zeros(on_site):
    view = on_site("11", "Lifts")
    free = view.number("Free unknowns")
    assert view.number("Equations that fail over ℤ") > 0
    view.click("8")
    check(view, pairs=2)
    assert "2 shared factors and 2 zeros" in view.status()
    view.click("third")
    view.click("32")
    assert "have not settled" in view.status()
    view.toggle("Keep zeros")
    check(view, pairs=2)
    view.toggle("Keep shared factors")
    view.click("4")
    check(view, pairs=4)
    assert "has survived" in view.status() and view.number("Free unknowns") < free


def test_a_dense_scheme_cannot_keep_its_zeros(alone):
    view = alone(Lifts(sm.load(ROOT / "notebooks/data/234-walk.exp")), width=380)
    view.toggle("Keep zeros")
    assert "no solution" in view.status()
