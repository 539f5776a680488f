"""The key as a source for nbgrader: what it hands out, and what its hidden tests accept."""

import json
import re

import numpy as np
import pytest

from structmm_core.problems import problem_set
from structmm_core.problems.marking import is_same
from structmm_core.problems.notebooks import notebooks

PROBLEMS = problem_set("27182")
CELLS = json.loads(notebooks(PROBLEMS, "structmm problems --seed 27182")[1])["cells"]
MARKS = [cell["metadata"]["nbgrader"] for cell in CELLS]
TEXTS = {marks["grade_id"]: cell["source"] for marks, cell in zip(MARKS, CELLS, strict=True)}
ANSWERS = [
    (number, name, value)
    for number, (_, problem) in enumerate(PROBLEMS, 1)
    for name, value in problem.answers.items()
]


def passes(number, name, value):
    try:
        exec(f"{TEXTS['setup']}\n{TEXTS[f'{number}-{name}']}", {name: value})
    except (AssertionError, TypeError):
        return False
    return True


def spoiled(value):
    if isinstance(value, dict):
        return {key: count + 1 for key, count in value.items()}
    if isinstance(value, list | tuple):
        return [*value[:-1], spoiled(value[-1])]
    if isinstance(value, str):
        return re.sub(r"\d", "9", value, count=1)
    return value + (2 * 10.0 ** -len(str(value).split(".")[1]) if isinstance(value, float) else 1)


def test_what_nbgrader_hands_out_has_no_answer_no_working_and_no_seed():
    assert len(TEXTS) == len(CELLS)
    handed_out = ""
    for marks, cell in zip(MARKS, CELLS, strict=True):
        assert cell["cell_type"] == "code" or marks["grade"] == marks["solution"]
        assert ("points" in marks) == marks["grade"]
        text = cell["source"]
        for region, is_allowed in ("SOLUTION", marks["solution"]), ("HIDDEN TESTS", marks["grade"]):
            text, count = re.subn(f"BEGIN {region}.*END {region}", "", text, flags=re.DOTALL)
            assert is_allowed or not count
        handed_out += text
    assert "27182" not in handed_out and "is_same" not in handed_out
    assert not any(problem.working[:60] in handed_out for _, problem in PROBLEMS)
    assert not any(f"{name} = {json.dumps(str(x))[1:4]}" in handed_out for _, name, x in ANSWERS)


@pytest.mark.parametrize("number, name, value", ANSWERS, ids=[x[1] for x in ANSWERS])
def test_a_hidden_test_takes_the_right_answer_and_not_a_near_one(number, name, value):
    assert passes(number, name, value)
    assert not passes(number, name, spoiled(value)) and not passes(number, name, None)


def test_an_answer_may_be_written_in_another_way():
    other = {
        "C": np.array,
        "pair": lambda pair: pair[::-1],
        "blocks": lambda blocks: [(set(terms), shape) for terms, shape in reversed(blocks)],
        "omega_sym": lambda omega: omega + 4e-6,
        "omegas": lambda omegas: tuple(np.array(omegas) - 1e-4),
    }
    written = [passes(n, name, other[name](x)) for n, name, x in ANSWERS if name in other]
    assert written == [True] * len(other)
    term = "(a11 + a22) * (b12) * (c11 + c21)"
    assert is_same("(a22+a11)*b12*(c21 - c11)", term) and is_same("(a11+a22)(b12)(c11+c21)", term)
    assert not is_same("a11 + a22 + b12 * (c11 + c21)", term)
