"""The `Workbench` in a real JupyterLab: upload, a bad file, a search, stop and download."""

from dataclasses import replace

from playwright.sync_api import expect

import structmm_core as sm

MARKUP = "<img src=x onerror=alert(1)> $x$"
CELL = "from structmm_core.widgets.workbench import Workbench\nbench = Workbench()\nbench"


def upload(bench, name, text):
    with bench.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def download(bench):
    with bench.page.expect_download() as started:
        bench.get_by_role("link", name="Download").click()
    return started.value.suggested_filename, sm.load(started.value.path())


def test_from_upload_to_download(lab, lab_server):
    notebook = lab(text=f"# %%\n{CELL}")
    notebook.run_all()
    bench = notebook.page.locator(".structmm-workbench")
    expect(bench).to_contain_text("⟨2,2,2⟩ of rank 7")

    mine = sm.strassen().merge(sm.strassen(), axis=2)
    upload(bench, f"{MARKUP}.exp", sm.dumps(replace(mine, origin={"note": MARKUP})))
    expect(bench.locator(".structmm-analysis")).to_contain_text("7⊙⟨1,1,2⟩")
    expect(bench.locator(".structmm-analysis")).to_contain_text(MARKUP)

    upload(bench, f"{MARKUP}.txt", "a11*b11*c11\n(a12*b21*c11")
    expect(bench.get_by_role("alert")).to_contain_text(f"{MARKUP}.txt: line 2")
    expect(bench.locator("img, mjx-container")).to_have_count(0)
    assert download(bench) == ("2x2x4-r14.exp", mine)

    search, stop = (bench.get_by_role("button", name=x, exact=True) for x in ("Search", "Stop"))
    bench.get_by_label("Seconds").fill("600")
    bench.get_by_label("Start from").select_option("the scheme above")
    search.click()
    expect(search).to_be_disabled()
    expect(bench).to_contain_text("Latest finds", timeout=120_000)
    steps = bench.locator('[data-readout="Steps"]')
    expect(steps).not_to_have_text(steps.inner_text(), timeout=60_000)
    stop.click()
    expect(bench).to_contain_text("Stopped. The best scheme is shown above", timeout=60_000)
    expect(search).to_be_enabled()

    bench.get_by_label("Format").select_option(".json")
    expect(bench.get_by_role("link", name="Download")).to_contain_text(".json")
    _, found = download(bench)
    saved = lab_server[2] / "notebooks" / notebook.python("print(bench.result.path)")
    assert found == sm.load(saved) and found.shape == (2, 3, 4) and found.rank < 24
    expect(bench.locator(".structmm-analysis")).to_contain_text(
        f"{sm.analyze(found).omega_sym:.5f}"
    )


def test_moves_made_by_hand_reach_python(lab):
    notebook = lab(text="# %%\nfrom structmm_core.widgets.flips import Flips\nw = Flips()\nw")
    notebook.run_all()
    view = notebook.widget("Flips")
    for label in ("Term 0, factor a", "Term 1, factor a"):
        view.click(label)
    expect(view.locator('[data-readout="Moves made"]')).to_have_text("1")
    assert notebook.python("print(w.moves, w.scheme.v[0])") == "[[0, 1, 0]] [1 1 0 0]"
