"""Run the student's edition of a chapter, and try each self-check blank and then solved."""

from collections.abc import Iterator
from pathlib import Path

from nbclient import NotebookClient
from nbformat import NotebookNode, v4

from . import conventions, editions
from .cells import first_line, tags

_REMEMBER = "_unsolved = dict(globals())"
_FORGET = """for _name in set(globals()) - set(_unsolved) - {"_unsolved"}:
    del globals()[_name]
globals().update(_unsolved)"""


def problems(notebook: NotebookNode, folder: Path) -> Iterator[str]:
    """What would go wrong for a student. One kernel runs it all, in ``folder``.

    A solution's names are forgotten after its self-check, so nothing later can lean on them.
    """
    client = NotebookClient(v4.new_notebook(), timeout=300, allow_errors=True)

    def error(*sources: str) -> str | None:
        """Run code up to the first error, and describe it."""
        for source in sources:
            client.nb.cells = [v4.new_code_cell(source)]
            for output in client.execute_cell(client.nb.cells[0], 0).outputs:
                if output.output_type == "error":
                    return f"{output.ename}: {output.evalue}"
        return None

    def code(group: list[NotebookNode], tag: str) -> list[str]:
        return [cell.source for cell in group if cell.cell_type == "code" and tag in tags(cell)]

    groups = iter(conventions.exercises(notebook))
    group: list[NotebookNode] = []
    with client.setup_kernel(cwd=str(folder)):
        for cell in editions.for_students(notebook).cells:
            if "exercise" in tags(cell):
                group = next(groups)
            elif "self-check" not in tags(cell):
                if cell.cell_type == "code" and (failure := error(cell.source)):
                    yield f"cell {first_line(cell)!r} fails without the solutions: {failure}"
            elif cell.source == (checks := code(group, "self-check"))[-1]:
                title = first_line(group[0]).strip("*")
                if not error(*checks):
                    yield f"{title}: the self-check passes before the exercise is solved"
                if failure := error(_REMEMBER, *code(group, "solution"), *checks):
                    yield f"{title}: the self-check fails after this solution alone: {failure}"
                if failure := error(_FORGET):
                    raise RuntimeError(f"could not forget the solution of {title}: {failure}")
