import json
import os
import signal
import subprocess
import sys

import pytest

import psalm_tui as psalm
from tests.support import DECKS, example, four_bar


def test_an_example_can_be_piped_into_a_run(command):
    assert "four-bar" in command("example")[1]
    status, listing, warnings = command("run", "-", text=command("example", "four-bar")[1])
    assert status == 0
    parts = ["P S A L M", "== DECK", "== TOPOLOGY", "SUMMARY", "MECHANISM AT", "POINT P", "== END OF RUN"]
    assert sorted(parts, key=listing.index) == parts
    assert warnings.startswith("standard input: warning: The transmission angle")


def test_json_is_one_line_a_deck_with_null_where_a_loop_is_open(command):
    status, output, _ = command("run", DECKS / "shaper.psalm", "-", "--json", text=four_bar("60 70 50 100"))
    shaper, rocking = map(json.loads, output.splitlines())
    assert (status, shaper["format"], shaper["units"]) == (0, 1, "mm")
    (step,) = rocking["steps"]
    assert [x is None for x in step["points"]["C"]["x"]] == [94 < angle < 266 for angle in step["input"]]
    assert step["linkage"]["members"]["FRAME"] == ["A", "D"]


def test_a_bad_deck_does_not_stop_the_others(command, tmp_path):
    (tmp_path / "open.psalm").write_text(four_bar("10 10 10 100"))
    status, output, messages = command("run", "missing", "open.psalm", "-", DECKS / "shaper.psalm", text="LOOPS")
    assert status == 2
    assert "Shaper" in output
    assert "4 decks: 1 done, 1 could not be done, 2 with faults" in messages
    assert command("run", "open.psalm")[0] == 1


def test_check_reports_three_faults_and_runs_nothing(command):
    text = example("four-bar").replace("120", "12O").replace("P  COUPLER", "P  CUOPLER").replace("SPEED", "SPEDE")
    status, output, messages = command("check", "-", text=text)
    assert (status, output) == (2, "standard input: 3 faults\n")
    for message, line, meant in zip(messages.splitlines(), (5, 7, 9), ("120", "COUPLER", "SPEED"), strict=True):
        assert f"line {line}:" in message
        assert f"Did you mean {meant}?" in message


def test_the_saved_deck_keeps_comments_and_reproduces_the_objective(command, tmp_path):
    text = example("loop-18").replace("1.2     1.5", "1.2     1.5  # a guess") + "EFFORT 0.2\n"
    first = json.loads(command("run", "-", "--json", "--save", "best.psalm", text=text)[1])["steps"][0]
    again = json.loads(command("run", "best.psalm", "--json")[1])["steps"][0]
    assert again["initial_objective"] == pytest.approx(first["objective"], rel=1e-10)
    assert "# a guess" in (tmp_path / "best.psalm").read_text()


def test_a_file_that_cannot_be_written_is_a_message_and_the_listing_still_comes(command):
    status, listing, messages = command("run", DECKS / "shaper.psalm", "--save", "nowhere/shaper.psalm")
    assert status == 1
    assert "END OF RUN" in listing
    assert "nowhere/shaper.psalm: cannot be written" in messages


def test_users_text_is_shown_as_typed_but_cannot_drive_the_terminal(command):
    text = four_bar(more="TITLE [bold]Caf\u00e9[/ \x1b[31m").replace("ROCKER", "[red]x[/")
    listing = command("run", "-", text=text)[1]
    assert "[bold]Caf\u00e9[/" in listing
    assert "LINK [red]x[/" in listing
    assert "\x1b" not in listing
    assert command("run", "-", "--ascii", text=text)[1].isascii()


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ([], "psalm run"),
        (["rnu", "deck"], "Did you mean run?"),
        (["example", "for-bar"], "Did you mean four-bar?"),
        (["help", "lenghts"], "Did you mean LENGTHS?"),
        (["run", "-", "--jobs", "0"], "1 or more"),
        (["run", DECKS / "shaper.psalm", DECKS / "shaper.psalm", "--save", "one"], "one at a time"),
    ],
)
def test_bad_usage_gets_advice(command, words, advice):
    status, output, messages = command(*words)
    assert (status, output) == (2, "")
    assert advice in messages


