"""Numba may be missing or of an unknown release, and its cache damaged or out of reach."""

import importlib
import json
import subprocess
import sys
import tempfile

import pytest
from numba.core import caching

from structmm_core.search import jit
from tests.pyodide import samples

SOURCE = """
from structmm_core.search.jit import kernel

@kernel
def double(x):
    return 2 * x
"""


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Import a compiled function anew, as another process would. Says if the cache served."""
    (tmp_path / "tiny.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(caching.config, "CACHE_DIR", "")

    def call():
        double = importlib.import_module("tiny").double
        assert double(21) == 42
        del sys.modules["tiny"]
        return bool(double.stats.cache_hits)

    return call


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("length", [0, 40])
def test_a_damaged_cache_is_written_again(fresh, tmp_path, suffix, length):
    assert not fresh()
    (path,) = tmp_path.glob(f"__pycache__/*.{suffix}")
    path.write_bytes(path.read_bytes()[:length])
    assert (fresh(), fresh()) == (False, True)


@pytest.mark.parametrize(
    "owner, method", [(tempfile, "TemporaryFile"), (caching.IndexDataCacheFile, "save")]
)
def test_no_folder_can_be_written(fresh, monkeypatch, owner, method):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(owner, method, refuse)  # Numba's test of a folder, and the writing itself
    assert (fresh(), fresh()) == (False, False)


def test_an_unknown_release_gets_only_documented_options(fresh, monkeypatch):
    monkeypatch.setattr(jit, "KNOWN_RELEASES", ((0, 0), (0, 1)))
    monkeypatch.delattr(jit, "_forgiving_cache")
    assert (fresh(), fresh()) == (False, True)
    assert "_nrt" not in jit.kernel(lambda: 0).targetoptions


def test_without_numba_the_search_warns_and_finds_the_same(request):
    hide = "import sys; sys.modules['numba'] = None; from tests.pyodide.samples import results"
    command = sys.executable, "-c", f"{hide}; print(results('searches'))"
    plain = subprocess.run(command, cwd=request.config.rootpath, capture_output=True, text=True)
    assert "extra [search]" in plain.stderr and plain.stderr.count("Warning") == 1, plain.stderr
    assert json.loads(plain.stdout) == samples.searches()
