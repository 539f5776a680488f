"""The chapters in JupyterLite. No request leaves: Pyodide's site is answered from PYODIDE."""

import json
import os
import shutil
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from book._tools import ROOT, browser, build, built, cells, conventions, draft, lite
from book._tools.lab import Notebook

FIRST = build.chapters()[0]
PATIENCE = 300_000
ERRORS = "[data-mime-type='application/vnd.jupyter.stderr']"


@pytest.fixture
def pyodide():
    if not os.environ.get("PYODIDE"):
        pytest.skip(f"set PYODIDE to a folder with Pyodide {lite.PYODIDE_VERSION}")
    return Path(os.environ["PYODIDE"])


@pytest.fixture
def faults():
    return []


@pytest.fixture
def page(chromium, faults):
    with browser.new_page(chromium, faults).context as context:
        context.set_default_timeout(PATIENCE)
        yield context.pages[0]


@pytest.fixture
def copy(site, tmp_path):
    """A site whose JupyterLite may be changed, and which takes Pyodide from the official site."""
    folder = tmp_path / "site"
    shutil.copytree(site / "lite", folder / "lite", ignore=shutil.ignore_patterns("pyodide"))
    lite.take_pyodide_from(folder / "lite", lite.PYODIDE_URL)
    for name in ("_static", "book", "notebooks"):
        (folder / name).symlink_to(site / name)
    return folder


def answer_from(pyodide, page, sent):
    def answer(route):
        sent.append(pyodide / route.request.url.removeprefix(lite.PYODIDE_URL))
        route.fulfill(path=sent[-1], headers={"Access-Control-Allow-Origin": "*"})

    page.context.route(lite.PYODIDE_URL + "*", answer)


def started(page):
    expect(page.locator("#book-status")).to_contain_text("Loading Python", timeout=PATIENCE)
    expect(page.locator("#book-status")).to_have_text("Python is ready.", timeout=PATIENCE)
    return Notebook(page)


def press(page, label):
    page.locator("#book-bar").get_by_role("button", name=label).click()


def write_in_active_cell(page, text):
    page.locator(".jp-Cell.jp-mod-active .cm-content").fill(text)
    page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")


def test_every_chapter_and_code_exercise_has_its_link(site):
    for chapter in build.chapters():
        groups = conventions.exercises(draft.read(ROOT / chapter))
        titles = [cells.EXERCISE_TITLE.match(cells.first_line(group[0])) for group in groups]
        address = f"../lite/notebooks/index.html?path={chapter.as_posix()}"
        solvable = [t for t in titles if t[4] == "code" and t[3] != "open problem"]
        wanted = {f"{address}&exercise={t[1]}.{t[2]}" for t in solvable}
        links = built.read(site / chapter.with_suffix(".html"))("a", string="Run in the browser")
        assert {link["href"] for link in links} >= {address, *wanted}
        shipped = draft.read(site / "lite/files" / chapter)
        assert shipped.cells == draft.read(ROOT / chapter).cells


def test_a_site_on_disk_says_that_it_needs_a_server(site, open_url):
    page = open_url((site / FIRST.with_suffix(".html")).as_uri(), formulas=False)
    page.get_by_role("link", name="Run in the browser").first.click()
    expect(page.locator("#needs-server")).to_contain_text("make serve")
    assert not [url for url in open_url.requested if url.startswith((site / "lite").as_uri())]


def test_a_reader_runs_a_chapter_and_solves_an_exercise(copy, pyodide, serve, page, faults):
    answer_from(pyodide, page, serve.sent)
    page.goto(f"{serve(copy)}/{FIRST.with_suffix('.html').as_posix()}")
    serve.sent.clear()
    page.locator("#exercise-1-3").get_by_role("link", name="Run in the browser").click()
    notebook = started(page)
    starter = page.locator(".jp-Cell.jp-mod-active")
    expect(starter).to_contain_text("def complex_product")
    expect(starter).to_be_in_viewport()
    place = page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex")

    notebook.run_all()
    assert sum(path.stat().st_size for path in set(serve.sent)) < 35e6
    savings = page.locator('[data-widget="Savings"]')
    savings.get_by_role("slider", name="Levels").fill("4")
    made = "next(w for w in Out.values() if isinstance(w, Savings))"
    assert notebook.python(f"print({made}.levels)") == "4"

    verdict = page.locator("#book-verdict")
    press(page, "Check my answer")
    expect(verdict).to_contain_text("Not yet", timeout=PATIENCE)
    page.evaluate("n => { jupyterapp.shell.currentWidget.content.activeCellIndex = n; }", place)
    mine = "return (a := p * r) - (b := q * s), (p + q) * (r + s) - a - b"
    write_in_active_cell(page, f"def complex_product(p, q, r, s): {mine}")
    press(page, "Check my answer")
    expect(verdict).to_have_text("The self-check passes.", timeout=PATIENCE)

    page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")
    page.reload()
    expect(page.locator(".jp-Cell.jp-mod-active")).to_contain_text(mine, timeout=PATIENCE)
    expect(savings).to_be_attached(timeout=PATIENCE)
    assert faults == []


