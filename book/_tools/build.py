"""Build the site, or a preview in which only some pages are real."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import yaml

from . import ROOT, bibliography, cells, draft


def pages() -> list[Path]:
    """The source of every page in the order of _toc.yml, relative to the root."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    names = [toc["root"], *(page["file"] for part in toc["parts"] for page in part["chapters"])]
    return [Path(name + (".ipynb" if name.startswith("notebooks/") else ".md")) for name in names]


def chapters() -> list[Path]:
    return [page for page in pages() if page.suffix == ".ipynb"]


def build(source: Path, output: Path) -> bool:
    """Build ``source`` into ``output/_build/html``. Says whether that went without a warning."""
    program = "import sys, jupyter_book.cli.main as jb; sys.tracebacklimit = 0; jb.main()"
    options = ["-W", "--keep-going", "-q", "--path-output", str(output)]
    command = [sys.executable, "-c", program, "build", str(source), *options]
    # Cells that call the `structmm` command must find the one of this environment.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    environment = os.environ | {"PATH": path}
    done = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL)
    return done.returncode == 0


def _outline(page: Path) -> str:
    """Only the headings and anchors of a page, so that links to it can be checked."""
    text = ""
    if (ROOT / page).exists():
        text = (ROOT / page).read_text(encoding="utf-8")
        if page.suffix == ".ipynb":
            found = json.loads(text)["cells"]
            text = "\n".join("".join(c["source"]) for c in found if c["cell_type"] == "markdown")
    kept = [
        line
        for line, prose in cells.lines(text)
        if prose and (cells.heading_level(line) or line.startswith("<a id="))
    ]
    text = "\n\n".join(kept or [f"# {page.stem.replace('_', ' ')}"]) + "\n"
    return nbformat.writes(draft.from_text(f"%% md\n{text}")) if page.suffix == ".ipynb" else text


def preview(chosen: list[Path], output: Path) -> bool:
    """Build the chosen pages among outlines of the others, from a copy inside ``output``."""
    source = output / "source"
    shutil.rmtree(source, ignore_errors=True)
    skipped = shutil.ignore_patterns("_ext", "_tools", "__pycache__", ".*")
    for folder in ("book", "notebooks"):
        shutil.copytree(ROOT / folder, source / folder, ignore=skipped)
    for name in ("structmm_core", "benchmarks"):
        (source / name).symlink_to(ROOT / name)
    for name in ("_toc.yml", "README.md", "CONTRIBUTING.md", "LICENSE"):
        if (ROOT / name).exists():
            shutil.copy(ROOT / name, source)
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    outlined = [page for page in pages() if page not in chosen]
    config["execute"]["exclude_patterns"] = [page.name for page in outlined]
    (source / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
    for page in outlined:
        (source / page).parent.mkdir(exist_ok=True)
        (source / page).write_text(_outline(page), encoding="utf-8")
    (source / "book/bibliography.md").write_text(bibliography.markdown(), encoding="utf-8")
    shutil.rmtree(output / "_build/.doctrees", ignore_errors=True)
    return build(source, output)
