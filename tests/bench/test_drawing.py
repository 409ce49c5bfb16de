"""How quickly the drawing follows a move, and how soon a search with a large group stops. In processor time."""

import statistics
import time
from threading import Event

import numpy as np
import pytest

import psalm_tui as psalm
from tests.support import example
from tests.tui.user import User


@pytest.mark.parametrize("name", ["four-bar", "draw-mechanism", "stephenson-ii"])
def test_a_moved_joint_is_redrawn_within_50_ms(tmp_path, monkeypatch, name):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    (path := tmp_path / "deck.psalm").write_text(example(name))
    user = User(path, braille=True).wait().press("escape", "d", "e", "tab", "tab")
    times = []
    for key in ["up", "right", "down"] * 3:
        start = time.thread_time()
        user.press(key)
        times.append(time.thread_time() - start)
    is_changed = user.press("z").opened.is_unsaved
    user.close()
    print(f"\nmoving a joint of {name}: {1000 * statistics.median(times):.0f} ms")
    assert is_changed
    assert statistics.median(times) < 0.05


def test_a_search_with_a_large_group_stops_within_half_a_second():
    deck = psalm.Deck(example("stephenson-ii")).without("ANALYSE")
    rows = "".join(f" {at.real} {at.imag}\n" for at in 1.1 * np.ravel(deck.mechanism.paths(["P"], deck.inputs)))
    stop = Event()
    seen = []

    def stop_soon(progress):
        seen.append(time.process_time())
        if len(seen) == 3:
            stop.set()

    run = psalm.run(
        deck.edited(f"{deck.text}TARGET PATH P\n{rows}VARY ALL\nSYNTHESISE\n"), psalm.Control(stop_soon, stop, 1)
    )
    seconds = time.process_time() - seen[2]
    print(f"\ncancelling a search with a large group: {seconds:.2f} s")
    assert run.steps[0].objective < run.steps[0].initial_objective
    assert seconds < 0.5
