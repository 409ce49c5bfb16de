import os
from pathlib import Path

import pytest

from psalm_tui import manual
from psalm_tui.deck import DeckError
from psalm_tui.formats.loading import load
from psalm_tui.shipped import examples, shipped_folder
from psalm_tui.tui.state.store import state_folder
from tests.support import ROOT, example, four_bar

EXPRESSION = (
    "M[J[R, P[0, 0], L[ground, L1]], J[R, P[0, 40], L[L1, L2]], J[R, P[110, 80], L[L2, L3]], "
    "J[R, P[100, 0], L[ground, L3]]]"
)


def rescued(user):
    """Wait until the unsaved work, or the lack of any, has been put aside."""
    user.until(lambda: bool(list(state_folder().glob("rescue*.json"))) == user.opened.is_unsaved)


def test_quitting_asks_only_about_unsaved_changes(start, tmp_path):
    assert start(four_bar()).press("q").app.is_leaving
    user = start(four_bar()).press("]", "q")
    assert "has unsaved changes" in user.words
    assert not user.press("escape").app.is_leaving
    assert user.press("ctrl+c", "s").app.is_leaving
    assert "41" in (tmp_path / "deck.psalm").read_text()


def test_opening_another_deck_asks_too(start):
    user = start(four_bar()).press("]", "o", "2")
    assert "has unsaved changes" in user.words
    assert user.press("d").deck.title == "Slider-crank"


def test_a_file_changed_on_disk_is_not_overwritten_unasked(start, tmp_path):
    user, path = start(four_bar()).press("]"), tmp_path / "deck.psalm"
    path.write_text(theirs := four_bar("30 120 80 100"))
    assert "has changed on disk" in user.press("s").words
    assert path.read_text() == theirs
    assert user.press("l").deck.text == theirs
    assert "41" in user.press("u", "s").deck.text == path.read_text()


def test_a_save_that_fails_says_why_and_does_not_quit(start):
    user = start().press("1", "]", "q", "s", "absent/mine", "enter")
    assert "Cannot write absent/mine.psalm: no such file or directory" in user.words
    assert not user.app.is_leaving
    assert user.press("ctrl+u", "mine", "enter").app.is_leaving


def test_an_example_is_saved_as_a_copy(start):
    before = example("shaper")
    start().press("e", "shaper", "enter", "]", "s", "enter")
    assert examples()["shaper"].read_text() == before != Path("shaper.psalm").read_text()


def test_a_file_that_cannot_be_read_is_a_message(start, tmp_path):
    (tmp_path / "x.bin").write_bytes(bytes(range(7)) * 9)
    assert "is not a text file" in start().press("o", "x.bin", "enter").words
    with pytest.raises(DeckError, match="cannot be read"):
        start(path=tmp_path / "absent.psalm")


def test_another_programs_file_opens_with_its_notes_and_is_never_saved_over(start, tmp_path):
    user = start(EXPRESSION, path := tmp_path / "linkage.psalm")
    assert "NOTES ON THE IMPORT" in user.screen
    assert user.deck.has_linkage
    assert "which was read" in user.press("escape", "s", "enter").words
    user.press("enter")
    assert path.read_text() == EXPRESSION
    assert load(path)[0].kind != "native"


def test_a_job_is_chosen_from_stacked_cards_and_its_faults_are_marked_by_column(start, tmp_path):
    cards = (ROOT / "legacy" / "figure-4-1.cards").read_text().replace("200.0", "2OO.0", 1)
    user = start(cards, tmp_path / "old.cards", size=(130, 40))
    assert "holds 6 jobs" in user.words
    lines = user.press("down", "down", "enter").screen.split("\n")
    fault, row = user.opened.loaded.image_faults[0], next(k for k, line in enumerate(lines) if "2OO.0" in line[:85])
    assert lines[row + 1].index("^") - lines[1].index("....+....1") == fault.cell > 0
    assert "NATIVE DECK" in lines[1]
    assert user.opened.run is None


def test_cards_are_run_and_saved_as_a_native_deck_of_another_name(start, tmp_path):
    cards = (ROOT / "legacy" / "figure-4-6.cards").read_text()
    user = start(cards, path := tmp_path / "old.cards")
    assert user.result.steps
    user.press("s", "enter")
    assert path.read_text() == cards
    assert (tmp_path / "old.psalm").read_text() == user.deck.text


def test_unsaved_edits_are_offered_at_the_next_start_but_not_while_their_owner_runs(start, tmp_path):
    first = start(four_bar()).press("]")
    rescued(first)
    assert "RECOVER" not in start().screen
    first.close()
    second = start(path=tmp_path / "deck.psalm")
    assert "deck.psalm: unsaved edits" in second.screen
    assert second.press("enter").deck.text == first.deck.text
    assert "unsaved" in second.screen
    rescued(second.press("s"))
    assert (tmp_path / "deck.psalm").read_text() == first.deck.text
    assert not list(state_folder().glob("rescue*"))


def test_rescued_work_can_be_discarded_and_a_damaged_rescue_is_passed_over(start):
    first = start(four_bar()).press("]")
    rescued(first)
    first.close()
    (state_folder() / "rescue-0.json").write_text('{"name": ')
    second = start()
    assert "RECOVER" in second.screen
    assert "RECOVER" not in second.press("down", "enter", "y").screen


def test_the_title_bar_counts_the_faults_that_the_cards_show(start, tmp_path):
    cards = (shipped_folder("legacy") / "function-generator.cards").read_text()
    (path := tmp_path / "old.cards").write_text(cards.replace("105.", "1X5.").replace("40.", "4Y."))
    user = start(path=path)
    count = len(user.opened.loaded.faults)
    assert count > 1
    assert f"{count} FAULTS" in user.screen
    assert f"{count} faults and" in user.words


@pytest.mark.parametrize("page", manual.pages())
def test_no_line_of_the_manual_is_wider_than_the_screen(page):
    assert max(map(len, manual.plain_text(manual.page_source(page), 80))) <= 80


def test_a_pipe_is_not_listed_opened_or_written(start):
    os.mkfifo("pipe.psalm")
    assert "pipe.psalm" not in start().words
    assert "is a pipe or a device" in start().press("o", "pipe.psalm", "enter").words
    assert "is a pipe or a device" in start().press("1", "s", "pipe.psalm", "enter").words
    with pytest.raises(DeckError, match="is a pipe or a device"):
        start(path=Path("pipe.psalm"))


@pytest.mark.parametrize(
    "keys",
    [
        (":", "save as", "enter", "t.csv"),
        ("l", "w", "l", "t.csv"),
        ("l", "w", "l", "deck.psalm"),
        ("l", "w", "e", "results"),
    ],
)
def test_what_was_read_is_not_written_over(start, keys):
    Path("t.csv").write_text("110,80\n" * 13)
    Path("results").mkdir()
    os.symlink("../t.csv", "results/deck-1-analyse-point-b.csv")
    text = four_bar(more="TARGET PATH C FROM t.csv")
    assert "which was read" in start(text).press(*keys, "enter").words
    assert (Path("t.csv").read_text(), Path("deck.psalm").read_text()) == ("110,80\n" * 13, text)


def test_a_deck_that_is_too_large_to_run_opens_to_be_corrected(start):
    rows = "".join(f"  P{k} COUPLER B {50 + k} 30\n" for k in range(300))
    user = start(four_bar(more=f"POSITIONS 1 TO 50000 BY 1\nPOINTS\n{rows}"))
    assert "beyond the limit" in user.words
