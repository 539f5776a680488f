"""The student's and the teacher's edition: folders of notebooks to hand out."""

import copy
import os
import re
import shutil
from pathlib import Path
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode, v4

from .._ext import reference
from . import ROOT, build, cells, conventions, draft
from .cells import tags

LINK = re.compile(r"(?<![\w\]])!?\[([^\[\]]*)\]\(([^)\s:#]+)(#[^)\s]*)?\)")
_TEACHERS_ONLY = Path("book/teaching.md")
_README = """# Divide less, conquer more: {name} edition

Install the `structmm` repository as its README says. Then, in this folder, run that
installation's `jupyter lab` and open a chapter. {advice}

{contents}
"""
_ADVICE = {
    "student": "A code exercise has a cell to fill in, and after it a self-check, which fails "
    "until the exercise is solved.",
    "teacher": "Every exercise has its solution. The button *Render the current notebook as "
    "Reveal Slideshow* in the toolbar presents a chapter as slides. The [teaching guide]"
    f"({_TEACHERS_ONLY.as_posix()}) has plans for a lecture, a unit and a seminar.",
}


def for_students(notebook: NotebookNode) -> NotebookNode:
    """Without solutions, with room for answers, and running on past a self-check that fails."""
    notebook = copy.deepcopy(notebook)
    for exercise, following, *_ in conventions.exercises(notebook):
        if "starter" not in tags(following):
            answer = v4.new_markdown_cell("*Your answer here.*")
            notebook.cells.insert(notebook.cells.index(exercise) + 1, answer)
    notebook.cells = [cell for cell in notebook.cells if "solution" not in tags(cell)]
    for cell in notebook.cells:
        if "self-check" in tags(cell):
            cell.metadata.tags.append("raises-exception")
    cells.set_metadata(notebook.cells)
    return notebook


def for_teachers(notebook: NotebookNode) -> NotebookNode:
    """With the solutions unfolded."""
    notebook = copy.deepcopy(notebook)
    for cell in notebook.cells:
        if "solution" in tags(cell):
            cell.metadata.pop("jupyter", None)
    return notebook


def _relink(markdown: str, page: Path, folder: Path, name: str) -> str:
    """Bring along the files that a page links to. A link to what stays behind becomes text."""

    def follow(link: re.Match[str]) -> str:
        target = Path(os.path.normpath(page.parent / unquote(link[2])))
        if target in build.pages():
            return link[1] if (target, name) == (_TEACHERS_ONLY, "student") else link[0]
        if target.suffix == ".md" or ".." in target.parts or not (ROOT / target).is_file():
            return link[1] if (ROOT / target).exists() else link[0]
        (folder / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / target, folder / target)
        return link[0]

    return LINK.sub(follow, markdown)


def write(name: str, folder: Path) -> None:
    """Write the "student" or "teacher" edition afresh into ``folder``."""
    shutil.rmtree(folder, ignore_errors=True)
    skipped = shutil.ignore_patterns("*.ipynb", "*.toml", ".*", "__pycache__")
    shutil.copytree(ROOT / "notebooks", folder / "notebooks", ignore=skipped)
    shutil.copy(ROOT / "LICENSE", folder)
    contents = []
    for page in build.pages():
        if (page, name) == (_TEACHERS_ONLY, "student"):
            continue
        if page.suffix == ".ipynb":
            edit = for_students if name == "student" else for_teachers
            notebook = edit(draft.read(ROOT / page))
            for cell in notebook.cells:
                if cell.cell_type == "markdown":
                    cell.source = _relink(cell.source, page, folder, name)
            text, opening = nbformat.writes(notebook), notebook.cells[0].source
        else:
            text = reference.expand((ROOT / page).read_text(encoding="utf-8"))
            text = opening = _relink(text, page, folder, name)
        (folder / page).parent.mkdir(parents=True, exist_ok=True)
        (folder / page).write_text(text, encoding="utf-8")
        title = next(line[2:] for line in opening.split("\n") if line.startswith("# "))
        contents.append(f"- [{title}]({page.as_posix()})")
    readme = _README.format(name=f"{name}'s", advice=_ADVICE[name], contents="\n".join(contents))
    (folder / "README.md").write_text(readme, encoding="utf-8")
