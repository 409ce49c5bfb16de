import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck import Deck
from psalm_tui.deck.editing import arrays, closures, slot_dimensions
from psalm_tui.deck.editing.design_templates import DESIGN_TEMPLATES
from psalm_tui.deck.editing.dyads import DYADS, with_loop_added
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.editing.templates import TEMPLATES
from tests.deck.editing.test_values import place
from tests.support import example, four_bar

KINDS = ("RRR", "RPR", "RPR", "RRP", "RRP", "RPP", "RPP", "PRP")


def disagreement(old, new):
    """The furthest that any of the old points has moved, as a share of the linkage's size."""
    paths = [deck.mechanism.paths(old.linkage.points, old.inputs) for deck in (old, new)]
    return np.abs(paths[0] - paths[1]).max() / old.linkage.size


@pytest.mark.parametrize("template", [each for each in TEMPLATES if each.text], ids=lambda each: each.name)
def test_a_template_turns_fully(template):
    assert psalm.run(Deck(template.text)).steps[0]["summary"]["rotates"]


@pytest.mark.parametrize("text", [text for task in DESIGN_TEMPLATES for text in task.decks.values()])
def test_a_design_task_starts_without_faults(text):
    assert psalm.check(Deck(text)) == []


@pytest.mark.parametrize(("dyad", "kind"), list(zip(DYADS, KINDS, strict=True)), ids=[each.name for each in DYADS])
@pytest.mark.parametrize("name", ["", "shaper"])
def test_each_dyad_fits_on_each_link_and_leaves_the_rest_as_it_was(name, dyad, kind):
    deck = Deck(example(name) if name else "")
    for driver in deck.linkage.moving_links if name else [""]:
        new = deck.edited(with_loop_added(deck, dyad, driver))
        assert not new.faults
        links = set(new.linkage.loops[-1].links[-3:-1])
        assert [group.kind for group in new.mechanism.plan.groups if set(group.links) == links] == [kind]
        if (kind, driver) == ("PRP", "CRANK"):
            continue  # a slide that turns fully must come parallel to a fixed one
        assert new.mechanism.place(np.arange(1, 360, 2)).closes.all(), driver
        if name:
            assert disagreement(deck, new) < 1e-12
            removed = deck.edited(arrays.without_loop(new.document, len(deck.linkage.loops)))
            assert removed.linkage.links == deck.linkage.links


def test_no_loop_is_fitted_to_a_faulty_linkage():
    with pytest.raises(EditError, match="mend its faults"):
        with_loop_added(Deck(four_bar("40 x 80 100")), DYADS[0], "CRANK")


@pytest.mark.parametrize("name", ["four-bar", "slider-crank", "shaper"])
def test_dividing_any_arc_leaves_the_motion_as_it_was(name):
    deck = Deck(example(name))
    for row, loop in enumerate(deck.linkage.loops):
        for arc in range(len(loop.joints) - 1):
            new = deck.edited(arrays.with_arc_added(deck, row, arc))
            assert not new.faults, (row, arc)
            assert len(new.linkage.loops[row].joints) == len(loop.joints) + 1
            assert disagreement(deck, new) < 1e-9, (row, arc)


def test_the_frame_arc_that_places_a_pivot_is_not_divided():
    with pytest.raises(EditError, match="cannot be divided"):
        arrays.with_arc_added(Deck(four_bar()), 0, 3)


def test_removing_an_arc_keeps_the_arrays_in_step():
    document = arrays.without_arc(Deck(example("shaper")).document, 1, 2)
    assert [[len(row) for row in document.cells(name)] for name in arrays.ARRAYS] == [[4, 4]] * 4
    assert document.cells("LENGTHS")[1] == [".", "450", ">", "220"]


@pytest.mark.parametrize("name", ["four-bar", "six-bar-sketch", "excavator"])
def test_flipping_changes_the_closure_and_no_length(name):
    deck = Deck(example(name))
    number = max(closures.closure_names(deck))
    once = deck.edited(closures.flipped(deck, number))
    assert disagreement(deck, once) > 0.1
    for link in deck.linkage.links:
        np.testing.assert_allclose(once.linkage.link(link.name).places, link.places, atol=1e-7)
    assert disagreement(deck, deck.edited(closures.flipped(once, number))) < 1e-9


def test_nudges_are_round_and_an_angle_starts_from_its_default():
    deck = Deck(four_bar("0.3 1.2 0.8 1"))
    assert slot_dimensions.nudged(deck, place(deck, "LENGTHS"), 1).cells("LENGTHS")[0][0] == "0.31"
    assert slot_dimensions.nudged(deck, place(deck, "ANGLES", 0, 3), -1).cells("ANGLES")[0][3] == "179"
    with pytest.raises(EditError, match="Only a number"):
        slot_dimensions.nudged(deck, place(deck, "LOOPS"), 1)


@pytest.mark.parametrize(
    ("name", "at", "choices"),
    [
        ("four-bar", ("LENGTHS", 0, 3), ["LENGTH D A"]),
        ("four-bar", ("POINTS", 0, 4), ["ANGLE B P"]),
        ("six-bar-sketch", ("JOINTS", 3, 2), ["Y D"]),
        ("six-bar-sketch", ("JOINTS", 1, 1), ["LENGTH A B", "LENGTH B C"]),
        ("six-bar-sketch", ("SLIDES", 0, 3), ["DIRECTION RAM FRAME"]),
    ],
)
def test_a_slot_names_the_dimensions_that_it_could_vary(name, at, choices):
    deck = Deck(example(name))
    assert list(map(str, slot_dimensions.variable_choices(deck, place(deck, *at)))) == choices


def test_a_variable_is_found_whichever_way_round_it_was_named():
    deck = Deck(four_bar(more="VARY LENGTH b a 1 2"))
    dimension = slot_dimensions.dimension_at(deck, place(deck, "LENGTHS"))
    assert slot_dimensions.with_variable(deck.document, dimension, "3 .").cells("VARY") == [
        ["LENGTH", "b", "a", "3", "."]
    ]
