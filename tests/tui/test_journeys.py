"""Four designers' jobs from start to finish, by keyboard at 80 by 24, with no text view and no dead end."""

import math
from pathlib import Path

import pytest

import psalm_tui as psalm
from tests.support import ROOT

MOST_KEYS = 40
"""Beside the numbers and names that are typed. The words typed to search a list do count."""


@pytest.fixture
def journey(start, request):
    """Starts the application, and at the end holds the journey to its count of keys."""
    users = []
    yield lambda *arguments, **options: users.append(start(*arguments, **options)) or users[0]
    print(f"\n{request.node.name}: {users[0].key_count} keys")
    assert users[0].key_count <= MOST_KEYS
    assert not users[0].app.get_screen("text").is_mounted


def four_bar_figures(crank, coupler=110, rocker=90, frame=100):
    """The swing and the worst transmission angle of a crank-rocker, by the law of cosines."""

    def angle(a, b, opposite):
        return math.degrees(math.acos((a * a + b * b - opposite * opposite) / (2 * a * b)))

    swing = angle(rocker, frame, coupler + crank) - angle(rocker, frame, coupler - crank)
    return swing, min(angle(coupler, rocker, frame - crank), 180 - angle(coupler, rocker, frame + crank))


def test_change_a_crank_against_the_pinned_original(journey):
    user = journey().press("1", "*").type("35").press("enter")
    (old_swing, old_angle), (swing, angle) = four_bar_figures(40), four_bar_figures(35)
    assert f"SWING ROCKER {swing:.2f} deg {swing - old_swing:+.2f}" in user.figures
    assert f"TRANSMISSION {angle:.2f} deg {angle - old_angle:+.2f}" in user.figures


def test_guide_a_lid_and_read_its_holding_torque(journey):
    user = journey().press("g", "2", "x", "e")
    for pose in ("0 0 0", "20 70 25", "110 150 80"):
        user.type(pose).press("enter")
    user.press("k", "hinge", "enter").sees("Which kind of GROUND?").press("down", "down", "enter")
    user.type("0 300 -150 -20").press("enter").type("output 0 300 -150 -20").press("enter")
    user.press("escape", "r").wait().press("b", "down")
    chosen = user.app.screen.chosen.offer.deck
    user.press("enter")
    assert user.deck.text == chosen.text != user.result.deck.text
    frame = user.deck.linkage.link("FRAME")
    assert all(0 <= at.real <= 300 and -150 <= at.imag <= -20 for at in frame.places)

    user.press("h").sees("> h Holding torque").press("enter").sees("sample")
    assert user.place.beside("link") == "COUPLER"
    light = user.figures
    user.type("4").press("enter")
    assert "PEAK TORQUE" in user.figures != light
    peak = user.figures.split("PEAK TORQUE")[1].replace("(!)", "").split()[0]
    user.press("r").wait().sees("FORCES: SUMMARY")
    assert peak[:4] in user.words


def test_design_for_a_pasted_foot_path_and_export_it(journey):
    path = "0\t0\n25\t0\n50\t0\n75\t0\n100\t0\n85\t22\n50\t32\n15\t22\n"
    user = journey().press("g", "1", "2").paste(path).press("r", "r").wait()
    user.press("b", "*", "down").sees("PINNED the result")
    left, right = ([line[side] for line in user.screen.split("\n")[8:19]] for side in (slice(40), slice(41, 80)))
    user.until(lambda: [line[:40] for line in user.screen.split("\n")[8:19]] != left)
    user.until(lambda: [line[41:] for line in user.screen.split("\n")[8:19]] != right)
    chosen = user.app.screen.chosen.offer.deck
    user.press("enter", "r").wait().press("w", "e", "enter").sees("written to")
    assert user.result.given.text == chosen.text
    assert any("ENTITIES" in each.read_text() for each in Path("path-results").glob("*.dxf"))


def test_mend_a_card_deck_balance_it_and_save_it(journey, tmp_path):
    sound = (ROOT / "legacy" / "masses-and-beam.cards").read_text()
    cards = sound.replace("      0.05       0.3", "      O.05       0.3")
    user = journey(cards, original := tmp_path / "old.cards").sees("1 FAULT").sees("Enter corrects this card")
    user.press("enter").type("0").press("enter").sees("no faults")
    assert user.cells("LENGTHS")[0][0] == "0.05"
    user.press("h", "b").wait().sees("BALANCE: SUMMARY").press("a", "s", "enter").sees("Saved old.psalm")
    assert original.read_text() == cards
    saved = psalm.load(tmp_path / "old.psalm")
    assert any(row[-1].startswith("CW") for row in saved.document.cells("MASSES"))
