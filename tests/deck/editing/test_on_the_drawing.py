import numpy as np
import pytest

from psalm_tui.deck import Deck
from psalm_tui.deck.editing import sketching
from psalm_tui.deck.editing.drafts import as_sketch, draft_of, still_needed
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.editing.moving_points import with_point_moved, with_traced_point
from psalm_tui.deck.editing.moving_targets import with_target_added, with_target_moved, without_target
from psalm_tui.deck.editing.templates import TEMPLATES
from tests.support import example, four_bar

DECKS = {each.name: each.text for each in TEMPLATES if each.text}
DECKS |= {name: example(name) for name in ("six-bar-sketch", "excavator", "stephenson-ii")}


def place(deck, point, at):
    return deck.mechanism.paths([point], [at]).item()


@pytest.mark.parametrize("name", DECKS)
@pytest.mark.parametrize("away", [0, 50])
def test_a_moved_pin_goes_where_it_is_put_and_the_other_pins_stay(name, away):
    deck = Deck(DECKS[name])
    at = deck.linkage.assembly.input + away
    step = deck.linkage.size / 100
    for point in deck.linkage.pins[:: 3 if name == "stephenson-ii" else 1]:
        to = place(deck, point, at) + step * (1 + 0.5j)
        moved, shown = with_point_moved(deck, point, to, at, step)
        assert moved.has("LOOPS") == deck.has("LOOPS")
        assert abs(place(moved, point, shown) - to) < 0.3 * step, point
        if all(slide.guide == "FRAME" for slide in deck.linkage.slides):
            for other in set(deck.linkage.pins) - {point}:
                assert abs(place(moved, other, shown) - place(deck, other, at)) < 0.3 * step, (point, other)


def test_only_the_lengths_at_a_moved_joint_change_and_they_are_tidy():
    deck = Deck(four_bar(more="POINTS P COUPLER B 80 40\n"))
    to = place(deck, "C", 60) + 2
    moved = with_point_moved(deck, "C", to, 60, 2).deck
    lengths = [f"{round(abs(to - place(deck, end, 60)), 1):g}" for end in "BD"]
    assert moved.document.cells("LENGTHS") == [["40", *lengths, "100"]]
    assert all(moved.document.cells(name) == deck.document.cells(name) for name in ("POINTS", "CLOSURES", "ANGLES"))


def test_a_joint_is_not_dragged_onto_its_other_closure():
    deck = Deck(four_bar())
    with pytest.raises(EditError, match="locking position"):
        with_point_moved(deck, "C", place(deck, "C", 0).conjugate(), 0, 1)


@pytest.mark.parametrize("name", ["Four-bar", "six-bar-sketch"])
def test_a_traced_point_is_where_it_was_put(name):
    deck = Deck(DECKS[name])
    document, point = with_traced_point(deck, "COUPLER", 50 + 90j, 70, 1)
    assert place(deck.edited(document), point, 70) == pytest.approx(50 + 90j, abs=0.1)
    assert sketching.without_point(deck.edited(document), point).text.split() == deck.text.split()


def sketched(*places):
    deck = Deck("")
    for at, link in places:
        deck = deck.edited(sketching.with_joint(deck, at, link)[0])
    return deck


def test_a_slider_crank_is_sketched_from_nothing_and_taken_apart_again():
    deck = sketched((0j, "FRAME"), (30j, ""), (40 + 0j, ""))
    assert still_needed(deck) == "Join B and C to a link."
    for ends in ("BA", "BC"):
        deck = deck.edited(sketching.with_link(deck, *ends)[0])
    assert "2 freedoms" in still_needed(deck)
    deck = deck.edited(sketching.with_slider(deck, "C", 0)[0])
    assert place(deck, "C", 0) == pytest.approx(80)
    rammed = deck.edited(sketching.with_input(deck, "SLIDER"))
    assert place(rammed, "C", rammed.inputs[-1]) == pytest.approx(50)
    for point in "CBA":
        deck = deck.edited(sketching.without_point(deck, point))
    assert not deck.text


def test_loop_arrays_become_a_sketch_at_the_input_shown():
    deck = Deck(DECKS["Watt six-bar"])
    sketch = as_sketch(deck, 70)
    assert draft_of(sketch).joints["F"] == pytest.approx(place(deck, "F", 70))
    np.testing.assert_allclose(sketch.mechanism.paths("F", deck.inputs), deck.mechanism.paths("F", deck.inputs))


def test_targets_are_edited_in_the_deck_and_never_in_their_file(tmp_path):
    (tmp_path / "poses.csv").write_text("x (cm),y (cm),angle\n1,2,10\n3,4,20\n")
    deck = Deck("TARGET POSE FROM poses.csv\n", folder=tmp_path)
    deck = deck.edited(with_target_moved(deck, 0, 1, 31 + 40j, turn=5))
    deck = deck.edited(with_target_added(deck, 20 + 30j, (0, 0)))
    deck = deck.edited(without_target(deck, 0, 0))
    assert deck.document.cells("TARGET POSE") == [["20", "30", "10"], ["31", "40", "25"]]
    assert "3,4,20" in (tmp_path / "poses.csv").read_text()
