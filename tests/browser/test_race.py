"""The race of chapter 8, against the package's exact operation counts."""

import pytest

import structmm_core as sm
from structmm_core.widgets.race import Race

SIX = sm.paper.row("666").structure


def ratio(size, cycle, switch=10_000, cutoff=35, additions=None):
    small = sm.Algorithm(sm.winograd(), threshold=cutoff - 1)
    large = sm.Algorithm(cycle, threshold=switch - 1, additions=additions, then=small)
    return sm.simulate(size, large).total / sm.simulate(size, small).total


def slider(view, label):
    return view.get_by_role("slider", name=label, exact=True)


def value(view, label):
    return int(slider(view, label).get_attribute("aria-valuetext").replace(",", ""))


def check(view, cycle, additions=None):
    size, switch, cutoff = (
        value(view, x) for x in ("Look at N", "Winograd below", "Standard below")
    )
    expected = ratio(size, cycle, switch, cutoff, additions)
    assert view.number("Ratio at this N") == pytest.approx(expected, abs=5.1e-5)


def test_every_control_on_the_site(on_site):
    view = on_site("08", "Race")
    check(view, SIX, (193, 193, 305))
    assert view.readout("Coefficient L") == "7.67"

    view.click("50")
    assert view.readout("Sizes won").endswith("of 551")
    view.click("5")
    sizes = [round(10 ** (j / 5)) for j in range(20, 76)]
    won = sum(ratio(size, SIX, additions=(193, 193, 305)) < 1 for size in sizes)
    assert view.readout("Sizes won") == f"{won} of {len(sizes)}"

    view.slide("Winograd below", 2)
    view.slide("Standard below", 3)
    view.slide("Additions in a step", 1500)
    view.slide("Look at N", 217)
    assert (value(view, "Winograd below"), value(view, "Standard below")) == (100, 12)
    check(view, SIX, (500, 500, 500))
    assert view.readout("Coefficient L") == f"{sm.leading_coefficient(SIX, (500, 500, 500)):.2f}"


def test_the_lead_goes_with_the_pairs(on_site):
    view = on_site("08", "Race")
    sizes = [round(10 ** (j / 10)) for j in range(120, 151)]
    assert view.readout("Mean ratio from 10¹²") == "0.931"
    view.toggle("Group the products that share a factor")
    singles = sm.Structure((6, 6, 6), {(1, 1, 1): 153})
    check(view, singles, (193, 193, 305))
    mean = sum(ratio(size, singles, additions=(193, 193, 305)) for size in sizes) / len(sizes)
    assert view.readout("Mean ratio from 10¹²") == f"{mean:.3f}" == "0.997"
    assert view.readout("Coefficient L") == f"{1 + 691 / 117:.2f}"


def test_a_rectangular_scheme_by_keyboard_and_touch(alone):
    r = sm.find_restriction(sm.strassen().merge(sm.standard(2, 2, 1), axis=2))
    view = alone(Race(r, switch=777), width=380)
    view.locator(".smm-chart > svg").tap(position={"x": 90, "y": 100})
    before = value(view, "Look at N")
    slider(view, "Look at N").press("ArrowRight")
    assert 777 < before < value(view, "Look at N") < 10**7
    check(view, r.rotations())
    assert view.readout("Coefficient L") == f"{sm.leading_coefficient(r, r.additions):.2f}"
