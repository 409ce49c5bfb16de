"""Nothing that a run read is replaced by what it writes."""

import os
from pathlib import Path

import pytest

import psalm_tui as psalm
from tests.formats.cards import FOUR_BAR, LEGACY
from tests.support import example, four_bar

TABLE = "x,y\n" + "110,80\n" * 13
EXPORTED = "a-1-analyse-point-b.csv"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text(TABLE)
    Path("a.psalm").write_text(four_bar(more="TARGET PATH C FROM t.csv"))
    Path("old.cards").write_text(FOUR_BAR)
    Path("mine.toml").write_text((LEGACY / "layouts" / "psalm.toml").read_text())


def assert_refused(command, *words, text=""):
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    status, listing, message = command("run", *words, text=text)
    assert (status, listing) == (2, "")
    assert "which this run reads. Choose another" in message
    assert {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()} == before


@pytest.mark.parametrize("name", ["t.csv", "./t.csv", "absent/../t.csv", "here/t.csv", "soft", "hard"])
def test_save_spares_a_table_under_any_name(command, name):
    os.symlink(".", "here")
    os.symlink("t.csv", "soft")
    os.link("t.csv", "hard")
    assert_refused(command, "a.psalm", "--save", name)
    assert_refused(command, "-", "--save", name, text=Path("a.psalm").read_text())


@pytest.mark.parametrize("name", ["old.cards", "mine.toml"])
def test_save_spares_cards_and_their_layout(command, name):
    assert_refused(command, "old.cards", "--layout", "mine.toml", "--save", name)


def test_a_deck_is_saved_over_itself_and_results_over_older_ones(command):
    for _ in range(2):
        assert command("run", "a.psalm", "--save", "./a.psalm", "--out", ".")[0] == 0
    assert Path(EXPORTED).exists()
    assert Path("t.csv").read_text() == TABLE


@pytest.mark.parametrize("table", [TABLE, "no numbers\n"])
def test_out_spares_a_later_deck_s_table_even_if_it_has_faults(command, table):
    Path(EXPORTED).write_text(table)
    Path("b.psalm").write_text(four_bar(more=f"TARGET PATH C FROM {EXPORTED}"))
    assert_refused(command, "a.psalm", "b.psalm", "--out", ".")


@pytest.mark.parametrize("name", ["t.csv", "a.psalm"])
def test_out_does_not_write_through_a_link_to_an_input(command, name):
    Path("results").mkdir()
    os.symlink(f"../{name}", f"results/{EXPORTED}")
    assert_refused(command, "a.psalm", "--out", "results")


def test_out_spares_an_input_that_is_named_as_a_step_s_own_file(command):
    Path("ANG.DAT").write_text(example("fourlink-plane"))
    assert_refused(command, "ANG.DAT", "--out", ".")


def test_a_script_cannot_save_over_what_the_deck_was_read_from():
    cards = psalm.load("old.cards", layout="mine.toml")
    without_table = psalm.load("a.psalm").edited(four_bar())
    for deck, name in ((cards, "old.cards"), (cards, "mine.toml"), (without_table, "t.csv")):
        before = Path(name).read_text()
        with pytest.raises(OSError, match="files that were read"):
            psalm.save(deck, name)
        assert Path(name).read_text() == before
    psalm.save(without_table, "a.psalm")
    assert Path("a.psalm").read_text() == four_bar()
