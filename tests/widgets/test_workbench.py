"""The workbench without a browser: files, searches, and the user's text."""

import base64
import gzip
import io
import re

import ipywidgets
import numpy as np
import pytest

import structmm_core as sm
from structmm_core.constructions.atlas import standing
from structmm_core.search import search
from structmm_core.widgets.workbench import Workbench
from tests.formats.samples import INPUTS


def parts(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from parts(child)


def field(bench, label):
    return next(x for x in parts(bench) if getattr(x, "description", None) == label)


def shown(bench):
    return "".join(x.value for x in parts(bench) if isinstance(x, ipywidgets.HTML))


def test_a_bad_file_is_named_and_loses_nothing():
    bench = Workbench(sm.winograd())
    bench.open_file("<b>bad</b>.exp", b"a11*b11*c11\n(a12*b21*c11")
    assert "&lt;b&gt;bad&lt;/b&gt;.exp: line 2" in shown(bench)
    assert bench.scheme == sm.winograd()


def test_it_says_where_a_scheme_stands():
    assert "For ⟨2,2,2⟩, construct has rank 7 over ℤ; the lowest published" in shown(Workbench())
    assert standing((4, 4, 4), "Z2")[1:] in shown(Workbench(sm.standard(4, 4, 4).mod2()))
    assert "published" not in shown(Workbench(sm.standard(1, 2, 3)))


def test_files_of_one_name_are_both_kept():
    bench = Workbench()
    for scheme in (sm.winograd(), sm.standard(1, 2, 3)):
        bench.open_file("x.exp", sm.dumps(scheme).encode())
        assert bench.scheme == scheme
    field(bench, "Scheme").value = "x.exp"
    assert bench.scheme == sm.winograd()


def test_a_wrong_sign_is_pointed_out():
    bench = Workbench()
    bench.open_file("x", sm.dumps(sm.strassen(), bare=True).replace("-", "+", 1).encode())
    assert bench.scheme.ring == "Z2" and "is a sign wrong?" in shown(bench)


def test_a_key_picks_from_an_archive():
    bench, archive = Workbench(), io.BytesIO()
    schemes = {"2,2,2": sm.winograd(), "3,3,3": sm.standard(3, 3, 3)}
    np.savez(archive, **{key: np.stack([x.T for x in s.factors]) for key, s in schemes.items()})
    bench.open_file("all.npz", archive.getvalue())
    assert bench.scheme == sm.strassen() and "all.npz: " in shown(bench)
    field(bench, "Key in an archive").value = "3,3,3"
    assert bench.scheme == schemes["3,3,3"]
    bench.open_file("one.json.gz", gzip.compress(sm.dumps(sm.winograd(), "json").encode()))
    assert bench.scheme == sm.winograd()
    bench.open_file("two.txt.gz", gzip.compress((INPUTS / "two_schemes.txt").read_bytes()))
    field(bench, "Key in an archive").value = "1"
    assert bench.scheme == sm.strassen()


@pytest.mark.parametrize("suffix", [".exp", ".json", ".m", ".txt"])
def test_the_download_is_the_scheme_on_show(suffix):
    bench = Workbench(sm.winograd())
    field(bench, "Format").value = suffix
    name, data = re.search(r'download="(.*?)" href="data:.*?,(.*?)"', shown(bench)).groups()
    assert name == f"2x2x2-r7{suffix}" and sm.loads(base64.b64decode(data)) == sm.winograd()


def test_a_search_that_cannot_start_says_why(tmp_path):
    bench = Workbench(folder=tmp_path)
    field(bench, "Rules").value = "cyclic symmetry"
    bench.start()
    assert bench.wait(60) is None and "square shape" in shown(bench)
    assert not field(bench, "Search").disabled and not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_search_runs_to_its_end_in_a_new_folder(tmp_path):
    (tmp_path / "222-1").mkdir()
    bench = Workbench(sm.standard(1, 1, 1), folder=tmp_path)
    for label, value in {"m": 2, "p": 2, "Seconds": 1}.items():
        field(bench, label).value = value
    search((2, 2, 2), tmp_path / "compile", steps=1)
    bench.start()
    result = bench.wait(120)
    assert result.path.parent == tmp_path / "222-2" and "Finished" in shown(bench)
    assert bench.scheme == sm.load(result.path) and bench.scheme.shape == (2, 2, 2)
