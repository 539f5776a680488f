"""Reading and writing a chapter, as a notebook or as text in Jupytext's percent format."""

import copy
import re
import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode, v4

from . import ROOT, cells

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    "rise": {"scroll": True, "transition": "none", "theme": "serif"},
}
_PERCENT = {
    "extension": ".py",
    "format_name": "percent",
    "cell_markers": '"""',
    "cell_metadata_filter": "tags,-all",
    "notebook_metadata_filter": "-all",
}
_CODE_LABEL, _CONTINUED = "# Solution\n", "Solution, continued"
_FOLDED = re.compile(r"<details><summary>(.*?)</summary>\s*(.*?)\s*</details>\s*", re.DOTALL)


def _fold(cell: NotebookNode) -> str:
    """A solution as it is stored, so that it gives nothing away in JupyterLab or on GitHub."""
    if cell.cell_type == "code":
        return _CODE_LABEL + cell.source  # a folded cell shows its first line
    label, body = _CONTINUED, cell.source
    if cells.first_line(cell) in cells.SOLUTION_TITLES:
        label, body = cells.first_line(cell).strip("*"), cell.source.partition("\n")[2].lstrip()
    return f"<details><summary>{label}</summary>\n\n{body}\n\n</details>"


def _unfold(cell: NotebookNode) -> str:
    if not (match := _FOLDED.fullmatch(cell.source)):
        return cell.source.removeprefix(_CODE_LABEL)
    return match[2] if match[1] == _CONTINUED else f"**{match[1]}**\n\n{match[2]}"


def reads(text: str) -> NotebookNode:
    """A stored notebook, with its solutions as their author wrote them."""
    notebook = nbformat.reads(text, as_version=4)
    for cell in notebook.cells:
        if "solution" in cells.tags(cell):
            cell.source = _unfold(cell)
    return notebook


def read(path: Path) -> NotebookNode:
    return reads(path.read_text(encoding="utf-8"))


def writes(notebook: NotebookNode) -> str:
    """The inverse of ``reads``."""
    notebook = copy.deepcopy(notebook)
    for cell in notebook.cells:
        if "solution" in cells.tags(cell):
            cell.source = _fold(cell)
    return nbformat.writes(notebook) + "\n"


def _sections(markdown: str) -> list[str]:
    """Split before each heading, so that a heading can start a slide."""
    parts = [""]
    for line, prose in cells.lines(markdown):
        if prose and cells.heading_level(line):
            parts.append("")
        parts[-1] += line + "\n"
    return [part.strip("\n") for part in parts if part.strip()]


def from_text(text: str) -> NotebookNode:
    made = []
    for cell in jupytext.reads(text, _PERCENT).cells:
        metadata = {"tags": sorted(cells.tags(cell))}
        if cell.cell_type == "code":
            made.append(v4.new_code_cell(cell.source.strip("\n"), metadata=metadata))
        else:
            made += [v4.new_markdown_cell(s, metadata=metadata) for s in _sections(cell.source)]
    cells.set_metadata(made)
    return v4.new_notebook(cells=made, metadata=nbformat.from_dict(METADATA))


def to_text(notebook: NotebookNode) -> str:
    return jupytext.writes(notebook, _PERCENT)


def write(notebook: NotebookNode, path: Path) -> bool:
    """Write the notebook with its code formatted. Says whether ruff is content with it."""
    nbformat.write(notebook, path)

    def ruff(*arguments: str) -> int:
        command = [sys.executable, "-m", "ruff", *arguments, "-q", str(path.resolve())]
        return subprocess.run(command, cwd=ROOT, check=False).returncode

    ruff("check", "--select", "I", "--fix-only")
    ruff("format")
    formatted = read(path)
    cells.set_metadata(formatted.cells)
    path.write_text(writes(formatted), encoding="utf-8")
    return ruff("check", "--output-format", "concise") == 0
