"""Correcting a card. The file is left as it is: the cards are read again from memory."""

import re
from functools import partial

from psalm_tui.deck.editing.errors import EditError
from psalm_tui.formats.loading import load_bytes
from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.dialogs.card_prompt import CardPrompt
from psalm_tui.tui.dialogs.menu import confirm

_USUAL_FIELD = 10


def correct(app: BaseApp, card: int) -> None:
    """`card` counts from 1."""
    loaded = app.opened.loaded
    image = loaded.images[card - 1]
    column = min((_suspect(image, fault.cell or 0) for fault in loaded.image_faults if fault.line == card), default=0)
    question = f"Correct card {card}. What you type replaces what is under the cursor."
    app.push_screen(CardPrompt(question, image, partial(_read_again, app, card), column))


def _suspect(image: str, start: int) -> int:
    """In the field that starts at this column: the first character that no number has, or else the first of all."""
    field = image[start : start + _USUAL_FIELD]
    found = re.search(r"[^ \d.+-]", field) or re.search(r"\S", field)
    return start + (found.start() if found else 0)


def _read_again(app: BaseApp, card: int, image: str) -> None:
    opened, old = app.opened, app.opened.loaded
    images = list(old.images)
    images[card - 1] = image
    data = "".join(f"{each}\n" for each in images).encode()
    jobs = load_bytes(data, old.deck.source, old.deck.folder, app.card_layout)
    if opened.job_index >= len(jobs) or not jobs[opened.job_index].images:
        raise EditError("With that card, the job can no longer be read as cards.")
    loaded = jobs[opened.job_index]
    loaded.deck.files_read |= old.deck.files_read

    def take() -> None:
        opened.reload(loaded, f"correcting card {card}")
        if not loaded.faults:
            opened.cursor.go_to_linkage()
            app.show("form")
            app.say("The cards now read without a fault, as this deck. Their file is unchanged; s saves the deck.")

    if app.deck.text == old.deck.text:
        take()
    else:
        confirm(app, "The deck has been edited since the cards were read.", "Read them again, in place of that", take)
