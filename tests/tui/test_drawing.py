import numpy as np
import pytest

from psalm_tui.deck import Deck
from psalm_tui.tui.state.sweep import LinkageSweep
from psalm_tui.tui.styles import style_of
from tests.support import example, four_bar


def highlighted(user):
    ink = style_of("highlight").rich_style.color
    segments = [(row, each) for row, strip in enumerate(user.strips) for each in strip]
    return [(row, each.text) for row, each in segments if each.style and each.style.color == ink]


def picture(user):
    return user.screen.split("\n")[1:16]


@pytest.mark.parametrize("name", ["four-bar", "shaper", "draw-mechanism", "excavator", "stephenson-ii"])
def test_the_drawing_is_where_the_analysis_puts_the_linkage(name):
    deck = Deck(example(name))
    drawn, analysed = LinkageSweep(deck).motion(deck.inputs), deck.mechanism.move(deck.inputs)
    for point in deck.linkage.points:
        np.testing.assert_allclose(drawn.point(point).position, analysed.point(point).position, atol=1e-7)


def test_it_shows_the_input_and_the_transmission_angle(start):
    user = start(four_bar()).press("d", "i", "0", "enter")
    angle = np.degrees(np.arccos((120**2 + 80**2 - 60**2) / (2 * 120 * 80)))
    assert f"input 0 deg transmission {angle:.1f} deg, least {angle:.0f}" in user.words
    assert "input 355 deg" in user.press("left").words


def test_it_follows_edits_the_cursor_and_the_view_keys(start):
    user = start(example("four-bar")).press("d")
    seen, arc = [picture(user)], highlighted(user)
    assert arc != highlighted(user.press("down")) != []
    for keys in ("{", "f", "right", "+", "shift+left", ("p", "up")):
        seen.append(picture(user.press(*([keys] if isinstance(keys, str) else keys))))
        assert seen[-1] not in seen[:-1]


def test_it_says_where_a_loop_fails_to_close(start):
    user = start(four_bar("40 200 90 100"), size=(102, 24)).press("d", "i", "0", "enter")
    assert "DOES NOT CLOSE" in user.words
    assert "does not close from input -93.58 to 93.58 deg" in user.words
    assert "OPEN" in "".join(picture(user))
    assert "[|xxx" in user.screen


def test_the_animation_turns_back_at_the_limits_of_travel(start):
    user = start(four_bar("40 200 90 100")).press("d")
    inputs = []
    for _ in range(120):
        user.opened.view.advance(user.deck)
        inputs.append(user.opened.view.sweep(user.deck) and user.opened.view.input)
    assert 93.58 < min(inputs) < 99
    assert 261 < max(inputs) < 266.42


def test_a_deck_with_faults_keeps_the_last_drawing_and_says_so(start):
    user = start(four_bar(), size=(120, 30))
    assert "AS IT LAST WAS" not in user.screen
    assert "AS IT LAST WAS" in user.press("4x", "enter").screen


def test_a_ram_steps_in_length_and_stops_at_its_listed_travel(start):
    user = start(example("excavator")).press("d", "right")
    assert "input 10 mm" in user.words
    assert "input 400 mm" in user.press(*["right"] * 50).words


def test_braille_is_used_only_where_the_terminal_has_it(start):
    assert not start(four_bar(), braille=True).press("d").screen.isascii()
    assert start(four_bar()).press("d").screen.isascii()


def test_one_key_shows_the_couplers_instant_centre_and_hides_it(start):
    user = start(four_bar()).press("d", "i", "0", "enter", "I")
    # The crank lies along the frame, so its line meets the rocker's at the rocker's pivot.
    assert "instant centre of COUPLER, at 100, 0" in user.words
    assert "&" in user.press("i", "10", "enter").screen
    assert not user.press("I").deck.has("INSTANT-CENTRES")
