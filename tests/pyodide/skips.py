"""A plugin for pytest under Pyodide. It skips the tests that fail for what a browser lacks."""

import pytest

#: Words in the report of a failure, and what they show to be missing.
LACKING = {
    "emscripten does not support processes": "processes",
    "can't start new thread": "threads",
    "array is too big": "addresses of 64 bits",
    "(frozen)> has no attribute 'link'": "hard links",
    "in test_a_path_that_leads_nowhere": "a file system that resolves `..` on the disk",
    "in test_a_loop_of_links": "a file system that reports a loop of links",
}
LACKING |= {f"No module named '{name}'": name for name in ("numba", "nbformat", "venv")}


def _skip_if_lacking(report, path):
    for words, missing in LACKING.items() if report.failed else ():
        if words in report.longreprtext:
            report.outcome = "skipped"
            report.longrepr = str(path), 0, f"needs {missing}, which Python in a browser lacks"
            break
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _skip_if_lacking((yield), item.path)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _skip_if_lacking((yield), collector.path)
