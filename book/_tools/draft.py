"""A chapter as plain text, and back. Each cell starts with ``%% md TAGS`` or ``%% code TAGS``."""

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
    "rise": {"scroll": True, "transition": "none"},
}


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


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
    nbformat.write(formatted, path)
    return ruff("check", "--output-format", "concise") == 0
