"""The chapters and the package on the Python that runs in a browser, here under Node."""

import json

import pytest

from book._tools import build
from tests.pyodide import launch, samples

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(bool(launch.obstacle()), reason=launch.obstacle() or ""),
]


def printed(module, *arguments):
    result = launch.run(f"tests.pyodide.{module}", *arguments, capture_output=True, timeout=1500)
    assert result.returncode == 0, result.stderr.decode()[-3000:]
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_every_cell_of_every_chapter_runs():
    """With the solutions and self-checks. One process serves all, to import the libraries once."""
    chapters = build.chapters()
    *reports, faulty = printed("chapters", *map(str, chapters), "tests/pyodide/faulty.json")
    assert {x["notebook"]: x["faults"] for x in reports} == {path.name: [] for path in chapters}
    assert not {"scipy", "matplotlib"} & set(reports[0]["imported"]), "chapter 1 must stay light"
    error, warning = faulty["faults"]
    assert "ZeroDivisionError" in error and "overflow" in warning


def test_results_are_those_of_the_installed_package():
    names = "searches", "large_numbers", "files"
    assert printed("samples", *names) == [json.loads(samples.results(*names))]
