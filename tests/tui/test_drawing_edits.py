"""Work on the drawing: selecting, moving, adding and deleting, by keys and by the mouse."""

import numpy as np
import pytest
from textual import events

from psalm_tui.deck import Deck
from psalm_tui.tui.screens.editable_drawing import EditableDrawing
from tests.support import example, four_bar

BLANK = ("6", "escape", "escape", "d", "e")
POSES = "TARGET POSE\n 0 100 0\n 50 120 30\n 100 100 90\nGROUND INPUT -20 40 -10 30\nDESIGN GUIDANCE\n"


def place(user, point, at=None):
    return user.deck.mechanism.paths([point], [user.opened.view.input if at is None else at]).item()


def at(x, y):
    return "enter", f"{x} {y}", "enter"


def mouse(user, kind, where):
    """As the terminal would send it, at the cell that shows a place."""
    cell = complex(np.round(user.opened.view.canvas.cell(where)))
    corner = user.app.screen.query_one(EditableDrawing).region
    x, y = corner.x + int(cell.real), corner.y + int(cell.imag)

    async def send():
        user.app.post_message(kind(None, x, y, 0, 0, 1, False, False, False, x, y))

    return user.run(send())


def test_a_four_bar_is_sketched_from_blank(start):
    user = start().press(*BLANK, "a", "f", "j", "j", *at(0, 40), "j", "j", *at(100, 90))
    assert "It has 2 freedoms" in user.words
    user.press("j", "f", *at(100, 0), "shift+tab", "a", "p", "enter")
    assert user.cells("MEMBERS") == [
        ["FRAME", "A", "D"],
        ["CRANK", "A", "B"],
        ["COUPLER", "B", "C", "E"],
        ["ROCKER", "D", "C"],
    ]
    assert abs(place(user, "C", 200) - 100) == pytest.approx(90)
    assert "input 90 deg" in user.words
    assert user.press("r").wait().result.steps[0].step == "analyse"


def test_a_slider_crank_is_sketched_from_blank(start):
    user = start().press(*BLANK, "a", "f", "j", "j", *at(0, 30), "j", "j", *at(40, 0), "a", "s", "enter", "enter")
    assert [place(user, "C", 0), place(user, "C", 180)] == pytest.approx([80, 20])
    user.press("k", "down", "enter")
    assert user.deck.linkage.drive.is_ram


def test_the_parts_as_they_are_offered_make_a_crank_rocker(start):
    user = start().press(*BLANK, "a", "f", "j", "j", "j", "j", "j", "f")
    assert user.deck.mechanism.move(np.arange(360)).closes.all()


def test_arrows_move_a_joint_and_the_lengths_follow_as_one_change(start):
    user = start(four_bar()).press("d", "e", "tab", "tab")
    text, before, step = user.deck.text, place(user, "C"), user.opened.view.arrow_step
    assert "joint C at" in user.words
    assert "[o]" in user.screen
    user.press("right", "right", "up")
    assert place(user, "C") == pytest.approx(before + step * (2 + 1j), abs=step / 5)
    assert f"C-B {user.cells('LENGTHS')[0][1]} C-D {user.cells('LENGTHS')[0][2]}" in user.words
    assert user.press("left", "left", "down").deck.text == text
    assert user.press("up", "up", "u").deck.text == text


def test_the_keys_for_dimensions_come_back_after_editing(start):
    user = start(four_bar()).press("d", "e", "escape", "right", "45", "enter")
    assert user.cells("LENGTHS")[0][0] == "45"
    assert "input 65 deg" in user.words


def test_a_large_group_follows_when_the_arrows_pause_or_another_key_comes(start):
    user = start(example("stephenson-ii")).press("d", "e", "tab", "tab", "enter", "51 70", "enter")
    step = user.opened.view.arrow_step
    user.press("up").until(lambda: ["C", "51", f"{70 + step:g}"] in user.cells("JOINTS"))
    user.press("up", "s")
    assert ["C", "51", f"{70 + 2 * step:g}"] in Deck(user.opened.path.read_text()).document.cells("JOINTS")


def test_poses_are_shown_and_edited_before_there_is_a_linkage(start):
    user = start(POSES).press("escape", "d")
    assert "input pivot" in user.words
    user.press("e", "tab", "<", "a", "t", "enter", "70 130 50", "enter", "tab", "x")
    assert user.cells("TARGET POSE") == [["0", "100", "0"], ["50", "120", "35"], ["70", "130", "50"]]


def test_a_link_is_deleted_from_loop_arrays_and_put_back(start):
    user = start(four_bar()).press("d", "e", "tab", "tab", "x", "down", "enter")
    assert "now a sketch" in user.words
    assert "AS IT LAST WAS" not in user.screen
    assert not user.deck.has_linkage
    user.press("j", "B")
    assert user.deck.dimension("LENGTH B C") == pytest.approx(120)


def test_the_mouse_drags_a_pivot_and_marks_where_a_part_goes(start):
    user = start(four_bar()).press("d")
    mouse(user, events.MouseDown, 100)
    mouse(user, events.MouseMove, 120 + 20j)
    mouse(user, events.MouseUp, 120 + 20j)
    assert place(user, "D") == pytest.approx(120 + 20j, abs=6)
    mouse(user, events.MouseDown, 60 + 10j)
    user.press("a", "p", "enter")
    assert place(user, "P") == pytest.approx(60 + 10j, abs=6)
    assert "The terminal has the mouse" in user.press("M").words


def test_the_pinned_design_leaves_a_ghost(start):
    user = start(example("four-bar")).press("d")
    user.opened.pinned = user.deck
    assert "`" not in user.press("right").screen
    assert "`" in user.press("60", "enter").screen
