"""What the widgets of chapters 5 to 8 take from Python and hand back, and what they refuse."""

import pytest
from traitlets import TraitError

import structmm_core as sm
from structmm_core.widgets.crossings import Crossings
from structmm_core.widgets.powers import Powers
from structmm_core.widgets.race import Race
from structmm_core.widgets.unfolding import Unfolding

WIDGETS = Powers, Unfolding, Crossings, Race
SIX = sm.paper.row("666").structure
DOUBLED = sm.strassen().kron(sm.standard(1, 1, 2))  # seven pairs


def test_powers_hands_back_the_product():
    widget = Powers()
    assert sm.theorems.rank_with_strassen(widget.structure) == 3_581_065
    widget.set_state({"name": "6×6, 18 pairs", "copies": 2, "rotate": False})
    assert widget.structure == SIX.power(2)
    assert Powers(DOUBLED).structure.blocks == {(2, 2, 2): 343}


def test_powers_stops_before_there_are_too_many_shapes():
    widget = Powers(sm.paper.row("577").structure, copies=30)
    assert 3 < widget.examples[0]["most"] < 30
    assert len(widget.structure.blocks) <= 6000


def test_unfolding_hands_back_an_algorithm():
    widget = Unfolding()
    for calls, expected in (("grouped", 14_016), ("ungrouped", 14_400)):
        widget.set_state({"calls": calls})
        assert sm.simulate(widget.size, widget.algorithm).multiplications == expected
    widget.reset()
    assert widget.calls == "grouped"
    own = Unfolding(DOUBLED, size=8, threshold=2, calls="rotating")
    assert sm.simulate(own.size, own.algorithm).multiplications == 7 * 7 * 8


def test_crossings_hands_back_the_structure():
    widget = Crossings(sm.catalog.get("666"))
    assert widget.structure == SIX
    widget.set_state({"blocks": [{"count": c, "shape": [1, 1, 2]} for c in (3, 0, 4)]})
    widget.set_state({"shape": [2, 2, 4]})
    assert widget.structure == sm.find_restriction(DOUBLED).structure


def test_race_counts_the_additions_of_each_rotation():
    r = sm.find_restriction(DOUBLED)
    assert [tuple(step["additions"]) for step in Race(DOUBLED).cycle] == [
        turn.additions for turn in r.rotations()
    ]
    assert (Race().additions, Race(SIX, additions=(1, 2, 3)).additions) == (691, 6)


def test_race_without_groups_does_the_sums_inside_the_blocks():
    plain = sm.Restriction(DOUBLED).rotations()
    assert [tuple(step["additions"]) for step in Race(DOUBLED).ungrouped["cycle"]] == [
        turn.additions for turn in plain
    ]


@pytest.mark.parametrize("widget", WIDGETS)
def test_only_schemes_restrictions_and_structures_are_taken(widget):
    with pytest.raises(TypeError, match="not str"):
        widget("666")


@pytest.mark.parametrize("widget", [Powers, Unfolding, Crossings])
def test_a_structure_too_large_to_show_is_refused(widget):
    with pytest.raises(ValueError, match="room for 12 shapes of block, not 20"):
        widget(SIX.symmetrize())


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: Powers(copies=0), TraitError, "copies"),
        (lambda: Powers(sm.standard(1, 1, 1)), ValueError, "never grow"),
        (lambda: setattr(Powers(), "name", "7×7"), TraitError, "not one of"),
        (lambda: Unfolding(size=(4, 4)), ValueError, "three positive integers"),
        (lambda: Unfolding(size=10**7), TraitError, "size"),
        (lambda: Unfolding(threshold=-1), TraitError, "threshold"),
        (lambda: Unfolding(calls="all"), TraitError, "calls"),
        (lambda: setattr(Crossings(), "blocks", [{"count": 2}]), TraitError, "count and a shape"),
        (lambda: setattr(Crossings(), "shape", [0, 1, 1]), TraitError, "shape"),
        (lambda: Race(SIX), ValueError, "no additions of its own"),
        (lambda: Race(sm.standard(2, 2, 2)), ValueError, "cannot race"),
        (lambda: Race(additions=(0, 0, 0)), ValueError, "at least one addition"),
        (lambda: Race(cutoff=1), TraitError, "cutoff"),
    ],
)
def test_bad_input_is_named(make, error, message):
    with pytest.raises(error, match=message):
        make()
