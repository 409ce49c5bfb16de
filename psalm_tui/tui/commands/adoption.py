"""Taking a run's linkage, or one of its alternatives, into the deck."""

from functools import partial

from psalm_tui.steps import Alternative, Run, StepResult
from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.dialogs.menu import Menu, confirm
from psalm_tui.tui.state.offers import by_key
from psalm_tui.tui.widgets.choice_list import Choice


def browse(app: BaseApp, run: Run, step: StepResult) -> None:
    keys = {id(offer): key for key, offer in by_key(step).items()}
    offers = list(step.alternatives)
    if run.deck.text != run.given.text:
        offers.insert(0, Alternative("the result", run.deck))
    choices = [
        Choice(each.label[:44], partial(adopt, app, run, each), "", each.label, keys.get(id(each), ""), "", each.deck)
        for each in offers
    ]
    app.push_screen(Menu("ALTERNATIVES", "Adopt which linkage?", choices))


def adopt(app: BaseApp, run: Run, offer: Alternative) -> None:
    def take() -> None:
        app.change(offer.deck.document, f"adopting {offer.label}")
        app.opened.mark_adopted()
        app.opened.view.fit()
        app.opened.cursor.go_to_linkage()
        app.show("form")
        app.say(f"Adopted {offer.label}. u undoes that, and s saves the deck.")

    offered = [each.deck.text for step in run.steps for each in step.alternatives]
    if app.deck.text in (run.given.text, run.deck.text, *offered):
        take()
    else:
        confirm(app, "The deck has been edited since this run.", "Adopt it, in place of those edits", take)
