from pathlib import Path

import structmm_core as sm


def test_a_chain_of_conversions_loses_nothing(run):
    for source, target in [("winograd", "a.json"), ("a.json", "b.m"), ("b.m", "c.exp")]:
        assert run("convert", source, target).exit_code == 0
    assert Path("c.exp").read_text() == sm.catalog.path("winograd").read_text()


def test_with_no_target_it_prints(run):
    assert run("convert", "strassen", "--bare").stdout == Path("good.exp").read_text()
    assert run("convert", "good.exp", "--to", "python").stdout.startswith("def multiply(")


def test_a_file_is_replaced_only_by_force_and_only_by_a_valid_scheme(run):
    before = Path("good.exp").read_text()
    refused = run("convert", "winograd", "good.exp")
    assert refused.exit_code == 2 and "--force" in refused.stderr
    assert run("convert", "bad.exp", "good.exp", "--force").exit_code == 2
    assert Path("good.exp").read_text() == before
    assert run("convert", "winograd", "good.exp", "--force").exit_code == 0
    assert sm.load("good.exp") == sm.winograd()


def test_a_target_that_cannot_be_written_is_one_line(run):
    for target in ("missing/x.exp", "x.docx"):
        result = run("convert", "good.exp", target)
        assert result.exit_code == 2
        assert result.stderr.startswith(f"structmm: {target}: ") and result.stderr.count("\n") == 1
