"""The command as a process: its terminal, its pipes and what it imports."""

import os
import subprocess
import sys

from structmm_core import cli

COMMAND = [sys.executable, "-m", "structmm_core"]


def test_an_ascii_terminal_and_no_heavy_imports():
    environment = os.environ | {"PYTHONIOENCODING": "ascii", "PYTHONPROFILEIMPORTTIME": "1"}
    result = subprocess.run([*COMMAND, "analyze", "strassen"], env=environment, capture_output=True)
    assert result.returncode == 0 and "7*<1,1,1>" in result.stdout.decode("ascii")
    imported = {line.split()[-1] for line in result.stderr.decode().splitlines()}
    assert "numpy" in imported and not imported & {"numba", "sympy", "matplotlib", "IPython"}


def test_help_on_a_latin_1_terminal():
    environment = os.environ | {"PYTHONIOENCODING": "latin-1"}
    result = subprocess.run([*COMMAND, "--help"], env=environment, capture_output=True)
    assert (result.returncode, result.stderr) == (0, b"")


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*COMMAND, "convert", "666"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert result.stderr == b""


def test_help_lists_the_commands(run):
    assert {"analyze", "convert", "catalog"} <= set(run("--help").stdout.split())
    assert run("output").exit_code == 2


def test_a_missing_extra_is_named(run, monkeypatch):
    def import_module(name):
        raise ModuleNotFoundError(name="numba")

    monkeypatch.setattr(cli, "import_module", import_module)
    result = run("analyze", "--json", "good.exp")
    assert result.exit_code == 2 and "extra [search]" in result.stderr
