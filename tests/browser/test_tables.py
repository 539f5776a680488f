"""The tables widget of chapter 12, against the package's comparison."""

from dataclasses import replace
from math import log2

from playwright.sync_api import expect

import structmm_core as sm
from structmm_core import paper
from structmm_core.catalog.comparison import compare
from structmm_core.report import figure
from structmm_core.widgets.tables import Tables

NEW = [row for row in paper.rows() if not row.comparison_only]


def names(view):
    return view.locator(".tables-row").evaluate_all("rows => rows.map(row => row.dataset.row)")


def cells(view, name):
    return view.locator(f'[data-row="{name}"] td').all_text_contents()


def test_the_site_shows_the_comparison_and_offers_the_file(on_site):
    view, results = on_site("12", "Tables"), compare()
    assert names(view) == [row.name for row in NEW]
    for x in results:
        rank, our_rank, omega, our_omega, coefficient, ours, verdict = cells(view, x.row.name)
        assert (int(rank), float(omega)) == (x.row.rank, x.row.omega_sym)
        assert coefficient == figure(x.row.leading_coefficient, 2).replace("-", "–")
        assert verdict[1:] == x.verdict
        expected = ["–"] * 3
        if x.ours:
            figures = (x.ours.rank, 0), (x.ours.omega_sym, 5), (x.ours.leading_coefficient, 2)
            expected = [figure(*pair).replace("-", "–") for pair in figures]
        assert [our_rank, our_omega, ours] == expected
    for verdict in "beaten", "matched", "not reached":
        view.choose("Verdict", verdict)
        assert names(view) == [x.row.name for x in results if x.verdict == verdict]
    view.click("Reset")

    view.click("666")
    six = sm.catalog.get("666")
    structures = view.locator(".tables-structure").all_inner_texts()
    assert structures == [str(paper.row("666").structure), str(sm.analyze(six).structure)]
    assert sm.loads(view.locator(".tables-terms").inner_text()) == six
    with view.page.expect_download() as download:
        view.click("Download 666.exp")
    saved = sm.load(download.value.path())
    assert (saved, saved.origin, sm.additions(saved)) == (six, six.origin, sm.additions(six))


def test_sorting_and_filtering_by_keyboard(alone):
    view = alone(Tables({name: sm.catalog.get(name) for name in ("234", "666")}))
    view.button("Sort by the paper's exponent").press("Enter")
    ascending = [row.name for row in sorted(NEW, key=lambda row: row.omega_sym)]
    assert names(view) == ascending
    view.page.keyboard.press("Enter")
    assert names(view) == ascending[::-1]
    for first in ["234", "666"], ["666", "234"]:  # rows with no scheme stay at the end
        view.click("Sort by our rank")
        assert names(view)[:2] == first
    view.click("Reset")
    view.click("1")
    view.toggle("Below Strassen")
    assert names(view) == [row.name for row in NEW if row.table == 1 and row.omega_sym < log2(7)]
    assert view.status() == "6 rows: 0 beaten, 1 matched, 5 not reached."
    view.choose("Verdict", "beaten")
    assert view.status() == "No row fits these choices."


def test_opening_rows_on_a_phone(alone):
    scheme = replace(sm.catalog.get("234"), origin={"method": "<b>bold</b>"})
    view = alone(Tables(scheme), width=380, dark=True)
    view.button("234").tap()
    expect(view.locator(".tables-origin")).to_contain_text("<b>bold</b>")
    assert view.evaluate("root => root.scrollWidth <= root.clientWidth")
    view.button("333-mod2").tap()
    expect(view.locator(".tables-details")).to_contain_text("No scheme yet")
    view.button("333-mod2").tap()
    expect(view.locator(".tables-details")).to_have_count(0)
