import json
import math
from pathlib import Path

import numpy as np
import pytest

import structmm_core as sm


def test_json_has_the_agreed_fields(run):
    found = json.loads(run("analyze", "good.exp", "--json").stdout)
    expected = {
        "shape": [2, 2, 2],
        "rank": 7,
        "ring": "Z",
        "structure": [{"count": 7, "shape": [1, 1, 1]}],
        "omega_rank": pytest.approx(math.log2(7)),
        "omega_sym": pytest.approx(math.log2(7)),
        "additions": 18,
        "leading_coefficient": pytest.approx(7),
    }
    assert {key: found[key] for key in expected} == expected


def test_a_name_standard_input_and_a_file_that_hides_a_name(run):
    assert "2.80735" in run("analyze", "winograd").stdout
    piped = run("analyze", "-", "--ring", "z2", "--json", input=Path("good.exp").read_bytes())
    assert json.loads(piped.stdout)["ring"] == "Z2"
    Path("666").write_text("a11*b11*c11")
    assert json.loads(run("analyze", "666", "--json").stdout)["rank"] == 1


@pytest.mark.parametrize(
    ("name", "cause"),
    [("bad.exp", "line 3: "), ("no\nwhere", "no such file"), (".", "directory")],
)
def test_bad_input_is_one_line_and_status_2(run, name, cause):
    result = run("analyze", name, "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    (line,) = result.stderr.splitlines()
    assert line.startswith(f"structmm: {name[:2]}") and cause in line


def test_good_files_are_reported_beside_bad_ones(run):
    result = run("analyze", "good.exp", "bad.exp", "winograd")
    assert result.exit_code == 2 and result.stderr.count("\n") == 1
    header, *rows = (line.split() for line in result.stdout.splitlines())
    additions = header.index("additions")
    assert [(row[0], row[additions]) for row in rows] == [("good.exp", "18"), ("winograd", "15")]
    listed = json.loads(run("analyze", "bad.exp", "good.exp", "--json").stdout)
    assert [item["file"] for item in listed] == ["good.exp"]


def test_an_archive_gives_a_table_or_the_scheme_of_a_key(run):
    schemes = {"fast": sm.strassen(), "slow": sm.standard(2, 2, 2)}
    np.savez("both.npz", **{key: [x.T for x in s.factors] for key, s in schemes.items()})
    assert "both.npz[slow]" in run("analyze", "both.npz").stdout
    assert [x["rank"] for x in json.loads(run("analyze", "both.npz", "--json").stdout)] == [7, 8]
    assert json.loads(run("analyze", "both.npz", "--key", "slow", "--json").stdout)["rank"] == 8
    assert "'fast' 'slow'" in run("convert", "both.npz").stderr


def test_a_wrong_sign_is_one_line_of_warning(run):
    result = run("analyze", "-", input=Path("good.exp").read_text().replace("-", "+", 1))
    (line,) = result.stderr.splitlines()
    assert line.startswith("structmm: warning: standard input: holds only mod 2")
