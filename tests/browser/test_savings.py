"""The savings widget of chapter 1, against Python's integers."""

from math import log


def test_counts_and_exponent(on_site):
    view = on_site("01", "Savings")
    for side, products, levels in ((2, 7, 20), (3, 23, 12), (6, 153, 7)):
        view.click(f"{side}×{side}")
        view.slide("Products in one step", products)
        view.slide("Levels", levels)
        assert view.readout("N") == f"{side**levels:,}"
        assert view.readout("Multiplications") == f"{products**levels:,}"
        assert view.readout("Exponent") == f"{log(products, side):.4f}"


def test_a_click_on_the_chart_picks_the_size(on_site):
    view = on_site("01", "Savings")
    view.locator(".smm-chart circle").nth(4).click(force=True)
    assert view.number("N") == 2**4
