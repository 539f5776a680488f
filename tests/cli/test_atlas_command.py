import gzip
import json
from pathlib import Path

import pytest

import structmm_core as sm
from structmm_core.constructions import atlas

#: A table in which two shapes are above ours. ⟨2,2,3⟩ stands twice, and the lower rank counts.
TABLE = {"2x2x2": {"rank": 9}, "3x2x2": {"rank": 12}, "2x2x3": {"rank": 13}, "2x3x3": {"rank": 14}}


@pytest.fixture
def against(run):
    Path("table.json").write_text(json.dumps(TABLE))
    return lambda *more: run("atlas", "--up-to", "3", "--against", "table.json", *more)


def test_the_list(run):
    listed = json.loads(run("atlas", "--json").stdout)
    seven = next(x for x in listed if x["shape"] == [7, 7, 7])
    assert (len(listed), seven["rank"], seven["published"]["rank"]) == (680, 235, 249)
    below = sum(x["rank"] < x["published"]["rank"] for x in listed)
    text = run("atlas").stdout
    assert f"{below} are below" in text and "2026-08-19" in text
    parts = [json.loads(run("atlas", "--json", "--part", f"{k}/3").stdout) for k in (1, 2, 3)]
    assert sorted(sum(parts, []), key=lambda x: x["shape"]) == listed


def test_verifying_notices_a_wrong_rank(run, monkeypatch):
    assert "exactly" in run("atlas", "--up-to", "3", "--verify").stdout
    monkeypatch.setattr(atlas, "construct", lambda shape: sm.standard(*shape))
    assert "should have rank 7" in run("atlas", "--up-to", "3", "--verify").stderr


def test_against_another_table(against):
    found = [(x["published"]["rank"], x["verdict"]) for x in json.loads(against("--json").stdout)]
    assert found == [(9, "below"), (12, "below"), (14, "above"), (23, "level")]
    assert "2 of those below are not below the table that comes with" in against().stdout


@pytest.mark.parametrize(
    "text, cause",
    [
        ("{", "not valid JSON"),
        ("[]", "expected a table"),
        ('{"seven": {"rank": 7}}', "not a shape"),
        ('{"2x2x2": {"rank": "7"}}', "positive integer"),
    ],
)
def test_a_bad_table(run, text, cause):
    Path("table.json").write_text(text)
    result = run("atlas", "--against", "table.json")
    assert result.exit_code == 2 and cause in result.stderr and "table.json" in result.stderr


def test_an_export_resumes_and_overwrites_nothing(against):
    assert against("--export", "out").stderr.startswith("2 schemes to write")
    index = json.loads(Path("out/index.json").read_text())
    first, second = (Path("out", x["file"]) for x in index["schemes"])
    assert (index["version"], sm.load(first).rank, sm.load(second).rank) == (1, 7, 11)
    assert json.loads(gzip.decompress(second.read_bytes()))["n"] == [2, 2, 3]
    second.unlink()
    assert against("--export", "out").stderr.startswith("1 schemes to write")
    assert len(list(Path("out").iterdir())) == 3 and sm.load(second).rank == 11
    first.write_text("my notes")
    result = against("--export", "out")
    assert result.exit_code == 2 and "in the way" in result.stderr
    assert first.read_text() == "my notes"


def test_analyze_says_where_a_scheme_stands(run):
    sm.save(sm.standard(2, 2, 3), "plain.exp")
    line = run("analyze", "plain.exp").stdout.splitlines()[-1]
    assert "construct has rank 11" in line and "published over ℚ is 11" in line


@pytest.mark.slow
def test_a_search_from_the_atlas(run):
    result = run("search", "2", "6", "6", "--start", "atlas", "--steps", "1", "--out", "run")
    ours = sm.construct((2, 6, 6)).rank
    assert min(sm.load(path).rank for path in Path("run").glob("*.exp")) <= ours
    assert f"construct has rank {ours}" in result.stdout and "is 56" in result.stdout
