"""The 27 parts of chapter 18, against NumPy's traces."""

import numpy as np

from structmm_core.widgets.aggregate import Aggregate


def shown(view, mark):
    texts = view.locator(".aggregate-cell").all_inner_texts()
    return [int(text[2:].replace("−", "-").replace(",", "")) for text in texts if text[0] == mark]


def test_sums_of_zero_cancel_the_eighteen_and_leave_the_traces(on_site):
    view = on_site("18", "Aggregate")
    assert view.number("Parts that do not cancel") == 27
    a, b, c = Aggregate().matrices[0][:, :2, :2]
    wanted, mirrored = [np.trace(a @ b @ c)] * 3, [np.trace(a @ c @ b)] * 3
    assert shown(view, "✓") == wanted != mirrored == shown(view, "↔")
    view.toggle("Rows and columns add up to zero")
    assert shown(view, "✓") == wanted and shown(view, "↔") == mirrored
    a, b, c = Aggregate().matrices[1]
    entries = view.locator(".aggregate-matrix span").all_inner_texts()
    assert [int(x.replace("−", "-")) for x in entries] == np.ravel([a, b, c]).tolist()
    assert shown(view, "▲") == [3 * (a * b * c).sum()] * 3
    assert shown(view, "◆") == [0] * 18 and view.number("Parts that do not cancel") == 9
    view.click("aij bij cjk")
    assert "sum over k adds up a whole row of C" in view.status()
    view.click("aij bki cij")
    assert "sum over k adds up a whole column of B" in view.status()
