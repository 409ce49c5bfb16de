"""psalm convert, and card decks under the other commands."""

import json
import subprocess
import sys

import pytest

import psalm_tui as psalm
from psalm_tui.cli import main
from tests.formats.cards import FOUR_BAR, LEGACY, shipped
from tests.support import DECKS, four_bar


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, and gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main([str(word) for word in words]), *capsys.readouterr())


def names(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


def test_cards_become_a_native_deck_that_runs_the_same(command):
    status, _, said = command("convert", LEGACY / "figure-4-2.cards", "-o", "new.psalm")
    assert status == 0
    assert "the old and new forms agree" in said
    old, new = (json.loads(command("run", deck, "--json")[1]) for deck in (LEGACY / "figure-4-2.cards", "new.psalm"))
    assert old == new


def test_nothing_is_overwritten_unasked(command, tmp_path):
    (tmp_path / "new").write_text("mine")
    status, _, said = command("convert", DECKS / "shaper.psalm", "-o", "new", "--to", "sketch")
    assert (status, (tmp_path / "new").read_text(), "--force" in said) == (2, "mine", True)
    assert command("convert", DECKS / "shaper.psalm", "-o", "new", "--to", "sketch", "--force")[0] == 0
    assert psalm.load("new").has("JOINTS")


def test_a_folder_ends_with_a_tally(command, tmp_path):
    files = {"DECK.001": FOUR_BAR, "DECK.002": FOUR_BAR, "box/two.dat": f"{FOUR_BAR}END\n" * 2, ".hidden": ""}
    files |= {"odd.dat": f"{FOUR_BAR}WHAT\n", "tape.bin": "\1\2\3\4", "native.psalm": four_bar("40 120 80")}
    (tmp_path / "old" / "box").mkdir(parents=True)
    for name, text in files.items():
        (tmp_path / "old" / name).write_text(text)
    status, _, said = command("convert", "old", "-o", "old/new")
    assert status == 2
    assert names(tmp_path / "old/new") == ["DECK-001.psalm", "DECK-002.psalm", "box/two-1.psalm", "box/two-2.psalm"]
    assert said.splitlines()[-4:] == [
        "7 decks: 4 converted, 3 failed",
        "  old/native.psalm, line 3: loop 1 has 4 arcs but 3 entries in LENGTHS",
        "  old/odd.dat, card 5: the layout psalm has no card 'WHAT'",
        "  old/tape.bin: is not a text file",
    ]
    assert "7 decks: 0 converted, 7 failed" in command("convert", "old", "-o", "old/new")[2]


def test_even_by_force_no_deck_replaces_another(command, tmp_path):
    for folder, lengths in (("a", "40 120 80 100"), ("b", "41 120 80 100")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "deck").write_text(four_bar(lengths))
    assert command("convert", "a/deck", "b/deck", "-o", "new", "--force")[0] == 0
    assert [
        psalm.load(tmp_path / "new" / name).rows("LENGTHS")[0]["values"][0] for name in names(tmp_path / "new")
    ] == [41, 40]


def test_stacked_jobs_get_a_file_each(command, tmp_path):
    assert command("convert", LEGACY / "figure-4-1.cards", "-o", "job.psalm")[0] == 0
    assert names(tmp_path) == [f"job-{number}.psalm" for number in range(1, 7)]
    assert command("convert", LEGACY / "figure-4-1.cards", "-o", "-")[:2] == (2, "")


def test_cards_on_standard_output_in_a_copied_layout(command, tmp_path):
    (tmp_path / "mine.toml").write_text(command("convert", "--print-layout")[1].replace('"LENGTHS"', '"SIDES"'))
    status, cards, _ = command("convert", DECKS / "four-bar.psalm", "--layout", "mine.toml", "--to", "cards", "-o", "-")
    assert (status, "\nSIDES " in cards) == (0, True)
    (tmp_path / "old").write_text(cards)
    assert [command(name, "old", "--layout", "mine.toml")[0] for name in ("check", "run")] == [0, 0]
    assert command("--layout", "mine.toml", "check", "old")[0] == 0


@pytest.mark.parametrize("words", [["run"], ["check"], ["convert", "-o", "new"]])
def test_faulty_cards_are_refused_by_every_command(command, tmp_path, words):
    (tmp_path / "old").write_text(shipped("figure-4-5").replace("240.0", "24O.0"))
    status, _, said = command(*words, "old")
    assert (status, names(tmp_path)) == (2, ["old"])
    assert said.splitlines()[0].startswith("old, card 7: '24O.0' in columns 31-40 is not a number")
    assert said.splitlines()[3:] == ["  " + " " * 30 + "^" * 10]


@pytest.mark.parametrize(
    ("text", "block"),
    [
        (
            "M[J[R, P[0,0], L[ground, a]], J[R, P[1,2], L[a, b]], J[R, P[6,5], L[b, c]], J[R, P[7,0], L[ground, c]]]",
            "LOOPS",
        ),
        ("1\n1\n3\n2.5\n3\n0\n360\n30\n1\n", "FOURLINK"),
    ],
)
def test_other_programs_files(command, tmp_path, text, block):
    (tmp_path / "theirs").write_text(text)
    assert command("convert", "theirs", "-o", "ours", "--to", "loops")[0] == 0
    assert psalm.load("ours").has(block)


def test_a_place_that_cannot_be_written(command, tmp_path):
    (tmp_path / "file").touch()
    status, _, said = command("convert", DECKS / "shaper.psalm", "-o", "file/new.psalm")
    assert (status, said.startswith("file/new.psalm: cannot be written")) == (2, True)


def test_a_native_deck_loads_none_of_the_card_machinery():
    code = f"import sys, psalm_tui; psalm_tui.load({str(DECKS / 'shaper.psalm')!r}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "psalm_tui.formats.loading" in modules
    assert not any(name in modules for name in ("formats.cards", "fortranformat", "openpyxl", "deck.tables"))


@pytest.mark.parametrize(
    ("more", "words"),
    [("", "Only their motion was compared"), ("LOADS TORQUE ROCKER 5", "in the forces at the joints and the drive")],
)
def test_it_says_what_it_compared(command, tmp_path, more, words):
    (tmp_path / "deck").write_text(four_bar(more=more))
    assert words in command("convert", "deck", "--to", "sketch", "-o", "new")[2]


def test_control_characters_reach_only_files(command, tmp_path):
    comment = "# caf\xe9 \x1b]0;title\x07 \x1b[2J \x9b1m"
    (tmp_path / "deck").write_text(four_bar(more=comment))
    assert "# caf\xe9 ?]0;title? ?[2J ?1m" in command("convert", "deck", "-o", "-")[1]
    command("convert", "deck", "-o", "named")
    with (tmp_path / "redirected").open("wb") as file:
        subprocess.run([sys.executable, "-m", "psalm_tui", "convert", "deck", "-o", "-"], stdout=file, check=True)
    assert all(comment in (tmp_path / name).read_text() for name in ("named", "redirected"))


@pytest.mark.parametrize("words", [("deck", "-o", "t.psalm"), ("deck", "-o", "link"), ("old/t", "deck", "-o", ".")])
def test_not_even_force_replaces_a_table_that_a_deck_reads(command, tmp_path, words):
    (tmp_path / "old").mkdir()
    (tmp_path / "old/t").write_text(four_bar())
    (tmp_path / "t.psalm").write_text("0,1\n180,2\n")
    (tmp_path / "link").symlink_to("t.psalm")
    (tmp_path / "deck").write_text(four_bar(more="VARYING TORQUE ROCKER FROM t.psalm"))
    status, _, said = command("convert", *words, "--force")
    assert (status, (tmp_path / "t.psalm").read_text()) == (2, "0,1\n180,2\n")
    assert "is a table that a deck reads" in said
