"""Running the deck's steps in a worker, and saying how the run ended."""

from textual.message import Message

from psalm_tui.deck.editing.errors import EditError
from psalm_tui.report.text import counted
from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.dialogs.menu import confirm
from psalm_tui.tui.framed_screen import FramedScreen
from psalm_tui.tui.state.background_run import BackgroundRun

_PROGRESS_SECONDS = 0.2
_SECONDS_WORTH_KEEPING = 10


class RunEnded(Message):
    def __init__(self, run: BackgroundRun) -> None:
        super().__init__()
        self.run = run


def go_to_first_fault(app: BaseApp) -> None:
    app.show("form")
    app.opened.cursor.go(app.opened.now.placed_faults[0][0])


def run(app: BaseApp) -> None:
    """Run the deck because the user asks."""
    opened = app.opened
    if errors := opened.now.errors:
        go_to_first_fault(app)
        raise EditError(f"The deck has {counted(len(errors), 'fault')} to mend before it can run.")

    def begin() -> None:
        start(app, is_asked_for=True)
        app.show("results")

    if opened.run and opened.unadopted and opened.run.seconds > _SECONDS_WORTH_KEEPING:
        confirm(app, "The last run's linkage has not been adopted.", "Run again, and lose it", begin)
    else:
        begin()


def start(app: BaseApp, is_asked_for: bool) -> None:
    """A thread cannot be stopped from outside, so cancelling goes through the run's Control."""
    app.opened.cancel_run()
    app.opened.run = background = BackgroundRun(app.deck, is_asked_for)

    def work() -> None:
        background.work()
        app.post_message(RunEnded(background))

    def show_progress() -> None:
        app.update_screen()
        if background.is_running:
            app.set_timer(_PROGRESS_SECONDS, show_progress)

    # The screen is painted first, since the worker competes with it for the interpreter.
    app.call_after_refresh(app.run_worker, work, "run", thread=True)
    show_progress()


def report(app: BaseApp, background: BackgroundRun) -> None:
    """Show the results that were asked for, unless the user has gone on editing; else say that they are there."""
    if background is not app.opened.run:
        return
    result = background.result
    is_typing = isinstance(app.screen, FramedScreen) and app.screen.is_typing
    is_busy = is_typing or app.has_dialog or not app.typed.empty() or app.main_screen == "start"
    if background.is_asked_for and not is_busy and app.deck.text == result.given.text:
        app.show("results")
    is_on_word = app.main_screen == "form" and app.opened.cursor.takes_letters
    where = "" if app.main_screen == "results" else f" {'Esc, then l' if is_on_word else 'l'} shows the results."
    if result.failure and where:
        app.say(f"{result.failure.message} ! goes to the remedy.", "fault")
    elif result.interrupted:
        kept = "; the best so far is kept" if background.new_deck else ""
        app.say(f"Cancelled{kept}.{where}", "warning")
    elif where and any(step.report.warnings for step in result.steps):
        app.say(f"The run is done, with warnings.{where}", "warning")
    elif where:
        app.say(f"The run is done.{where}")
    app.update_screen()
