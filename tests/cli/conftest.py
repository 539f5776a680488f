import pytest
from click.testing import CliRunner

import structmm_core as sm
from structmm_core.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run `structmm` in a folder that holds `good.exp` and `bad.exp`."""
    monkeypatch.chdir(tmp_path)
    text = sm.dumps(sm.strassen(), bare=True)
    (tmp_path / "good.exp").write_text(text)
    (tmp_path / "bad.exp").write_text(text.replace("(a11)*", "(a12)*"))

    def invoke(*arguments, input=None):
        return CliRunner().invoke(main, arguments, input=input, catch_exceptions=False)

    return invoke