def test_saved_work_and_a_newer_edition_even_without_python(copy, serve, page):
    page.context.route(lite.PYODIDE_URL + "*", lambda route: route.abort())
    address = f"{serve(copy)}/lite/notebooks/index.html?path={FIRST.as_posix()}&exercise=1.3"
    page.goto(address)
    failure = f"Python could not be loaded: {lite.PYODIDE_URL}pyodide.js did not arrive"
    expect(page.get_by_role("alert")).to_contain_text(failure, timeout=PATIENCE)
    page.get_by_role("button", name="Check my answer").wait_for()
    write_in_active_cell(page, "my_work = 1")
    with page.expect_download() as download:
        press(page, "Download")
    assert "my_work = 1" in [cell.source for cell in draft.read(download.value.path()).cells]
    with page.expect_popup() as opened:
        page.locator(".jp-Notebook").get_by_role("link", name="Strassen (1969)").first.click()
    assert opened.value.url.endswith("/site/book/bibliography.html#strassen1969")
    opened.value.close()

    edition = json.loads((copy / "lite/editions.json").read_text())[FIRST.as_posix()]
    for path in (copy / "lite/editions.json", copy / "lite/files" / FIRST):
        path.write_text(path.read_text().replace(edition, "new").replace("# 1. ", "# 1. New: "))
    page.reload()
    notice, text = page.locator("#book-notice"), page.locator(".jp-Notebook")
    expect(notice).to_contain_text("hides a newer edition", timeout=PATIENCE)
    expect(text).to_contain_text("my_work")
    press(page, "Open it, and keep my copy")
    expect(notice).to_contain_text("This is the book’s version", timeout=PATIENCE)
    expect(text).to_contain_text("1. New: ")
    expect(text).not_to_contain_text("my_work")
    notice.get_by_role("link").click()
    expect(text).to_contain_text("my_work", timeout=PATIENCE)


def test_a_class_with_no_network_works_in_the_student_edition(copy, pyodide, serve, page, faults):
    lite.add_pyodide(copy / "lite", pyodide)
    page.goto(f"{serve(copy)}/lite/student.html")
    expect(page.get_by_role("listitem")).to_have_count(len(build.chapters()))
    page.get_by_role("link").first.click()
    notebook = started(page)
    expect(page.locator(".jp-Notebook summary", has_text="Solution")).to_have_count(0)
    notebook.command("notebook:run-all-cells")
    checks = [cell for cell in draft.read(ROOT / FIRST).cells if "self-check" in cells.tags(cell)]
    expect(page.locator(ERRORS)).to_have_count(len(checks))  # it runs on past each of them

    late = "def late():\n    from scipy.linalg import det\n    return det([[1, 2], [3, 4]])\n"
    assert notebook.python(late + "print(round(late()))") == "-2"
    assert faults == []


def test_a_link_runs_code_and_offers_a_file(copy, pyodide, serve, page):
    answer_from(pyodide, page, [])
    code = "from in_browser import download\nimport structmm_core as sm\n"
    code += "download('rank.txt', str(sm.lattice_scheme((7, 7, 7)).rank))"
    query = urlencode({"kernel": "python", "toolbar": 1, "code": code})
    page.goto(f"{serve(copy)}/lite/repl/index.html?{query}")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download rank.txt").click()
    assert download.value.path().read_text() == "235"


def test_a_folder_that_is_not_the_pinned_pyodide_is_refused(pyodide, tmp_path):
    with pytest.raises(ValueError, match="lacks .*pyodide.asm.wasm"):
        lite.pyodide_files(tmp_path)
    for path in lite.pyodide_files(pyodide):
        if not path.name.startswith("scipy"):
            (tmp_path / path.name).touch()
    lock = (pyodide / "pyodide-lock.json").read_text()
    (tmp_path / "pyodide-lock.json").write_text(lock)
    with pytest.raises(ValueError, match="lacks scipy"):
        lite.pyodide_files(tmp_path)
    (tmp_path / "pyodide-lock.json").write_text(lock.replace(lite.PYODIDE_VERSION, "0.26.0"))
    with pytest.raises(ValueError, match="has Pyodide 0.26.0"):
        lite.pyodide_files(tmp_path)
