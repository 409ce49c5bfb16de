"""A fault in the program leaves the user able to save."""

from psalm_tui.tui.screens.form import FormScreen
from psalm_tui.tui.state import checked_deck
from psalm_tui.tui.widgets.keyword_grid import KeywordGrid
from tests.support import four_bar


def test_a_command_that_fails_is_a_message(start, monkeypatch):
    monkeypatch.setattr(FormScreen, "action_flip", lambda _: 1 / 0)
    assert "A fault in the program (ZeroDivisionError" in start(four_bar()).press("f").words


def test_a_screen_that_cannot_be_painted_gives_way_to_the_text(start, monkeypatch):
    user = start(four_bar()).press("47", "enter")
    monkeypatch.setattr(KeywordGrid, "draw", lambda *_: 1 / 0)
    user.press("right").sees("PSALM TEXT").sees("closed that screen")
    assert user.cells("LENGTHS")[0][0] == "47"


def test_an_edit_that_cannot_be_checked_is_undone(start, monkeypatch):
    user = start(four_bar()).press("47", "enter")
    monkeypatch.setattr(checked_deck, "check", lambda deck: [][0] if "48" in deck.text else [])
    user.press("]").sees("undid nudging")
    assert user.cells("LENGTHS")[0][0] == "47"
