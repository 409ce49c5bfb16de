"""Taking a run's linkage, or one of its alternatives, into the deck."""

from collections.abc import Collection
from functools import partial

from psalm_tui.steps import Alternative, Run, StepResult
from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.dialogs.alternatives import Alternatives
from psalm_tui.tui.dialogs.menu import confirm
from psalm_tui.tui.state.offers import measured_offers


def browse(app: BaseApp, run: Run, step: StepResult) -> None:
    app.push_screen(Alternatives(measured_offers(run, step), partial(adopt, app, run)))


def adopt(app: BaseApp, run: Run, offer: Alternative, adopted: Collection[str] = ()) -> None:
    """`adopted` are the texts of other designs from this run, which are no edits of the user's."""

    def take() -> None:
        app.change(offer.deck.document, f"adopting {offer.label}")
        app.opened.mark_adopted()
        app.opened.view.fit()
        app.opened.cursor.go_to_linkage()
        app.show("form")
        app.say(f"Adopted {offer.label}. u undoes that, s saves, and h offers what to do next.")

    offered = [each.deck.text for step in run.steps for each in step.alternatives]
    if app.deck.text in (run.given.text, run.deck.text, *offered, *adopted):
        take()
    else:
        confirm(app, "The deck has been edited since this run.", "Adopt it, in place of those edits", take)
