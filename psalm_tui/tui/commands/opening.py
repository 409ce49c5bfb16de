"""Opening a deck: a new one, a file, or work that was left unsaved."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from psalm_tui.deck import Deck, Document
from psalm_tui.formats.loaded import Loaded
from psalm_tui.formats.loading import load
from psalm_tui.report.text import counted
from psalm_tui.tui.base_app import Action, BaseApp
from psalm_tui.tui.commands import running
from psalm_tui.tui.commands.files import when_safe, written
from psalm_tui.tui.dialogs.menu import Menu, confirm
from psalm_tui.tui.state.open_deck import OpenDeck, fingerprint
from psalm_tui.tui.state.store import Rescued
from psalm_tui.tui.widgets.choice_list import Choice


def beginning(app: BaseApp, path: Path | None) -> Action:
    """What to do once the application is up. The file is read now, so that a DeckError comes before any screen."""
    if not path:
        return partial(app.show, "start")
    if choices := recovery_choices(app, path):
        choices[-1] = Choice("Open the file as it is", partial(open_file, app, path), "and decide later")
        return partial(_ask, app, "RECOVER", f"Work on {path.name} was left unsaved.", choices)
    return partial(_open_jobs, app, path, fingerprint(path), load(path, app.card_layout, may_be_pipe=False))


def _ask(app: BaseApp, title: str, question: str, choices: Sequence[Choice]) -> None:
    if not app.main_screen:
        app.show("start")
    app.push_screen(Menu(title, question, choices))


def open_new(app: BaseApp, text: str, name: str, folder: Path = Path()) -> None:
    """A deck that has no file of its own yet."""
    app.open(OpenDeck(Loaded(Deck(text, name, folder)), name))


def open_file(app: BaseApp, path: Path) -> None:
    """Open any readable file and start its run. Raises a DeckError."""
    _open_jobs(app, path, fingerprint(path), load(path, app.card_layout, may_be_pipe=False))


def _open_jobs(app: BaseApp, path: Path, on_disk: str, jobs: Sequence[Loaded]) -> None:
    app.store.remember(path)
    if len(jobs) == 1:
        _open_job(app, jobs[0], path.name, path, on_disk)
        return
    choices = []
    for number, job in enumerate(jobs, start=1):
        action = partial(_open_job, app, job, f"{path.stem}-{number}{path.suffix}", None, "", number - 1)
        count = len(job.faults or job.deck.faults)
        faults = counted(count, "fault") if count else ""
        choices.append(Choice(f"{number}  {job.deck.title or 'no title'}", action, faults, picture=job.deck))
    _ask(app, "JOBS", f"{path.name} holds {len(jobs)} jobs. Which one?", choices)


def _open_job(app: BaseApp, loaded: Loaded, name: str, path: Path | None, on_disk: str, index: int = 0) -> None:
    opened = OpenDeck(loaded, name, path if loaded.kind == "native" else None, on_disk)
    opened.job_index = index
    app.open(opened, "original" if loaded.images or loaded.notes else "form")
    if opened.now.errors:
        opened.cursor.go(opened.now.placed_faults[0][0])
    else:
        running.start(app, is_asked_for=False)


def recovery_choices(app: BaseApp, path: Path | None = None) -> list[Choice]:
    """The ways to take up work that was left unsaved: on any deck, or on the one at `path`."""
    choices = []
    for file, work in app.store.abandoned().items():
        if path and not (work.path and Path(work.path).resolve() == path.resolve()):
            continue
        texts = {"unsaved edits": work.edited if work.edited != work.saved else "", "best result so far": work.best}
        for what, text in texts.items():
            if text:
                action = partial(when_safe, app, partial(_recover, app, file, work, text))
                choices.append(Choice(f"{work.name}: {what}", action, picture=Deck(text, folder=Path(work.folder))))
        choices.append(Choice(f"{work.name}: discard them", partial(_discard, app, file, work)))
    return choices


def _recover(app: BaseApp, file: Path, work: Rescued, text: str) -> None:
    deck = Deck(work.saved, work.path or work.name, Path(work.folder))
    app.open(OpenDeck(Loaded(deck), work.name, Path(work.path) if work.path else None, work.on_disk))
    app.change(Document(work.edited), "the recovered edits")
    hint = ""
    if work.best:
        app.change(Document(work.best), "the recovered result")
        hint = " u goes back to the deck before the run."
    if work.best and text != work.best:
        app.opened.undo()
        hint = " y brings in the best result of its run."
    app.opened.cursor.go_to_linkage()
    with suppress(OSError):  # the old file stays unless this process has made its own
        app.store.keep(app.opened.unsaved_work())
        app.store.forget(file)
    app.say(f"Recovered, but not saved yet.{hint}")


def _discard(app: BaseApp, file: Path, work: Rescued) -> None:
    forget = partial(written, file, app.store.forget)
    confirm(app, f"The unsaved work on {work.name} will be lost.", "Discard it", forget)
