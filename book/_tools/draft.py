"""A chapter as plain text, and back. Each cell starts with ``%% md TAGS`` or ``%% code TAGS``."""

import copy
import re
import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode, v4

from . import ROOT, cells

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    "rise": {"scroll": True, "transition": "none", "theme": "serif"},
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
    before, *pieces = re.split(r"^%% +(.*)\n", text, flags=re.MULTILINE)
    if before.strip():
        raise ValueError("a draft starts with the line '%% md'")
    made = []
    for header, source in zip(pieces[::2], pieces[1::2], strict=True):
        kind, *tags = header.split() or [""]
        if kind == "code":
            made.append(v4.new_code_cell(source.strip("\n"), metadata={"tags": tags}))
        elif kind == "md":
            made += [v4.new_markdown_cell(s, metadata={"tags": tags}) for s in _sections(source)]
        else:
            raise ValueError(f"'%% {header}': a cell is 'md' or 'code'")
    cells.set_metadata(made)
    return v4.new_notebook(cells=made, metadata=nbformat.from_dict(METADATA))


def to_text(notebook: NotebookNode) -> str:
    parts = []
    for cell in notebook.cells:
        kind = "code" if cell.cell_type == "code" else "md"
        parts.append(" ".join(["%%", kind, *sorted(cells.tags(cell))]) + f"\n{cell.source}\n")
    return "\n".join(parts)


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
