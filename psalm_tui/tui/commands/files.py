"""Saving and leaving, without ever losing work or a file unasked."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.files import InputFileError, is_pipe_or_device, refuse_to_replace
from psalm_tui.formats.loading import load
from psalm_tui.report.text import counted
from psalm_tui.tui.base_app import Action, BaseApp
from psalm_tui.tui.dialogs.menu import Menu, confirm
from psalm_tui.tui.dialogs.path_prompt import PathPrompt
from psalm_tui.tui.state.open_deck import fingerprint
from psalm_tui.tui.widgets.choice_list import Choice

SUFFIX = ".psalm"


def written(path: Path, write: Callable[[Path], object]) -> None:
    if os.path.isfile(path) and not os.access(path, os.W_OK):  # plainer than the write's own refusal
        raise EditError(f"{path} is read-only. Choose another name.")
    if is_pipe_or_device(path):
        raise EditError(f"{path} is a pipe or a device, not an ordinary file. Choose another name.")
    try:
        write(path)
    except InputFileError as error:
        raise EditError(f"That could replace {error.filename}, which was read. Choose another name.") from error
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise EditError(f"Cannot write {path}: {reason}. Choose another place.") from error


def ask_target(app: BaseApp, question: str, name: str, write: Callable[[Path], object], inputs: Iterable[Path]) -> None:
    """Ask where to write a file, and ask again before replacing one. None of the `inputs` may be replaced."""

    def chosen(path: Path) -> None:
        path = path if path.suffix or os.path.exists(path) else path.with_suffix(Path(name).suffix)
        if os.path.isfile(os.path.realpath(path)):
            written(path, partial(refuse_to_replace, inputs=inputs))
            confirm(app, f"{path} exists already.", "Replace it", partial(written, path, write))
        else:
            written(path, write)

    app.push_screen(PathPrompt(question, name, chosen))


def save(app: BaseApp, then: Action = lambda: None) -> None:
    opened = app.opened
    if not opened.path or (os.path.exists(opened.path) and not os.access(opened.path, os.W_OK)):
        save_as(app, then)
        return
    write = partial(written, opened.path, partial(_save, app, then))
    if fingerprint(opened.path) == opened.on_disk or not os.path.exists(opened.path):
        write()
        return
    choices = [
        Choice("Save mine under another name", partial(save_as, app, then), key="a"),
        Choice("Replace it with mine", write, key="r"),
        Choice("Load it in place of mine", partial(_reload, app, opened.path), "u brings mine back", key="l"),
    ]
    app.push_screen(Menu("SAVE", f"{opened.path} has changed on disk since it was opened.", choices))


def save_as(app: BaseApp, then: Action = lambda: None) -> None:
    name = str(app.opened.path or Path(app.opened.name).stem + SUFFIX)
    ask_target(app, "Save the deck as", name, partial(_save, app, then), app.opened.files_read)


def _save(app: BaseApp, then: Action, path: Path) -> None:
    app.opened.save(path)
    app.store.remember(path)
    faults = app.opened.now.errors
    app.say(f"Saved {path}, with {counted(len(faults), 'fault')}." if faults else f"Saved {path}.")
    then()


def _reload(app: BaseApp, path: Path) -> None:
    on_disk = fingerprint(path)
    loaded = load(path, app.card_layout, may_be_pipe=False)[0]
    if loaded.kind != "native":
        raise EditError(f"{path} is no longer a native deck. Save yours under another name.")
    app.change(loaded.deck.document, f"loading {path.name}")
    app.opened.on_disk = on_disk
    app.opened.saved_text = loaded.deck.text


def when_safe(app: BaseApp, action: Action) -> None:
    """Do something that ends the work on this deck, once the user has said what becomes of it."""
    opened, run = app.opened, app.opened.run

    def adopt_and_save() -> None:
        app.change((opened.unadopted or app.deck).document, "adopting the result")
        opened.mark_adopted()
        save(app, action)

    reasons = []
    choices = []
    if opened.is_unsaved:
        reasons.append(f"{opened.name} has unsaved changes.")
        choices.append(Choice("Save the deck", partial(save, app, action), key="s"))
    if run and opened.unadopted:
        reasons.append("The linkage that the run found has not been adopted.")
        if run.result.given.text == app.deck.text:
            choices.append(Choice("Adopt that linkage and save the deck", adopt_and_save, key="a"))
    if run and run.is_running and run.history:
        reasons.append("A search is still running.")
    if not reasons:
        action()
        return
    choices += [Choice("Go back", lambda: None, key="b"), Choice("Discard the work", action, key="d")]
    app.push_screen(Menu("UNSAVED WORK", " ".join(reasons), choices))
