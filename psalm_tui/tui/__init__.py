"""The full-screen application, on Textual.

app          the application: its screens, and the keys that work on all of them. `psalm.tcss` has the styles
screens/     start, form, drawing, text, results, original
commands/    what the keys do, as functions that may ask through dialogs
dialogs/     modal screens: a menu, a prompt, help
widgets/     one a file
base_app     what all of those may ask of the application: the open deck, a message, another screen
state/       the open deck with its history, cursor and run; the store of unsaved work
"""

import gc
import os
from pathlib import Path


def start(path: Path | None, ascii: bool, layout: str | None = None) -> int:
    """Run the application until the user leaves it, and give the exit status. `layout` is for card decks."""
    os.environ.setdefault("TEXTUAL_FPS", "250")  # a change waits for the next frame; an idle screen has none
    gc.disable()  # collecting while the libraries load would only delay the first screen
    from psalm_tui.tui.launch import launch

    gc.freeze()
    gc.enable()
    return launch(path, ascii, layout)
