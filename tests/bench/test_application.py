"""How quickly the application answers, timed at the far end of a pseudo-terminal."""

import statistics
import time
from functools import cache

import pytest

from psalm_tui.deck import Deck
from psalm_tui.deck.editing.grids import grids_of
from psalm_tui.deck.editing.slot_dimensions import nudged
from psalm_tui.tui.state.cursor import Cursor
from tests.support import example, four_bar
from tests.tui.terminal import Terminal


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, tmp_path_factory, monkeypatch):
    # An installed copy has its bytecode, even where a checkout may not write any.
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    monkeypatch.setenv("PYTHONPYCACHEPREFIX", str(tmp_path_factory.getbasetemp() / "bytecode"))
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.chdir(tmp_path)


def deck_file(tmp_path, text):
    (path := tmp_path / "deck.psalm").write_text(text)
    return path


def nudged_text(deck, place, steps):
    grids = grids_of(deck.edited(nudged(deck, place, steps)))
    return next(grid for grid in grids if grid.name == place.grid.name).rows[place.row][place.column].text


def seconds_until(terminal, keys, text):
    while terminal.read(0.3):
        pass
    start = time.perf_counter()
    terminal.type(keys).sees(text)
    return time.perf_counter() - start


@pytest.mark.parametrize("name", ["", "draw-mechanism", "stephenson-ii", "loop-18"])
def test_the_first_screen_comes_within_a_second(tmp_path, name):
    times = []
    for _ in range(5):
        start = time.perf_counter()
        with Terminal(*[deck_file(tmp_path, example(name))] if name else []) as terminal:
            terminal.sees("q quit")
            times.append(time.perf_counter() - start)
    print(f"\nfirst screen, {name or 'no deck'}: {min(times):.2f} s")
    assert min(times) < 1


@pytest.mark.parametrize("size", [(80, 24), (150, 40)])
@pytest.mark.parametrize("name", ["draw-mechanism", "stephenson-ii"])
def test_an_edit_is_redrawn_within_50_ms(tmp_path, name, size):
    """The ten-bar, and a six-bar with a group larger than a dyad. The wider screen has the drawing too."""
    deck = Deck(example(name))
    cursor = Cursor(cache(lambda: grids_of(deck)))
    cursor.go_to_linkage()
    values = [nudged_text(deck, cursor.place, 1), cursor.place.slot.text]
    with Terminal(deck_file(tmp_path, deck.text), size=size) as terminal:
        terminal.sees("The run is done")
        times = [seconds_until(terminal, key, f"[{value}") for key, value in [*zip("][", values, strict=True)] * 6]
    print(f"\n{name}, from the key to the screen at {size}: {1000 * statistics.median(times):.0f} ms")
    assert statistics.median(times) < 0.05


def test_a_hundred_thousand_rows_scroll_without_a_stall(tmp_path):
    with Terminal(deck_file(tmp_path, four_bar(more="POSITIONS 1 TO 100000 BY 1"))) as terminal:
        terminal.sees("The run is done").type("ljlink rocker\r").sees("Row 1 of")
        times = [seconds_until(terminal, *each) for each in [("\x1b[F", "Row 100,000"), ("\x1b[H", "Row 1 of")] * 6]
    print(f"\n100,000 rows, end to end: {1000 * statistics.median(times):.0f} ms")
    assert statistics.median(times) < 0.05


def large_group_search():
    """The Stephenson II, fitted to a path that it cannot meet."""
    deck = Deck(example("stephenson-ii"))
    moved = deck.mechanism.move(deck.inputs)
    point = [name for name in deck.linkage.points if "FRAME" not in deck.linkage.holders[name]][-1]
    path = moved.point(point).position
    rows = "".join(f"  {at.real + 0.3 * (k % 3)} {at.imag}\n" for k, at in enumerate(path))
    return f"{deck.without('ANALYSE').text}TARGET PATH {point}\n{rows}VARY ALL\nSYNTHESISE\n"


@pytest.mark.parametrize("name", ["loop-18", "stephenson-ii"])
def test_cancelling_takes_under_half_a_second(tmp_path, name):
    text = example(name) if name == "loop-18" else large_group_search()
    with Terminal(deck_file(tmp_path, text + "EFFORT 1000\n")) as terminal:
        terminal.sees(", best ")
        time.sleep(2)
        start = time.perf_counter()
        terminal.type("c").sees("Cancelled")
        seconds = time.perf_counter() - start
    print(f"\ncancelling a search, {name}: {seconds:.2f} s")
    assert seconds < 0.5
