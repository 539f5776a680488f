"""Take chapter 14's pictures of the workbench: ``python -m book._tools.workbench_pictures``."""

import io
import tempfile
from pathlib import Path

import nbformat
from PIL import Image
from playwright.sync_api import Locator

from . import ROOT, browser, draft
from .lab import Notebook, server

_CELL = "%% code\nfrom structmm_core.widgets.workbench import Workbench\nWorkbench()"
_UPLOAD = ROOT / "notebooks/data/234-walk.exp"
_FOLDER = ROOT / "notebooks/images"


def _save(bench: Locator, name: str, *, start: int, end: int | None) -> None:
    """The workbench from one of its numbered headings to another, in few colours."""
    tops = bench.evaluate(
        """root => [...root.querySelectorAll(".workbench-heading")].map(
            (heading) => heading.getBoundingClientRect().top - root.getBoundingClientRect().top)"""
    )
    picture = Image.open(io.BytesIO(bench.screenshot())).convert("RGB")
    bottom = picture.height / 2 if end is None else tops[end]
    part = picture.crop((8, 2 * tops[start] - 16, picture.width - 8, 2 * bottom - 8))
    part.quantize(96, Image.Quantize.MAXCOVERAGE).save(_FOLDER / name, optimize=True)


def main() -> None:
    _FOLDER.mkdir(exist_ok=True)
    faults: list[str] = []
    with tempfile.TemporaryDirectory() as folder, browser.chromium() as chromium:
        root = Path(folder)
        nbformat.write(draft.from_text(_CELL), root / "bench.ipynb")
        with server(root, root / "jupyter") as (address, token):
            page = browser.new_page(chromium, faults, device_scale_factor=2)
            page.set_viewport_size({"width": 1220, "height": 1300})
            browser.visit(page, f"{address}/lab/tree/bench.ipynb?token={token}")
            Notebook(page).run_all()
            bench = page.locator(".structmm-workbench")
            with page.expect_file_chooser() as chooser:
                bench.get_by_role("button", name="Upload a file").click()
            chooser.value.set_files(_UPLOAD)
            bench.get_by_text("⟨2,3,4⟩ of rank 20").wait_for()
            _save(bench, "workbench-open.png", start=0, end=1)
            bench.get_by_label("Start from").select_option("the scheme above")
            bench.get_by_role("button", name="Search", exact=True).click()
            bench.locator('[data-readout="Lowest ω_sym"]', has_text="2.81214").wait_for()
            page.wait_for_timeout(5000)
            _save(bench, "workbench-search.png", start=1, end=None)
            page.context.close()
    if faults:
        raise SystemExit("\n".join(faults))


if __name__ == "__main__":
    main()
