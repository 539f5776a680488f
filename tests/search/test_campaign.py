"""The campaign, on a catalogue cut down so that there is something quick to find."""

import pytest

import structmm_core as sm
from structmm_core.search.attempt import Find
from structmm_core.search.campaign import Campaign, campaign

STEPS = 20_000_000


@pytest.fixture
def only_234(monkeypatch):
    monkeypatch.setattr(sm.catalog, "names", lambda: ["234", "strassen"])


@pytest.fixture
def short_attempts(monkeypatch):
    for module in ("plan", "attempt"):
        monkeypatch.setattr(f"structmm_core.search.{module}.attempt_length", lambda _: 30_000)


def test_237_grows_out_of_234_and_a_resumed_campaign_agrees(only_234, short_attempts, tmp_path):
    options = {"only": ["237"], "seed": 1, "width": 2}
    campaign(tmp_path / "whole", steps=STEPS, **options)
    campaign(tmp_path / "parts", steps=1, **options)
    campaign(tmp_path / "parts", steps=STEPS, **options)
    whole, parts = (sm.load(tmp_path / name / "237.exp") for name in ("whole", "parts"))
    assert whole == parts and whole.program == parts.program
    assert round(sm.omega_sym(sm.find_restriction(whole)), 5) == 2.81336
    assert list(whole.origin["parents"]) == ["234"]
    assert whole.origin["command"].startswith("structmm campaign --only 237 --seed 1 --steps ")


def test_only_what_beats_the_catalogue_is_kept(only_234):
    plan, ours = Campaign([]), sm.catalog.get("234")
    assert not plan.record(Find.of(ours))
    assert not plan.record(Find.of(ours.mod2()))
    assert not plan.record(Find.of(sm.standard(2, 3, 4)))
    assert plan.record(Find.of(ours.merge(sm.standard(2, 3, 1), axis=2)))


def test_a_better_form_of_an_entry_keeps_its_history(only_234):
    plan, ours = Campaign([]), sm.catalog.get("234")
    history = plan.history(plan.pools["234"][0], Find.of(ours))
    assert (history["method"], history["parents"]) == (ours.origin["method"], [])


def test_the_corollarys_products_are_left_out(only_234):
    assert not Campaign([]).record(Find.of(sm.strassen().kron(sm.standard(1, 1, 2))))
