"""PLinOpt's three files."""

import gzip

import pytest

import structmm_core as sm
from tests.formats.samples import sms_texts


@pytest.fixture
def files(tmp_path, sample):
    paths = {letter: tmp_path / f"my_Large_{letter}.sms" for letter in "LRP"}
    for letter, text in sms_texts(sample).items():
        paths[letter].write_text(text)
    return paths


def test_any_of_the_three_leads_to_the_others(files, sample):
    assert [sm.load(path) for path in files.values()] == [sample] * 3


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0 0 0\n", "", "my_Large_R.sms: .*truncated"),
        ("R\n", "R\n1 1 5\n", "my_Large_R.sms: line 4: entry .1,1. is given twice"),
        ("R\n", "R\n1 13 1\n", "my_Large_R.sms: line 3: entry .1,13. lies outside 22x12"),
        ("22 12", "22 13", "mismatched shapes: L is 22x6, R is 22x13, P is 8x22"),
        ("a comment", "1013 is a placeholder for sqrt(3)", "irrational"),
    ],
)
def test_a_fault_names_the_file_that_has_it(files, old, new, cause):
    files["R"].write_text(files["R"].read_text().replace(old, new))
    with pytest.raises(sm.SchemeError, match=f"my_Large_L.sms: .*{cause}"):
        sm.load(files["L"])


def test_each_may_be_under_gzip_and_state_the_ring(files, sample):
    files["P"].write_text("# ring: Z2\n" + files["P"].read_text())
    for path in files.values():
        path.with_suffix(".sms.gz").write_bytes(gzip.compress(path.read_bytes()))
    assert sm.load(files["L"].with_suffix(".sms.gz")) == sample.mod2()


def test_a_missing_file_is_named(files):
    files["P"].unlink()
    with pytest.raises(sm.SchemeError, match="my_Large_P.sms: No such file.*all three"):
        sm.load(files["L"])
