"""The subexpressions widget of chapter 11, against the package's elimination."""

import numpy as np
from playwright.sync_api import expect

from structmm_core.elimination import eliminate
from structmm_core.widgets.subexpressions import Subexpressions


def test_the_trap_can_be_beaten(on_site):
    view = on_site("11", "Subexpressions")
    view.click("A trap")
    view.button("x₂ + x₄, 3 times").focus()
    expect(view.locator(".marked")).to_have_count(6)
    view.click("Greedy pick")
    assert view.number("Your additions") == 7 and "ties" in view.status()
    view.click("Undo")
    for pair in ("x₁ + x₄", "x₂ + x₃", "x₂ + x₄"):
        view.button(f"{pair}, 2 times").press("Enter")
    assert view.number("Your additions") == 6 and "beaten" in view.status()
    view.click("Winograd's C")
    assert (view.number("Your additions"), view.number("Greedy rule")) == (10, 7)


def test_greedy_picks_are_those_of_the_package(alone):
    matrix, name = np.random.default_rng(0).integers(-1, 2, (12, 7)), "<b>mine</b>"
    view, program = alone(Subexpressions({name: matrix}), width=380), eliminate(matrix)
    assert view.number("As written") == np.count_nonzero(matrix) - len(matrix)
    expect(view.button(name)).to_be_visible()
    for _ in program.steps:
        view.button("Greedy pick").tap()
    expect(view.button("Greedy pick")).to_be_disabled()
    values = view.locator(".step [data-value]")
    indices = values.evaluate_all("nodes => nodes.map(node => +node.dataset.value)")
    assert indices == [j for step in program.steps for _, j in step]
    assert view.number("Your additions") == view.number("Greedy rule") == program.additions
