"""Starting the application, and rescuing the work however it ends."""

import os
import signal
import sys
import termios
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import FrameType

from psalm_tui.deck import DeckError
from psalm_tui.report import safe
from psalm_tui.tui import terminal
from psalm_tui.tui.app import Psalm
from psalm_tui.tui.desk import Desk, ViewMaker
from psalm_tui.tui.screens import files
from psalm_tui.tui.screens.cards import Cards
from psalm_tui.tui.screens.drawing import DrawingView
from psalm_tui.tui.screens.form import Form
from psalm_tui.tui.screens.menu import Menu, Option
from psalm_tui.tui.screens.results import Results
from psalm_tui.tui.screens.start import Start
from psalm_tui.tui.screens.text import TextView
from psalm_tui.tui.store import Store, state_folder

_SCREENS: dict[str, ViewMaker] = {
    "start": Start,
    "form": Form,
    "drawing": DrawingView,
    "text": TextView,
    "results": Results,
    "original": Cards,
}
_SECONDS_TO_STOP = 5.0
_BAD_INPUT = 2
# Leave the keyboard protocol, the alternate screen, bracketed paste and focus reports; wrap lines; show the cursor.
_RESET = b"\x1b[<u\x1b[?1049l\x1b[?2004l\x1b[?1004l\x1b[?2048l\x1b[?7h\x1b[?25h"


def desk_for(path: Path | None, store: Store, braille: bool, layout: str | None = None) -> Desk:
    """The desk as the user first sees it. Raises a DeckError if the file cannot be read."""
    desk = Desk(store, braille, _SCREENS, layout)
    desk.show("start")
    if path and (options := files.recovery_options(desk, path)):
        options[-1] = Option("Open the file as it is", partial(files.open_file, desk, path), "and decide later")
        desk.push(Menu(desk, "RECOVER", f"Work on {path.name} was left unsaved.", options))
    elif path:
        files.open_file(desk, path)
    return desk


def launch(path: Path | None, ascii_only: bool, layout: str | None) -> int:
    ascii_only = ascii_only or not terminal.is_utf8()
    try:
        desk = desk_for(path, Store(state_folder()), not ascii_only and terminal.has_braille(), layout)
    except DeckError as error:
        print("\n".join(map(safe, str(error).split("\n"))), file=sys.stderr)
        return _BAD_INPUT
    terminal.forgive_stray_bytes()
    stop = partial(_stop, desk, termios.tcgetattr(0))
    for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
        signal.signal(number, stop)
    app = Psalm(desk, ascii_only)
    try:
        app.run(mouse=False)  # the terminal's own selection and copying then work as usual
    finally:
        _wind_up(desk)
    if not desk.is_leaving:
        print("psalm stopped unexpectedly. Any unsaved work will be offered when it next starts.", file=sys.stderr)
    return 0 if desk.is_leaving else 1


def _wind_up(desk: Desk) -> None:
    """Stop the run. Unless the user chose to leave, keep the edits first, and then the best that it found."""
    desk.wake = lambda: None

    def keep() -> None:
        with suppress(OSError):
            desk.store.keep(None) if desk.is_leaving else desk.rescue()

    keep()
    if desk.job:
        desk.job.cancel()
        desk.job.finished.wait(_SECONDS_TO_STOP / (10 if desk.is_leaving else 1))
        keep()
    if not desk.is_leaving:
        desk.view.commit()
        keep()
    desk.store.close()


def _stop(desk: Desk, settings: list[int | list[bytes | int]], number: int, _: FrameType | None) -> None:
    """Textual's own way out writes to the terminal, and would block for ever on one that has gone."""
    for each in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
        signal.signal(each, signal.SIG_IGN)
    try:
        _wind_up(desk)
        signal.alarm(1)  # in case the terminal is there but not listening
        with suppress(OSError, termios.error):
            termios.tcsetattr(0, termios.TCSANOW, settings)
            os.write(2, _RESET)
    finally:
        os._exit(128 + number)
