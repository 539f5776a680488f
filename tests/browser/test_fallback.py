"""Figures where the live widget cannot be drawn: a server without extensions, and nbconvert."""

import shutil
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from book._tools import ROOT, browser, draft
from book._tools.lab import Notebook, server
from structmm_core.widgets import base
from structmm_core.widgets.savings import Savings

from .conftest import View

TEXT = """# %%
from structmm_core.widgets.savings import Savings
from structmm_core.widgets.sketch import Sketch, show

panel = Sketch(100, 50, "A box")
panel.box(0, 0, 50, 50, "a")
show(panel, description="A box.")
Savings(levels=3)
"""
EXTENSIONS = Path(sys.prefix, "share/jupyter/labextensions")


def check_figures(page):
    view = View(page.locator(".structmm-widget"))
    view.slide("Levels", 4)
    expect(view.locator('[data-readout="N"]')).to_have_text("16")
    expect(page.locator(".structmm-sketch svg")).to_be_visible()
    return view


@pytest.fixture(scope="module")
def bare_server(chromium, tmp_path_factory):
    """A JupyterLab that has only the extensions in root/extensions, which starts empty."""
    root = tmp_path_factory.mktemp("hub")
    shutil.copytree(ROOT / "book/lab", root / "book/lab")
    with (root / "book/lab/config.py").open("a") as config:
        config.write(f"c.LabApp.labextensions_path = [{str(root / 'extensions')!r}]\n")
    with server(root, tmp_path_factory.mktemp("jupyter")) as (address, token):
        yield address, token, root


@pytest.mark.parametrize("extensions", [[], ["@jupyter-widgets"]], ids=["none", "ipywidgets"])
def test_a_server_without_anywidget_shows_the_figure_and_what_to_install(
    bare_server, chromium, extensions
):
    address, token, root = bare_server
    shutil.rmtree(root / "extensions", ignore_errors=True)
    for name in extensions:
        shutil.copytree(EXTENSIONS / name, root / "extensions" / name)
    name = f"{len(extensions)}.ipynb"
    nbformat.write(draft.from_text(TEXT), root / name)
    faults = []
    with browser.new_page(chromium, faults).context as context:
        (page,) = context.pages
        page.goto(f"{address}/lab/tree/{name}?reset&token={token}", timeout=120_000)
        Notebook(page).run_all()
        expect(check_figures(page).root).to_contain_text("pip install anywidget")
        error = page.get_by_text("Click to show javascript error")
        expect(error).to_have_count(len(extensions))
        expect(error).to_be_hidden()
    assert not [fault for fault in faults if fault.startswith("outside request")]


def test_a_page_from_nbconvert_shows_its_figures_with_no_network(chromium, tmp_path):
    notebook = NotebookClient(draft.from_text(TEXT)).execute()
    assert notebook.metadata.widgets  # with these, nbconvert asks a server for the live view
    path = tmp_path / "page.html"
    path.write_text(HTMLExporter().from_notebook_node(notebook)[0], encoding="utf-8")
    with browser.new_page(chromium, []).context as context:  # it refuses outside requests
        (page,) = context.pages
        page.goto(path.as_uri())
        expect(check_figures(page).root).not_to_contain_text("anywidget")


def test_the_live_view_takes_the_place_of_a_fallback_that_was_drawn_first(alone, monkeypatch):
    """As in a page from nbconvert that has a network."""
    widget, outputs = Savings(levels=3), []
    monkeypatch.setattr(base, "display", lambda data, **_: outputs.append(data))
    widget._ipython_display_()
    monkeypatch.setattr(widget, "to_html", lambda: outputs[1]["text/html"])
    view = alone(widget)
    widget.levels = 5
    view.page.evaluate(
        """async ([source, state]) => {
            const text = `${source};export { kit };`;
            const module = await import(`data:text/javascript,${encodeURIComponent(text)}`);
            const el = document.body.appendChild(document.createElement("div"));
            module.default.render({ model: module.kit.localModel(state), el });
        }""",
        [widget._esm, widget.get_state() | {"_schemas": {}}],
    )
    expect(view.root).to_have_count(1)
    assert view.readout("N") == "32"
