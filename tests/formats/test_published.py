"""Other people's files, against the answers of an independent reader."""

import json

import pytest

import structmm_core as sm
from structmm_core.formats import detection


@pytest.mark.slow
def test_every_file_gives_its_values_or_its_refusal(published):
    for name, expected in json.loads((published / "expected.json").read_text()).items():
        if "refuse" in expected:
            cause = "complex" if "complex" in expected["refuse"] else "approximate"
            with pytest.raises(sm.SchemeError, match=rf"line \d+: .*{cause}"):
                sm.load(published / name)
            continue
        scheme = sm.load(published / name)
        found = {"shape": list(scheme.shape), "rank": scheme.rank, "ring": scheme.ring}
        assert found == {key: expected[key] for key in found}, name
        assert sm.omega_sym(sm.find_restriction(scheme)) < expected["omega_sym"] + 1e-6, name


def test_reduced_files_keep_the_additions_that_they_state(published):
    paths = list(published.glob("perminov/*_reduced.json"))
    assert paths
    for path in paths:
        stated = json.loads(path.read_text())["complexity"]
        assert sum(sm.load(path).program.additions) == stated["reduced"]


def test_each_scheme_of_an_archive_has_the_shape_of_its_key(published):
    data = (published / "alphatensor" / "factorizations_f2.npz").read_bytes()
    schemes = {key: sm.loads(data, key=key) for key in detection.contents(data)}
    assert [",".join(map(str, scheme.shape)) for scheme in schemes.values()] == list(schemes)
    assert (schemes["4,4,4"].rank, schemes["4,4,4"].ring) == (47, "Z2")


@pytest.mark.slow
def test_every_further_format_gives_its_values(published):
    for name, expected in json.loads((published / "expected-more.json").read_text()).items():
        scheme = sm.load(published / name)
        found = {"shape": list(scheme.shape), "rank": scheme.rank, "ring": scheme.ring}
        assert found == {key: expected[key] for key in found}, name
        assert sm.omega_sym(sm.find_restriction(scheme)) < expected["omega_sym"] + 1e-6, name
