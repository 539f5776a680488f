"""The extension's hooks into Sphinx."""

import hashlib
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.config import Config

from .._tools import ROOT, draft
from . import boxes, kernels, links, reference


def fingerprint(*folders: Path) -> str:
    """A digest of the names and contents of the files in these folders."""
    digest = hashlib.sha256()
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


def _note_sources(app: Sphinx, config: Config) -> None:
    """Sphinx reads and runs every page again when this value has changed since the last build."""
    folders = ("structmm_core", "book/_ext", "book/_tools", "notebooks/data", "benchmarks")
    config["structmm_sources"] = fingerprint(*(ROOT / folder for folder in folders))


def _rewrite(app: Sphinx, page: str, source: list[str]) -> None:
    if not str(app.env.doc2path(page)).endswith(".ipynb"):
        source[0] = links.for_the_site(reference.expand(source[0]))
        return
    notebook = draft.reads(source[0])
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = boxes.display_maths(links.for_the_site(cell.source))
    title, _, rest = notebook.cells[0].source.partition("\n")
    download = f'<a class="download-notebook" href="../_sources/{page}.ipynb" download>'
    notebook.cells[
        0
    ].source = f"{title}\n\n<div>{download}Download as a notebook</a></div>\n\n{rest}"
    notebook.cells = boxes.for_the_site(notebook.cells)
    source[0] = nbformat.writes(notebook)


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """The theme emits the script of Thebe, which we do not use, twice: an error on every page."""
    scripts = context.get("script_files", [])
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}".lower()]


def setup(app: Sphinx) -> dict[str, Any]:
    kernels.encrypt()
    app.add_config_value("structmm_sources", "", "env")
    app.connect("config-inited", _note_sources)
    app.connect("source-read", _rewrite)
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
