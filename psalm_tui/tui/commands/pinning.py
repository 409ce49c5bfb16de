"""Pinning a design, to set later ones against it."""

from psalm_tui.deck.editing.errors import EditError
from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.dialogs.comparison import Comparison


def pin(app: BaseApp) -> None:
    if app.deck.faults or not app.deck.has_linkage:
        raise EditError("There is no sound linkage to pin.")
    app.opened.toggle_pin(app.deck)
    if app.opened.pinned:
        app.say("Pinned. Its curve stays as a ghost, and each figure shows its change from it. b goes back to it.")
    else:
        app.say("Nothing is pinned now.")


def go_back(app: BaseApp) -> None:
    if not app.opened.pinned:
        raise EditError("Nothing is pinned. * pins the present design.")
    app.opened.go_back_to(app.opened.pinned)
    app.say("This is the pinned design. u undoes going back.")


def compare(app: BaseApp) -> None:
    """With nothing pinned, the deck is set against itself as it was opened."""
    app.push_screen(Comparison(app.opened.pinned or app.opened.loaded.deck, app.deck))