@pytest.mark.parametrize(
    ("topic", "words"),
    [([], "synthesis"), (["loops"], "Closures"), (["target", "path"], "FROM file"), (["analyze"], "ANALYSE")],
)
def test_help_by_page_and_by_keyword(command, topic, words):
    status, output, _ = command("help", *topic)
    assert status == 0
    assert words in output


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP])
def test_an_interruption_saves_the_best_so_far(command, monkeypatch, number):
    def interrupt(line, progress):
        if progress.best and progress.best < 0.1 and not sent:
            sent.append(signal.raise_signal(number))

    sent, before = [], signal.signal(signal.SIGHUP, signal.SIG_DFL)
    monkeypatch.setattr("psalm_tui.cli.progress.ProgressLine.__call__", interrupt)
    status, listing, _ = command("run", DECKS / "loop-18.psalm", "--save", "best.psalm")
    signal.signal(signal.SIGHUP, before)
    assert status == 130
    assert "== INTERRUPTED" in listing
    saved = psalm.load("best.psalm")
    assert psalm.run(saved.edited(saved.text + "ITERATIONS 0")).steps[0]["objective"] < 0.1


def test_plain_analysis_loads_neither_scipy_nor_textual():
    words = [sys.executable, "-X", "importtime", "-m", "psalm_tui", "run", DECKS / "four-bar.psalm"]
    imports = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    assert "numpy" in imports
    assert "scipy" not in imports
    assert "textual" not in imports
    assert "psalm_tui.synthesis" not in imports


@pytest.mark.parametrize("name", ["loop", "loop/deck"])
def test_a_link_that_leads_to_itself_cannot_be_written(command, tmp_path, name):
    (tmp_path / "loop").symlink_to("loop")
    status, _, messages = command("run", DECKS / "shaper.psalm", "--save", name)
    assert status == 1
    assert f"{name}: cannot be written" in messages


def test_saving_never_replaces_the_cards_that_were_read(command, tmp_path):
    (tmp_path / "old").write_text(cards := (DECKS.parent / "legacy/figure-4-5.cards").read_text())
    status, _, messages = command("run", "old", "--save", "./old")
    assert (status, (tmp_path / "old").read_text()) == (2, cards)
    assert "would replace the original" in messages


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("example >/dev/full", 1, "standard output: cannot be written"),
        ("example none 2>/dev/full", 2, ""),
        ("example >&-", 0, ""),
        ("check - 0>/dev/null", 2, "standard input: cannot be read"),
    ],
)
def test_streams_that_are_full_or_closed(words, status, message):
    done = subprocess.run(f'"{sys.executable}" -m psalm_tui {words}', shell=True, capture_output=True, text=True)
    assert done.returncode == status
    assert done.stderr.startswith(message)
    assert done.stderr.count("\n") == bool(message)


def test_a_closed_pipe_hides_no_failure():
    read, write = os.pipe()
    os.close(read)
    words = [sys.executable, "-m", "psalm_tui", "check", DECKS / "shaper.psalm", "missing"]
    done = subprocess.run(words, stdout=write, stderr=subprocess.PIPE, text=True)
    os.close(write)
    assert (done.returncode, done.stderr.split(":")[0]) == (2, "missing")


def test_decks_of_like_names_do_not_write_over_one_another(command, tmp_path):
    names = ["x/a.psalm", "y/a.psalm", "a-2.psalm"]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(example("four-bar"))
    assert command("run", names[0], "--out", "one")[0] == command("run", *names, "--out", "all")[0] == 0
    assert len(os.listdir("all")) == 3 * len(os.listdir("one")) > 0
