"""The sums that the ramps of chapter 16 show, against sums over a far larger range."""

from itertools import product

import numpy as np

from structmm_core.widgets.ramps import Ramps


def sums(bends):
    def value(name, k, i):
        profile = {"f": (0, 1, 3, 6), "g": (0, 2, 3, 4), "h": (0, 1, 2, 5)}[name]
        return profile[min(max(k + i - 1, 0), 3)] + bends.get((name, k, i), 0)

    before = after = 0
    for i, j, k in product(range(-4, 7), repeat=3):
        G = H = 1
        for name, first, second in (("f", k, i), ("g", i, j), ("h", j, k)):
            G *= value(name, first, second) - value(name, first, second - 1)
            H *= value(name, first + 1, second) - value(name, first, second)
        before, after = before + G, after + H
    return before, after


def shown(view):
    return view.number("Sum of GGG"), view.number("Sum of HHH")


def drawn(view):
    """For the bricks G and the bricks H, how often each unit cube is covered, with signs."""
    covered = np.zeros((2, 5, 6, 4), int)
    for level, picture in enumerate(view.locator(".ramps-slices svg").all()):
        for label, *place in picture.locator("g").evaluate_all(
            """nodes => nodes.map(node => [node.textContent,
                ...["x", "y", "width", "height"].map(key => node.firstChild.getAttribute(key))])"""
        ):
            x, y, width, height = (int(pixels) // 18 for pixels in place)
            sign = -1 if "−" in label else 1
            covered["GH".index(label[-1]), level, x : x + width, y : y + height] += sign
    return covered


def test_the_bricks_fill_the_box_once(alone):
    view, bends = alone(Ramps()), {}
    for name, k, i in [("h", 1, 2), ("g", 0, 2), *[("f", 1, 1)] * 3]:
        view.click(name)
        view.get_by_role("button", name=f"{name}({k}, {i})").click()
        bends[name, k, i] = bends.get((name, k, i), 0) + 1
        covered = drawn(view)
        assert (covered.sum(axis=0) == 1).all()
        assert tuple(covered.sum(axis=(1, 2, 3))) == sums(bends)
    assert view.locator(".ramps-negative").count() > 0


def test_the_first_exercise_on_the_site(on_site):
    view = on_site("16", "Ramps")
    view.click("f(1, 1) = 1")
    assert shown(view) == sums({("f", 1, 1): 1}) != sums({})
    assert view.locator(".ramps-moved").all_text_contents() == ["2", "2", "1", "1"]


def test_bending_moves_volume_and_loses_none(alone):
    view, bends = alone(Ramps(), width=380), {}
    for name, k, i, step in (("f", 3, 0, 1), ("g", 0, 2, -1), ("h", 1, 2, 1), ("g", 0, 2, -1)):
        view.click(name)
        view.click("raises" if step > 0 else "lowers")
        view.get_by_role("button", name=f"{name}({k}, {i})").press("Enter")
        bends[name, k, i] = bends.get((name, k, i), 0) + step
        assert shown(view) == sums(bends) and view.number("S, both together") == 6 * 4 * 5
    view.click("Reset")
    assert shown(view) == sums({})
