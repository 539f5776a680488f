"""The flips widget of chapter 9, against the same moves in Python."""

import re

import pytest
from playwright.sync_api import expect

import structmm_core as sm
from structmm_core.widgets.flips import Flips
from structmm_core.widgets.masks import flips, to_terms

DIGITS = str.maketrans("₁₂₃₄", "1234", " ")


def shown(view):
    """The terms on show, read back as a verified scheme."""
    forms = [f"({x.translate(DIGITS)})" for x in view.locator(".flips-form").all_inner_texts()]
    lines = ("*".join(forms[i : i + 3]) for i in range(0, len(forms), 3))
    return sm.loads("\n".join(lines), ring="Z2")


def follow_hint(view, press):
    letter, s, t = re.search(
        r"factor (.) of term (\d+), then of term (\d+)", view.status()
    ).groups()
    for term in (s, t):
        press(view.button(f"Term {term}, factor {letter}"))
    return [int(s), int(t), "abc".index(letter)]


def test_eight_hinted_flips_reach_seven_products(on_site):
    view, twin = on_site("09", "Flips"), Flips()
    view.click("Hint")
    assert view.status().startswith("8 flips")
    for _ in range(8):
        assert view.number("Products") == 8
        twin.moves = [*twin.moves, follow_hint(view, lambda button: button.press("Enter"))]
        assert shown(view) == twin.scheme
        assert view.number("Possible flips") == len(flips(to_terms(twin.scheme)))
        assert view.number("Equations that fail") == 0
    assert view.number("Products") == twin.scheme.rank == 7
    expect(view.button("Hint")).to_be_disabled()
    view.click("Undo")
    assert (view.number("Products"), view.number("Moves made")) == (8, 7)


def test_a_plus_move_by_touch_and_the_way_back(alone):
    twin = Flips(sm.strassen())
    view = alone(twin, width=380)
    for label in ("Plus", "Term 2", "Term 5"):
        view.button(label).tap()
    twin.moves = [[2, 5, 3]]
    assert shown(view) == twin.scheme and view.number("Products") == 8
    view.button("Hint").tap()
    for _ in range(2):
        follow_hint(view, lambda button: button.tap())
    assert shown(view).rank == 7


@pytest.mark.parametrize("shape", [(2, 2, 2), (2, 3, 4)])
def test_random_moves_keep_the_scheme_correct(alone, shape):
    view = alone(Flips(sm.standard(*shape)))
    view.click("Random flip")
    assert view.number("Moves made") == 1 and shown(view) != sm.standard(*shape).mod2()
    view.click("Random walk")
    expect(view.locator('[data-readout="Moves made"]')).to_have_text(re.compile(r"\d\d"))
    view.evaluate(
        "root => [...root.querySelectorAll('button')].find(b => b.innerText == 'Pause')?.click()"
    )
    assert shown(view).shape == shape and view.number("Equations that fail") == 0
    view.click("Reset")
    assert shown(view) == sm.standard(*shape).mod2()


def test_a_hint_that_finds_nothing_says_so(alone):
    view = alone(Flips(sm.standard(1, 1, 2)))
    view.click("Hint")
    assert view.status().startswith("No sequence of flips")
