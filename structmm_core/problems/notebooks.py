"""A problem set as two Jupyter notebooks: one for the students, and its key."""

from __future__ import annotations

import inspect
import json
from hashlib import sha256
from typing import Any

from . import marking
from .problem import Problem

Cell = dict[str, Any]

INTRODUCTION = """\
These problems go with the book on *Exploiting the Structure in Tensor Decompositions for Matrix \
Multiplication*, and use its notation. Each has a cell with its data and a cell for your answers: \
replace every `None`."""
_OWN_CELLS = "Add cells of your own to show how you got there."
_WORKING_CELL = "Delete each `raise` line, and show under *Working* how you got there."

# nbgrader's kinds of cell, and the regions that it takes out of an assignment.
_ROLES = {
    "read-only": ("locked",),
    "answer": ("solution",),
    "test": ("grade", "locked"),
    "marked by hand": ("grade", "solution"),
}
_CODE_SOLUTION = "### BEGIN SOLUTION\n{}\n### END SOLUTION"
_TEXT_SOLUTION = "<!-- BEGIN SOLUTION -->\n\n{}\n\n<!-- END SOLUTION -->"
_HIDDEN_TESTS = "### BEGIN HIDDEN TESTS\n{}\n### END HIDDEN TESTS"


def _assignments(values: dict[str, Any]) -> str:
    """Python for the values. A long list or dictionary gets a line for each item."""
    lines = []
    for name, value in values.items():
        text = repr(value)
        if len(text) > 70 and isinstance(value, dict):
            text = "{\n" + "".join(f"    {k!r}: {x!r},\n" for k, x in value.items()) + "}"
        elif len(text) > 70 and isinstance(value, list):
            text = "[\n" + "".join(f"    {x!r},\n" for x in value) + "]"
        lines.append(f"{name} = {text}".replace("'", '"'))
    return "\n".join(lines)


def _cell(kind: str, text: str, role: str = "", name: str = "", points: int = 1) -> Cell:
    """A "markdown" or "code" cell. With a role, it has nbgrader's metadata under that name."""
    cell: Cell = {"cell_type": kind, "metadata": {}, "source": text}
    if role:
        marks: dict[str, Any] = {
            key: key in _ROLES[role] for key in ("grade", "locked", "solution")
        }
        marks |= {"schema_version": 3, "grade_id": name}
        cell["metadata"]["nbgrader"] = marks | ({"points": points} if marks["grade"] else {})
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})


def _notebook(cells: list[Cell]) -> str:
    notebook = {
        "cells": [{"id": f"cell-{number}", **cell} for number, cell in enumerate(cells)],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _test(problem: Problem, name: str) -> str:
    """Students see the first line. The hidden one allows an error of one in the last place."""
    right = problem.answers[name]
    is_rounded = isinstance(right[0] if isinstance(right, list) else right, float)
    tolerance = f", tolerance=1.01e-{problem.places}" if is_rounded else ""
    hidden = f"assert is_same({problem.sorting.get(name, name)}, {right!r}{tolerance})"
    return f'assert {name} is not None, "no answer yet"\n{_HIDDEN_TESTS.format(hidden)}'


def notebooks(problems: list[tuple[int, Problem]], command: str) -> tuple[str, str]:
    """The text of the students' notebook and of the key. Only the key names the `command`.

    Both carry a label, so that they can be matched. It is made from the questions alone.
    The key is also a source for nbgrader, which takes out the command, the answers and the working.
    """
    questions: list[tuple[str, str]] = []
    key: list[Cell] = []
    for number, (chapter, problem) in enumerate(problems, 1):
        task = f"## {number}. {problem.title} (chapter {chapter})\n\n{problem.task}"
        given, blanks = _assignments(problem.given), _assignments(dict.fromkeys(problem.answers))
        questions += [("markdown", task), ("code", given), ("code", blanks)]
        answers = f"{blanks}\n{_CODE_SOLUTION.format(_assignments(problem.answers))}"
        working = f"**Working.**\n\n{_TEXT_SOLUTION.format(problem.working)}"
        key += [
            _cell("markdown", task, "read-only", f"{number}-task"),
            _cell("code", given, "read-only", f"{number}-data"),
            _cell("code", answers, "answer", f"{number}-answers"),
            *(_cell("code", _test(problem, x), "test", f"{number}-{x}") for x in problem.answers),
            _cell("markdown", working, "marked by hand", f"{number}-working"),
        ]
    heading = f"# Problem set {sha256(repr(questions).encode()).hexdigest()[:6]}\n\n**Name:**\n\n"
    secret = (
        "**This is the key.** Keep it, and its seed, from the students. It was written by"
        f"\n\n    {command}"
    )
    comparison = _HIDDEN_TESTS.format(inspect.getsource(marking).strip())
    student = [("markdown", f"{heading}{INTRODUCTION} {_OWN_CELLS}"), *questions]
    opening = [
        _cell("markdown", heading + _TEXT_SOLUTION.format(secret), "marked by hand", "name", 0),
        _cell("markdown", f"{INTRODUCTION} {_WORKING_CELL}", "read-only", "introduction"),
        _cell("code", f"# This cell is used in marking.\n{comparison}", "test", "setup", points=0),
    ]
    return _notebook([_cell(*cell) for cell in student]), _notebook(opening + key)
