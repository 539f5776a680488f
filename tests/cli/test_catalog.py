import json

import pytest

import structmm_core as sm


@pytest.fixture(autouse=True)
def short_catalogue(monkeypatch):
    monkeypatch.setattr(sm.catalog, "names", lambda: ["666", "strassen"])


def test_every_new_row_has_a_verdict_even_with_no_entry(run):
    text = run("catalog").stdout
    rows = [line for line in text.splitlines() if line.startswith("⟨")]
    assert len(rows) == 25 and sum(row.endswith("not reached") for row in rows) == 24
    assert rows[0].split()[:6] == ["⟨6,6,6⟩", "666", "153", "153", "2.80190", "2.80190"]
    assert "7.67  matched" in rows[0]
    assert "1 matched, 24 not reached" in text and "record" not in text


def test_json_gives_each_entry_with_its_file(run):
    six, two = json.loads(run("catalog", "--json").stdout)
    assert (two["name"], two["paper"], sm.load(two["path"])) == ("strassen", [], sm.strassen())
    assert six["origin"]["method"] and six["paper"][0]["verdict"] == "matched"
    assert json.loads(run("catalog", "666", "--json").stdout) == six


def test_one_entry_shows_its_origin(run):
    assert "Moosbauer" in run("catalog", "666").stdout
    unknown = run("catalog", "../x")
    assert unknown.exit_code == 2 and "it has 666, strassen" in unknown.stderr
