"""Pipes, devices, Ctrl+C and escape codes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from psalm_tui.deck.files import write_atomically
from tests.formats.cards import FOUR_BAR
from tests.support import ROOT, four_bar

CODES = "\x1b]0;x\x07\x1b[2J"
PATIENCE = 120
# Ctrl+C comes as the named module is looked for, and the importer makes another error of it, as NumPy's does.
INTERRUPTING = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Finder:
    def find_spec(self, name, *_):
        if name == sys.argv[1]:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt as error:
                raise ImportError from error
sys.meta_path.insert(0, Finder())
from psalm_tui.cli import main
sys.exit(main(["run", "decks/four-bar.psalm"]))
"""


@pytest.mark.parametrize("name", ["pipe", os.devnull])
def test_a_pipe_or_a_device_is_no_table_or_layout(command, name):
    os.mkfifo("pipe")
    as_table = command("run", "-", text=four_bar(more=f'TARGET PATH C FROM "{name}"'))
    as_layout = command("check", "-", "--layout", name, text=FOUR_BAR)
    for status, _, message in (as_table, as_layout):
        assert status == 2
        assert "is a pipe or a device" in message


def test_a_deck_may_come_through_a_pipe(command):
    reader, writer = os.pipe()
    os.write(writer, four_bar().encode())
    os.close(writer)
    status, listing, _ = command("run", f"/dev/fd/{reader}", "--save", "kept.psalm")
    os.close(reader)
    assert status == 0
    assert "END OF RUN" in listing


@pytest.mark.parametrize("module", ["argparse", "numpy", "psalm_tui.steps.analyse"])
def test_ctrl_c_while_starting_is_quiet(module):
    done = subprocess.run([sys.executable, "-c", INTERRUPTING, module], capture_output=True, cwd=ROOT, timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (130, b"")


@pytest.mark.parametrize(
    "words",
    [
        ["run", f"a{CODES}"],
        ["run", f"a{CODES}", "--json", "--out", CODES],
        ["check", f"a{CODES}", f"absent{CODES}"],
        ["run", "-", f"--{CODES}"],
        ["run", "-", "--jobs", CODES],
        [CODES, "more"],
        [CODES],
        ["help", CODES],
        ["example", CODES],
    ],
)
def test_users_text_sends_no_escape_codes(command, words):
    Path(f"a{CODES}").write_text(four_bar(more=f"TITLE {CODES}\n# {CODES}\x9b"))
    _, output, messages = command(*words)
    assert "[2J" in output + messages
    assert (output + messages).replace("\n", "").isprintable()


def test_a_file_written_to_a_terminal_sends_none_either():
    screen, terminal = os.openpty()
    write_atomically(Path(os.ttyname(terminal)), f"# {CODES}")
    shown = os.read(screen, 100)
    os.close(screen)
    os.close(terminal)
    assert shown == b"# ?]0;x??[2J"
