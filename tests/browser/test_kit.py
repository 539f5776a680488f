"""The JavaScript that all widgets share."""

import pytest

import structmm_core as sm
from structmm_core.widgets import base
from structmm_core.widgets.products import Products


@pytest.fixture
def page(open_url):
    """An empty page on which `kit` is defined."""
    page = open_url("about:blank")
    scripts = sorted(base._KIT.glob("*.js"))
    source = "\n".join(path.read_text(encoding="utf-8") for path in scripts)
    page.add_script_tag(content=f"const kit = {{}};\n{source}")
    return page


def test_omega_sym_gives_the_papers_tables(page):
    rows = sm.paper.rows()
    assert len(rows) == 30
    for row in rows:
        blocks = [{"count": n, "shape": list(shape)} for shape, n in row.structure.blocks.items()]
        omega = page.evaluate("([s, b]) => kit.omegaSym(s, b)", [list(row.shape), blocks])
        assert round(omega, 5) == row.omega_sym
        assert omega == pytest.approx(sm.omega_sym(row.structure), abs=1e-9)
        assert page.evaluate("b => kit.structure(b)", blocks) == str(row.structure)


def test_numbers_as_text(page):
    assert page.evaluate(f"kit.integer('{153**20}')") == f"{153**20:,}"
    shown = page.evaluate("[0, -26.34, 1e15, 2.5e-7, NaN].map(kit.short)")
    assert shown == ["0", "−26.3", "10¹⁵", "2.5·10⁻⁷", "–"]
    assert page.evaluate("kit.linearForm([-1, 0, 2, '-1/2'], 2, 'a')") == "2a₂₁ − a₁₁ − 1/2a₂₂"


def test_controls_follow_the_state_and_reset(page):
    page.evaluate(
        """() => {
            const start = { shape: [2, 2], on: false, size: 10 };
            const draw = (ui) => [
                ui.select("Shape", "shape", [[[2, 2], "square"], [[2, 3], "wide"]]),
                ui.toggle("On", "on"),
                ui.slider("Size", "size", { values: [1, 10, 100] }),
                ui.status(() => ["shape", "on", "size"].map(ui.get).join(" ")),
            ];
            const model = kit.localModel({ ...start, _start: start });
            kit.view({ name: "Test", title: "Test" }, draw)({ model, el: document.body });
        }"""
    )
    page.get_by_label("Shape").select_option(label="wide")
    page.get_by_label("On", exact=True).check()
    page.get_by_label("Size").press("ArrowRight")
    assert page.get_by_role("status").inner_text() == "2,3 true 100"
    page.get_by_role("button", name="Reset").click()
    assert page.get_by_role("status").inner_text() == "2,2 false 10"
    assert page.get_by_label("Shape").input_value() == "square"


def test_a_users_text_stays_text(alone):
    name = "</script><b>bold</b> & <!-- more"
    view = alone(Products({name: sm.strassen()}))
    assert view.button(name).inner_text() == name
    assert view.locator(".smm-choice b").count() == 0


def test_the_printed_still_keeps_the_state_and_drops_the_actions(alone):
    view = alone(Products(), dark=True)
    view.page.emulate_media(media="print")
    assert view.button("Product 1").is_visible() and not view.button("Reset").is_visible()
    assert view.evaluate("root => getComputedStyle(root).backgroundColor") == "rgb(255, 255, 255)"
